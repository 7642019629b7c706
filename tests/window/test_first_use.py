"""What a newcomer leans on: tooltips, the list of keys, the keyboard, and text that stays text."""

from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QShortcut, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QGraphicsView,
    QLabel,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QProgressBar,
    QSlider,
    QTextEdit,
    QTreeWidget,
    QWidget,
)

from cristae.curation import Status
from cristae.formats.records import read_records
from cristae.genome import Span, Strand
from cristae_workbench.request import EXAMPLE
from cristae_workbench.window.dialogs import messages as dialogs
from cristae_workbench.window.dialogs.help import HelpDialog
from cristae_workbench.window.dialogs.samples import SamplesDialog
from support.windows import column, enter, fill, menu_actions, press

CONTROLS = (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QGraphicsView,
    QLineEdit,
    QPlainTextEdit,
    QProgressBar,
    QSlider,
    QTextEdit,
)
ODD = '<b>a&b</b>/;=,"x'


def parents(widget):
    while widget := widget.parentWidget():
        yield widget


def controls(window):
    """Without the parts of a control, and the buttons that Qt makes for itself."""
    return [
        each
        for each in window.findChildren(QWidget)
        if isinstance(each, CONTROLS)
        and not any(isinstance(parent, CONTROLS) for parent in parents(each))
        and not each.objectName().startswith(("qt_", "Scroll"))
    ]


def shown_text(markup):
    document = QTextDocument()
    document.setHtml(markup)
    return document.toPlainText()


def open_dialogs(window):
    """Each of our dialogs in turn, while it is open."""
    window.workspace.selection.choose(window.workspace.genes[0])
    ids = ["curate.merge", "curate.create", "edit.mark_range", "genome.move_origin"]
    ids += ["genome.organism", "help.about", "bonuses.fit", "file.save_picture"]
    openers = [window.menus.by_id[id].trigger for id in (*ids, "file.fetch", "help.shortcuts")]
    openers += [window.menus.by_id["help.commands"].trigger]
    openers += [
        window.recovery.open,
        lambda: dialogs.show_failure(window, ODD, ValueError(ODD)),
        lambda: dialogs.show_warnings(window, "Saved", [ODD]),
        lambda: dialogs.ask(window, ODD, dialogs.Answer("Yes", "Go on", print)),
    ]
    for opener in openers:
        opener()
        (dialog,) = [each for each in window.findChildren(QDialog) if each.isVisible()]
        yield dialog
        dialog.reject()


def test_every_control_of_the_window_and_its_dialogs_has_a_tooltip(window):
    def bare(root):
        found = controls(root)
        assert found
        return [
            (type(each.parentWidget()).__name__, type(each).__name__, each.property("text"))
            for each in found
            if not shown_text(each.toolTip())
        ]

    assert bare(window) == []
    for dialog in open_dialogs(window):
        assert bare(dialog) == [], dialog.windowTitle()
    for table in window.findChildren(QTreeWidget):
        assert all(map(table.headerItem().toolTip, range(table.columnCount())))
    for title, dock in window.docks.items():
        assert not shown_text(dock.titleBarWidget().toolTip()).startswith(" ("), title


@pytest.fixture
def used(new_window, pick):
    """With a recent file, whose entry has a key too."""
    window = new_window()
    pick(window, "Open", EXAMPLE)
    return window


def test_every_action_says_what_it_does_and_shares_no_key(used):
    actions, bar = list(menu_actions(used.menuBar())), used.menuBar().actions()
    assert [a.text() for a in actions if not a.statusTip()] == []
    for action in actions:
        assert action.statusTip() in shown_text(action.toolTip())
    keys = [key for action in used.findChildren(QAction) for key in action.shortcuts()]
    assert len(keys) == sum(len(action.shortcuts()) for action in actions), "one is in no menu"
    assert not used.findChildren(QShortcut)
    keys += [QKeySequence.mnemonic(each.text()) for each in bar]
    assert [key for key, n in Counter(key.toString() for key in keys).items() if n > 1] == []
    for menu in used.menuBar().findChildren(QMenu):
        letters = Counter(QKeySequence.mnemonic(a.text()).toString() for a in menu.actions())
        assert [key for key, n in letters.items() if key and n > 1] == [], menu.title()


