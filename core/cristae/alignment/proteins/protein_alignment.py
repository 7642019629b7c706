"""A finished protein aligned to its family's profile, quickly enough to follow a drag.

With i a residue and k a column, in log-odds:

    MATCH[i, k]  = emit(i, k) + max(entry[k], (MATCH, INSERT, DELETE)[i - 1, k - 1] + transition)
    INSERT[i, k] = max(MATCH, INSERT)[i - 1, k] + transition
    DELETE[i, k] = max(MATCH, DELETE)[i, k - 1] + transition

The best MATCH[i, k] + exit[k] ends the alignment. Residues before and after it cost nothing, so
the part of a broken gene that is out of frame stays unaligned.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cristae.genome.codes import AMINO_ACIDS, STOP_RESIDUE, UNKNOWN_RESIDUE, encode_protein
from cristae.kernel import inner
from cristae.models import Profile

STOP_SCORE = -4.0
"""About a bad mismatch, so that one inner stop does not end the alignment."""
GAP = -1

_MATCH, _INSERT, _DELETE, _ENTRY = range(4)


@dataclass(frozen=True, eq=False)
class ProteinAlignment:
    """Each array and line has an entry a cell, and the cells hold every residue in order.

    `residues` and `columns` index the protein and the profile, or are GAP. `matches` has the letter
    where it is the consensus, and + where the column favours it. `consensus` has - under an
    insertion and a space under the unaligned ends.
    """

    score: float
    residues: np.ndarray
    columns: np.ndarray
    protein: str
    matches: str
    consensus: str

    @property
    def matched(self) -> int:
        return int(((self.residues != GAP) & (self.columns != GAP)).sum())

    @property
    def identical(self) -> int:
        return len(self.matches) - self.matches.count(" ") - self.matches.count("+")


def align_protein(protein: str, profile: Profile) -> ProteinAlignment:
    """The best alignment to the whole family. The protein may hold * and X, or be empty."""
    emit, consensus = _tables(profile)
    numbers = encode_protein(protein)
    score, core = best_cells(numbers, emit, profile)
    first, last = core[[0, -1], 0] if len(core) else (0, -1)
    residues = np.concatenate([np.arange(first), core[:, 0], np.arange(last + 1, len(protein))])
    columns = np.full(len(residues), GAP)
    columns[first : first + len(core)] = core[:, 1]

    own = _spell(protein, residues)
    usual = _spell(consensus, columns)
    usual[:first] = usual[first + len(core) :] = ord(" ")
    paired = (residues != GAP) & (columns != GAP)
    matches = np.full(len(own), ord(" "), np.uint8)
    matches[paired & (emit[numbers[residues], columns] > 0)] = ord("+")
    matches[own == usual] = own[own == usual]
    lines = (line.tobytes().decode() for line in (own, matches, usual))
    return ProteinAlignment(float(score), residues, columns, *lines)


def best_cells(numbers: np.ndarray, emit: np.ndarray, profile: Profile) -> tuple[float, np.ndarray]:
    """The score, and each cell's residue and column. `emit` is by residue and column."""
    moves, entries, exits = (
        np.array(table, np.float64)
        for table in (profile.transitions, profile.entries, profile.exits)
    )
    sources = np.zeros((len(numbers), len(entries), 3), np.uint8)
    rows = np.full((2, len(entries), 3), -np.inf)
    score, residue, column = _fill(numbers, emit, moves, entries, exits, rows, sources)
    cells = np.empty((len(numbers) + len(entries), 2), np.int64)
    return score, cells[: _trace(sources, residue, column, cells)][::-1]


def _spell(letters: str, indices: np.ndarray) -> np.ndarray:
    # GAP is the index of the last letter.
    return np.frombuffer(f"{letters}-".encode(), np.uint8)[indices]


@lru_cache(maxsize=64)
def _tables(profile: Profile) -> tuple[np.ndarray, str]:
    """Log-odds by residue and column against the family's composition, and the consensus."""
    emissions = profile.emissions[0]
    emit = np.zeros((UNKNOWN_RESIDUE + 1, len(profile)))
    emit[:STOP_RESIDUE] = (emissions - np.log(np.exp(emissions).mean(axis=0))).T
    emit[STOP_RESIDUE] = STOP_SCORE
    return emit, "".join(AMINO_ACIDS[best] for best in emissions.argmax(axis=1))


@inner
def _fill(
    residues: np.ndarray,
    emit: np.ndarray,
    moves: np.ndarray,
    entries: np.ndarray,
    exits: np.ndarray,
    rows: np.ndarray,
    sources: np.ndarray,
) -> tuple[float, int, int]:
    """The best score and its cell. `sources` get the state before each; `moves` are Profile's."""
    columns, above, here = len(entries), rows[0], rows[1]
    best, last_residue, last_column = -np.inf, -1, -1
    for i in range(len(residues)):
        above, here = here, above
        for k in range(columns):
            score, source = entries[k], _ENTRY
            if k:
                for state, move in ((_MATCH, 0), (_INSERT, 3), (_DELETE, 5)):
                    if above[k - 1, state] + moves[k - 1, move] > score:
                        score, source = above[k - 1, state] + moves[k - 1, move], state
                opened = here[k - 1, _MATCH] + moves[k - 1, 2]
                extended = here[k - 1, _DELETE] + moves[k - 1, 6]
                here[k, _DELETE] = max(opened, extended)
                sources[i, k, _DELETE] = _MATCH if opened >= extended else _DELETE
            score += emit[residues[i], k]
            here[k, _MATCH], sources[i, k, _MATCH] = score, source
            opened, extended = above[k, _MATCH] + moves[k, 1], above[k, _INSERT] + moves[k, 4]
            here[k, _INSERT] = max(opened, extended)
            sources[i, k, _INSERT] = _MATCH if opened >= extended else _INSERT
            if score + exits[k] > best:
                best, last_residue, last_column = score + exits[k], i, k
    return best, last_residue, last_column


@inner
def _trace(sources: np.ndarray, residue: int, column: int, cells: np.ndarray) -> int:
    """Writes the residue and column of each cell, last first, and returns their number."""
    state, count = _MATCH, 0
    while residue >= 0 and state != _ENTRY:
        cells[count, 0] = GAP if state == _DELETE else residue
        cells[count, 1] = GAP if state == _INSERT else column
        before = int(sources[residue, column, state])
        residue -= state != _DELETE
        column -= state != _INSERT
        state, count = before, count + 1
    return count
