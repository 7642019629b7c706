"""What a protein alignment or another program's gene knows, as hints that stand or fall apart.

One complex hint pays nothing once a base breaks it, and drags the gene to wherever it is wrong.
So each exon's core, each junction and each end is a hint of its own, weighed by how well the source
knows such a thing. Positions here count along the gene's strand.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from cristae.formats.evidence.match import (
    CODON,
    EXON,
    INTRON,
    Basis,
    Block,
    EvidenceMatch,
    Piece,
)
from cristae.formats.evidence.placement import Strandwise, placed
from cristae.genome import Genome
from cristae.genome.feature_location import LONGEST_CIS


class Reliance(NamedTuple):
    """The weight of each kind of hint.

    `last_core` is for an exon after which no intron was placed, and `genic` for its being
    either exon or intron. `head` is for a core's first bases. `doubted` is for what was said and
    is probably wrong. `base` is for each base of every exon and intron, on its own.
    """

    whole: float
    core: float
    last_core: float
    junction: float
    start: float
    stop: float
    doubted: float = 0.0
    genic: float = 0.0
    head: float = 0.0
    base: float = 0.0


GENE = Reliance(whole=0.05, core=0.5, last_core=0.5, junction=1, start=0.35, stop=0.2, doubted=0.05)
NUCLEAR_PROTEIN = Reliance(
    whole=0.5, core=1, last_core=1, junction=1, start=0.5, stop=0.5, base=0.02
)
KNOWN_PROTEIN = Reliance(whole=0.1, core=1, last_core=0.4, junction=0.5, start=0, stop=0.1, head=2)
"""A mitochondrial one of a known family. Relatives' records disagree on starts."""
UNKNOWN_PROTEIN = KNOWN_PROTEIN._replace(last_core=0, stop=0, head=0, genic=1)
"""It may be an intron's ORF, which the decoder takes for intron."""

MARGIN = 30
"""Bases left off each end of a core. An aligner that misses a small exon runs on by its length."""
START_REACH = 180
"""Bases. An ATG this near a mitochondrial gene's beginning may be its start."""
SURE_CORE = 150
"""Bases at which a core has its full weight. A shorter one may be a chance match."""
SHORTEST_OUTER_EXON = 45
"""To use up a mitochondrial protein, an aligner joins a shorter one from anywhere."""
SHORTEST_SELF_SPLICING = 150
"""A shorter gap in a mitochondrial protein's alignment is an insertion: no ribozyme fits in it."""
MOST_GAIN, MOST_OVERLAP = 4 * CODON, 20 * CODON
"""Bases. More unaligned ones at a junction are probably a small exon that was not found."""

SPOT_STEP, MOST_SPOTS, LONGEST_SPOTTED = 30, 16, 2000
"""Single bases stand for all those of an exon or intron, which earns no more beyond that length."""

_FLANK = 3
"""Exon bases beside a junction or at an end, which carry the frame."""


class Claim(NamedTuple):
    """One hint, but for its group. A `named` one gives the gene its name."""

    pieces: tuple[Piece, ...]
    weight: float
    ends: tuple[bool, bool] = (False, False)
    named: bool = False


