"""Finding rns and rnl: a chain of anchors, the introns between them, and the two ends."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cristae.genome import Genome, Span, Strand
from cristae.genome.clade import Clade
from cristae.genome.splicing import splicing_rule
from cristae.progress import Progress, silent
from cristae.rna.anchors import Point, RnaAnchor, chain_anchors, find_anchors, match_odds, outermost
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
SURE_END = 10
"""An end is certain if the match comes within this many columns of it."""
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
    profiles = library.ribosomal_for(clade)
    if trnas is None:
        trnas = find_trnas(genome, clade, library)
    trnas = tuple(trna for trna in trnas if trna.score >= BOUNDING_TRNA)
    calls: list[RibosomalRna] = []
    for done, profile in enumerate(profiles):
        for strand in Strand:
            progress(f"Finding {profile.name}", done / len(profiles))
            reading = RnaStrand(genome, strand, MARGIN if genome.circular else 0)
            for score, chain in _chains(reading, profile, trnas):
                calls.append(_gene(reading, clade, profile, chain, score, trnas))
    chosen: list[RibosomalRna] = []
    for call in sorted(calls, key=lambda call: -call.score):
        best = max((other.score for other in chosen if other.name == call.name), default=0)
        shared = sum(genome.overlap(call.span, other.span) for other in chosen)
        if call.score >= COPY_SHARE * best and 2 * shared < len(call.span):
            chosen.append(call)
    return tuple(sorted(chosen, key=lambda call: call.span))


def _chains(
    reading: RnaStrand, profile: RibosomalProfile, trnas: Sequence[TransferRna]
) -> Iterator[tuple[float, list[RnaAnchor]]]:
    size = len(reading.genome)
    anchors = find_anchors(reading, profile)
    fences = [reading.own[:: reading.strand][trna.span.start] for trna in trnas]
    if reading.genome.circular:
        fences += [at + size for at in fences]
        anchors += [RnaAnchor(Point(at + size, column), score) for (at, column), score in anchors]
    totals, before = (each.tolist() for each in chain_anchors(anchors, fences))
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


def _gene(
    reading: RnaStrand,
    clade: Clade,
    profile: RibosomalProfile,
    chain: Sequence[RnaAnchor],
    score: float,
    trnas: Sequence[TransferRna],
) -> RibosomalRna:
    genome, strand = reading.genome, reading.strand
    first, last = (outermost(reading, profile, chain[end].middle, end) for end in (0, -1))
    missing = first.column, len(profile.emissions) - 1 - last.column
    inner = chain[0].middle.position, chain[-1].middle.position + 1
    edges = [inner[0]]
    for left, right in pairwise(chain) if clade.introns else ():
        for splice in _introns(reading, profile, left.middle, right.middle):
            edges += [splice.start, splice.end]
    edges.append(inner[1])
    exons = list(reading.placed(*map(Span, edges[::2], edges[1::2])))

    # From here on, left and right are the genome's.
    reaches = inner[0] - first.position + missing[0], last.position + 1 - inner[1] + missing[1]
    unsure = [count > SURE_END for count in missing][::strand]
    span = Span(exons[0].start, exons[-1].end)
    grown = []
    for side, reach in enumerate(reaches[::strand]):
        room = (len(genome) - len(span)) // 2
        if not genome.circular:
            room = (span.start, len(genome) - span.end)[side]
        to_trna = min((_distance(genome, span, trna.span, side) for trna in trnas), default=np.inf)
        if to_trna < reach + (clade.trna_reach if unsure[side] else 0):
            reach = int(to_trna)
        grown.append(min(reach, room))
        unsure[side] |= reach > room
    exons[0] = replace(exons[0], start=span.start - grown[0])
    exons[-1] = replace(exons[-1], end=span.end + grown[1])
    distance = genome.wrap(exons[0].start) - exons[0].start
    placed = tuple(exon.shifted(distance) for exon in exons)
    introns = (Span(left.end, right.start) for left, right in pairwise(placed))
    groups = tuple(splicing_rule(genome, intron, strand) for intron in introns)
    start, end = unsure[::strand]
    return RibosomalRna(profile.name, strand, placed, groups, start, end, score)


def _distance(genome: Genome, span: Span, other: Span, side: int) -> float:
    """The bases between a span and another on its left (0) or right (1)."""
    between = genome.wrap(other.start - span.end if side else span.start - other.end)
    return between if between >= 0 else np.inf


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
