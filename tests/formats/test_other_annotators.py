"""Files as MITOS2, MitoFinder, Geneious, SnapGene and Artemis write them."""

import random

import pytest
from Bio.Seq import Seq

from cristae import Genome, InputError, Record, read_hints, read_records, write
from cristae.errors import InputWarning
from cristae.formats.records import fasta_beside, read_annotated
from cristae.formats.writing import format_records
from cristae.genome import Gene, Span, Strand
from support.coverage import bigwig

RNG = random.Random(4)
CDS = "ATG" + "".join(RNG.choices(["ATA", "ACT", "TTA", "AAT", "GCT", "GAA"], k=98)) + "TAA"
PROTEIN = "M" + str(Seq(CDS[3:-3]).translate(4))
DNA = "".join(RNG.choices("ACGT", k=100)) + CDS + "".join(RNG.choices("ACGT", k=200))
GENOME = Genome("s", DNA, code=4)
EMBL = 'FT   CDS             101..400\nFT                   /gene="cox2"\n'
FEATURES = "FEATURES             Location/Qualifiers\n"


@pytest.fixture
def save(tmp_path):
    def save(name, text):
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return tmp_path / name

    save("g.fa", f">s [mgcode=4]\n{DNA}\n")
    return save


def gff(*rows):
    return "".join("s\tx\t{}\t{}\t{}\t.\t{}\t{}\t{}\n".format(*r.split(" ", 5)) for r in rows)


def genbank(*features, head="LOCUS       s 600 bp DNA circular\n" + FEATURES):
    lines = (
        f"     {f[0]:<16}{f[1]}" + "".join(f"\n{' ' * 21}/{q}" for q in f[2:]) for f in features
    )
    return head + "\n".join(lines) + f"\nORIGIN\n        1 {DNA}\n//\n"


def genes(path):
    (record,) = read_annotated(path)
    return [(g.name, [(e.start + 1, e.end) for e in g.exons], g.phase) for g in record.genes]


COX2 = [("cox2", [(101, 400)], 0)]


@pytest.mark.parametrize(
    "rows",
    [
        ["gene 101 400 + . ID=gene_cox2;Name=cox2", "exon 101 400 + 0 Parent=t_cox2;Name=cox2"],
        ["gene 101 400 + . Name=COX2"],
        ["gene 101 400 + . Name=COII gene"],
        ["exon 101 400 + 0 Parent=transcript_cox2;Name=cox2_0"],
        [
            "gene 90 410 + . ID=g;gene=cox2",
            "mRNA 90 410 + . ID=m;Parent=g",
            "CDS 101 400 + 0 Parent=m",
        ],
        ["gene 101 400 + 0 Name=COX2 gene ", "CDS 101 400 + 0 Name=COX2 CDS "],
    ],
)
def test_a_protein_gene_has_one_cds_whichever_rows_give_it(save, rows):
    path = save("g.gff", gff(*rows))
    assert genes(path) == COX2
    assert PROTEIN in format_records(read_annotated(path), "faa").replace("\n", "")
    found = read_hints(path, [GENOME])
    assert found.features["s"][0].span == Span(100, 400)
    assert any(h.name == "cox2" and h.span == Span(100, 400) for h in found.hints["s"])


def test_the_exons_of_one_gene_row_are_joined_and_other_genes_get_no_cds(save):
    rows = gff(
        "gene 101 400 - . ID=gene_cob;Name=cob",
        "exon 101 190 - 0 Parent=transcript_cob;Name=cob-b",
        "exon 311 400 - 0 Parent=transcript_cob;Name=cob-a",
        "ncRNA_gene 1 70 + . ID=gene_trnF;Name=trnF",
        "tRNA 1 70 + . ID=t;Parent=gene_trnF;Name=trnF",
        "gene 450 550 + . Name=cox1;pseudo=true",
        "exon 420 590 + . Parent=transcript;gene_name=nad1",
    )
    with pytest.warns(InputWarning, match="inner stops"):
        (record,) = read_annotated(save("g.gff", rows))
    assert [(g.name, g.exons) for g in record.genes] == [("cob", (Span(100, 190), Span(310, 400)))]
    assert [(f.kind, f.name) for f in record.features][2:4] == [("gene", "trnF"), ("tRNA", "trnF")]


def test_a_record_with_only_gene_features_gets_its_cds_and_one_with_some_cds_does_not(save):
    gene, other = ("gene", "101..400", 'gene="COX2"'), ("CDS", "101..130", 'gene="orf10"')
    assert genes(save("a.gb", genbank(gene))) == COX2
    assert [name for name, *_ in genes(save("a.gb", genbank(gene, other)))] == ["orf10"]


