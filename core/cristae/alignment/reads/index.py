"""A genome as the aligner of reads sees it: where its words lie, and how much each base tells."""

from typing import NamedTuple

import numpy as np

from cristae.alignment.dna import words
from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import UNKNOWN_BASE, encode

SEED, LONG_SEED, LARGE_GENOME = 12, 14, 500_000
"""Bases in a seed, and in that of a genome so large that most short ones would hit by chance."""
LONGEST_INTRON = 30_000
"""Twice the longest known in a mitochondrion."""
MOST_OF_A_CIRCLE = 0.75
"""A longer jump is a short one backwards, as over the joint of an excised intron's ring."""
CONTEXT = 3
"""Bases that predict the next, which is enough to see through AT-rich DNA."""
REPEAT_RUN, REPEAT_BITS = 6, 0.25
"""After so many bases that repeat one or two letters, a further one tells next to nothing."""
MIX = 0x2545F491
"""Spreads the seeds over the buckets."""


class Index(NamedTuple):
    """`text` has each strand with a genome's length more on both sides: the circle again, or N.

    `bits` is the running sum of the information in the forward strand's `text`. The seeds of
    bucket `b` begin at `places[buckets[b] : buckets[b + 1]]`, the reverse strand's after `size`.
    """

    text: np.ndarray
    bits: np.ndarray
    buckets: np.ndarray
    places: np.ndarray
    size: int
    circular: bool
    seed: int
    longest_intron: int


def index_of(genome: Genome) -> Index:
    size = len(genome)
    seed = SEED if size < LARGE_GENOME else LONG_SEED
    text = np.stack([encode(genome.fetch(Span(-size, 2 * size), strand)) for strand in Strand])
    turns = [encode(genome.fetch(Span(0, size + seed - 1)))]
    turns.append(encode(genome.fetch(Span(1 - seed, size), Strand.REVERSE)))
    seeds = np.concatenate([words(turn & 3, seed, 4) for turn in turns])
    known = np.concatenate([words(turn == UNKNOWN_BASE, seed, 2) == 0 for turn in turns])
    count = 1 << (4 * size).bit_length()
    bucket = (seeds[known] * MIX >> 24) & (count - 1)
    places = np.flatnonzero(known)[np.argsort(bucket, kind="stable")]
    buckets = np.append(0, np.cumsum(np.bincount(bucket, minlength=count)))
    longest = min(LONGEST_INTRON, int(size * MOST_OF_A_CIRCLE) if genome.circular else size)
    bits = np.append(0.0, np.cumsum(np.tile(_information(text[:, size : 2 * size]), 3)))
    small = buckets.astype(np.int32), places.astype(np.int32)
    return Index(text, bits, *small, size, genome.circular, seed, longest)


def _information(strands: np.ndarray) -> np.ndarray:
    """The bits in each base of the first strand, so that AT-rich and poly(A) matches count less."""
    padded = (np.pad(strand & 3, (CONTEXT, 0), mode="wrap") for strand in strands)
    forward, reverse = (words(strand, CONTEXT + 1, 4) for strand in padded)
    # The added counts keep the model of a short sequence near to even.
    counts = np.bincount(np.append(forward, reverse), minlength=4 ** (CONTEXT + 1)) + 10.0
    counts = counts.reshape(-1, 4)
    bits = -np.log2(counts / counts.sum(axis=1, keepdims=True)).ravel()[forward]
    repeating = np.pad(strands[0] == np.roll(strands[0], 2), (REPEAT_RUN - 1, 0))
    return np.where(words(~repeating, REPEAT_RUN, 2) == 0, REPEAT_BITS, bits)
