"""The dialog that trains a model from the open project's accepted genes."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from cristae.curation import ModelUsed
from cristae.curation.genome_set.teaching import FEWEST_GENERA, ProjectLesson
from cristae.curation.project_file import is_project
from cristae.errors import CristaeError, InputError
from cristae.formats.names import listing
from cristae.formats.text import write_atomically
from cristae.formats.writing import protect_inputs
from cristae.reports.wording import counted, sentence
from cristae_workbench.state.predicting.training import use_everywhere
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.forms import line_edit
from cristae_workbench.window.dialogs.paths import PathChooser
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import STRETCH, hbox, vbox
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained

_NO_TEST = (
    "The genomes that it is trained on no longer test it: it will find their genes again, right or "
    "wrong, and be surer of them than it should. Your curated genes do not change."
)


class TrainingDialog(QDialog):
    """Nothing changes until the model is used."""

    def __init__(self, parent: QWidget, space: Workspace, chooser: PathChooser) -> None:
        super().__init__(parent)
        self._space, self._chooser, self._worker = space, chooser, space.add_worker()
        self._model: ModelUsed | None = None
        self._refusal = ""
        self.setWindowTitle("Train a model from this project")
        self.resize(540, 320)
        self.account, self.note = PlainLabel(wrap=True), PlainLabel(bold=True, wrap=True)
        self.name = line_edit("mine", "What the list of models calls it")
        self.progress = explained(QProgressBar(textVisible=False), "How far training has come")
        self.start = push_button("Train", "Train the model. Nothing changes yet", self._start)
        self.stop = push_button("Cancel", "Stop training", self._worker.cancel)
        self.save = push_button("Save…", "Write it to a file, for other projects", self._save)
        self.use = push_button("Use for all genomes", "As one step of Undo", self._use)
        self.leave = push_button("Close", "Keep the present model", self.reject)
        buttons = hbox(self.start, self.stop, STRETCH, self.save, self.use, self.leave)
        naming = hbox(PlainLabel("Name"), (self.name, 1))
        vbox(self.account, STRETCH, naming, self.progress, self.note, buttons, on=self)
        self.finished.connect(self._worker.cancel)
        space.storage.records_changed.connect(self.reject)
        self._worker.changed.connect(self._mirror)

    def offer(self) -> None:
        assert self._space.study
        self._lesson = ProjectLesson.of(
            self._space.genome_set.now(), self._space.study.analysis.model
        )
        self.use.setText("Use for this group" if self._lesson.strangers else "Use for all genomes")
        self.account.setText("\n\n".join(_account(self._lesson)))
        self._show(None)
        self.open()

    def _start(self) -> None:
        lesson, name = self._lesson, " ".join(self.name.text().split()) or "mine"
        self._show(None)
        self._worker.submit(
            "Training a model",
            lambda progress: lesson.train(name, progress),
            self._show,
            lambda refusal: self._show(None, refusal),
        )

    def _show(self, model: ModelUsed | None, refusal: str = "") -> None:
        self._model, self._refusal = model, refusal
        self._mirror()
        if model:
            self.use.setFocus()  # Or Enter would press Close, and lose the model.

    def _mirror(self) -> None:
        activity, model = self._worker.activity, self._model
        for control in (self.start, self.name):
            control.setEnabled(not (activity or self._lesson.obstacle))
        self.stop.setEnabled(activity is not None)
        self.progress.setVisible(activity is not None)
        for button in (self.save, self.use):
            button.setEnabled(model is not None)
        (self.use if model else self.start).setDefault(True)
        if activity:
            self.progress.setValue(round(100 * activity.done))
            self.note.setText(f"{activity.step or activity.title}…")
        elif model:
            self.note.setText(f"The model {model.name} is ready.")
        else:
            self.note.setText(f"⚠ {sentence(self._refusal)}" if self._refusal else "")

    def _use(self) -> None:
        self.accept()
        use_everywhere(self._space.journal, self._model, but=self._lesson.strangers)

    def _save(self) -> None:
        assert self._model and self._model.packed
        if path := self._chooser.to_save("Save the model", "Models", ".model", "mine"):
            try:
                _write(path, self._model.packed, self._space.storage.inputs)
            except CristaeError as error:
                self._space.failed.emit("Saving the model", error)
            else:
                self.note.setText(f"Saved the model to {path}")


def _write(path: Path, packed: bytes, inputs: list[Path]) -> None:
    if is_project(path):
        raise InputError("choose a name that ends in .model", path)
    protect_inputs([path], inputs)
    write_atomically(path, packed)


def _account(lesson: ProjectLesson) -> list[str]:
    if lesson.obstacle:
        return [sentence(lesson.obstacle), "Accept more genes first."]
    size = f"{counted(lesson.genes, 'accepted gene')} of {counted(len(lesson.records), 'genome')}"
    lines = [f"It will be trained on {size}."]
    present = lesson.present.name
    if not lesson.teaches_weights:
        lines.append(
            "That is too little for weights and confidences of its own, which need "
            f"{FEWEST_GENERA} genera. It keeps those of {present}."
        )
    if lesson.untaught:
        lines.append(
            f"No {listing(lesson.untaught)} is accepted, so it keeps what {present} knows of that."
        )
    if lesson.strangers:
        lines.append(f"Left out, as of another group: {counted(len(lesson.strangers), 'genome')}.")
    return [*lines, _NO_TEST]
