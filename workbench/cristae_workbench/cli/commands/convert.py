"""`cristae convert`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cristae_workbench.cli.messages import counted, say, warn


def convert(
    source: Annotated[
        Path,
        Argument(metavar="IN", help="GenBank, EMBL, GFF3, FASTA, a masterfile or a feature table."),
    ],
    output: Annotated[
        Path,
        Option(
            "--output",
            "-o",
            metavar="OUT",
            help="Ends in .gb, .embl, .gff3, .tbl (with .fsa), .faa (proteins), .fna (CDS) or .fa.",
        ),
    ],
    genome: Annotated[
        Path | None, Option(metavar="FASTA", help="The sequence, for GFF3 or a feature table.")
    ] = None,
    organism: Annotated[
        str, Option(metavar="NAME", help="The organism, for records that name none.")
    ] = "",
    code: Annotated[
        int | None, Option(metavar="N", help="The genetic code, for records that state none.")
    ] = None,
) -> None:
    """Convert an annotation to the format that the ending of OUT names."""
    from cristae.formats.proteins import with_code
    from cristae.formats.records import read_annotated
    from cristae.formats.text import located
    from cristae.formats.writing import files_for, submission_warnings, write_records
    from cristae_workbench.cli.batch.inputs import with_sequences
    from cristae_workbench.cli.outputs import make_folder, protect_inputs

    files = files_for(output)
    records = [
        replace(record, organism=record.organism or organism.strip())
        for record in read_annotated(source, genome, bare_too=True)
    ]
    if code is not None:
        records = [with_code(record, code) for record in records]
    protect_inputs(files, [source, genome] if genome else with_sequences([source]))
    make_folder(output.parent)
    with located(source):
        write_records(records, output)
    for record in records:
        coding = [feature for feature in record.features if feature.kind == "CDS"]
        if len(files) > 1:
            for warning in submission_warnings(record):
                warn(warning)
        elif coding and not record.genome.code and not any(c.has("translation") for c in coding):
            warn(
                f"{record.genome.name} states no genetic code, so no CDS is translated; add --code"
            )
    say(f"Wrote {counted(len(records), 'record')} to {' and '.join(map(str, files))}")
