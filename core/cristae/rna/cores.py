"""Finding intron cores: conserved elements in order, with likely gaps between them."""

from collections.abc import Iterator

import numpy as np

from cristae.alignment.dna import words
from cristae.genome import Genome, Span, Strand
from cristae.genome.clade import Clade
from cristae.kernel import inner
from cristae.rna.claims import Claims
from cristae.rna.genes import IntronCore
from cristae.rna.library import GAP_EDGES, CoreProfile, RnaLibrary
from cristae.rna.strands import RnaStrand, word_odds

LEAST_CORE = 22.0
"""Bits. A genome has about 2**17 places on its two strands, so chance seldom gives this."""
LEAST_ELEMENT = -3.0
"""Bits for an element to be chained at all. One poor element does not lose a core."""

_WORD = 4
"""Columns that one look-up scores. The tables of longer words would outgrow the cache."""
_GAP_BINS = np.searchsorted(GAP_EDGES, np.arange(GAP_EDGES[-1]), "right")


def find_cores(
    genome: Genome, library: RnaLibrary, clade: Clade | None = None
) -> tuple[IntronCore, ...]:
    """From left to right. No two overlap, for each belongs to an intron of its own."""
    calls = []
    for profile in library.cores_for(clade):
        count, _, width, _ = profile.elements.shape
        longest = min(count * width + (count - 1) * int(GAP_EDGES[-1]), len(genome))
        for strand in Strand:
            reading = RnaStrand(genome, strand, longest if genome.circular else 0)
            bases = reading.bases[: reading.own.stop + width]
            for score, starts in chains(bases, profile, reading.background, LEAST_CORE):
                if starts[-1] in reading.own:
                    elements = reading.placed(*(Span(start, start + width) for start in starts))
                    calls.append(IntronCore(profile.group, strand, elements, score))
    claims, chosen = Claims(genome), []
    for call in sorted(calls, key=lambda call: -call.score):
        if genome.holds(span := call.span) and not any(claims.overlaps(span)):
            claims.add(span)
            chosen.append(call)
    return tuple(sorted(chosen, key=lambda call: call.span))


def chains(
    bases: np.ndarray, profile: CoreProfile, background: np.ndarray, least: float
) -> Iterator[tuple[float, list[int]]]:
    """For each place of the last element, the best chain's score and where its elements start."""
    width = profile.elements.shape[2]
    spare = -width % _WORD
    odds = np.pad(profile.elements - np.log2(background), ((0, 0), (0, 0), (0, spare), (0, 1)))
    tables = word_odds(odds.T[:, at::_WORD] for at in range(_WORD)).T.copy()
    tables[:, :, 0] += profile.variants[..., None]
    numbers = words(np.pad(bases, (0, spare)), _WORD)
    places: list[np.ndarray] = []
    links: list[np.ndarray] = []
    totals = np.zeros(0)
    for number, table in enumerate(tables):
        scores = np.full(max(len(bases) - width + 1, 0), -np.inf)
        _scan(numbers, table, table.max(axis=0), scores)
        places.append(np.flatnonzero(scores >= LEAST_ELEMENT))
        gains = np.zeros(len(places[-1]))
        if number:
            gaps = profile.gaps[number - 1, _GAP_BINS].astype(float)
            gains[:] = -np.inf
            links.append(np.zeros(len(gains), np.int64))
            _link(places[-2] + width, totals, places[-1], gaps, gains, links[-1])
        totals = scores[places[-1]] + gains
    for last in np.flatnonzero(totals >= least):
        picks = [last]
        for link in reversed(links):
            picks.insert(0, link[picks[0]])
        yield float(totals[last]), [int(at[k]) for at, k in zip(places, picks, strict=True)]


@inner
def _scan(numbers: np.ndarray, table: np.ndarray, ceiling: np.ndarray, scores: np.ndarray) -> None:
    """Raise the score at each start to its best variant's, if that can reach LEAST_ELEMENT.

    `table` is by variant, part and word, and `ceiling` has the most of any variant.
    """
    for at in range(len(scores)):
        if _score(numbers, at, ceiling) >= LEAST_ELEMENT:
            for variant in range(len(table)):
                scores[at] = max(scores[at], _score(numbers, at, table[variant]))


@inner
def _score(numbers: np.ndarray, at: int, odds: np.ndarray) -> float:
    score = 0.0
    for part in range(len(odds)):
        score += odds[part, numbers[np.uint64(at + _WORD * part)]]
    return score


@inner
def _link(
    ends: np.ndarray,
    totals: np.ndarray,
    starts: np.ndarray,
    gaps: np.ndarray,
    gains: np.ndarray,
    links: np.ndarray,
) -> None:
    """For each start, the best total of an end before it plus their gap's score, and that end."""
    first = 0
    for k in range(len(starts)):
        while first < len(ends) and starts[k] - ends[first] >= len(gaps):
            first += 1
        for j in range(first, len(ends)):
            if ends[j] > starts[k]:
                break
            if totals[j] + gaps[starts[k] - ends[j]] > gains[k]:
                gains[k], links[k] = totals[j] + gaps[starts[k] - ends[j]], j
