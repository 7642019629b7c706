"""The printed map, judged from its files alone."""

import io
import math
import random
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
from PIL import Image
from reportlab.pdfbase.pdfmetrics import stringWidth

from cristae.curation import Document, edits
from cristae.curation.genome_set.members import Member
from cristae.curation.signals import SignalTrack
from cristae.errors import LimitError
from cristae.genome import Feature, Genome, Record, Status
from cristae.reports.paper.genome_map import genome_map
from cristae.reports.paper.specimens import with_trans_splices
from cristae.reports.printing import PictureFormat, PrintSize, printed
from support import curating

SVG, PDF, PNG = PictureFormat


def crowded(seed, count=150):
    """Genes in a few tight clusters, one of them at the origin."""
    rng = random.Random(seed)
    genome = Genome("big", "".join(rng.choices("ACGT", k=100_000)), code=1)
    centres = [0, *rng.sample(range(100_000), 3)]
    starts = sorted(
        {round(rng.gauss(rng.choice(centres), 2500)) % 99_800 + 1 for _ in range(count)}
    )
    features = []
    for at in starts:
        place = rng.choice(["{}", "complement({})"]).format(f"{at}..{at + 89}")
        name = rng.choice(["cox1", "nad4L", "orf123", "hypothetical protein of unknown use"])
        features.append(Feature.parse("CDS", place, genome, [("gene", name)]))
    return Member(Document.of(Record(genome, None, "Aus bus", features))), len(starts)


def labels_and_leaders(svg):
    """The corners of each label, and the segments of each leader."""
    boxes, leaders = [], []
    for each in ElementTree.fromstring(svg).find("{*}g"):
        text = each.find("{*}text")
        if text is not None and text.get("font-size") == "12":
            x, y, degrees = map(float, re.findall(r"-?[\d.]+", each.get("transform")))
            font = "Helvetica-Bold" if text.get("font-weight") else "Helvetica"
            width = stringWidth("".join(text.itertext()), font, 12)
            left = -width if text.get("text-anchor") == "end" else 0
            turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
            corners = ((left, -5.5), (left + width, -5.5), (left + width, 6.5), (left, 6.5))
            boxes.append([complex(x, y) + turn * complex(*corner) for corner in corners])
        elif each.get("stroke") == "#6b7480":
            for path in each.get("d").split("M")[1:]:
                leaders.append([complex(*map(float, point.split())) for point in path.split("L")])
    return boxes, leaders


def crossings(lines):
    """The pairs of different lines of which two segments cross."""
    owner, a, b = map(
        np.array,
        zip(
            *((n, *line[k : k + 2]) for n, line in enumerate(lines) for k in range(len(line) - 1)),
            strict=True,
        ),
    )

    def side(points):
        away = (((b - a) / abs(b - a))[:, None].conj() * (points - a[:, None])).imag
        return np.where(abs(away) > 0.1, away, 0)  # The file has one decimal.

    straddles = side(a) * side(b) < 0
    return {(i, j) for i, j in owner[np.argwhere(straddles & straddles.T)].tolist() if i != j}


@pytest.mark.parametrize("circular", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_150_crowded_labels_are_all_there_and_nothing_crosses(seed, circular):
    member, count = crowded(seed)
    drawing = genome_map(member, circular=circular)
    boxes, leaders = labels_and_leaders(drawing.svg())
    assert len(boxes) == len(leaders) == count
    assert crossings([*([*box, box[0]] for box in boxes), *leaders]) == set()
    origin = complex(drawing.marks[0].x, drawing.marks[0].y)
    corners = np.array(boxes) + origin
    assert min(corners.real.min(), corners.imag.min()) > 0 and corners.real.max() < drawing.width


def test_the_oracle_sees_a_crossing():
    assert crossings([[0j, 2 + 2j], [2j, 2 + 0j], [5j, 6j]]) == {(0, 1), (1, 0)}


def test_a_map_has_its_legend_its_rings_and_the_species_in_italics():
    depth = SignalTrack("depth", "g", False, np.full(900, 40, "<f4").tobytes())
    document = edits.set_status(curating.document(), curating.COB, Status.DOUBTFUL).document
    document = replace(document, organism="Aus bus var. <b>", signals=(depth,))
    root = ElementTree.fromstring(genome_map(Member(document)).svg())
    texts = {"".join(each.itertext()) for each in root.iterfind(".//{*}text")}
    wanted = {"Complex IV (cytochrome c oxidase)", "Introns", "Transfer RNAs", "GC skew, more G"}
    assert wanted | {"Coverage, log scale to 40", "cox1", "cob?", "Aus bus var. <b>"} <= texts
    assert "Aus bus" in {each.text for each in root.iterfind(".//{*}tspan[@font-style='italic']")}
    assert not any("Complex I " in each for each in texts)


def test_a_record_that_leaves_out_trans_splicing_gets_no_giant_intron():
    genome = Genome("p", "ACGT" * 10_000, code=1)
    cds = Feature.parse("CDS", "join(1..300,901..1200,30001..30300)", genome, [("gene", "nad5")])
    header = replace(curating.record().header, fields=(("ORGANISM", "Aus\nEmbryophyta."),))
    member = with_trans_splices(Member(Document.of(Record(genome, None, "", [cds], header))))
    words = "".join(ElementTree.fromstring(genome_map(member).svg()).itertext())
    assert "nad5 ex1\u20132" in words and "nad5 ex3" in words


def test_each_format_has_the_chosen_size_and_the_pdf_real_text():
    drawing = genome_map(Member(replace(curating.document(), organism="Aus bus Łódź")))
    files = printed(drawing, [SVG, PDF, PNG], PrintSize(127, 100))
    assert ElementTree.fromstring(files[SVG]).get("width") == "127.0mm"
    page = pypdfium2.PdfDocument(files[PDF])[0]
    assert page.get_width() == pytest.approx(360)
    assert re.search("Aus bus [LŁ]ód[zź]", page.get_textpage().get_text_range())
    image = Image.open(io.BytesIO(files[PNG]))
    assert image.width in (500, 501) and (0xF4, 0xA6, 0xC6) in {
        c for _, c in image.getcolors(10**6)
    }
    with pytest.raises(LimitError, match="choose a smaller width"):
        printed(drawing, [PNG], PrintSize(2000, 2400))
