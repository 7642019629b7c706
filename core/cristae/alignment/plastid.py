"""DNA that came from the plastid, told by words that records have marked as such.

A sample of the words is kept, as hashes that several words share, so that no sequence can be spelt.
"""

import numpy as np

from cristae.alignment.dna import words
from cristae.genome import Genome, Span
from cristae.genome.bases import UNKNOWN_BASE, encode

WORD, SAMPLED = 18, 4
"""One word in four is kept. At 90% identity, a kept one is found every 27 bases."""
LONGEST_GAP, LEAST_WORDS, SHORTEST_PIECE = 300, 5, 100
"""Bases between two words of one piece, and what a piece needs. Chance gives one word in 400 kb."""

_HALF = 16
"""Bits. A model file holds no number over a million, so a hash is kept as two."""


def hashed_words(dna: str) -> tuple[np.ndarray, np.ndarray]:
    """The places of the sampled words, and their hashes, which are alike on both strands."""
    bases = encode(dna)
    forward, reverse = words(bases & 3, WORD, 4), words(3 - (bases[::-1] & 3), WORD, 4)[::-1]
    mixed = np.minimum(forward, reverse).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    top = (mixed >> np.uint64(30)).astype(np.int64)
    unknown = np.append(0, np.cumsum(bases == UNKNOWN_BASE))
    places = np.flatnonzero((top >> 2 * _HALF) % SAMPLED == 0)
    places = places[unknown[places + WORD] == unknown[places]]
    return places, top[places] & (1 << 2 * _HALF) - 1


def packed(hashes: np.ndarray) -> np.ndarray:
    """As a model keeps them."""
    return np.stack(np.divmod(np.unique(hashes), 1 << _HALF), axis=1).astype(np.int32)


def plastid_pieces(genome: Genome, known: np.ndarray | None) -> tuple[Span, ...]:
    """From left to right. One over the origin is given as two."""
    if known is None:
        return ()
    places, hashes = hashed_words(genome.sequence)
    hits = places[np.isin(hashes, known.astype(np.int64) @ (1 << _HALF, 1))]
    runs = np.split(hits, np.flatnonzero(np.diff(hits) > LONGEST_GAP) + 1)
    pieces = (Span(int(run[0]), int(run[-1]) + WORD) for run in runs if len(run) >= LEAST_WORDS)
    return tuple(piece for piece in pieces if len(piece) >= SHORTEST_PIECE)
