"""`cristae tune`."""

from enum import StrEnum
from typing import Annotated

from typer import Option

from cristae.errors import InputError
from cristae_workbench.cli import options


class Aim(StrEnum):
    """The values of `cristae.tuning.Objective`, and one for sweeping without a fit."""

    LIKELIHOOD = "likelihood"
    ACCURACY = "accuracy"
    NONE = "none"


@options.sharing(*options.DECODING)
def tune(
    references: options.ReferencesArgument,
    output: options.FolderOption,
    by: Annotated[
        Aim, Option(case_sensitive=False, help="What the fit maximises; none only sweeps.")
    ] = Aim.LIKELIHOOD,
    sweep: Annotated[
        list[str] | None, Option(metavar="GROUP", help="Sweep only this group. Repeatable.")
    ] = None,
    bounds: Annotated[
        str | None,
        Option("--range", metavar="A:B", help="The bonuses to sweep. Default: the slider's range."),
    ] = None,
    genome: options.GenomeOption = None,
    all_genes: options.AllGenesOption = False,
    accepted: Annotated[
        bool, Option("--accepted", help="The references have only some genes; judge only those.")
    ] = False,
    *,
    asked: options.Asked,
    jobs: options.JobsOption = 1,
) -> None:
    """Fit the bonuses to reference annotations, and sweep each.

    Writes DIR/fitted.bonuses, and accuracy against each bonus as DIR/sweep.tsv and DIR/sweep.svg.
    """
    if all_genes and accepted:
        raise InputError("--all-genes and --accepted contradict each other")
    from cristae.tuning import Objective, Scope
    from cristae_workbench.cli.commands.tuning import parse_range, tune_files

    request = asked.request([genome] if genome else [])
    tune_files(
        references,
        request,
        output,
        objective=None if by is Aim.NONE else Objective(by.value),
        scope=Scope.ALL if all_genes else Scope.ACCEPTED if accepted else Scope.CONSERVED,
        groups=sweep or (),
        bounds=None if bounds is None else parse_range(bounds),
        jobs=jobs,
    )
