"""Work on many files, in which a bad one fails alone."""

import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

import typer

from cristae.errors import CristaeError, InputError
from cristae.formats.records import fasta_beside, read_annotated
from cristae.formats.text import stem_of
from cristae.genome import Record
from cristae_workbench.cli.messages import BAD_INPUT, FAULT, complain

Item = TypeVar("Item")
Result = TypeVar("Result")

_GENBANK = re.compile(r".*\.(gb|gbk|gbf|gbff|genbank)(\.gz)?", re.IGNORECASE)
_GFF3 = re.compile(r".*\.gff3?(\.gz)?", re.IGNORECASE)


class Failures:
    """Reports each failure as it happens, and remembers it for the exit code."""

    def __init__(self) -> None:
        self.count = 0
        self._code = BAD_INPUT

    def add(self, error: CristaeError, *, fault: bool = False) -> None:
        """A `fault` is Cristae's and not the input's."""
        self.count += 1
        self._code = FAULT if fault else self._code
        complain(error)

    @contextmanager
    def alone(self) -> Iterator[None]:
        try:
            yield
        except CristaeError as error:
            self.add(error)

    def results(
        self, work: Callable[[Item], Result], items: Sequence[Item], jobs: int
    ) -> Iterator[tuple[Item, Result]]:
        """Each item that does not fail, with its result, in order. The work is done in threads.

        Leaving early, as on Ctrl-C, drops the items that have not begun.
        """
        pool = ThreadPoolExecutor(jobs)
        try:
            for item, future in [(item, pool.submit(work, item)) for item in items]:
                with self.alone():
                    yield item, future.result()
        finally:
            pool.shutdown(cancel_futures=True)

    def exit_if_any(self) -> None:
        if self.count:
            raise typer.Exit(self._code)


def annotated_records(
    paths: Sequence[Path], failures: Failures, genome: Path | None = None, *, accepted: bool = False
) -> list[tuple[Path, Record]]:
    """The records of files, and of the annotation files anywhere under folders; at least one.

    With `accepted`, projects count too, each genome with only the features marked as accepted.
    """
    from cristae.curation.project_file import accepted_records, is_project

    files: dict[Path, Path] = {}
    for path in paths:
        with failures.alone():
            for file in _annotations_under(path, accepted) if path.is_dir() else [path]:
                files.setdefault(file.resolve(), file)
    records = []
    for file in files.values():
        with failures.alone():
            project = accepted and is_project(file)
            found = accepted_records(file) if project else read_annotated(file, genome)
            records += [(file, record) for record in found]
    if not records:
        raise typer.Exit(BAD_INPUT)
    return records


def with_sequences(files: Sequence[Path]) -> list[Path]:
    """Annotation files, and the FASTA files that may have been read along with them."""
    return [*files, *filter(None, map(fasta_beside, files))]


def _annotations_under(folder: Path, projects_too: bool) -> list[Path]:
    from cristae.curation.project_file import SUFFIX

    files = [
        file
        for file in sorted(folder.rglob("*"))
        if file.is_file() and not any(p.startswith(".") for p in file.relative_to(folder).parts)
    ]
    genbank = [file for file in files if _GENBANK.fullmatch(file.name)]
    # A GFF3 file named after a GenBank record is a prediction for it, or a copy.
    taken = set(map(stem_of, genbank))
    gff3 = [file for file in files if _GFF3.fullmatch(file.name) and stem_of(file) not in taken]
    projects = [file for file in files if projects_too and file.suffix.lower() == SUFFIX]
    if not (genbank or gff3 or projects):
        raise InputError("this folder has no GenBank (.gb, .gbk) or GFF3 (.gff3) file", folder)
    # So is a file named after a project: an export of it, or the record that it corrects.
    curated = set(map(stem_of, projects))
    return [file for file in genbank + gff3 if stem_of(file) not in curated] + projects
