"""Tiny decoding problems, solved both by the lattice and by enumeration."""

import random
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from cristae.decoding import Lattice
from cristae.decoding.hint_table import tabulate
from cristae.decoding.joints import LONGEST_OVERLAP
from cristae.decoding.named_sites import named_sites
from cristae.decoding.sites import NAMED_GROUP_II_FLOOR
from cristae.errors import LimitError
from cristae.genome import Strand
from cristae.hints import Bonuses, Scale
from support.enumeration import Oracle, random_case, respects

MOST_ANNOTATIONS = 2500


class Case(NamedTuple):
    lattice: Lattice
    bonuses: Bonuses
    annotations: list  # in the genome's own coordinates
    features: np.ndarray
    respected: np.ndarray

    def scores(self, bonuses=None):
        bonuses = bonuses or self.bonuses
        power = {Scale.NONE: 0, Scale.SQRT: 0.5, Scale.INT: 1}[bonuses.scale]
        earnings = [
            bonuses.groups[hint.group]
            * bonuses.weights.get(hint, hint.weight)
            * len(hint.intervals) ** power
            for hint in self.lattice.hints
        ]
        return self.features @ self.lattice.model.weights + self.respected @ np.array(earnings)


def _oracle(lattice):
    """The oracle takes the cut and the named sites as given: they define the problem."""
    genome, size = lattice.genome.rotated(lattice.cut), len(lattice.genome)
    table = tabulate(lattice.hints, lattice.genome, lattice.cut)
    plain, junctions, ends = Oracle(genome, lattice.model), [], set()
    for strand in Strand:
        named = named_sites(table, strand, size)
        for kind, flags in zip(("start", "stop", "donor", "acceptor"), named, strict=True):
            for at in np.flatnonzero(flags).tolist():
                place = at if strand > 0 else size - at
                ends.add((place, strand, kind))
                if kind in ("donor", "acceptor"):
                    junctions.append((place, strand, kind, "I"))
                    if plain._signal(f"{kind} II", strand, at) >= NAMED_GROUP_II_FLOOR:
                        junctions.append((place, strand, kind, "II"))

    def overlap_allowed(left, right):
        end, start = left.exons[-1][1], right.exons[0][0]
        return (
            end - start <= LONGEST_OVERLAP
            or {
                (end, left.strand, "stop" if left.strand > 0 else "start"),
                (start, right.strand, "start" if right.strand > 0 else "stop"),
            }
            <= ends
        )

    return Oracle(genome, lattice.model, junctions).annotations(overlap_allowed)


@cache
def solved_case(seed):
    """The first problem from this seed on that has few enough annotations, and more than two."""
    for attempt in range(seed * 1000, seed * 1000 + 1000):
        model, genome, hints = random_case(attempt)
        try:
            lattice = Lattice(genome, model, hints)
        except LimitError:
            continue
        found = list(islice(_oracle(lattice), MOST_ANNOTATIONS))
        if 2 < len(found) < MOST_ANNOTATIONS:
            break
    size, cut, rng = len(genome), lattice.cut, random.Random(seed)
    moved = [hint.shifted(-cut, genome) for hint in hints]

    def back(gene):
        shift = (gene.exons[0][0] + cut) % size - gene.exons[0][0]
        return gene._replace(exons=tuple((a + shift, b + shift) for a, b in gene.exons))

    return Case(
        lattice,
        Bonuses({"a": rng.uniform(-2, 4), "b": rng.uniform(-2, 4)}, rng.choice(list(Scale))),
        [frozenset(map(back, genes)) for genes, _ in found],
        np.array([counts for _, counts in found]),
        np.array([[respects(genes, hint, size) for hint in moved] for genes, _ in found], float),
    )
