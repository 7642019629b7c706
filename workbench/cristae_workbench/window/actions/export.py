"""The actions that export the annotation, and the questions that they ask first."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from cristae.curation import Document, Status
from cristae.formats.writing import submission_warnings
from cristae_workbench.state.descriptions import counted
from cristae_workbench.state.files import exports
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.actions.registry import Action
from cristae_workbench.window.dialogs.messages import Answer, ask, show_warnings
from cristae_workbench.window.dialogs.paths import PathChooser
from cristae_workbench.wording import span_text

if TYPE_CHECKING:
    from cristae.curation.forecast import Forecast

_MOST_NAMES = 8


def export_actions(window: QWidget, space: Workspace, chooser: PathChooser) -> list[Action]:
    exporter = _Exporter(window, space, chooser)

    def saves(id: str, title: str, keys: str, what: str, export: exports.Export) -> Action:
        run = partial(exporter.export, export)
        return Action(id, title, keys, f"Save the annotation as {what}", run)

    return [
        saves("export.genbank", "Export Gen&Bank…", "Ctrl+Shift+G",
              "a GenBank record", exports.GENBANK),
        saves("export.embl", "Export &EMBL…", "Ctrl+Shift+E", "an EMBL record", exports.EMBL),
        saves("export.gff3", "Export &GFF3…", "Ctrl+E", "GFF3, with the sequence", exports.GFF3),
        saves("export.table", "Export feature &table…", "Ctrl+Shift+T",
              "a .tbl and .fsa, to submit to NCBI", exports.TABLE),
        saves("export.proteins", "Export &proteins…", "Ctrl+Shift+P",
              "proteins, in FASTA", exports.PROTEINS),
        saves("export.cds", "Export &CDS…", "Ctrl+Shift+D",
              "coding sequences, in FASTA", exports.CDS),
        Action("export.only_shown", "Export only the shown record", "Ctrl+Alt+E",
               "Leave the project's other records out of exports",
               lambda: setattr(exporter, "only_shown", not exporter.only_shown),
               checked=lambda: exporter.only_shown),
    ]  # fmt: skip


class _Exporter:
    def __init__(self, window: QWidget, workspace: Workspace, chooser: PathChooser) -> None:
        self._window, self._workspace, self._chooser = window, workspace, chooser
        self._storage = workspace.storage
        self.only_shown = False
        """Whether an export leaves out the other records."""

    def export(self, export: exports.Export) -> None:
        """The curated features. Predicted ones go in if there are none, or if the user says."""
        if self.only_shown:
            self._ask_about_predicted(export)
        else:
            self._workspace.outlook.complete(partial(self._ask_about_predicted, export))

    def _ask_about_predicted(self, export: exports.Export) -> None:
        if not (sources := self._sources()):
            self._workspace.refused.emit("the genome is being analysed; export it after that")
            return
        begun = (pair for pair in sources if not exports.untouched(pair[0]))
        left = [each.name for pair in begun for each in exports.uncurated(*pair)]
        write, scope = partial(self._export, export, sources), self._scope(sources)
        if not left and scope and any(exports.untouched(document) for document, _ in sources):
            again = Answer("&Export", "Export the genes that are decoded", partial(write, False))
            ask(self._window, scope, again)
            return
        if not left:
            write(False)
            return
        names = left[:_MOST_NAMES] + ["…"] * (len(left) > _MOST_NAMES)
        ask(
            self._window,
            f"The prediction has {counted(len(left), 'gene')} that you have not curated: "
            f"{', '.join(names)}" + f"\n\n{scope}" * bool(scope),
            Answer("Curated &only", "Export the Curated track as it is", partial(write, False)),
            Answer("&Include them", "Add them to this export", partial(write, True)),
        )

    def _scope(self, sources: Sequence[tuple[Document, Forecast]]) -> str:
        """What an export lacks, if it has a chromosome."""
        from cristae.curation.regions import in_regions

        study, long = self._workspace.study, [each for each, _ in sources if in_regions(each)]
        if not (study and long and long[0].model):
            return ""
        part = f", now {span_text(study.trusted, study.genome)}" * study.regional
        model = "FILE" if long[0].model.packed else long[0].model.name
        return (
            f"Of a chromosome, only the decoded region has predicted genes{part}. For those of the "
            f"whole sequence, run `cristae annotate --model {model}`."
        )

    def _sources(self) -> list[tuple[Document, Forecast]]:
        """Each record to export with its prediction, or none if any prediction is behind."""
        space, project, sources = self._workspace, self._storage.project, []
        if not project or space.latest is not space.document:
            return []
        for index in [self._storage.index] if self.only_shown else range(len(project.histories)):
            shown = index == self._storage.index
            if not (forecast := space.outlook.now() if shown else space.outlook.of(index)):
                return []
            sources.append((project.histories[index].document, forecast))
        return sources

    def _export(
        self, export: exports.Export, sources: Sequence[tuple[Document, Forecast]], predicted: bool
    ) -> None:
        records = [exports.record_of(*pair, predicted=predicted) for pair in sources]

        def write(path: Path) -> str:
            beside = "".join(f", with {file.name}," for file in export.write(path, records)[1:])
            genes = counted(sum(len(record.genes) for record in records), "protein gene")
            return genes + f" of {len(records):,} records" * (len(records) > 1) + beside

        saved = self._chooser.save_file(export.title, f".{export.endings[0]}", write)
        if saved and export is exports.TABLE:
            notes = [note for record in records for note in submission_warnings(record)]
            if not all(record.organism for record in records):
                notes.append("Genome > Organism names it for the next export")
            if problems := self._workspace.findings.now().problems:
                notes.append(f"the Problems panel lists {counted(len(problems), 'problem')}")
            features = (each for document, _ in sources for each in document.features)
            if doubts := [each.name for each in features if each.status is Status.DOUBTFUL]:
                notes.append(f"still marked doubtful: {', '.join(doubts)}")
            if notes:
                show_warnings(self._window, "Saved. Before you submit it", notes)
