"""Finds each conserved family in a genome."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from cristae.alignment.proteins.alignment import Aligner, Alignment
from cristae.alignment.proteins.fragments import Fragment, Sorter
from cristae.alignment.proteins.joining import guests, joined
from cristae.alignment.proteins.loci import SURE_ANCHOR, Locus
from cristae.alignment.proteins.matches import SAME_PLACE, WALL_SCORE, Matches, matches_in, span_of
from cristae.alignment.proteins.mini_exons import CoreFinder
from cristae.alignment.proteins.pieces import (
    Pieced,
    on_its_own,
)
from cristae.alignment.proteins.rescue import free_orfs, rescue
from cristae.alignment.proteins.scan import Frames, find_anchors
from cristae.genome import GeneticCode, Genome, Span, genetic_code
from cristae.genome.clade import Clade
from cristae.genome.frameshift import ShiftKind
from cristae.models import Model, Profile
from cristae.progress import Progress, silent

LEAST_SCORE = 25.0
"""Nats. Chance alignments in genomes that lack a family stay below it."""
COPY_SHARE = 0.5
"""A further copy must score this share of the best. Less is a fragment, as introns often carry."""
LEAST_RATE = 0.2
"""Nats a column. AT-rich DNA gives chains of chance anchors up to 0.15, and true genes 0.3 up."""
WEAK_RATE, LEAST_KIN = 0.4, 3
"""A family that scores fewer nats a column gets a second look, if this many kin are found."""
MOST_STOPS = 2
"""A stop codon that a genome's genes read through more often is no stop in its true code."""


class Findings(NamedTuple):
    """Only the `alignments` are for the decoder. `plastid` has the DNA that came from there."""

    alignments: tuple[Alignment, ...] = ()
    pieced: tuple[Pieced, ...] = ()
    fragments: tuple[Fragment, ...] = ()
    plastid: tuple[Span, ...] = ()


def align_families(
    genome: Genome, model: Model, progress: Progress = silent, *, cores: CoreFinder | None = None
) -> tuple[Alignment, ...]:
    """Alignments in order of position, under the genome's code or else the model's usual one.

    Each lies in one run of the genome, so a gene in pieces has several.
    """
    return find_families(genome, model, progress=progress, cores=cores, whole=False).alignments


def find_families(
    genome: Genome,
    model: Model,
    others: Sequence[Genome] = (),
    progress: Progress = silent,
    *,
    cores: CoreFinder | None = None,
    whole: bool = True,
) -> Findings:
    """The same, but if `whole` with pieces joined, and with what is no gene set apart.

    A trans-spliced gene may go on in the `others`, which are further sequences of the genome.
    """
    code, frames = genetic_code(genome.code or model.usual_code), Frames(genome)
    progress("Searching for genes", 0.0)
    matches = matches_in(genome, model, find_anchors(frames, model.profiles, code))
    elsewhere = cache(lambda: [Frames(other, like=frames) for other in others])
    for strict in (False, True):
        alignments: list[Alignment] = []
        pieced: list[Pieced] = []
        for number, own in enumerate(matches):
            family = own.profile.family
            progress(f"Aligning {family}", max(strict, (number + 2) / (len(matches) + 2)))
            aligner = Aligner(frames, model, code, own.profile, strict, cores)
            if whole and (found := joined(aligner, own, matches, elsewhere)):
                pieced.append(found)
            else:
                alignments += _copies(aligner, own)
        alignments = _without_echoes(genome, alignments, pieced)
        if not _misread(genome, alignments):
            break
    alignments = _with_rescued(frames, model, code, alignments, pieced)
    alignments.sort(key=lambda each: each.best.gene.span)
    if not whole:
        return Findings(tuple(alignments))
    sorter = Sorter(genome, model, alignments)
    verdicts = [(each, sorter.fragment(each)) for each in alignments]
    alignments = [each for each, fragment in verdicts if not fragment]
    fragments = [fragment for _, fragment in verdicts if fragment]
    for guest in guests(genome, alignments):
        assert guest.profile
        if alone := on_its_own(Aligner(frames, model, code, guest.profile), guest.best.gene):
            alignments.remove(guest)
            pieced.append(alone)
    if model.clade.has_fragments:
        taken = [*_exons(genome, alignments, pieced), *(each.span for each in fragments)]
        fragments += sorter.strays(((each.profile.family, each.anchors) for each in matches), taken)
    return Findings(tuple(alignments), tuple(pieced), tuple(fragments), sorter.plastid)


def _exons(genome: Genome, alignments: Iterable[Alignment], pieced: Iterable[Pieced]) -> list[Span]:
    spans = [exon for each in alignments for exon in each.best.gene.exons]
    return spans + [span for each in pieced for span in each.spans_on(genome)]


def _with_rescued(
    frames: Frames,
    model: Model,
    code: GeneticCode,
    alignments: list[Alignment],
    pieced: Sequence[Pieced],
) -> list[Alignment]:
    """With a second look for each family that is expected, and weak or missing."""
    best = {each.family: each for each in sorted(alignments, key=lambda each: each.best.score)}
    sure = {each.alignment.family for each in pieced}
    sure |= {name for name, each in best.items() if each.best.score >= WEAK_RATE * each.columns}
    wanted = [
        profile
        for profile in model.profiles
        if profile.family not in sure and _is_expected(model.clade, profile.family, alignments)
    ]
    if not wanted:
        return alignments
    settled = (each for each in alignments if each.family in sure)
    orfs = free_orfs(frames, code, _exons(frames.genome, settled, pieced))
    for profile in wanted:
        family, better = profile.family, rescue(Aligner(frames, model, code, profile), orfs)
        if better and (family not in best or better.best.score > best[family].best.score):
            best[family] = better
            alignments = [*(each for each in alignments if each.family != family), better]
    return _without_echoes(frames.genome, alignments, pieced)


def _copies(aligner: Aligner, own: Matches) -> list[Alignment]:
    """One family's best alignment, and those that are good enough to be further copies."""
    genome = aligner.frames.genome
    loci = _promising(aligner.model.clade, aligner.profile, own.loci)
    found, sure = [], [locus for locus in loci if locus.score > WALL_SCORE]
    for locus in loci:
        copies = [span_of(genome, other) for other in sure if other is not locus]
        found.append(aligner.around(locus, own.walls + copies))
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


def _is_expected(clade: Clade, family: str, found: Sequence[Alignment]) -> bool:
    """Whether enough of its kin are there. Many yeasts have lost all of complex I."""
    if family not in clade or not clade.least_rescued:
        return False
    word = clade.family(family).kin
    kin = {each.family for each in found if clade.traits(each.family).kin == word}
    return len(kin - {family}) >= LEAST_KIN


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


def _without_echoes(
    genome: Genome, alignments: list[Alignment], pieced: Sequence[Pieced]
) -> list[Alignment]:
    kept, taken = [], _exons(genome, (), pieced)
    for alignment in sorted(alignments, key=lambda each: -each.best.score):
        gene = alignment.best.gene
        near = [span for span in taken if genome.overlap(span, gene.span)]
        shared = sum(genome.overlap(span, exon) for span in near for exon in gene.exons)
        if shared <= SAME_PLACE * gene.coding_length:
            kept.append(alignment)
            taken += gene.exons
    return kept
