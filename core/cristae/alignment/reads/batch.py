"""Reads in bulk, as the readers give them and the kernels take them."""

from typing import NamedTuple

import numpy as np


class Batch(NamedTuple):
    """Read `i` is `bases[edges[i] : edges[i + 1]]`, as `encode` numbers them and as sequenced.

    `second` marks the second of two mates. `names` are hashes, which two mates share.
    """

    bases: np.ndarray
    edges: np.ndarray
    second: np.ndarray
    names: np.ndarray

    @property
    def size(self) -> int:
        return len(self.names)
