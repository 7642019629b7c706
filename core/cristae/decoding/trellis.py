"""A built graph with what it takes to score it and to read its paths."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cristae.decoding import sweeps
from cristae.decoding.automaton import build_graph
from cristae.decoding.base_odds import BaseOdds
from cristae.decoding.hint_table import plain_hints, tabulate
from cristae.decoding.joints import Joints, join, joint_features, length_tables
from cristae.decoding.places import PlaceIndex, places_of, site_keys
from cristae.decoding.sites import SiteKind, Sites, find_sites, is_a_skip
from cristae.decoding.sweeps import Graph, Scores, Usage
from cristae.genome import Gene, Genome, IntronGroup, Span, Strand, genetic_code
from cristae.genome.frameshift import Frameshift
from cristae.hints import Hint
from cristae.hints.respect import exon_state
from cristae.models import CrfFeature, Model


@dataclass(frozen=True, eq=False)
class Trellis:
    """Sites and joints count from `cut`. Bonuses and counts follow the caller's list of hints.

    It covers `size` bases: a whole circle, or any stretch of a linear sequence.
    """

    genome: Genome
    cut: int
    size: int
    groups: tuple[IntronGroup | None, ...]  # by a site's `group`
    sites: Sites
    joints: Joints
    graph: Graph
    features: np.ndarray  # by joint
    states: np.ndarray  # by channel
    lengths: np.ndarray
    first_intron_length: int
    hint_count: int
    hint_index: np.ndarray  # from the graph's hints to the caller's
    plain: np.ndarray  # the caller's hints that one segment can respect, by state and start
    plain_left: np.ndarray  # by joint: where its left and right segments stand in `plain`
    plain_right: np.ndarray
    conserved: np.ndarray | None = None  # by joint, for each unit of the conservation bonus

    @classmethod
    def build(
        cls,
        genome: Genome,
        model: Model,
        hints: Sequence[Hint],
        span: Span,
        frameshifts: Sequence[Frameshift] = (),
    ) -> "Trellis":
        table = tabulate(hints, genome, span.start)
        code = genetic_code(genome.code or model.usual_code)
        sites = find_sites(genome, span, model, code, table, frameshifts)
        joints, channel_keys = join(sites, len(span))
        channels, lengths, first_intron = length_tables(channel_keys, model, _longest_exon(sites))
        graph = build_graph(joints, channels, table)
        plain = plain_hints(table)
        left = plain.before(channels.state[joints.enters], joints.low)
        right = plain.before(channels.state[joints.leaves], joints.high)
        left[0] = right[-1] = 0
        graph = sweeps.prune(graph, np.ones(len(graph.joint), bool), in_place=True)
        graph, joints, kept = _renumbered(graph, joints)
        return cls(
            genome=genome,
            cut=span.start,
            size=len(span),
            groups=tuple(kind.group for kind in model.introns),
            sites=sites._replace(features=np.empty((0, len(CrfFeature)))),
            joints=joints,
            graph=graph,
            features=joint_features(joints, sites),
            states=channels.state,
            lengths=lengths,
            first_intron_length=first_intron,
            hint_count=len(hints),
            hint_index=table.place,
            plain=table.place[plain.hints],
            plain_left=left[kept],
            plain_right=right[kept],
        )

    def restricted(self, allowed: np.ndarray) -> "Trellis":
        """The same graph with only the allowed joints, and the root and the sink."""
        nodes = np.append(allowed[:-1], [True, True])[self.graph.joint]
        graph, joints, kept = _renumbered(sweeps.prune(self.graph, nodes), self.joints)
        return replace(
            self,
            graph=graph,
            joints=joints,
            features=self.features[kept],
            plain_left=self.plain_left[kept],
            plain_right=self.plain_right[kept],
            conserved=None if self.conserved is None else self.conserved[kept],
        )

    def with_odds(self, odds: BaseOdds | None) -> "Trellis":
        conserved = None if odds is None else odds.on_joints(self.joints, self.states, self.cut)
        return replace(self, conserved=conserved)

    def weighed(self, weights: np.ndarray) -> Scores:
        """The scores without any bonus."""
        lengths = self.lengths * weights[CrfFeature.EXON_LENGTH]
        introns = slice(self.first_intron_length, None)
        lengths[introns] = self.lengths[introns] * weights[CrfFeature.INTRON_LENGTH]
        # einsum, for BLAS would start threads of its own.
        joints = np.append(np.einsum("jf,f->j", self.features, weights), 0.0)
        return Scores(joints, lengths, np.zeros(len(self.graph.ledger)))

    def rewarded(self, weighed: Scores, bonuses: np.ndarray, conservation: float = 0.0) -> Scores:
        """The scores with what each hint earns, and with the bases' odds at this bonus."""
        running = np.append(0.0, np.cumsum(bonuses[self.plain]))
        joints = weighed.joints.copy()
        joints[:-1] += running[self.plain_left] - running[self.plain_right]
        if conservation and self.conserved is not None:
            joints[:-1] += conservation * self.conserved
        ledger = sweeps.ledger_values(self.graph.ledger, bonuses[self.hint_index])
        return Scores(joints, weighed.lengths, ledger)

    def best_path(self, scores: Scores) -> tuple[float, np.ndarray]:
        """The best score, and the edges that make it."""
        best = sweeps.viterbi(self.graph, scores)
        return float(best[-1]), sweeps.trace(self.graph, scores, best)

    def joints_on(self, path: np.ndarray) -> np.ndarray:
        """The joints that a path passes, from the root to the sink."""
        joints = self.graph.joint[np.append(self.graph.source[path], -1)]
        return joints[joints >= 0]

    def usage(self, path: np.ndarray) -> Usage:
        return Usage(
            np.bincount(self.joints_on(path), minlength=len(self.features) + 1).astype(float),
            np.bincount(self.graph.length_entry[path], minlength=len(self.lengths)).astype(float),
            np.bincount(self.graph.payout[path], minlength=len(self.graph.ledger)).astype(float),
        )

    def feature_counts(self, usage: Usage) -> np.ndarray:
        used = np.flatnonzero(usage.joints[:-1])
        counts = np.einsum("j,jf->f", usage.joints[used], self.features[used])
        lengths = usage.lengths * self.lengths
        counts[CrfFeature.EXON_LENGTH] += lengths[: self.first_intron_length].sum()
        counts[CrfFeature.INTRON_LENGTH] += lengths[self.first_intron_length :].sum()
        return counts

    def hint_counts(self, usage: Usage) -> np.ndarray:
        """How often each hint is respected."""
        used = np.flatnonzero(usage.joints[:-1])
        size, joints = len(self.plain) + 1, usage.joints[used]
        steps = np.bincount(self.plain_right[used], joints, size)
        steps -= np.bincount(self.plain_left[used], joints, size)
        counts = np.zeros(self.hint_count)
        counts += np.bincount(self.plain, np.cumsum(steps)[:-1], self.hint_count)
        payments = sweeps.ledger_payments(self.graph.ledger, usage.ledger, len(self.hint_index))
        counts[self.hint_index] += payments
        return counts

    def conservation(self, usage: Usage) -> float:
        """What the bases earn for each unit of the conservation bonus."""
        if self.conserved is None:
            return 0.0
        return float(np.einsum("j,j->", usage.joints[:-1], self.conserved))

    def sites_on(self, path: np.ndarray) -> list[int]:
        """The edges of the path's exons, gene by gene."""
        joints = self.joints_on(path)
        sites = np.column_stack([self.joints.left_site[joints], self.joints.right_site[joints]])
        return sites[sites >= 0].tolist()

    def genes(self, path: np.ndarray) -> list[Gene]:
        """The genes of a path, without names, in the genome's own coordinates."""
        genes: list[Gene] = []
        edges: list[int] = []
        for site in self.sites_on(path):
            edges.append(site)
            if len(edges) % 2 == 0 and self.sites.group[site] < 0:
                if (gene := self._met.get(key := tuple(edges))) is None:
                    gene = self._met[key] = self.gene(np.array(edges))
                genes.append(gene)
                edges = []
        return sorted(genes, key=lambda gene: (gene.exons[0].start, gene.exons[-1].end))

    @cached_property
    def _met(self) -> dict[tuple[int, ...], Gene]:
        """Genes by their sites. One decode shares most of them with the last."""
        return {}

    def gene(self, edges: np.ndarray) -> Gene:
        """The nameless gene whose exons have these sites for edges, from the left."""
        sites = self.sites
        positions, states = sites.position[edges].tolist(), self.exon_states[edges].tolist()
        strand = Strand.REVERSE if states[0] >= exon_state(Strand.REVERSE, 0) else Strand.FORWARD
        partial = (sites.kind[edges[[0, -1]]] == SiteKind.CONTIG_END).tolist()[::strand]
        frame = states[::strand][0] - exon_state(strand, 0)
        gaps = edges[1:-1:2]
        groups = zip(is_a_skip(sites.right[gaps]), sites.group[gaps], strict=True)
        gene = Gene(
            name="",
            strand=strand,
            exons=tuple(map(Span, positions[::2], positions[1::2])),
            groups=tuple(None if skip else self.groups[group] for skip, group in groups),
            phase=(frame - positions[::strand][0]) * strand % 3,
            partial_start=partial[0],
            partial_stop=partial[1],
        )
        return gene.shifted(self.cut, self.genome)

    @cached_property
    def exon_states(self) -> np.ndarray:
        return self.sites.exon_state

    @cached_property
    def places(self) -> PlaceIndex:
        return PlaceIndex(self.sites, self.joints, self.graph, self.genome, self.cut)

    def edge_sites(self, gene: Gene) -> list[np.ndarray]:
        """For each edge of each exon, from the left, the sites that can stand for it."""
        order, keys = self._site_index
        wanted = (place.key for place in places_of(gene, self.genome, self.cut))
        return [order[keys.searchsorted(key) : keys.searchsorted(key + 1)] for key in wanted]

    @cached_property
    def _site_index(self) -> tuple[np.ndarray, np.ndarray]:
        keys = site_keys(self.sites)
        order = np.argsort(keys, kind="stable")
        return order, keys[order]

    def on_joints(self, by_site: np.ndarray) -> np.ndarray:
        """For each joint, the sum of a value over its sites."""
        values = np.append(by_site, 0)
        return values[self.joints.left_site] + values[self.joints.right_site]


def _renumbered(graph: Graph, joints: Joints) -> tuple[Graph, Joints, np.ndarray]:
    """With only the joints that a pruned graph still has."""
    used = np.zeros(len(joints.low) + 1, bool)
    used[graph.joint] = True
    kept = np.flatnonzero(used[:-1])
    numbers = np.append(np.cumsum(used[:-1]) - 1, -1).astype(np.int32)
    joints = Joints(*(column[kept] for column in joints))
    return graph._replace(joint=numbers[graph.joint]), joints, kept


def _longest_exon(sites: Sites) -> int:
    frames = np.maximum(sites.left, sites.right)
    order = np.lexsort((sites.position, frames))
    frames, positions = frames[order], sites.position[order]
    return int((positions - positions[np.searchsorted(frames, frames)]).max(initial=0))
