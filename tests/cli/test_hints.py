from pathlib import Path

import pytest

ROWS = "a\t100\t400\tx\t0\t+\t0\t0\t0\t2\t50,50\t0,250\n" * 2 + "a\t200\t260\ty\t0\t+\n"


@pytest.fixture
def hints(cristae):
    Path("est.bed").write_text(ROWS)
    return lambda options="": cristae(f"hints in/a.fa est.bed {options}")


def lines(text):
    return [line for line in text.splitlines() if line[0].isdigit()]


def test_evidence_is_converted_and_reported(hints, cristae):
    outcome = hints()
    assert lines(outcome.out) == [
        "1 est 3 - 101 e+ 151 i+ 351 e+ 401 weight=2",
        "2 est 1 - 201 e+ 261",
    ]
    assert "kept 3 of 3, as 2 hints" in outcome.err
    assert hints("-o out/est.hints").out == ""
    assert Path("out/est.hints").read_text() == outcome.out
    assert cristae("hints in/a.fa out/est.hints").out == outcome.out


@pytest.mark.parametrize(("form", "count"), [("interval", 4), ("combined", 5), ("pointwise", 360)])
def test_forms(hints, form, count):
    assert len(lines(hints(f"--form {form}").out)) == count


def test_statistics(hints):
    header, row, _ = (line.split("\t") for line in hints("--stats").out.splitlines())
    found = dict(zip(header, row, strict=True))
    assert [found[key] for key in ("group", "covered", "disputed")] == ["est", "300", "60"]


def test_the_consistent_subset_keeps_the_heavier_side(hints):
    outcome = hints("--consistent")
    assert lines(outcome.out) == lines(hints().out)[:1]
    assert "1 of 2 hints agree, worth 4 of 6" in outcome.err


def test_the_input_is_never_overwritten(hints):
    assert hints("-o est.bed").code != 0
    assert Path("est.bed").read_text() == ROWS


def test_an_imported_file_steers_the_annotation(cristae):
    size = len("".join(Path("in/a.fa").read_text().splitlines()[1:]))
    Path("none.gff").write_text(f"a\tme\tirpart\t1\t{size}\t.\t.\t.\tsrc=M\n")
    for bonus, genes in ((0, True), (100000, False)):
        outcome = cristae(f"annotate in/a.fa --hints none.gff --bonus none={bonus} -o {bonus}")
        assert "none.gff (AUGUSTUS hints): kept 1 of 1" in outcome.err
        assert ("\tCDS\t" in Path(f"{bonus}/a.gff3").read_text()) == genes
