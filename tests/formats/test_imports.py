import subprocess
import sys

import pytest

from cristae.errors import InputError
from cristae.formats.evidence import Filters, is_evidence
from cristae.formats.evidence.hints import format_hints, read_hints
from cristae.formats.records import read_records
from cristae.genome import Genome, Span
from cristae.hints import Label, Labelling
from formats import spliced_gene as made

E, I, X = Label.EXON, Label.INTRON, Label.INTERGENIC  # noqa: E741
SPLICED = (100, 191, E, 0), (191, 391, I, None), (391, 480, E, 2)
WHOLE = (99, 100, X, None), *SPLICED, (480, 481, X, None)
CODONS = WHOLE[0], (100, 190, E, 0), (190, 393, I, None), (393, 480, E, 0), WHOLE[-1]
EXACT = Filters(exact=True)
CASES = {
    made.exonerate: ("exonerate", 5, WHOLE),
    made.vulgar: ("exonerate", 5, WHOLE),
    made.miniprot: ("miniprot", 5, WHOLE),
    made.paf: ("miniprot's PAF", 5, WHOLE),
    made.gff3: ("GFF or GTF", 5, WHOLE),
    made.gtf: ("GFF or GTF", 5, WHOLE),
    made.masterfile: ("MFannot", 5, WHOLE),
    made.feature_table: ("feature table", 5, WHOLE),
    made.bed12: ("BED", 2, [(*piece[:3], None) for piece in WHOLE]),
    made.augustus: ("AUGUSTUS hints", 2, SPLICED),
    made.psl: ("PSL", 2, [(*piece[:3], None) for piece in SPLICED]),
    made.protein_psl: ("PSL", 2, CODONS),
    made.blast: ("BLAST", 2, [(100, 190, E, 0)]),
    made.blastx: ("BLAST", 2, [(100, 190, E, 0)]),
    made.rnaweasel: ("RNAweasel", 2, [(220, 350, I, None)]),
    made.infernal: ("Infernal", 2, [(220, 350, I, None)]),
    made.sam: ("SAM", 1, [(175, 191, E, None), (191, 391, I, None), (391, 407, E, None)]),
}
every_format = pytest.mark.parametrize("writer", CASES, ids=lambda writer: writer.__name__)


@pytest.fixture(params="+-")
def locus(request):
    return made.Locus(request.param)


@pytest.fixture
def load(write, locus):
    return lambda text, **options: read_hints(write(text), [locus.genome], **options)


def pieces(found):
    """Of each hint but those of expression."""
    own = (hint for hint in found.hints["chrM"] if "expression" not in hint.group)
    return [[(p.span.start, p.span.end, p.label, p.phase) for p in h.intervals] for h in own]


@every_format
def test_a_known_gene_gives_the_expected_hint(writer, locus, load):
    title, bonus, expected = CASES[writer]
    found = load(writer(locus), filters=EXACT)
    assert pieces(found) == [locus.pieces(*expected)]
    assert (found.report.format, found.report.kept, found.bonuses["input"]) == (title, 1, bonus)
    hint = found.hints["chrM"][0]
    labelling = Labelling(locus.genome, [locus.gene])
    usual = (each for each in load(writer(locus)).hints["chrM"] if each.group == "input")
    assert {labelling.first_break(each) for each in usual} == {None}
    strands = {part.strand for part in hint.intervals if part.label is not X}
    assert strands == {None if writer is made.psl else locus.strand}
    again = load(format_hints(found.hints, found.bonuses))
    assert (again.hints, again.bonuses) == (found.hints, found.bonuses)


@every_format
def test_a_file_from_windows_or_an_editor_reads_the_same(writer, locus, load):
    text = writer(locus)
    for other in (text.replace("\n", "\r\n\r\n").encode("utf-16"), text.replace("\t", "  ")[:-1]):
        assert load(other).hints == load(text).hints


@every_format
def test_a_malformed_line_is_named(writer, locus, load):
    text = writer(locus)
    bad = {
        made.exonerate: "chrM\texonerate:est2genome\texon\tten\t20\t.\t+\t.",
        made.vulgar: "vulgar: cox1 0 59 . chrM 0 9 + 300 M 2 6",
        made.masterfile: "; G-cob =>",
        made.rnaweasel: "FW 2 ten..20",
    }.get(writer, "7 seven")
    with pytest.raises(InputError, match=rf"input\.txt, line {text.count(chr(10)) + 1}: "):
        load(text + bad)


