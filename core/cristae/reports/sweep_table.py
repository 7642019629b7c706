"""Accuracy against each bonus, as a table."""

from collections.abc import Sequence

from cristae.evaluation import LEVELS
from cristae.formats.cells import tab_separated
from cristae.tuning import Sweep

_MEASURES = ("sensitivity", "precision")


def sweep_table(sweeps: Sequence[Sweep]) -> str:
    """Tab-separated, with a row for each range of a bonus that has one accuracy."""
    columns = [(level, measure) for level in reversed(LEVELS) for measure in _MEASURES]
    rows = []
    for each in sweeps:
        for low, high, accuracy in each.steps:
            shares = [getattr(accuracy.levels[level], measure) for level, measure in columns]
            cells = ["NA" if share is None else f"{share:.4f}" for share in shares]
            rows.append([each.group, f"{low:.6f}", f"{high:.6f}", *cells])
    return tab_separated(f"group from to {' '.join(map('_'.join, columns))}", rows)
