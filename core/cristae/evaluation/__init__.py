"""How well predicted genes agree with a reference."""

from cristae.evaluation.accuracy import LEVELS, Accuracy, Counts, compare, same_structure
from cristae.evaluation.pairing import change_of, counterpart, disagreements, shared_bases
from cristae.evaluation.scope import conserved_only
from cristae.evaluation.validation import cross_validate

__all__ = [
    "LEVELS",
    "Accuracy",
    "Counts",
    "change_of",
    "compare",
    "conserved_only",
    "counterpart",
    "cross_validate",
    "disagreements",
    "same_structure",
    "shared_bases",
]
