"""The probability of alignment columns on a tree."""

import numpy as np

from cristae.kernel import kernel
from cristae.phylogeny.substitution import Process
from cristae.phylogeny.tree import Tree


def log_likelihoods(
    tree: Tree, process: Process, rows: np.ndarray, rate: float = 1.0
) -> np.ndarray:
    """For each column. `rows` follow the tree's leaves; a state beyond the last is missing data."""
    matrices = process.transitions(rate * np.array(tree.lengths))
    return _prune(
        np.array(tree.parents, np.int64),
        np.ascontiguousarray(matrices.transpose(0, 2, 1)),
        process.frequencies,
        np.ascontiguousarray(rows.T, np.uint8),
    )


def patterns(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct columns, and which of them each column is."""
    columns = np.ascontiguousarray(rows.T, np.uint8)
    keys = columns.view(f"V{len(rows)}").ravel()
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    return rows[:, first], which


@kernel
def _prune(
    parents: np.ndarray, arrivals: np.ndarray, frequencies: np.ndarray, columns: np.ndarray
) -> np.ndarray:
    # below[node, a] = product over children c of sum over b of P(a -> b on c's branch) below[c, b]
    # arrivals[c, b, a] is that P. A subtree of missing data gives 1 for every a, and is skipped.
    states, leaves, root = len(frequencies), columns.shape[1], len(parents)
    below, message = np.empty((root + 1, states)), np.empty(states)
    seen = np.empty(root + 1, np.bool_)
    result = np.zeros(len(columns))
    for column in range(len(columns)):
        seen[:] = False
        for node in range(root):
            if node < leaves and columns[column, node] < states:
                for a in range(states):
                    message[a] = arrivals[node, columns[column, node], a]
            elif seen[node]:
                message[:] = 0.0
                for b in range(states):
                    weight = below[node, b]
                    for a in range(states):
                        message[a] += arrivals[node, b, a] * weight
            else:
                continue
            parent, total = parents[node], 0.0
            for a in range(states):
                below[parent, a] = message[a] * (below[parent, a] if seen[parent] else 1.0)
                total += below[parent, a]
            seen[parent] = True
            if total < 1e-100:
                for a in range(states):
                    below[parent, a] /= total
                result[column] += np.log(total)
        if seen[root]:
            total = 0.0
            for a in range(states):
                total += frequencies[a] * below[root, a]
            result[column] += np.log(total)
    return result
