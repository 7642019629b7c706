from dataclasses import replace
from functools import partial

import pytest

from cristae.annotation.analysis import Analysis
from cristae.annotation.fit_words import POOR_FIT
from cristae.curation import edits
from support.windows import click_row, column, press


def state(window, name):
    window.workspace.settled.emit()
    table = window.checklist.table
    return dict(zip(column(table, 0), column(table, 1), strict=True))[name]


@pytest.fixture
def unnamed(window, plain_gene):
    """The example, with one gene curated as an ORF."""
    shape = replace(plain_gene, name="<b>orf</b>")
    window.workspace.perform(partial(edits.create, kind="CDS", shape=shape))
    window.show_panel("Checklist")
    return window


def test_a_row_leads_to_its_gene(window, plain_gene):
    window.show_panel("Checklist")
    assert state(window, plain_gene.name) == "found"
    click_row(window.checklist.table, column(window.checklist.table, 0).index(plain_gene.name))
    assert window.workspace.selected.name == plain_gene.name


def test_a_missing_gene_is_sought_named_and_undone(unnamed, plain_gene):
    window, name = unnamed, plain_gene.name
    assert state(window, name) == "missing"
    click_row(window.checklist.table, column(window.checklist.table, 0).index(name))
    window.checklist.search.click()
    assert column(window.matches.table, 5)[0] == "sure"
    assert window.matches.alignment.toPlainText().startswith("<b>orf</b>")
    click_row(window.matches.table, 0)
    assert window.workspace.marking.stretch.span == plain_gene.span
    window.matches.take.click()
    assert (window.workspace.document.genes, state(window, name)) == ((plain_gene,), "found")
    window.workspace.undo()
    assert state(window, name) == "missing"


def test_the_keys_identify_the_selection_and_take_its_name(unnamed, plain_gene):
    press(unnamed, "J")
    assert column(unnamed.matches.table, 0)[0] == plain_gene.name
    press(unnamed, "Shift+J")
    assert unnamed.workspace.document.genes == (plain_gene,)
    assert not unnamed.menus.by_id["review.take_match"].isEnabled()


def test_the_key_goes_round_the_missing_genes(unnamed, plain_gene):
    lacking = [each.name for each in unnamed.workspace.checklist.now() if each.lacking]
    sought = []
    for _ in lacking:
        press(unnamed, "Shift+S")
        sought.append(unnamed.checklist.chosen.name)
    assert sought == lacking and plain_gene.name in sought


def test_a_cancelled_comparison_leaves_no_question_waiting(live_window, qtbot):
    space = live_window.workspace
    space.matching.search("cox1")
    assert live_window.matches.notice.text() == "Searching for cox1…"
    space.cancel()
    assert space.matching.question is None
    space.selection.choose(space.genes[0])
    space.matching.identify()
    qtbot.waitUntil(lambda: space.matching.result is not None, timeout=30_000)


def test_a_poor_fit_has_a_banner_that_an_edit_does_not_dismiss(window, new_window, monkeypatch):
    assert not window.fit_banner.isVisible()
    monkeypatch.setattr(Analysis, "warnings", (f"{POOR_FIT}: <b>why</b>",))
    poor = new_window()
    poor.welcome.example.click()
    poor.workspace.editor.accept_confident()
    assert poor.fit_banner.isVisible()
    assert poor.fit_banner.text() == "⚠ No model fits well: <b>why</b>."
