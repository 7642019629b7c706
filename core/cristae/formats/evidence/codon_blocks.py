"""The exons of a protein alignment that is given step by step or in whole codons."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cristae.errors import InputError
from cristae.formats.evidence.match import (
    CODON,
    EXON,
    INTRON,
    SHORTEST_INTRON,
    UNKNOWN,
    Block,
    Piece,
    spliced,
)
from cristae.formats.evidence.placement import Strandwise
from cristae.genome import Strand

_IN_EXONS, _OUTSIDE_EXONS = set("MCGSF"), set("53IN")


class CodonBlock(NamedTuple):
    """Bases that align in one frame to the protein's residues from `first` up to `last`."""

    start: int
    end: int
    first: int
    last: int


class Step(NamedTuple):
    """An operation of exonerate's vulgar, and its lengths in the query and in the genome."""

    letter: str
    residues: int
    bases: int


def walked(
    steps: Iterable[Step], start: int, end: int, residue: int | None, strand: Strand
) -> tuple[tuple[Piece, ...], tuple[int, ...], float]:
    """As `exons_of`, and the share of gaps. The first `residue` is None for a transcript."""
    at, aligned, gaps, shifted = start, residue or 0, 0, False
    blocks: list[Block] = []
    matched: list[CodonBlock] = []
    for letter, residues, bases in steps:
        if letter not in _IN_EXONS | _OUTSIDE_EXONS:
            raise InputError(f"{letter[:40]!r} is not an operation of vulgar")
        after = at + strand * bases
        if letter in _IN_EXONS and bases:
            blocks.append((min(at, after), max(at, after)))
        if letter == "M" and bases:
            matched.append(CodonBlock(*blocks[-1], aligned, aligned + residues))
        elif letter == "G":
            gaps += residues * (1 if residue is None else CODON) + bases
        at, aligned, shifted = after, aligned + residues, shifted or letter == "F"
    if at != end or not blocks:
        raise InputError(f"the operations end at {at}, and the alignment at {end}")
    share = gaps / sum(right - left for left, right in blocks)
    if residue is not None and shifted and matched:
        return *exons_of(matched, strand), share
    return spliced(blocks, strand, None if residue is None else 0), (), share


def exons_of(
    blocks: Iterable[CodonBlock], strand: Strand
) -> tuple[tuple[Piece, ...], tuple[int, ...]]:
    """The pieces, and for each gap between exons the bases that its unaligned residues need."""
    exons: list[CodonBlock] = []
    for block in sorted(blocks):
        gap = block.start - exons[-1].end if exons else SHORTEST_INTRON
        if gap >= SHORTEST_INTRON or (gap > 0 and gap % CODON):
            exons.append(block)
        elif not gap % CODON:
            start, end, first, last = exons.pop()
            residues = min(first, block.first), max(last, block.last)
            exons.append(CodonBlock(start, max(end, block.end), *residues))
        elif (start := exons[-1].end + gap % CODON) < block.end:
            exons.append(block._replace(start=start))
    pieces: list[Piece] = [(exons[0].start, exons[0].end, EXON, 0)]
    gains = []
    for left, right in pairwise(exons):
        before, after = (left, right)[::strand]
        gains.append(CODON * (after.first - before.last))
        label = INTRON if right.start - left.end >= SHORTEST_INTRON else UNKNOWN
        pieces += [(left.end, right.start, label, None), (right.start, right.end, EXON, 0)]
    return tuple(pieces), tuple(gains)


def around_shifts(dna: Strandwise, exons: Sequence[Piece]) -> tuple[Piece, ...]:
    """For exons that each state their phase, and may hold a frameshift at an unstated place.

    An exon whose end is not in the frame of its beginning is cut where neither frame has a stop.
    """
    ordered = dna.turned(tuple(sorted(exons)))
    following = [phase or 0 for *_, phase in ordered[1:]] + [0]
    pieces: list[Piece] = []
    for (start, end, _, phase), next_phase in zip(ordered, following, strict=True):
        if pieces:
            start = max(start, pieces[-1][1] + 1)
            pieces.append((pieces[-1][1], start, INTRON, None))
        pieces += _sound_parts(
            dna, start, max(end, start + 1), start + (phase or 0), end + next_phase
        )
    return dna.turned(tuple(pieces))


def _sound_parts(dna: Strandwise, start: int, end: int, early: int, late: int) -> Iterator[Piece]:
    """`early` and `late` are boundaries between codons, in the frames of the exon's two ends."""

    def stops(boundary: int) -> list[int]:
        first = start + (boundary - start) % CODON
        protein = dna.code.translate(dna.bases(first, end - CODON))
        return [first + CODON * at for at, residue in enumerate(protein) if residue == "*"]

    if not (late - early) % CODON:
        yield start, end, EXON, (early - start) % CODON
        return
    # The shift comes after the late frame's last stop, and before the early frame's first.
    low, high = max(stops(late), default=start), min(stops(early), default=end)
    if high <= low:
        low, high = start, end  # There are several, and the frames between them are unknown.
    if start < low:
        yield start, low, EXON, (early - start) % CODON
    yield low, high, UNKNOWN, None
    if high < end:
        yield high, end, EXON, (late - high) % CODON
