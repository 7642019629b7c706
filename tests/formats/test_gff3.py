import random
import shutil
import subprocess
from dataclasses import replace

import pytest

from cristae.errors import InputError
from cristae.formats.fasta import format_genomes
from cristae.formats.gff3.writing import format_gff3
from cristae.formats.records import read_genes, read_records
from cristae.genome import Confidence, Gene, Genome, IntronGroup, Record, Span, Strand

NAMES = ["cox1", "cox1", "nad4L", "a/b;c=d,e", "<b>50%&amp;</b>", "=1+1", "é\tb\n", " x "]


def random_record(seed):
    """One gene of any shape, up to a whole turn long, and a simple one beside it."""
    rng = random.Random(seed)
    size, circular = rng.randint(12, 60), rng.random() < 0.7
    name = rng.choice(["m", "a|b;c=", "é#"]) + str(seed)
    genome = Genome(name, "".join(rng.choices("ACGT", k=size)), circular, rng.choice([3, 4]))
    edges = sorted(rng.sample(range(size + 1), 2 * rng.randint(1, 4)))
    gene = Gene(
        rng.choice(NAMES),
        rng.choice(list(Strand)),
        tuple(map(Span, edges[::2], edges[1::2])),
        tuple(rng.choices([None, *IntronGroup], k=len(edges) // 2 - 1)),
        rng.randrange(3),
        rng.random() < 0.3,
        rng.random() < 0.3,
    ).shifted(rng.randrange(size) * circular, genome)
    return Record(genome, (gene, Gene("rps3", Strand.FORWARD, (Span(0, size),))))


def rows(*lines):
    """GFF3 for chrM from `kind first last strand phase attributes`."""
    cells = (line.split(" ", 5) for line in lines)
    return "".join(
        f"chrM\tx\t{k}\t{a}\t{b}\t.\t{s}\t{p}\t{more}\n" for k, a, b, s, p, more in cells
    )


def test_any_gene_reads_back_the_same_with_its_groups(write):
    records = [random_record(seed) for seed in range(400)]
    back = read_genes(write(format_gff3(records)), [record.genome for record in records])
    for record in records:
        assert back[record.genome.name] == record.genes
        pairs = zip(record.genes[0].introns, record.genes[0].groups, strict=True)
    # One or two bases are skipped, and are no intron of any group.
    groups = tuple(group if len(gap) > 2 else None for gap, group in pairs)
    assert back[record.genome.name][0].groups == groups


def test_a_fasta_section_gives_whole_records_with_topology_and_code(write):
    records = [random_record(seed) for seed in range(30)]
    bare = "".join(f">{r.genome.name}\n{r.genome.sequence}\n" for r in records)
    back = read_records(write(f"{format_gff3(records)}##FASTA\n{bare}"))
    assert [(r.genome, r.genes, r.organism) for r in back] == [
        (r.genome, r.genes, r.organism) for r in records
    ]


@pytest.mark.skipif(not shutil.which("gt"), reason="GenomeTools is not installed")
def test_genometools_accepts_what_is_written(write):
    records = []
    for record in map(random_record, range(200)):
        gene = record.genes[0]
        sure = Confidence(0.5, tuple(1 / len(e) for e in gene.exons), (1.0,) * len(gene.introns))
        genes = replace(gene, confidence=sure), gene, replace(gene, name="")
        records.append(replace(record, genes=genes))
    path = write(format_gff3(records, notes={records[0].genome.name: {"model": "a;b", "x": ""}}))
    result = subprocess.run(["gt", "gff3validator", path], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_rows_over_the_origin_have_phases_from_the_five_prime_end_and_posteriors(genome):
    exons, sure = (Span(290, 304), Span(320, 324)), Confidence(0.5, (0.6, 0.7), (0.8,))
    gene = Gene("cob", Strand.REVERSE, exons, (IntronGroup.TWO,), confidence=sure)
    text = format_gff3([Record(genome, (gene,))], notes={"chrM": {"model": "my,model"}})
    cells = [line.split("\t") for line in text.splitlines()[2:]]
    assert [" ".join(row[2:8]) for row in cells] == [
        "region 1 300 . + .",
        "gene 291 324 0.500 - .",
        "mRNA 291 324 0.500 - .",
        "CDS 291 304 0.600 - 2",
        "CDS 321 324 0.700 - 0",
        "intron 305 320 0.800 - .",
    ]
    assert cells[0][8] == "ID=chrM;Is_circular=true;transl_table=4;model=my%2Cmodel"
    assert cells[3][8].endswith("Parent=chrM_cob:mRNA;gene=cob;product=cytochrome b;transl_table=4")
    assert cells[5][8].endswith("group=II")


@pytest.mark.parametrize(
    "lines",
    [
        ["CDS 280 310 + 0 Parent=t", "CDS 331 341 + 2 Parent=t"],
        ["CDS 31 41 + 2 Parent=t", "CDS 280 310 + 0 Parent=t"],
        ["CDS 280 10 + 0 ID=t", "CDS 31 41 + 2 ID=t"],
        ["CDS 1 10 + 0 Parent=t", "CDS 31 41 + 2 Parent=t", "CDS 280 300 + 0 Parent=t"],
        ["mRNA 280 41 + . ID=t", "CDS 280 10 + 0 Parent=t", "CDS 31 41 + 2 Parent=t"],
        ["CDS 280 310 + 0 Parent=t", "CDS 331 338 + 2 Parent=t", "stop_codon 339 341 + 0 Parent=t"],
    ],
)
def test_wrapped_and_unwrapped_coordinates_give_one_gene(lines, write, genome):
    [gene] = read_genes(write(rows(*lines)), [genome])["chrM"]
    assert gene == Gene("t", Strand.FORWARD, (Span(279, 310), Span(330, 341)))


@pytest.mark.parametrize(
    ("dna", "exons"),
    [
        ("ATGCCC" + "C" * 48 + "CCCTAA", (Span(0, 6), Span(54, 60))),
        ("CCCTAA" + "C" * 48 + "ATGCCC", (Span(54, 66),)),
    ],
)
def test_the_codons_tell_a_long_intron_from_a_gene_over_the_origin(dna, exons, write):
    text = rows("mRNA 1 60 + . ID=t", "CDS 1 6 + 0 Parent=t", "CDS 55 60 + 0 Parent=t")
    assert read_genes(write(text), [Genome("chrM", dna)])["chrM"][0].exons == exons


def test_names_come_from_parents_and_odd_genes_are_left_out(write, genome):
    text = rows(
        "gene 1 90 + . ID=g;Name=OLI1",
        "mRNA 1 90 + . ID=t;Parent=g",
        "CDS 1 90 + 0 Parent=t",
        "CDS 100 120 + 0 ID=o;gene=cox1;product=homing endonuclease",
        "CDS 130 150 + 0 ID=p;pseudo=true",
        "CDS 160 170 + 0 ID=mixed",
        "CDS 180 189 - 0 ID=mixed",
    )
    genes = read_genes(write(text), [replace(genome, name="chrM.1")])["chrM.1"]
    assert [gene.name for gene in genes] == ["atp9", "cox1-orf"]


def test_another_version_of_an_accession_matches_but_another_contig_does_not(write, genome):
    text = rows("CDS 1 9 + 0 ID=a")
    path = write(text.replace("chrM", "XX_000001.1"))
    assert list(read_genes(path, [replace(genome, name="XX_000001.2")])) == ["XX_000001.2"]
    with pytest.raises(InputError, match=r"annotates contig\.1, and the genomes are contig\.2"):
        read_genes(write(text.replace("chrM", "contig.1")), [replace(genome, name="contig.2")])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("chrM\tx\tCDS\t1", "line 2: a GFF3 row has 9 columns"),
        (rows("CDS 0 9 + 0 ID=a"), "line 2: a position is a whole number from 1"),
        (rows("CDS 401 409 + 0 ID=a"), "line 2: 401..409 is not on chrM"),
        (rows("CDS 1 9 . 0 ID=a"), "line 2: a CDS is on strand"),
        (rows("CDS 1 9 + 3 ID=a"), "line 2: a phase is"),
        (rows('CDS 1 9 + 0 gene_id "a";'), "line 2: .*GTF"),
        ("##sequence-region chrM 1 500", "the sequence differs"),
        (rows("CDS 1 9 + 0 ID=a") + "##FASTA\n>b\nAC", "line 2: chrM has no sequence.* has b"),
        ("##FASTA\n>chrM\nAC-T", "line 4: chrM has '-' at position 3"),
    ],
)
def test_bad_gff3_is_refused_with_its_place_and_cause(text, message, write, genome):
    with pytest.raises(InputError, match=f"input.txt.*{message}"):
        read_genes(write(f"##gff-version 3\n{text}"), [genome])


def test_gff3_is_a_genome_only_with_its_sequence(write, genome):
    text = format_gff3([Record(genome)])
    with pytest.raises(InputError, match="no ##FASTA section"):
        read_records(write(text))
    assert read_records(write(text + format_genomes([genome]))) == [Record(genome)]
