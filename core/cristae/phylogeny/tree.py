"""Trees: read from Newick, or built from an alignment by neighbour joining."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from io import StringIO
from itertools import combinations
from typing import Any

import numpy as np

from cristae.errors import InputError
from cristae.genome.bases import UNKNOWN_BASE

SHORTEST_BRANCH = 1e-3
"""Joining can give lengths of zero or less, on which one misread base would be impossible."""
_MOST_SATURATION = 0.95
"""Keeps the distance between unrelated sequences finite."""
_FEWEST_SHARED = 50
"""Two relatives with fewer columns in common are measured by way of the first row."""
_BACKSLASH = "\ue000"
"""Stands in for it while parsing: in an unclosed comment, each would double Biopython's time."""


@dataclass(frozen=True)
class Tree:
    """Nodes are numbered leaves first, and children before parents. The root has no entry.

    `lengths` are those of the branches to `parents`.
    """

    names: tuple[str, ...]
    parents: tuple[int, ...]
    lengths: tuple[float, ...]


def parse_newick(text: str, *, measured: bool = True) -> Tree:
    """Unless it must be `measured`, a branch with no length has that of 1."""
    # Imported here, for most runs have no relatives and Bio.Phylo is slow to load.
    from Bio.Phylo import NewickIO

    if not text.lstrip().startswith(("(", "[")):
        raise InputError("this is not a Newick tree, which begins with a bracket")
    try:
        trees = list(NewickIO.parse(StringIO(text.replace("\\", _BACKSLASH))))
        clades = list(trees[0].find_clades())
    except (NewickIO.NewickError, ValueError, IndexError, RecursionError) as error:
        raise InputError(f"this is not a Newick tree: {error}") from None
    if len(trees) > 1:
        raise InputError(f"there are {len(trees)} trees; give one")
    for clade in clades:
        clade.name = clade.name and clade.name.replace(_BACKSLASH, "\\")
    names = Counter(clade.name for clade in clades if clade.is_terminal())
    if not all(names):
        raise InputError("a leaf of the tree has no name")
    if twice := [name for name, count in names.items() if count > 1]:
        raise InputError(f"the tree has {twice[0]} more than once")
    for clade in clades[1:]:
        if clade.branch_length is None and not measured:
            clade.branch_length = 1.0
        if clade.branch_length is None or not np.isfinite(clade.branch_length):
            raise InputError(f"the branch to {clade.name or 'an inner node'} has no length")
    return _numbered(trees[0].root)


def distances(rows: np.ndarray) -> np.ndarray:
    """Between encoded rows, by Felsenstein's 1981 correction, which allows for AT-rich DNA."""
    known = rows < UNKNOWN_BASE
    counts = np.bincount(rows[known], minlength=4) + 1
    ceiling = 1 - ((counts / counts.sum()) ** 2).sum()
    matrix = np.zeros((len(rows), len(rows)))
    for one, other in combinations(range(len(rows)), 2):
        shared = known[one] & known[other]
        if one and shared.sum() < _FEWEST_SHARED:
            distance = matrix[0, one] + matrix[0, other]
        else:
            differing = (rows[one] != rows[other])[shared].sum() / max(shared.sum(), 1)
            distance = -ceiling * np.log(1 - min(differing / ceiling, _MOST_SATURATION))
        matrix[one, other] = matrix[other, one] = distance
    return matrix


def neighbour_joining(names: Sequence[str], matrix: np.ndarray) -> Tree:
    from Bio.Phylo.TreeConstruction import DistanceMatrix, DistanceTreeConstructor

    triangle = [row[: number + 1].tolist() for number, row in enumerate(matrix)]
    return _numbered(DistanceTreeConstructor().nj(DistanceMatrix(list(names), triangle)).root)


def _numbered(root: Any) -> Tree:
    leaves = root.get_terminals()
    nodes = [*leaves, *root.get_nonterminals(order="postorder")]
    parents = {id(child): number for number, node in enumerate(nodes) for child in node.clades}
    return Tree(
        tuple(leaf.name for leaf in leaves),
        tuple(parents[id(node)] for node in nodes[:-1]),
        tuple(max(float(node.branch_length), SHORTEST_BRANCH) for node in nodes[:-1]),
    )
