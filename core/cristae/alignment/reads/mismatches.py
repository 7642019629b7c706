"""The places where many reads differ from the genome in the same way."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy.special import bdtrc

from cristae.alignment.reads.gaps import END, READ_END, READ_START, START
from cristae.genome import Genome, Span
from cristae.genome.bases import BASES, UNKNOWN_BASE
from cristae.hints.reads import Mismatch

LEAST_READS = 3
LEAST_SUBSTITUTED = 0.2
"""Of the reads at a base. Editing is often partial, and nuclear copies seldom reach this."""
LEAST_SHIFTED = 0.5
"""For lost or gained bases, which long reads get wrong in a run of one letter nearly this often."""
CHANCE = 1e-6
"""That errors alone give as many reads: so under one false place in ten genomes."""
LONGEST_INSERTION = 15
"""Bases that fit into a key."""
MOST_KINDS = 4_000_000
"""Of edit that are counted. Beyond that the rarer half go, which are the reads' own errors."""

_LETTERS = bytes.maketrans(bytes(range(5)), f"{BASES}N".encode())
_PLACE, _REMOVED, _ADDED = 40, 34, 30
"""Where a key has its position, its count of the genome's bases, and that of the read's. The
read's bases themselves are below those."""
_PENDING = 1_000_000


def letters(bases: bytes) -> str:
    return bases.translate(_LETTERS).decode()


class EditCounts:
    """How many reads have each edit."""

    def __init__(self, genome: Genome) -> None:
        self._genome = genome
        self._keys, self._counts = np.empty(0, np.int64), np.empty(0, np.int64)
        self._pending: list[np.ndarray] = []

    def add(self, edits: np.ndarray, bases: np.ndarray) -> None:
        added = edits[:, READ_END] - edits[:, READ_START]
        keys = edits[:, START] % len(self._genome) << _PLACE
        keys |= edits[:, END] - edits[:, START] << _REMOVED | added << _ADDED
        usable = added <= LONGEST_INSERTION
        for offset in range(min(added.max(initial=0), LONGEST_INSERTION)):
            rows = np.flatnonzero(added > offset)
            base = bases[edits[rows, READ_START] + offset].astype(np.int64)
            keys[rows] |= base << 2 * offset
            usable[rows[base == UNKNOWN_BASE]] = False
        self._pending.append(keys[usable])
        if sum(map(len, self._pending)) > _PENDING:
            self._merge()

    def frequent(self, depth: np.ndarray) -> list[Mismatch]:
        """Those that may count towards a mismatch, each with its reads."""
        self._merge()
        keep = self._counts > np.maximum(depth[self._keys >> _PLACE] * LEAST_SUBSTITUTED / 4, 1)
        found = []
        for key, reads in zip(self._keys[keep].tolist(), self._counts[keep].tolist(), strict=True):
            at, removed, added = key >> _PLACE, key >> _REMOVED & 63, key >> _ADDED & 15
            own = self._genome.fetch(Span(at, at + removed)) if removed else ""
            theirs = "".join(BASES[key >> 2 * offset & 3] for offset in range(added))
            found.append(Mismatch(at, own, theirs, reads))
        return found

    def _merge(self) -> None:
        keys = np.concatenate([self._keys, *self._pending])
        weights = np.append(self._counts, np.ones(len(keys) - len(self._keys)))
        self._keys, places = np.unique(keys, return_inverse=True)
        self._counts, self._pending = np.bincount(places, weights).astype(np.int64), []
        if len(self._keys) > MOST_KINDS:
            keep = self._counts > np.median(self._counts)
            self._keys, self._counts = self._keys[keep], self._counts[keep]


def called(
    genome: Genome, edits: Iterable[Mismatch], depth: np.ndarray, error_rate: float
) -> list[Mismatch]:
    """The edits that too many reads share for errors, from left to right."""
    counts: Counter[Mismatch] = Counter()
    for edit in edits:
        counts[leftmost(genome, replace(edit, reads=1))] += edit.reads
    found = []
    for edit, reads in counts.items():
        total = max(int(depth[edit.position]), reads)
        substituted = len(edit.genome_bases) == len(edit.read_bases)
        least = max(LEAST_READS, total * (LEAST_SUBSTITUTED if substituted else LEAST_SHIFTED))
        # An error takes one of about four forms, but those in a run of one letter are all alike.
        rate = error_rate / 4 if substituted else error_rate
        if reads >= least and bdtrc(reads - 1, total, rate) < CHANCE:
            found.append(replace(edit, reads=reads, depth=total))
    return sorted(found, key=lambda each: (each.position, each.genome_bases, each.read_bases))


def leftmost(genome: Genome, edit: Mismatch) -> Mismatch:
    """Lost or gained bases at the first place that gives the same sequence."""
    at, moving = edit.position, edit.genome_bases + edit.read_bases
    if edit.genome_bases and edit.read_bases:
        return replace(edit, position=genome.wrap(at))
    while edit.position - at < len(genome) and genome.fetch(Span(at - 1, at)) == moving[-1] != "N":
        at, moving = at - 1, moving[-1] + moving[:-1]
    own, theirs = (moving, "") if edit.genome_bases else ("", moving)
    return replace(edit, position=genome.wrap(at), genome_bases=own, read_bases=theirs)
