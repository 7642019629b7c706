import pytest
from PySide6.QtCore import QRectF
from PySide6.QtTest import QTest

from cristae.annotation.annotator import Annotator
from cristae.curation import Status
from cristae.formats.records import read_records
from cristae.genome import Span
from cristae_workbench.request import Request
from support.curating import nuclear_model_in, small_regions
from support.nuclear import chromosome, small_model
from support.windows import LEFT, answer, go_to, press

ARM = chromosome(100, genes=30, name="arm")


@pytest.fixture
def fasta(tmp_path, monkeypatch):
    small_regions(monkeypatch)
    (tmp_path / "arm.fa").write_text(f">arm\n{ARM.genome.sequence}\n")
    return tmp_path / "arm.fa"


@pytest.fixture
def arm(new_window, fasta, tmp_path):
    window = new_window()
    window.workspace.storage.open(Request((fasta,), model=str(nuclear_model_in(tmp_path))))
    return window


def visit(window, qtbot, span):
    go_to(window, f"{span.start + 1}-{span.end}")
    qtbot.waitUntil(lambda: window.workspace.study.trusts(span))


def spliced_gene(window):
    space = window.workspace
    return next(g for g in space.genes if g.introns and space.study.trusts(g.span))


def test_the_region_in_view_has_the_genes_of_the_whole_sequence(arm, qtbot, track):
    space, whole = arm.workspace, Annotator(small_model()).annotate(ARM.genome).genes
    for view in (Span(0, 5000), Span(30_000, 36_000)):
        visit(arm, qtbot, view)
        assert len(space.study.region) < len(ARM.genome) / 2
        seen = [
            [g.exons for g in genes if space.study.trusts(g.span)] for genes in (space.genes, whole)
        ]
        assert seen[0] == seen[1] != []
    before = space.study
    press(arm, "Ctrl+0")
    space.predictor.follow_view()
    assert space.study is before
    assert track(arm, "Decoded").words(before).startswith("Zoom in")


def test_hints_are_tuned_in_one_region_and_hold_in_the_next(arm, qtbot, pick, tmp_path):
    space, near = arm.workspace, spliced_gene(arm).span.start
    rows = (f"arm\test\tirpart\t{at + 1}\t{at + 900}\t0\t.\t.\tsrc=E\n" for at in (near, 31_000))
    (tmp_path / "est.gff").write_text("".join(rows))
    pick(arm, "Load hints", tmp_path / "est.gff")
    answer(arm, "OK")
    ((group, control),) = arm.bonuses.controls.items()
    assert control.count.text() == "0 of 1 followed"
    control.number.setValue(5000)
    assert not [g for g in space.genes if g.span.start <= near < g.span.end]
    visit(arm, qtbot, Span(30_000, 36_000))
    assert [hint.span.start for hint in space.prediction.decoding.respected_hints] == [31_000]
    assert arm.bonuses.controls[group] is control


def test_a_junction_is_judged_by_the_spliceosome(arm):
    space = arm.workspace
    space.selection.choose(spliced_gene(arm))
    arm.show_intron(0)
    assert arm.junction.caption.text().endswith("GT-AG")
    press(arm, "A")
    assert space.findings.now().problems == ()
    press(arm, "E", "E", "Ctrl+Right")
    assert any("neither GT-AG nor GC-AG" in each.message for each in space.findings.now().problems)


def test_work_is_saved_reopened_where_it_stopped_and_exported(
    arm, qtbot, new_window, pick, tmp_path
):
    visit(arm, qtbot, Span(30_000, 36_000))
    arm.workspace.selection.choose(gene := spliced_gene(arm))
    press(arm, "A")
    pick(arm, "Save", tmp_path / "arm.cristae")
    again = new_window()
    pick(again, "Open", tmp_path / "arm.cristae")
    (feature,) = again.workspace.document.features
    assert (feature.gene.exons, feature.status) == (gene.exons, Status.ACCEPTED)
    assert again.workspace.study.trusts(gene.span)
    pick(again, "Export GFF3", tmp_path / "arm.gff3")
    assert "only the decoded region has predicted genes" in answer(again, "Curated only")
    assert [each.exons for each in read_records(tmp_path / "arm.gff3")[0].genes] == [gene.exons]


def test_a_motif_is_found_beyond_the_decoded_region(arm, monkeypatch):
    monkeypatch.setattr("cristae_workbench.state.scanning.PIECE", 10_000)
    finder = arm.workspace.finder
    finder.ask(ARM.genome.sequence[29_990:30_020])
    finder.step(1)
    assert [hit.span for hit in finder.hits] == [Span(29_990, 30_020)]


def test_a_sequence_too_long_for_a_mitochondrion_is_offered_to_the_nuclear_model(
    new_window, fasta, pick, monkeypatch
):
    for module in ("cristae.decoding.lattice", "cristae_workbench.state.files.sources"):
        monkeypatch.setattr(f"{module}.LONGEST_GENOME", 30_000)
    window = new_window()
    pick(window, "Open", fasta)
    assert "too many for a mitochondrial genome" in answer(window, "Open with fly")
    study = window.workspace.study
    assert (study.analysis.model.name, study.regional) == ("fly", True)


def test_the_map_is_of_the_decoded_region(arm, qtbot):
    visit(arm, qtbot, Span(30_000, 36_000))
    gene = spliced_gene(arm)
    geometry, _ = arm.map.arrange(QRectF(arm.map.rect()))
    assert geometry.point(arm.workspace.study.region.start, 0).y() == geometry.area.top()
    middle = geometry.point(gene.span.start + len(gene.span) / 2, 5 * gene.strand)
    QTest.mouseClick(arm.map, LEFT, pos=middle.toPoint())
    assert arm.workspace.selected == gene


def test_a_mitochondrion_shows_no_region_and_no_nuclear_model(window, arm, track):
    for each, nuclear in ((window, False), (arm, True)):
        assert track(each, "Decoded").isVisible() == nuclear
        assert (each.bar.model.findText("fly (nuclear)") >= 0) == nuclear
