"""Finding intron cores: conserved elements in order, with likely gaps between them."""

from collections.abc import Iterator

import numpy as np

from cristae.genome import Genome, Span, Strand
from cristae.kernel import kernel
from cristae.rna.genes import IntronCore
from cristae.rna.library import GAP_EDGES, CoreProfile, RnaLibrary
from cristae.rna.shipped import shipped_library
from cristae.rna.strands import Reading

LEAST_CORE = 22.0
"""Bits. A genome has about 2**17 places on its two strands, so chance seldom gives this."""
LEAST_ELEMENT = -3.0
"""Bits for an element to be chained at all. One poor element does not lose a core."""

_GAP_BINS = np.searchsorted(GAP_EDGES, np.arange(GAP_EDGES[-1]), "right")


def find_cores(genome: Genome, library: RnaLibrary | None = None) -> tuple[IntronCore, ...]:
    """From left to right. No two overlap, for each belongs to an intron of its own."""
    calls = []
    for profile in (library or shipped_library()).cores:
        count, _, width, _ = profile.elements.shape
        longest = min(count * width + (count - 1) * int(GAP_EDGES[-1]), len(genome))
        for strand in Strand:
            reading = Reading(genome, strand, longest if genome.circular else 0)
            bases = reading.bases[: reading.own.stop + width]
            for score, starts in chains(bases, profile, reading.background, LEAST_CORE):
                if starts[-1] in reading.own:
                    elements = reading.placed(*(Span(start, start + width) for start in starts))
                    calls.append(IntronCore(profile.group, strand, elements, score))
    chosen: list[IntronCore] = []
    for call in sorted(calls, key=lambda call: -call.score):
        if genome.holds(call.span) and not any(genome.overlap(call.span, c.span) for c in chosen):
            chosen.append(call)
    return tuple(sorted(chosen, key=lambda call: call.span))


def chains(
    bases: np.ndarray, profile: CoreProfile, background: np.ndarray, least: float
) -> Iterator[tuple[float, list[int]]]:
    """For each place of the last element, the best chain's score and where its elements start."""
    odds = np.pad(profile.elements - np.log2(background), ((0, 0), (0, 0), (0, 0), (0, 1)))
    places: list[np.ndarray] = []
    links: list[np.ndarray] = []
    totals = np.zeros(0)
    for number, element in enumerate(odds):
        scores = _scan(bases, element, profile.variants[number].astype(float))
        places.append(np.flatnonzero(scores >= LEAST_ELEMENT))
        gains = np.zeros(len(places[-1]))
        if number:
            gaps = profile.gaps[number - 1, _GAP_BINS].astype(float)
            gains, link = _link(places[-2] + element.shape[1], totals, places[-1], gaps)
            links.append(link)
        totals = scores[places[-1]] + gains
    for last in np.flatnonzero(totals >= least):
        picks = [last]
        for link in reversed(links):
            picks.insert(0, link[picks[0]])
        yield float(totals[last]), [int(at[k]) for at, k in zip(places, picks, strict=True)]


@kernel
def _scan(bases: np.ndarray, odds: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """The best variant's score at each start."""
    scores = np.full(max(len(bases) - odds.shape[1] + 1, 0), -np.inf)
    for at in range(len(scores)):
        for variant in range(len(odds)):
            score = shares[variant]
            for column in range(odds.shape[1]):
                score += odds[variant, column, bases[at + column]]
            scores[at] = max(scores[at], score)
    return scores


@kernel
def _link(
    ends: np.ndarray, totals: np.ndarray, starts: np.ndarray, gaps: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each start, the best total of an end before it plus their gap's score, and that end."""
    gains, links = np.full(len(starts), -np.inf), np.zeros(len(starts), np.int64)
    for k, start in enumerate(starts):
        for j in range(np.searchsorted(ends, start - len(gaps), "right"), len(ends)):
            if ends[j] > start:
                break
            if totals[j] + gaps[start - ends[j]] > gains[k]:
                gains[k], links[k] = totals[j] + gaps[start - ends[j]], j
    return gains, links
