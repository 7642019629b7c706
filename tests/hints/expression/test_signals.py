import numpy as np
import pytest

from cristae.errors import InputError
from cristae.formats.evidence.hints import read_hints
from cristae.genome import Genome, Span
from cristae.hints import Label
from cristae.hints.expression import ExpressionSignal, find_expression

GENOME = Genome("chrM", "ACGT" * 500)
BINS = [(at, 200 if 500 <= at < 1200 else 2) for at in range(0, 2000, 25)]
FILES = {
    "fixed": ("wiggle", "fixedStep chrom=chrM start=1 step=25 span=25\n", "{value}"),
    "variable": (
        "wiggle",
        "track type=wiggle_0\nvariableStep chrom=chrM span=25\n",
        "{first} {value}",
    ),
    "bedgraph": ("bedGraph", "", "chrM\t{start}\t{end}\t{value}"),
    "probes": ("tiling probes", "probe,chrom,position,intensity\n", "p,chrM,{first},{value}"),
}
every_format = pytest.mark.parametrize("kind", FILES)


def text_of(kind):
    _, header, row = FILES[kind]
    rows = (row.format(start=at, first=at + 1, end=at + 25, value=value) for at, value in BINS)
    return header + "\n".join(rows) + "\n"


@pytest.fixture
def load(tmp_path):
    def read(text):
        path = tmp_path / "rna.txt"
        path.write_text(text)
        return read_hints(path, [GENOME])

    return read


@every_format
def test_a_signal_gives_tracks_and_tiles(kind, load):
    found = load(text_of(kind))
    signal, probability = found.tracks["chrM"]
    assert (found.report.format, found.bonuses) == (FILES[kind][0], {"rna": 0.5})
    assert signal.values.tolist() == [value for _, value in BINS for _ in range(25)]
    assert np.flatnonzero(probability.values > 0.5).tolist() == list(range(500, 1200))
    hints = found.hints["chrM"]
    assert [hint.span for hint in hints] == [Span(at, at + 100) for at in range(500, 1200, 100)]
    assert {hint.intervals[0].label for hint in hints} == {Label.EXON | Label.INTRON}


@every_format
def test_a_bad_value_or_sequence_is_named(kind, load):
    text = text_of(kind)
    with pytest.raises(InputError, match=rf"rna\.txt, line {text.count(chr(10))}: a number"):
        load(text[:-2] + "many")
    with pytest.raises(InputError, match="are for chr2"):
        load(text.replace("chrM", "chr2"))


def test_a_table_of_depths_is_not_taken_for_bed(load):
    found = load("".join(f"chrM\t{at}\t900\n" for at in range(1, 101)))
    assert found.tracks["chrM"][0].values.tolist() == [900] * 100 + [0] * 1900


def test_a_noisy_segment_over_the_origin_is_one():
    rates = np.roll(np.repeat([30, 1], [600, 1400]), -200)
    signal = ExpressionSignal(np.random.default_rng(1).poisson(rates).astype(float))
    assert find_expression(GENOME, signal).segments == (Span(1800, 2400),)


def test_noise_at_one_level_gives_no_segments():
    found = find_expression(
        GENOME, ExpressionSignal(np.random.default_rng(1).poisson(30, 2000) * 1.0)
    )
    assert found.segments == ()
    assert np.isnan(found.probability).all()
