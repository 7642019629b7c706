"""Finding rRNAs: a chain of anchors, and the introns between them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from cristae.genome import Genome, Span, Strand
from cristae.genome.clade import Clade
from cristae.progress import Progress, silent
from cristae.rna.anchors import (
    LONGEST_GAP,
    Point,
    RnaAnchor,
    chain_anchors,
    find_anchors,
    match_odds,
    outermost,
)
from cristae.rna.ends import SURE_END, MatchedEnd, RrnaMatch, with_ends
from cristae.rna.genes import RibosomalRna, TransferRna
from cristae.rna.library import RibosomalProfile, RnaLibrary
from cristae.rna.spliced import INTRON_COST, SHORTEST_INTRON, ColumnRun, Splice, align_spliced
from cristae.rna.strands import RnaStrand
from cristae.rna.transfer import find_trnas

LEAST_SCORE = 40.0
"""Bits for a chain. Held-out animals and yeasts score well over 100, and random DNA nothing."""
COPY_SHARE = 0.5
"""Of the best chain's score that another needs to be a second copy and not a stray fragment."""
FLANK, LEAST_FLANKS = 12, 24.0
"""Columns on each side of an intron, and the bits that they need together. Introns lie in conserved
places; extra bases elsewhere are the rRNA's own, for its variable regions grow by hundreds."""
LONGEST_EXPANSION = 1000
"""More extra bases than this are an intron wherever they lie."""
BOUNDING_TRNA = 12.0
"""Bits that a tRNA needs to end an rRNA. Folds that arise by chance nearly all score less."""
MARGIN = 300
"""Bases read beyond the origin, so that a match over it is seen whole from one side."""


def find_rrnas(
    genome: Genome,
    clade: Clade,
    library: RnaLibrary,
    trnas: Sequence[TransferRna] | None = None,
    progress: Progress = silent,
) -> tuple[RibosomalRna, ...]:
    """From left to right. The clade says if they may have introns, or reach to a tRNA.

    `trnas` are those of `find_trnas`, which is called if they are not given.
    """
    if trnas is None:
        trnas = find_trnas(genome, clade, library)
    matches = match_rrnas(genome, clade, library, trnas, progress)
    return with_ends(genome, clade, matches, bounds_of(trnas, clade))


def bounds_of(trnas: Sequence[TransferRna], clade: Clade) -> list[Span]:
    """The tRNAs at which an rRNA ends. In a packed genome a weak one was chosen for its place."""
    return [trna.span for trna in trnas if clade.packed or trna.score >= BOUNDING_TRNA]


def match_rrnas(
    genome: Genome,
    clade: Clade,
    library: RnaLibrary,
    trnas: Sequence[TransferRna],
    progress: Progress = silent,
) -> list[RrnaMatch]:
    """Under the profiles of the tRNAs' lineage, and for an rRNA that they miss the group's."""
    readings = [RnaStrand(genome, strand, MARGIN if genome.circular else 0) for strand in Strand]
    own = library.ribosomal_for(clade, trnas[0].lineage if trnas else "")
    general = [profile for profile in library.ribosomal_for(clade) if profile not in own]
    fences = [trna for trna in trnas if trna.score >= BOUNDING_TRNA]
    longest = LONGEST_GAP if clade.introns else LONGEST_EXPANSION
    calls: list[RrnaMatch] = []
    for done, profile in enumerate(profiles := own + general):
        progress(f"Finding {profile.name}", done / len(profiles))
        if profile in own or all(call.name != profile.name for call in calls):
            for reading in readings:
                chains = _chains(reading, profile, fences, longest)
                calls += [_match(reading, clade, profile, *each) for each in chains]
    chosen: list[RrnaMatch] = []
    for call in sorted(calls, key=lambda call: -call.score):
        best = max((other.score for other in chosen if other.name == call.name), default=0)
        shared = sum(genome.overlap(call.span, other.span) for other in chosen)
        if call.score >= COPY_SHARE * best and 2 * shared < len(call.span):
            chosen.append(call)
    return chosen


def _chains(
    reading: RnaStrand, profile: RibosomalProfile, trnas: Sequence[TransferRna], longest: int
) -> Iterator[tuple[float, list[RnaAnchor]]]:
    size = len(reading.genome)
    anchors = find_anchors(reading, profile)
    fences = [reading.own[:: reading.strand][trna.span.start] for trna in trnas]
    if reading.genome.circular:
        fences += [at + size for at in fences]
        anchors += [RnaAnchor(Point(at + size, column), score) for (at, column), score in anchors]
    totals, before = (each.tolist() for each in chain_anchors(anchors, fences, longest))
    places = [anchor.middle.position for anchor in anchors]
    taken = np.zeros(size, bool)
    for last in sorted(range(len(anchors)), key=lambda k: -totals[k]):
        # A run that meets a better chain counts only from there on.
        run, k = [], last
        while k >= 0 and not taken[places[k] % size]:
            run.append(k)
            k = before[k]
        score = totals[last] - (totals[k] if k >= 0 else 0.0)
        if run and score >= LEAST_SCORE:
            first = places[run[-1]]
            chain = [anchors[k] for k in reversed(run) if places[k] - first < size - SURE_END]
            taken[np.arange(first, chain[-1].middle.position + 1) % size] = True
            yield score, chain


def _match(
    reading: RnaStrand,
    clade: Clade,
    profile: RibosomalProfile,
    score: float,
    chain: Sequence[RnaAnchor],
) -> RrnaMatch:
    first, last = (outermost(reading, profile, chain[end].middle, end) for end in (0, -1))
    edges = [chain[0].middle.position]
    for left, right in pairwise(chain) if clade.introns else ():
        for splice in _introns(reading, profile, left.middle, right.middle):
            edges += [splice.start, splice.end]
    edges.append(chain[-1].middle.position + 1)
    exons = reading.placed(*map(Span, edges[::2], edges[1::2]))
    ends = (
        MatchedEnd(edges[0] - first.position, first.column),
        MatchedEnd(last.position + 1 - edges[-1], len(profile.emissions) - 1 - last.column),
    )
    return RrnaMatch(profile.name, reading.strand, exons, ends[:: reading.strand], score)


def _introns(
    reading: RnaStrand, profile: RibosomalProfile, left: Point, right: Point
) -> Iterator[Splice]:
    if (right.position - left.position) - (right.column - left.column) < SHORTEST_INTRON:
        return
    odds = match_odds(profile, reading.background)
    columns = slice(left.column, right.column + 1)
    # Introns recur at a few sites: one genus that has one there makes it 17 times as likely.
    opening = np.log2(1 + 16 * profile.introns[columns].astype(float)) - INTRON_COST
    stretch = ColumnRun(odds[columns], np.log2(profile.transitions[columns], dtype=float), opening)
    for found in align_spliced(reading.between(left.position, right.position + 1), stretch)[1]:
        start, end = found.start + left.position, found.end + left.position
        column = found.column + left.column
        flanks = np.append(reading.between(start - FLANK, start), reading.between(end, end + FLANK))
        around = np.arange(column - FLANK, column + FLANK).clip(0, len(odds) - 1)
        if odds[around, flanks].sum() >= LEAST_FLANKS or end - start > LONGEST_EXPANSION:
            yield Splice(start, end, column)
