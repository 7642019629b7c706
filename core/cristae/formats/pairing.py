"""The file of sequences that an annotation without any is for."""

from collections.abc import Callable, Sequence
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.mending import open_frames
from cristae.formats.text import FilePath, stem_of
from cristae.genome import Record

_ENDINGS = ("fa", "fasta", "fas", "fna", "fsa")


def files_beside(path: FilePath) -> list[Path]:
    """Those of the same stem that may have sequences. A feature table's own comes first."""
    is_table = ".tbl" in map(str.lower, Path(path).suffixes)
    endings = sorted(_ENDINGS, key=lambda ending: not (is_table and ending == "fsa"))
    spellings = (own for ending in endings for own in (ending, ending.upper()))
    names = (f"{stem_of(path)}.{ending}{gz}" for ending in spellings for gz in ("", ".gz"))
    return list(filter(Path.is_file, map(Path(path).with_name, names)))


def best_paired(
    files: Sequence[Path], annotate: Callable[[Path], list[Record]]
) -> tuple[Path, list[Record]]:
    """Of the files whose names and lengths fit, the first on which the most CDS translate."""
    found, errors = [], []
    for file in files:
        try:
            found.append((file, annotate(file)))
        except InputError as error:
            errors.append((file, error))
    if not found:
        file, first = errors[0]
        cause = (
            first.cause if first.path or file.name in first.cause else f"{first.cause}, in {file}"
        )
        raise type(first)(cause, first.path, first.line)
    if not found[1:]:
        return found[0]
    return max(found, key=lambda pair: sum(open_frames(each)[0] for each in pair[1]))
