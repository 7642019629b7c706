"""The accuracy of a set of genomes, as a table or as JSON."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from cristae.evaluation import Accuracy
from cristae.reports.wording import share_text


class GenomeScore(NamedTuple):
    """A genome's accuracy, with its name and the file of its reference."""

    path: Path
    name: str
    accuracy: Accuracy


def accuracy_table(scores: Sequence[GenomeScore]) -> str:
    """The total, with a line for each level."""
    rows = [["level", "sensitivity", "precision", "right", "reference", "predicted"]]
    for level, counts in _total(scores).levels.items():
        shares = map(share_text, (counts.sensitivity, counts.precision))
        rows.append([level, *shares, *map(str, asdict(counts).values())])
    return "\n".join(f"{row[0]:<6}" + "".join(f"{cell:>13}" for cell in row[1:]) for row in rows)


def accuracy_json(scores: Sequence[GenomeScore]) -> str:
    """The total, and then each genome."""
    genomes = [{"name": s.name, "file": str(s.path), **_levels(s.accuracy)} for s in scores]
    return json.dumps({**_levels(_total(scores)), "genomes": genomes}, indent=2)


def _total(scores: Sequence[GenomeScore]) -> Accuracy:
    return sum((each.accuracy for each in scores), Accuracy())


def _levels(accuracy: Accuracy) -> dict[str, object]:
    return {
        level: {"sensitivity": counts.sensitivity, "precision": counts.precision, **asdict(counts)}
        for level, counts in accuracy.levels.items()
    }
