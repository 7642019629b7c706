"""The list of commands, and the one place where a failure becomes an exit code."""

import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from cristae.errors import CristaeError
from cristae_workbench.cli.commands.annotate import annotate
from cristae_workbench.cli.commands.check import check
from cristae_workbench.cli.commands.checklist import checklist
from cristae_workbench.cli.commands.compare import compare
from cristae_workbench.cli.commands.convert import convert
from cristae_workbench.cli.commands.evaluate import evaluate
from cristae_workbench.cli.commands.fetch import fetch
from cristae_workbench.cli.commands.graphmm import OWN_FLAGS, graphmm
from cristae_workbench.cli.commands.hints import hints
from cristae_workbench.cli.commands.hmm import hmm
from cristae_workbench.cli.commands.identify import identify
from cristae_workbench.cli.commands.open import open_window
from cristae_workbench.cli.commands.report import report
from cristae_workbench.cli.commands.simulate import simulate
from cristae_workbench.cli.commands.submit import submit
from cristae_workbench.cli.commands.train import train
from cristae_workbench.cli.commands.tune import tune
from cristae_workbench.cli.messages import BAD_INPUT, FAULT, complain, describe_fault

# Without rich, help takes a third of the time, and nobody's brackets are taken for markup.
app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("open")(open_window)
for command in (annotate, check, checklist, identify, submit, report):
    app.command()(command)
for command in (train, evaluate, tune, simulate, convert, hints, compare, fetch):
    app.command()(command)
app.add_typer(hmm, name="hmm")
app.command(context_settings=OWN_FLAGS)(graphmm)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"cristae {version('cristae')}")
        raise typer.Exit


@app.callback(invoke_without_command=True)
def _cristae(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", help="Show the version and exit.", callback=_show_version)
    ] = False,
) -> None:
    """A workbench for curating mitochondrial genes. With no command, it opens the window."""
    if context.invoked_subcommand is None:
        open_window()


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command and exit. CRISTAE_DEBUG=1 shows the traceback of a fault in Cristae."""
    # The matrices are small, and BLAS's threads would only contend with our workers.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    for stream in (sys.stdout, sys.stderr):
        # A name that the terminal's encoding lacks must not end a run.
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="cristae")
    except (CristaeError, OSError) as error:
        complain(error)
        sys.exit(BAD_INPUT)
    except Exception as error:
        if os.environ.get("CRISTAE_DEBUG"):
            raise
        complain(describe_fault(error))
        sys.exit(FAULT)
