"""The pair HMM's states and moves, and their scores for two sequences.

    between genes -> start -> codon pairs, or codons of one sequence -> stop -> between genes

Either sequence may have codons of its own after the start and before the stop. From a codon pair
an intron may open in the first sequence, the second or both, in any phase and of either group.
Scores are log-odds against unrelated DNA.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from cristae.comparison import substitution
from cristae.comparison.sides import JUNCTIONS, Side, Token, TokenKind
from cristae.comparison.viterbi import NEVER, Machine
from cristae.models import Model

UNIT = 1000
"""Integer scores to a nat."""
GENE = -15.0
"""About the log of the number of places where a chance pair of ORFs could begin."""
GAP_OPEN, GAP_CODON = -4.2, -0.35
"""BLOSUM62's usual 11 and 1, in nats."""
END_OPEN, END_CODON = -2.5, -0.04
"""For unmatched codons next to a start or a stop. Ends vary in length far more than cores do, and
at the price of an inner gap a false intron would fetch a better end from far away."""
LONE_INTRON = -19.0
"""Two sites are chosen among thousands, and an intron is gained at one codon in hundreds."""
SHARED_INTRON = -25.0
"""The second intron has only its length to choose."""
RAREST_START = -8.0
"""The log-probability that a start codon of the code keeps, however seldom the model saw it."""

BETWEEN, PAIRED, FIRST_ONLY, SECOND_ONLY = range(4)
FIRST_LEADS, SECOND_LEADS, FIRST_TRAILS, SECOND_TRAILS = range(4, 8)


class PairTable(IntEnum):
    NONE = -1
    CODONS = 0
    ONE_BASE = 1
    TWO_BASES = 2
    STARTS = 3


class Move(NamedTuple):
    source: int
    target: int
    first: Token
    second: Token
    cost: float = 0.0
    table: PairTable = PairTable.NONE


def _moves() -> Iterator[Move]:
    nothing, spacer, start, codon, stop, intron = (
        Token(TokenKind[name]) for name in ("NOTHING", "SPACER", "START", "CODON", "STOP", "INTRON")
    )
    yield Move(BETWEEN, BETWEEN, spacer, nothing)
    yield Move(BETWEEN, BETWEEN, nothing, spacer)
    yield Move(BETWEEN, PAIRED, start, start, GENE, PairTable.STARTS)
    for state in (PAIRED, FIRST_ONLY, SECOND_ONLY):
        yield Move(state, PAIRED, codon, codon, table=PairTable.CODONS)
        yield Move(state, BETWEEN, stop, stop)
    for state, tokens in ((FIRST_ONLY, (codon, nothing)), (SECOND_ONLY, (nothing, codon))):
        yield Move(PAIRED, state, *tokens, GAP_OPEN)
        yield Move(state, state, *tokens, GAP_CODON)
    for leads, trails, tokens in (
        (FIRST_LEADS, FIRST_TRAILS, (codon, nothing)),
        (SECOND_LEADS, SECOND_TRAILS, (nothing, codon)),
    ):
        yield Move(BETWEEN, leads, start, start, GENE + END_OPEN, PairTable.STARTS)
        yield Move(PAIRED, trails, *tokens, END_OPEN)
        if leads == SECOND_LEADS:
            yield Move(FIRST_LEADS, leads, *tokens, END_OPEN)
            yield Move(FIRST_TRAILS, trails, *tokens, END_OPEN)
        yield Move(leads, leads, *tokens, END_CODON)
        yield Move(trails, trails, *tokens, END_CODON)
        yield Move(leads, PAIRED, codon, codon, table=PairTable.CODONS)
        yield Move(trails, BETWEEN, stop, stop)
    state = SECOND_TRAILS
    for phase, group, wary in JUNCTIONS:
        donor, acceptor = (
            Token(kind, phase, group, wary) for kind in (TokenKind.DONOR, TokenKind.ACCEPTOR)
        )
        head, tail = Token(TokenKind.HEAD, phase), Token(TokenKind.TAIL, phase)
        before, after = PairTable(phase or -1), PairTable(-phase % 3)
        for in_first, in_second in ((True, False), (False, True), (True, True)):
            state += 1
            cost = SHARED_INTRON if in_first and in_second else LONE_INTRON
            opening = donor if in_first else head, donor if in_second else head
            closing = acceptor if in_first else tail, acceptor if in_second else tail
            yield Move(PAIRED, state, *opening, cost, before)
            if in_first:
                yield Move(state, state, intron, nothing)
            if in_second:
                yield Move(state, state, nothing, intron)
            yield Move(state, PAIRED, *closing, table=after)


MOVES = tuple(_moves())


def machine_for(first: Side, second: Side, model: Model, *, guided: bool) -> Machine:
    """`guided` says that the first side is a known gene."""
    firsts = list(dict.fromkeys((move.first, move.cost) for move in MOVES))
    seconds = list(dict.fromkeys(move.second for move in MOVES))
    moves = [
        (
            *(move.source, move.target, move.first.length, move.second.length),
            *(firsts.index((move.first, move.cost)), seconds.index(move.second), move.table),
        )
        for move in MOVES
    ]
    return Machine(
        np.array(moves, np.int64),
        np.array([_whole(first.scores[token] + cost) for token, cost in firsts]),
        np.array([_whole(second.scores[token]) for token in seconds]),
        first.codons,
        second.codons,
        _whole(_tables(first, second, model, guided)),
    )


def _tables(first: Side, second: Side, model: Model, guided: bool) -> np.ndarray:
    split = substitution.SPLIT_SAME, substitution.SPLIT_OTHER
    tables = [substitution.codon_scores(first.code, second.code)]
    tables += [substitution.base_scores(count, *split) for count in (1, 2)]
    usual = np.append(np.maximum(model.start_codons, RAREST_START), RAREST_START)
    one, other = (np.where(side.code.is_start, usual, -np.inf) for side in (first, second))
    if guided:
        tables[0] = substitution.against(tables[0], second.codons)
        # A start that the curated gene has is no surprise in its relative, whatever the code says.
        starts = np.tile(other, (len(one), 1))
        starts[range(64), range(64)] = 0.0
    else:
        # Spacers and introns are conserved too, so only what coding adds to that may count.
        neutral = substitution.NEUTRAL_SAME, substitution.NEUTRAL_OTHER
        for table, count in zip(tables, (3, 1, 2), strict=True):
            table -= np.maximum(substitution.base_scores(count, *neutral), 0)
        starts = one[:, None] + other
    return np.array([*tables, starts])


def _whole(nats: np.ndarray) -> np.ndarray:
    return np.maximum(np.rint(nats * UNIT), NEVER).astype(np.int32)
