"""Scoring predictions against references, and the report of `cristae evaluate`."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from cristae.errors import InputError
from cristae.evaluation import Accuracy, compare, conserved_only
from cristae.formats.records import read_genes
from cristae.formats.text import stem_of
from cristae.genome import Gene, Record
from cristae.genome.soundness import with_stops
from cristae_workbench.cli.batch.inputs import Failures
from cristae_workbench.cli.messages import counted, warn

Cases = Sequence[tuple[Path, Record]]
"""Reference records, each with its file."""
Found = dict[int, tuple[Gene, ...]]
"""Predicted genes by the index of their case. A case that failed has no entry."""


class Score(NamedTuple):
    path: Path
    name: str
    accuracy: Accuracy


def read_predictions(cases: Cases, source: Path, failures: Failures) -> Found:
    """A genome with no prediction counts as missed, so that losing a file cannot raise a score."""
    indices: dict[Path, list[int]] = {}
    for index, (path, _) in enumerate(cases):
        file = source / f"{stem_of(path)}.gff3" if source.is_dir() else source
        indices.setdefault(file, []).append(index)
    if source.is_dir() and not any(map(Path.exists, indices)):
        example = next(iter(indices)).name
        raise InputError(f"no file here is named after a reference, as {example} would be", source)
    found: Found = {}
    for file, own in indices.items():
        with failures.alone():
            genomes = [cases[index][1].genome for index in own]
            genes = read_genes(file, genomes) if file.exists() or file == source else {}
            for index, genome in zip(own, genomes, strict=True):
                if genome.name not in genes:
                    warn(f"{file}: no prediction for {genome.name}, so its genes count as missed")
                found[index] = genes.get(genome.name, ())
    return found


def score(cases: Cases, found: Found, *, all_genes: bool) -> list[Score]:
    scores = []
    for index, predicted in sorted(found.items()):
        path, record = cases[index]
        if all_genes:
            sides = with_stops(record.genome, record.genes), with_stops(record.genome, predicted)
        else:
            sides = conserved_only(record.genome, record.genes, predicted)
            if not sides[0]:
                warn(f"{record.genome.name} has no whole conserved gene; --all-genes counts others")
        scores.append(Score(path, record.genome.name, compare(record.genome, *sides)))
    return scores


def as_table(scores: Sequence[Score]) -> str:
    rows = [["level", "sensitivity", "precision", "right", "reference", "predicted"]]
    for level, counts in _total(scores).levels.items():
        shares = ["-" if r is None else f"{r:.1%}" for r in (counts.sensitivity, counts.precision)]
        rows.append([level, *shares, *map(str, asdict(counts).values())])
    lines = (f"{row[0]:<6}" + "".join(f"{cell:>13}" for cell in row[1:]) for row in rows)
    return "\n".join([counted(len(scores), "genome"), *lines])


def as_json(scores: Sequence[Score]) -> str:
    genomes = [{"name": s.name, "file": str(s.path), **_levels(s.accuracy)} for s in scores]
    return json.dumps({**_levels(_total(scores)), "genomes": genomes}, indent=2)


def _total(scores: Sequence[Score]) -> Accuracy:
    return sum((each.accuracy for each in scores), Accuracy())


def _levels(accuracy: Accuracy) -> dict[str, object]:
    return {
        level: {"sensitivity": counts.sensitivity, "precision": counts.precision, **asdict(counts)}
        for level, counts in accuracy.levels.items()
    }
