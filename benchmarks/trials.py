"""What the accuracy benchmarks share: the labelled genomes, and scoring by an outside script."""

import argparse
import csv
import json
import subprocess
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from cristae import Annotator, Genome, Record, format_gff3, read_records
from cristae.models import Model

SOUND_ONLY = frozenset({"moulds"})
"""Sets that are scored without the genes whose introns fit neither splicing rule."""

Predictions = Mapping[str, Record]
"""By accession."""


class Entry(NamedTuple):
    accession: str
    group: str
    fold: int
    record: Record

    @property
    def bare(self) -> Genome:
        return replace(self.record.genome, code=None)


@cache
def entries(data: Path, *groups: str) -> tuple[Entry, ...]:
    with (data / "manifest.tsv").open() as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["set"] in groups]
    return tuple(
        Entry(name, row["set"], int(row["fold"]), read_records(data / row["set"] / f"{name}.gb")[0])
        for row in rows
        for name in [row["accession"]]
    )


def predict(model: Model, tested: Iterable[Entry], features: str = "proteins") -> dict[str, Record]:
    """From the bare sequence, with confidences."""
    annotator = Annotator(model, features=features)
    decodings = ((each.accession, annotator.annotate(each.bare)) for each in tested)
    return {name: Record(found.genome, found.posterior().genes) for name, found in decodings}


@dataclass(frozen=True)
class Scorer:
    """`script` shares no code with Cristae."""

    script: Path
    data: Path

    def score(self, group: str, predictions: Predictions) -> dict[str, dict[str, float]]:
        with TemporaryDirectory() as folder:
            for accession, record in predictions.items():
                (Path(folder) / f"{accession}.gff3").write_text(format_gff3([record]))
            command = [sys.executable, self.script, "--json", "--predictions", folder]
            command += ["--reference", self.data / group, *["--sound"] * (group in SOUND_ONLY)]
            done = subprocess.run(command, check=True, capture_output=True, text=True)
        return json.loads(done.stdout)

    def row(self, title: str, group: str, predictions: Predictions) -> str:
        levels = self.score(group, predictions)
        cells = [
            f"{levels[level]['sensitivity']:.1%} / {levels[level]['precision']:.1%}"
            for level in ("gene", "intron", "exon", "base")
        ]
        return f"| {' | '.join([title, *cells])} |"


def heading(first: str) -> str:
    return f"\n| {first} | Genes | Introns | Exons | Bases |\n|---|--:|--:|--:|--:|"


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, required=True, help="has manifest.tsv and the sets")
    parser.add_argument("--scorer", type=Path, required=True, help="the scoring script")
    parser.add_argument("--jobs", type=int, default=2, help="processes")
    return parser
