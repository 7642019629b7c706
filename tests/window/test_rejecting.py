"""A predicted RNA or ORF can be turned down."""

import pytest

from cristae.formats.records import read_records
from support.rnas import spacer, trna
from support.windows import answer, column, go_to, press, right_click


@pytest.fixture
def rejected(new_window, pick, tmp_path, example, plain_gene):
    gene = example.fetch(plain_gene.span, plain_gene.strand)
    dna = spacer(1) + trna("TTT") + spacer(2) + gene + spacer(3) + trna("GAA") + spacer(4)
    (tmp_path / "small.fa").write_text(f">small\n{dna}\n")
    window = new_window()
    pick(window, "Open", tmp_path / "small.fa")
    assert "trnK(ttt)" in column(window.review.table, 0)
    genes = window.workspace.genes
    go_to(window, "trnK(ttt)")
    press(window, "Shift+Del")
    assert window.workspace.genes == genes
    return window


def test_it_leaves_the_queue_and_the_exports_until_its_pin_goes(rejected, pick, tmp_path):
    assert "trnK(ttt)" not in column(rejected.review.table, 0)
    pick(rejected, "Export GenBank", tmp_path / "out.gb")
    answer(rejected, "Include them")
    (record,) = read_records(tmp_path / "out.gb")
    assert [each.get("gene") for each in record.features if each.kind == "tRNA"] == ["trnF(gaa)"]
    press(rejected, "L", "Del")
    assert "trnK(ttt)" in column(rejected.review.table, 0)


def test_it_stays_rejected_on_the_other_strand_and_in_a_project(rejected, pick, tmp_path):
    rejected.menus.by_id["genome.reverse_complement"].trigger()
    pick(rejected, "Save", tmp_path / "work.cristae")
    pick(rejected, "Open", tmp_path / "work.cristae")
    rejected.menus.by_id["review.accept_proposals"].trigger()
    features = rejected.workspace.document.features
    assert [each.name for each in features if each.kind == "tRNA"] == ["trnF(gaa)"]


def test_it_is_no_longer_drawn_and_its_labelled_mark_brings_it_back(rejected, track):
    def drawn():
        return [shape.name for shape in track(rejected, "Annotation").genes()]

    assert "trnK(ttt)" not in drawn() and "trnF(gaa)" in drawn()
    assert "Rejected: trnK(ttt)" in rejected.browser.figure().svg("tracks").decode()
    right_click(track(rejected, "Pins"), 180, 8)["Bring back trnK(ttt)"].trigger()
    assert "trnK(ttt)" in drawn() and track(rejected, "Pins").isHidden()


def test_del_rejects_a_prediction_says_so_and_offers_it_back(rejected, plain_gene):
    space, offer = rejected.workspace, rejected.status.bring_back
    genes = space.genes
    go_to(rejected, plain_gene.name)
    press(rejected, "Del")
    assert plain_gene.name not in [gene.name for gene in space.genes]
    assert f"Reject {plain_gene.name}" in rejected.status.currentMessage()
    assert offer.isVisible() and offer.text() == f"Bring back {plain_gene.name}"
    offer.click()
    assert space.genes == genes and offer.isHidden()
    assert column(rejected.pins.table, 0) == ["Rejected: trnK(ttt)"]
    rejected.menus.by_id["review.bring_back"].trigger()
    assert not space.document.pins
