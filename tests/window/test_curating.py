"""From prediction to curated genes, on the example."""

from dataclasses import replace

from cristae.curation import Status
from cristae.genome import Span
from cristae_workbench.window.dialogs.fit import known_genes
from support.windows import click, column, enter, fill, go_to, mark, press, right_click


def test_the_whole_queue_is_worked_through_by_keyboard(window):
    space, names = window.workspace, column(window.review.table, 0)
    press(window, "F3", "D")
    assert column(window.review.table, 0) == [*names[1:], names[0]]
    press(window, "F3", *["Ctrl+Return"] * (len(names) - 1))
    assert column(window.review.table, 0) == names[:1]
    assert sorted(column(window.gene_list, 4)) == ["?", *["✓"] * (len(names) - 1)]
    assert set(space.document.genes) == set(space.genes)
    (fitted, _), *_ = known_genes(space).values()
    assert {gene.name for gene in fitted} == {n for n in names[1:] if not n.startswith("orf")}


def test_decoding_never_changes_accepted_genes_and_a_bonus_is_undone_by_name(window):
    space = window.workspace
    sure = {gene for gene in space.certainty.genes() if gene.confidence.gene >= 0.95}
    press(window, "Shift+A")
    predicted = space.genes
    window.bonuses.controls["genes"].number.setValue(-900)
    assert set(space.document.genes) == sure != set(space.genes) & sure
    assert window.menus.by_id["edit.undo"].text() == "&Undo: Set the bonus of Gene matches to -900"
    window.menus.by_id["edit.undo"].trigger()
    assert space.genes == predicted
    assert window.bonuses.controls["genes"].number.value() != -900


def test_an_alternative_is_promoted_listed_as_a_difference_and_taken_back(window, qtbot):
    space = window.workspace
    go_to(window, "cox1")
    predicted = space.selected
    while not space.rivals.chosen.title.startswith("No. "):
        press(window, "Ctrl+.")
    rival = space.rivals.chosen.gene
    press(window, "Shift+P")
    assert [gene.exons for gene in space.document.genes] == [rival.exons]
    assert column(window.review.table, 1)[0] == "≠ prediction"
    listed = window.differences.table
    qtbot.waitUntil(lambda: any(text.startswith("cox1: curated as") for text in column(listed, 0)))
    press(window, "V")
    while window.differences.chosen.name != "cox1":
        press(window, "V")
    press(window, "Shift+N")
    assert space.document.genes == (predicted,)


def test_a_correction_settles_the_rest_of_the_gene_around_it(window):
    space = window.workspace
    go_to(window, "cox1")
    whole = space.selected
    press(window, "X", "X", "X", "X", "Backspace")
    assert len(space.selected.introns) == len(whole.introns) - 1
    press(window, "X", "X", "S")
    assert space.selected.exons == whole.exons
    assert column(window.pins.table, 0) == ["Pinned: intron 1 of cox1"]
    assert space.pins == space.document.pins


def test_a_rival_junction_is_taken_from_the_junction_panel(window):
    go_to(window, "cox1")
    window.show_panel("Junction")
    rival = window.junction.junctions[1].gene
    window.junction.table.mark_row(1)
    window.junction.table.setFocus()
    press(window, "Return")
    assert window.workspace.document.genes == (rival,)


def test_pins_steer_the_prediction_and_a_conflict_names_them(window, qtbot):
    space = window.workspace
    go_to(window, "cox1")
    gene = space.selected
    press(window, "P", "X", "X", "F")
    assert gene not in space.genes
    assert space.tuner.chart("genes") is None  # Its slider is out of sight.
    space.fold(False)
    qtbot.waitUntil(lambda: space.tuner.chart("genes") is not None)
    assert all(gene not in piece.genes for piece in space.tuner.chart("genes").envelope.pieces)
    press(window, "Shift+R")
    assert "forbid intron 1 of cox1; require cox1" in window.banner.text()
    assert column(window.pins.table, 0) == ["Forbidden: intron 1 of cox1", "⚠ Pinned: cox1"]
    press(window, "L", "Del")
    assert column(window.pins.table, 0) == ["Pinned: cox1"]
    assert gene in space.genes
    assert space.document.genes == (gene,)


def test_a_rejected_gene_leaves_the_prediction(window, plain_gene):
    space = window.workspace
    go_to(window, plain_gene.name)
    span = space.selected.span
    press(window, "Shift+Del")
    assert not any(space.study.genome.overlap(span, gene.span) for gene in space.genes)


def test_a_hint_is_drawn_promoted_and_removed(window, track, plain_gene):
    space, middle = window.workspace, plain_gene.span.start + 150
    go_to(window, plain_gene.name)
    press(window, "A")
    space.viewport.show(Span(middle - 30, middle + 90))
    mark(track(window, "Annotation"), *(middle, middle + 59)[:: plain_gene.strand])
    press(window, "Shift+H")
    assert window.bonuses.controls["drawn"].number.value() == 20
    lane = track(window, "drawn")
    right_click(lane, middle + 30, lane.height() // 2)["Use this hint"].trigger()
    assert space.document.genes[0].introns == (Span(middle, middle + 60),)
    press(window, "Ctrl+Del")
    assert "drawn" not in window.bonuses.controls


def test_a_reference_gene_is_promoted_and_a_differing_twin_is_not_edited_by_mistake(
    window, track, plain_gene
):
    space, middle = window.workspace, plain_gene.span.start + 30
    space.viewport.show(plain_gene.span, margin=True)
    click(track(window, "Reference"), middle)
    press(window, "P")
    assert space.document.genes == (plain_gene,)
    enter(window.details.exons, f"{middle + 1}..{plain_gene.span.end}")
    click(track(window, "Reference"), middle)
    press(window, "D")
    assert "yours already, with other exons" in window.banner.text()
    (feature,) = space.document.features
    assert feature.status is Status.UNREVIEWED
    assert feature.gene == replace(plain_gene, exons=(Span(middle, plain_gene.span.end),))


def test_an_edit_shows_before_its_decode_and_a_cancel_keeps_the_features(live_window, gate, qtbot):
    space = live_window.workspace
    go_to(live_window, "cox1")
    press(live_window, "Shift+F", "A")
    assert column(live_window.pins.table, 0) == ["Forbidden: cox1"]
    assert gate.reached.wait(5)
    press(live_window, "Esc")
    assert (space.document.pins, len(space.document.genes)) == ((), 1)
    shown = space.document
    press(live_window, "Ctrl+Alt+O")
    fill(live_window, New_first_base="500")
    press(live_window, "Del")
    assert "being analysed" in live_window.banner.text()
    press(live_window, "Esc")
    assert space.latest == space.document == shown
