"""A user's hands on the window: keys, clicks, drags and answers."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox

from cristae_workbench.window.actions.registry import submenu_of
from cristae_workbench.window.dialogs.forms import Form

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
FIRST_ROW = 13
"""Pixels from the top of a track of genes to the middle of its first row."""


def press(window, *keys):
    for each in keys:
        if QApplication.activeWindow() is not window:
            window.activateWindow()
            QTest.qWaitForWindowActive(window)
        key = QKeySequence(each)[0]
        QTest.keyClick(window.focusWidget() or window, key.key(), key.keyboardModifiers())


def enter(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


def go_to(window, text):
    """Not typed, for offscreen the completer's popup never gives the keyboard back."""
    window.bar.place.setText(text)
    QTest.keyClick(window.bar.place, Qt.Key.Key_Return)


def point(track, position, y=FIRST_ROW):
    view = track.axis.view
    return QPoint(round(track.axis.x(view.start + (position - view.start) % view.size)), y)


def click(track, position, y=FIRST_ROW):
    QTest.mouseClick(track, LEFT, pos=point(track, position, y))


def drag(widget, start, pixels):
    QTest.mousePress(widget, LEFT, pos=start)
    for share in (0.5, 1):
        QTest.mouseMove(widget, start + QPoint(round(share * pixels), 0))
    QTest.mouseRelease(widget, LEFT, pos=start + QPoint(pixels, 0))


def wheel(widget, at, notches, modifiers=PLAIN, across=False):
    turn = QPoint(120 * notches, 0) if across else QPoint(0, 120 * notches)
    held = Qt.MouseButton.NoButton, modifiers, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(widget, QWheelEvent(at, widget.mapToGlobal(at), QPoint(), turn, *held))


def mark(track, first, last):
    """Shift+drag from one base to another."""
    shift = Qt.KeyboardModifier.ShiftModifier
    QTest.mousePress(track, LEFT, shift, point(track, first + 0.5))
    QTest.mouseMove(track, point(track, last + 0.5))
    QTest.mouseRelease(track, LEFT, shift, point(track, last + 0.5))


def right_click(track, position, y=FIRST_ROW):
    """Gives the menu's actions by their text."""
    at = point(track, position, y)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, track.mapToGlobal(at))
    QApplication.sendEvent(track, event)
    (menu,) = [each for each in track.window().findChildren(QMenu) if each.isVisible()]
    actions = {action.iconText(): action for action in menu_actions(menu)}
    menu.hide()
    return actions


def choose(chooser, text):
    index = chooser.findText(text, Qt.MatchFlag.MatchStartsWith)
    assert index >= 0
    chooser.setCurrentIndex(index)
    chooser.activated.emit(index)


def fill(window, **texts):
    """Type into the open form, and press Enter."""
    (form,) = [each for each in window.findChildren(Form) if each.isVisible()]
    for label, text in texts.items():
        field = form.fields[label.replace("_", " ")]
        (field.setCurrentText if hasattr(field, "setCurrentText") else field.setText)(text)
    QTest.keyClick(form, Qt.Key.Key_Return)
    return form


def answer(window, text):
    """Press a button of the open question, and give its words."""
    (box,) = [each for each in window.findChildren(QMessageBox) if each.isVisible()]
    question = box.text()
    next(b for b in box.buttons() if b.text().replace("&", "").startswith(text)).click()
    QTest.qWait(5)
    return question


def column(table, number):
    return [table.topLevelItem(row).text(number) for row in range(table.topLevelItemCount())]


def click_row(table, row):
    item = table.topLevelItem(row)
    table.scrollToItem(item)
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualItemRect(item).center())


def menu_actions(menu):
    for action in menu.actions():
        if inner := submenu_of(action):
            yield from menu_actions(inner)
        elif not action.isSeparator():
            yield action
