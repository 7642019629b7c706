import pytest
from Bio import SeqIO

from cristae.errors import InputError
from cristae.formats.records import read_genes, read_records
from cristae.genome import Genome, IntronGroup, Span

COX1 = ("CDS", "join(11..19,101..112)", '/gene="COX1"', "/transl_table=4")


@pytest.fixture
def genes(write, genbank):
    return lambda *features, **more: read_records(write(genbank(*features, **more)))[0].genes


def test_several_records_keep_their_own_topology_code_and_organism(write, genbank, genome):
    text = genbank(COX1) + genbank(name="b", topology="linear") + genbank(name="c", topology="")
    records = read_records(write(f"Saved from a web page\n{text}"))
    described = [(r.genome.name, r.genome.circular, r.genome.code, len(r.genes)) for r in records]
    assert described == [("chrM", True, 4, 1), ("b", False, None, 0), ("c", True, None, 0)]
    assert records[0].genome.sequence == genome.sequence
    assert records[0].genome.description == "Fungus fictus mitochondrion, complete genome"
    assert records[0].organism == "Fungus fictus"


@pytest.mark.parametrize(
    ("locus", "name", "circular"),
    [
        ("LOCUS m 300 bp DNA linear", "m", False),
        ("LOCUS\tm\t300bp\tds-DNA\tLINEAR\t1-jan-00", "m", False),
        ("LOCUS       m", "m", True),
        ("LOCUS       linear   300 bp  DNA", "linear", True),
        ("LOCUS       my contig 2   300 bp  DNA", "my_contig_2", True),
        (f"LOCUS       {'n' * 39}7 300 bp DNA circular", "n" * 39 + "7", True),
        (f"LOCUS       {'n' * 39}7300 bp DNA circular", "n" * 39 + "7", True),
        ("LOCUS                 300 bp DNA", "input", True),
    ],
)
def test_a_locus_line_may_have_any_spacing(locus, name, circular, write, genbank):
    [record] = read_records(write(genbank(locus=locus)))
    assert (record.genome.name, record.genome.circular) == (name, circular)


@pytest.mark.parametrize(
    ("location", "exons"),
    [
        ("1..300", [(0, 300)]),
        ("join(1..3,40..45,290..300)", [(0, 3), (39, 45), (289, 300)]),
        ("join(290..300,1..7)", [(289, 307)]),
        ("join(300,1..8)", [(299, 308)]),
        ("join(250..260,20..26)", [(249, 260), (319, 326)]),
        ("complement(join(250..260,295..300,1..4,20..22))", [(249, 260), (294, 304), (319, 322)]),
        ("join(complement(1..4),complement(296..300))", [(295, 304)]),
        ("join(complement(50..58),complement(10..12))", [(9, 12), (49, 58)]),
    ],
)
def test_a_cds_has_the_bases_that_biopython_extracts(location, exons, write, genbank):
    path = write(genbank(("CDS", location, '/gene="cob"')))
    [record], oracle = read_records(path), SeqIO.read(path, "genbank")
    assert record.genes[0].exons == tuple(Span(*exon) for exon in exons)
    assert record.genes[0].cds(record.genome) == oracle.features[0].extract(oracle.seq)


@pytest.mark.parametrize(
    ("location", "start", "stop"),
    [
        ("<1..20", True, False),
        ("join(1..5,30..>300)", False, True),
        ("complement(<1..20)", False, True),
        ("complement(join(1..5,30..>300))", True, False),
    ],
)
def test_partial_ends_follow_the_strand(location, start, stop, genes):
    [gene] = genes(("CDS", location, "/codon_start=3"))
    assert (gene.partial_start, gene.partial_stop, gene.phase) == (start, stop, 2)