@pytest.mark.parametrize("key", ["gene", "label", "product", "Name"])
@pytest.mark.parametrize(
    ("name", "family"),
    [
        *((name, "cox2") for name in ("COX2", "COII CDS", "cox2_0", "cox2-a", "MT-CO2 gene")),
        *(("cox1_1", "cox1"), ("nad1_0", "nad1"), ("nad4l_0-b", "nad4L"), ("ND4-L", "nad4L")),
        *(("nad11", "nad11"), ("rps12", "rps12"), ("CYTB (copy 2)", "cob")),
    ],
)
def test_every_usual_spelling_names_the_family(save, key, name, family):
    assert genes(save("a.gb", genbank(("CDS", "101..400", f'{key}="{name}"'))))[0][0] == family
    assert genes(save("g.gff", gff(f"CDS 101 400 + 0 {key}={name}")))[0][0] == family


@pytest.mark.parametrize("said", ['gene="cox1-i2"', 'label="cox1 intron ORF"', 'gene="cox2a"'])
def test_what_only_resembles_a_name_does_not(save, said):
    assert genes(save("a.gb", genbank(("CDS", "101..400", said))))[0][0] not in ("cox1", "cox2")


def test_a_phase_that_breaks_an_open_frame_is_overruled_aloud_unless_the_gene_is_partial(save):
    with pytest.warns(InputWarning, match="breaks a frame that is open at phase 0"):
        assert genes(path := save("g.gff", gff("CDS 101 400 + 1 gene=COX2"))) == COX2
    assert {h.intervals[0].phase for h in read_hints(path, [GENOME]).hints["s"]} == {0}
    with pytest.warns(InputWarning, match="inner stops"):
        assert genes(save("g.gff", gff("CDS 101 400 + 1 start_range=.,101")))[0][2] == 1


def test_a_translation_loses_its_final_star(save):
    (record,) = read_records(
        save("a.gb", genbank(("CDS", "101..400", f'translation="{PROTEIN}*"')))
    )
    assert record.features[0].get("translation") == PROTEIN


@pytest.mark.parametrize(
    "text",
    [
        genbank(("CDS", "101..400", 'gene="cox2"'), head=FEATURES),
        genbank(("CDS", "101..400", 'gene="cox2"'), head=""),
        f"{EMBL}SQ   Sequence\n {DNA}\n//",
        f"{EMBL}>a\n{DNA}\n",
    ],
)
def test_a_record_needs_no_header(save, text):
    (record,) = read_records(path := save("a.txt", text))
    assert (record.genome.name, record.genome.sequence, genes(path)) == ("a", DNA, COX2)
    assert read_hints(path, [GENOME]).hints["s"]


@pytest.mark.parametrize("row", ["{}\t{}\n", "{} {}\n", '"{}","{}"\n', "{}\t{}\t\n"])
@pytest.mark.parametrize("names", [("mt1", "mt2"), ("cat", "gnat"), ("1", "2")])
def test_names_in_a_table_are_never_bases(save, row, names):
    text = row.format(names[0], DNA) + row.format(names[1], CDS)
    for heading in ("", row.format("name", "sequence")):
        read = [(r.genome.name, r.genome.sequence) for r in read_records(save("t", heading + text))]
        assert read == list(zip(names, (DNA, CDS), strict=True))


@pytest.mark.parametrize("row", ["{1}\t{0}\n", "{1} {0}\n", '"{1}","{0}"\n', "{},{},dna,7\n"])
def test_a_table_may_have_its_names_last_or_further_columns(save, row):
    path = save("t", row.format("mt1", DNA) + row.format("mt2", CDS))
    read = [(each.genome.name, each.genome.sequence) for each in read_records(path)]
    assert read == [("mt1", DNA), ("mt2", CDS)]


@pytest.mark.parametrize("title", ["tuna", "cat1", "contig_1"])
def test_nor_is_a_title_that_lacks_its_mark(save, title):
    (record,) = read_records(save("t", f"{title}\n{DNA[:300]}\n{DNA[300:]}\n"))
    assert (record.genome.name, record.genome.sequence) == (title, DNA)


