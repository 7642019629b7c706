"""How well predicted genes agree with a reference."""

from cristae.evaluation.accuracy import LEVELS, Accuracy, Counts, compare
from cristae.evaluation.scope import conserved_only
from cristae.evaluation.validation import cross_validate

__all__ = ["LEVELS", "Accuracy", "Counts", "compare", "conserved_only", "cross_validate"]
