"""The warnings that cast doubt on a whole annotation, and so are said before all else."""

from collections.abc import Iterable

POOR_FIT = "no model fits well"
"""How the warning begins. The reason may follow."""
NOTHING_FOUND = "no conserved mitochondrial gene was found"


def fit_warning(warnings: Iterable[str]) -> str:
    """The first of them that says so of the whole genome. Empty if none does."""
    return next((each for each in warnings if each.startswith((POOR_FIT, NOTHING_FOUND))), "")
