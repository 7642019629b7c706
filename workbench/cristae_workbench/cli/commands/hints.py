"""`cristae hints`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cristae_workbench.cli import options


class Form(StrEnum):
    COMPLEX = "complex"
    INTERVAL = "interval"
    POINTWISE = "pointwise"
    COMBINED = "combined"


@options.sharing("code", "topology", *options.BONUSES)
def hints(
    genome: Annotated[
        Path, Argument(metavar="GENOME", help="The sequences that the hints are for.")
    ],
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="Hints, alignments, reads or coverage.")
    ],
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="OUT", help="The hint file to write. Default: print it."),
    ] = None,
    form: Annotated[
        Form, Option(case_sensitive=False, help="Combined is complex hints and their intervals.")
    ] = Form.COMPLEX,
    step: Annotated[
        int, Option(metavar="N", min=1, help="In the pointwise form, keep every Nth base.")
    ] = 1,
    consistent: Annotated[
        bool, Option("--consistent", help="Keep the best subset that agrees with itself.")
    ] = False,
    stats: Annotated[
        bool, Option("--stats", help="Print a table of coverage in place of the hints.")
    ] = False,
    identity: Annotated[
        float | None, Option(metavar="SHARE", help="An alignment's least identity. Default: 0.4.")
    ] = None,
    gaps: Annotated[
        float | None, Option(metavar="SHARE", help="An alignment's most gaps. Default: 0.1.")
    ] = None,
    splice_signals: Annotated[
        bool, Option("--splice-signals", help="Demand that each intron fits group I or II.")
    ] = False,
    *,
    asked: options.Asked,
) -> None:
    """Convert evidence to a hint file, and filter, split or measure it."""
    from dataclasses import replace

    from cristae.formats.evidence import Filters
    from cristae_workbench.cli.commands.hinting import convert_hints

    usual = Filters()
    filters = Filters(
        usual.identity if identity is None else identity,
        usual.gaps if gaps is None else gaps,
        splice_signals,
    )
    request = replace(asked.request([genome]), hint_paths=tuple(files), filters=filters)
    convert_hints(request, output, form, step, consistent=consistent, stats=stats)
