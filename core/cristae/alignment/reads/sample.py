"""A sample of the aligned reads that is about as deep everywhere, whatever their order."""

from typing import NamedTuple

import numpy as np

from cristae.alignment.reads.chains import Chains
from cristae.alignment.reads.gaps import END, OWNER, READ_END, READ_START, START, Alignments
from cristae.alignment.reads.index import MIX
from cristae.genome import Genome

DEPTH = 25
"""About as many rows as a screen shows."""
MOST_BASES = 1_500_000
"""In the sample of a large genome, which a project must hold."""
BIN = 200
"""Bases. The reads that begin in each bin are sampled on their own."""


class SampledRead(NamedTuple):
    """Rows as `Alignments` has them, but counted in the read's own `bases`."""

    blocks: np.ndarray
    edits: np.ndarray
    bases: bytes
    turned: bool


class Sampler:
    """Each bin keeps the reads whose names hash lowest, until it has its share of bases."""

    def __init__(self, genome: Genome) -> None:
        self.reads: list[SampledRead] = []
        self._size = len(genome)
        self._bases_in_bin = BIN * min(DEPTH, MOST_BASES / len(genome))
        self._rows = np.empty((3, 0), np.int64)
        self._worst = np.full(len(genome) // BIN + 1, np.iinfo(np.int64).max)

    def offer(self, chains: Chains, alignments: Alignments, names: np.ndarray) -> None:
        """`names` has a hash for each chain."""
        blocks, edits = alignments
        owners, firsts = np.unique(blocks[:, OWNER], return_index=True)
        lengths = np.add.reduceat(blocks[:, END] - blocks[:, START], firsts)
        bins, ranks = blocks[firsts, START] % self._size // BIN, names[owners] * MIX >> 8
        hopeful = ranks < self._worst[bins]
        if not hopeful.any():
            return
        rows = np.hstack([self._rows, np.stack([bins, ranks, lengths])[:, hopeful]])
        order = np.lexsort((rows[1], rows[0]))
        bins, ranks, lengths = rows[:, order]
        before = np.cumsum(lengths) - lengths
        before -= before[np.searchsorted(bins, bins)]
        kept = before < self._bases_in_bin
        filling = kept & (before + lengths >= self._bases_in_bin)
        self._worst[bins[filling]] = ranks[filling]

        def sampled(owner: int) -> SampledRead:
            start, end = chains.edges[owner : owner + 2]
            own = [
                table[slice(*np.searchsorted(column, (owner, owner + 1)))].copy()
                for table, column in zip((blocks, edits), columns, strict=True)
            ]
            for table in own:
                table[:, READ_START : READ_END + 1] -= start
            bases = chains.bases[start:end].tobytes()
            return SampledRead(own[0], own[1], bases, bool(chains.turned[owner]))

        columns = blocks[:, OWNER].copy(), edits[:, OWNER].copy()
        old, new = self.reads, owners[hopeful].tolist()
        self._rows = rows[:, order[kept]]
        self.reads = [
            old[row] if row < len(old) else sampled(new[row - len(old)])
            for row in order[kept].tolist()
        ]
