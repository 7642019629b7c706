"""Where results go, so that none replaces an input or another result."""

import sys
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from cristae.formats.folders import make_folder
from cristae.formats.text import stem_of, write_atomically
from cristae.formats.writing import protect_inputs
from cristae_workbench.cli.messages import warn


def distinct_stems(paths: Sequence[Path]) -> dict[Path, str]:
    """Each input's stem. A repeated one gets _2, _3 and so on, and never another input's own."""
    own = {path: stem_of(path) for path in paths}
    reserved = set(map(_folded, own.values()))
    taken: set[str] = set()
    stems = {}
    for path, first in own.items():
        stem, copy = first, 1
        while _folded(stem) in taken or (copy > 1 and _folded(stem) in reserved):
            copy += 1
            stem = f"{first}_{copy}"
        if copy > 1:
            warn(f"another input is also named {first}, so the results of {path} are named {stem}")
        taken.add(_folded(stem))
        stems[path] = stem
    return stems


def make_room(outputs: Collection[Path], inputs: Iterable[Path]) -> None:
    """Refuse an output that is an input, and make the outputs' folders."""
    protect_inputs(outputs, inputs)
    for folder in dict.fromkeys(file.parent for file in outputs):
        make_folder(folder)


def put(text: str, output: Path | None) -> None:
    """In the file, or with none on standard output."""
    if output:
        write_atomically(output, text)
    else:
        sys.stdout.write(text)


def _folded(stem: str) -> str:
    """macOS and Windows take names that differ only in case for the same file."""
    return unicodedata.normalize("NFC", stem).casefold()
