"""The status bar: the position, the code, the model, the last decode, and progress."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from cristae.reports.wording import position_text, span_text
from cristae_workbench.state.descriptions import stretch_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.plain_text import ElidedLabel, explained, tooltip

_NEWS_MS = 6000
_PATIENCE_MS = 200
"""Shorter work shows no progress, which would only flicker during a drag."""


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self._workspace = workspace
        self._pointer: int | None = None
        self.position, self.warning, self.step = ElidedLabel(), ElidedLabel(), ElidedLabel()
        self.code, self.model, self.timing = (ElidedLabel(muted=True) for _ in range(3))
        self.progress = explained(QProgressBar(textVisible=False), "How far the work has come")
        self.progress.setFixedSize(130, 12)
        self.cancel = explained(QToolButton(), "Stop, and keep what is shown (Esc)")
        self.cancel.setText("Cancel")
        for label, purpose in (
            (self.position, "The bases in view, and the one under the pointer"),
            (self.code, "The genetic code in use. Automatic: chosen from the sequence"),
            (self.model, "The model in use. Automatic: chosen from the sequence"),
            (self.timing, "How long the last decode took"),
            (self.step, "What is being done"),
            (self.warning, ""),
        ):
            label.setToolTip(purpose)
            label.setContentsMargins(6, 0, 6, 0)
        self.addWidget(self.position)
        self.addWidget(self.warning, 1)
        self._busy_widgets = self.step, self.progress, self.cancel
        for widget in (*self._busy_widgets, self.code, self.model, self.timing):
            self.addPermanentWidget(widget)
        self.setMinimumHeight(self.cancel.sizeHint().height() + 6)

        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(lambda: self._show_busy(True))
        self._show_busy(False)
        self.cancel.clicked.connect(workspace.cancel)
        workspace.viewport.changed.connect(self._mirror_position)
        workspace.marking.changed.connect(self._mirror_position)
        workspace.prediction_changed.connect(self._mirror_result)
        workspace.annotations.changed.connect(self._mirror_result)
        workspace.activity_changed.connect(self._mirror_activity)
        workspace.told.connect(lambda news: self.showMessage(news, _NEWS_MS))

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
            self.timing.setText(f"Decoded in {1000 * prediction.seconds:,.0f} ms")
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
