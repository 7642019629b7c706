"""Facts of other programs' formats that their samples in tests/formats do not show."""

import pytest

from cristae import Label, Span, Strand, read_hints, read_records
from formats.spliced_gene import Locus

E, I, X = Label.EXON, Label.INTRON, Label.INTERGENIC  # noqa: E741
LOCUS = Locus("+")


@pytest.fixture
def hints(tmp_path):
    def read(text):
        (tmp_path / "a").write_text(text)
        found = read_hints(tmp_path / "a", [LOCUS.genome]).hints["chrM"]
        return [[(p.span.start, p.span.end, p.label) for p in hint.intervals] for hint in found]

    return read


@pytest.mark.parametrize(
    ("kinds", "label", "beside"),
    [
        (("exonpart", "ep", "CDSpart", "cp"), E, None),
        (("intronpart", "ip"), I, None),
        (("nonexonpart", "nep"), I | X, None),
        (("exon", "CDS"), E, I | X),
        (("intron",), I, E),
    ],
)
def test_augustus_has_aliases_and_only_its_whole_types_fix_their_ends(kinds, label, beside, hints):
    inner = (100, 191, label)
    expected = [(99, 100, beside), inner, (191, 192, beside)] if beside else [inner]
    for kind in kinds:
        assert hints(LOCUS.row("b2h", kind, 100, 191, ".", "src=P")) == [expected]


@pytest.mark.parametrize("key", ["grp", "group"])
def test_rows_of_a_group_are_one_hint_only_where_they_adjoin(key, hints):
    rows = ("ep", 100, 191), ("ip", 191, 300), ("ep", 391, 480)
    text = "".join(LOCUS.row("b2h", *row, ".", f"{key}=a;src=P") for row in rows)
    assert hints(text) == [[(100, 191, E), (191, 300, I)], [(391, 480, E)]]


def test_a_masterfiles_comments_hold_cores_and_doubts_and_its_marks_an_anticodon(hints, tmp_path):
    dna = LOCUS.genome.sequence
    lines = [
        *(">chrM gc=4", dna[:220], ";; mfannot:", dna[220:350].lower(), ";; mfannot: /group=IB"),
        *(dna[350:500], ";; G-orf20 <== end", dna[500:563], ";; G-orf20 <== start", dna[563:600]),
        *("; G-trnW(uca) ==> start", f"{dna[600:633]}!{dna[633:636]}!{dna[636:672]}"),
        *("; G-trnW(uca) ==> end", dna[672:]),
    ]
    assert hints("\n".join(lines)) == [[(220, 350, I)]]
    [record] = read_records(tmp_path / "a")
    assert (record.genome, record.genes) == (LOCUS.genome, ())
    _, doubt, _, trna = record.features
    assert (doubt.kind, doubt.span, doubt.strand) == (
        "misc_feature",
        Span(500, 563),
        Strand.REVERSE,
    )
    assert trna.get("anticodon") == "(pos:634..636,aa:Trp)"
