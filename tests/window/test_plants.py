"""A plant's predicted genes in the window: in pieces, edited, and across records."""

import pytest

from cristae import write
from cristae.curation import edits
from cristae.genome import Record, Span, Status
from support.plants import chromosomes, plant
from support.windows import click, column, enter, go_to, press


@pytest.fixture
def opened(new_window, pick, tmp_path, qtbot):
    def run(*genomes):
        write(list(map(Record, genomes)), tmp_path / "plant.fa")
        window = new_window()
        pick(window, "Open", tmp_path / "plant.fa")
        qtbot.wait(10)
        return window

    return run


def queue(window):
    return [item.name for item in window.workspace.review_queue.items]


def drawn(track):
    return [gene.name for gene in track.genes()]


def protein(window):
    return window.protein.sheet.translation.lines[0].replace("-", "").upper()


def test_a_gene_in_pieces_is_one_predicted_gene_until_it_is_rejected(opened, track):
    window = opened(plant()[0])
    space, predicted = window.workspace, track(window, "Annotation")
    (nad1,) = space.pieced
    assert drawn(predicted).count("nad1") == 3
    click(predicted, 22_100)
    assert (space.selection.feature, space.selection.run) == (nad1, 1)
    assert sum(map(predicted.is_selected, predicted.genes())) == 3
    assert (protein(window), window.protein.flaws.text()) == (f"{nad1.get('translation')}*", "")
    assert "joined from pieces" in window.details.reason.text()
    press(window, "Shift+Del")
    assert "nad1" not in drawn(predicted) + queue(window)


def test_it_is_queued_by_its_confidence_and_a_fragment_is_only_listed(opened):
    window = opened(plant()[0])
    chances = [item.chance for item in window.workspace.review_queue.items if item.chance]
    assert (len(chances), chances) == (8, sorted(chances))
    assert queue(window).count("cox1") == 1
    rows = dict(zip(column(window.gene_list, 0), column(window.gene_list, 2), strict=True))
    assert rows["↔ nad1"].startswith("! ")
    assert rows["→ cox1 fragment"] == ""
    press(window, "Ctrl+Alt+A")
    assert "nad1" in queue(window)


def test_it_is_accepted_edited_saved_and_reopened_as_one_gene(opened, pick, tmp_path):
    window = opened(plant()[0])
    space = window.workspace
    go_to(window, "nad1")
    press(window, "A")
    assert "nad1" not in queue(window)
    enter(window.details.exons, "join(10001..10384,complement(22004..22273),26001..26318)")
    assert space.entry_list.selected.differs
    space.storage.save(tmp_path / "p.cristae")
    pick(window, "Open", tmp_path / "p.cristae")
    (nad1,) = space.document.features
    assert (nad1.status, nad1.parts[1].span) == (Status.ACCEPTED, Span(22_003, 22_273))
    assert space.selection.feature == nad1
    press(window, "T")
    assert space.document.features[0].parts == space.pieced[0].parts


def test_a_start_made_by_editing_is_not_called_wrong(opened, track):
    window = opened(plant()[0])
    go_to(window, "nad4L")
    assert (protein(window)[0], window.protein.flaws.text()) == ("M", "")
    assert window.details.start.currentText() == "ACG, read as a start"
    predicted = track(window, "Annotation")
    window.workspace.viewport.show(Span(7980, 8040))
    lettered = predicted.grab().toImage()
    predicted.feature_of = lambda _: None
    predicted.redraw()
    assert predicted.grab().toImage() != lettered


def test_a_gene_across_records_is_shown_accepted_and_follows_the_others(opened, pick, tmp_path):
    window = opened(*chromosomes())
    space = window.workspace
    go_to(window, "nad1")
    (nad1,) = space.pieced
    assert (protein(window), window.protein.flaws.text()) == (f"{nad1.get('translation')}*", "")
    assert "in part from 2, 3" in window.protein.caption.text()
    press(window, "A")
    assert "nad1" not in queue(window)
    space.storage.save(tmp_path / "p.cristae")
    pick(window, "Open", tmp_path / "p.cristae")
    assert [each.parts for each in (*space.pieced, *space.document.features)] == [nad1.parts] * 2
    space.storage.choose_record(1)
    space.perform(edits.reverse_complement)
    space.storage.choose_record(0)
    assert "2:1728..2000" in space.pieced[0].location(space.document.genome)
