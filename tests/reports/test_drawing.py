import re
from itertools import product
from xml.etree import ElementTree

import numpy as np
import pytest

from cristae.reports.drawing import Colour, Drawing, Group, Lines, Pen, Text
from cristae.reports.scales import PlotScale, axes, lines_within


def parsed(*marks, **options):
    return ElementTree.fromstring(Drawing(100, 50, marks).svg(**options))


def test_text_stays_text_whatever_it_holds():
    picture = parsed(Group([Text(0, 0, '<b>&"a\x00b</b>')], 5, 5, -90))
    assert [each.text for each in picture.findall(".//{*}text")] == ['<b>&"a b</b>']


def test_lines_that_meet_are_joined_and_an_unknown_value_breaks_them():
    rows = [[0, 0, 1, 0], [1, 0, 1, 2], [1, 2, 2, np.nan], [3, 3, 4, 3]]
    (path,) = parsed(Lines(rows, Pen()), Lines([], Pen())).findall("{*}path")
    strokes = [re.findall(r"[\d.]+", stroke) for stroke in path.get("d").split("M")[1:]]
    assert [list(map(float, each)) for each in strokes] == [[0, 0, 1, 0, 1, 2], [3, 3, 4, 3]]


def test_colours_can_be_replaced():
    line = Lines([0, 0, 1, 1], Pen(Colour.BLUE))
    picture = parsed(line, recoloured={Colour.PAPER: "#000000"})
    assert picture.find("{*}rect").get("fill") == "#000000"
    assert picture.find("{*}path").get("stroke") == "#0072b2"


@pytest.mark.parametrize(
    ("scale", "labels"),
    [
        (PlotScale(-0.3, 0.3, 300), "-0.2 0 0.2"),
        (PlotScale(50, 100, 300, unit="%"), "60% 80% 100%"),
        (PlotScale(0, 3, 3000, bases=3), "1 2 3"),
        (PlotScale(900, 1350, 450, bases=1050, circular=True), "900 1,000 100 200 300"),
        (
            PlotScale(19_999_980, 20_000_010, 300, bases=20_000_000),
            "19,999,980 19,999,990 20,000,000",
        ),
    ],
)
def test_ticks_are_round_and_count_again_from_the_origin(scale, labels):
    marks = axes(scale, PlotScale(0, 1, 10), (70, 70))
    across = sorted((m.x, m.text) for m in marks if isinstance(m, Text) and m.anchor == "middle")
    assert [text for _, text in across if text] == labels.split()


@pytest.mark.parametrize("seed", range(5))
def test_what_is_kept_of_a_line_is_what_a_walk_along_it_finds_in_the_frame(seed):
    rng, steps = np.random.default_rng(seed), 2000
    lines = rng.uniform(0, 100, (40, 4))
    lines[:10, 3], lines[10:20, 2] = lines[:10, 1], lines[10:20, 0]
    across, up = PlotScale(70, 130, 600, bases=100, circular=True), PlotScale(20, 80, 300)
    parts, numbers = lines_within(lines, across, up)
    walked = []
    for (number, (x1, y1, x2, y2)), turn in product(enumerate(lines), (0, 100)):
        walk = zip(np.linspace(x1, x2, steps) + turn, np.linspace(y1, y2, steps), strict=True)
        seen = [(10 * (x - 70), 5 * (80 - y)) for x, y in walk if 70 <= x <= 130 and 20 <= y <= 80]
        if seen:
            walked.append([number, *seen[0], *seen[-1]])
    kept = sorted(np.column_stack([numbers, parts]).tolist())
    assert np.array(kept) == pytest.approx(np.array(sorted(walked)), abs=0.6)
