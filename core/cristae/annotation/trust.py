"""From a gene's posterior probability to its confidence.

The posterior knows only the structures in the lattice, so it is sure of a bad gene that has no
rival. With the weights w of the TrustFeatures x:

    confidence = logistic(w . x over the others) * exp(-w . x over the oddities)
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins import Alignment
from cristae.alignment.proteins.protein_alignment import GAP, align_protein
from cristae.alignment.proteins.ranking import odd_intron_lengths, residue_numbers
from cristae.genome import Gene, Genome, genetic_code
from cristae.genome.codes import STOP_RESIDUE, encode_protein
from cristae.genome.runs import is_skip
from cristae.genome.suspicion import slip_of
from cristae.models import Model, Profile
from cristae.models.features import TrustFeature as Feature
from cristae.models.references import sketch

ODDITIES = slice(Feature.ODD_LENGTH, None)
MOST_IF_BROKEN = 0.5
"""The confidence of a gene with a frameshift or an inner stop, which only a curator can settle."""
MOST_IF_TINY_EXON = 0.9
"""That of a gene with an exon too short to place, or that lacks residues at a junction as if one
were missed. Records have too few such genes to fit a weight."""

_AT_A_JUNCTION, _TINY_EXON = 4, 6
"""Residues, and bases."""
_SHORT_EXON = 80
"""Bases: the scale at which a last exon can be a chance match."""
_FAIR_MATCH = 0.6
"""Of what a protein drawn from the profile would score. Less is a weak match."""
_OUTLIERS, _USUAL_SPREAD, _LENGTH_UNIT = 0.1, 0.05, 0.1
"""A length is odd 5% beyond those of most near references, and a unit odder with each 10%."""
_POOR_SHARE, _USUAL_DEFICIT, _DEFICIT_UNIT = 0.4, 10.0, 20.0
"""A stretch is poor by the nats that it lacks of 40% of the gene's own rate of matching."""
_NOTABLE = 0.03
"""An oddity that takes this share of the confidence is put in words."""
_MOST_ODDS = 1e15


class Traits(NamedTuple):
    """All features but the posterior's, and in words each oddity and any sign of a tiny exon."""

    features: np.ndarray
    oddities: tuple[str, str]
    broken: bool
    tiny_exon: str


def log_odds(probability: float) -> float:
    odds = probability / max(1 - probability, 1 / _MOST_ODDS)
    return math.log(max(odds, 1 / _MOST_ODDS))


