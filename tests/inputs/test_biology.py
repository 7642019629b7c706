"""Genes that trip annotators, from the prediction through every export and back."""

from dataclasses import replace
from functools import cache

import pytest
from Bio import SeqIO

from cristae import Annotator, Gene, Genome, Hint, Record, Span, Strand, genetic_code, load_model
from cristae.annotation.warnings import gene_warnings
from cristae.evaluation.simulation import simulate
from cristae.formats.evidence.hints import format_hints, read_hints
from cristae.formats.records import read_records
from cristae.formats.writing import format_records, write
from cristae.genome import Feature
from support.rnas import spacer

ANNOTATIONS = ("gb", "embl", "gff3", "tbl")
either_strand = pytest.mark.parametrize("strand", Strand)


@cache
def simulated(strand, family="cox2", introns=1):
    """One gene that the model predicts exactly, so that any change comes from the case."""
    model = load_model("yeast")
    for seed in range(20):
        record = simulate(model, seed=seed, families=[family], orfs=0, introns=introns).record
        genome, [gene] = record.genome, record.genes
        if gene.strand is not strand:
            genome, gene = genome.reverse_complement(), gene.mirrored(genome)
        if annotated(genome).genes == (gene,) and gene.span.end < len(genome):
            return genome, gene
    pytest.fail("no simulated gene is predicted exactly")


def annotated(genome, **options):
    return Annotator("yeast").record(genome, **options)


def with_bases(genome, gene, offset, bases):
    """From an offset along the gene's strand, which counts its introns too."""
    if gene.strand is Strand.REVERSE:
        flipped = genome.reverse_complement(), gene.mirrored(genome)
        return with_bases(*flipped, offset, bases).reverse_complement()
    at, dna = gene.span.start + offset, genome.sequence
    return replace(genome, sequence=dna[:at] + bases + dna[at + len(bases) :])


@pytest.fixture
def exported(tmp_path):
    """Checks that every format gives the genes back, and returns Biopython's view of each CDS."""

    def export(record):
        genome = record.genome
        for ending in ANNOTATIONS:
            [back] = read_records(write([record], tmp_path / f"g.{ending}")[0])
            assert back.genes == record.genes
            assert (back.genome.sequence, back.genome.code) == (genome.sequence, genome.code)
        theirs = SeqIO.read(tmp_path / "g.gb", "genbank")
        coding = [each for each in theirs.features if each.type == "CDS"]
        spliced = [gene.cds(record.genome) for gene in record.genes]
        assert [cds.extract(theirs.seq) for cds in coding] == spliced
        for ending in ("faa", "fna"):
            assert format_records([record], ending).count(">") == len(coding)
        return coding

    return export


def proteins(coding):
    return [cds.qualifiers["translation"][0] for cds in coding]


@either_strand
@pytest.mark.parametrize("place", ["start", "start's end", "exon", "junction", "intron", "stop"])
def test_the_origin_may_fall_anywhere_in_a_gene(place, strand, exported):
    genome, gene = simulated(strand)
    first, whole = len(gene.exons[::strand][0]), len(gene.span)
    offsets = {"start": 1, "start's end": 2, "exon": 10, "junction": first, "intron": first + 50}
    origin = (gene.span.start, gene.span.end)[strand < 0] + strand * offsets.get(place, whole - 1)
    rotated = annotated(genome.rotated(origin))
    assert rotated.genes[0].span.end > len(genome)
    assert proteins(exported(rotated)) == proteins(exported(annotated(genome)))


@either_strand
@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("touched", ["first", "last", "both"])
def test_a_gene_may_touch_the_first_and_last_base(touched, circular, strand, exported, tmp_path):
    genome, gene = simulated(strand)
    start = 0 if touched == "last" else gene.span.start
    end = len(genome) if touched == "first" else gene.span.end
    genome = replace(genome.excerpt(Span(start, end)), circular=circular)
    gene = gene.shifted(-start, genome)
    [cds] = exported(Record(genome, (gene,)))
    assert (cds.location.start, cds.location.end) == (gene.span.start, gene.span.end)
    (tmp_path / "g.hints").write_text(format_hints({genome.name: [Hint.of_gene(gene, "g")]}))
    for ending in (*ANNOTATIONS, "hints"):
        hint, *_ = read_hints(tmp_path / f"g.{ending}", [genome]).hints[genome.name]
        parts = [part.span for part in hint.intervals if part.phase is not None]
        assert [genome.pieces(span)[0] for span in parts] == list(gene.exons)
    if not (circular and touched == "both"):  # The decoder opens a circle between two genes.
        assert [found.exons for found in annotated(genome).genes] == [gene.exons]


@either_strand
@pytest.mark.parametrize("phase", range(3))
@pytest.mark.parametrize("size", [3, 6, 11])
def test_a_tiny_exon_is_found_when_hinted_and_is_exported(size, phase, strand, exported):
    plain, whole = simulated(Strand.FORWARD, introns=0)
    cut, intron = whole.span.start + 300 + phase, spacer(size, 300) + "G"
    dna = plain.sequence
    pieces = dna[:cut], intron, dna[cut : cut + size], intron, dna[cut + size :]
    genome = replace(plain, sequence="".join(pieces))
    tiny = Span(cut, cut + size).shifted(len(intron))
    last = Span(tiny.end, whole.span.end + len(intron)).shifted(len(intron))
    gene = Gene("cox2", Strand.FORWARD, (Span(whole.span.start, cut), tiny, last))
    if strand is Strand.REVERSE:
        genome, gene = genome.reverse_complement(), gene.mirrored(genome)
    record = annotated(genome, hints=[Hint.of_gene(gene, "mine")], bonuses={"mine": 100.0})
    assert [found.exons for found in record.genes] == [gene.exons]
    assert proteins(exported(record)) == [whole.protein(plain, genetic_code(plain.code))]


