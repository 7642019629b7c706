"""A multiple alignment that scrolls, and whose starts can be clicked and introns dragged."""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from cristae_workbench.state.genome_set.answering import Grip
from cristae_workbench.state.genome_set.cell_words import cell_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import current_theme
from cristae_workbench.window.widgets.alignment_painter import SheetPainter, Zoom
from cristae_workbench.window.widgets.canvas import show_details
from cristae_workbench.window.widgets.figures import Figure

_WIDEST_PICTURE = 30_000
"""Pixels. Qt cannot paint much further."""


@dataclass
class _Drag:
    line: int
    column: int
    x: float
    bases: int = 0


class AlignmentView(QAbstractScrollArea):
    """The first line is the selected gene's, and stays in sight. The bars count cells."""

    zoomed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._drag: _Drag | None = None
        self.drawing = SheetPainter(self)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Alignment")
        self.viewport().setMouseTracking(True)

    def sizeHint(self) -> QSize:
        return QSize(400, 80)

    @property
    def corner(self) -> tuple[int, int]:
        """The first line in sight below the top one, and the first column."""
        return self.verticalScrollBar().value() + 1, self.horizontalScrollBar().value()

    def present(self, *, afresh: bool) -> None:
        """Show the workspace's lineup. Unless `afresh`, the top row stays where it is."""
        old, lineup = self.drawing.lineup, self._workspace.lineups.result
        assert lineup
        self._drag, self.drawing.lineup = None, lineup
        left = self.corner[1]
        self._fit_bars()
        if afresh or not old:
            self.verticalScrollBar().setValue(0)
            self.reveal()
        else:
            # Columns come and go with an edit, but the letters of the top row mostly stay.
            letters = old.sheet.places[0, left:][old.sheet.parts[left:] < 0]
            letter = next((int(each) for each in letters if each >= 0), 0)
            moved = lineup.sheet.column_of(0, letter) - old.sheet.column_of(0, letter)
            self.horizontalScrollBar().setValue(left + moved)
        self.viewport().update()

    def reveal(self) -> None:
        """Bring the places of the answers into sight, or else the start."""
        if lineup := self.drawing.lineup:
            letters = [each.letter for each in lineup.answers if each.letter is not None]
            own = letters or [lineup.sheet.lines[0].row.first]
            columns = [lineup.sheet.column_of(0, each) for each in own]
            page = self.horizontalScrollBar().pageStep()
            spare = page - (max(columns) - min(columns))
            left = (
                min(columns) - min(spare // 2, page // 3) if spare > 2 else columns[0] - page // 2
            )
            self.horizontalScrollBar().setValue(left)

    def zoom(self, zoom: Zoom, x: float | None = None) -> None:
        """The column at `x`, or else the middle one, stays where it is."""
        drawing = self.drawing
        offset = (self.viewport().width() - drawing.gutter) / 2 if x is None else x - drawing.gutter
        column, overview = self.corner[1] + offset / drawing.cell, drawing.zoom is Zoom.WHOLE
        drawing.zoom = zoom
        self._fit_bars()
        self.horizontalScrollBar().setValue(round(column - offset / drawing.cell))
        if overview and x is None:
            self.reveal()
        self.viewport().update()
        self.zoomed.emit()

    def figure(self) -> Figure | None:
        """All lines and columns, at the present zoom."""
        if not (lineup := self.drawing.lineup):
            return None
        drawing = self.drawing
        width = min(drawing.gutter + round(lineup.sheet.width * drawing.cell), _WIDEST_PICTURE)
        size = QSize(width, drawing.head + len(lineup.sheet.lines) * drawing.pitch)
        return Figure(size, lambda painter: drawing.paint(painter, size, 1, 0))

    def point_of(self, line: int, column: int) -> QPoint:
        """The middle of a cell, in the viewport."""
        top, left = self.corner
        x = self.drawing.gutter + (column - left + 0.5) * self.drawing.cell
        slot = line - top + 1 if line else 0
        return QPoint(round(x), round(self.drawing.head + (slot + 0.5) * self.drawing.pitch))

    def _cell_at(self, point: QPointF) -> tuple[int, int | None] | None:
        """The line, and the column unless the point is on the title."""
        drawing, (top, left) = self.drawing, self.corner
        slot = int((point.y() - drawing.head) // drawing.pitch)
        line, column = (
            slot + top - 1 if slot else 0,
            left + int((point.x() - drawing.gutter) // drawing.cell),
        )
        if not drawing.lineup or slot < 0 or line >= len(drawing.lineup.sheet.lines):
            return None
        if point.x() < drawing.gutter:
            return line, None
        return (line, column) if column < drawing.lineup.sheet.width else None

    def _grip_at(self, point: QPointF) -> tuple[int, int] | None:
        """The cell, if it is a start codon or an intron of a genome of the project."""
        lineup, found = self.drawing.lineup, self._cell_at(point)
        if not (lineup and found and found[1] is not None) or self.drawing.zoom is Zoom.WHOLE:
            return None
        sheet, cell = lineup.sheet, (found[0], found[1])
        copy = sheet.lines[cell[0]].copy
        intron = sheet.parts[cell[1]] >= 0 and sheet.places[cell] >= 0
        return cell if copy and copy.index is not None and (intron or sheet.starts[cell]) else None

    def _fit_bars(self) -> None:
        if not (lineup := self.drawing.lineup):
            return
        drawing, room = self.drawing, self.viewport().size()
        drawing.fit(room.width())
        columns = int((room.width() - drawing.gutter) / drawing.cell + 1e-6)
        lines = (room.height() - drawing.head) // drawing.pitch
        for bar, page, count in (
            (self.horizontalScrollBar(), columns, lineup.sheet.width),
            (self.verticalScrollBar(), lines - 1, len(lineup.sheet.lines) - 1),
        ):
            bar.setPageStep(max(page, 1))
            bar.setRange(0, max(count - max(page, 1), 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_bars()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), current_theme().canvas)
            self.drawing.paint(painter, self.viewport().size(), *self.corner)
            if drag := self._drag:
                at = self.point_of(drag.line, drag.column)
                reach = round(drag.bases * self.drawing.base_width)
                band = QRect(
                    at.x() + min(reach, 0),
                    at.y() - self.drawing.pitch // 2,
                    abs(reach) + 1,
                    self.drawing.pitch,
                )
                self.drawing.paint_drag(painter, band)

    def viewportEvent(self, event: QEvent) -> bool:
        return show_details(self.viewport(), self._details, event) or super().viewportEvent(event)

    def _details(self, point: QPointF) -> str:
        lineup, found = self.drawing.lineup, self._cell_at(point)
        if lineup and point.y() < self.drawing.head:
            return "Bars: the share of the rows that has the commonest letter. Numbers: the answers"
        return cell_text(lineup.sheet, *found) if lineup and found else ""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        lineup, cell = self.drawing.lineup, self._grip_at(event.position())
        if not (lineup and cell) or event.button() != Qt.MouseButton.LeftButton:
            return
        if lineup.sheet.starts[cell]:
            self._workspace.answering.start_at(cell[0], int(lineup.sheet.places[cell]))
        else:
            self._drag = _Drag(*cell, event.position().x())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        lineup, drag = self.drawing.lineup, self._drag
        if not (lineup and drag):
            cell, shape = self._grip_at(event.position()), Qt.CursorShape.ArrowCursor
            if lineup and cell:
                start = lineup.sheet.starts[cell]
                shape = Qt.CursorShape.PointingHandCursor if start else Qt.CursorShape.SizeHorCursor
            self.viewport().setCursor(shape)
            return
        # Among residues, one end moves by whole codons, which keeps the frame.
        alone = lineup.sheet.parts[drag.column] != Grip.WHOLE and self.drawing.zoom is Zoom.LETTERS
        step = lineup.sheet.lines[drag.line].row.width if alone else 1
        bases = step * round((event.position().x() - drag.x) / self.drawing.base_width / step)
        if bases != drag.bases:
            drag.bases = bases
            self._workspace.answering.foresee(*self._movement(drag))
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag = self._drag, None
        if drag and drag.bases:
            self._workspace.answering.move(*self._movement(drag))
        self.viewport().update()

    def _movement(self, drag: _Drag) -> tuple[int, int, Grip, int]:
        assert self.drawing.lineup
        sheet = self.drawing.lineup.sheet
        intron, grip = int(sheet.places[drag.line, drag.column]), Grip(sheet.parts[drag.column])
        return drag.line, intron, grip, drag.bases

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        lineup, found = self.drawing.lineup, self._cell_at(event.position())
        if not (lineup and found):
            return
        copy = lineup.sheet.lines[found[0]].copy
        if found[1] is not None and self.drawing.zoom is Zoom.WHOLE:
            self.zoom(Zoom.LETTERS, event.position().x())
        elif copy and copy.index is not None and not self._grip_at(event.position()):
            self._workspace.genome_set.go_to(copy.index, copy.gene)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta().y()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and turn:
            level = min(max(self.drawing.zoom + (1 if turn > 0 else -1), Zoom.WHOLE), Zoom.CODONS)
            self.zoom(Zoom(level), event.position().x())
        elif (
            event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            or not self.verticalScrollBar().maximum()
        ):
            bar = self.horizontalScrollBar()
            bar.setValue(
                bar.value() - round((turn or event.angleDelta().x()) * bar.pageStep() / 1200)
            )
        else:
            super().wheelEvent(event)
