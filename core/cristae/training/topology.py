"""Which bases of a signal depend on which (Vinař 2005, chapter 2).

A topology gives each position its parents. The likeliest one has the least sum of conditional
entropies: a minimum spanning hypertree. Order 1 is a tree; higher orders are HOT models.
"""

from itertools import combinations

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

Topology = list[tuple[int, ...]]
Costs = dict[tuple[int, tuple[int, ...]], float]
"""By position and parents."""

MOST_PARENT_SETS = 5
"""For each position. With all of them, a window of 16 bases and 1,000 sites takes minutes."""
MOST_ROUNDS = 100
"""Of adding constraints. The limits count work and not time, so that training is repeatable."""
_MOST_NODES = 500
_CUTS_A_ROUND = 40
_TOLERANCE = 1e-6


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
    """The best topology among MOST_PARENT_SETS, by integer programming; greedy past MOST_ROUNDS.

    Each position takes one set of parents. Every set of positions has a member with no parent in
    the set. These constraints rule out cycles, and are added as solutions break them: first those
    of the linear relaxation, which are cheap and leave the integer program little to do.
    """
    width = 1 + max(child for child, _ in costs)
    fallback = greedy(costs)
    families = _contenders(costs, fallback)
    children = np.array([1 << child for child, _ in families])
    parent_sets = np.array([sum(1 << parent for parent in parents) for _, parents in families])

    def leads(sets: np.ndarray, among: np.ndarray) -> np.ndarray:
        """Whether a family is that of a member with no parent in the set. Sets are bit masks."""
        return (sets[:, None] & children[among] > 0) & (sets[:, None] & parent_sets[among] == 0)

    every, sets = np.arange(1, 1 << width), 1 << np.arange(width)
    whole = False
    for _ in range(MOST_ROUNDS):
        upper = np.where(np.arange(len(sets)) < width, 1, np.inf)
        shares = milp(
            [costs[family] for family in families],
            constraints=LinearConstraint(leads(sets, np.arange(len(families))), 1, upper),
            integrality=np.full(len(families), whole),
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0, "node_limit": _MOST_NODES},
        )
        if not shares.success:
            break
        used = np.flatnonzero(shares.x > _TOLERANCE)
        cover = np.einsum("sf,f->s", leads(every, used), shares.x[used])
        broken = np.flatnonzero(cover < 1 - 100 * _TOLERANCE)
        if not len(broken) and len(used) == width:
            return [families[column][1] for column in used]
        sizes = (every[broken, None] >> np.arange(width) & 1).sum(axis=1)
        worst = broken[np.argsort((cover[broken] - 1) / sizes**2, kind="stable")[:_CUTS_A_ROUND]]
        sets, whole = np.append(sets, every[worst]), not len(broken)
    return fallback


def _contenders(costs: Costs, known: Topology) -> list[tuple[int, tuple[int, ...]]]:
    """Each position's best sets of parents, and those of a topology that has no cycle."""
    families = []
    for child, own in enumerate(known):
        useful = [
            parents
            for (position, parents), cost in costs.items()
            if position == child
            and all(
                cost < costs[child, fewer]
                for size in range(len(parents))
                for fewer in combinations(parents, size)
            )
        ]
        useful.sort(key=lambda parents: costs[child, parents])
        families += [(child, each) for each in sorted({(), own, *useful[:MOST_PARENT_SETS]})]
    return families
