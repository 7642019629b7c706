"""Says which genes the last step changed. It lies under the tracks, so that none moves."""

import html
from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QCursor, QResizeEvent
from PySide6.QtWidgets import QFrame, QLabel, QMenu, QPushButton, QToolButton

from cristae.reports.wording import counted
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import current_theme
from cristae_workbench.window.widgets.buttons import bind, push_button
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import (
    ElidedLabel,
    explained,
    without_mnemonic,
)

_BETWEEN = "  ·  "
_ALL = "all"
_MOST_IN_MENU = 60


class _Links(QLabel):
    """One line, which never widens the window."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()


class ChangeBar(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._log = workspace, workspace.change_log
        self._behind = False
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.title = explained(ElidedLabel(bold=True), "The last step that bore on the prediction")
        self.links = explained(_Links(), "Click a change to go there (G, and Shift+G)")
        self.links.setTextFormat(Qt.TextFormat.RichText)
        self.back = QPushButton("Take back")
        self.disputed = push_button(
            "",
            "List the places where your evidence disagrees with the annotation (W)",
            partial(workspace.disputes.show_source, None),
        )
        self.dismiss = explained(QToolButton(autoRaise=True), "Put this away")
        self.dismiss.setText("✕")
        words = vbox(self.title, self.links, spacing=0)
        self._buttons = self.disputed, self.back, self.dismiss
        hbox((words, 1), *self._buttons, on=self, margins=(8, 2, 2, 2))
        self.hide()
        self.links.linkActivated.connect(self._follow)
        self.dismiss.clicked.connect(self._log.dismiss)
        self._log.changed.connect(self._mirror)
        workspace.disputes.changed.connect(self._mirror)
        workspace.settled.connect(lambda: self._mirror() if self._behind else None)

    def offer(self, actions: Mapping[str, QAction]) -> None:
        bind(self.back, actions["review.take_back"], "Return to the genes as they were")

    def _mirror(self) -> None:
        """A drag is told of once it rests."""
        self._behind = self._workspace.dragged
        if self._behind:
            return
        if news := self._log.news:
            count = len(news.changes)
            effect = f"{counted(count, 'gene')} changed" if count else "No gene changed"
            self.title.setText(f"{effect}{_BETWEEN}{news.cause}")
            self.links.setVisible(bool(count))
            found = self._workspace.disputes.result
            self.disputed.setText(counted(len(found.places), "disagreement") if found else "")
            self.disputed.setVisible(bool(found and found.places))
            self._write_links()
        self.setVisible(news is not None)

    def _write_links(self) -> None:
        """Each change in words if all fit, and else as many genes as do, and a link to the list."""
        changes = self._log.news.changes if self._log.news else []
        metrics, colour = self.fontMetrics(), current_theme().predicted.name()
        room = (
            self.width()
            - sum(b.sizeHint().width() + 10 for b in self._buttons if not b.isHidden())
            - 10
        )
        links: list[tuple[object, str]] = list(enumerate(change.text for change in changes))
        if metrics.horizontalAdvance(_BETWEEN.join(text for _, text in links)) > room:
            links, last = [], "list them all…" if changes[1:] else "how…"
            room -= metrics.horizontalAdvance(last)
            for index, change in enumerate(changes):
                room -= metrics.horizontalAdvance(change.label + _BETWEEN)
                if room < 0:
                    break
                links.append((index, change.label))
            links.append((_ALL, last))
        marked = (f'<a href="{to}" style="color:{colour}">{html.escape(t)}</a>' for to, t in links)
        self.links.setText(f'<span style="white-space:pre">{_BETWEEN.join(marked)}</span>')

    def _follow(self, link: str) -> None:
        if not (news := self._log.news):
            return
        if link != _ALL:
            self._log.visit(int(link))
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for index, change in enumerate(news.changes[:_MOST_IN_MENU]):
            menu.addAction(without_mnemonic(change.text), partial(self._log.visit, index))
        if rest := len(news.changes[_MOST_IN_MENU:]):
            menu.addAction(f"G goes on to {rest:,} more").setEnabled(False)
        menu.popup(QCursor.pos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._write_links()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._write_links()
        super().changeEvent(event)
