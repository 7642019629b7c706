"""The thin track of suspected frameshifts and corrected bases. It shows only while it has any."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from cristae.curation.remedies import bases_text
from cristae.genome import Span
from cristae.genome.correction import Correction
from cristae.genome.frameshift import ShiftKind
from cristae_workbench.state.editing.mending import Suspect, place_of
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme
from cristae_workbench.window.tracks.marks import Mark, labelled_marks, marks_at
from cristae_workbench.window.tracks.track import CENTRED, BrowserTrack, MenuTarget
from cristae_workbench.window.widgets.genome_box import Axis

_NARROWEST = 3


class _Mark(NamedTuple):
    span: Span
    label: str
    words: str
    suspected: bool
    visit: Callable[[], object]


class MendingTrack(BrowserTrack):
    stays_in_sight = True

    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = (
            "Suspected frameshifts and in-frame stops, with a question mark, and corrected bases. "
            "Click one to go there"
        )
        super().__init__(workspace, axis, "Base errors", purpose)
        self._marks: list[_Mark] = []
        self.fit(self.line_height + 3)
        workspace.document_changed.connect(self.refresh)
        workspace.mending.changed.connect(self.refresh)

    def refresh(self) -> None:
        document, mending = self.workspace.document, self.workspace.mending
        self._marks = list(map(self._suspected, mending.suspects))
        for each in document.corrections if document else ():
            assert document
            visit = partial(mending.visit_correction, each)
            self._marks.append(_Mark(place_of(each, document), *_words(each), False, visit))
        super().refresh()

    def is_empty(self) -> bool:
        return not self._marks

    def _suspected(self, suspect: Suspect) -> _Mark:
        shift, visit = suspect.shift, partial(self.workspace.mending.visit, suspect)
        label = "stop?" if shift.kind is ShiftKind.STOP else "frameshift?"
        return _Mark(shift.place, label, f"{shift.message}\n{suspect.advice}", True, visit)

    def _boxes(self) -> list[Mark[_Mark]]:
        labelled = ((each, each.span, each.label) for each in self._marks)
        return labelled_marks(self, labelled, _NARROWEST)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        for box, label, mark in self._boxes():
            painter.fillRect(box, theme.broken if mark.suspected else theme.hint)
            if label:
                painter.setPen(theme.text)
                painter.drawText(label, CENTRED, mark.label)

    def _mark_at(self, point: QPointF) -> _Mark | None:
        return next(iter(marks_at(self._boxes(), point)), None)

    def describe(self, point: QPointF, study: Study) -> str:
        return mark.words if (mark := self._mark_at(point)) else ""

    def clicked(self, point: QPointF) -> None:
        if mark := self._mark_at(point):
            mark.visit()

    def aim(self, point: QPointF) -> MenuTarget:
        self.clicked(point)
        return MenuTarget.RANGE if self.workspace.marking.stretch else MenuTarget.NOTHING


def _words(correction: Correction) -> tuple[str, str]:
    """Its label, and its tooltip."""
    was, now = bases_text(correction.was), bases_text(correction.now)
    label = f"{was} to {now}" if was and now else f"{now} inserted" if now else f"{was} deleted"
    return label, "\n".join(filter(None, (f"Corrected: {label}", correction.reason)))
