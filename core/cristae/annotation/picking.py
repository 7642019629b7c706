"""The mitochondrial contigs of a whole assembly, each with the reason for its choice."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from cristae.alignment.overlaps import end_overlap
from cristae.alignment.proteins import best_fit
from cristae.alignment.proteins.screening import FAMILIES, Match, screen
from cristae.formats.drafts.graph import Contig, Graph, Offer, offers
from cristae.formats.drafts.titles import is_circular
from cristae.formats.names import listing
from cristae.genome import Genome
from cristae.genome.bases import IUPAC
from cristae.models import Model
from cristae.progress import Progress, silent

ROOM = {"animals": 8_000, "corals": 15_000, "protists": 25_000, "plants": 400_000}
USUAL_ROOM = 50_000
"""Bases of a mitochondrial contig for each of FAMILIES that it holds, at most, by its clade."""
DEPTH_RATIO = 4.0
"""The contigs of one genome differ in depth by less."""
LEAST_NEW = 0.5
"""The share of a further contig's matched columns that no chosen one may have."""
LEAST_SCORE = 40.0
"""Nats of all of a contig's matches."""

_SAMPLED_BASES, _SAMPLED_RECORDS = 1_000_000, 8
_NOT_IN_PLASTIDS = {"cox1", "cox2", "cox3"}
_AS_KNOWN = {point: "N" for point in range(128) if chr(point) not in IUPAC + "U"}


@dataclass(frozen=True, eq=False)
class Candidate:
    offer: Offer
    matches: Sequence[Match]
    models: Sequence[Model]

    @property
    def contig(self) -> Contig:
        return self.offer.contig

    @cached_property
    def genome(self) -> Genome:
        bases = self.contig.bases.encode("ascii", "replace").decode().upper().translate(_AS_KNOWN)
        return Genome(self.contig.name, bases, circular=False)

    @cached_property
    def columns(self) -> dict[tuple[str, int], float]:
        """Those that it matches, each with its best share of a match's score."""
        found: dict[tuple[str, int], float] = {}
        for family, first, length, score in sorted(self.matches, key=lambda m: m.score / m.length):
            found |= {(family, first + step): score / length for step in range(length)}
        return found

    @cached_property
    def score(self) -> float:
        return sum(self.columns.values())

    @property
    def families(self) -> list[str]:
        return [name for name in FAMILIES if any(each.family == name for each in self.matches)]

    @cached_property
    def closes(self) -> bool:
        stated = self.offer.circular or is_circular(self.contig.title)
        return bool(stated or end_overlap(self.genome))

    @cached_property
    def is_dense(self) -> bool:
        """A circle that is there several times over has its genes as many times."""
        copies = sum(each.score for each in self.matches) / self.score
        room = self.contig.length / (copies * len(self.families))
        if room <= min(ROOM.values()) or room > max(ROOM.values()):
            return room <= min(ROOM.values())
        return room <= ROOM.get(best_fit(self.genome, self.models).model.clade.name, USUAL_ROOM)


class Picking(NamedTuple):
    """`reasons` has a line for each contig that is chosen, and `doubts` for others with genes."""

    chosen: list[Offer]
    reasons: list[str]
    doubts: list[str]


def is_collection(graph: Graph, models: Sequence[Model]) -> bool:
    """Whether its first records are mostly mitochondrial, as those of a set of genomes are."""
    if graph.linked:
        return False
    sample, size = list[Contig](), 0
    for contig in graph.segments.values():
        if size >= _SAMPLED_BASES and len(sample) >= _SAMPLED_RECORDS:
            break
        sample.append(contig)
        size += contig.length
    found = _candidates([graph.alone(each.name) for each in sample], models, silent)
    return 2 * sum(c.contig.length for c in found if c.is_dense) >= size


def pick(graph: Graph, models: Sequence[Model], progress: Progress = silent) -> Picking:
    """The best contig, and those that add other genes at its depth. The first model scans."""
    every = [graph.alone(name) for name in graph.segments]
    found = _candidates(every, models, progress)
    if graph.linked and (lead := _lead(found)):
        found = _with_circles(graph, found, lead, models)
    usual, lead = _usual_depth(graph.segments.values()), _lead(found)
    chosen, doubts = list[Candidate](), []
    for each in sorted(found, key=lambda each: (each is not lead, -each.score)):
        if cause := _objection(each, lead, chosen):
            doubts.append(f"{each.contig.name} is left out: {_facts(each, usual)}; {cause}")
        else:
            chosen.append(each)
    reasons = [f"{each.contig.name} is mitochondrial: {_facts(each, usual)}" for each in chosen]
    return Picking([_with_topology(each, len(chosen)) for each in chosen], reasons, doubts)


