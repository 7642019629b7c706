"""A drawn table with a row for each genome. Names and headings stay while the cells scroll."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from cristae_workbench.state.genome_set.tables import mark_of
from cristae_workbench.window.theme import current_theme, faded, sized_font
from cristae_workbench.window.widgets.canvas import show_details
from cristae_workbench.window.widgets.figures import Figure

CENTRED = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
HEAD = NAME = -1
"""The row of the headings, and the column of the genomes' names."""
_WIDEST_NAME, _MARK = 150, 12
"""Pixels for a genome's name, and for the mark before it."""
_Key = Qt.Key
_STEPS = {
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
}


class Cell(NamedTuple):
    row: int
    column: int


class Sheet(QAbstractScrollArea):
    """It paints only what is seen. A subclass has `edges`, `paint_cell`, `describe`, `filled`.

    `shown` is the row of the genome in the tracks, and `place` the cell that the keys move.
    `notes` say why a row has no prediction, and stand in place of its cells if all are empty.
    """

    activated = Signal(Cell)
    """By a click or Enter."""
    confirmed = Signal(Cell)
    """By a double click or Enter, after `activated`."""
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFont(sized_font(self, 0.85))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.line = self.fontMetrics().height()
        self.bold = sized_font(self, 1, bold=True)
        self.row_height, self.head_height = self.line + 8, self.line + 6
        self.titles: Sequence[str] = ()
        self.notes: dict[int, str] = {}
        self.shown = 0
        self.place: Cell | None = None
        self._name_width, self._size = 0, QSize()

    def edges(self, row: int) -> Sequence[float]:
        """The pixels at which its cells begin, from 0, and at which the last ends."""
        raise NotImplementedError

    def paint_cell(self, painter: QPainter, cell: Cell, box: QRectF) -> None:
        raise NotImplementedError

    def describe(self, cell: Cell) -> str:
        raise NotImplementedError

    def filled(self, cell: Cell) -> bool:
        """Whether it has something to select."""
        raise NotImplementedError

    def paint_beneath(self, painter: QPainter, rows: range, origin: QPointF) -> None:
        """What lies between the cells. `origin` is the corner of the very first."""

    def paint_heading(self, painter: QPainter, box: QRectF, text: str, *, marked: bool) -> None:
        """That of the selected gene is bold and underlined."""
        theme = current_theme()
        painter.setFont(self.bold if marked else self.font())
        painter.setPen(theme.text)
        painter.drawText(box, CENTRED | Qt.TextFlag.TextDontClip, text)
        if marked:
            painter.fillRect(box.adjusted(2, box.height() - 2, -2, 0), theme.predicted)

    def show_rows(self, titles: Sequence[str]) -> None:
        """After any change of the cells."""
        self.titles, rows = titles, range(len(titles))
        widest = max((self.fontMetrics().horizontalAdvance(each) for each in titles), default=0)
        self._name_width = min(round(1.15 * widest), _WIDEST_NAME) + _MARK + 4
        width = max((self.edges(row)[-1] for row in rows), default=0)
        self._size = QSize(round(width), len(titles) * self.row_height)
        self.place = self._nearest(*self.place) if self.place and titles else None
        self._fit_bars()
        self.viewport().update()

    def move_to(self, cell: Cell | None) -> None:
        """And bring it into sight."""
        self.place = cell
        if cell:
            box, across, down = (
                self.box_of(cell),
                self.horizontalScrollBar(),
                self.verticalScrollBar(),
            )
            below = max(box.bottom() - self.viewport().height(), 0)
            down.setValue(down.value() + round(min(box.top() - self.head_height, below)))
            if cell.column != NAME:
                beyond = max(box.right() - self.viewport().width(), 0)
                across.setValue(across.value() + round(min(box.left() - self._name_width, beyond)))
        self.viewport().update()
        self.moved.emit()

    def box_of(self, cell: Cell, origin: QPointF | None = None) -> QRectF:
        origin = self._origin() if origin is None else origin
        top, height = origin.y() + cell.row * self.row_height, self.row_height
        if cell.row == HEAD:
            top, height = 0, self.head_height
        if cell.column == NAME:
            return QRectF(0, top, self._name_width, height)
        left, right = self.edges(cell.row)[cell.column : cell.column + 2]
        return QRectF(origin.x() + left, top, right - left, height)

    def cell_at(self, point: QPointF) -> Cell | None:
        inside = point - self._origin()
        row = HEAD if point.y() < self.head_height else int(inside.y() // self.row_height)
        if not self.titles or row >= len(self.titles):
            return None
        if point.x() < self._name_width or (row != HEAD and self._noted(row)):
            return None if row == HEAD else Cell(row, NAME)
        edges = self.edges(row)
        return Cell(row, bisect_right(edges, inside.x()) - 1) if inside.x() < edges[-1] else None

    def words(self, cell: Cell | None) -> str:
        if cell and cell.column == NAME:
            return "\n".join(filter(None, (self.titles[cell.row], self.notes.get(cell.row))))
        return self.describe(cell) if cell else ""

    def figure(self) -> Figure:
        """All of it, with what is scrolled out of sight."""
        corner = QSize(self._name_width, self.head_height)
        size = (self._size + corner).expandedTo(QSize(self.viewport().width(), 0))
        origin = QPointF(corner.width(), corner.height())
        return Figure(size, lambda painter: self._paint(painter, QRect(QPoint(), size), origin))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), current_theme().canvas)
            self._paint(painter, event.rect(), self._origin(), self.place)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        """What stays in sight is moved, and only the rest is painted."""
        corner = QPoint(self._name_width if dx else 0, self.head_height if dy else 0)
        if dx and (dy or self.notes):  # Notes do not move sideways.
            self.viewport().update()
        else:
            self.viewport().scroll(dx, dy, QRect(corner, self.viewport().rect().bottomRight()))

    def viewportEvent(self, event: QEvent) -> bool:
        told = show_details(self.viewport(), lambda at: self.words(self.cell_at(at)), event)
        return told or super().viewportEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_bars()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cell = self.cell_at(event.position())
        if cell and cell.row != HEAD and event.button() == Qt.MouseButton.LeftButton:
            self.move_to(cell)
            self.activated.emit(cell)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (cell := self.cell_at(event.position())) and cell == self.place:
            self.confirmed.emit(cell)
        else:
            self.mousePressEvent(event)

    def event(self, event: QEvent) -> bool:
        """The arrows are the tracks' shortcuts too."""
        asks = event.type() == QEvent.Type.ShortcutOverride
        if asks and isinstance(event, QKeyEvent) and self._is_own(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cell = self.place or Cell(self.shown, NAME)
        if not self._is_own(event):
            super().keyPressEvent(event)
        elif step := _STEPS.get(_Key(event.key())):
            self.move_to(self._nearest(cell.row + step[0], cell.column + step[1]))
        else:
            self.activated.emit(cell)
            self.confirmed.emit(cell)

    def _is_own(self, event: QKeyEvent) -> bool:
        plain = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        return (
            bool(self.titles)
            and plain
            and event.key() in (*_STEPS, _Key.Key_Return, _Key.Key_Enter)
        )

    def _nearest(self, row: int, column: int) -> Cell:
        row = min(max(row, 0), len(self.titles) - 1)
        return Cell(row, min(max(column, NAME), len(self.edges(row)) - 2))

    def _noted(self, row: int) -> bool:
        cells = (Cell(row, column) for column in range(len(self.edges(row)) - 1))
        return row in self.notes and not any(map(self.filled, cells))

    def _origin(self) -> QPointF:
        left = self._name_width - self.horizontalScrollBar().value()
        return QPointF(left, self.head_height - self.verticalScrollBar().value())

    def _fit_bars(self) -> None:
        room = self.viewport().size() - QSize(self._name_width, self.head_height)
        for bar, whole, seen in (
            (self.horizontalScrollBar(), self._size.width(), room.width()),
            (self.verticalScrollBar(), self._size.height(), room.height()),
        ):
            bar.setRange(0, max(whole - seen, 0))
            bar.setPageStep(max(seen, 1))
            bar.setSingleStep(self.row_height)

    def _paint(
        self, painter: QPainter, area: QRect, origin: QPointF, place: Cell | None = None
    ) -> None:
        """What lies outside `area` is left out."""
        if not self.titles:
            return
        left, top, right, foot = self._name_width, self.head_height, area.right(), area.bottom()
        bounds = max(area.top(), top), foot
        first, last = (int((y - origin.y()) // self.row_height) for y in bounds)
        rows = range(first, min(last + 1, len(self.titles)))
        across = max(area.left(), left), right
        painter.setClipRect(QRect(0, top, right + 1, foot + 1))
        for row in rows:
            self._paint_name(painter, row, self.box_of(Cell(row, NAME), origin), right + 1)
        painter.setClipRect(QRect(left, 0, right + 1, top))
        self._paint_row(painter, HEAD, origin, across)
        painter.setClipRect(QRect(left, top, right + 1, foot + 1))
        self.paint_beneath(painter, rows, origin)
        for row in rows:
            if not self._noted(row):
                self._paint_row(painter, row, origin, across)
        if place and (place.column != NAME or self.hasFocus()):
            painter.setClipRect(
                QRect(0 if place.column == NAME else left, top, right + 1, foot + 1)
            )
            painter.setPen(QPen(current_theme().text, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(self.box_of(place, origin).adjusted(1, 1, -1, -1))
        painter.setClipping(False)

    def _paint_row(
        self, painter: QPainter, row: int, origin: QPointF, across: tuple[int, int]
    ) -> None:
        edges = self.edges(row)
        first, last = (bisect_right(edges, x - origin.x()) for x in across)
        for column in range(max(first - 1, 0), min(last, len(edges) - 1)):
            painter.setFont(self.font())
            self.paint_cell(painter, Cell(row, column), self.box_of(Cell(row, column), origin))

    def _paint_name(self, painter: QPainter, row: int, box: QRectF, width: int) -> None:
        theme, note = current_theme(), self.notes.get(row, "")
        whole = QRectF(0, box.top(), width, box.height())
        if row == self.shown:
            painter.fillRect(whole, faded(theme.predicted, 0.1))
        painter.setFont(self.font())
        painter.setPen(theme.muted)
        if self._noted(row):
            painter.drawText(whole.adjusted(box.width() + 4, 0, 0, 0), LEFT, note)
        painter.setFont(self.bold if row == self.shown else self.font())
        painter.setPen(theme.text)
        painter.drawText(box.adjusted(2, 0, 0, 0), LEFT, mark_of(note, shown=row == self.shown))
        # The middle goes, for the end tells two of one species apart.
        room = box.adjusted(_MARK + 2, 0, -2, 0)
        elide = Qt.TextElideMode.ElideMiddle
        title = painter.fontMetrics().elidedText(self.titles[row], elide, round(room.width()))
        painter.drawText(room, LEFT, title)
