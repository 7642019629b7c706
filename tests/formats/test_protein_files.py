import pytest

from cristae import Gene, Genome, InputError, Record, Span, Strand
from cristae.formats.evidence.protein_files import read_proteins
from cristae.formats.writing import write
from support.proteins import CLOSED, protein, spelled


def read(tmp_path, text):
    (tmp_path / "mine.txt").write_text(text)
    return read_proteins(tmp_path / "mine.txt")


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("COX1", "cox1"),
        ("x_1 [gene=CYTB] [transl_table=4]", "cob"),
        ("sp|P0|X Some protein OS=Genus species GN=dpo PE=1", "dpo"),
        ("XP_1.1 NADH dehydrogenase subunit 4L (mitochondrion) [Genus species]", "nad4L"),
        ("XP_2.1 cox1 intron maturase", "XP_2.1"),
        ("", "mine"),
    ],
)
def test_a_header_gives_the_name(tmp_path, title, name):
    assert read(tmp_path, f">{title}\nmkl 10 FW-\nEE*\n") == {name: "MKLFWEE"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (">a\nACGTACGT\n", "line 1: a looks like DNA"),
        (">a\nMKL\n>b\nMK*LE\n", r"line 3: b has '\*' at position 3"),
        (">a\n>b\nMKL\n", "a has no sequence"),
        ("; nothing\n", "only comments"),
    ],
)
def test_bad_proteins_are_refused_with_the_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)


@pytest.mark.parametrize("ending", ["gb", "embl", "gff3"])
def test_a_record_gives_its_proteins_but_not_those_inside_introns(tmp_path, ending):
    host, inner = protein(40, 0), protein(30, 1)
    dna = f"ATG{spelled(host[:19])}ATG{spelled(inner)}TAA{CLOSED}{spelled(host[19:])}TAA"
    genes = (
        Gene("cob", Strand.FORWARD, (Span(0, 60), Span(216, len(dna)))),
        Gene("orf31", Strand.FORWARD, (Span(60, 156),)),
    )
    [path] = write([Record(Genome("g", dna, code=4), genes)], tmp_path / f"r.{ending}")
    assert read_proteins(path) == {"cob": f"M{host}"}
