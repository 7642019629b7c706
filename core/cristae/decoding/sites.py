"""Candidate starts, stops, donors and acceptors, with their features.

A segment joins two sites of one *channel*. An exon's channel is its open reading frame, so it
cannot hold a stop codon. An intron's channel is its strand, group and phase, and which endings
of the split codon would be a stop. All intergenic DNA is one channel.

Features that sum over a segment's bases are prefix sums: minus at one site, plus at the other.
"""

from collections.abc import Iterator, Mapping
from enum import IntEnum
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from cristae.decoding.hint_table import HintTable
from cristae.decoding.named_sites import named_sites
from cristae.genome import GeneticCode, Genome, IntronGroup, Span, Strand
from cristae.genome.bases import CODONS, UNKNOWN_BASE, UNKNOWN_CODON, encode
from cristae.genome.codes import STOP_RESIDUE
from cristae.hints.respect import exon_state, intron_state
from cristae.models import Feature, Model, Segment, Signal
from cristae.models.features import BASES_PER_UNIT
from cristae.models.reading import Reading
from cristae.models.signals import MARGIN

GROUPS = tuple(IntronGroup)
INTERGENIC_CHANNEL = 0
NAMED_GROUP_II_FLOOR = -4.0
"""Any named junction can be group I, but group II only with a signal that scores this much."""

_ATG = CODONS.index("ATG")
_T, _A = encode("TA")
_GROUP_FEATURES = (
    (Feature.GROUP_I_DONOR, Feature.GROUP_I_ACCEPTOR, Feature.GROUP_I_INTRONS),
    (Feature.GROUP_II_DONOR, Feature.GROUP_II_ACCEPTOR, Feature.GROUP_II_INTRONS),
)


class SiteKind(IntEnum):
    START = 0
    STOP = 1
    DONOR = 2
    ACCEPTOR = 3
    CONTIG_END = 4


class Sites(NamedTuple):
    """`left` and `right` are the channels on each side; `group` indexes GROUPS, or is -1."""

    position: np.ndarray
    kind: np.ndarray
    named: np.ndarray
    group: np.ndarray
    left: np.ndarray
    right: np.ndarray
    features: np.ndarray

    @property
    def exon_state(self) -> np.ndarray:
        return np.maximum(state_of(self.left), state_of(self.right))

    @property
    def exon_follows(self) -> np.ndarray:
        """Whether the site is an exon's left edge."""
        return self.right > self.left


def state_of(channels: np.ndarray) -> np.ndarray:
    return channels >> 32


def group_of(intron_channels: np.ndarray) -> np.ndarray:
    return intron_channels & 1


def find_sites(genome: Genome, model: Model, code: GeneticCode, hints: HintTable) -> Sites:
    """The candidates of both strands. A circle's first and last base stay intergenic."""
    parts = [part for way in Strand for part in _StrandSites(genome, way, model, code, hints).all()]
    sites = Sites(*map(np.concatenate, zip(*parts, strict=True)))
    margin = int(genome.circular)
    keep = (margin <= sites.position) & (sites.position <= len(genome) - margin)
    keep &= _can_pair(sites, keep)
    return Sites(*(column[keep] for column in sites))


def _can_pair(sites: Sites, among: np.ndarray) -> np.ndarray:
    """Whether a site's reading frame has a site that can be the exon's other edge."""
    follows = sites.exon_follows
    _, frames = np.unique(np.maximum(sites.left, sites.right), return_inverse=True)
    first, last = np.full(len(frames), np.iinfo(np.int64).max), np.full(len(frames), -1)
    np.minimum.at(first, frames[follows & among], sites.position[follows & among])
    np.maximum.at(last, frames[~follows & among], sites.position[~follows & among])
    return np.where(follows, sites.position < last[frames], sites.position > first[frames])


@cache
def _split_codons(code: GeneticCode, phase: int) -> tuple[np.ndarray, np.ndarray]:
    """The class of each beginning of a split codon, and whether a class and an ending are a stop.

    Beginnings and endings are numbers in base 5, for a base may be unknown.
    """
    stops = np.zeros(125, bool)
    for number, bases in enumerate(product(range(5), repeat=3)):
        if phase and UNKNOWN_BASE not in bases:
            stops[number] = CODONS[bases[0] * 16 + bases[1] * 4 + bases[2]] in code.stops
    endings, classes = np.unique(stops.reshape(5**phase, -1), axis=0, return_inverse=True)
    return classes.ravel(), endings


