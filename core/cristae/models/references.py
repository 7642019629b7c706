"""What a model keeps of each training protein: enough to tell which are nearest to a new one."""

from dataclasses import dataclass, field

import numpy as np

SKETCH = 128
"""Numbers for each protein. A distance between two sketches is then right to about an eighth."""
_REACH_OF_KINSHIP, _LEAST_DISTANCE = 0.6, 0.05
"""A reference counts 1/e if it is 60% further off than the nearest, plus 3% of the columns."""
_SPREADS = (0.6, 0.3), (0.25, 2.5), (0.12, 10.0), (0.03, 60.0)
"""The share and the scale, in residues, of each part of the density about a reference's end."""
_DENSITY = sum(
    (share * np.tanh(0.5 / scale) * np.exp(-np.arange(1000) / scale) for share, scale in _SPREADS),
    np.zeros(1000),
)


@dataclass(frozen=True, eq=False)
class References:
    """A row for each protein of a family. No protein can be spelt from its sketch.

    `ends` has the residues before the profile's first landmark, after its second, and in all.
    `starts` has the number of its start codon, and is empty in a model of format 4.
    """

    sketches: np.ndarray
    ends: np.ndarray
    weights: np.ndarray
    starts: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int32))

    def __post_init__(self) -> None:
        count = len(self.weights)
        shapes = self.sketches.shape, self.ends.shape, self.weights.shape
        if shapes != ((count, SKETCH), (count, 3), (count,)) or not count:
            raise ValueError("the tables of a family's references have the wrong size")
        known = self.starts.dtype.kind == "i" and np.isin(self.starts, range(65)).all()
        if self.starts.shape not in ((0,), (count,)) or not known:
            raise ValueError("the start codons of a family's references are not codons")
        if self.weights.min() <= 0 or self.ends[:, 2].min() < 1:
            raise ValueError("a reference has no weight or no length")

    def kinship(self, own: np.ndarray, columns: int) -> np.ndarray:
        """Shares that sum to 1, and favour the references nearest to the sketch `own`."""
        distances = ((self.sketches - own) ** 2).sum(axis=1) / (2 * columns)
        nearest = distances.min()
        scale = _REACH_OF_KINSHIP * (nearest + _LEAST_DISTANCE)
        shares = self.weights * np.exp((nearest - distances) / scale)
        return shares / shares.sum()

    def chances(self, kinship: np.ndarray, end: int, reaches: np.ndarray) -> np.ndarray:
        """The log-probability of each reach at one end: a row among the nearest, one among all."""
        apart = np.abs(reaches[:, None] - self.ends[:, end]).clip(max=len(_DENSITY) - 1)
        shares = np.array([kinship, self.weights / self.weights.sum()])
        return np.log(shares @ _DENSITY[apart].T + 1e-7)

    def start_counts(self, weights: np.ndarray) -> np.ndarray:
        """The sum of these weights for each codon number, the unknown codon included."""
        return np.bincount(self.starts, weights[: len(self.starts)], 65)

    def usual_lengths(self, kinship: np.ndarray, share: float) -> tuple[int, int]:
        """The range of the nearest references' lengths, less this share of them at each side."""
        order = np.argsort(self.ends[:, 2])
        places = np.searchsorted(np.cumsum(kinship[order]), [share, 1 - share])
        low, high = self.ends[order[places.clip(max=len(order) - 1)], 2]
        return int(low), int(high)


def sketch(columns: np.ndarray, residues: np.ndarray) -> np.ndarray:
    """A count sketch of the residues in a profile's columns. Model files depend on its hash."""
    mixed = (columns.astype(np.uint64) * np.uint64(32) + residues) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
    top = (mixed >> np.uint64(48)).astype(np.int64)
    return np.bincount(top // 2 % SKETCH, top % 2 * 2 - 1, SKETCH).astype(np.int32)
