"""Which bases of a signal depend on which (Vinař 2005, chapter 2).

A topology gives each position its parents. The likeliest one has the least sum of conditional
entropies: a minimum spanning hypertree. Order 1 is a tree; higher orders are HOT models.
"""

from itertools import combinations

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_array

Topology = list[tuple[int, ...]]
Costs = dict[tuple[int, tuple[int, ...]], float]
"""By position and parents."""


def chain(width: int, order: int) -> Topology:
    """A position weight matrix of this order."""
    return [tuple(range(max(child - order, 0), child)) for child in range(width)]


def family_costs(windows: np.ndarray, weights: np.ndarray, order: int) -> Costs:
    """Minus the log-likelihood of each position given each set of up to `order` others.

    Each parameter adds one, as in Akaike's criterion, so that a parent has to earn its place.
    """
    width = windows.shape[1]
    costs = {}
    for child in range(width):
        others = [position for position in range(width) if position != child]
        for parents in (each for size in range(order + 1) for each in combinations(others, size)):
            numbers = windows[:, [*parents, child]] @ 4 ** np.arange(len(parents), -1, -1)
            counts = np.bincount(numbers, weights, 4 ** (len(parents) + 1)).reshape(-1, 4)
            totals = np.broadcast_to(counts.sum(axis=1, keepdims=True), counts.shape)
            seen = counts > 0
            likelihood = counts[seen] @ np.log(counts[seen] / totals[seen])
            costs[child, parents] = float(3 * len(counts) - likelihood)
    return costs


def total_cost(topology: Topology, costs: Costs) -> float:
    return sum(costs[family] for family in enumerate(topology))


def greedy(costs: Costs) -> Topology:
    """From each root in turn, add the position that gains most from those already placed.

    At order 1 this is Prim's algorithm, and finds the best tree.
    """
    width = 1 + max(child for child, _ in costs)
    ranked = sorted(costs, key=lambda family: costs[family] - costs[family[0], ()])
    ranked = [family for family in ranked if costs[family] <= costs[family[0], ()]]
    found = []
    for root in range(width):
        placed: dict[int, tuple[int, ...]] = {root: ()}
        while len(placed) < width:
            child, parents = next(
                (child, parents)
                for child, parents in ranked
                if child not in placed and all(parent in placed for parent in parents)
            )
            placed[child] = parents
        found.append([placed[child] for child in range(width)])
    return min(found, key=lambda topology: total_cost(topology, costs))


def optimal(costs: Costs) -> Topology:
    """The best topology, by integer programming.

    Each position takes one set of parents. Every set of positions has a member with no parent in
    the set; these constraints rule out cycles, and are added as solutions break them.
    """
    width = 1 + max(child for child, _ in costs)
    families = [
        (child, parents)
        for (child, parents), cost in costs.items()
        if all(
            cost < costs[child, fewer]
            for size in range(len(parents))
            for fewer in combinations(parents, size)
        )
    ]
    clusters = [{child} for child in range(width)]
    while True:
        rows = lil_array((len(clusters), len(families)))
        for row, cluster in enumerate(clusters):
            for column, (child, parents) in enumerate(families):
                if child in cluster and cluster.isdisjoint(parents):
                    rows[row, column] = 1
        upper = [1 if len(cluster) == 1 else np.inf for cluster in clusters]
        solution = milp(
            [costs[family] for family in families],
            constraints=LinearConstraint(rows.tocsr(), 1, upper),
            integrality=np.ones(len(families)),
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0},
        )
        chosen = dict(families[column] for column in np.flatnonzero(solution.x > 0.5))
        topology = [chosen[child] for child in range(width)]
        if not (cycles := _cycles(topology)):
            return topology
        clusters += cycles


def _cycles(topology: Topology) -> list[set[int]]:
    """The shortest cycle through each position that is on one."""
    cycles: list[set[int]] = []
    for origin in range(len(topology)):
        paths, seen = [[origin]], {origin}
        for path in paths:
            if origin in topology[path[-1]]:
                cycles += [set(path)] * (set(path) not in cycles)
                break
            paths += [[*path, parent] for parent in topology[path[-1]] if parent not in seen]
            seen.update(topology[path[-1]])
    return cycles
