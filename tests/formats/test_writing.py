import gzip
import shutil
import subprocess
from dataclasses import replace

import pytest
from Bio import SeqIO

from cristae.errors import InputError
from cristae.formats.records import read_annotated, read_records
from cristae.formats.writing import write
from cristae.genome import Gene, Genome, IntronGroup, Record, Span, Strand

ODD = 'a/b;c=d,e "<b>50%</b>" é'
FEATURES = [
    ("source", "1..300", '/organism="Fungus fictus"', '/strain="F 1"'),
    ("gene", "11..112", '/gene="COX1"'),
    ("CDS", "join(11..13,40..45,101..112)", '/gene="COX1"', "/transl_table=4", '/EC_number="1"'),
    ("intron", "14..39", '/note="group IB"', '/gene="COX1"', '/note="true"', "/number=1"),
    ("CDS", "47..97", '/gene="cox1"', '/product="LAGLIDADG endonuclease"'),
    ("rRNA", "complement(join(120..140,200..220))", '/gene="rnl"', '/ID="x"', '/Parent="y"'),
    ("CDS", "complement(150..191)", '/gene="rps3"', '/Target="no range"', '/replace=""'),
    ("CDS", "complement(join(<250..260,295..300,1..4,20..>22))", "/codon_start=2"),
    ("CDS", "join(200..210,complement(150..159),30..38)", "/trans_splicing", '/gene="nad1"'),
    ("CDS", "join(200..210,150..159)", "/trans_splicing", '/translation="MEDITED"'),
    ("CDS", "join(200..210,210..219)", "/ribosomal_slippage", "/pseudo"),
    ("tRNA", "join(270..300,1..40)", "/anticodon=(pos:1..3,aa:Trp,seq:tca)"),
    ("repeat_region", "order(1..9,292..300)", '/note="{}"'.format(ODD.replace('"', '""'))),
    ("misc_feature", "join(1..9,292..300)", f'/note="{"long word" * 9} {"x" * 90}  /y z"'),
    ("variation", "5^6"),
    ("variation", "300^1"),
    ("own_kind", "300", "/own_flag", '/Own="x"', '/gb_x="y"', '/partial="no"'),
    ("misc_RNA", "join(1..5,XX000001.1:400..500)"),
]
HEADER = """ACCESSION   XX000002
VERSION     XX000002.3
DBLINK      BioProject: PRJXX1
KEYWORDS    .
SOURCE      mitochondrion Fungus fictus
  ORGANISM  Fungus fictus
            Eukaryota; Fungi.
REFERENCE   1  (bases 1 to 300)
  AUTHORS   Nemo,A. and Nullus,B.
  TITLE     A title, of
            two lines
  JOURNAL   Unpublished
   PUBMED   1
COMMENT     One paragraph.
{}
              Another.
""".format(" " * 12)


@pytest.fixture
def original(write, genbank):
    text = genbank(*FEATURES)
    return write(text[: text.index("SOURCE")] + HEADER + text[text.index("FEATURES") :], "in.gb")


@pytest.fixture
def save(tmp_path):
    return lambda records, ending: write(records, tmp_path / f"öut put.{ending}")[0]


@pytest.fixture
def predicted(genome):
    """Exons of 3, 6 and 11 bases in each phase, on each strand, at the ends and over the origin."""
    exons = (Span(0, 3), Span(20, 26), Span(40, 51))
    genes = [
        Gene(name, strand, exons, (IntronGroup.ONE, None), phase, phase > 0, phase == 2).shifted(
            start + phase, genome
        )
        for strand in Strand
        for phase in range(3)
        for name, start in (("cox1", 0), ("cox1", 249), (ODD, 277), ("cob", 290))
    ]
    return Record(genome, tuple(genes), "Fungus fictus")


def seen_by_biopython(path, kind="genbank"):
    record = SeqIO.read(path, kind)
    return record.seq, [(f.type, repr(f.location), f.qualifiers) for f in record.features]


@pytest.mark.parametrize("ending", ["gb", "gff3", "embl", "gb.gz"])
def test_every_feature_and_qualifier_passes_through(ending, original, save):
    [before] = read_records(original)
    [after] = read_records(save([before], ending))
    assert len(before.features) == len(FEATURES)
    assert [gene.name for gene in after.genes] == ["cox1", "cox1-orf", "rps3", "orf"]
    assert replace(after, header=before.header) == before
    assert seen_by_biopython(save([after], "gbk")) == seen_by_biopython(original)


