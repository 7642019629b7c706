"""What the benchmarks share: their options, the labelled genomes, and scoring."""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from accessions import listed

from cristae import Annotator, Gene, Genome, Record, format_gff3, read_records
from cristae.evaluation import conserved_only
from cristae.formats.trained.model import read_model, write_model
from cristae.formats.trained.rna_library import read_library, write_library
from cristae.genome.clade import shipped_clade
from cristae.genome.splicing import slid_to_rules
from cristae.models import Model
from cristae.rna import RnaLibrary
from cristae.training import train_model
from cristae.training.clades import learn_clade
from cristae.training.rna import train_library

FOLDS = range(1, 7)
FUNGAL_SETS = ("yeasts", "moulds", "fungi")
EVERY_SET = (*FUNGAL_SETS, "animals", "protists", "plants")
MODELS = {
    "fungi": "fungi",
    "animal": "animals",
    "coral": "corals",
    "protist": "protists",
    "plant": "plants",
}
"""Each with its clade."""

Predictions = Mapping[str, Record]
"""By accession."""


class Entry(NamedTuple):
    accession: str
    group: str
    fold: int
    record: Record
    code: int = 4

    @property
    def model(self) -> str:
        """The one that it trains. Animals with code 4 are corals, sponges and their like."""
        if self.group == "animals" and self.code == 4:
            return "coral"
        return "fungi" if self.group in FUNGAL_SETS else self.group.removesuffix("s")

    @property
    def bare(self) -> Genome:
        return replace(self.record.genome, code=None)


@cache
def entries(data: Path, *groups: str, every: bool = False) -> tuple[Entry, ...]:
    """The genomes of these sets on which the shipped models are trained, or `every` listed one."""
    rows = [row for row in listed() if row.group in groups and (every or row.training)]
    present = sorted(
        (row for row in rows if row.path(data).exists()), key=lambda r: (r.group, r.accession)
    )
    lack = f"{data} has {len(present)} of the {len(rows)} {' and '.join(groups)}"
    if not present:
        sys.exit(f"{lack}. Fill it with scripts/fetch-data.")
    if len(present) < len(rows):
        print(f"warning: {lack}, so the figures will differ", file=sys.stderr)
    return tuple(
        Entry(r.accession, r.group, r.fold, read_records(r.path(data))[0], r.code) for r in present
    )


@cache
def fold_model(data: Path, fold: int, folder: Path | None = None, name: str = "fungi") -> Model:
    """One of MODELS, trained without this fold. `folder` keeps it from one run to the next."""
    if folder and (path := folder / f"{name}-{fold}.model").exists():
        return read_model(path)
    sets = FUNGAL_SETS if name == "fungi" else ("animals" if name == "coral" else MODELS[name],)
    own = (each for each in entries(data, *sets, every=True) if each.model == name)
    others = [each.record for each in own if each.fold != fold]
    model = train_model(others, name, clade=learn_clade(others, name, shipped_clade(MODELS[name])))
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
        write_model(model, path)
    return model


def fold_library(data: Path, fold: int, folder: Path | None = None) -> RnaLibrary:
    """Likewise. As the shipped one, it leaves out the other fungi, which blur the cores."""
    if folder and (path := folder / f"{fold}.rna").exists():
        return read_library(path)
    every = entries(data, *EVERY_SET, every=True)
    library = train_library([e.record for e in every if e.fold != fold and e.group != "fungi"])
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
        write_library(library, path)
    return library


def sound_genes(record: Record) -> tuple[Gene, ...]:
    """The whole conserved genes whose every intron fits a splicing rule, slid to where it does."""
    whole, _ = conserved_only(record.genome, record.genes, ())
    slid = (slid_to_rules(record.genome, gene) for gene in whole)
    return tuple(gene for gene in slid if all(gene.groups))


def predict(model: Model, tested: Iterable[Entry], features: str = "proteins") -> dict[str, Record]:
    """From the bare sequence, with confidences."""
    annotator = Annotator(model, features=features)
    decodings = ((each.accession, annotator.annotate(each.bare)) for each in tested)
    return {name: Record(found.genome, found.posterior().genes) for name, found in decodings}


@dataclass(frozen=True)
class Scorer:
    """Scores the sound genes with `cristae evaluate`, or with an outside `script`."""

    script: Path | None
    data: Path

    def score(self, group: str, predictions: Predictions) -> dict[str, dict[str, float | None]]:
        with TemporaryDirectory() as scratch:
            found = Path(scratch) / "predictions"
            found.mkdir()
            for accession, record in predictions.items():
                (found / f"{accession}.gff3").write_text(format_gff3([record]))
            command = [sys.executable, *self._command(group, Path(scratch))]
            command += ["--json", "--predictions", found]
            done = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True)
        return json.loads(done.stdout)

    def _command(self, group: str, scratch: Path) -> list[str | Path]:
        tested = entries(self.data, group)
        references = [self.data / group / f"{each.accession}.gb" for each in tested]
        if self.script:
            return [self.script, "--reference", *references, "--sound"]
        references = [_sound_reference(each, scratch) for each in tested]
        return ["-m", "cristae_workbench", "evaluate", *references]

    def row(self, title: str, group: str, predictions: Predictions) -> str:
        levels = self.score(group, predictions)
        cells = [
            " / ".join(_percent(levels[level][share]) for share in ("sensitivity", "precision"))
            for level in ("gene", "intron", "exon", "base")
        ]
        return f"| {' | '.join([title, *cells])} |"


def _sound_reference(entry: Entry, folder: Path) -> Path:
    genome, path = entry.record.genome, folder / f"{entry.accession}.gff3"
    genes = format_gff3([Record(genome, sound_genes(entry.record))])
    path.write_text(f"{genes}##FASTA\n>{genome.name}\n{genome.sequence}\n")
    return path


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{share:.1%}"


def heading(first: str) -> str:
    return f"\n| {first} | Genes | Introns | Exons | Bases |\n|---|--:|--:|--:|--:|"


def data_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--data", type=Path, required=True, help="a folder that scripts/fetch-data has filled"
    )
    return parser


def folds_parser(description: str | None) -> argparse.ArgumentParser:
    parser = data_parser(description)
    parser.add_argument(
        "--folds", type=int, nargs="+", choices=FOLDS, default=FOLDS, help="those to test (all)"
    )
    return parser


def scoring_parser(description: str | None) -> argparse.ArgumentParser:
    parser = data_parser(description)
    parser.add_argument(
        "--scorer",
        type=Path,
        metavar="SCRIPT",
        help="a Python script to score with, in place of `cristae evaluate`. It is given "
        "--reference FILE..., --predictions DIR, --json and --sound, and prints "
        "the JSON that `cristae evaluate` does",
    )
    parser.add_argument("--jobs", type=int, default=2, help="processes (2)")
    return parser
