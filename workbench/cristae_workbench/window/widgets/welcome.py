"""What an empty window shows."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import sized_font
from cristae_workbench.window.widgets.buttons import bind
from cristae_workbench.window.widgets.emblem import emblem
from cristae_workbench.window.widgets.plain_text import (
    ElidedLabel,
    PlainLabel,
    explained,
    without_mnemonic,
)

_WIDTH = 460
_CENTRED = Qt.AlignmentFlag.AlignHCenter
_INVITATION = "Or drop a project, FASTA or GenBank file on this window."
_FIRST_RUN = "The first run compiles the engine, so it takes longer."
_PATIENCE_MS = 3000
"""With the engine compiled, a genome opens sooner than this, and needs no excuse."""


class Welcome(QWidget):
    def __init__(self, workspace: Workspace, open_file: Callable[[Path], object]) -> None:
        super().__init__()
        self._workspace, self._open_file = workspace, open_file
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        picture, name = QLabel(pixmap=emblem().pixmap(96)), PlainLabel("Cristae")
        name.setFont(sized_font(self, 2.4, bold=True))
        self.open, self.fetch = QPushButton("Open…"), QPushButton("Open from NCBI…")
        self.example = QPushButton("Open the example")
        buttons = QHBoxLayout()
        for button in (self.open, self.fetch, self.example):
            button.setMinimumHeight(38)
            button.setAutoDefault(True)
            buttons.addWidget(button)
        self._doing, self._advice = ElidedLabel(), PlainLabel(_INVITATION, muted=True)
        self._recent_title = PlainLabel("Recent files", muted=True)
        self._recent_title.setContentsMargins(0, 12, 0, 0)
        self.recent: list[QPushButton] = []

        card = QWidget()
        card.setMinimumWidth(_WIDTH)
        self._column = QVBoxLayout(card)
        purpose = PlainLabel("Find and curate the genes of mitochondrial genomes", muted=True)
        for label in (picture, name, purpose):
            self._column.addWidget(label, alignment=_CENTRED)
        self._column.addSpacing(20)
        self._column.addLayout(buttons)
        for label in (self._advice, self._doing, self._recent_title):
            self._column.addWidget(label, alignment=_CENTRED)
        QVBoxLayout(self).addWidget(card, alignment=Qt.AlignmentFlag.AlignCenter)
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(lambda: self._advice.setText(_FIRST_RUN))
        workspace.activity_changed.connect(self._mirror_activity)

    def offer(self, actions: Mapping[str, QAction]) -> None:
        bind(self.open, actions["file.open"], "A project, or FASTA, GenBank or EMBL")
        bind(self.fetch, actions["file.fetch"], "Download a record")
        bind(self.example, actions["file.example"], "It is simulated")

    def offer_recent(self, paths: Sequence[Path]) -> None:
        for button in self.recent:
            button.deleteLater()
        self.recent = []
        self._recent_title.setVisible(bool(paths))
        for path in paths:
            text = self.fontMetrics().elidedText(
                path.name, Qt.TextElideMode.ElideMiddle, _WIDTH - 60
            )
            button = explained(QPushButton(without_mnemonic(text), flat=True), str(path))
            button.setAutoDefault(True)
            button.setCursor(Qt.CursorShape.PointingHandCursor)
            button.clicked.connect(lambda _=False, path=path: self._open_file(path))
            self._column.addWidget(button)
            self.recent.append(button)

    def _mirror_activity(self) -> None:
        activity = self._workspace.activity
        self._doing.setText(f"{activity.title}…" if activity else "")
        if not activity:
            self._patience.stop()
            self._advice.setText(_INVITATION)
        elif not self._patience.isActive():
            self._patience.start()
