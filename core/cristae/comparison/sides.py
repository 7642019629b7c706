"""What one sequence of a pair can be at each position, and how well, in nats."""

from enum import Enum, auto
from itertools import product
from typing import NamedTuple

import numpy as np

from cristae.errors import InputError
from cristae.genome import Gene, GeneticCode, Genome, IntronGroup, Span, Strand, genetic_code
from cristae.genome.codes import STOP_RESIDUE
from cristae.genome.soundness import SHORTEST_INTRON
from cristae.models import Model, Signal
from cristae.models.reading import Reading

INTRON_BASE = -0.001
"""A geometric length with a mean of a kilobase, as mitochondrial introns have."""
WEAKEST_SITE = -4.0
"""Where the other gene is known, its protein can vouch for a site this far under the odds."""
CONTENT_WEIGHT = 0.25
"""Of each sequence's coding log-odds. Relatives are not independent, and ORFs look coding too."""


class TokenKind(Enum):
    NOTHING = auto()
    SPACER = auto()
    START = auto()
    CODON = auto()
    STOP = auto()
    HEAD = auto()
    """A codon's bases before an intron that only the other sequence has."""
    TAIL = auto()
    DONOR = auto()
    """A codon's bases before an intron, and the shortest intron."""
    INTRON = auto()
    ACCEPTOR = auto()
    """A codon's bases after an intron: all three in phase 0."""


class Token(NamedTuple):
    """What a move reads of one sequence. `phase` counts a codon's bases before an intron.

    No stop may arise across a junction. So either the bases before it begin no stop, or the
    intron is `wary` and the bases after it end none.
    """

    kind: TokenKind
    phase: int = 0
    group: IntronGroup | None = None
    wary: bool = False

    @property
    def coding(self) -> int:
        if self.kind in (TokenKind.HEAD, TokenKind.DONOR):
            return self.phase
        if self.kind in (TokenKind.NOTHING, TokenKind.SPACER, TokenKind.INTRON):
            return 0
        return 3 - self.phase

    @property
    def length(self) -> int:
        others = {TokenKind.SPACER: 1, TokenKind.INTRON: 1, TokenKind.DONOR: SHORTEST_INTRON}
        return self.coding + others.get(self.kind, 0)


JUNCTIONS = tuple(
    (phase, group, wary)
    for phase, group, wary in product(range(3), IntronGroup, (False, True))
    if phase or not wary
)


class Side(NamedTuple):
    """`codons` and each of `scores` have an entry for each boundary, the last included."""

    code: GeneticCode
    codons: np.ndarray
    scores: dict[Token, np.ndarray]


def require_mitochondrial(model: Model) -> None:
    """The pair HMM has states for the two self-splicing groups, and none for the spliceosome."""
    if model.nuclear:
        raise InputError(
            f"only mitochondrial genomes are compared, and {model.name} is a nuclear model"
        )


def code_of(genome: Genome, model: Model) -> GeneticCode:
    return genetic_code(genome.code or model.usual_code)


def free_side(reading: Reading, code: GeneticCode, model: Model, *, guided: bool) -> Side:
    """A region whose genes are to be found, `guided` by a known gene or not."""
    codons = np.append(reading.codons, 64).astype(np.uint8)
    stops = code.residues == STOP_RESIDUE
    sense = _only(~stops[codons])
    coding = sense if guided else sense + CONTENT_WEIGHT * _content(reading, model)
    scores = _anywhere(len(codons)) | {
        Token(TokenKind.SPACER): np.zeros(len(codons)),
        Token(TokenKind.START): sense,
        Token(TokenKind.CODON): coding,
        Token(TokenKind.STOP): _only(stops[codons]),
        Token(TokenKind.INTRON): np.full(len(codons), INTRON_BASE),
    }
    scores |= {Token(TokenKind.HEAD, phase): sense for phase in range(3)}
    sites = {}
    for group in IntronGroup:
        for signal in (Signal.donor(group), Signal.acceptor(group)):
            odds = model.signals[signal].scores(reading.padded)
            least = WEAKEST_SITE if guided else model.signals[signal].threshold
            sites[signal] = odds + _only(odds >= least)
    numbers, stop_numbers = np.arange(65), np.flatnonzero(stops)
    for phase, group, wary in JUNCTIONS:
        donor = np.append(sites[Signal.donor(group)], [-np.inf] * phase)[phase:]
        acceptor, rest = sites[Signal.acceptor(group)], 4 ** (3 - phase)
        if not phase:
            acceptor = acceptor + sense
        elif wary:
            ends_stop = np.isin(numbers // 4**phase, stop_numbers % rest)
            acceptor = acceptor + _only(~ends_stop[codons] & (codons < 64))
        else:
            begins_stop = np.isin(numbers // rest, stop_numbers // rest)
            donor = donor + _only(~begins_stop[codons] & (codons < 64))
        scores[Token(TokenKind.DONOR, phase, group, wary)] = donor
        scores[Token(TokenKind.ACCEPTOR, phase, group, wary)] = acceptor
    return Side(code, codons, scores)


def known_side(genome: Genome, gene: Gene, code: GeneticCode) -> tuple[Side, np.ndarray]:
    """A whole gene that can be read in one way only, and where each of its coding bases is.

    Its introns shrink to the shortest, for their bases score the same on every path.
    """
    exons = [genome.fetch(exon, gene.strand) for exon in gene.exons[:: gene.strand]]
    text = ("A" * SHORTEST_INTRON).join(exons)
    lengths = [len(exon) for exon in exons]
    places = np.arange(sum(lengths)) + SHORTEST_INTRON * np.repeat(range(len(exons)), lengths)
    reading = Reading(Genome(gene.name, text, circular=False), Span(0, len(text)), Strand.FORWARD)

    def at(positions: np.ndarray) -> np.ndarray:
        allowed = np.full(len(text) + 1, -np.inf)
        allowed[positions] = 0
        return allowed

    inner = places[3:-3].reshape(-1, 3)
    whole, junctions = at(inner[inner[:, 2] - inner[:, 0] == 2, 0]), np.cumsum(lengths)[:-1]
    scores = _anywhere(len(text) + 1) | {
        Token(TokenKind.SPACER): at(places[:0]),
        Token(TokenKind.START): at(places[:1]),
        Token(TokenKind.CODON): whole,
        Token(TokenKind.STOP): at(places[-3:-2]),
        Token(TokenKind.INTRON): at(places[:0]),
    }
    scores |= {Token(TokenKind.HEAD, phase): whole for phase in range(3)}
    for phase, group, wary in JUNCTIONS:
        acceptors = places[junctions[junctions % 3 == phase]]
        scores[Token(TokenKind.DONOR, phase, group, wary)] = at(acceptors - SHORTEST_INTRON - phase)
        scores[Token(TokenKind.ACCEPTOR, phase, group, wary)] = at(acceptors)
    return Side(code, np.append(reading.codons, 64).astype(np.uint8), scores), places


def _anywhere(size: int) -> dict[Token, np.ndarray]:
    tokens = Token(TokenKind.NOTHING), *(Token(TokenKind.TAIL, phase) for phase in range(3))
    return dict.fromkeys(tokens, np.zeros(size))


def _only(allowed: np.ndarray) -> np.ndarray:
    return np.where(allowed, 0.0, -np.inf)


def _content(reading: Reading, model: Model) -> np.ndarray:
    """The coding log-odds of the codon at each boundary."""
    sums, starts = model.content.running_scores(reading.words)[0], np.arange(len(reading) + 1)
    return sums[starts % 3, np.minimum(starts + 3, len(reading))] - sums[starts % 3, starts]
