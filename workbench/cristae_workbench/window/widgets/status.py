"""The status bar: the position, what hidden panels have found, the model, and progress."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from cristae.hints import Pin
from cristae.reports.wording import counted, position_text, span_text
from cristae_workbench.state.descriptions import stretch_text
from cristae_workbench.state.pin_words import unpinning_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.plain_text import (
    ElidedLabel,
    explained,
    tooltip,
    without_mnemonic,
)

_NEWS_MS = 6000
_PATIENCE_MS = 200
"""Shorter work shows no progress, which would only flicker during a drag."""
_MODEL = "The model in use. Automatic: chosen from the sequence"
_COUNTS = {
    "Problems": ("⚠ {}", "problem", "Something is wrong with your features"),
    "Checklist": ("{} amiss", "gene", "Expected genes are missing, broken or doubled"),
    "Differences": ("≠ {}", "difference", "Genes of yours differ from the prediction"),
    "Disagreements": ("{}", "disagreement", "Your evidence departs from the annotation"),
}
"""By the title of the panel that lists them: the words, their noun and their meaning."""


class StatusBar(QStatusBar):
    panel_asked = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self._workspace = workspace
        self._pointer: int | None = None
        self.position, self.warning, self.step = ElidedLabel(), ElidedLabel(), ElidedLabel()
        self.code, self.model = ElidedLabel(muted=True), ElidedLabel(muted=True)
        self.progress = explained(QProgressBar(textVisible=False), "How far the work has come")
        self.progress.setFixedSize(130, 12)
        self.cancel = explained(QToolButton(), "Stop, and keep what is shown (Esc)")
        self.cancel.setText("Cancel")
        for label, purpose in (
            (self.position, "The bases in view, and the one under the pointer"),
            (self.code, "The genetic code in use. Automatic: chosen from the sequence"),
            (self.model, _MODEL),
            (self.step, "What is being done"),
            (self.warning, ""),
        ):
            label.setToolTip(purpose)
            label.setContentsMargins(6, 0, 6, 0)
        self.addWidget(self.position)
        self.addWidget(self.warning, 1)
        self._busy_widgets = self.step, self.progress, self.cancel
        self.bring_back = explained(QToolButton(), "Predict it again. Undo does the same")
        self._rejections: list[Pin] = []
        self._just_rejected: list[Pin] = []
        self.counts = {title: QToolButton(autoRaise=True) for title in _COUNTS}
        for title, button in self.counts.items():
            explained(button, f"{_COUNTS[title][2]}. Click to see the {title} panel")
            button.clicked.connect(partial(self._ask_for, title))
        offers = self.bring_back, *self.counts.values()
        for widget in (*self._busy_widgets, *offers, self.code, self.model):
            self.addPermanentWidget(widget)
        for button in offers:
            button.hide()
        self.setMinimumHeight(self.cancel.sizeHint().height() + 6)

        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(lambda: self._show_busy(True))
        self._show_busy(False)
        self.cancel.clicked.connect(workspace.cancel)
        self.bring_back.clicked.connect(lambda: workspace.steering.unpin(*self._just_rejected))
        workspace.document_changed.connect(self._offer_to_bring_back)
        workspace.viewport.changed.connect(self._mirror_position)
        workspace.marking.changed.connect(self._mirror_position)
        workspace.prediction_changed.connect(self._mirror_result)
        workspace.annotations.changed.connect(self._mirror_result)
        workspace.activity_changed.connect(self._mirror_activity)
        workspace.told.connect(lambda news: self.showMessage(news, _NEWS_MS))
        self.messageChanged.connect(self._make_room)

    def show_count(self, title: str, count: int) -> None:
        if title == "Differences":
            # That panel also lists each predicted gene that merely awaits its review.
            count = sum(each.differs for each in self._workspace.entry_list.entries)
        if button := self.counts.get(title):
            words, noun, _ = _COUNTS[title]
            button.setText(words.format(counted(count, noun)))
            button.setVisible(bool(count))

    def _make_room(self, news: str) -> None:
        """Qt hides only the labels that are visible already, and others would show through."""
        for label in (self.position, self.warning):
            label.setVisible(not news)

    def _ask_for(self, title: str) -> None:
        self.panel_asked.emit(title)

    def _offer_to_bring_back(self) -> None:
        """From a rejection until the next step."""
        before, self._rejections = self._rejections, self._workspace.steering.rejections
        new = [pin for pin in self._rejections if pin not in before]
        self._just_rejected = new if self._workspace.editing else []
        self.bring_back.setText(without_mnemonic(unpinning_text(new)))
        self.bring_back.setVisible(bool(self._just_rejected))

    def point_at(self, position: int | None) -> None:
        self._pointer = position
        self._mirror_position()

    def _mirror_position(self) -> None:
        if study := self._workspace.study:
            seen, genome = self._workspace.viewport.span, study.genome
            text = f"{span_text(seen, genome)}  ({len(seen):,} bp)"
            if stretch := self._workspace.marking.stretch:
                text += f"    marked {stretch_text(stretch, genome)}"
            if self._pointer is not None:
                text += f"    pointer at {position_text(self._pointer, genome)}"
            self.position.setText(text)

    def _mirror_result(self) -> None:
        study, prediction = self._workspace.study, self._workspace.prediction
        if study and prediction:
            analysis = study.analysis
            for label, text, automatic in (
                (self.code, f"Code {study.genome.code}", analysis.code_chosen),
                (self.model, f"Model {analysis.model.name}", analysis.model_chosen),
            ):
                label.setText(f"{text} (automatic)" if automatic else text)
            took = f"The last prediction took {1000 * prediction.seconds:,.0f} ms"
            self.model.setToolTip(tooltip(f"{_MODEL}\n{took}"))
            annotation, notes = self._workspace.annotation, self._workspace.storage.notes
            found = annotation.warnings if annotation else ()
            warnings = dict.fromkeys((*study.warnings, *found, *notes))
            self.warning.setText(f"⚠ {'; '.join(warnings)}" if warnings else "")
            self.warning.setToolTip(tooltip("\n".join(warnings)) if warnings else "")

    def _mirror_activity(self) -> None:
        activity = self._workspace.activity
        if activity is None:
            self._patience.stop()
            self._show_busy(False)
            return
        self.step.setText(f"{activity.step or activity.title}…")
        self.progress.setValue(round(100 * activity.done))
        if not self._patience.isActive():
            self._patience.start()

    def _show_busy(self, busy: bool) -> None:
        for widget in self._busy_widgets:
            widget.setVisible(busy)
