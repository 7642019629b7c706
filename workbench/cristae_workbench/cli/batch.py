"""Work on many files, in which a bad one fails alone."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

import typer

from cristae.errors import CristaeError, InputError
from cristae.formats.records import fasta_beside, read_annotated
from cristae.formats.text import stem_of
from cristae.genome import Record
from cristae_workbench.cli.messages import BAD_INPUT, complain

Item = TypeVar("Item")
Result = TypeVar("Result")

_GENBANK = re.compile(r".*\.(gb|gbk|gbf|gbff|genbank)(\.gz)?", re.IGNORECASE)
_GFF3 = re.compile(r".*\.gff3?(\.gz)?", re.IGNORECASE)


class Failures:
    """Reports each failure as it happens, and remembers it for the exit code."""

    def __init__(self) -> None:
        self.count = 0

    def add(self, error: CristaeError) -> None:
        self.count += 1
        complain(error)

    @contextmanager
    def alone(self) -> Iterator[None]:
        try:
            yield
        except CristaeError as error:
            self.add(error)

    def exit_if_any(self) -> None:
        if self.count:
            raise typer.Exit(BAD_INPUT)


@contextmanager
def started(
    work: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Iterator[list[Future[Result]]]:
    """A future for each item. Leaving early, as on Ctrl-C, drops those that have not begun."""
    pool = ThreadPoolExecutor(jobs)
    try:
        yield [pool.submit(work, item) for item in items]
    finally:
        pool.shutdown(cancel_futures=True)


def annotated_records(
    paths: Sequence[Path], failures: Failures, genome: Path | None = None
) -> list[tuple[Path, Record]]:
    """The records of files, and of the annotation files anywhere under folders; at least one."""
    files: dict[Path, Path] = {}
    for path in paths:
        with failures.alone():
            for file in _annotations_under(path) if path.is_dir() else [path]:
                files.setdefault(file.resolve(), file)
    records = []
    for file in files.values():
        with failures.alone():
            records += [(file, record) for record in read_annotated(file, genome)]
    if not records:
        raise typer.Exit(BAD_INPUT)
    return records


def with_sequences(files: Sequence[Path]) -> list[Path]:
    """Annotation files, and the FASTA files that may have been read along with them."""
    return [*files, *filter(None, map(fasta_beside, files))]


def _annotations_under(folder: Path) -> list[Path]:
    files = [
        file
        for file in sorted(folder.rglob("*"))
        if file.is_file() and not any(p.startswith(".") for p in file.relative_to(folder).parts)
    ]
    genbank = [file for file in files if _GENBANK.fullmatch(file.name)]
    # A GFF3 file named after a GenBank record is a prediction for it, or a copy.
    taken = set(map(stem_of, genbank))
    gff3 = [file for file in files if _GFF3.fullmatch(file.name) and stem_of(file) not in taken]
    if not genbank and not gff3:
        raise InputError("this folder has no GenBank (.gb, .gbk) or GFF3 (.gff3) file", folder)
    return genbank + gff3