def test_help_lists_every_key_and_can_be_searched(used, qtbot):
    press(used, "F1")
    dialog = used.findChild(HelpDialog)
    qtbot.waitUntil(lambda: all(column(dialog.table, 0)))
    listed = set(zip(column(dialog.table, 0), column(dialog.table, 1), strict=True))
    pairs = {(name, key) for name, keys in listed for key in keys.split(" or ")}
    keys = [(a.iconText(), key) for a in used.findChildren(QAction) for key in a.shortcuts()]
    native = QKeySequence.SequenceFormat.NativeText
    wanted = {(name, key.toString(native).replace("Return", "Enter")) for name, key in keys}
    assert len(wanted) > 100
    assert wanted - pairs == set()
    steps = {key for name, key in pairs if name[0].isdigit()}
    assert steps and steps <= {key for _, key in wanted}
    QTest.keyClicks(dialog.search, "embl EXPORT")
    assert column(dialog.table, 0) == ["FILE MENU", "Export EMBL"]


def test_a_panels_key_takes_the_keyboard_there_and_escape_brings_it_back(window):
    window.workspace.selection.choose(max(window.workspace.genes, key=lambda g: len(g.introns)))
    for title, dock in window.docks.items():
        press(window, window.panel_keys[title])
        focus = QApplication.focusWidget()
        assert dock in (focus, *parents(focus)), title
        assert not dock.visibleRegion().isEmpty(), title
        press(window, "Esc")
        assert window.browser.hasFocus(), title
    press(window, "Alt+J")
    assert window.junction.table.hasFocus()
    press(window, "Alt+J")
    assert window.docks["Junction"].isHidden()
    assert window.browser.hasFocus()


def test_the_keyboard_goes_round_the_panels_in_sight(window):
    visited = []
    for _ in range(4):
        press(window, "Ctrl+Tab")
        focus = QApplication.focusWidget()
        visited += [t for t, dock in window.docks.items() if dock in (focus, *parents(focus))]
    assert visited == ["Genes", "Evidence", "Alignment"]
    assert window.browser.hasFocus()


def test_a_range_is_marked_from_the_keyboard(window):
    press(window, "Shift+M")
    form = fill(window, First_base="1,001", Last_base="x")
    assert "'x' is not a position" in form.complaint.text()
    fill(window, Last_base="1200", Strand="Reverse (-)")
    stretch = window.workspace.marking.stretch
    assert (stretch.span, stretch.strand) == (Span(1000, 1200), Strand.REVERSE)


def test_a_review_by_keyboard_ends_at_the_steps_to_a_file(window, monkeypatch, tmp_path):
    space, finish, path = window.workspace, window.review.finish, tmp_path / "done.gb"
    monkeypatch.setattr("PySide6.QtWidgets.QFileDialog.getSaveFileName", lambda *_: (str(path), ""))
    press(window, "F3")
    assert not finish.isVisible()
    press(window, *["Ctrl+Return"] * len(space.review_queue.items))
    assert finish.isVisible()
    assert {each.status for each in space.document.features} == {Status.ACCEPTED}
    finish.buttons["file.samples"].setFocus()
    press(window, "Return")
    table = window.findChild(SamplesDialog)
    table.view.paste(ODD)
    table.accept()
    assert finish.organism.text() == f"✓ {ODD}"
    finish.buttons["export.genbank"].setFocus()
    press(window, "Space")
    assert {g.exons for g in read_records(path)[0].genes} == {g.exons for g in space.genes}


def test_the_toolbar_offers_every_export(window):
    window.bar.export.click()
    (menu,) = [each for each in window.findChildren(QMenu) if each.isVisible()]
    assert {"Export GenBank", "Report for a paper"} < {
        action.iconText() for action in menu.actions()
    }
    menu.hide()


def test_a_name_that_looks_like_markup_stays_text_everywhere(window):
    space = window.workspace
    space.selection.choose(max(space.genes, key=lambda gene: len(gene.introns)))
    for field in (window.details.name, window.details.product):
        window.show_panel("Details")
        enter(field, ODD)
    window.browser.setFocus()
    press(window, "E", "E", "Ctrl+Right", "R")
    space.settled.emit()
    for title in window.docks:
        window.show_panel(title)
    tips, cells = [], []
    for table in window.findChildren(QTreeWidget):
        for item in map(table.topLevelItem, range(table.topLevelItemCount())):
            cells += [item.text(0)]
            tips += [item.toolTip(0)]
    assert sum(ODD in cell for cell in cells) >= 3
    tips += [each.toolTip() for each in window.findChildren(QWidget)]
    tips += [each.toolTip() for each in window.findChildren(QAction)]
    tips += [window.details.qualifiers.item(0, 1).toolTip()]
    named = [tip for tip in tips if "/;=," in tip]
    assert len(named) >= 4
    assert all(ODD in shown_text(tip) for tip in named)
    labels = [each for each in window.findChildren(QLabel) if "/;=," in each.text()]
    assert labels
    assert all(each.textFormat() == Qt.TextFormat.PlainText for each in labels)
    assert ODD.replace("&", "&&") in window.menus.by_id["edit.undo"].text()
