"""Candidate starts, stops, donors and acceptors, with their features.

A segment joins two sites of one *channel*. An exon's channel is its open reading frame, so it
cannot hold a stop codon. An intron's channel is its strand, group and phase, and which endings
of the split codon would be a stop. All intergenic DNA is one channel.

Features that sum over a segment's bases are prefix sums: minus at one site, plus at the other.
"""

from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from cristae.decoding.breaks import breaks_on
from cristae.decoding.hint_table import HintTable
from cristae.decoding.named_sites import named_sites
from cristae.genome import GeneticCode, Genome, Span, Strand
from cristae.genome.bases import CODONS, UNKNOWN_BASE, UNKNOWN_CODON, encode
from cristae.genome.codes import EDITED_STOPS, STOP_RESIDUE
from cristae.genome.frameshift import Frameshift
from cristae.hints.respect import exon_state, intron_state
from cristae.models import CrfFeature, Model, Signal
from cristae.models.features import BASES_PER_UNIT
from cristae.models.introns import Splicing
from cristae.models.reading import Reading
from cristae.models.signals import MARGIN
from cristae.models.starts import possible_starts

INTERGENIC_CHANNEL = 0
NAMED_GROUP_II_FLOOR = -4.0
"""Any named junction can be group I, but group II only with a signal that scores this much."""
SKIP_REFUND = 4.0
"""A skip parts an exon in two. This gives back most of what the second's length would cost."""

_FIRST_SKIP = 1 << 16
"""Each skip has an intron channel of its own, from this number on."""
_ATG = CODONS.index("ATG")
_EDITED_STOPS = [CODONS.index(codon) for codon in EDITED_STOPS]
_T, _A = encode("TA")


class SiteKind(IntEnum):
    START = 0
    STOP = 1
    DONOR = 2
    ACCEPTOR = 3
    CONTIG_END = 4


class Sites(NamedTuple):
    """`left` and `right` are the channels on each side; `group` is -1 or a model's intron."""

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


def is_a_skip(intron_channels: np.ndarray) -> np.ndarray:
    return intron_channels & 0xFFFFFFFF >= _FIRST_SKIP


