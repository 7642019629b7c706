"""The codons at which a family's genes begin: the code's own, and those that records agree on."""

from functools import lru_cache

import numpy as np

from cristae.genome import GeneticCode
from cristae.genome.codes import STOP_RESIDUE
from cristae.models.model import Model
from cristae.models.profile import Profile

LEAST_WEIGHT = 1.5
"""Of a family's references that begin with a codon, for it to be a start. One genus has less."""
LEAST_FAMILIES = 3
"""A codon that begins this many families may begin any, as TTT does in nematodes."""
PRIOR_WEIGHT = 5.0
"""The frequencies of all families count as this many references of each."""


def start_scores(model: Model, profile: Profile, code: GeneticCode) -> np.ndarray:
    """The log-probability of each codon number as the family's start; -inf if it is none."""
    counts = _counts(profile)
    shares = counts + PRIOR_WEIGHT * np.append(np.exp(model.start_codons), 1e-9)
    allowed = _sensible(code, (counts >= LEAST_WEIGHT) | _learnt(model)[0])
    return np.where(allowed, np.log(shares / shares.sum()), -np.inf)


def possible_starts(model: Model, code: GeneticCode) -> np.ndarray:
    """By codon number, whether a gene of any family may begin with it."""
    return _sensible(code, _learnt(model)[1])


def _sensible(code: GeneticCode, learnt: np.ndarray) -> np.ndarray:
    return code.is_start | (learnt & (code.residues < STOP_RESIDUE))


def _counts(profile: Profile) -> np.ndarray:
    references = profile.references
    return references.start_counts(references.weights) if references else np.zeros(65)


@lru_cache(maxsize=16)
def _learnt(model: Model) -> tuple[np.ndarray, np.ndarray]:
    """The starts of every family, and those of any."""
    counts = np.array([np.zeros(65), *map(_counts, model.profiles)])
    common = (counts > 0).sum(axis=0) >= LEAST_FAMILIES
    return common, common | (counts >= LEAST_WEIGHT).any(axis=0)
