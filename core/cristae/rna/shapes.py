"""Every shape that a cloverleaf may take, as tables of the bases that it scores.

A tRNA is an anticodon arm, a left side (with or without a D arm), a right side (the variable loop,
with or without a T arm) and an acceptor stem that joins the two. A site is two offsets and a slot:
a base pair, or one base twice. Each slot has its own frequencies in a model.
"""

from collections import Counter
from itertools import accumulate, product
from typing import NamedTuple

import numpy as np

Site = tuple[int, int, int]

_SIZES = (7, 4, 5, 5, 2, 10, 1, 4, 4, 7, 1)
ACCEPTOR, D_STEM, ARM_STEM, T_STEM, SPACER, D_LOOP, LINK, ARM_LOOP, VARIABLE, T_LOOP, *_REST = (
    accumulate(_SIZES, initial=0)
)
DISCRIMINATOR, SLOTS = _REST
PAIR_SLOTS = SPACER
"""The slots below this number are pairs."""
REACH = 64
"""No site lies further than this from the anticodon."""


class LeafShape(NamedTuple):
    """`traits` are the lengths of its pieces, whose frequencies are estimated one by one."""

    length: int
    sites: tuple[Site, ...]
    traits: tuple[int, ...]


def _stem(first: int, last: int, pairs: int, slot: int) -> list[Site]:
    return [(first + k, last - k, slot + k) for k in range(pairs)]


def _loop(first: int, size: int, slot: int, slots: int) -> list[Site]:
    """Bases take slots from both ends inwards. The middle of a long loop is left unscored."""
    left, right = min(size + 1, slots + 1) // 2, min(size, slots) // 2
    places = [(k, k) for k in range(left)] + [(size - 1 - k, slots - 1 - k) for k in range(right)]
    return [(first + at, first + at, slot + k) for at, k in places]


def _arm(extra: int) -> LeafShape:
    """Offsets are from the anticodon. `length` counts the bases before it."""
    loop = [(at, at, ARM_LOOP + k) for k, at in enumerate((-2, -1, 3, 4))]
    return LeafShape(7 + extra, (*_stem(-7 - extra, 9, 5, ARM_STEM), *loop), (extra,))


def _left(spacer: int, pairs: int, loop: int, link: int) -> LeafShape:
    """Offsets are from the anticodon arm's first base, so negative."""
    length = spacer + 2 * pairs + loop + link
    sites = _loop(-length, spacer, SPACER, 2)
    if pairs:
        sites += _stem(spacer - length, -link - 1, pairs, D_STEM)
        sites += _loop(spacer + pairs - length, loop, D_LOOP, 10) + _loop(-1, 1, LINK, 1)
    return LeafShape(length, tuple(sites), (spacer, pairs, loop, link))


def _right(variable: int, pairs: int, loop: int) -> LeafShape:
    """Offsets are from the base after the anticodon arm."""
    length = variable + 2 * pairs + loop
    sites = _loop(0, variable, VARIABLE, 4)
    sites += _stem(variable, length - 1, min(pairs, 5), T_STEM)
    if pairs and loop == 7:  # Only a loop of the usual size has the motif TTCRANY.
        sites += _loop(variable + pairs, loop, T_LOOP, 7)
    return LeafShape(length, tuple(sites), (variable, pairs, loop))


ARMS = (_arm(0), _arm(1))
"""The yeasts' tRNA for CTN has an eighth base in its anticodon loop."""
LEFTS = (
    *(_left(*each) for each in product((1, 2), (3, 4), range(3, 14), (1, 2))),
    *(_left(0, 0, loop, 0) for loop in range(3, 14)),
)
RIGHTS = (
    *(_right(*each) for each in product(range(3, 7), range(2, 7), range(3, 11))),
    *(_right(variable, 5, 7) for variable in range(7, 26)),
    *(_right(4, 0, loop) for loop in range(1, 10)),
)
SHAPES = (*ARMS, *LEFTS, *RIGHTS)


class ShapeTable(NamedTuple):
    """SHAPES for the kernel, as a tree in which shapes share the sites that they have in common.

    A row of `nodes` is a site and the node that it adds to; node 0 is empty. `leaves` has each
    shape's node. `bounds` divides the nodes among each of the arms, the lefts and the rights.
    """

    nodes: np.ndarray
    bounds: np.ndarray
    leaves: np.ndarray
    lengths: np.ndarray
    first_left: int
    first_right: int
    discriminator: int


def _table() -> ShapeTable:
    nodes, bounds, leaves = [(0, 0, 0, 0)], [1], []
    for family in (*zip(ARMS), LEFTS, RIGHTS):
        uses = Counter(site for shape in family for site in shape.sites)
        paths = [
            tuple(sorted(sorted(shape.sites), key=uses.__getitem__, reverse=True))
            for shape in family
        ]
        # Level by level, so that no node has to wait for the sum just before it.
        numbers: dict[tuple[Site, ...], int] = {(): 0}
        for head in sorted({path[: n + 1] for path in paths for n in range(len(path))}, key=len):
            numbers[head] = len(nodes)
            nodes.append((*head[-1], numbers[head[:-1]]))
        leaves += [numbers[path] for path in paths]
        bounds.append(len(nodes))
    lengths = np.array([shape.length for shape in SHAPES])
    arrays = np.array(nodes), np.array(bounds), np.array(leaves), lengths
    return ShapeTable(*arrays, len(ARMS), len(ARMS) + len(LEFTS), DISCRIMINATOR)


TABLE = _table()


class Fold(NamedTuple):
    """A cloverleaf at an anticodon's first base. Its parts are numbers in SHAPES."""

    score: float
    anticodon: int
    arm: int
    left: int
    right: int

    @property
    def start(self) -> int:
        return self.anticodon - SHAPES[self.arm].length - SHAPES[self.left].length - 7

    @property
    def end(self) -> int:
        """After the discriminator base."""
        return self.anticodon + 10 + SHAPES[self.right].length + 8

    def sites(self) -> list[Site]:
        """With positions in the sequence for offsets."""
        at, last = self.anticodon, self.end - 1
        origins = {self.arm: at, self.left: at - SHAPES[self.arm].length, self.right: at + 10}
        sites = [*_stem(self.start, last - 1, 7, ACCEPTOR), (last, last, DISCRIMINATOR)]
        for shape, origin in origins.items():
            sites += [(origin + i, origin + j, slot) for i, j, slot in SHAPES[shape].sites]
        return sites