def find_sites(
    genome: Genome,
    span: Span,
    model: Model,
    code: GeneticCode,
    hints: HintTable,
    frameshifts: Sequence[Frameshift] = (),
) -> Sites:
    """The candidates of both strands, counted from the span's start.

    The span's first and last base stay intergenic, unless a linear sequence ends there.
    """
    readings = (Reading(genome, span, way) for way in Strand)
    strands = (_StrandSites(reading, model, code, hints, frameshifts) for reading in readings)
    parts = [part for strand in strands for part in strand.all()]
    sites = Sites(*map(np.concatenate, zip(*parts, strict=True)))
    first = int(genome.circular or span.start > 0)
    last = len(span) - int(genome.circular or span.end < len(genome))
    keep = (first <= sites.position) & (sites.position <= last)
    keep &= _can_pair(sites, keep)
    return Sites(*(column.compress(keep, axis=0) for column in sites))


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
        self,
        reading: Reading,
        model: Model,
        code: GeneticCode,
        hints: HintTable,
        frameshifts: Sequence[Frameshift],
    ) -> None:
        self.size, self.circular = len(reading), reading.genome.circular
        self.reading, self.strand, self.model, self.code = reading, reading.strand, model, code
        self.named = named_sites(hints, self.strand, self.size)
        self.coding, self.intronic = model.content.running_scores(model.content.words(reading))
        self.codons = self.reading.codons[: max(self.size - 2, 0)]
        stops = np.flatnonzero(code.residues[self.codons] == STOP_RESIDUE)
        self.endings = [stops[stops % 3 == frame] for frame in range(3)]
        self.skips, passable = breaks_on(reading, frameshifts)
        self.stops = [np.setdiff1d(own, passable) if passable else own for own in self.endings]

    def all(self) -> Iterator[Sites]:
        for frame in range(3):
            yield self._starts(frame)
            yield self._stops(frame)
            if self.model.clade.cut_at_trnas:
                yield self._incomplete_stops(frame)
            if self.model.clade.edits_rna:
                yield self._edited_stops(frame)
            if not self.circular:
                yield from self._contig_ends(frame)
        spliced = self.model.clade.introns or self.named.donors.any()
        for group in range(len(self.model.introns) if spliced else 0):
            yield from self._donors(group)
            yield from self._acceptors(group)
        yield from self._skips()

    def _scores(self, signal: Signal, at: np.ndarray) -> np.ndarray:
        return self.model.signals[signal].scores_at(self.reading.padded, at)

    def _starts(self, frame: int) -> Sites:
        possible = possible_starts(self.model, self.code)
        at = np.flatnonzero(possible[self.codons[frame::3]]) * 3 + frame
        is_atg = self.codons[at] == _ATG
        priors = np.append(self.model.start_codons, 0.0)[np.minimum(self.codons[at], UNKNOWN_CODON)]
        scores = self._scores(Signal.START, at)
        strong = scores + priors >= self.model.signals[Signal.START].threshold
        keep = is_atg | (strong & self.code.is_start[self.codons[at]]) | self.named.starts[at]
        atgs, at, is_atg, priors = at[is_atg], at[keep], is_atg[keep], priors[keep]
        last_stop = np.append(-1, self.stops[frame])[np.searchsorted(self.stops[frame], at)]
        last_atg = np.append(-1, atgs)[np.searchsorted(atgs, at)]
        features: dict[CrfFeature, np.ndarray | float] = {
            CrfFeature.START_SIGNAL: scores[keep],
            CrfFeature.START_CODON: priors,
            CrfFeature.START_OTHER_THAN_ATG: ~is_atg,
            CrfFeature.START_AFTER_AN_ATG: last_atg > last_stop,
            CrfFeature.GENES: 0.5,
        }
        return self._sites(SiteKind.START, at, frame, features, named=self.named.starts)

    def _stops(self, frame: int) -> Sites:
        at = self.endings[frame] + 3
        features: dict[CrfFeature, np.ndarray | float] = {
            CrfFeature.STOP_SIGNAL: self._scores(Signal.STOP, at),
            CrfFeature.GENES: 0.5,
        }
        return self._sites(SiteKind.STOP, at, frame, features, named=self.named.stops)

    def _incomplete_stops(self, frame: int) -> Sites:
        """A named end just after an in-frame T or TA."""
        at = np.flatnonzero(self.named.stops)
        spare = (at - frame) % 3
        first, second = (self.reading.padded[MARGIN + at - spare + place] for place in (0, 1))
        at = at[(first == _T) & ((spare == 1) | ((spare == 2) & (second == _A)))]
        features = {CrfFeature.INCOMPLETE_STOPS: 1.0, CrfFeature.GENES: 0.5}
        return self._sites(SiteKind.STOP, at, frame, features, named=self.named.stops)

    def _edited_stops(self, frame: int) -> Sites:
        """A named end just after a codon that editing would make a stop."""
        at = np.flatnonzero(self.named.stops)
        at = at[(at >= 3) & ((at - frame) % 3 == 0)]
        at = at[np.isin(self.codons[at - 3], _EDITED_STOPS)]
        features = {CrfFeature.INCOMPLETE_STOPS: 1.0, CrfFeature.GENES: 0.5}
        return self._sites(SiteKind.STOP, at, frame, features, named=self.named.stops)

    def _contig_ends(self, frame: int) -> Iterator[Sites]:
        for at in (0, self.size):
            features = {CrfFeature.PARTIAL_ENDS: 1.0, CrfFeature.GENES: 0.5}
            yield self._sites(SiteKind.CONTIG_END, np.array([at]), frame, features, begins=not at)

    def _junctions(
        self, end: Splicing, named: np.ndarray, word_offset: int
    ) -> tuple[np.ndarray, dict[CrfFeature, np.ndarray]]:
        """The candidates for one end of an intron, and their signals."""
        signal = self.model.signals[end.signal]
        if not self.model.clade.introns:
            at = np.empty(0, np.int64)
        elif end.words:
            bases = self.reading.padded[MARGIN + word_offset :][: self.size + 2]
            wanted = np.zeros(25, bool)
            wanted[[encode(word) @ (5, 1) for word in end.words]] = True
            at = np.flatnonzero(wanted[bases[:-1] * 5 + bases[1:]])
            at = at[self._scores(end.signal, at) >= signal.threshold]
        else:
            at = np.flatnonzero(signal.scores(self.reading.padded) >= signal.threshold)
        asked = np.flatnonzero(named)
        if end.signal in (Signal.DONOR_II, Signal.ACCEPTOR_II):
            asked = asked[self._scores(end.signal, asked) >= NAMED_GROUP_II_FLOOR]
        chosen = np.zeros(self.size + 1, bool)
        chosen[at] = chosen[asked] = True
        at = np.flatnonzero(chosen)
        return at, {feature: self._scores(each, at) for each, feature in end.signals}

    def _donors(self, group: int) -> Iterator[Sites]:
        kind = self.model.introns[group]
        donors, signals = self._junctions(kind.donor, self.named.donors, 0)
        for frame, phase in product(range(3), repeat=2):
            keep = (donors - frame) % 3 == phase
            at = donors[keep]
            classes = _split_codons(self.code, phase)[0][self._number(at - phase, phase)]
            features = {feature: scores[keep] for feature, scores in signals.items()}
            features |= {kind.counter: np.ones(len(at)), **self._intron_sums(at, group, -1)}
            channel = self._intron_channel(group, phase, classes)
            yield self._sites(SiteKind.DONOR, at, frame, features, channel, self.named.donors)

    def _acceptors(self, group: int) -> Iterator[Sites]:
        end = self.model.introns[group].acceptor
        acceptors, signals = self._junctions(end, self.named.acceptors, -2)
        for phase in range(3):
            endings = self._number(acceptors, 3 - phase)
            for number, makes_a_stop in enumerate(_split_codons(self.code, phase)[1]):
                for frame in range(3):
                    keep = ((acceptors - frame) % 3 == phase) & ~makes_a_stop[endings]
                    at = acceptors[keep]
                    features = {feature: scores[keep] for feature, scores in signals.items()}
                    features |= self._intron_sums(at, group, 1)
                    channel = self._intron_channel(group, phase, np.full(len(at), number))
                    named = self.named.acceptors
                    yield self._sites(SiteKind.ACCEPTOR, at, frame, features, channel, named)

    def _skips(self) -> Iterator[Sites]:
        """They are about free, as is reading through a stop: their genes' hints weigh them."""
        refund = {CrfFeature.EXON_LENGTH: SKIP_REFUND}
        for number, (start, end, frame) in enumerate(self.skips):
            channel = np.array([(intron_state(self.strand) << 32) + _FIRST_SKIP + 2 * number])
            yield self._sites(SiteKind.DONOR, np.array([start]), frame, refund, channel)
            onward = (frame + end - start) % 3
            yield self._sites(SiteKind.ACCEPTOR, np.array([end]), onward, {}, channel)

    def _number(self, at: np.ndarray, count: int) -> np.ndarray:
        """`count` bases from each position, as a number in base 5."""
        number = np.zeros(len(at), np.int64)
        for offset in range(count):
            number = number * 5 + self.reading.padded[MARGIN + at + offset]
        return number

    def _intron_channel(self, group: int, phase: int, classes: np.ndarray) -> np.ndarray:
        return (intron_state(self.strand) << 32) + (classes * 3 + phase) * 2 + group

    def _intron_sums(self, at: np.ndarray, group: int, sign: int) -> dict[CrfFeature, np.ndarray]:
        # With the tail's slope here, an intron's edge costs the same for every length in the tail.
        slope = self.model.lengths[self.model.introns[group].segment].slope
        return {
            CrfFeature.INTRON_CONTENT: sign * self.intronic[at],
            CrfFeature.INTRON_BASES: sign * at / BASES_PER_UNIT,
            CrfFeature.INTRON_LENGTH: sign * at * slope,
        }

    def _sites(
        self,
        kind: SiteKind,
        at: np.ndarray,
        frame: int,
        features: Mapping[CrfFeature, np.ndarray | float],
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
        matrix = np.zeros((len(at), len(CrfFeature)))
        matrix[:, CrfFeature.CODING_CONTENT] = sign * self.coding[frame, at]
        matrix[:, CrfFeature.CODING_BASES] = sign * at / BASES_PER_UNIT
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
