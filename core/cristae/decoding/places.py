"""Where the edges of any gene's exons stand in a graph."""

from bisect import bisect_left
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from cristae.decoding.joints import Joints
from cristae.decoding.sites import SiteKind, Sites
from cristae.decoding.sweeps import Graph
from cristae.genome import Gene, Genome, Strand
from cristae.genome.splicing import silent_slides
from cristae.hints.respect import exon_state

_STATES = 16


class Role(IntEnum):
    JUNCTION = 0
    GENE_END = 1
    CONTIG_END = 2


class Place(NamedTuple):
    """One edge of an exon, counted from the cut. `follows` marks a left edge."""

    position: int
    follows: bool
    role: int
    state: int

    def moved(self, distance: int) -> "Place":
        return Place(self.position + distance, self.follows, self.role, self.state)

    @property
    def key(self) -> int:
        """Its number among `site_keys`."""
        return ((self.position * 2 + self.follows) * len(Role) + self.role) * _STATES + self.state

    @property
    def kind(self) -> SiteKind:
        upstream = self.follows == (self.state < exon_state(Strand.REVERSE, 0))
        if self.role == Role.JUNCTION:
            return SiteKind.ACCEPTOR if upstream else SiteKind.DONOR
        if self.role == Role.GENE_END:
            return SiteKind.START if upstream else SiteKind.STOP
        return SiteKind.CONTIG_END


def places_of(gene: Gene, genome: Genome, cut: int) -> list[Place]:
    """Both edges of each exon, from the left."""
    shift = genome.wrap(gene.span.start - cut) - gene.span.start
    places = []
    for exon, phase in zip(gene.exons, gene.phases, strict=True):
        start, end = exon.start + shift, exon.end + shift
        frame = (start + phase if gene.strand is Strand.FORWARD else end - phase) % 3
        state = exon_state(gene.strand, frame)
        places.append(Place(start, True, Role.JUNCTION, state))
        places.append(Place(end, False, Role.JUNCTION, state))
    partial = (gene.partial_start, gene.partial_stop)[:: gene.strand]
    for at, cut_off in zip((0, -1), partial, strict=True):
        places[at] = places[at]._replace(role=Role.CONTIG_END if cut_off else Role.GENE_END)
    return places


def site_keys(sites: Sites) -> np.ndarray:
    """A number for the place of each site. Places that differ only in frame are neighbours."""
    roles = (sites.group < 0).astype(int) + (sites.kind == SiteKind.CONTIG_END)
    edges = (sites.position * 2 + sites.exon_follows) * len(Role) + roles
    return edges * _STATES + sites.exon_state


class GeneNodes(NamedTuple):
    """`options` has each edge's nodes under each placement of its intron, and `edges` joins those.

    `loose` has both ends of each placement of each intron, in any frame.
    """

    options: list[list[np.ndarray]]
    edges: list[np.ndarray]
    loose: list[list[list[np.ndarray]]]


class PlaceIndex:
    """`signals` numbers the sites so that those which differ only in frame or group are one."""

    def __init__(
        self, sites: Sites, joints: Joints, graph: Graph, genome: Genome, cut: int
    ) -> None:
        self._genome, self._cut = genome, cut
        self._genes: dict[Gene, GeneNodes] = {}
        keys = site_keys(sites)
        self.signals = np.unique(keys - sites.exon_state % 3, return_inverse=True)[1]
        sides = [np.append(side, -1)[graph.joint] for side in (joints.left_site, joints.right_site)]
        nodes = np.concatenate([np.flatnonzero(side >= 0) for side in sides])
        keys = keys[np.concatenate([side[side >= 0] for side in sides])]
        order = np.argsort(keys, kind="stable")
        # A list, for one search by numpy costs more than ten by bisect.
        self._keys: list[int] = keys[order].tolist()
        self._nodes = nodes[order]

    def nodes(self, place: Place, *, any_frame: bool = False) -> np.ndarray:
        first = place.key - (place.state % 3 if any_frame else 0)
        end = first + (3 if any_frame else 1)
        return self._nodes[bisect_left(self._keys, first) : bisect_left(self._keys, end)]

    def of_gene(self, gene: Gene) -> GeneNodes:
        """No bonus changes them, so they are kept."""
        if known := self._genes.get(gene):
            return known
        places = places_of(gene, self._genome, self._cut)
        options, loose = [[self.nodes(places[0])]], []
        for number in range(len(gene.exons) - 1):
            left, right = places[2 * number + 1 : 2 * number + 3]
            slides = silent_slides(self._genome, gene, number)
            pairs = [(left.moved(distance), right.moved(distance)) for distance in slides]
            loose.append([[self.nodes(place, any_frame=True) for place in pair] for pair in pairs])
            options += [[self.nodes(pair[side]) for pair in pairs] for side in (0, 1)]
        options.append([self.nodes(places[-1])])
        edges = [np.concatenate(each) if len(each) > 1 else each[0] for each in options]
        self._genes[gene] = found = GeneNodes(options, edges, loose)
        return found
