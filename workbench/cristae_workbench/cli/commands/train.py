"""`cristae train`."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from cristae.errors import InputError
from cristae.reports.wording import counted
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import progress_line, say

if TYPE_CHECKING:
    from cristae.genome import Record
    from cristae.genome.clade import Clade
    from cristae.models import Model


class TrainedKind(StrEnum):
    MITO = "mito"
    NUCLEAR = "nuclear"
    RNA = "rna"
    ORFS = "orfs"


def train(
    records: Annotated[
        list[Path],
        Argument(metavar="RECORDS...", help="GenBank, GFF3 or project files, or folders."),
    ],
    output: Annotated[Path, Option("--output", "-o", metavar="MODEL", help="The file to write.")],
    name: Annotated[
        str | None, Option(help="The model's name in reports. Default: the file's stem.")
    ] = None,
    kind: Annotated[
        TrainedKind,
        Option(help="A mitochondrial or nuclear gene model, an RNA library or ORF profiles."),
    ] = TrainedKind.MITO,
    unannotated: Annotated[
        list[Path] | None,
        Option(metavar="FASTA", help="Genomes whose confident genes widen the model. Repeatable."),
    ] = None,
    clade: Annotated[
        str | None,
        Option(
            metavar="NAME|FILE",
            help="A shipped clade to start from (general, fungi, animals), or a clade file to use "
            "as it is. Default: start from that of the records' lineage.",
        ),
    ] = None,
    save_clade: Annotated[
        Path | None, Option(metavar="FILE", help="Also write the model's clade, as a file to edit.")
    ] = None,
    jobs: options.JobsOption = 1,
) -> None:
    """Train a model from annotated genomes."""
    from cristae.formats.records import read_records
    from cristae.formats.text import write_atomically
    from cristae.formats.trained.clades import format_clade, read_clade
    from cristae.formats.writing import protect_inputs
    from cristae.genome.clade import SHIPPED_CLADES, shipped_clade
    from cristae.training import train_model
    from cristae.training.clades import learn_clade
    from cristae_workbench.cli.batch.inputs import Failures, annotated_records, with_sequences
    from cristae_workbench.cli.outputs import make_room

    if output.is_dir():
        raise InputError("this is a folder; -o names the model's file", output)
    for flag, given, kinds in (
        ("--unannotated", unannotated, [TrainedKind.MITO]),
        ("--clade", clade, [TrainedKind.MITO, TrainedKind.RNA]),
        ("--save-clade", save_clade, [TrainedKind.MITO]),
    ):
        if given and kind not in kinds:
            raise InputError(f"--kind {kind} is trained without {flag}")
    if save_clade and (save_clade.is_dir() or save_clade.resolve() == output.resolve()):
        raise InputError("--save-clade needs a file of its own", save_clade)
    name, outputs = name or output.stem, [output, save_clade] if save_clade else [output]
    inputs, chosen = [*records, *(unannotated or ())], None
    if clade in SHIPPED_CLADES:
        chosen = shipped_clade(clade)
    elif clade:
        chosen = read_clade(clade)
        inputs.append(Path(clade))
    protect_inputs(outputs, inputs)
    genomes = [record.genome for path in unannotated or () for record in read_records(path)]
    failures = Failures()
    files, examples = zip(*annotated_records(records, failures, accepted=True), strict=True)
    make_room(outputs, with_sequences(files))
    say(f"Read {counted(len(examples), 'record')}")
    if kind is TrainedKind.NUCLEAR:
        _train_nuclear_model(examples, name, output)
    elif kind is TrainedKind.RNA:
        _train_rna_library(examples, chosen, output)
    elif kind is TrainedKind.ORFS:
        _train_orf_profiles(examples, output)
    else:
        if clade in SHIPPED_CLADES:
            chosen = learn_clade(examples, name, chosen)
        with progress_line() as progress:
            model = train_model(
                examples, name, clade=chosen, unannotated=genomes, jobs=jobs, progress=progress
            )
        families = ", ".join(dict.fromkeys(profile.family for profile in model.profiles))
        _write(model, output, f"profiles of {families}")
        if save_clade:
            write_atomically(save_clade, format_clade(model.clade))
            say(f"Wrote the clade {model.clade.name} to {save_clade}")
    failures.exit_if_any()


def _write(model: "Model", output: Path, contents: str) -> None:
    from cristae.formats.trained.model import write_model

    write_model(model, output)
    say(f"Wrote the model {model.name} to {output}: {model.provenance}; {contents}")


def _train_nuclear_model(records: Sequence["Record"], name: str, output: Path) -> None:
    from cristae.training.nuclear import complexity_of, train_nuclear_model

    with progress_line() as progress:
        model = train_nuclear_model(records, name, progress=progress)
    _write(model, output, complexity_of(model))


def _train_rna_library(records: Sequence["Record"], clade: "Clade | None", output: Path) -> None:
    from cristae.formats.trained.rna_library import write_library
    from cristae.training.rna import train_library

    with progress_line() as progress:
        library = train_library(records, progress, clade=clade)
    write_library(library, output)
    say(
        f"Wrote an RNA library to {output}: {counted(len(library.cloverleaves), 'tRNA model')}, "
        f"{counted(len(library.ribosomal), 'rRNA profile')} and "
        f"{counted(len(library.cores), 'intron core')}"
    )


def _train_orf_profiles(records: Sequence["Record"], output: Path) -> None:
    from cristae.formats.trained.orf_profiles import write_orf_profiles
    from cristae.training.orfs import train_orf_profiles

    with progress_line() as progress:
        made = train_orf_profiles(records, progress)
    write_orf_profiles(made, output)
    say(f"Wrote {counted(len(made.profiles), 'ORF profile')} to {output}: {made.provenance}")