@every_format
def test_hints_for_another_sequence_are_refused_or_reported(writer, locus, write):
    path, other = write(writer(locus)), Genome("plasmid", "ACGT" * 300)
    with pytest.raises(InputError, match=r"are for .*(chrM|cox1).*sequences are .*plasmid"):
        read_hints(path, [other])
    report = read_hints(path, [other], skip_others=True).report
    assert (report.kept, report.dropped) == (0, {"for another sequence": 1})
    assert "the other sequences are" in str(report)


def test_the_report_accounts_for_every_entry(locus, load):
    text = made.gff3(locus)
    text += text.replace("chrM", "chr2") + locus.row("x", "tRNA", 600, 670, ".", "")
    found = load(text, filters=EXACT)
    assert found.report.lines == (
        "input.txt (GFF or GTF): kept 2 of 3, as 1 hint in input",
        "1 shown without a hint: RNAs, ORFs in introns and other features",
        "1 left out: for another sequence",
        "the other sequences are chr2",
    )


def test_an_annotations_rnas_and_orfs_are_kept_for_display(locus, load):
    rna = locus.row("x", "rRNA", 600, 900, ".", "ID=r;gene=rnl")
    rna += "".join(locus.row("x", "exon", *at, ".", "Parent=r") for at in ((600, 700), (800, 900)))
    rows = (*locus.ends(600, 700), "rRNA"), locus.ends(800, 900), ("", "", "", "gene", "rnl")
    orf = (*locus.ends(220, 340), "CDS"), ("", "", "", "gene", "orf39")
    for text in made.gff3(locus) + rna, made.feature_table(locus) + made.table(*rows):
        found = load(text)
        places = {f.name: (f.kind, f.strand, f.shape.exons) for f in found.features["chrM"]}
        exons = tuple(sorted(Span(*locus.at(*at)) for at in ((600, 700), (800, 900))))
        assert places == {
            "cox1": ("CDS", locus.strand, locus.gene.exons),
            "rnl": ("rRNA", locus.strand, exons),
        }
        assert (found.report.kept, found.report.shown, found.report.dropped) == (1, 1, {})
    found = load(made.feature_table(locus) + made.table(*orf))
    assert [each.name for each in found.features["chrM"]] == ["cox1", "orf39"]
    assert found.hints == load(made.feature_table(locus)).hints
    assert load(made.miniprot(locus)).features == {}
    assert [f.shape.exons for f in load(made.bed12(locus)).features["chrM"]] == [locus.gene.exons]


@pytest.mark.parametrize(
    ("writer", "options", "cause"),
    [
        (made.exonerate, {"identity": 39}, "identity under 40%"),
        (made.exonerate, {"more": "deletions 7"}, "gaps over 10%"),
        (made.infernal, {"model": "tRNA"}, "an RNA gene, and no intron"),
        (made.infernal, {"included": "?"}, "under Infernal's threshold for inclusion"),
        (made.sam, {"flag": 0x400}, "marked as a duplicate"),
    ],
)
def test_what_is_left_out_has_its_cause(writer, options, cause, locus, load):
    found = load(writer(locus, **options))
    assert (pieces(found), found.report.dropped) == ([], {cause: 1})


def test_filters_can_be_moved(locus, load):
    poor = made.exonerate(locus, 39, "deletions 7")
    assert load(poor, filters=Filters(0.3, 0.2)).report.kept == 1
    for writer in (made.psl, made.blast, made.miniprot):
        assert load(writer(locus), filters=Filters(0.99)).report.kept == 0
    with pytest.raises(InputError, match="share from 0 to 1"):
        Filters(identity=40)


def test_an_intron_slides_to_its_rule_or_is_flagged(locus, load):
    strict = Filters(splice_signals=True, exact=True)
    assert pieces(load(made.miniprot(locus, 1), filters=strict)) == [locus.pieces(*WHOLE)]
    unruly = made.miniprot(locus, 3)
    notes = load(unruly, filters=EXACT).report.notes
    assert notes == ("1 kept with an intron that fits no splicing rule",)
    assert "splice signals" in next(iter(load(unruly, filters=strict).report.dropped))


