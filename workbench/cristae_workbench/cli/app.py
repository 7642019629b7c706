"""The list of commands, and the one place where a failure becomes an exit code."""

import errno
import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from importlib import import_module
from typing import Annotated

import typer

from cristae import helpers
from cristae.errors import CristaeError
from cristae.formats.notices import listening
from cristae_workbench.cli.messages import BAD_INPUT, FAULT, complain, describe_fault, warn
from cristae_workbench.runtime import tune_process

COMMANDS = (
    "open", "annotate", "check", "checklist", "identify", "submit", "report", "train", "evaluate",
    "tune", "simulate", "convert", "hints", "compare", "fetch", "launcher", "graphmm", "hmm",
)  # fmt: skip
"""Each is a module of `commands`, with a function of the same name."""


def _app(names: Sequence[str]) -> typer.Typer:
    # Without rich, help takes a third of the time, and nobody's brackets are taken for markup.
    made = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    made.callback(invoke_without_command=True)(_cristae)
    for name in names:
        module = import_module(f"cristae_workbench.cli.commands.{name}")
        command = getattr(module, "open_window" if name == "open" else name)
        if isinstance(command, typer.Typer):
            made.add_typer(command, name=name)
        else:
            made.command(name, context_settings=getattr(module, "OWN_FLAGS", None))(command)
    return made


def __getattr__(name: str) -> typer.Typer:
    """`app` has every command. A run builds only its own."""
    if name != "app":
        raise AttributeError(name)
    return _app(COMMANDS)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"cristae {version('cristae')}")
        raise typer.Exit


def _cristae(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", help="Show the version and exit.", callback=_show_version)
    ] = False,
) -> None:
    """A workbench for curating mitochondrial genes. With no command, it opens the window."""
    if context.invoked_subcommand is None:
        from cristae_workbench.cli.commands.open import open_window

        open_window()


@contextmanager
def _output_flushed() -> Iterator[None]:
    """At exit, Python would report a full disk with a traceback, or not at all."""
    try:
        try:
            yield
        finally:
            with suppress(BrokenPipeError):
                sys.stdout.flush()
    except OSError as error:
        if error.filename or error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        sys.stdout = io.StringIO()  # What is still in the buffer would fail again.
        cause = f"standard output cannot be written: {error.strerror}"
        raise CristaeError(cause) from None


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command and exit. CRISTAE_DEBUG=1 shows the traceback of a fault in Cristae."""
    tune_process()
    helpers.allow()
    for stream in (sys.stdout, sys.stderr):
        # A name that the terminal's encoding lacks must not end a run.
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    first = (sys.argv[1:] if arguments is None else arguments)[:1]
    app = _app([name for name in COMMANDS if name in first] or COMMANDS)
    try:
        with listening(lru_cache(warn)), _output_flushed():  # A file may be read twice.
            app(arguments, prog_name="cristae")
    except (CristaeError, OSError) as error:
        complain(error)
        sys.exit(BAD_INPUT)
    except Exception as error:
        if os.environ.get("CRISTAE_DEBUG"):
            raise
        complain(describe_fault(error))
        sys.exit(FAULT)