@pytest.mark.parametrize(
    ("qualifiers", "name"),
    [
        (['/gene="CYTB"'], "cob"),
        (['/product="NADH dehydrogenase', 'subunit 4L"'], "nad4L"),
        (['/product="cytochrome oxidase subunit III"'], "cox3"),
        (['/product="ATP synthase F0 subunit c"'], "atp9"),
        (['/gene="orf400"', '/product="ribosomal protein S3"'], "rps3"),
        (['/gene="cox1"', '/product="LAGLIDADG endonuclease"'], "cox1-orf"),
        (['/gene="cob"', '/product="maturase of cytochrome b"'], "cob-orf"),
        (['/gene="ndhE"', '/product="NADH dehydrogenase subunit 4L"'], "ndhE"),
        (['/product="ribosomal protein S13"'], "rps13"),
        (['/product="ribosomal protein S17"'], "ribosomal protein S17"),
        (['/note="see', '/gene=cox1 there"', '/gene="a ""b"" <i>;=,"'], 'a "b" <i>;=,'),
        ([], "orf"),
    ],
)
def test_only_conserved_genes_get_a_family_name(qualifiers, name, genes):
    assert [gene.name for gene in genes(("CDS", "1..9", *qualifiers))] == [name]


def test_an_orf_in_an_intron_is_told_from_a_second_copy_by_its_place(genes):
    others = [("CDS", place, '/gene="cox1"') for place in ("11..61", "31..90", "201..260")]
    assert [gene.name for gene in genes(COX1, *others)] == ["cox1", "cox1-orf", "cox1-orf", "cox1"]


@pytest.mark.parametrize(
    "odd",
    [
        ("join(200..210,complement(250..259))",),
        ("join(200..210,150..159)", "/trans_splicing"),
        ("join(200..210,150..159,250..258)",),
        ("join(200..210,210..219)",),
        ("join(200..210,XX000001.1:5..14)",),
        ("200..220", "/pseudo"),
    ],
)
def test_a_cds_that_a_gene_cannot_hold_is_left_out(odd, genes):
    assert [gene.name for gene in genes(("CDS", *odd), COX1)] == ["cox1"]


def test_an_introns_note_gives_its_group(genes):
    [gene] = genes(
        ("CDS", "join(1..3,21..23,41..43,61..63)"),
        ("intron", "4..20", '/note="Group IB"'),
        ("intron", "24..40", '/note="group IIA intron"'),
        ("intron", "44..60", '/note="group unknown"'),
    )
    assert gene.groups == (IntronGroup.ONE, IntronGroup.TWO, None)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text + text, "the name 'chrM' is repeated from line 1"),
        (lambda text: text.split("ORIGIN")[0] + "//", "line 1: chrM has no sequence"),
        (lambda text: text[:-40], "should have 300 bases .* cut short"),
        (lambda text: text.replace(" bp ", " aa "), "protein"),
        (lambda text: text.replace("       61 ", "       61 -"), "line 13: .*position 61"),
        (lambda text: text.replace("101..112", "401..412"), "line 8: 401..412 is not on chrM"),
        (lambda text: text.replace("112)", "112"), "line 8: .* is not a location"),
        (lambda text: text.replace("table=4", "table=99"), "line 8: there is no genetic code 99"),
        (lambda text: text.replace("transl_table", "codon_start"), "line 8: codon_start is 1, 2"),
    ],
)
def test_a_bad_record_is_refused_with_its_place_and_cause(spoil, message, write, genbank):
    with pytest.raises(InputError, match=f"input.txt.*{message}"):
        read_records(write(spoil(genbank(COX1))))


@pytest.mark.parametrize("name", ["chrM", "chrM.2", "renamed"])
def test_a_reference_is_matched_by_name_or_by_sequence(name, write, genbank, genome):
    found = read_genes(write(genbank(COX1)), [Genome("x", "ACGT"), Genome(name, genome.sequence)])
    assert {key: [gene.name for gene in genes] for key, genes in found.items()} == {name: ["cox1"]}


def test_a_reference_for_another_sequence_is_refused(write, genbank, genome):
    path = write(genbank(COX1))
    with pytest.raises(InputError, match="annotates chrM, and the genomes are a, b"):
        read_genes(path, [Genome("a", "AC"), Genome("b", "GT")])
    with pytest.raises(InputError, match="differs: chrM has 300 bases"):
        read_genes(path, [Genome("chrM", "AC")])
    with pytest.raises(InputError, match=r"differs: .* position 300"):
        read_genes(path, [Genome("chrM", genome.sequence[:-1] + "N")])
    with pytest.raises(InputError, match="only sequence"):
        read_genes(write(">chrM\nACGT"), [genome])
