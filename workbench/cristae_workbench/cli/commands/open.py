"""`cristae open`."""

import gc
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from cristae.errors import CristaeError, InputError
from cristae_workbench.cli import options
from cristae_workbench.system_libraries import importing_qt

_REGION = re.compile(r"([0-9]{1,12})(?:-|\u2013|\.\.)([0-9]{1,12})")


@options.sharing(*options.EVERYTHING)
def open_window(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE]...", help="FASTA, GenBank or EMBL files, or one .cristae project."
        ),
    ] = None,
    *,
    asked: options.Asked,
    features: Annotated[
        str | None,
        typer.Option(
            metavar="KINDS",
            help="What to predict beside protein genes: all, or any of trnas, rrnas, orfs and "
            "cores; proteins for none. Default: a project's choice, or all.",
        ),
    ] = None,
    reference: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Genes to show for comparison: GenBank or GFF3."),
    ] = None,
    region: Annotated[
        str | None,
        typer.Option(
            metavar="A-B", help="The bases to show first, from 1. B < A runs over the origin."
        ),
    ] = None,
    screenshot: Annotated[
        Path | None, typer.Option(metavar="PNG", help="Save the window once decoded, and exit.")
    ] = None,
) -> None:
    """Open the window."""
    from cristae.annotation.kinds import feature_kinds

    shown = None if region is None else _parse_region(region)
    sought = None if features is None else feature_kinds(features)
    request = asked.request(files, reference)
    if screenshot:
        from cristae.formats.writing import protect_inputs

        protect_inputs([screenshot], request.inputs)
    if not _has_display():
        # Qt would abort the process.
        if not screenshot:
            raise CristaeError(
                "there is no display for the window; use `cristae open --screenshot PNG`, "
                "or see `cristae --help` for the other commands"
            )
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with importing_qt(), without_collection():
        from cristae_workbench.window.launch import launch
    raise typer.Exit(launch(request, region=shown, screenshot=screenshot, sought=sought))


@contextmanager
def without_collection() -> Iterator[None]:
    """Imports make many objects, and little garbage."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _parse_region(text: str) -> tuple[int, int]:
    found = _REGION.fullmatch(re.sub(r"[\s,_]", "", text))
    if not found or min(int(found[1]), int(found[2])) < 1:
        raise InputError(
            f"--region takes the first and last base, counted from 1, as 100-2500, not {text!r}"
        )
    return int(found[1]), int(found[2])


def _has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, names))
