"""The best annotation that has a gene, lacks one or respects a hint, without a new graph."""

from dataclasses import replace

import numpy as np

from cristae.decoding import segments
from cristae.decoding.lattice import PIN_STRENGTH, Decoding
from cristae.decoding.places import places_of
from cristae.decoding.trellis import Trellis
from cristae.genome import Gene

BREAKS_A_PIN = PIN_STRENGTH / 2
"""With pins, a path that loses this much has broken one."""


def arrivals_of(trellis: Trellis) -> segments.Arrivals:
    joints = trellis.joints
    states = trellis.states[joints.enters]
    return segments.Arrivals(joints.low, joints.high, states, joints.begins_gene)


def edges_touching(trellis: Trellis, gene: Gene) -> np.ndarray:
    """For each edge, whether it is an exon that shares a base with the gene, in frame."""
    places = places_of(gene, trellis.genome, trellis.cut)
    exons = [
        (a.position, b.position, a.state) for a, b in zip(places[::2], places[1::2], strict=True)
    ]
    return segments.touching(trellis.graph, arrivals_of(trellis), np.array(exons, np.int64))


def with_gene(decoding: Decoding, gene: Gene) -> Decoding | None:
    """The best annotation with exactly this gene, or None if the graph or the pins allow none."""
    trellis, places = decoding.trellis, decoding.trellis.places
    graph, joints = trellis.graph, trellis.joints
    wanted = places_of(gene, trellis.genome, trellis.cut)
    # Pay for the joints at its edges, and ban every other joint within it.
    own = np.zeros(len(joints.low) + 1, bool)
    for place in wanted:
        if not len(nodes := places.nodes(place)):
            return None
        own[graph.joint[nodes]] = True
    inside = (joints.high > wanted[0].position) & (joints.low < wanted[-1].position)
    pushed = np.where(own, _force(decoding), np.where(np.append(inside, False), -np.inf, 0.0))
    scores = decoding.scores._replace(joints=decoding.scores.joints + pushed)
    found = _checked(decoding, trellis.best_path(scores)[1])
    return found if found and gene in {replace(g, name=gene.name) for g in found.genes} else None


def without_gene(decoding: Decoding, gene: Gene) -> Decoding | None:
    """The best annotation in which nothing shares a base with the gene, in frame."""
    trellis, scores = decoding.trellis, decoding.scores
    entries = trellis.graph.length_entry.copy()
    entries[edges_touching(trellis, gene)] = len(scores.lengths)
    banned = replace(trellis, graph=trellis.graph._replace(length_entry=entries))
    path = banned.best_path(scores._replace(lengths=np.append(scores.lengths, -np.inf)))[1]
    return _checked(decoding, path)


def shortfall(decoding: Decoding, index: int) -> float | None:
    """How much more the lattice's hint of that index must earn for the best genes to respect it.

    It is 0 for a hint that they do respect, and None for one that no annotation can.
    """
    trellis, scores = decoding.trellis, decoding.scores
    extra = np.zeros(trellis.hint_count)
    extra[index] = _force(decoding)
    pushed = trellis.rewarded(scores, extra)
    pushed = pushed._replace(ledger=pushed.ledger + scores.ledger)
    found = _checked(decoding, trellis.best_path(pushed)[1])
    if found is None or not found.respected[index]:
        return None
    return max(decoding.along(trellis.best_path(scores)[1]).score - found.score, 0.0)


def _force(decoding: Decoding) -> float:
    """More than any difference of scores, and less than a pin."""
    return PIN_STRENGTH / 10 + decoding.lattice.stakes(decoding.bonuses)


def _checked(decoding: Decoding, path: np.ndarray) -> Decoding | None:
    found = decoding.along(path)
    holds = all((found.first_break(pin.pattern) is None) == pin.required for pin in decoding.pins)
    return found if holds else None