def confidence_of(features: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """For one row of features, or a matrix."""
    usual = slice(Feature.ODD_LENGTH)
    chosen = 0.5 + 0.5 * np.tanh(features[..., usual] @ weights[usual] / 2)
    return chosen * np.exp(-features[..., ODDITIES] @ weights[ODDITIES])


class Trust:
    """Judges the genes of one genome. `alignments` only save aligning their genes again."""

    def __init__(self, genome: Genome, model: Model, alignments: Sequence[Alignment]) -> None:
        self._genome, self._model = genome, model
        self._code = genetic_code(genome.code or model.usual_code)
        self._alignments = alignments
        self.traits = lru_cache(maxsize=1024)(self._traits)

    def __call__(self, gene: Gene, probability: float) -> tuple[float, str]:
        """The confidence, and in words what is odd about the gene, if anything is."""
        if (traits := self.traits(gene)) is None:
            return probability, ""
        confidence, reason = probability, ""
        if (weights := self._model.trust) is not None:
            features = traits.features.copy()
            features[Feature.POSTERIOR] = log_odds(probability)
            confidence = float(confidence_of(features, weights))
            costs = features[ODDITIES] * weights[ODDITIES]
            reason = traits.oddities[costs.argmax()] if costs.max() >= _NOTABLE else ""
            if traits.tiny_exon:
                confidence, reason = confidence * MOST_IF_TINY_EXON, reason or traits.tiny_exon
        if traits.broken:
            return min(confidence, MOST_IF_BROKEN), "its reading frame breaks"
        return confidence, reason

    def _traits(self, gene: Gene) -> Traits | None:
        """None for a gene of no family."""
        used = (each.profile for each in self._alignments if each.family == gene.name)
        if (profile := next(used, None) or self._model.profile_of(gene.name)) is None:
            return None
        protein = gene.protein(self._genome, self._code)
        columns, numbers = self._matched(gene, protein, profile)
        residues = encode_protein(protein + "X").take(numbers, mode="clip")
        features, oddness = np.zeros(len(Feature)), odd_intron_lengths(gene)
        features[Feature.CONSTANT], features[Feature.SPLICED] = 1, bool(oddness)
        if oddness:
            last = gene.exons[:: gene.strand][-1]
            features[Feature.SHORT_LAST_EXON] = math.exp(-len(last) / _SHORT_EXON)
            features[Feature.ODD_INTRON_LENGTH] = max(oddness)
        begins = gene.partial_start or gene.cds(self._genome).startswith("ATG")
        features[Feature.START_OTHER_THAN_ATG] = not begins
        fit, features[Feature.POOR_STRETCH], stretch = _fit(
            gene, profile, columns, numbers, residues
        )
        features[Feature.WEAK_MATCH] = max(1 - fit / _FAIR_MATCH, 0)
        length = ""
        if (references := profile.references) and not (gene.partial_start or gene.partial_stop):
            kinship = references.kinship(sketch(columns, residues), len(profile))
            low, high = references.usual_lengths(kinship, _OUTLIERS)
            size = max(len(protein), 1)
            beyond = max(math.log(low / size), math.log(size / high)) - _USUAL_SPREAD
            features[Feature.ODD_LENGTH] = math.log1p(max(beyond, 0) / _LENGTH_UNIT)
            usual = f"{low:,}" if low == high else f"{low:,} to {high:,}"
            length = f"it has {size:,} residues, and its nearest references {usual}"
        slip = slip_of(gene, self._model.clade)
        broken = "*" in protein or sum(map(is_skip, gene.introns)) > bool(slip)
        return Traits(features, (length, stretch), broken, _tiny_exon(gene, columns, numbers))

    def _matched(self, gene: Gene, protein: str, profile: Profile) -> tuple[np.ndarray, np.ndarray]:
        """The columns that the protein matches, and the places of those residues in it."""
        own = (each for each in self._alignments if each.family == gene.name)
        for candidate in (candidate for each in own for candidate in each.candidates):
            if candidate.gene == gene:
                return candidate.columns, residue_numbers(gene, candidate.positions)
        found = align_protein(protein, profile)
        paired = (found.residues != GAP) & (found.columns != GAP)
        return found.columns[paired], found.residues[paired]


def _tiny_exon(gene: Gene, columns: np.ndarray, numbers: np.ndarray) -> str:
    sizes = list(map(len, gene.exons[:: gene.strand]))
    for exon, size in enumerate(sizes[1:-1], 2):
        if size <= _TINY_EXON:
            return f"exon {exon} has only {size} bases, which could also lie elsewhere"
    lacking, junctions = np.diff(columns) - np.diff(numbers), np.cumsum(sizes[:-1]) / 3
    for intron, at in enumerate(junctions, 1):
        if (count := lacking[abs(numbers[1:] - at) <= _AT_A_JUNCTION].sum()) > 0:
            lack = "a usual residue" if count == 1 else f"{count:,} usual residues"
            return f"it lacks {lack} at intron {intron}, where a short exon may be missing"
    return ""


def _fit(
    gene: Gene, profile: Profile, columns: np.ndarray, numbers: np.ndarray, residues: np.ndarray
) -> tuple[float, float, str]:
    """The share of the expected score that the matches earn; the worst stretch, also in words."""
    if not len(columns):
        return 0.0, 1.0, f"it does not match {profile.family}"
    odds, expected = _odds(profile)
    gains = np.zeros(len(profile))
    gains[columns] = odds[columns, np.minimum(residues, STOP_RESIDUE)]
    fit = float(gains.sum() / expected[columns].sum())
    deficits = _POOR_SHARE * max(fit, 0) * expected - gains
    if gene.partial_start:
        deficits[: columns[0]] = 0
    if gene.partial_stop:
        deficits[columns[-1] + 1 :] = 0
    sums = np.append(0, np.cumsum(deficits))
    end = int((sums - np.minimum.accumulate(sums)).argmax())
    start = int(sums[: end + 1].argmin())
    poor = math.log1p(max(sums[end] - sums[start] - _USUAL_DEFICIT, 0) / _DEFICIT_UNIT)
    there = numbers[(start <= columns) & (columns < end)]
    if 2 * len(there) >= max(end - start, 1):
        return fit, poor, f"residues {there[0] + 1:,} to {there[-1] + 1:,} match poorly"
    near = numbers[min(int(np.searchsorted(columns, start)), len(numbers) - 1)] + 1
    return fit, poor, f"it lacks {end - start - len(there):,} usual residues near residue {near:,}"


@lru_cache(maxsize=64)
def _odds(profile: Profile) -> tuple[np.ndarray, np.ndarray]:
    """Log-odds by column and residue, with 0 for a stop, and what each column expects."""
    emissions = profile.emissions[0].astype(float)
    odds = emissions - np.log(np.exp(emissions).mean(axis=0))
    expected = np.maximum((np.exp(emissions) * odds).sum(axis=1), 1e-6)
    return np.pad(odds, ((0, 0), (0, 1))), expected