def test_biopython_reads_the_embl_as_it_reads_the_genbank(original, save):
    path = save(read_records(original), "embl")
    assert seen_by_biopython(path, "embl") == seen_by_biopython(original)
    [reference] = SeqIO.read(path, "embl").annotations["references"]
    assert (reference.title, reference.pubmed_id) == ("A title, of two lines", "1")


@pytest.mark.parametrize("ending", ["gb", "gff3"])
def test_the_header_is_written_back_as_it_was(ending, original, save):
    [record] = read_records(save(read_records(original), ending))
    assert HEADER in save([record], "gbk").read_text()
    assert record.header.accession == "XX000002.3"
    assert record.header.taxonomy == ("Eukaryota", "Fungi")


def test_embl_keeps_references_links_and_comments(original, save):
    [record] = read_records(save(read_records(original), "embl"))
    assert HEADER[HEADER.index("REFERENCE") :] in save([record], "gb").read_text()
    assert record.header.get("DBLINK") == "BioProject: PRJXX1"
    assert record.header.accession == "XX000002.3"


@pytest.mark.skipif(not shutil.which("gt"), reason="GenomeTools is not installed")
def test_genometools_accepts_features_of_every_shape(original, predicted, save):
    [record] = read_records(original)
    other = replace(predicted, genome=replace(predicted.genome, name="b"))
    path = save([record, *read_records(save([other], "gb"))], "gff3")
    result = subprocess.run(["gt", "gff3validator"], input=path.read_bytes(), capture_output=True)
    # The rows of a trans-spliced CDS share an ID, which GFF3 allows on both strands.
    others = [line for line in result.stderr.splitlines() if b"has a different strand" not in line]
    assert (result.returncode, others) == (0, [])


@pytest.mark.parametrize("route", ["gb", "embl", "gff3 gb", "gb gff3"])
def test_predicted_genes_come_back_exactly(route, predicted, save):
    record = predicted
    for ending in route.split():
        [record] = read_records(save([record], ending))
    shapes = [[(replace(g, name=""), g.groups) for g in r.genes] for r in (record, predicted)]
    assert shapes[0] == shapes[1]
    assert ODD in [gene.name for gene in record.genes]
    assert {each.kind for each in record.features} - {"source"} == {"gene", "CDS", "intron"}


