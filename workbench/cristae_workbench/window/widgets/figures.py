"""Views as drawings that can go into an SVG or a PNG.

Qt's styles paint controls from cached bitmaps, so those are drawn here with lines and text.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QBuffer, QLineF, QPoint, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator, QSvgRenderer
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QCheckBox,
    QComboBox,
    QGraphicsView,
    QLabel,
    QSlider,
    QTreeWidget,
    QWidget,
)

from cristae.reports.drawing import Colour, Drawing
from cristae.reports.printing import PictureFormat, PrintSize, printed
from cristae_workbench.window.theme import current_theme, faded, themed
from cristae_workbench.window.widgets.canvas import Canvas

PNG_SCALE = 2
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class Figure:
    """One that is meant for print has its `drawing`, and the library writes its files."""

    size: QSize
    draw: Callable[[QPainter], None]
    drawing: Drawing | None = None

    def image(self) -> QImage:
        image = QImage(self.size * PNG_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(PNG_SCALE)
        with QPainter(image) as painter:
            self._paint(painter)
        return image

    def png(self) -> bytes:
        buffer = QBuffer()
        self.image().save(buffer, "PNG")  # type: ignore[call-overload]
        return bytes(buffer.data().data())

    def svg(self, title: str) -> bytes:
        # Only this version of SVG keeps clipping.
        buffer, generator = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        generator.setOutputDevice(buffer)
        generator.setResolution(round(QApplication.primaryScreen().logicalDotsPerInch()))
        generator.setSize(self.size)
        generator.setViewBox(QRect(QPoint(), self.size))
        generator.setTitle(title)
        generator.setDescription("Drawn by Cristae")
        with QPainter(generator) as painter:
            self._paint(painter)
        return bytes(buffer.data().data())

    def file(self, format: PictureFormat, title: str) -> bytes:
        """Only a figure with a drawing has a PDF."""
        if self.drawing:
            return printed(replace(self.drawing, title=title), [format], PrintSize())[format]
        return self.png() if format is PictureFormat.PNG else self.svg(title)

    def _paint(self, painter: QPainter) -> None:
        painter.fillRect(QRect(QPoint(), self.size), current_theme().canvas)
        painter.setFont(QApplication.font())
        self.draw(painter)


def figure_of(view: QWidget) -> Figure:
    """The view as it is seen, unless it has a method `figure` that gives a better one."""
    if (own := getattr(view, "figure", None)) and (figure := own()):
        return figure
    return Figure(view.size(), lambda painter: _draw_widget(painter, view))


def figure_from(drawing: Drawing) -> Figure:
    """One of the library's figures, as the command line writes it but in the theme's colours."""
    return _rendered(drawing, drawing.svg({colour: themed(colour).name() for colour in Colour}))


def figure_to_print(drawing: Drawing) -> Figure:
    """On white paper in any theme."""
    return replace(_rendered(drawing, drawing.svg()), drawing=drawing)


def _rendered(drawing: Drawing, svg: str) -> Figure:
    size, data = QSize(drawing.width, drawing.height), svg.encode()
    return Figure(size, lambda painter: QSvgRenderer(data).render(painter, QRectF(QPointF(), size)))


def drawing_of(canvas: Canvas, height: int) -> Figure:
    size = QSize(canvas.width(), height)
    return Figure(size, lambda painter: canvas.paint(painter, QRectF(QPointF(), size)))


def caption_of(widget: QWidget, text: str) -> Figure:
    box = QRect(QPoint(), widget.fontMetrics().size(0, text) + QSize(16, 8))

    def draw(painter: QPainter) -> None:
        painter.setPen(current_theme().text)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    return Figure(box.size(), draw)


def stacked(figures: Sequence[Figure]) -> Figure:
    def draw(painter: QPainter) -> None:
        for figure in figures:
            painter.save()
            figure.draw(painter)
            painter.restore()
            painter.translate(0, figure.size.height())

    sizes = [figure.size for figure in figures]
    return Figure(QSize(max(s.width() for s in sizes), sum(s.height() for s in sizes)), draw)


def _draw_widget(painter: QPainter, widget: QWidget) -> None:
    theme, box = current_theme(), QRectF(widget.rect())
    painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
    painter.setFont(widget.font())
    painter.setPen(theme.text)
    if isinstance(widget, Canvas):
        widget.paint(painter, box)
    elif isinstance(widget, QGraphicsView):
        widget.render(painter, box, widget.rect())
    elif isinstance(widget, QTreeWidget):
        _draw_table(painter, widget)
    elif isinstance(widget, QLabel):
        painter.setPen(widget.palette().color(widget.foregroundRole()))
        wrap = Qt.TextFlag.TextWordWrap if widget.wordWrap() else 0
        painter.drawText(widget.contentsRect(), widget.alignment().value | wrap, widget.text())
    elif isinstance(widget, QCheckBox):
        painter.drawText(box, _LEFT, f"{'☑' if widget.isChecked() else '☐'} {widget.text()}")
    elif isinstance(widget, QComboBox | QAbstractSpinBox):
        text = widget.currentText() if isinstance(widget, QComboBox) else widget.text()
        painter.drawText(box.adjusted(4, 0, 0, 0), _LEFT, text)
    elif isinstance(widget, QSlider):
        share = (widget.value() - widget.minimum()) / max(widget.maximum() - widget.minimum(), 1)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.drawLine(QLineF(6, 8, box.width() - 6, 8))
        painter.setBrush(theme.predicted)
        painter.drawEllipse(QPointF(6 + share * (box.width() - 12), 8), 5, 5)
    else:
        for child in widget.children():
            if isinstance(child, QWidget) and child.isVisibleTo(widget) and not child.isWindow():
                painter.save()
                painter.translate(child.pos())
                _draw_widget(painter, child)
                painter.restore()


def _draw_table(painter: QPainter, table: QTreeWidget) -> None:
    theme, header = current_theme(), table.header()
    rows = [(table.headerItem(), QRect(0, 0, table.width(), header.height()))]
    for number in range(table.topLevelItemCount()):
        if (item := table.topLevelItem(number)) and (box := table.visualItemRect(item)).top() >= 0:
            rows.append((item, QRect(0, box.top() + header.height(), table.width(), box.height())))
    for item, row in rows:
        if row.bottom() > table.height():
            break
        if item.isSelected():
            painter.fillRect(row, faded(theme.predicted, 0.16))
        painter.fillRect(0, row.bottom(), row.width(), 1, theme.rule)
        painter.setPen(theme.text if row.top() else theme.muted)
        for column in range(table.columnCount()):
            if (width := header.sectionSize(column) - 6) > 0:
                cell = QRect(
                    header.sectionViewportPosition(column) + 3, row.top(), width, row.height()
                )
                painter.setFont(item.font(column))
                metrics, text = painter.fontMetrics(), item.text(column)
                text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, width + 6)
                flags = item.textAlignment(column) or _LEFT.value
                painter.drawText(cell, flags | Qt.TextFlag.TextDontClip, text)
