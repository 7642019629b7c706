"""`cristae report`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from cristae.errors import InputError
from cristae.reports.wording import counted
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import progress_line, say, warn
from cristae_workbench.cli.options import Topology


@options.sharing("model", "code", "topology", "hints")
def report(
    inputs: options.FinishedArgument,
    output: options.FolderOption,
    samples: options.SamplesOption = None,
    tree: Annotated[
        Path | None,
        Option(metavar="FILE", help="A Newick tree to order the figures. Default: a quick one."),
    ] = None,
    figures: Annotated[
        str, Option(metavar="LIST", help="The formats of the figures: any of svg, pdf and png.")
    ] = "svg,pdf",
    width: Annotated[
        float | None,
        Option(
            metavar="MM",
            min=20,
            max=2000,
            help="Of each figure. Default: that at which its type has about 7 points.",
        ),
    ] = None,
    dpi: Annotated[int, Option(metavar="N", min=30, max=2400, help="Of a PNG.")] = 300,
    shape: Annotated[
        Topology | None,
        Option("--map", case_sensitive=False, help="The maps' shape. Default: each genome's own."),
    ] = None,
    curated_only: options.CuratedOnlyOption = False,
    genome: options.GenomeOption = None,
    jobs: options.JobsOption = 1,
    *,
    asked: options.Asked,
) -> None:
    """Write the tables, alignments and figures of a paper.

    DIR/index.html shows them all.
    """
    from cristae.formats.folders import make_folder
    from cristae.formats.text import located
    from cristae.reports.paper.parts import FigureOptions
    from cristae.reports.paper.trees import read_tree
    from cristae.reports.paper.writing import PaperReport
    from cristae.reports.printing import PictureFormat, PrintSize
    from cristae_workbench.cli.batch import finished
    from cristae_workbench.cli.batch.inputs import Failures, with_sequences
    from cristae_workbench.processes import mapper_for

    words = list(dict.fromkeys(figures.lower().replace(",", " ").split()))
    if not words or set(words) - set(PictureFormat):
        raise InputError(f"--figures takes any of {', '.join(PictureFormat)}, not {figures!r}")
    circular = None if shape is None else shape is Topology.CIRCULAR
    wanted = FigureOptions(list(map(PictureFormat, words)), PrintSize(width, dpi), circular)
    newick = read_tree(tree) if tree else None
    request, failures = asked.request(inputs), Failures()
    given = finished.read_inputs(request, genome, failures)
    if samples:
        failures.exit_if_any()  # Their rows would match nothing.
        given = finished.with_samples(given, samples)
    if not (given := finished.finish(given, failures, jobs)):
        failures.exit_if_any()
    members, edits = [each.member for each in given], sum(each.edits for each in given)
    with located(tree):
        paper = PaperReport(members, wanted, edits=edits, tree=newick, predicted=not curated_only)
    make_folder(output)
    sources = [*with_sequences(inputs), *request.inputs, *filter(None, (samples, tree, genome))]
    with progress_line() as progress:
        page = paper.write(output, sources, progress, mapper_for(len(members), jobs))
    for warning in paper.warnings:
        warn(warning)
    say(f"Wrote a report on {counted(len(members), 'sequence')} to {page}")
    failures.exit_if_any()
