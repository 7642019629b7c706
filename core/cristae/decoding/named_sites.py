"""The sites that hints name, which are candidates whatever their signals score."""

from typing import NamedTuple

import numpy as np

from cristae.decoding.hint_table import INTERGENIC, HintTable
from cristae.genome import Strand
from cristae.hints import Label
from cristae.hints.respect import allowed_states

SHORTEST_NAMING_RUN = 3
"""A shorter interval at a hint's end speaks of its bases, and says nothing of a boundary."""


class NamedSites(NamedTuple):
    """A flag for each boundary of one strand, read 5' to 3'."""

    starts: np.ndarray
    stops: np.ndarray
    donors: np.ndarray
    acceptors: np.ndarray


def named_sites(table: HintTable, strand: Strand, size: int) -> NamedSites:
    """Boundaries between labels inside a hint, and the outer ends of exons and introns."""
    exon = allowed_states(Label.EXON, strand, None)
    intron = allowed_states(Label.INTRON, strand, None)
    states, firsts, lasts = table.run_states, table.first_run[:-1], table.first_run[1:] - 1
    long = table.run_end - table.run_start >= SHORTEST_NAMING_RUN
    outside = np.where(states & exon, INTERGENIC, np.where(states & intron, exon, 0))
    outside[~long | (states & INTERGENIC > 0)] = 0
    before, after = np.roll(states, 1), np.roll(states, -1)
    before[firsts] = np.where(table.opens, INTERGENIC, outside[firsts])
    after[lasts] = np.where(table.closes, INTERGENIC, outside[lasts])
    positions = np.concatenate([table.run_start, table.run_end])
    left, right = np.concatenate([before, states]), np.concatenate([states, after])
    if strand is Strand.REVERSE:
        positions, left, right = size - positions, right, left

    def between(upstream: int, downstream: int) -> np.ndarray:
        flags = np.zeros(size + 1, bool)
        flags[positions[(left & upstream > 0) & (right & downstream > 0) & (left != right)]] = True
        return flags

    return NamedSites(
        starts=between(INTERGENIC, exon),
        stops=between(exon, INTERGENIC),
        donors=between(exon, intron),
        acceptors=between(intron, exon),
    )