def test_part_of_a_protein_gets_no_intergenic_ends(locus, load):
    text = made.miniprot(locus).replace("cox1 1 59", "cox1 9 59")
    assert pieces(load(text, filters=EXACT)) == [locus.pieces(*SPLICED)]


def test_identical_hints_merge_into_a_weight(locus, load):
    found = load("".join(made.sam(locus, reach=reach) for reach in (20, 30, 40)))
    assert [hint.weight for hint in found.hints["chrM"] if hint.group == "input"] == [3]


def test_augustus_has_sources_multiplicities_and_sites(locus, load):
    rows = ("intron", 191, 391, ".", "mult=7;src=E"), ("start", 100, 103, 0, "src=P")
    rows += ("dss", 191, 192, ".", "src=P"), ("ass", 390, 391, ".", "src=P")
    rows += (("stop", 477, 480, 0, "src=P"),)
    hints = load("".join(locus.row("b2h", *row) for row in rows)).hints["chrM"]
    assert [(h.group, h.weight) for h in hints] == [("input-E", 7), *[("input-P", 1)] * 4]
    assert [len(hint.span) for hint in hints] == [202, 3, 2, 2, 3]
    assert {Labelling(locus.genome, [locus.gene]).first_break(hint) for hint in hints} == {None}


def test_a_prediction_of_augustus_is_read_without_the_hints_it_echoes(locus, load):
    text = made.augustus(locus) + made.gff3(locus).replace("maker", "AUGUSTUS")
    found = load(f"# This output was generated with AUGUSTUS (version 3.5.0).\n{text}")
    assert found.hints == load(made.gff3(locus)).hints
    assert found.report.dropped == {"a hint that AUGUSTUS repeats in its prediction": 3}


def test_a_gene_over_the_origin_is_one_hint(write):
    dna = made.Locus("+").genome.sequence
    rows = (
        ("chrM", ".", "CDS", a, b, ".", "+", p, "ID=c") for a, b, p in ((801, 891, 0), (92, 180, 2))
    )
    genome = Genome("chrM", dna[300:] + dna[:300], code=4)
    found = read_hints(write(made.table(*rows)), [genome], filters=EXACT)
    assert pieces(found) == [[(a + 700, b + 700, *rest) for a, b, *rest in WHOLE]]


def test_a_hint_past_the_end_is_refused(load):
    with pytest.raises(InputError, match=r"line 2: 2001\.\.2100 is past the end"):
        load("chrM\t10\t90\tx\nchrM\t2000\t2100\ty\n")


def test_a_group_avoids_names_that_are_taken(locus, load):
    assert list(load(made.psl(locus), taken={"input"}).bonuses) == ["input.txt"]


def test_a_masterfile_opens_as_an_annotation(locus, write):
    path = write(made.masterfile(locus))
    (record,) = read_records(path)
    assert [(g.name, g.exons, g.strand) for g in record.genes] == [
        ("cox1", locus.gene.exons, locus.strand)
    ]
    assert not is_evidence(path)
    assert is_evidence(write(made.psl(locus)))


def test_bam_reads_as_its_sam_does(locus, load, write, tmp_path):
    pysam = pytest.importorskip("pysam")
    text = f"@SQ\tSN:chrM\tLN:{made.SIZE}\n" + made.sam(locus) * 2 + made.sam(locus, flag=4)
    path = tmp_path / "input.bam"
    with (
        pysam.AlignmentFile(str(write(text))) as sam,
        pysam.AlignmentFile(str(path), "wb", template=sam) as bam,
    ):
        for read in sam:
            bam.write(read)
    found = read_hints(path, [locus.genome])
    assert (found.hints, found.report.dropped) == (load(text).hints, {"not mapped": 1})
    assert found.tracks["chrM"][0].values.sum() == 2 * 80
    with pytest.raises(InputError, match="mapped to 1000 bases"):
        read_hints(path, [Genome("chrM", "ACGT")])
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match="damaged or cut short"):
        read_hints(path, [locus.genome])


def test_the_readers_load_without_numba():
    code = "import sys, cristae.formats.evidence; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