class _StrandSites:
    """The sites of one strand. Positions count from its 5' end until `_sites` turns them."""

    def __init__(
        self, genome: Genome, strand: Strand, model: Model, code: GeneticCode, hints: HintTable
    ) -> None:
        self.size, self.circular = len(genome), genome.circular
        self.strand, self.model, self.code = strand, model, code
        self.reading = Reading(genome, Span(0, self.size), strand)
        self.named = named_sites(hints, strand, self.size)
        self.coding, self.intronic = model.content.running_scores(self.reading.words)
        self.codons = self.reading.codons[: max(self.size - 2, 0)]
        stops = np.flatnonzero(code.residues[self.codons] == STOP_RESIDUE)
        self.stops = [stops[stops % 3 == frame] for frame in range(3)]

    def all(self) -> Iterator[Sites]:
        starts, stops = self._scores(Signal.START), self._scores(Signal.STOP)
        for frame in range(3):
            yield self._starts(frame, starts)
            yield self._stops(frame, stops)
            if self.model.animal:
                yield self._incomplete_stops(frame)
            if not self.circular:
                yield from self._contig_ends(frame)
        for group in range(len(GROUPS)):
            yield from self._donors(group)
            yield from self._acceptors(group)

    def _scores(self, signal: Signal) -> np.ndarray:
        return self.model.signals[signal].scores(self.reading.padded)

    def _starts(self, frame: int, scores: np.ndarray) -> Sites:
        at = np.flatnonzero(self.code.is_start[self.codons[frame::3]]) * 3 + frame
        is_atg = self.codons[at] == _ATG
        priors = np.append(self.model.start_codons, 0.0)[np.minimum(self.codons[at], UNKNOWN_CODON)]
        strong = scores[at] + priors >= self.model.signals[Signal.START].threshold
        keep = is_atg | strong | self.named.starts[at]
        atgs, at, is_atg, priors = at[is_atg], at[keep], is_atg[keep], priors[keep]
        last_stop = np.append(-1, self.stops[frame])[np.searchsorted(self.stops[frame], at)]
        last_atg = np.append(-1, atgs)[np.searchsorted(atgs, at)]
        features = {
            Feature.START_SIGNAL: scores[at],
            Feature.START_CODON: priors,
            Feature.START_OTHER_THAN_ATG: ~is_atg,
            Feature.START_AFTER_AN_ATG: last_atg > last_stop,
            Feature.GENES: 0.5,
        }
        return self._sites(SiteKind.START, at, frame, features, named=self.named.starts)

    def _stops(self, frame: int, scores: np.ndarray) -> Sites:
        at = self.stops[frame] + 3
        features = {Feature.STOP_SIGNAL: scores[at], Feature.GENES: 0.5}
        return self._sites(SiteKind.STOP, at, frame, features, named=self.named.stops)

    def _incomplete_stops(self, frame: int) -> Sites:
        """A named end just after an in-frame T or TA."""
        at = np.flatnonzero(self.named.stops)
        spare = (at - frame) % 3
        first, second = (self.reading.padded[MARGIN + at - spare + place] for place in (0, 1))
        at = at[(first == _T) & ((spare == 1) | ((spare == 2) & (second == _A)))]
        features = {Feature.INCOMPLETE_STOPS: 1.0, Feature.GENES: 0.5}
        return self._sites(SiteKind.STOP, at, frame, features, named=self.named.stops)

    def _contig_ends(self, frame: int) -> Iterator[Sites]:
        for at in (0, self.size):
            features = {Feature.PARTIAL_ENDS: 1.0, Feature.GENES: 0.5}
            yield self._sites(SiteKind.CONTIG_END, np.array([at]), frame, features, begins=not at)

    def _junctions(self, signal: Signal, named: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        scores = self._scores(signal)
        if signal in (Signal.DONOR_II, Signal.ACCEPTOR_II):
            named = named & (scores >= NAMED_GROUP_II_FLOOR)
        strong = (scores >= self.model.signals[signal].threshold) & (not self.model.animal)
        at = np.flatnonzero(strong | named)
        return at, scores[at]

    def _donors(self, group: int) -> Iterator[Sites]:
        donors, scores = self._junctions(Signal.donor(GROUPS[group]), self.named.donors)
        signal, _, count = _GROUP_FEATURES[group]
        for frame, phase in product(range(3), repeat=2):
            keep = (donors - frame) % 3 == phase
            at = donors[keep]
            classes = _split_codons(self.code, phase)[0][self._number(at - phase, phase)]
            features = {signal: scores[keep], count: 1.0, **self._intron_sums(at, group, -1)}
            channel = self._intron_channel(group, phase, classes)
            yield self._sites(SiteKind.DONOR, at, frame, features, channel, self.named.donors)

    def _acceptors(self, group: int) -> Iterator[Sites]:
        acceptors, scores = self._junctions(Signal.acceptor(GROUPS[group]), self.named.acceptors)
        for phase in range(3):
            endings = self._number(acceptors, 3 - phase)
            for number, makes_a_stop in enumerate(_split_codons(self.code, phase)[1]):
                for frame in range(3):
                    keep = ((acceptors - frame) % 3 == phase) & ~makes_a_stop[endings]
                    at = acceptors[keep]
                    features = self._intron_sums(at, group, 1)
                    features[_GROUP_FEATURES[group][1]] = scores[keep]
                    channel = self._intron_channel(group, phase, np.full(len(at), number))
                    named = self.named.acceptors
                    yield self._sites(SiteKind.ACCEPTOR, at, frame, features, channel, named)

    def _number(self, at: np.ndarray, count: int) -> np.ndarray:
        """`count` bases from each position, as a number in base 5."""
        number = np.zeros(len(at), np.int64)
        for offset in range(count):
            number = number * 5 + self.reading.padded[MARGIN + at + offset]
        return number

    def _intron_channel(self, group: int, phase: int, classes: np.ndarray) -> np.ndarray:
        return (intron_state(self.strand) << 32) + (classes * 3 + phase) * 2 + group

    def _intron_sums(self, at: np.ndarray, group: int, sign: int) -> dict[Feature, np.ndarray]:
        # With the tail's slope here, an intron's edge costs the same for every length in the tail.
        slope = self.model.lengths[Segment.intron(GROUPS[group])].slope
        return {
            Feature.INTRON_CONTENT: sign * self.intronic[at],
            Feature.INTRON_BASES: sign * at / BASES_PER_UNIT,
            Feature.INTRON_LENGTH: sign * at * slope,
        }

    def _sites(
        self,
        kind: SiteKind,
        at: np.ndarray,
        frame: int,
        features: Mapping[Feature, np.ndarray | float],
        intron: np.ndarray | None = None,
        named: np.ndarray | None = None,
        *,
        begins: bool = False,
    ) -> Sites:
        begins |= kind in (SiteKind.START, SiteKind.ACCEPTOR)
        forward = self.strand is Strand.FORWARD
        # The reading frame is numbered by the stops before it. A gene's own stop is not one.
        reach = 0 if begins else 3 if kind is SiteKind.STOP else 2
        state = exon_state(self.strand, frame if forward else (self.size - frame) % 3)
        exon = (state << 32) + np.searchsorted(self.stops[frame], at - reach)
        other = np.full(len(at), INTERGENIC_CHANNEL) if intron is None else intron
        sign = -1 if begins else 1
        matrix = np.zeros((len(at), len(Feature)))
        matrix[:, Feature.CODING_CONTENT] = sign * self.coding[frame, at]
        matrix[:, Feature.CODING_BASES] = sign * at / BASES_PER_UNIT
        for feature, values in features.items():
            matrix[:, feature] = values
        left, right = (other, exon) if begins == forward else (exon, other)
        return Sites(
            position=at if forward else self.size - at,
            kind=np.full(len(at), kind, np.int8),
            named=np.zeros(len(at), bool) if named is None else named[at],
            group=np.full(len(at), -1) if intron is None else group_of(intron),
            left=left,
            right=right,
            features=matrix,
        )
