"""An assembly graph, and the sequences that it offers: its simple circles, or else its segments."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

MOST_CIRCLES = 8
"""Of one connected part. More are a tangle of repeats, and no choice of genomes."""
MOST_STEPS = 200_000
"""Of the search for one part's circles."""

_COMPLEMENT = str.maketrans("ACGTURYKMBDHVacgturykmbdhv", "TGCAAYRMKVHDBtgcaayrmkvhdb")


class Step(NamedTuple):
    """A segment, as it is read on a way through the graph."""

    name: str
    forward: bool

    def __str__(self) -> str:
        return f"{self.name}{'+' if self.forward else '-'}"

    @property
    def turned(self) -> "Step":
        return Step(self.name, not self.forward)


class Contig(NamedTuple):
    """`title` is as FASTA would have it. `bases` are left out of one that is too long to hold."""

    title: str
    bases: str
    length: int
    depth: float | None = None

    @property
    def name(self) -> str:
        return next(iter(self.title.split()), "")


class Offer(NamedTuple):
    """A contig that a graph spells, and its segments. `rivals` are circles that share some."""

    contig: Contig
    segments: tuple[str, ...]
    circular: bool = False
    rivals: int = 0


@dataclass
class Graph:
    """`links` has the steps that may follow each, with the bases that the two share.

    The contigs of a FASTA file are a graph that is not `linked`.
    """

    segments: dict[str, Contig] = field(default_factory=dict)
    links: defaultdict[Step, dict[Step, int]] = field(default_factory=lambda: defaultdict(dict))
    linked: bool = True

    def link(self, first: Step, second: Step, overlap: int) -> None:
        self.links[first][second] = self.links[second.turned][first.turned] = overlap

    def alone(self, name: str) -> Offer:
        """A graph's segment has ends, whatever links it has."""
        contig = self.segments[name]
        title = f"{name} [topology=linear]" if self.linked else contig.title
        return Offer(contig._replace(title=title), (name,))

    def bases(self, step: Step) -> str:
        own = self.segments[step.name].bases
        return own if step.forward else own.translate(_COMPLEMENT)[::-1]

    def ends(self, name: str) -> list[Iterable[Step]]:
        """The steps that may follow it, from each of its two ends."""
        return [self.links.get(Step(name, forward), ()) for forward in (True, False)]

    def neighbours(self, name: str) -> Iterator[str]:
        return (step.name for end in self.ends(name) for step in end)

    def reached(self, names: Iterable[str], within: Collection[str]) -> list[str]:
        """These, and all of `within` that links lead to from them."""
        found = list(dict.fromkeys(names))
        seen = set(found)
        for name in found:
            for other in self.neighbours(name):
                if other in within and other not in seen:
                    seen.add(other)
                    found.append(other)
        return found


def offers(graph: Graph, names: Iterable[str] | None = None) -> list[Offer]:
    """The circles among these segments, the longest first, and then the segments on none."""
    order = {name: n for n, name in enumerate(graph.segments if names is None else names)}
    core, rings = _on_no_dead_end(graph, order), list[list[Step]]()
    left = set(core)
    for name in (name for name in order if name in left):
        part = graph.reached([name], core)
        left.difference_update(part)
        rings += _rings(graph, sorted(part, key=order.__getitem__))
    spelt = [(ring, bases) for ring in rings if (bases := _spelt(graph, ring))]
    spelt.sort(key=lambda each: -len(each[1]))
    holders = defaultdict(set)
    for number, (ring, _) in enumerate(spelt):
        for step in ring:
            holders[step.name].add(number)
    found = []
    for number, (ring, bases) in enumerate(spelt, 1):
        own = tuple(step.name for step in ring)
        path = ",".join(map(str, ring))
        title = f"circle_{number} path={path}" if ring[1:] else own[0]
        longest = max((graph.segments[name] for name in own), key=lambda each: each.length)
        contig = Contig(f"{title} [topology=circular]", bases, len(bases), longest.depth)
        rivals = len(set().union(*(holders[name] for name in own))) - 1
        found.append(Offer(contig, own, True, rivals))
    return found + [graph.alone(name) for name in order if name not in holders]


def _on_no_dead_end(graph: Graph, names: Collection[str]) -> set[str]:
    """What is left once tips are taken away, and the tips that this lays bare."""
    kept = {name for name in names if graph.segments[name].bases}
    waiting = list(kept)
    while waiting:
        name = waiting.pop()
        ends = graph.ends(name)
        if name in kept and not all(any(step.name in kept for step in end) for end in ends):
            kept.remove(name)
            waiting += graph.neighbours(name)
    return kept


def _rings(graph: Graph, names: list[str]) -> list[list[Step]]:
    """Each closed way that takes no segment twice, once. None if there are too many to tell."""
    allowed, steps, found = set(names), 0, list[list[Step]]()
    for first in (Step(name, True) for name in names):
        allowed.remove(first.name)
        path, choices = [first], [iter(graph.links[first])]
        while path:
            if (steps := steps + 1) > MOST_STEPS or len(found) > MOST_CIRCLES:
                return []
            step = next(choices[-1], None)
            if step == first:
                found.append(list(path))
            elif step is None:
                choices.pop()
                if (last := path.pop()) != first:
                    allowed.add(last.name)
            elif step.name in allowed:
                allowed.remove(step.name)
                path.append(step)
                choices.append(iter(graph.links[step]))
    return found


def _spelt(graph: Graph, ring: list[Step]) -> str:
    """From the first segment's first base. Each leaves to the next what the two share."""
    pieces = []
    for step, after in zip(ring, [*ring[1:], ring[0]], strict=True):
        bases = graph.bases(step)
        pieces.append(bases[: max(len(bases) - graph.links[step][after], 0)])
    return "".join(pieces)
