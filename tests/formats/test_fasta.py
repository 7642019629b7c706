import io
from dataclasses import replace

import pytest
from Bio import SeqIO

from cristae.errors import InputError
from cristae.formats.fasta import format_cds, format_genomes, format_proteins
from cristae.formats.gff3.writing import format_gff3
from cristae.formats.records import read_records
from cristae.genome import Gene, Genome, Record, Span, Strand


@pytest.mark.parametrize(
    "text",
    [
        ">chrM\nacgtNNryACGT",
        ">chrM\nACGUnnRYacgu",
        "> chrM\n  1 ACGT NNRY\n  9\tACGT 12\n",
        "; a comment\n>chrM\nACGTNN\n; another\nRYACGT",
        "ACGTNN\nRYACGT",
        "  1 acgtnnryac gt\n//",
        ">\nACGTNNRYACGT",
    ],
)
def test_layout_and_case_leave_the_sequence_as_it_is(text, write):
    assert read_records(write(text, "chrM.fa.gz")) == [Record(Genome("chrM", "ACGTNNRYACGT"))]


@pytest.mark.parametrize(
    ("header", "name", "circular", "code", "description"),
    [
        ("gi|1|ref|X.1| a  long title", "gi|1|ref|X.1|", True, None, "a long title"),
        ("m;topology=circular", "m", True, None, ""),
        ("m;topology=linear", "m", False, None, ""),
        ("m; topology=Linear; strain 2", "m", False, None, "strain 2"),
        ("m [gcode=1] [mgcode=4] [Topology = linear] x", "m", False, 4, "x"),
        ("m[mgcode=3]", "m", True, 3, ""),
        ("m" * 500 + " linear plasmid", "m" * 500, True, None, "linear plasmid"),
    ],
)
def test_a_header_gives_name_topology_and_code(header, name, circular, code, description, write):
    [record] = read_records(write(f">{header}\nACGT\n"))
    assert record.genome == Genome(name, "ACGT", circular, code, description)


def test_a_header_gives_the_organism(write):
    [record] = read_records(write(">m [organism=[Candida] ficta] [mgcode=3]\nACGT"))
    assert (record.organism, record.genus) == ("[Candida] ficta", "Candida")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (">p\nMLQFIPEELKWY*", "line 2: p looks like a protein"),
        (">m\nACGT\nAC*T", r"line 3: m has '\*' at position 7"),
        (">m\n1 AC GT\n5 A-GT", "line 3: m has '-' at position 6"),
        (">m\nACGTß", "'ß' at position 5"),
        (">m\nAC\n>m other\nGT", "line 3: the name 'm' is repeated from line 1"),
        (">a\nAC\n>b\n>c\nGT", "line 3: b has no sequence"),
        (">m [mgcode=7]\nAC", "line 1: there is no genetic code 7"),
        (">m [mgcode=yeast]\nAC", "line 1: a genetic code is a number"),
        (">m [topology=round]\nAC", "line 1: the topology is circular or linear"),
        ("Dear colleague,", "not FASTA, GenBank, EMBL, GFF3, GFA or FASTG"),
        (">Feature m\n1\t9\tgene", "feature table"),
        ("# nothing", "only comments"),
    ],
)
def test_bad_fasta_is_refused_with_its_place_and_cause(text, message, write):
    with pytest.raises(InputError, match=f"input.txt.*{message}"):
        read_records(write(text))


def test_genomes_read_back_the_same(write, genome):
    genomes = [genome, Genome("b|2", "ACGTN", False, None, "Pézize; strain=2 [organism=P p]")]
    assert [record.genome for record in read_records(write(format_genomes(genomes)))] == genomes


def test_proteins_and_cds_use_the_genomes_code_and_the_ids_of_the_gff3():
    gene = Gene("cox1", Strand.FORWARD, (Span(0, 4), Span(8, 16)))
    records = [
        Record(Genome(f"m {code}", "GTGCNNNNTATGATAA", code=code), (gene, gene)) for code in (3, 4)
    ]
    proteins = list(SeqIO.parse(io.StringIO(format_proteins(records)), "fasta"))
    cds = list(SeqIO.parse(io.StringIO(format_cds(records)), "fasta"))
    assert [str(protein.seq) for protein in proteins] == ["MTW", "MTW", "MLW", "MLW"]
    assert {str(entry.seq) for entry in cds} == {"GTGCTATGATAA"}
    rows = [line.split("\t") for line in format_gff3(records).splitlines() if "\tgene\t" in line]
    ids = [row[8].split(";")[0].removeprefix("ID=") for row in rows]
    assert ids == [entry.id for entry in proteins] == [entry.id for entry in cds]
    assert len(set(ids)) == 4


def test_a_partial_gene_is_written_and_marked(genome):
    gene = Gene("a\nb", Strand.REVERSE, (Span(0, 10),), phase=1, partial_start=True)
    title, _ = format_cds([Record(genome, (gene,))]).splitlines()
    assert title == ">chrM_a_b [gene=a b] [transl_table=4] [partial=5'] [codon_start=2]"


def test_proteins_need_a_code(genome):
    record = Record(replace(genome, code=None), (Gene("cob", Strand.FORWARD, (Span(0, 9),)),))
    with pytest.raises(InputError, match="chrM has no genetic code"):
        format_proteins([record])


def test_a_masterfile_keeps_its_bases_and_shows_a_mark_that_has_no_partner(write):
    (record,) = read_records(write(">chrM\nACGT!NN\n;  G-cox1 ==> start\n 7 RYACGT"))
    assert record.genome == Genome("chrM", "ACGTNNRYACGT")
    assert [(f.kind, f.span.start, f.get("note")) for f in record.features] == [
        ("misc_feature", 6, "cox1")
    ]