def test_a_predicted_cds_states_the_protein_that_biopython_translates(predicted, save):
    record = SeqIO.read(save([predicted], "gb"), "genbank")
    coding = [feature for feature in record.features if feature.type == "CDS"]
    assert len(coding) == len(predicted.genes)
    for cds in coding:
        bases = cds.extract(record.seq)[int(cds.qualifiers["codon_start"][0]) - 1 :]
        protein = str(bases[: len(bases) // 3 * 3].translate(4)).removesuffix("*")
        assert cds.qualifiers["translation"][0][1:] == protein[1:]
        assert cds.qualifiers["transl_table"] == ["4"] and cds.qualifiers["product"]


@pytest.mark.parametrize("ending", ["gb", "embl"])
@pytest.mark.parametrize("name", ["m", "n" * 39 + "7", "gi|1|x"])
def test_any_name_leaves_the_first_line_readable(ending, name, save):
    genome = Genome(name, "ACGTRYN" * 20, circular=False)
    path = save([Record(genome), Record(replace(genome, name="b"))], ending)
    assert read_records(path)[0].genome == genome
    first, _ = SeqIO.parse(path, ending)
    assert (first.name, first.seq) == (name, genome.sequence)
    assert first.annotations["topology"] == "linear"


def test_the_feature_table_reverses_splits_and_marks_as_ncbi_asks(genome, save):
    gene = Gene("cob", Strand.REVERSE, (Span(290, 304), Span(320, 325)), (), 1, partial_start=True)
    other = Gene("a\tb", Strand.FORWARD, (Span(297, 306),), partial_stop=True)
    table = save([Record(genome, (gene, other), "Fungus fictus")], "tbl")
    assert table.read_text().replace("\t", "|").splitlines()[:17] == [
        *(">Feature chrM", "<25|1|gene", "300|291", "|||gene|cob"),
        *("<25|21|CDS", "4|1", "300|291", "|||gene|cob", "|||codon_start|2", "|||transl_table|4"),
        *("|||product|cytochrome b", "20|5|intron", "|||gene|cob", "|||number|1"),
        *("298|300|gene", "1|>6", "|||gene|a b"),
    ]
    fasta = SeqIO.read(table.with_suffix(".fsa"), "fasta")
    assert fasta.seq == genome.sequence
    assert fasta.description == (
        "chrM [organism=Fungus fictus] [location=mitochondrion] [topology=circular] "
        "[completeness=complete] [mgcode=4] Fungus fictus mitochondrion, complete genome"
    )


def test_a_table_that_cannot_hold_a_feature_leaves_no_file(original, save, tmp_path):
    with pytest.raises(InputError, match=r"misc_RNA at join.*another record"):
        save(read_records(original), "tbl")
    assert list(tmp_path.iterdir()) == [original]


def test_trans_spliced_proteins_and_cds_are_written_too(original, save):
    oracle = SeqIO.read(original, "genbank")
    working = [f for f in oracle.features if f.type == "CDS" and "pseudo" not in f.qualifiers]
    written = SeqIO.parse(save(read_records(original), "fna"), "fasta")
    assert [each.seq for each in written] == [cds.extract(oracle.seq) for cds in working]
    *_, nad1, edited = SeqIO.parse(save(read_records(original), "faa"), "fasta")
    assert nad1.seq[1:] == working[-2].extract(oracle.seq).translate(4).rstrip("*")[1:]
    assert edited.seq == "MEDITED"


def test_a_record_without_a_code_gives_the_proteins_that_it_states(write, genbank, save):
    records = read_records(write(genbank(("CDS", "1..9", '/translation="MW"'))))
    assert SeqIO.read(save(records, "faa"), "fasta").seq == "MW"


def test_another_programs_gff3_becomes_insdc_features(write, genome):
    rows = [
        "gene 10 90 + . ID=g;Name=OLI1",
        "mRNA 10 90 + . ID=t;Parent=g",
        "CDS 10 30 + 0 Parent=t;Note=a,b%2Cc;own=1",
        "CDS 61 90 + 0 Parent=t",
        "rRNA 100 200 - . ID=r;product=large, mitochondrial",
        "exon 100 120 - . Parent=r",
        "exon 180 200 - . Parent=r",
        "tRNA 280 20 + . ID=w;Name=w;Dbxref=X:1",
        "CDS 50 58 - 0 ID=n;part=2;exception=trans-splicing",
        "CDS 210 219 + 1 ID=n;part=1;exception=trans-splicing",
    ]
    cells = (row.split(" ", 5) for row in rows)
    text = "".join(f"chrM\tx\t{k}\t{a}\t{b}\t.\t{s}\t{p}\t{m}\n" for k, a, b, s, p, m in cells)
    [record] = read_annotated(write(text), write(f">chrM [mgcode=4]\n{genome.sequence}", "g.txt"))
    gene, cds, rrna, _, _, trna, spliced = record.features
    assert [each.location(genome) for each in (cds, rrna, trna, spliced)] == [
        "join(10..30,61..90)",
        "complement(join(100..120,180..200))",
        "join(280..300,1..20)",
        "join(210..219,complement(50..58))",
    ]
    assert cds.qualifiers[:4] == (("gene", "OLI1"), ("note", "a"), ("note", "b,c"), ("own", "1"))
    assert (gene.get("gene"), cds.get("product")) == ("OLI1", "ATP synthase F0 subunit 9")
    assert (rrna.get("product"), trna.get("db_xref")) == ("large, mitochondrial", "X:1")
    assert (spliced.get("codon_start"), trna.get("Name")) == ("2", "w")


def test_rows_that_someone_has_moved_overrule_the_stated_location(original, save, write):
    text = save(read_records(original), "gff3").read_text()
    [record] = read_records(write(text.replace("repeat_region\t1\t9", "repeat_region\t2\t9")))
    [repeat] = [each for each in record.features if each.kind == "repeat_region"]
    assert [part.span for part in repeat.parts] == [Span(1, 9), Span(291, 300)]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("FT   ", "FT\xa0\xa0\xa0"),
        lambda text: b"\xa9 a stray Latin-1 letter\n" + text.encode(),
        lambda text: gzip.compress(text.replace("\n", "\r").encode()),
        lambda text: text.replace("\n", "\n\n").rstrip().encode("latin-1"),
    ],
)
def test_embl_as_people_have_it_reads_the_same(spoil, original, save, write):
    path = save(read_records(original), "embl")
    assert read_records(write(spoil(path.read_text(encoding="utf-8")))) == read_records(path)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text + text, "repeated from line 1"),
        (lambda text: text[:-90], "should have 300 bases .* cut short"),
        (lambda text: text.split("SQ  ")[0] + "//", "has no sequence"),
        (lambda text: text.replace("14..39", "14..399"), r"line \d+: 14..399 is not on chrM"),
        (lambda text: text.replace("FH\n", "stray\n"), r"line \d+: 'stray' has no EMBL line type"),
    ],
)
def test_bad_embl_is_refused_with_its_place_and_cause(spoil, message, original, save, write):
    text = save(read_records(original), "embl").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_records(write(spoil(text)))