@either_strand
def test_two_copies_of_cox1_are_two_genes_with_their_own_ids(strand, exported):
    single, gene = simulated(strand, "cox1")
    record = annotated(replace(single, sequence=single.sequence * 2))
    assert record.genes == (gene, gene.shifted(len(single), record.genome))
    exported(record)
    rows = [line.split("\t") for line in format_records([record], "gff3").splitlines()]
    ids = [row[8].split(";")[0] for row in rows if row[2:3] == ["gene"]]
    assert ids == ["ID=simulated_cox1", "ID=simulated_cox1_2"]


@either_strand
@pytest.mark.parametrize("lost", ["start", "stop"])
def test_a_gene_cut_by_a_contigs_end_is_partial_in_every_export(lost, strand, exported):
    genome, gene = simulated(strand, "cox1", 0)
    middle = gene.span.start + len(gene.span) // 2
    left = (lost == "stop") == (strand is Strand.FORWARD)
    record = annotated(genome.excerpt(Span(0, middle) if left else Span(middle, len(genome))))
    [cds] = exported(record)
    assert ("<" in str(cds.location), ">" in str(cds.location)) == (not left, left)
    assert f"[partial={5 if lost == 'start' else 3}']" in format_records([record], "faa")


@either_strand
def test_a_gene_with_no_start_is_warned_of_and_once_marked_partial_is_exported(strand, exported):
    genome, gene = simulated(strand, introns=0)
    starts, cds = genetic_code(genome.code).starts, gene.cds(genome)
    codons = [cds[at : at + 3] for at in range(0, len(cds), 3)]
    startless = "".join("CCC" if codon in starts else codon for codon in codons)
    genome = with_bases(genome, gene, -150, f"{'C' * 147}TAA{startless}")
    analysis = Annotator("yeast").analyse(genome)
    genes = analysis.lattice.decode().genes
    warnings = gene_warnings(genome, analysis.alignments, genes)
    assert "cox2" in " ".join([*(found.name for found in genes), *warnings])
    [cds] = exported(Record(genome, (replace(gene, partial_start=True),)))
    assert proteins([cds])[0].startswith("P") and ("<", ">")[strand < 0] in str(cds.location)


@either_strand
@pytest.mark.parametrize("place", ["exon", "donor", "acceptor"])
def test_ambiguous_letters_are_kept_and_flagged(place, strand, exported):
    genome, gene = simulated(strand)
    first, last = (len(exon) for exon in gene.exons[::strand])
    inside = first // 2 if first > last else len(gene.span) - last // 2
    offset, letters = {
        "exon": (inside, "N" * 20),
        "donor": (first - 1, "Y"),
        "acceptor": (len(gene.span) - last - 1, "R"),
    }[place]
    record = annotated(with_bases(genome, gene, offset, letters))
    assert [found.exons for found in record.genes] == [gene.exons]
    [cds] = exported(record)
    assert f"ambiguous bases in exons or junctions: {len(letters)}" in cds.qualifiers["note"]
    assert sum(base not in "ACGT" for base in record.genome.sequence) == len(letters)


@either_strand
@pytest.mark.parametrize("start", ["ATA", "GTG"])
def test_another_start_than_atg_is_legal_and_translated_as_methionine(start, strand, exported):
    genome, gene = simulated(strand)
    hinted = {"hints": [Hint.of_gene(gene, "mine")], "bonuses": {"mine": 20.0}}
    record = annotated(with_bases(genome, gene, 0, start), **hinted)
    assert [found.cds(record.genome)[:3] for found in record.genes] == [start]
    assert proteins(exported(record)) == proteins(exported(annotated(genome)))


@pytest.mark.parametrize(("code", "protein"), [(1, "ML*K"), (3, "MTWK"), (4, "MLWK")])
def test_tga_and_ctn_follow_the_code_which_every_export_states(code, protein, exported):
    genome = Genome("g", "ATGCTTTGAAAATAACC", code=code)
    record = Record(genome, (Gene("cox1", Strand.FORWARD, (Span(0, 15),)),))
    [cds] = exported(record)
    assert (proteins([cds]), cds.qualifiers["transl_table"]) == ([protein], [str(code)])
    for ending in ("faa", "fna"):
        assert f"[transl_table={code}]" in format_records([record], ending)


@pytest.mark.parametrize("ending", ANNOTATIONS)
def test_an_orf_in_an_intron_and_rps3_in_rnl_survive_two_round_trips(ending, tmp_path):
    genome = Genome("g", spacer(0, 600), code=4)
    cox1 = Gene("cox1", Strand.FORWARD, (Span(10, 40), Span(200, 260)))
    orf = Gene("orf29", Strand.FORWARD, (Span(60, 150),))
    rps3 = Gene("rps3", Strand.REVERSE, (Span(360, 450),))
    rnl = Feature.parse("rRNA", "complement(join(301..340,501..590))", genome)
    record = Record(genome, (cox1, orf, rps3))
    record = back = replace(record, features=(*record.features, rnl))
    for _ in range(2):
        [back] = read_records(write([back], tmp_path / f"g.{ending}")[0])
    assert back.genes == record.genes
    assert [each.parts for each in back.features if each.kind == "rRNA"] == [rnl.parts]