class Loosened:
    """The `claims` of a match. It is `ruly` if each of its introns could be put on a rule.

    `known` says that it is named after a gene family.
    """

    def __init__(self, match: EvidenceMatch, genome: Genome, *, known: bool) -> None:
        assert match.basis and match.strand
        self.basis = match.basis
        self._match, self._dna = match, Strandwise(genome, match.strand)
        self._aligned, self._nuclear = match.basis is Basis.PROTEIN, genome.nuclear
        protein = NUCLEAR_PROTEIN if genome.nuclear else KNOWN_PROTEIN if known else UNKNOWN_PROTEIN
        self._weights = protein if self._aligned else GENE
        self._guessed = self._aligned and not self._nuclear
        gaps = (piece[0] for piece in self._dna.turned(match.pieces) if piece[2] is not EXON)
        self._gains = dict(zip(gaps, match.gains[:: match.strand], strict=False))
        self.ruly = True
        self.claims = [
            claim._replace(pieces=self._dna.turned(claim.pieces), ends=(left, right))
            for claim in self._claims()
            if claim.weight
            for left, right in [claim.ends[:: match.strand]]
        ]

    def _claims(self) -> Iterator[Claim]:
        pieces, weights = self._dna.turned(self._match.pieces), self._weights
        start, stop = self._start(pieces[0]), self._stop(pieces[-1])
        if not self._aligned:
            last = _part(pieces[-1], pieces[-1][0], stop.pieces[0][1]) if stop else pieces[-1]
            yield Claim((*pieces[:-1], last), weights.whole, (bool(start), bool(stop)), named=True)
        for number, run in enumerate(self._runs(pieces)):
            introns = [self._intron(*pair) for pair in pairwise(run)]
            kept = list(self._without_margins(run))
            if self._aligned:
                yield from (Claim(own, weights.whole, named=True) for own in _chains(kept, introns))
            for index, core in enumerate(kept):
                tied = bool(introns[index - 1]) if index else not number
                if core[0] < core[1]:
                    yield from self._cores(core, tied=tied, spliced=any(introns[index : index + 1]))
            for (before, after), intron in zip(pairwise(run), introns, strict=True):
                yield from self._junctions(before, after, intron)
        yield from filter(None, (start, stop))
        for piece in pieces if weights.base else ():
            yield from _spots(piece, weights.base)

    def _cores(self, core: Piece, *, tied: bool, spliced: bool) -> Iterator[Claim]:
        """Unless an intron is `spliced` after it, a protein may run on into its host's intron.

        All of it may lie there unless it is `tied`: the first exon, or one after a placed intron.
        """
        start, end, _, phase = core
        sureness = min((end - start) / SURE_CORE, 1.0)
        weights = UNKNOWN_PROTEIN if self._guessed and not tied else self._weights
        head = _part(core, start, min(end, start + SURE_CORE))
        exon = weights.core if spliced else weights.last_core
        yield Claim((core,), exon * sureness, named=self._aligned)
        yield Claim((head,), weights.head * sureness, named=True)
        if not spliced:
            yield Claim(((start, end, EXON | INTRON, phase),), weights.genic * sureness, named=True)

    def _runs(self, pieces: tuple[Piece, ...]) -> Iterator[list[Piece]]:
        """The exons that introns join, between frameshifts and gaps too long for an intron."""
        runs: list[list[Piece]] = [[]]
        for piece in pieces:
            if piece[2] is EXON:
                runs[-1].append(piece)
            elif piece[2] is not INTRON or (self._guessed and piece[1] - piece[0] > LONGEST_CIS):
                runs.append([])
        for run in runs:
            for outer in (0, -1) if self._guessed else ():
                while run and run[outer][1] - run[outer][0] < SHORTEST_OUTER_EXON:
                    run.pop(outer)
            yield run

    def _without_margins(self, run: list[Piece]) -> Iterator[Piece]:
        """Each exon's core. That of a short one has no bases, or fewer."""
        for index, exon in enumerate(run):
            twice = [-self._gains.get(each[1], 0) for each in (run[index - 1], exon)]
            start = exon[0] + max(MARGIN, twice[0] if index else 0)
            if not (index or self._nuclear):
                start = max([start, *self._atgs(exon)])
            yield _part(exon, start, exon[1] - max(MARGIN, twice[1]))

    def _atgs(self, exon: Piece) -> list[int]:
        """Those in frame near its beginning."""
        first = exon[0] + (exon[3] or 0)
        bases = self._dna.bases(first, min(first + START_REACH, (exon[0] + exon[1]) // 2))
        return [first + at for at in range(0, len(bases), CODON) if bases.startswith("ATG", at)]

    def _intron(self, before: Piece, after: Piece) -> Block | None:
        gain = self._gains.get(before[1], 0)
        if self._guessed and after[0] - before[1] < SHORTEST_SELF_SPLICING:
            return None
        intron = None
        if -MOST_OVERLAP <= gain <= MOST_GAIN and _part(before, before[1], 0)[3] == after[3]:
            intron = placed(self._dna, before, after, gain, trusted=not self._guessed)
        self.ruly &= intron is not None
        return intron

    def _junctions(self, before: Piece, after: Piece, intron: Block | None) -> Iterator[Claim]:
        said = before[1], after[0]
        if intron:
            # A gene's junction may be an exception to the rules, and then its move is a guess.
            sure = self._aligned or self._dna.is_silent(said, intron)
            weight = self._weights.junction if sure else self._weights.doubted
            yield Claim(_junction(before, after, *intron), weight)
        if intron != said:
            yield Claim(_junction(before, after, *said), self._weights.doubted)

    def _start(self, exon: Piece) -> Claim | None:
        start, end, label, phase = exon
        if not self._match.from_start or label is not EXON or phase or end - start < CODON:
            return None
        codon = self._dna.bases(start, start + CODON)
        legal = self._dna.code.starts  # Without a code, those of code 4, which has the most.
        if codon != "ATG" and (self._nuclear or codon not in legal):
            return None
        # Programs that go by homology take any legal codon, though an ATG follows.
        weight = (
            self._weights.doubted if codon != "ATG" and self._atgs(exon) else self._weights.start
        )
        return Claim(((start, start + CODON, EXON, 0),), weight, (True, False))

    def _stop(self, exon: Piece) -> Claim | None:
        """Some programs leave the stop codon out, and the poly(A) tail may complete it."""
        start, end, label, phase = exon
        if label is not EXON or phase is None or end - start < CODON:
            return None
        bases, stops = self._dna.bases, self._dna.code.stops
        if spare := (end - start - phase) % CODON:
            found = not (self._aligned or self._nuclear) and bases(end - spare, end) in ("T", "TA")
        else:
            end += 0 if bases(end - CODON, end) in stops else CODON
            found = bases(end - CODON, end) in stops
        pieces = (_part(exon, end - CODON, end),)
        return Claim(pieces, self._weights.stop, (False, True)) if found else None


def _part(exon: Piece, start: int, end: int) -> Piece:
    """Other bases in the exon's frame."""
    phase = exon[3]
    return start, end, EXON, None if phase is None else (exon[0] + phase - start) % CODON


def _spots(piece: Piece, weight: float) -> Iterator[Claim]:
    """Evenly spread bases, which still earn where a junction is wrong or an exon is missing."""
    start, end, label, _ = piece
    count = min(2 + (end - start) // SPOT_STEP, MOST_SPOTS)
    share = weight * min(end - start, LONGEST_SPOTTED) / count
    for number in range(count if label in (EXON, INTRON) else 0):
        at = start + (end - start - 1) * number // (count - 1)
        spot = _part(piece, at, at + 1) if label is EXON else (at, at + 1, label, None)
        yield Claim((spot,), share)


def _chains(cores: list[Piece], introns: list[Block | None]) -> Iterator[tuple[Piece, ...]]:
    """Each series of introns that were all placed, from one core to another."""
    at = 0
    for is_placed, group in groupby(introns, key=bool):
        own = list(group)
        exons, at = cores[at : at + len(own) + 1], at + len(own)
        if is_placed:
            edges = [edge for intron in own if intron for edge in intron]
            edges = [min(exons[0][0], edges[0] - 1), *edges, max(exons[-1][1], edges[-1] + 1)]
            if all(start < end for start, end in pairwise(edges)):
                yield tuple(
                    (start, end, INTRON, None)
                    if index % 2
                    else _part(exons[index // 2], start, end)
                    for index, (start, end) in enumerate(pairwise(edges))
                )


def _junction(before: Piece, after: Piece, donor: int, acceptor: int) -> tuple[Piece, ...]:
    return (
        _part(before, max(donor - _FLANK, before[0]), donor),
        (donor, acceptor, INTRON, None),
        _part(after, acceptor, min(acceptor + _FLANK, after[1])),
    )
