"""One run of `cristae annotate`: records go out to be annotated, and come back into files."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from cristae.annotation.fit_words import NOTHING_FOUND
from cristae.errors import CristaeError, InputError
from cristae.formats.names import id_prefixes, listing, submitted_names
from cristae.formats.text import write_together
from cristae.formats.writing import protect_inputs
from cristae.reports.wording import counted
from cristae_workbench.cli.batch.inputs import Failures
from cristae_workbench.cli.batch.journal import RunJournal, digest, run_key, subject_key
from cristae_workbench.cli.batch.pieces import (
    OutputPiece,
    RecordTask,
    Settings,
    annotator_for,
    joined,
    make_piece,
)
from cristae_workbench.cli.messages import progress_line, say, warn
from cristae_workbench.processes import in_order
from cristae_workbench.request import Subject


@dataclass
class Input:
    """One file: where its results go, by ending; its good records; and the errors of the rest."""

    path: Path
    targets: Mapping[str, Path]
    subjects: Sequence[Subject]
    errors: Sequence[InputError]
    number: int = 0
    key: str = ""
    """Under which the journal says that its results are whole."""
    finished: list[tuple[str, OutputPiece]] = field(default_factory=list)
    """The key of each piece so far, and the piece without its texts."""
    signed: bool = False


class RunStep(NamedTuple):
    """A record to annotate, or with no task one that the journal has. With no key, no record."""

    input: Input
    key: str = ""
    task: RecordTask | None = None


class Run:
    """`rows`, `respected` and `disagreements` gather the run's own files, in the inputs' order."""

    def __init__(
        self,
        settings: Settings,
        journal: RunJournal,
        failures: Failures,
        protected: Sequence[Path],
        files: int,
        summarised: bool,
    ) -> None:
        """Unless it is to be `summarised`, a run on one record makes no row for a summary."""
        self._settings, self._journal, self._failures = settings, journal, failures
        self._protected, self._files = protected, files
        self._key = run_key(settings) if journal.resumable else ""
        self._summarised = summarised or files > 1
        self.rows: list[Mapping[str, object]] = []
        self.respected: list[str] = []
        self.disagreements: list[str] = []

    def annotate(self, inputs: Iterable[Input], jobs: int, *, resume: bool) -> None:
        steps = (
            step
            for number, each in enumerate(inputs)
            for step in self._steps(replace(each, number=number), resume)
        )
        # Only the task travels to a worker; the step stays here, in the same order.
        waiting: list[RunStep] = []

        def tasks() -> Iterator[RecordTask | None]:
            for step in steps:
                waiting.append(step)
                yield step.task

        results = in_order(make_piece, tasks(), jobs)
        with closing(results), progress_line() as progress:
            for piece in results:
                own, key, _ = waiting.pop(0)
                if key:
                    self._take(own, key, piece)
                if own.signed or len(own.finished) == len(own.subjects):
                    self._finish(own, resume)
                if sys.stderr.isatty():
                    share = len(own.finished) / len(own.subjects) if own.subjects else 1
                    progress("Annotating", (own.number + share) / self._files)

    def _steps(self, own: Input, resume: bool) -> Iterator[RunStep]:
        try:
            protect_inputs(own.targets.values(), self._protected)
        except InputError as error:
            own.subjects, own.errors = (), [error]
        keys = list(map(subject_key, own.subjects))
        stems = [file.name for file in own.targets.values()]
        summarised = self._summarised or resume or len(own.subjects) + len(own.errors) > 1
        own.key = digest(self._key, stems, keys)
        receipt = self._journal.receipt(own.key, own.targets.values()) if resume else None
        if receipt:
            own.finished, own.signed = [("", piece) for piece in receipt], True
        if receipt or not own.subjects:
            yield RunStep(own)
            return
        genomes = [subject.genome for subject in own.subjects]
        assembly = annotator_for(self._settings).assembly(genomes)
        names = [genome.name for genome in genomes]
        labels = zip(id_prefixes(names), submitted_names(names), strict=True)
        # A gene with parts on several records depends on them all.
        shared = (assembly, own.key) if assembly and assembly.contigs else assembly
        for subject, known, label in zip(own.subjects, keys, labels, strict=True):
            key = digest(self._key, stems, known, shared, label, summarised)
            task = RecordTask(self._settings, subject, assembly, *label, summarised)
            yield RunStep(own, key, None if resume and self._journal.piece(key) else task)

    def _take(self, own: Input, key: str, piece: OutputPiece | None) -> None:
        resumed = piece is None
        if piece is None:
            piece = self._kept(key)
        elif not piece.error:
            self._journal.keep(key, piece)
        name = own.subjects[len(own.finished)].genome.name
        own.finished.append((key, replace(piece, texts={})))
        if piece.error:
            self._failures.add(CristaeError(piece.error), fault=piece.fault)
            return
        if not piece.empty or len(own.subjects) == 1:
            if piece.unfit:
                warn(f"{name}: {piece.unfit}")
            say(f"{self._place(own)}{name}: {piece.summary}{' (resumed)' if resumed else ''}")
        for note in piece.notes:
            say(f"{name}: {note}")
        for warning in piece.warnings:
            warn(warning)

    def _kept(self, key: str) -> OutputPiece:
        if piece := self._journal.piece(key):
            return piece
        raise CristaeError("this run's working files were removed from the temporary folder")

    def _place(self, own: Input) -> str:
        parts = [f"file {own.number + 1}/{self._files}"] if self._files > 1 else []
        if len(own.subjects) > 1:
            parts.append(f"{len(own.finished)}/{len(own.subjects)}")
        return f"[{', '.join(parts)}] " if parts else ""

    def _finish(self, own: Input, resume: bool) -> None:
        before = self._failures.count
        pieces = [piece for _, piece in own.finished]
        for error in own.errors:
            self._failures.add(error)
        if own.signed:
            say(f"{self._place(own)}{own.path}: done in an earlier run")
        else:
            self._report_empty(own, pieces)
            try:
                self._write(own)
            except CristaeError as error:
                self._failures.add(error)
                pieces = [OutputPiece(error=str(error))] * len(pieces)
        for subject, piece in zip(own.subjects, pieces, strict=True):
            failed = {"genome": subject.genome.name, "status": "failed", "messages": piece.error}
            self.rows.append({"file": own.path, **(piece.row or failed)})
        self.rows += ({"file": own.path, "status": "failed", "messages": e} for e in own.errors)
        self.respected += filter(None, (piece.respected for piece in pieces))
        self.disagreements += filter(None, (piece.disagreements for piece in pieces))
        # After a failure the pieces stay, so that a resumed run redoes only what failed.
        if self._failures.count == before and not (own.signed or any(p.error for p in pieces)):
            if own.targets and (resume or self._files > 1 or len(pieces) > 1):
                self._journal.sign(own.key, own.targets.values(), pieces)
            self._journal.drop(key for key, _ in own.finished)

    def _report_empty(self, own: Input, pieces: Sequence[OutputPiece]) -> None:
        """An assembly has many contigs with no gene, so they get one line between them."""
        pairs = zip(own.subjects, pieces, strict=True)
        names = [subject.genome.name for subject, piece in pairs if piece.empty]
        if names and len(names) == len(pieces):
            warn(f"{listing(names)}: {NOTHING_FOUND}")
        elif names:
            some = counted(len(names), "record")
            say(f"{own.path}: no conserved gene in {some}: {listing(names)}")

    def _write(self, own: Input) -> None:
        keys = [key for key, piece in own.finished if not piece.error]
        targets = own.targets.items() if keys else ()
        write_together({file: joined(ending, map(self._kept, keys)) for ending, file in targets})
        for file in (file for _, file in targets if file.is_file() and not file.stat().st_size):
            warn(f"{file} is empty, for nothing of that kind was predicted")
        if not own.targets:
            sys.stdout.writelines(joined(self._settings.endings[0], map(self._kept, keys)))
