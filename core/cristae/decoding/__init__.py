"""The semi-Markov CRF with complex hints."""

from cristae.decoding.alternatives import Alternative, alternatives
from cristae.decoding.base_odds import CONSERVATION, BaseOdds
from cristae.decoding.explanation import Explanation, explain
from cristae.decoding.forcing import shortfall
from cristae.decoding.lattice import Decoding, Lattice, Posterior
from cristae.decoding.review import Doubt, review_queue

__all__ = [
    "CONSERVATION",
    "Alternative",
    "BaseOdds",
    "Decoding",
    "Doubt",
    "Explanation",
    "Lattice",
    "Posterior",
    "alternatives",
    "explain",
    "review_queue",
    "shortfall",
]
