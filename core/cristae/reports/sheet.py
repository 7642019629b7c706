"""An alignment as a grid, with columns of their own for the introns."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cristae.alignment.multiple import GAP

if TYPE_CHECKING:
    from cristae.curation.genome_set.families import Copy
    from cristae.curation.genome_set.rows import SequenceRow

INTRON_PARTS = 3
"""The columns of an intron: its 5' end, the whole with its phase, and its 3' end."""


class Shade(IntEnum):
    BLANK = 0
    GAP = 1
    FLANK = 2
    PLAIN = 3
    CONSERVED = 4
    START = 5
    STOP = 6
    INTRON = 7


class SheetLine(NamedTuple):
    """`copy` is the gene behind a row, and `identity` how alike it is to the first."""

    title: str
    row: SequenceRow
    identity: float
    copy: Copy | None = None


@dataclass(frozen=True, eq=False)
class AlignmentSheet:
    """The arrays are by line and column, but for those that have one value a column.

    - `letters`: ASCII. An intron's middle column has its phase.
    - `places`: the index of the row's letter, or in an intron's columns that of the row's intron.
    - `parts`: which of the INTRON_PARTS a column is, or GAP if it has letters.
    - `starts`: whether a start codon is there that could begin the gene.
    - `consensus`, `conservation`: the commonest letter of the genes, and the share that has it.
    """

    lines: tuple[SheetLine, ...]
    letters: np.ndarray
    cells: np.ndarray
    places: np.ndarray
    parts: np.ndarray
    starts: np.ndarray
    consensus: np.ndarray
    conservation: np.ndarray

    @property
    def width(self) -> int:
        return len(self.parts)

    def column_of(self, line: int, letter: int) -> int:
        """That of the row's nearest letter."""
        columns = np.flatnonzero((self.parts == GAP) & (self.places[line] != GAP))
        return int(columns[min(max(letter, 0), len(columns) - 1)]) if len(columns) else 0
