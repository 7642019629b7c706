"""Finds each conserved family in a genome."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from cristae.alignment.proteins.alignment import Aligner, Alignment
from cristae.alignment.proteins.fragments import Fragment, Sorter
from cristae.alignment.proteins.loci import SURE_ANCHOR, Locus, find_loci, on_genome
from cristae.alignment.proteins.mini_exons import CoreFinder
from cristae.alignment.proteins.pieces import (
    LEAST_GAIN,
    Pieced,
    Site,
    in_pieces,
    on_its_own,
    sites_of,
)
from cristae.alignment.proteins.rescue import free_orfs, rescue
from cristae.alignment.proteins.scan import Anchor, Frames, find_anchors
from cristae.genome import GeneticCode, Genome, Span, genetic_code
from cristae.genome.clade import Clade
from cristae.genome.feature_location import LONGEST_CIS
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
ELSEWHERE = 0.8
"""What a match on another sequence counts, so that the genomes of one file keep their own parts."""
LEAST_NEW_COLUMNS = 15
"""That a second place must add to a family's best one, for the two to be tried as one gene."""
MOST_STOPS = 2
"""A stop codon that a genome's genes read through more often is no stop in its true code."""

_SAME_PLACE = 0.3
"""Of the weaker alignment's coding bases. nad2, nad4 and nad5 resemble each other."""


class Findings(NamedTuple):
    """Only the `alignments` are for the decoder. `plastid` has the DNA that came from there."""

    alignments: tuple[Alignment, ...] = ()
    pieced: tuple[Pieced, ...] = ()
    fragments: tuple[Fragment, ...] = ()
    plastid: tuple[Span, ...] = ()


class _Matches(NamedTuple):
    """Of the profile that suits a family best in this genome."""

    profile: Profile
    anchors: Sequence[Anchor]
    loci: list[Locus]
    walls: list[Span]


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
    matches = _matches(genome, model, find_anchors(frames, model.profiles, code))
    elsewhere = cache(lambda: [Frames(other, like=frames) for other in others])
    for strict in (False, True):
        alignments: list[Alignment] = []
        pieced: list[Pieced] = []
        aligners = {}
        for number, own in enumerate(matches):
            family = own.profile.family
            progress(f"Aligning {family}", max(strict, (number + 2) / (len(matches) + 2)))
            aligner = aligners[family] = Aligner(frames, model, code, own.profile, strict, cores)
            if whole and (joined := _joined(aligner, own, matches, elsewhere)):
                pieced.append(joined)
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
    for guest in _guests(genome, alignments):
        aligner = Aligner(frames, model, code, guest.profile or aligners[guest.family].profile)
        if alone := on_its_own(aligner, guest.best.gene):
            alignments.remove(guest)
            pieced.append(alone)
    if model.clade.has_fragments:
        taken = [*_exons(genome, alignments, pieced), *(each.span for each in fragments)]
        fragments += sorter.strays(((each.profile.family, each.anchors) for each in matches), taken)
    return Findings(tuple(alignments), tuple(pieced), tuple(fragments), sorter.plastid)


def _matches(genome: Genome, model: Model, anchors: Sequence[Sequence[Anchor]]) -> list[_Matches]:
    strong, chosen = _strong_anchors(genome, model, anchors), dict[str, _Matches]()
    for profile, own in zip(model.profiles, anchors, strict=True):
        walls = [span for family, span in strong if family != profile.family]
        found = _Matches(profile, own, find_loci(genome, own, walls), walls)
        rivals = chosen.get(profile.family, found), found
        chosen[profile.family] = max(rivals, key=lambda each: sum(x.score for x in each.loci[:1]))
    return list(chosen.values())


def _joined(
    aligner: Aligner,
    own: _Matches,
    every: Sequence[_Matches],
    elsewhere: Callable[[], list[Frames]],
) -> Pieced | None:
    """The gene across places, if that is far better than any in one run."""
    if not own.loci or own.loci[0].score < WALL_SCORE:
        return None
    genome, best = aligner.frames.genome, own.loci[0]
    sites, least = sites_of(genome, own.anchors, own.walls), best.score + LEAST_GAIN
    if aligner.model.clade.traits(own.profile.family).trans_spliced:
        for frames in elsewhere():
            (anchors,) = find_anchors(frames, [own.profile], aligner.code)
            sites += [Site(frames.genome, a._replace(score=ELSEWHERE * a.score)) for a in anchors]
        if any(later.start - one.end > LONGEST_CIS for one, later in pairwise(best.chain)):
            least = 0
    elif not any(_adds_columns(best, locus) for locus in own.loci[1:]):
        return None
    else:
        chains = (each.loci[0].chain for each in every if each.loci and each is not own)
        rivals = [(a.score, _span(genome, a)) for chain in chains for a in chain]

        def is_an_echo(anchor: Anchor) -> bool:
            span = _span(genome, anchor)
            stronger = (other for score, other in rivals if score > anchor.score)
            return any(2 * genome.overlap(span, other) > len(span) for other in stronger)

        sites = [
            site for site in sites if site.anchor.score < SURE_ANCHOR or not is_an_echo(site.anchor)
        ]
    found = in_pieces(aligner, sites, least)
    return found if found and found.spans_on(genome) else None


def _adds_columns(best: Locus, other: Locus) -> bool:
    """Whether it matches much that the best chain leaves out."""
    first, last = best.chain[0].column, best.chain[-1].end_column
    beyond = max(first - other.chain[0].column, other.chain[-1].end_column - last)
    return beyond >= LEAST_NEW_COLUMNS


def _guests(genome: Genome, alignments: Sequence[Alignment]) -> list[Alignment]:
    """The sure genes that lie in another's intron. The decoder would choose between the two."""
    sure = [each for each in alignments if each.best.score >= WALL_SCORE]
    introns = [(host, intron) for host in sure for intron in host.best.gene.introns]
    return [
        each
        for each in sure
        for span in [each.best.gene.span]
        if any(host is not each and genome.overlap(span, i) == len(span) for host, i in introns)
    ]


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


def _copies(aligner: Aligner, own: _Matches) -> list[Alignment]:
    """One family's best alignment, and those that are good enough to be further copies."""
    genome = aligner.frames.genome
    loci = _promising(aligner.model.clade, aligner.profile, own.loci)
    found, sure = [], [locus for locus in loci if locus.score > WALL_SCORE]
    for locus in loci:
        copies = [_span(genome, other) for other in sure if other is not locus]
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


def _without_echoes(
    genome: Genome, alignments: list[Alignment], pieced: Sequence[Pieced]
) -> list[Alignment]:
    kept, taken = [], _exons(genome, (), pieced)
    for alignment in sorted(alignments, key=lambda each: -each.best.score):
        gene = alignment.best.gene
        near = [span for span in taken if genome.overlap(span, gene.span)]
        shared = sum(genome.overlap(span, exon) for span in near for exon in gene.exons)
        if shared <= _SAME_PLACE * gene.coding_length:
            kept.append(alignment)
            taken += gene.exons
    return kept
