"""The drawing of a protein: blocks of residues over the family's consensus."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QMouseEvent, QPainter, QPen, QResizeEvent

from cristae_workbench.state.descriptions import stretch_text
from cristae_workbench.state.translation import IntronMark, Translation
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, current_theme, faded, sized_font
from cristae_workbench.window.widgets.canvas import Canvas, letter_font
from cristae_workbench.window.widgets.plain_text import explained

_WORD = 10
"""Cells between two spaces."""
_SPACE = 5
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_PURPOSE = (
    "The protein, over its family's consensus. Between them, a letter is the same and + is "
    "favoured.\nA triangle is an intron: its number, and how many bases of a codon precede it.\n"
    "A solid block is an inner stop. Click a residue to go to its codon, or an intron for its ends"
)


class ProteinSheet(Canvas):
    """A block has a row for introns, then the lines of the translation."""

    intron_clicked = Signal(int)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.translation: Translation | None = None
        self._clicked: int | None = None
        self._letters, self._small = letter_font(self), sized_font(self, 0.85)
        self._advance = QFontMetricsF(self._letters).horizontalAdvance("M")
        self._line = self.fontMetrics().height()
        self._gutter = self.fontMetrics().horizontalAdvance("family 0000") + 8
        explained(self, _PURPOSE)
        workspace.marking.changed.connect(self.update)

    def present(self, translation: Translation) -> None:
        self.translation, self._clicked = translation, None
        self._fit()
        self.update()

    @property
    def _across(self) -> int:
        words = (self.width() - self._gutter - 4) // (_WORD * self._advance + _SPACE)
        return max(int(words), 1) * _WORD

    @property
    def _pitch(self) -> int:
        return (1 + len(self.translation.lines if self.translation else ())) * self._line + 4

    def _fit(self) -> None:
        cells = len(self.translation.residues) if self.translation else 0
        self.setMinimumHeight(-(-cells // self._across) * self._pitch + 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def cell_box(self, cell: int) -> QRectF:
        """Around the cell's letter in the protein."""
        block, place = divmod(cell, self._across)
        x = self._gutter + place * self._advance + place // _WORD * _SPACE
        return QRectF(x, block * self._pitch + self._line + 2, self._advance, self._line)

    def intron_tip(self, mark: IntronMark) -> QPointF:
        assert self.translation is not None
        # An intron in the bases left over lies beyond the last cell.
        cell = max(min(mark.cell, len(self.translation.residues) - 1), 0)
        share = mark.phase / 3 if cell == mark.cell else 1
        return self.cell_box(cell).topLeft() + QPointF(share * self._advance, 0)

    def paint(self, painter: QPainter, area: QRectF) -> None:
        if (shown := self.translation) is None:
            return
        theme, across = current_theme(), self._across
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        first, last = (int(y // self._pitch) * across for y in (area.top(), area.bottom()))
        for start in range(max(first, 0), min(last + 1, len(shown.residues)), across):
            self._draw_block(painter, theme, shown, start)
        painter.setFont(self._letters)
        for cell in shown.stops:
            if first <= cell < last + across:
                painter.fillRect(self.cell_box(cell), theme.broken)
                painter.setPen(theme.canvas)
                painter.drawText(self.cell_box(cell), Qt.AlignmentFlag.AlignCenter, "*")
        self._draw_introns(painter, theme, shown)
        if self._clicked is not None and (study := self._workspace.study):
            codon = shown.codon(study.genome, self._clicked)
            if codon == self._workspace.marking.stretch:
                painter.setPen(QPen(theme.changed, 1.5))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(self.cell_box(self._clicked).adjusted(-1, 0, 1, 0))

    def _draw_block(self, painter: QPainter, theme: Theme, shown: Translation, start: int) -> None:
        end, top = min(start + self._across, len(shown.residues)), self.cell_box(start).top()
        band = self.cell_box(start).united(self.cell_box(end - 1))
        painter.fillRect(band.adjusted(-2, 0, 2, 0), faded(theme.predicted, 0.11))
        painter.setFont(self._small)
        painter.setPen(theme.muted)
        for row, title, numbers in ((0, "", shown.residues), (2, "family ", shown.columns)):
            if (present := numbers[start:end][numbers[start:end] >= 0]).size:
                box = QRectF(0, top + row * self._line, self._gutter - 8, self._line)
                painter.drawText(box, _RIGHT, f"{title}{present[0] + 1}")
        painter.setFont(self._letters)
        metrics = QFontMetricsF(self._letters)
        baseline = top + (self._line + metrics.ascent() - metrics.descent()) / 2
        for row, line in enumerate(shown.lines):
            painter.setPen((theme.text, theme.predicted, theme.muted)[row])
            for at in range(start, end, _WORD):
                origin = QPointF(self.cell_box(at).left(), baseline + row * self._line)
                painter.drawText(origin, line[at : at + _WORD])

    def _draw_introns(self, painter: QPainter, theme: Theme, shown: Translation) -> None:
        tips = [self.intron_tip(mark) for mark in shown.introns]
        for number, (mark, tip) in enumerate(zip(shown.introns, tips, strict=True), 1):
            chosen = mark.index_from_left == self._workspace.inspection.intron
            painter.setPen(QPen(theme.hint, 1.2))
            painter.setBrush(theme.hint if chosen else theme.canvas)
            painter.drawPolygon([tip, tip + QPointF(-4, -8), tip + QPointF(4, -8)])
            if not mark.phase:
                painter.drawLine(QLineF(tip, tip + QPointF(0, self._line)))
            painter.setFont(sized_font(self, 0.85, bold=chosen))
            painter.setPen(theme.text if chosen else theme.muted)
            ahead = [other.x() - 4 for other in tips[number:] if other.y() == tip.y()]
            room = min(ahead, default=self.width()) - tip.x() - 8
            number, phase = mark.number, mark.phase
            for text in (f"intron {number}, phase {phase}", f"{number}, ph. {phase}", f"p{phase}"):
                if painter.fontMetrics().horizontalAdvance(text) <= room:
                    painter.drawText(tip + QPointF(7, -2), text)
                    break

    def _intron_at(self, point: QPointF) -> IntronMark | None:
        for mark in self.translation.introns[::-1] if self.translation else ():
            apart = point - self.intron_tip(mark)
            if -6 <= apart.x() <= 90 and -self._line <= apart.y() <= 0:
                return mark
        return None

    def _cell_at(self, point: QPointF) -> int | None:
        start = int(point.y() // self._pitch) * self._across
        count = len(self.translation.residues) if self.translation else 0
        for cell in range(max(start, 0), min(start + self._across, count)):
            if self.cell_box(cell).adjusted(0, 0, 0, self._pitch).contains(point):
                return cell
        return None

    def details(self, point: QPointF) -> str:
        shown, study, cell = self.translation, self._workspace.study, self._cell_at(point)
        if mark := self._intron_at(point):
            return f"Intron {mark.number}, phase {mark.phase}. Click to see its ends"
        if shown and study and cell is not None and (codon := shown.codon(study.genome, cell)):
            letter = "Inner stop" if cell in shown.stops else shown.lines[0][cell]
            place = stretch_text(codon, study.genome)
            return f"{letter} at {shown.residues[cell] + 1}: {codon.dna(study.genome)}\n{place}"
        return ""

    def go_to(self, cell: int) -> None:
        shown, study = self.translation, self._workspace.study
        if shown and study and (codon := shown.codon(study.genome, cell)):
            self._clicked = cell
            self._workspace.marking.mark(codon, reveal=True)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if mark := self._intron_at(event.position()):
            self.intron_clicked.emit(mark.index_from_left)
        elif (cell := self._cell_at(event.position())) is not None:
            self.go_to(cell)
