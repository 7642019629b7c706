"""Joints: the places where one segment ends and the next begins.

Most joints are one site. Where two genes touch or overlap, the left one's last site and the right
one's first make a single joint, which covers the shared bases. The first joint is the root, one
base before the sequence, and the last is the sink, one base after it.
"""

from typing import NamedTuple

import numpy as np

from cristae.decoding.sites import (
    INTERGENIC_CHANNEL,
    SiteKind,
    Sites,
    group_of,
    is_a_skip,
    state_of,
)
from cristae.genome import Strand
from cristae.hints.respect import INTERGENIC_STATE, exon_state
from cristae.models import CrfFeature, Model, Segment
from cristae.models.introns import EXONS, segments_for

LONGEST_OVERLAP = 8
"""Nearly every overlap between conserved genes in the yeast and mould records is of one base."""
LONGEST_NAMED_OVERLAP = 120
"""For two ends that hints name. The longest in those records is 37 bases; other fungi reach 74."""
SHORTEST_EXON = 3
"""So that no codon is split twice, and start and stop codons are whole."""
NO_TAIL = 2**40


class Joints(NamedTuple):
    """Sorted by `low`. The left segment ends at `high`, and the right one begins at `low`.

    `enters` and `leaves` index Channels, or are -1 at the root and the sink. `ends_gene` and
    `begins_gene` read from left to right; `closes` and `opens` are the same, but for partial ends.
    """

    low: np.ndarray
    high: np.ndarray
    enters: np.ndarray
    leaves: np.ndarray
    ends_gene: np.ndarray
    begins_gene: np.ndarray
    closes: np.ndarray
    opens: np.ndarray
    left_site: np.ndarray  # -1 at the root and the sink
    right_site: np.ndarray  # -1 but where two genes meet


class Channels(NamedTuple):
    """A segment's length score is at `tables[channel, begins gene, ends gene] + length`.

    From `tail` bases on, all lengths share one entry.
    """

    state: np.ndarray
    shortest: np.ndarray
    tail: np.ndarray
    tables: np.ndarray


def join(sites: Sites, size: int) -> tuple[Joints, np.ndarray]:
    """The joints of a sequence, and the channels that their numbers stand for."""
    ending, beginning = _meetings(sites)
    left = np.concatenate([np.arange(len(sites.position)), ending])
    right = np.concatenate([np.arange(len(sites.position)), beginning])
    order = np.argsort(sites.position[right], kind="stable")
    left, right = left[order], right[order]
    sides = np.concatenate([[INTERGENIC_CHANNEL], sites.left, sites.right])
    channels, numbers = np.unique(sides, return_inverse=True)
    enters, leaves = numbers[1:].reshape(2, -1)
    ends_gene, begins_gene = sites.right == INTERGENIC_CHANNEL, sites.left == INTERGENIC_CHANNEL
    whole = sites.kind != SiteKind.CONTIG_END

    def padded(root: int, column: np.ndarray, sink: int) -> np.ndarray:
        return np.concatenate([[root], column, [sink]]).astype(column.dtype)

    joints = Joints(
        low=padded(-1, sites.position[right], size + 1),
        high=padded(-1, sites.position[left], size + 1),
        enters=padded(-1, enters[left], INTERGENIC_CHANNEL),
        leaves=padded(INTERGENIC_CHANNEL, leaves[right], -1),
        ends_gene=padded(False, ends_gene[left], False),
        begins_gene=padded(False, begins_gene[right], False),
        closes=padded(False, (ends_gene & whole)[left], False),
        opens=padded(False, (begins_gene & whole)[right], False),
        left_site=padded(-1, left, -1),
        right_site=padded(-1, np.where(left == right, -1, right), -1),
    )
    return joints, channels


def _meetings(sites: Sites) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of a gene's right end and the left end of a gene that touches or overlaps it."""
    whole = sites.kind != SiteKind.CONTIG_END
    ends = np.flatnonzero((sites.right == INTERGENIC_CHANNEL) & whole)
    beginnings = np.flatnonzero((sites.left == INTERGENIC_CHANNEL) & whole)
    near = _pairs(sites, ends, beginnings, 0, LONGEST_OVERLAP)
    ends, beginnings = ends[sites.named[ends]], beginnings[sites.named[beginnings]]
    far = _pairs(sites, ends, beginnings, LONGEST_OVERLAP + 1, LONGEST_NAMED_OVERLAP)
    return np.concatenate([near[0], far[0]]), np.concatenate([near[1], far[1]])


def _pairs(
    sites: Sites, ends: np.ndarray, beginnings: np.ndarray, least: int, most: int
) -> tuple[np.ndarray, np.ndarray]:
    beginnings = beginnings[np.argsort(sites.position[beginnings], kind="stable")]
    first = np.searchsorted(sites.position[beginnings], sites.position[ends] - most)
    last = np.searchsorted(sites.position[beginnings], sites.position[ends] - least, "right")
    counts = last - first
    chosen = np.arange(counts.sum()) + np.repeat(last - np.cumsum(counts), counts)
    return np.repeat(ends, counts), beginnings[chosen]


def joint_features(joints: Joints, sites: Sites) -> np.ndarray:
    """A row of features for each joint."""
    left, right = joints.left_site, joints.right_site
    known = sites.features if len(sites.features) else np.zeros((1, len(CrfFeature)))
    features = known.take(left, axis=0, mode="clip")
    features[left < 0] = 0
    features[right >= 0] += known[right[right >= 0]]
    shared = joints.high - joints.low
    features[:, CrfFeature.OVERLAPS] = shared > 0
    features[:, CrfFeature.OVERLAPPING_BASES] = shared
    return features


def length_tables(
    channels: np.ndarray, model: Model, longest_exon: int
) -> tuple[Channels, np.ndarray, int]:
    """The channels, all length scores in one array, and where in it the introns' scores begin."""
    scores, offsets = [np.zeros(2)], {}
    for segment in segments_for(model.introns):
        lengths = model.lengths[segment]
        intron = segment not in EXONS
        upto = np.arange((len(lengths.head) if intron else longest_exon) + 1)
        offsets[segment] = sum(map(len, scores))
        scores.append(lengths.log_probabilities(upto) - (lengths.slope * upto if intron else 0))

    state = state_of(channels)
    exon = state >= exon_state(Strand.FORWARD, 0)
    tail = np.where(exon, NO_TAIL, 1)
    tables = np.zeros((len(channels), 2, 2), np.int64)
    for number, kind in enumerate(model.introns):
        chosen = ~exon & (state != INTERGENIC_STATE) & (group_of(channels) == number)
        chosen &= ~is_a_skip(channels)
        tail[chosen] = len(model.lengths[kind.segment].head)
        tables[chosen] = offsets[kind.segment]
    reverse = state >= exon_state(Strand.REVERSE, 0)
    for left in (0, 1):
        for right in (0, 1):
            for chosen, first, last in ((exon & ~reverse, left, right), (reverse, right, left)):
                segment = Segment.exon(first=bool(first), last=bool(last))
                tables[chosen, left, right] = offsets[segment]
    result = Channels(state, np.where(exon, SHORTEST_EXON, 1), tail, tables)
    return result, np.concatenate(scores), offsets[model.introns[0].segment]