def test_numbers_and_blocks_of_a_bare_sequence_are_no_names(save):
    numbered = f"1 {DNA[:300]}\n301 {DNA[300:]}\n"
    for text in (numbered, f"{DNA[:10]} {DNA[10:]}\n", f"{DNA[:300]}\t{DNA[300:]}\n"):
        assert [r.genome.sequence for r in read_records(save("t", text))] == [DNA]
    with pytest.raises(InputError, match="line 1: 'rat' looks like a name"):
        read_records(save("t", f"rat\t{DNA[:300]}\n{DNA[300:]}\n"))


@pytest.mark.parametrize("ending", ["tbl", "gff3"])
def test_an_annotation_is_paired_with_the_file_that_it_fits(save, tmp_path, ending):
    genome = GENOME.rotated(50)
    moved = Record(genome, [Gene("cox2", Strand.FORWARD, (Span(50, 350),))])
    path = save(f"g.{ending}", format_records([moved], ending, whole=False))
    with pytest.warns(InputWarning, match=r"1 of 1 CDS have inner stops; the sequence in .*g\.fa"):
        read_annotated(path)
    for other in ("fsa", "fna"):
        write(moved, tmp_path / f"g.{other}")
    assert read_annotated(path)[0].genome.sequence == genome.sequence
    assert fasta_beside(path).name == "g.fsa"
    for other in ("fsa", "fa"):
        (tmp_path / f"g.{other}").unlink()
    with pytest.raises(InputError, match=r"s_cox2.*g\.fna"):
        read_annotated(path)


@pytest.mark.parametrize("row", ["s\t550\t100\tcox1\t100.0\t+", "s\t550.0\t100.0\tcox1\t1\t+"])
def test_a_bed_feature_may_lie_over_the_origin(save, row):
    found = read_hints(path := save("a.bed", f"{row}\ns\t200\t270\ttrnF(gaa)\t1e-9\t-\n"), [GENOME])
    assert [(h.name, h.span) for h in found.hints["s"]] == [("cox1", Span(550, 700))]
    assert [f.kind for f in found.features["s"]] == ["CDS", "tRNA"]
    with pytest.raises(InputError, match="before the start, and s is linear"):
        read_hints(path, [Genome("s", DNA, circular=False)])


def coverage(path):
    return read_hints(path, [GENOME]).tracks["s"][0].values.tolist()


@pytest.mark.parametrize("depths", [(7, 3), (700, 300), (0, 5, 5)])
def test_the_depths_of_several_files_add_up(save, depths):
    rows = ("\t".join(map(str, ("s", at, *depths))) + "\n" for at in range(1, 301))
    assert coverage(save("d", "".join(rows))) == [sum(depths)] * 300 + [0] * 300


def test_bigwig_is_coverage(save):
    data = bigwig({"other": 9, "s": 600}, [("other", 0, 5, 1.0), ("s", 100, 400, 2.5)])
    assert coverage(save("c", data)) == [0] * 100 + [2.5] * 300 + [0] * 200
    with pytest.raises(InputError, match="bigWig file is damaged"):
        coverage(save("c", data[:70]))
    with pytest.raises(InputError, match="of 700 bases of s, not 600"):
        coverage(save("c", bigwig({"s": 700}, [("s", 0, 5, 1.0)])))


def test_a_bigwig_of_many_blocks_is_read_whole_and_a_damaged_one_fails_cleanly(save):
    lengths = {f"c{number:03}": 4000 for number in range(300)} | {"s": 600}
    rows = [(name, at, at + 1, at % 7.0) for name in ("c000", "c299") for at in range(4000)]
    data = bigwig(lengths, [*rows, *(("s", at, at + 1, at % 5.0) for at in range(600))])
    assert coverage(save("c", data)) == [at % 5 for at in range(600)]
    data, refused = bigwig({"s": 600}, [("s", 100, 400, 2.5)]), 0
    for at in range(4, len(data), 3):
        try:
            read_hints(save("c", data[:at] + b"\xfe" + data[at + 1 :]), [GENOME])
        except InputError:
            refused += 1
    assert refused > 10


def test_minimap2s_paf_gives_introns_only_with_a_cigar(save):
    row = "r\t80\t0\t80\t+\ts\t600\t100\t{}\t80\t80\t60\ttp:A:P{}\n"
    text = row.format(380, "\tcg:Z:40M200N40M") + row.format(380, "") + row.format(180, "")
    found = read_hints(path := save("a.paf", text), [GENOME])
    assert [h.intervals[1].span for h in found.hints["s"] if h.intervals[1:]] == [Span(140, 340)]
    assert "run minimap2 with -c" in str(found.report)
    assert coverage(path)[100:200:30] == [2, 2, 1, 0]
