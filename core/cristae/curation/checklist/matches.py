"""A protein against the profiles of every family, with a word for the strength of each match."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from cristae.alignment.proteins.protein_alignment import GAP, ProteinAlignment, align_protein
from cristae.errors import InputError
from cristae.formats.trained.shipped import SHIPPED_MODELS, load_model
from cristae.models import Model, Profile
from cristae.progress import Progress, silent

SURE, LIKELY = 15.0, 2.0
"""Nats beyond chance. `benchmarks/identification.py` counts how often other ORFs reach them."""
CLEAR_LEAD = 10.0
"""Nats by which a family must beat another on the same residues, as nad4 must beat nad5."""
LONGEST_PROTEIN = 10_000
"""Residues. An alignment takes three bytes for each of them and each column."""
MOST_MATCHES = 3
LEAST_COVERAGE = 0.2
"""Of the family. A weak match to less is not shown: any ORF has a few residues of any family."""


class Strength(StrEnum):
    SURE = "sure"
    LIKELY = "likely"
    OUTDONE = "weak: another family fits better"
    WEAK = "weak: as good as chance"


@dataclass(frozen=True, eq=False)
class FamilyMatch:
    """`lead` is in nats beyond the best that chance would give in the search that found it.

    `columns` counts those of the profile.
    """

    family: str
    alignment: ProteinAlignment
    columns: int
    lead: float
    strength: Strength = Strength.WEAK

    @property
    def names(self) -> bool:
        """Whether it is strong enough to name a gene by."""
        return self.strength in (Strength.SURE, Strength.LIKELY)

    @property
    def worth_showing(self) -> bool:
        return self.lead >= LIKELY or self.coverage >= LEAST_COVERAGE

    @property
    def identity(self) -> float:
        """The share of the matched residues that are the family's commonest."""
        return self.alignment.identical / max(self.alignment.matched, 1)

    @property
    def coverage(self) -> float:
        """The share of the family's columns that are matched."""
        return self.alignment.matched / self.columns

    @property
    def cells(self) -> np.ndarray:
        """Those of the alignment that have both a residue and a column."""
        return np.flatnonzero((self.alignment.residues != GAP) & (self.alignment.columns != GAP))

    @property
    def residues(self) -> range:
        """From the protein's first matched residue to its last."""
        matched = self.alignment.residues[self.cells]
        return range(matched[0], matched[-1] + 1) if len(matched) else range(0)


def every_profile(own: Model | None = None) -> tuple[Profile, ...]:
    """Those of a genome's own model, and then those of the shipped ones."""
    models = dict.fromkeys(filter(None, (own, *map(load_model, SHIPPED_MODELS))))
    return tuple(profile for model in models for profile in model.profiles)


def identify(
    protein: str, profiles: Sequence[Profile], progress: Progress = silent
) -> tuple[FamilyMatch, ...]:
    """The few families that match best, best first. There may be none."""
    protein = protein.removesuffix("*")
    if not 0 < len(protein) <= LONGEST_PROTEIN:
        cause = f"a protein to identify needs 1 to {LONGEST_PROTEIN:,} residues"
        raise InputError(f"{cause}, not {len(protein):,}")
    best: dict[str, FamilyMatch] = {}
    for number, profile in enumerate(profiles):
        progress("Comparing with every family", number / len(profiles))
        found = match_of(protein, profile, len(protein) * len(profiles))
        rival = best.get(profile.family)
        if found.worth_showing and (rival is None or found.lead > rival.lead):
            best[profile.family] = found
    ranked = sorted(best.values(), key=lambda each: -each.lead)
    return tuple(judged(each, ranked) for each in ranked[:MOST_MATCHES])


def match_of(protein: str, profile: Profile, trials: int) -> FamilyMatch:
    """It is not yet judged. `trials` is the whole search's residues times its profiles.

    Chance reaches a score s at most trials * exp(-s) times. The score is against the family's own
    composition, so an ORF of AT-rich DNA gains nothing by being as rich in K and N as rps3 is.
    """
    alignment = align_protein(protein, profile)
    return FamilyMatch(profile.family, alignment, len(profile), alignment.score - math.log(trials))


def judged(match: FamilyMatch, rivals: Iterable[FamilyMatch]) -> FamilyMatch:
    """With its strength, given the same protein's matches to other families."""
    own = match.residues
    margin = math.inf
    for rival in rivals:
        shared = min(own.stop, rival.residues.stop) - max(own.start, rival.residues.start)
        if rival.family != match.family and 2 * shared > len(own):
            margin = min(margin, match.alignment.score - rival.alignment.score)
    if match.lead < LIKELY:
        strength = Strength.WEAK
    elif margin < -CLEAR_LEAD:
        strength = Strength.OUTDONE
    else:
        sure = match.lead >= SURE and margin >= CLEAR_LEAD
        strength = Strength.SURE if sure else Strength.LIKELY
    return replace(match, strength=strength)
