"""What the window opens with, its named layouts, and finding what is out of sight."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QTabBar

from cristae.formats.writing import write
from cristae.genome import Genome, Record
from cristae_workbench.window.actions.registry import submenu_of
from cristae_workbench.window.dialogs.commands import CommandList
from support.rnas import spacer, trna
from support.windows import column, go_to, press

CURATE = {"Genomes", "Genes", "To do", "Evidence", "Alignment", "Junction", "Fold", "Details"}


def open_panels(window):
    QApplication.processEvents()
    return {title for title, dock in window.docks.items() if not dock.isHidden()}


def in_front(window):
    QApplication.processEvents()
    return {title for title, dock in window.docks.items() if not dock.visibleRegion().isEmpty()}


def words_in(widget):
    parts = (*widget.findChildren(QLabel), *widget.findChildren(QAbstractButton))
    return {each.text() for each in parts if each.isVisible()}


def test_it_opens_with_few_panels_and_each_layout_comes_back_as_it_was_left(window):
    assert open_panels(window) == CURATE
    assert in_front(window) == {"Genes", "Evidence", "Alignment"}
    assert window.relatives.height() >= 260
    press(window, "Alt+8")
    bars = [bar for bar in window.findChildren(QTabBar) if bar.isVisible()]
    assert {bar.elideMode() for bar in bars} == {Qt.TextElideMode.ElideNone}
    window.bar.buttons["layout.compare"].click()
    assert open_panels(window) == {"Matrix", "Introns", "Gene order", "Compare"}
    press(window, "Ctrl+B")
    assert in_front(window) == {"Matrix"} and window.matrix.height() > window.height() / 2
    window.bar.buttons["layout.curate"].click()
    assert open_panels(window) == CURATE | {"Problems"}
    window.bar.buttons["layout.curate"].click()
    assert open_panels(window) == CURATE and window.bar.buttons["layout.curate"].isChecked()


def test_a_layout_passes_as_text_and_damaged_text_is_ignored(window, new_window, track):
    press(window, "Ctrl+F11", "Alt+M")
    track(window, "GC")
    text, panels = window.layout_state(), open_panels(window)
    press(window, "Alt+0")
    flipped = text[:200] + ("A" if text[200] != "A" else "B") + text[201:]
    for bad in ("", "{}", "né", text[:-12], flipped):
        window.restore_layout_state(bad)
        assert open_panels(window) == CURATE
    other = new_window()
    other.restore_layout_state(text)
    assert open_panels(other) == set()
    other.welcome.example.click()
    assert open_panels(other) == panels and "Map" in panels
    assert "GC" in [each.title for each in other.browser.stack if each.isVisible()]


def test_several_genomes_go_by_organism_and_their_matrix_is_one_click_away(
    new_window, pick, tmp_path
):
    dna = spacer(1) + trna("TTT") + spacer(2)
    names = "Fusarium alpha", "Fusarium beta"
    genomes = (Genome(f"X{n}", dna, description=name) for n, name in enumerate(names))
    write(list(map(Record, genomes)), tmp_path / "two.fa")
    window = new_window()
    pick(window, "Open", tmp_path / "two.fa")
    bar = window.bar
    assert (bar.record.itemText(0), bar.record.itemText(1)) == names
    assert bar.matrix.isVisible() and bar.sizeHint().width() <= 1366
    assert not any(each.icon().isNull() for each in bar.buttons.values())
    go_to(window, "trnK(ttt)")
    assert "Fold" in in_front(window)
    bar.matrix.click()
    assert in_front(window) == {"Matrix"}


def test_each_kind_of_gene_keeps_its_view_and_other_panels_stay_in_front(window, plain_gene):
    go_to(window, "cox1")
    window.show_panel("Junction")
    go_to(window, plain_gene.name)
    assert "Alignment" in in_front(window)
    go_to(window, "cob")
    assert "Junction" in in_front(window)
    window.show_panel("Details")
    go_to(window, plain_gene.name)
    assert "Details" in in_front(window)


def test_a_problem_is_counted_while_its_panel_is_hidden_and_the_count_leads_there(window):
    count = window.status.counts["Problems"]
    assert count.isHidden()
    go_to(window, "cox1")
    press(window, "E", "E", "Ctrl+Right")
    window.workspace.settled.emit()
    assert count.isVisible() and "Problems" not in open_panels(window)
    assert count.text().startswith(f"⚠ {len(column(window.problems.table, 0))} problem")
    assert window.status.counts["Differences"].text() == "≠ 1 difference"
    count.click()
    assert "Problems" in in_front(window)


def test_the_evidence_has_words_at_first_and_numbers_for_tuning(window):
    number = window.bonuses.controls["reads"].number
    assert not {"Scale", "Sweep", "Reset"} & words_in(window.bonuses) and not number.isVisible()
    press(window, "Ctrl+F11", "Ctrl+Alt+F")
    words = words_in(window.bonuses)
    assert {"Scale", "Sweep", "Gene matches", "Starts, stops"} <= words and number.isVisible()
    assert not {"genes", "ends"} & words


def test_a_command_is_found_by_its_old_name_and_run_only_if_it_applies(window):
    def search(text):
        press(window, "Ctrl+Space")
        (found,) = [each for each in window.findChildren(CommandList) if each.isVisible()]
        QTest.keyClicks(found.search, text)
        first = [column(found.table, number)[0] for number in range(3)]
        QTest.keyClick(found.search, Qt.Key.Key_Return)
        return found, first

    assert search("features")[1][0] == "Features panel"
    assert search("alignment")[1][0].endswith("Alignment panel")
    found, first = search("require gene")
    assert first == ["Pin the gene (not now)", "Curate > Pins", "Shift+R"]
    assert found.isVisible() and "select a protein gene first" in found.meaning.text()
    found.reject()
    go_to(window, "cox1")
    search("require gene")
    assert column(window.pins.table, 0) == ["Pinned: cox1"]


def test_a_key_that_does_not_apply_says_what_it_needs_unless_it_is_typed(window):
    window.gene_list.setFocus()
    press(window, "A")
    assert window.status.currentMessage() == "Accept: select a gene or another feature first"
    window.status.clearMessage()
    window.bar.place.setFocus()
    QTest.keyClick(window.bar.place, Qt.Key.Key_K)
    assert window.status.currentMessage() == ""


def test_news_is_not_written_over_the_position(window):
    window.hide()
    window.workspace.told.emit("Done")
    window.show()
    assert not window.status.position.isVisible()
    window.status.clearMessage()
    assert window.status.position.isVisible()


def test_no_menu_is_long(new_window):
    for top in new_window().menuBar().actions():
        assert sum(not each.isSeparator() for each in submenu_of(top).actions()) <= 22, top.text()
