"""Choosing a view, seeing how its picture will look, and saving it."""

import re
from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QListWidget,
    QWidget,
)

from cristae.formats.text import write_atomically
from cristae.reports.printing import PictureFormat
from cristae_workbench.window.dialogs.messages import cancel_box
from cristae_workbench.window.dialogs.paths import PathChooser
from cristae_workbench.window.docks import DockedWindow
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.figures import figure_of
from cristae_workbench.window.widgets.plain_text import Notice, explained

_TRACKS = "Tracks"


class PictureDialog(QDialog):
    def __init__(self, window: DockedWindow, tracks: QWidget, chooser: PathChooser) -> None:
        super().__init__(window)
        self._window, self._tracks, self._chooser = window, tracks, chooser
        self.setWindowTitle("Save a picture")
        self.views = explained(QListWidget(), "The view to save")
        self.views.setFixedWidth(130)
        self.preview = explained(Notice(), "How the picture will look")
        self.preview.setMargin(0)
        self.preview.setFixedSize(600, 380)
        self.svg = push_button(
            "Save &SVG…", "A vector drawing, whose text can be edited", lambda: self._save(".svg")
        )
        self.png = push_button(
            "Save &PNG…", "Pixels, at twice the size on the screen", lambda: self._save(".png")
        )
        self.pdf = push_button("Save P&DF…", "Of the map, to print", lambda: self._save(".pdf"))
        buttons = cancel_box(self, "Save nothing")
        for button in (self.svg, self.pdf, self.png):
            buttons.addButton(button, QDialogButtonBox.ButtonRole.AcceptRole)
        grid = QGridLayout(self)
        grid.addWidget(self.views, 0, 0)
        grid.addWidget(self.preview, 0, 1)
        grid.addWidget(buttons, 1, 0, 1, 2)
        self.views.currentTextChanged.connect(self._show_preview)

    def offer(self) -> None:
        """Opens on the view that has the keyboard."""
        titles, focus = [_TRACKS, *self._window.docks], QApplication.focusWidget()
        focused = (title for title in titles if focus and self._view(title).isAncestorOf(focus))
        self.views.clear()
        self.views.addItems(titles)
        self.views.setCurrentRow(titles.index(next(focused, _TRACKS)))
        self.open()

    def _view(self, title: str) -> QWidget:
        return self._window.panels.get(title, self._tracks)

    def _show_preview(self, title: str) -> None:
        if not title:
            return
        if title != _TRACKS:
            # A panel has no layout until it has been shown.
            self._window.show_panel(title)
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        figure = figure_of(self._view(title))
        self.pdf.setVisible(bool(figure.drawing))
        image = figure.image()
        room = (self.preview.size() * image.devicePixelRatio()).boundedTo(image.size())
        smooth = Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        self.preview.setPixmap(QPixmap.fromImage(image.scaled(room, *smooth)))

    def _save(self, suffix: str) -> None:
        """In the format of `suffix`, unless the name that is typed ends in another."""
        view = self.views.currentItem().text()
        self.accept()
        figure = figure_of(self._view(view))

        def write(path: Path) -> str:
            endings = (".svg", ".png", ".pdf") if figure.drawing else (".svg", ".png")
            ending = path.suffix.lower() if path.suffix.lower() in endings else suffix
            write_atomically(path, figure.file(PictureFormat(ending[1:]), view))
            return "the picture"

        infix = re.sub(r"\W+", "-", view.lower()).strip("-")
        self._chooser.save_file("Picture", f".{infix}{suffix}", write)
