"""The profile of a protein family."""

from dataclasses import dataclass, field

import numpy as np

from cristae.models.references import References

MATCH_MATCH, MATCH_INSERT, MATCH_DELETE = 0, 1, 2
INSERT_MATCH, INSERT_INSERT = 3, 4
DELETE_MATCH, DELETE_DELETE = 5, 6
MATCH, INSERT, DELETE = range(3)
MOVES = {
    MATCH: {MATCH_MATCH: MATCH, MATCH_INSERT: INSERT, MATCH_DELETE: DELETE},
    INSERT: {INSERT_MATCH: MATCH, INSERT_INSERT: INSERT},
    DELETE: {DELETE_MATCH: MATCH, DELETE_DELETE: DELETE},
}
"""For each state, its transitions and the states that they lead to."""
EDIT_COUNTS = 3 * 2 + 20
REACH = 400
"""The distance, in residues, from a protein's end to a landmark is modelled up to here."""


@dataclass(frozen=True, eq=False)
class Profile:
    """A profile HMM over a protein without its first residue. All values are natural logarithms.

    - `emissions[subfamily, column, residue]`: subfamily 0 is the whole family; the others are
      groups of like proteins, over the same columns.
    - `transitions[column]`: out of a column, in the order of the constants above.
    - `entries[column]`, `exits[column]`: that a protein's first or last aligned residue is here.
    - `introns[column, phase, group]`: that an intron follows `phase` bases of the column's codon.
    - `landmarks`: a well-conserved column near each end. `reaches[subfamily, end, n]` is the
      probability of n residues between that end of the protein and its landmark.
    - `references`: the proteins behind it, if they were kept.
    - `edits[column]`: in a clade that edits its RNA, counts and no logarithms. For each base of the
      codon, of an edited and of an unedited C; then of each residue in the finished protein.
    """

    family: str
    emissions: np.ndarray
    transitions: np.ndarray
    entries: np.ndarray
    exits: np.ndarray
    introns: np.ndarray
    landmarks: np.ndarray
    reaches: np.ndarray
    references: References | None = None
    edits: np.ndarray = field(default_factory=lambda: np.zeros(0, np.float32))

    def __post_init__(self) -> None:
        subfamilies, columns = len(self.emissions), len(self.entries)
        expected = (
            (self.emissions, (subfamilies, columns, 20)),
            (self.transitions, (columns, 7)),
            (self.entries, (columns,)),
            (self.exits, (columns,)),
            (self.introns, (columns, 3, 2)),
            (self.landmarks, (2,)),
            (self.reaches, (subfamilies, 2, REACH)),
        )
        if not subfamilies or any(table.shape != shape for table, shape in expected):
            raise ValueError(f"the tables of the {self.family} profile have the wrong size")
        if self.edits.size and (self.edits.shape != (columns, EDIT_COUNTS) or self.edits.min() < 0):
            raise ValueError(f"the edits of the {self.family} profile are not counts by column")
        if self.landmarks.dtype.kind != "i" or not np.isin(self.landmarks, range(columns)).all():
            raise ValueError(f"the landmarks of the {self.family} profile are not its columns")

    def __len__(self) -> int:
        return len(self.entries)
