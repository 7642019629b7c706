"""A predicted RNA or ORF can be turned down."""

import pytest

from cristae.formats.records import read_records
from support.rnas import spacer, trna
from support.windows import answer, column, go_to, press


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
