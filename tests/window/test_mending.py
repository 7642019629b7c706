"""A curator meets a frameshift, makes each choice, and corrects bases by hand."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QMessageBox

from cristae import read_records, write
from cristae.curation import edits
from cristae.genome import Record, Span
from cristae.hints.reads import DEPTH, Mismatch, Molecule, ReadSet, Strandedness
from cristae.reports.gene_confidence import review_table
from cristae_workbench.window.dialogs.bases import CorrectionList
from cristae_workbench.window.dialogs.forms import Form
from support.curating import COX1
from support.windows import answer, click_row, column, fill, go_to, mark, point, press, right_click


@pytest.fixture
def lost(example, plain_gene):
    """Where the first base of a run is lost, in the middle of a gene."""
    middle = (plain_gene.span.start + plain_gene.span.end) // 2
    bases = example.sequence
    return next(
        at
        for at in range(middle, len(bases))
        if bases[at - 1] != bases[at] == bases[at + 1] == bases[at + 2]
    )


@pytest.fixture
def faulty(new_window, pick, tmp_path, qtbot, example, lost):
    genome = replace(example, sequence=example.sequence[:lost] + example.sequence[lost + 1 :])
    write(Record(genome), tmp_path / "lost.fa")
    window = new_window()
    pick(window, "Open", tmp_path / "lost.fa")
    window.workspace.settled.emit()
    return window


def load_reads(window, *mismatches):
    space = window.workspace
    packed = np.full(len(space.document.genome), 40, DEPTH).tobytes()
    reads = ReadSet("dna", Molecule.DNA, Strandedness.UNSTRANDED, 99, 99, packed, (), mismatches)
    space.perform(lambda document: edits.add_reads(document, [reads]))
    space.settled.emit()


def open_form(window):
    (form,) = [each for each in window.findChildren(Form) if each.isVisible()]
    return form


def shifts_listed(window):
    window.workspace.settled.emit()
    return [each for each in window.problems.findings if each.frameshift]


def test_the_choice_is_offered_wherever_the_frameshift_is_met(faulty, plain_gene, track):
    (finding,) = shifts_listed(faulty)
    table = faulty.review.table
    assert (column(table, 0)[0], column(table, 1)[0]) == (plain_gene.name, "⚠ frameshift")
    assert faulty.details.choice.isHidden() and faulty.relatives.choice.isHidden()
    press(faulty, "F3")
    for panel in (faulty.relatives, faulty.details, faulty.problems):
        assert not panel.choice.isHidden() and "so this is a guess" in panel.choice.words.text()
    press(faulty, "Shift+A")
    assert plain_gene.name not in [each.name for each in faulty.workspace.document.features]
    faulty.workspace.selection.choose(None)
    faulty.workspace.settled.emit()
    offered = right_click(track(faulty, "Base errors"), finding.span.start + 0.5, 8)
    assert {"Correct the frameshift or stop", "Mark a pseudogene", "Correct bases"} < set(offered)


def test_reads_propose_the_correction_which_is_exported_saved_and_undone(
    faulty, example, plain_gene, lost, pick, tmp_path, messages
):
    space, base = faulty.workspace, example.sequence[lost]
    load_reads(faulty, Mismatch(lost, "", base, 38, 40))
    press(faulty, "N")
    assert faulty.problems.choice.words.text().startswith(f"38 of 40 reads have one more {base}")
    seen = space.viewport.span
    faulty.problems.choice.correct.click()
    assert open_form(faulty).fields["Result"].text().startswith(f"Insert {base} after {lost:,}.")
    residues = plain_gene.coding_length // 3 - 1
    assert f"{residues} residues, in one open frame" in open_form(faulty).fields["Result"].text()
    fill(faulty)
    assert space.document.genome.sequence == example.sequence
    assert space.selected == plain_gene and plain_gene in space.genes
    assert space.viewport.span == seen and not shifts_listed(faulty)
    assert space.document.corrections[0].reason == f"38 of 40 reads have one more {base}"

    pick(faulty, "Export GenBank", tmp_path / "out.gb")
    answer(faulty, "Curated")
    assert "differs from the file that was opened" in messages(faulty)[0].text()
    faulty.findChild(QMessageBox).close()
    (exported,) = read_records(tmp_path / "out.gb")
    assert (exported.genome.sequence, exported.genes) == (example.sequence, (plain_gene,))
    saved = space.document
    pick(faulty, "Save as", tmp_path / "p.cristae")
    space.undo()
    assert len(space.document.genome) == len(example) - 1 and not space.document.features
    assert space.selected.name == plain_gene.name and len(shifts_listed(faulty)) == 1
    space.redo()
    pick(faulty, "Open", tmp_path / "p.cristae")
    assert space.document == saved


@pytest.mark.parametrize(("key", "said"), [("Shift+Z", "ribosomal_slippage"), ("Alt+Z", "pseudo")])
def test_a_verdict_is_one_step_that_ends_the_problem(faulty, plain_gene, key, said):
    space = faulty.workspace
    load_reads(faulty)
    go_to(faulty, plain_gene.name)
    assert "so the frameshift is real" in faulty.details.choice.words.text()
    press(faulty, key)
    (cds,) = space.document.features
    assert cds.has(said) and cds.span == Span(plain_gene.span.start, plain_gene.span.end - 1)
    assert not shifts_listed(faulty) and faulty.details.choice.isHidden()
    assert [each.message for each in faulty.problems.findings if each.subject == cds.id] == []
    press(faulty, "Ctrl+Z")
    assert not space.document.features and len(shifts_listed(faulty)) == 1


def test_the_reason_for_a_low_confidence_stands_wherever_the_gene_is_met(faulty, plain_gene, track):
    go_to(faulty, plain_gene.name)
    assert faulty.details.reason.isHidden()  # The choice says more.
    press(faulty, "Shift+Z")
    faulty.workspace.settled.emit()
    lane = track(faulty, "Annotation")
    over = QPointF(point(lane, plain_gene.span.start + 30))
    for text in (
        faulty.details.reason.text(),
        faulty.why.verdict.text(),
        faulty.gene_list.currentItem().toolTip(0),
        lane.describe(over, faulty.workspace.study),
    ):
        assert "Less sure because its reading frame breaks." in text
    assert faulty.review.table.currentItem().text(1) == "its reading frame breaks"
    header, *rows = (
        line.split("\t") for line in review_table(faulty.workspace.annotation).splitlines()
    )
    reasons = {row[header.index("gene")]: row[header.index("reason")] for row in rows}
    assert reasons[plain_gene.name] == "its reading frame breaks"


def test_marked_bases_are_corrected_listed_and_taken_back(ring, track):
    space, before = ring.workspace, ring.workspace.document
    go_to(ring, "cox1")
    space.viewport.show(Span(190, 260))
    mark(track(ring, "Sequence"), 203, 205)
    press(ring, "O")
    form = open_form(ring)
    assert form.fields["They are"].text() == "GGT"
    form.fields["They should be"].setText("GG")
    assert "⚠ cox1 has" in form.fields["Result"].text()
    assert fill(ring, They_should_be="GG?").complaint.text() == "⚠ '?' is not a base."
    fill(ring, They_should_be="ggt aaa")
    assert space.history.done == ("Insert AAA after 206",)
    assert space.selection.feature.id == COX1 and "GGKG" in space.selection.feature.get(
        "translation"
    )

    space.viewport.show(Span(600, 690))
    space.undo()
    assert space.viewport.span == Span(597, 687)
    space.redo()
    press(ring, "Shift+O")
    listed = ring.findChild(CorrectionList)
    assert [column(listed.table, n) for n in range(3)] == [["207\u2013209"], ["none"], ["AAA"]]
    click_row(listed.table, 0)
    assert space.marking.stretch.span == Span(206, 209)
    listed.take_back.click()
    assert space.document.genome == before.genome
    for now, was in zip(space.document.features, before.features, strict=True):
        assert (now.parts, now.get("translation")) == (was.parts, was.get("translation"))
    assert column(listed.table, 0) == [] and track(ring, "Base errors").isHidden()


def test_a_base_that_reads_dispute_is_offered_as_they_have_it(ring):
    space = ring.workspace
    load_reads(ring, Mismatch(203, "G", "A", 30, 40))
    space.marking.mark_between(203, 203)
    press(ring, "O")
    assert open_form(ring).fields["Why"].text() == "30 of 40 reads have A for G."
    fill(ring)
    assert space.history.done[-1] == "Replace G with A at 204"