def _candidates(
    every: Sequence[Offer], models: Sequence[Model], progress: Progress
) -> list[Candidate]:
    found = screen([offer.contig.bases for offer in every], models[0], progress)
    candidates = (Candidate(every[index], found[index], models) for index in sorted(found))
    return [each for each in candidates if each.score >= LEAST_SCORE]


def _lead(candidates: Sequence[Candidate]) -> Candidate | None:
    """A nuclear copy may match as well as the original, but is seldom as deep, or a circle."""
    able = [c for c in candidates if _NOT_IN_PLASTIDS.intersection(c.families) and c.is_dense]
    best = max((each.score for each in able), default=0)
    deepest = max((c.contig.depth or 0 for c in able if DEPTH_RATIO * c.score >= best), default=0)
    able = [each for each in able if DEPTH_RATIO * (each.contig.depth or deepest) >= deepest]
    best = max((each.score for each in able), default=0)
    return max(able, key=lambda c: (2 * c.score >= best and c.closes, c.score), default=None)


def _with_circles(
    graph: Graph, found: Sequence[Candidate], lead: Candidate, models: Sequence[Model]
) -> list[Candidate]:
    """In place of their segments. Those much shallower than the best one lead into the nucleus."""
    least = (lead.contig.depth or 0) / DEPTH_RATIO
    deep = {name for name, each in graph.segments.items() if (each.depth or least) >= least}
    seeds = (each.contig.name for each in found if each.contig.name in deep)
    circles = [each for each in offers(graph, graph.reached(seeds, deep)) if each.circular]
    closed = _candidates(circles, models, silent)
    taken = {name for each in closed for name in each.offer.segments}
    return [*closed, *(each for each in found if each.contig.name not in taken)]


def _objection(candidate: Candidate, lead: Candidate | None, chosen: Sequence[Candidate]) -> str:
    if not candidate.is_dense:
        return "so few genes in so much DNA suggest a nuclear copy, or a bacterium"
    if lead is None:
        return "with no cytochrome oxidase on any contig, it may be a plastid's"
    depth, leading = candidate.contig.depth, lead.contig.depth
    if depth and leading and not 1 / DEPTH_RATIO <= depth / leading <= DEPTH_RATIO:
        return f"{lead.contig.name} has depth {leading:,.1f}"
    holders = [each for each in chosen if each.columns.keys() & candidate.columns.keys()]
    new = set(candidate.columns).difference(*(each.columns for each in holders))
    if len(new) < LEAST_NEW * len(candidate.columns):
        names = listing(each.contig.name for each in holders)
        return f"{names} has these genes, so it is a copy, a variant or another organism's"
    return ""


def _usual_depth(contigs: Iterable[Contig]) -> float | None:
    """That of the median base."""
    known = sorted((each.depth, each.length) for each in contigs if each.depth)
    sums = list(accumulate(length for _, length in known))
    return known[bisect(sums, sums[-1] // 2, hi=len(sums) - 1)][0] if known else None


def _facts(candidate: Candidate, usual: float | None) -> str:
    contig = candidate.contig
    facts = [f"{contig.length:,} bases with {', '.join(candidate.families)}"]
    if candidate.closes:
        facts.append("a circle")
    if contig.depth and usual:
        facts.append(f"depth {contig.depth:,.1f}, where the assembly's is {usual:,.1f}")
    return "; ".join(facts)


def _with_topology(candidate: Candidate, chosen: int) -> Offer:
    """Where its title does not say, one of several contigs is linear unless its ends overlap."""
    title = candidate.contig.title
    stated = "topology=" in title or is_circular(title) is not None
    if stated or candidate.closes or chosen == 1:
        return candidate.offer
    linear = candidate.contig._replace(title=f"{title} [topology=linear]")
    return candidate.offer._replace(contig=linear)
