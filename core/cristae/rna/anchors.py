"""Where an rRNA profile matches a strand: HMMER's local alignments, in pieces, chained."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from pyhmmer import easel, plan7

from cristae.rna.library import RibosomalProfile
from cristae.rna.strands import Reading

E_VALUE = 1e-3
"""Of a local alignment. Short exons, which would fail this, are left to the spliced aligner."""
TILE = 250
"""The most columns searched at once. Aligning a hit costs the square of this."""
FILTER = 0.002
"""The P-value that an ungapped seed needs. HMMER's own, ten times this, is meant for remote kin."""
PIECE = 24
"""The most columns in an anchor, so that one lies near each junction."""
LEAST_PIECE = 8.0
"""Bits against the genome's own composition. HMMER runs on a little into introns, below this."""
LONGEST_GAP = 8000
"""Bases between two anchors: a few introns, with exons too short to match between them."""
SHIFT_COST, JUMP_COST = 0.1, 15.0
"""Bits for each base by which two anchors are off one diagonal, and the most that this costs."""
_CALIBRATION = ("m_mu", "m_lambda", "v_mu", "v_lambda", "f_tau", "f_lambda")


class Point(NamedTuple):
    """A column of the profile and the base that it matches."""

    position: int
    column: int


class Anchor(NamedTuple):
    """An ungapped match, with the ends of the alignment that it came from."""

    middle: Point
    score: float
    first: Point
    last: Point


def calibration_of(hmm: plan7.HMM) -> np.ndarray:
    # pyhmmer 0.12 raises on reading these by name.
    return np.array(hmm.evalue_parameters.as_vector(), np.float32)


def match_odds(profile: RibosomalProfile, background: np.ndarray) -> np.ndarray:
    """Bits by column and base, and 0 for an unknown base."""
    return np.pad(np.log2(profile.emissions / background), ((0, 0), (0, 1)))


def find_anchors(reading: Reading, profile: RibosomalProfile) -> list[Anchor]:
    """Those in the genome's first turn, in order."""
    odds = match_odds(profile, reading.background)
    anchors = set()
    for points in _alignments(reading, profile):
        for _, run in groupby(points, lambda point: point.position - point.column):
            diagonal = np.array(list(run))
            for piece in np.array_split(diagonal, -(-len(diagonal) // PIECE)):
                score = float(odds[piece[:, 1], reading.bases[piece[:, 0]]].sum())
                middle = Point(*piece[len(piece) // 2].tolist())
                if score >= LEAST_PIECE and middle.position in reading.own:
                    anchors.add(Anchor(middle, score, points[0], points[-1]))
    return sorted(anchors)


def best_chain(anchors: Sequence[Anchor]) -> tuple[float, list[Anchor]]:
    """The best run, in order on both the strand and the profile, of anchors sorted by position."""
    positions, columns = np.array([anchor.middle for anchor in anchors]).T
    totals, before = np.array([anchor.score for anchor in anchors]), np.full(len(anchors), -1)
    for k in range(1, len(anchors)):
        bases, steps = positions[k] - positions[:k], columns[k] - columns[:k]
        fits = (np.minimum(bases, steps) >= PIECE // 4) & (bases <= LONGEST_GAP)
        costs = np.minimum(SHIFT_COST * np.abs(bases - steps), JUMP_COST)
        gains = np.where(fits, totals[:k] - costs, 0)
        if gains.max() > 0:
            totals[k], before[k] = totals[k] + gains.max(), gains.argmax()
    chain = [int(totals.argmax())]
    while before[chain[-1]] >= 0:
        chain.append(before[chain[-1]])
    return float(totals.max()), [anchors[k] for k in reversed(chain)]


def _alignments(reading: Reading, profile: RibosomalProfile) -> Iterator[list[Point]]:
    alphabet = easel.Alphabet.dna()
    target = easel.TextSequence(name="strand", sequence=reading.dna).digitize(alphabet)
    block = easel.DigitalSequenceBlock(alphabet, [target])
    # Against HMMER's even background, most of an AT-rich genome passes the filters.
    background = plan7.Background(alphabet)
    np.asarray(background.residue_frequencies)[:] = reading.background
    for offset, tile in _tiles(profile):
        pipeline = plan7.LongTargetsPipeline(
            alphabet, background, strand="watson", E=E_VALUE, window_length=2 * tile.M, F1=FILTER
        )
        for hit in pipeline.search_hmm(tile.copy(), block).reported:
            yield list(_matches(hit.best_domain.alignment, offset))


def _matches(alignment: plan7.Alignment, offset: int) -> Iterator[Point]:
    position, column = alignment.target_from - 1, offset + alignment.hmm_from - 1
    for state, base in zip(alignment.hmm_sequence, alignment.target_sequence, strict=True):
        if state != "." and base != "-":
            yield Point(position, column)
        position, column = position + (base != "-"), column + (state != ".")


@lru_cache(maxsize=16)
def _tiles(profile: RibosomalProfile) -> list[tuple[int, plan7.HMM]]:
    size = len(profile.emissions)
    tiles = np.array_split(np.arange(size), -(-size // TILE))
    return [(int(columns[0]), _hmm(profile, columns)) for columns in tiles]


def _hmm(profile: RibosomalProfile, columns: np.ndarray) -> plan7.HMM:
    hmm = plan7.HMM(easel.Alphabet.dna(), len(columns), profile.name)
    matches, inserts, moves = (
        np.asarray(getattr(hmm, table))
        for table in ("match_emissions", "insert_emissions", "transition_probabilities")
    )
    # HMMER's row 0 is the state before the first column, and nothing is deleted after the last.
    matches[1:], inserts[:] = profile.emissions[columns], 0.25
    moves[1:] = profile.transitions[columns]
    moves[-1, 5:], moves[-1, 2] = (1, 0), 0
    hmm.renormalize()
    hmm.set_composition()
    hmm.set_consensus(None)
    # HMMER spreads a local alignment's start over the columns, so chance scores more on fewer.
    gain = np.log2(len(profile.emissions) / len(columns))
    for name, value in zip(_CALIBRATION, profile.calibration, strict=True):
        setattr(hmm.evalue_parameters, name, float(value + gain * ("lambda" not in name)))
    return hmm
