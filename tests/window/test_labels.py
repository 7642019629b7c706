import numpy as np
import pytest
from PySide6.QtCore import QPointF

from cristae.curation import edits
from cristae_workbench.request import Request
from cristae_workbench.window.tracks.labels import MOST_ROWS


def write_labels(path, runs):
    rows = (f"mine\t{start}\t{end}\t{label}\n" for start, end, label in runs)
    path.write_text("# mine method=viterbi log_probability=-9\n" + "".join(rows))
    return path


@pytest.fixture
def files(tmp_path, example):
    (tmp_path / "mine.fa").write_text(f">mine\n{example.sequence[:600]}\n")
    runs = (0, 150, "sea"), (150, 300, "island"), (300, 600, "sea")
    return tmp_path / "mine.fa", write_labels(tmp_path / "cpg.bed", runs)


@pytest.mark.parametrize("route", ["option", "menu", "drop"])
def test_a_labelling_is_a_lane_with_a_row_for_each_label(new_window, pick, files, route):
    window, (genome, labels) = new_window(), files
    window.workspace.storage.open(Request((genome,), hint_paths=(labels,) * (route == "option")))
    if route == "menu":
        pick(window, "Load hints", labels)
    elif route == "drop":
        window.files.take_dropped([labels])
    (lane,) = window.browser.signals
    assert (lane.title, lane.rows) == ("cpg", ["island", "sea"])
    assert lane.details(QPointF(lane.axis.x(200.5), 5)) == "cpg: island, from base 151 to 300"
    image, middle = lane.grab().toImage(), round(1.5 * lane.line_height)
    inside, outside = (image.pixel(int(lane.axis.x(at)), middle) for at in (200.0, 450.0))
    assert inside != outside == image.pixel(int(lane.axis.x(50.0)), middle)


def test_labels_follow_the_origin_into_a_project(new_window, files, tmp_path):
    window, again = new_window(), new_window()
    window.files.take_dropped(files)
    window.workspace.perform(lambda document: edits.move_origin(document, 100))
    window.workspace.storage.save(tmp_path / "p.cristae")
    again.files.take_dropped([tmp_path / "p.cristae"])
    (lane,) = again.browser.signals
    assert lane.details(QPointF(lane.axis.x(99.5), 5)) == "cpg: island, from base 51 to 200"


def test_the_rarest_of_many_labels_share_a_row(new_window, files):
    edges = np.cumsum(range(21))
    write_labels(files[1], [(edges[n], edges[n + 1], f"s{n:02}") for n in range(20)])
    window = new_window()
    window.files.take_dropped(files)
    (lane,) = window.browser.signals
    assert (len(lane.rows), lane.rows[0], lane.rows[-1]) == (MOST_ROWS, "s09", "9 others")
    assert lane.shares()[-1].sum() / lane.axis.scale == pytest.approx(45, abs=0.01)
    assert "no label" in lane.details(QPointF(lane.axis.x(400.0), 5))
