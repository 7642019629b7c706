"""What is counted of one genome's reads as they stream by. Its size does not grow with theirs."""

from collections import Counter
from itertools import compress
from typing import NamedTuple

import numpy as np

from cristae.alignment.reads.batch import Batch
from cristae.alignment.reads.chains import LEAST_BITS, Chains, chain
from cristae.alignment.reads.gaps import END, OWNER, READ_END, READ_START, START, align
from cristae.alignment.reads.index import index_of
from cristae.alignment.reads.mismatches import EditCounts
from cristae.alignment.reads.sample import Sampler
from cristae.genome import Genome

MARGIN = 14
"""Bases at each end of a read that prove nothing: so few may belong beyond an intron."""
MOST_JUMPS = 200_000
"""Kinds of jump that are counted. Beyond that the rarer half go, which are errors and chimeras."""


class Jump(NamedTuple):
    """A read leaves the genome at `left`, has the bases `between`, and comes back at `right`."""

    left: int
    right: int
    between: bytes

    @property
    def shift(self) -> int:
        return self.right - self.left - len(self.between)


class Depths(NamedTuple):
    """Reads at each base: by the strand of the first mate, and without their MARGIN."""

    forward: np.ndarray
    reverse: np.ndarray
    inner: np.ndarray


class Pileup:
    """`aligned` counts the reads, `bases` their aligned bases and `errors` their differences.

    `unlike` counts reads that match in part, or with too many differences. `firm` counts those
    of the `jumps` whose read has too much on each side for chance.
    """

    def __init__(self, genome: Genome) -> None:
        self.genome = genome
        self.aligned = self.unlike = self.bases = self.errors = 0
        self.jumps: Counter[Jump] = Counter()
        self.firm: Counter[Jump] = Counter()
        self.edits = EditCounts(genome)
        self.sampler = Sampler(genome)
        self._index = index_of(genome)
        self._steps = np.zeros((3, 2 * len(genome) + 1), np.int32)

    def add(self, batch: Batch, chosen: np.ndarray) -> np.ndarray:
        """Align and count the `chosen` reads of a batch. Returns those that aligned."""
        chains = chain(self._index, batch, chosen)
        blocks, edits = alignments = align(self._index, chains)
        owners, firsts = np.unique(blocks[:, OWNER], return_index=True)
        self.aligned += len(owners)
        self.unlike += len(chains.reads) - len(owners)
        if not len(owners):
            return owners
        self.bases += int((blocks[:, END] - blocks[:, START]).sum())
        self.errors += len(edits)

        inner = np.zeros((2, len(chains.reads)), np.int64)
        inner[0, owners] = blocks[firsts, START] + MARGIN
        inner[1, owners] = blocks[np.append(firsts[1:], len(blocks)) - 1, END] - MARGIN
        reverse = chains.turned != batch.second[chains.reads]
        self._cover(reverse[blocks[:, OWNER]].astype(int), blocks[:, START], blocks[:, END])
        low, high = inner[:, blocks[:, OWNER]]
        self._cover(2, np.maximum(blocks[:, START], low), np.minimum(blocks[:, END], high))
        low, high = inner[:, edits[:, OWNER]]
        self.edits.add(edits[(edits[:, START] >= low) & (edits[:, START] < high)], chains.bases)
        self._count_jumps(blocks, chains)
        self.sampler.offer(chains, alignments, batch.names[chains.reads] + reverse)
        return chains.reads[owners]

    def depths(self) -> Depths:
        """Without the bases of the jumps, which are not yet placed."""
        return Depths(*np.cumsum(self._steps[:, :-1], axis=1).reshape(3, 2, -1).sum(axis=1))

    def _cover(self, row: np.ndarray | int, starts: np.ndarray, ends: np.ndarray) -> None:
        wrapped, steps = starts % len(self.genome), self._steps.reshape(-1)
        first = row * self._steps.shape[1] + wrapped
        np.add.at(steps, first, np.int32(1))
        np.add.at(steps, first + np.maximum(ends - starts, 0), np.int32(-1))

    def _count_jumps(self, blocks: np.ndarray, chains: Chains) -> None:
        at = np.flatnonzero(blocks[:-1, OWNER] == blocks[1:, OWNER])
        left = blocks[at, END] % len(self.genome)
        right = left + blocks[at + 1, START] - blocks[at, END]
        rows = np.stack([left, right, blocks[at, READ_END], blocks[at + 1, READ_START]], axis=1)
        bases = chains.bases.data
        jumps = [Jump(a, b, bytes(bases[start:end])) for a, b, start, end in rows.tolist()]
        self.jumps.update(jumps)
        self.firm.update(compress(jumps, self._are_firm(blocks, at)))
        if len(self.jumps) > MOST_JUMPS:
            self.jumps = Counter(dict(self.jumps.most_common(MOST_JUMPS // 2)))
            self.firm &= self.jumps

    def _are_firm(self, blocks: np.ndarray, at: np.ndarray) -> np.ndarray:
        """For the jumps after the blocks `at`. Of a very short read, a third is enough."""
        bits, owners = self._index.bits, blocks[:, OWNER]
        sums = np.append(0, np.cumsum(bits[blocks[:, END]] - bits[blocks[:, START]]))
        before = sums[at + 1] - sums[np.searchsorted(owners, owners[at])]
        after = sums[np.searchsorted(owners, owners[at], "right")] - sums[at + 1]
        return np.minimum(before, after) >= np.minimum(LEAST_BITS, (before + after) / 3)
