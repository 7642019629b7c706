"""The actions that export the annotation, and the questions that they ask first."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from cristae.curation import Status, export
from cristae.curation.export import Source
from cristae.curation.project_file import is_project
from cristae.errors import CristaeError, InputError
from cristae.formats.names import legal_names
from cristae.formats.writing import (
    FORMATS,
    files_for,
    protect_inputs,
    require_content,
    submission_warnings,
    write,
)
from cristae.genome import Record
from cristae.reports.wording import counted, span_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.registry import Action
from cristae_workbench.window.dialogs.messages import Answer, ask, show_warnings
from cristae_workbench.window.dialogs.paths import PathChooser

_MOST_NAMES = 8


def export_actions(window: QWidget, space: Workspace, chooser: PathChooser) -> list[Action]:
    exporter = _Exporter(window, space, chooser)

    def saves(id: str, title: str, keys: str, what: str, format: str) -> Action:
        run = partial(exporter.export, format)
        return Action(id, title, keys, f"Save the annotation as {what}", run)

    return [
        saves("export.genbank", "Export Gen&Bank…", "Ctrl+Shift+G",
              "a GenBank record", "gb"),
        saves("export.embl", "Export &EMBL…", "Ctrl+Shift+E", "an EMBL record", "embl"),
        saves("export.gff3", "Export &GFF3…", "Ctrl+E", "GFF3, with the sequence", "gff3"),
        saves("export.table", "Export feature &table…", "Ctrl+Shift+T",
              "a .tbl and .fsa, unchecked", "tbl"),
        saves("export.proteins", "Export &proteins…", "Ctrl+Shift+P",
              "proteins, in FASTA", "faa"),
        saves("export.cds", "Export &CDS…", "Ctrl+Shift+D",
              "coding sequences, in FASTA", "fna"),
        Action("export.only_shown", "Export only the shown record", "Ctrl+Alt+E",
               "Leave the project's other records out of exports",
               lambda: setattr(exporter, "only_shown", not exporter.only_shown),
               checked=lambda: exporter.only_shown),
    ]  # fmt: skip


class _Exporter:
    def __init__(self, window: QWidget, workspace: Workspace, chooser: PathChooser) -> None:
        self._window, self._workspace, self._chooser = window, workspace, chooser
        self.only_shown = False
        """Whether an export leaves out the other records."""

    def export(self, format: str) -> None:
        """The curated features. Predicted ones go in if there are none, or if the user says."""
        if self.only_shown:
            self._ask_about_predicted(format)
        else:
            self._workspace.annotations.complete(partial(self._ask_about_predicted, format))

    def _ask_about_predicted(self, format: str) -> None:
        if not (sources := self._workspace.annotations.sources(only_shown=self.only_shown)):
            self._workspace.refused.emit("the genome is being analysed; export it after that")
            return
        left = [each.name for source in sources for each in export.uncurated(*source)]
        go_on, scope = partial(self._ask_where, format, sources), self._scope(sources)
        untouched = export.is_untouched(document for document, _ in sources)
        if untouched and scope:
            again = Answer("&Export", "Export the genes that are decoded", partial(go_on, True))
            ask(self._window, scope, again)
        elif untouched or not left:
            go_on(untouched)
        else:
            names = ", ".join(left[:_MOST_NAMES]) + (", …" if left[_MOST_NAMES:] else "")
            news = f"The prediction has {counted(len(left), 'gene')} that you have not curated"
            ask(
                self._window,
                f"{news}: {names}\n\n{scope}".strip(),
                Answer("Curated &only", "Export only your own features", partial(go_on, False)),
                Answer("&Include them", "Add them to this export", partial(go_on, True)),
            )

    def _scope(self, sources: Sequence[Source]) -> str:
        """What an export lacks, if it has a chromosome."""
        from cristae.curation.regions import in_regions

        study, long = self._workspace.study, [each for each, _ in sources if in_regions(each)]
        if not (study and long and long[0].model):
            return ""
        part = f", now {span_text(study.trusted, study.genome)}" if study.regional else ""
        model = "FILE" if long[0].model.packed else long[0].model.name
        return (
            f"Of a chromosome, only the decoded region has predicted genes{part}. For those of the "
            f"whole sequence, run `cristae annotate --model {model}`."
        )

    def _ask_where(self, format: str, sources: Sequence[Source], predicted: bool) -> None:
        stem = self._chooser.project_stem if sources[1:] else ""
        if not (path := self._chooser.to_export(FORMATS[format].title, f".{format}", stem)):
            return
        try:
            if is_project(path):
                raise InputError(f"choose a name that ends in .{format}", path)
            _, *beside = files = files_for(path, format)
            protect_inputs(files, self._workspace.storage.inputs)
        except CristaeError as error:
            self._workspace.failed.emit("Exporting", error)
            return
        said = ((each.genome.name, export.correction_notice(each)) for each, _ in sources)
        corrected = [f"{name}: {notice}" for name, notice in said if notice]
        records = export.records_of(sources, predicted=predicted)
        go_on = partial(self._write, records, path, format, corrected)
        # The file dialog has asked only about the file that was named.
        if there := [file for file in beside if file.exists()]:
            question = f"{path.name} needs its sequences in {there[0].name}, which exists already."
            again = Answer("&Replace it", "Lose what is in that file", go_on, destructive=True)
            ask(self._window, question, again)
        else:
            go_on()

    def _write(
        self, records: Sequence[Record], path: Path, format: str, corrected: Sequence[str]
    ) -> None:
        try:
            require_content(records, format)
            _, *beside = write(records, path, format, overwrite=True)
        except CristaeError as error:
            self._workspace.failed.emit("Exporting", error)
            return
        what = counted(sum(len(record.genes) for record in records), "protein gene")
        what += f" of {len(records):,} records" if records[1:] else ""
        what += "".join(f", with {file.name}," for file in beside)
        self._workspace.told.emit(f"Saved {what} to {path}")
        if beside and (notes := [*corrected, *self._before_submitting(records)]):
            show_warnings(self._window, "Saved. Before you submit it", notes)
        elif corrected:
            show_warnings(self._window, "Saved, with your corrections", corrected)

    def _before_submitting(self, records: Sequence[Record]) -> list[str]:
        named = zip(records, legal_names(records), strict=True)
        notes = [note for pair in named for note in submission_warnings(*pair)]
        if not all(record.organism for record in records):
            notes.append("File > Submit and report > Samples names it for the next export")
        if problems := self._workspace.findings.now().problems:
            notes.append(f"the Problems panel lists {counted(len(problems), 'problem')}")
        features = (each for record in records for each in record.features)
        saved = {each.span for record in records for each in record.features}
        waiting = (each.subject for each in self._workspace.entry_list.entries if not each.status)
        if left := sum(each.span not in saved for each in waiting):
            notes.append(f"it lacks {counted(left, 'predicted feature')} that you have not curated")
        if doubts := dict.fromkeys(f.name for f in features if f.status is Status.DOUBTFUL):
            notes.append(f"still marked doubtful: {', '.join(doubts)}")
        return notes
