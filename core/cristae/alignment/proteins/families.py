"""Finds each conserved family in a genome."""

import math
from collections import Counter
from collections.abc import Sequence

from cristae.alignment.proteins.alignment import Aligner, Alignment
from cristae.alignment.proteins.loci import SURE_ANCHOR, Locus, find_loci, on_genome
from cristae.alignment.proteins.mini_exons import CoreFinder
from cristae.alignment.proteins.rescue import rescue
from cristae.alignment.proteins.scan import Anchor, Frames, find_anchors
from cristae.genome import Genome, Span, genetic_code
from cristae.genome.clade import Clade
from cristae.genome.frameshift import ShiftKind
from cristae.models import Model, Profile
from cristae.progress import Progress, silent

LEAST_SCORE = 25.0
"""Nats. Chance alignments in genomes that lack a family stay below it."""
COPY_SHARE = 0.5
"""A further copy must score this share of the best. Less is a fragment, as introns often carry."""
WALL_SCORE = 60.0
"""An anchor this strong is surely a gene, and no other family's intron may span it."""
LEAST_RATE = 0.2
"""Nats a column. AT-rich DNA gives chains of chance anchors up to 0.15, and true genes 0.3 up."""
WEAK_RATE, LEAST_KIN = 0.4, 3
"""A family that scores fewer nats a column gets a second look, if this many kin are found."""
MOST_STOPS = 2
"""A stop codon that a genome's genes read through more often is no stop in its true code."""

_SAME_PLACE = 0.3
"""Of the weaker alignment's coding bases. nad2, nad4 and nad5 resemble each other."""


def align_families(
    genome: Genome, model: Model, progress: Progress = silent, *, cores: CoreFinder | None = None
) -> tuple[Alignment, ...]:
    """Alignments in order of position, under the genome's code or else the model's usual one."""
    code, frames = genetic_code(genome.code or model.usual_code), Frames(genome)
    progress("Searching for genes", 0.0)
    anchors = find_anchors(frames, model.profiles, code)
    strong = _strong_anchors(genome, model, anchors)
    for strict in (False, True):
        alignments: list[Alignment] = []
        for number, (profile, own) in enumerate(zip(model.profiles, anchors, strict=True)):
            progress(f"Aligning {profile.family}", max(strict, (number + 2) / (len(anchors) + 2)))
            walls = [span for family, span in strong if family != profile.family]
            aligner = Aligner(frames, model, code, profile, strict, cores)
            alignments += _copies(aligner, own, walls)
        alignments = _without_echoes(genome, alignments)
        if not _misread(genome, alignments):
            break
    for profile in model.profiles:
        scores = [each.best.score for each in alignments if each.family == profile.family]
        others = [each for each in alignments if each.family != profile.family]
        score = max(scores, default=-math.inf)
        if score < WEAK_RATE * len(profile) and _is_expected(model.clade, profile.family, others):
            taken = [exon for each in others for exon in each.best.gene.exons]
            better = rescue(Aligner(frames, model, code, profile), taken)
            if better and better.best.score > score:
                alignments = [*others, better]
    return tuple(sorted(alignments, key=lambda each: each.best.gene.span))


def _copies(aligner: Aligner, anchors: Sequence[Anchor], walls: list[Span]) -> list[Alignment]:
    """One family's best alignment, and those that are good enough to be further copies."""
    genome = aligner.frames.genome
    loci = _promising(aligner.model.clade, aligner.profile, find_loci(genome, anchors, walls))
    found, sure = [], [locus for locus in loci if locus.score > WALL_SCORE]
    for locus in loci:
        copies = [_span(genome, other) for other in sure if other is not locus]
        found.append(aligner.around(locus, walls + copies))
    found = [alignment for alignment in found if alignment.candidates]
    least = max([LEAST_SCORE] + [COPY_SHARE * alignment.best.score for alignment in found])
    return [alignment for alignment in found if alignment.best.score >= least]


def _misread(genome: Genome, alignments: Sequence[Alignment]) -> bool:
    """Whether their stops tell of a wrong genetic code, under which no break can be trusted."""
    codons = Counter(
        genome.fetch(each.place, each.strand)
        for alignment in alignments
        for each in alignment.best.frameshifts
        if each.kind is ShiftKind.STOP
    )
    return max(codons.values(), default=0) > MOST_STOPS


def _is_expected(clade: Clade, family: str, others: Sequence[Alignment]) -> bool:
    """Whether enough of its kin are there. Many yeasts have lost all of complex I."""
    if family not in clade:
        return False
    kin = {
        each.family for each in others if clade.traits(each.family).kin == clade.family(family).kin
    }
    return len(kin) >= LEAST_KIN


def _promising(clade: Clade, profile: Profile, loci: Sequence[Locus]) -> list[Locus]:
    """The chains worth aligning. A sure anchor is enough, for a contig may hold part of a gene."""
    rate = 0 if clade.traits(profile.family).divergent else LEAST_RATE
    return [
        locus
        for locus in loci
        if locus.score >= 0.8 * COPY_SHARE * loci[0].score
        and (
            max(anchor.score for anchor in locus.chain) >= SURE_ANCHOR
            or locus.score >= rate * len(profile)
        )
    ]


def _span(genome: Genome, match: Anchor | Locus) -> Span:
    return on_genome(genome, match.strand, match.start, match.end)


def _strong_anchors(
    genome: Genome, model: Model, anchors: Sequence[Sequence[Anchor]]
) -> list[tuple[str, Span]]:
    """Each family's best anchor, where it is strong and no echo of a stronger one."""
    best = [
        (max(own, key=lambda anchor: anchor.score), profile.family)
        for profile, own in zip(model.profiles, anchors, strict=True)
        if own and not model.clade.traits(profile.family).nests
    ]
    strong: list[tuple[str, Span]] = []
    for anchor, family in sorted(best, key=lambda pair: -pair[0].score):
        span = _span(genome, anchor)
        echo = any(genome.overlap(span, other) > _SAME_PLACE * len(span) for _, other in strong)
        if anchor.score >= WALL_SCORE and not echo:
            strong.append((family, span))
    return strong


def _without_echoes(genome: Genome, alignments: list[Alignment]) -> list[Alignment]:
    kept: list[Alignment] = []
    for alignment in sorted(alignments, key=lambda each: -each.best.score):
        gene = alignment.best.gene
        rivals = [o.best.gene for o in kept if genome.overlap(gene.span, o.best.gene.span)]
        shared = sum(
            genome.overlap(a, b) for other in rivals for a in other.exons for b in gene.exons
        )
        if shared <= _SAME_PLACE * gene.coding_length:
            kept.append(alignment)
    return kept
