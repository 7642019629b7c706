import random
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog
from scipy.optimize import LinearConstraint, minimize

from cristae.genome import Gene, Span, Strand
from cristae.reports.spreading import spread
from cristae_workbench.state.map_layout import Landmark

LEFT = Qt.MouseButton.LeftButton


def save(window, monkeypatch, view, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    window.menus.by_id["file.save_picture"].trigger()
    dialog = window.pictures
    dialog.views.setCurrentItem(dialog.views.findItems(view, Qt.MatchFlag.MatchExactly)[0])
    assert not dialog.preview.pixmap().isNull()
    QTest.mouseClick(dialog.svg if path.suffix == ".svg" else dialog.png, LEFT)


@pytest.mark.parametrize("seed", range(5))
def test_labels_move_no_further_than_a_general_solver_moves_them(seed):
    wishes = np.sort(np.random.default_rng(seed).uniform(0, 10, 7))
    apart = LinearConstraint(np.diff(np.eye(7), axis=0), 1.2)
    best = minimize(
        lambda x: ((x - wishes) ** 2).sum(), wishes, bounds=[(1, 9)] * 7, constraints=apart
    )
    assert spread(wishes, 1.2, 1, 9) == pytest.approx(best.x, abs=0.01)


@pytest.mark.parametrize("circular", [True, False])
def test_crowded_labels_never_collide_and_genes_keep_theirs(window, circular):
    window.show_panel("Map")
    window.workspace.steering.choose_topology(circular)
    draw, size = random.Random(1), window.workspace.viewport.size
    for number in range(120):
        start = int(draw.random() ** 3 * (size - 70))
        name, parts = f"trn{'X' * (number % 30)}", (Span(start, start + 70),)
        gene = Gene(name, draw.choice([*Strand]), parts)
        window.map.landmarks.append(Landmark(gene, "", "predicted", minor=True))
    for area in (QRectF(window.map.rect()), QRectF(0, 0, 900, 700)):
        _, labels = window.map.arrange(area)
        boxes = [label.box.adjusted(0, 0.01, 0, -0.01) for label in labels]
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
        assert all(map(area.contains, boxes))
        named = {label.landmark.gene for label in labels}
        assert named >= {each.gene for each in window.map.landmarks if not each.minor}


@pytest.mark.parametrize("circular", [True, False])
def test_a_click_on_the_map_goes_to_a_gene_or_a_place(window, circular):
    space, panel = window.workspace, window.map
    window.show_panel("Map")
    space.steering.choose_topology(circular)
    geometry, labels = panel.arrange(QRectF(panel.rect()))
    QTest.mouseClick(panel, LEFT, pos=labels[-1].box.center().toPoint())
    assert space.selected == labels[-1].landmark.gene
    gene = max(space.genes, key=lambda gene: len(gene.span))
    on_it = geometry.point(gene.span.start + len(gene.span) / 2, 6 * gene.strand)
    QTest.mouseClick(panel, LEFT, pos=on_it.toPoint())
    assert space.selected == gene
    assert space.viewport.turns_showing(gene.span)
    space.viewport.move(0, 1000)
    # Three o'clock on the circle, and half way down the line.
    QTest.mouseClick(panel, LEFT, pos=(geometry.centre + QPointF(25, 0)).toPoint())
    share = (space.viewport.start + 500) / space.viewport.size
    assert share == pytest.approx(0.25 if circular else 0.5, abs=0.01)


def test_every_view_is_saved_as_a_vector_drawing_with_its_text(window, monkeypatch, tmp_path):
    gene = max(window.workspace.genes, key=lambda gene: len(gene.introns))
    window.workspace.selection.choose(gene)
    window.workspace.settled.emit()
    words = dict.fromkeys(("Tracks", "Genes", "To do", "Map"), gene.name) | {
        "Protein": window.protein.sheet.translation.lines[0][:10],
        "Junction": "Acceptor",
        "Profile": "Profile column",
        "Sweep": "gene sensitivity",
        "Evidence": "reads",
    }
    for view in (*words, "Details", "Why this?", "Problems", "Fold"):
        save(window, monkeypatch, view, tmp_path / "view.svg")
        drawing = ElementTree.parse(tmp_path / "view.svg")
        assert drawing.findtext("{*}title") == view
        assert not drawing.findall(".//{*}image"), view
        texts = ["".join(text.itertext()) for text in drawing.findall(".//{*}text")]
        assert any(words.get(view, "") in text for text in texts), view


def test_a_png_is_twice_the_size_and_a_failure_is_told(window, monkeypatch, tmp_path, messages):
    save(window, monkeypatch, "Tracks", tmp_path / "tracks.png")
    assert QImage(str(tmp_path / "tracks.png")).width() == 2 * window.browser.tracks[0].width()
    save(window, monkeypatch, "Map", tmp_path / "missing" / "map.png")
    assert "map.png: cannot be written" in messages(window)[0].text()
