"""The fold of a cross-validation that each record is in."""

import re
from collections.abc import Sequence
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.names import listing, name_matcher
from cristae.formats.text import stem_of
from cristae.formats.trained.folds import read_folds
from cristae.genome import Record
from cristae.training.examples import folds_by_genus


def fold_labels(cases: Sequence[tuple[Path, Record]], folds: str) -> list[str]:
    """For each record and its file. `folds` is a number of folds, or the path of a table."""
    if re.fullmatch("-?[0-9]{1,9}", folds):
        genera = [record.genus for _, record in cases]
        if not 2 <= int(folds) <= len(set(genera)):
            raise InputError(
                f"--folds must be at least 2, and at most the number of genera, which is "
                f"{len(set(genera))}: {listing(dict.fromkeys(genera))}"
            )
        return list(map(str, folds_by_genus(genera, int(folds))))
    table = read_folds(folds)
    labels, meant = [], name_matcher(table)
    for path, record in cases:
        name = record.genome.name
        accession = meant(name) or meant(stem_of(path))
        if accession is None:
            raise InputError(f"no row gives a fold for {name} of {path}", folds)
        labels.append(table[accession])
    return labels
