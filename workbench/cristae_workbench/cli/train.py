"""`cristae train`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cristae.errors import InputError
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import counted, progress_line, say


class Kind(StrEnum):
    MITO = "mito"


def train(
    records: Annotated[
        list[Path],
        Argument(metavar="RECORDS...", help="GenBank or GFF3 files, or folders of them."),
    ],
    output: Annotated[Path, Option("--output", "-o", metavar="MODEL", help="The file to write.")],
    name: Annotated[
        str | None, Option(help="The model's name in reports. Default: the file's stem.")
    ] = None,
    kind: Annotated[Kind, Option(help="The kind of genome.")] = Kind.MITO,
    unannotated: Annotated[
        list[Path] | None,
        Option(metavar="FASTA", help="Genomes whose confident genes widen the model. Repeatable."),
    ] = None,
    jobs: options.JobsOption = 1,
) -> None:
    """Train a model from annotated genomes."""
    from cristae.formats.model import write_model
    from cristae.formats.records import read_records
    from cristae.training import train_model
    from cristae_workbench.cli.batch import Failures, annotated_records, with_sequences
    from cristae_workbench.cli.outputs import make_folder, protect_inputs

    if output.is_dir():
        raise InputError("this is a folder; -o names the model's file", output)
    protect_inputs([output], [*records, *(unannotated or ())])
    genomes = [record.genome for path in unannotated or () for record in read_records(path)]
    failures = Failures()
    files, examples = zip(*annotated_records(records, failures), strict=True)
    protect_inputs([output], with_sequences(files))
    make_folder(output.parent)
    say(f"Read {counted(len(examples), 'record')}")
    with progress_line() as progress:
        model = train_model(
            examples, name or output.stem, unannotated=genomes, jobs=jobs, progress=progress
        )
    write_model(model, output)
    families = ", ".join(profile.family for profile in model.profiles)
    say(f"Wrote the model {model.name} to {output}: {model.provenance}; profiles of {families}")
    failures.exit_if_any()
