"""The icon of the window and its launcher. Drawing it needs no display."""

from PySide6.QtCore import QBuffer, QPointF, QRectF, Qt
from PySide6.QtGui import QIcon, QImage, QPainter, QPen, QPixmap

from cristae_workbench.window.theme import LIGHT


def emblem() -> QIcon:
    return QIcon(QPixmap.fromImage(_drawn()))


def emblem_png() -> bytes:
    return png_of(_drawn())


def png_of(picture: QImage | QPixmap) -> bytes:
    buffer = QBuffer()
    picture.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _drawn() -> QImage:
    """A mitochondrion with its folds."""
    picture = QImage(256, 256, QImage.Format.Format_ARGB32_Premultiplied)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(128, 128)
        painter.rotate(-28)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(LIGHT.predicted)
        painter.drawRoundedRect(QRectF(-124, -66, 248, 132), 66, 66)
        painter.setPen(QPen(LIGHT.canvas, 11, c=Qt.PenCapStyle.RoundCap))
        painter.drawRoundedRect(QRectF(-104, -46, 208, 92), 46, 46)
        for x, side in ((-54, 1), (-18, -1), (18, 1), (54, -1)):
            painter.drawLine(QPointF(x, 44 * side), QPointF(x, -12 * side))
    return picture
