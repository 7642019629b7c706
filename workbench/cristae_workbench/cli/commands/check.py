"""`cristae check`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from cristae_workbench.cli import options


def check(
    records: Annotated[
        list[Path],
        Argument(metavar="RECORD...", help="Annotation files, folders of them, or projects."),
    ],
    genome: options.GenomeOption = None,
    model: options.ModelOption = None,
    as_json: options.JsonOption = False,
    jobs: options.JobsOption = 1,
) -> None:
    """Audit an existing annotation.

    Lists its problems, and where its conserved genes differ from the prediction. Findings do not
    change the exit code.
    """
    from cristae_workbench.cli.commands.checking import check_files

    check_files(records, genome, model, as_json=as_json, jobs=jobs)
