"""`cristae convert`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from cristae.reports.wording import counted
from cristae_workbench.cli.messages import say, warn

if TYPE_CHECKING:
    from cristae.genome import Record


def convert(
    source: Annotated[
        Path,
        Argument(
            metavar="IN",
            help="GenBank, EMBL, GFF3, FASTA, a masterfile, a feature table, "
            "an assembly graph or a project.",
        ),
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
    predicted: Annotated[
        bool | None,
        Option(
            "--predicted/--curated-only",
            show_default=False,
            help="Of a project: whether to add what is predicted and not curated. "
            "Default: only if nothing is curated.",
        ),
    ] = None,
    posterior: Annotated[
        bool, Option("--posterior", help="Of a project: predict by posterior decoding.")
    ] = False,
) -> None:
    """Convert an annotation or a project to the format that the ending of OUT names."""
    from cristae.curation.project_file import is_project
    from cristae.formats.names import legal_names
    from cristae.formats.proteins import with_code
    from cristae.formats.records import read_annotated
    from cristae.formats.text import located
    from cristae.formats.writing import files_for, require_content, submission_warnings, write
    from cristae_workbench.cli.batch.inputs import with_sequences
    from cristae_workbench.cli.outputs import make_room

    files = files_for(output)
    if is_project(source):
        read = _exported(source, predicted, by_posterior=posterior)
    else:
        read = read_annotated(source, genome, bare_too=True)
    records = [replace(record, organism=record.organism or organism.strip()) for record in read]
    if code is not None:
        records = [with_code(record, code) for record in records]
    with located(source):
        require_content(records, files[output])
    make_room(files, [source, genome] if genome else with_sequences([source]))
    with located(source):
        write(records, output)
    for record, legal in zip(records, legal_names(records), strict=True):
        coding = [feature for feature in record.features if feature.kind == "CDS"]
        if len(files) > 1:
            for warning in submission_warnings(record, legal):
                warn(warning)
        elif coding and not record.genome.code and not any(c.has("translation") for c in coding):
            warn(
                f"{record.genome.name} states no genetic code, so no CDS is translated; add --code"
            )
    say(f"Wrote {counted(len(records), 'record')} to {' and '.join(map(str, files))}")


def _exported(path: Path, predicted: bool | None, *, by_posterior: bool) -> list["Record"]:
    from cristae.curation import export, prediction
    from cristae.curation.project_file import read_documents
    from cristae.curation.regions import in_regions
    from cristae.formats.text import located

    documents, sources = read_documents(path), list[export.Source]()
    include = export.is_untouched(documents) if predicted is None else predicted
    for document in documents:
        found = None
        # The curated features of a chromosome need not wait minutes for their probabilities.
        if include or not in_regions(document):
            with located(path):
                found = prediction.annotate(document, by_posterior=by_posterior)
        name, left = document.genome.name, len(export.uncurated(document, found))
        more = export.correction_notice(document), found and found.conflict
        for notice in (*prediction.notices(document), *filter(None, more)):
            warn(f"{name}: {notice}")
        if left and predicted is None:
            fate = "are exported unreviewed" if include else "are left out; --predicted adds them"
            warn(f"{name}: the predicted features that are not curated ({left:,}) {fate}")
        sources.append((document, found))
    return export.records_of(sources, predicted=include)
