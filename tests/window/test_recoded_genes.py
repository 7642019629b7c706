"""Genes that are trans-spliced, edited or frameshifted are shown and edited like any other."""

import pytest
from PySide6.QtCore import QEvent, QObject

from cristae import write
from cristae.genome import Span
from cristae_workbench.state.editing.selection import Kind
from support.real import DATA
from support.recoded import ATP9, NAD1, PROTEINS, recoded_record
from support.windows import click, column, enter, go_to, press


@pytest.fixture
def recoded(new_window, pick, tmp_path, qtbot):
    record = recoded_record()
    features = (f.with_qualifier("transl_table", "1") if f.codes else f for f in record.features)
    write(type(record)(record.genome, features=features), tmp_path / "r.gb")
    window = new_window()
    pick(window, "Open", tmp_path / "r.gb")
    qtbot.wait(10)
    return window


def protein(window):
    return window.protein.sheet.translation.lines[0].replace("-", "").upper()


def gene(window, id):
    """The record's source feature comes first."""
    return window.workspace.document.find(id + 1)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("nad3", "Skipped bases after 130"),
        ("nad1", "Trans-splice after 2,030"),
        ("atp9", "3 edited bases"),
        ("orf19", "Bases read twice after 2,730"),
    ],
)
def test_each_shows_its_whole_protein_and_how_it_is_read(recoded, name, said):
    go_to(recoded, name)
    assert protein(recoded) == f"{PROTEINS[name]}*"
    assert recoded.protein.flaws.text() == ""
    assert said in recoded.details.introns.text()


def test_a_piece_is_chosen_by_a_click_and_its_edge_is_nudged(recoded, track):
    space = recoded.workspace
    click(track(recoded, "Annotation"), 1105)
    assert (space.selection.feature.name, space.selection.run) == ("nad1", 1)
    space.selection.choose_part(None)
    press(recoded, "E", "Ctrl+Left", "Ctrl+Left", "Ctrl+Left")
    assert space.history.done == ("Move the 5' end of exon 2 of nad1",)
    assert [part.span for part in gene(recoded, NAD1).parts][1] == Span(1090, 1117)
    assert protein(recoded) == PROTEINS["nad1"].replace("P", "", 1) + "*"


def test_the_keys_step_through_every_exon_of_every_piece(recoded):
    go_to(recoded, "nad1")
    chosen, seen = recoded.workspace.selection, []
    for _ in range(6):
        press(recoded, "X")
        seen.append(chosen.part_title)
    assert seen == ["exon 1", "exon 2", "intron 2", "exon 3", "exon 4", "exon 1"]
    press(recoded, "X", "X")
    assert chosen.part.kind is Kind.INTRON
    press(recoded, "Backspace")
    assert len(gene(recoded, NAD1).parts) == 3


def test_the_location_of_a_trans_spliced_gene_is_typed(recoded):
    go_to(recoded, "nad1")
    place = recoded.details.exons.toPlainText()
    enter(recoded.details.exons, place.replace("2001..", "2010.."))
    assert gene(recoded, NAD1).get("translation") == PROTEINS["nad1"][3:]


def test_a_marked_base_is_edited_and_the_edit_is_undone(recoded):
    space = recoded.workspace
    go_to(recoded, "atp9")
    space.marking.mark_span(Span(503, 504), space.selection.shape)
    press(recoded, "Shift+Y")
    assert gene(recoded, ATP9).get("translation").startswith("MFLL")
    assert protein(recoded).startswith("MFLL")
    press(recoded, "Ctrl+Z")
    assert protein(recoded).startswith("MLLL")


def test_the_list_counts_trans_splices_and_no_skipped_base_as_introns(recoded):
    listed = dict(zip(column(recoded.gene_list, 0), column(recoded.gene_list, 1), strict=True))
    assert (listed["↔ nad1"], listed["→ nad3"]) == ("3", "0")


def test_a_start_that_editing_makes_is_not_called_missing(recoded):
    go_to(recoded, "atp9")
    assert recoded.details.start.currentText() == "ACG, read as a start"


def test_the_whole_gene_is_copied_whichever_piece_is_selected(recoded):
    go_to(recoded, "nad1")
    assert recoded.workspace.marking.protein().letters == PROTEINS["nad1"]
    assert len(recoded.workspace.marking.dna().letters) == 120


def test_a_skipped_base_has_no_junction(recoded):
    go_to(recoded, "nad3")
    assert recoded.junction.notice.text() == "nad3 skips 1 base here, which is no intron."


@pytest.mark.skipif(not DATA.is_dir(), reason="there are no real genomes in ../shared/data")
def test_a_long_location_does_not_resize_its_field_without_end(new_window, pick, qtbot):
    window, changes = new_window(), []
    window.resize(1500, 950)
    pick(window, "Open", DATA / "plants" / "NC_001284.gb")
    space = window.workspace
    (nad1,) = (f for f in space.document.features if f.name == "nad1" and f.codes and f.runs[1:])

    class Watcher(QObject):
        def eventFilter(self, _, event):
            changes.append(event.type() == QEvent.Type.Resize)
            return False

    window.details.exons.viewport().installEventFilter(Watcher(window))
    for _ in range(4):
        space.selection.choose(nad1)
        for _ in range(3):
            space.selection.step_part(1, edges=True)
            qtbot.wait(20)
    assert sum(changes) < 100
