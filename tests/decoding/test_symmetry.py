"""What must hold of real-sized genomes, whatever the model's numbers."""

from dataclasses import replace
from functools import cache

import pytest
from Bio.Seq import translate

from cristae import Annotator, Gene, Genome, Hint, Span, Strand, load_model
from cristae.decoding import Lattice
from cristae.evaluation.simulation import simulate
from cristae.genome import MITOCHONDRIAL_CODES
from cristae.models import CrfFeature

OVERWHELMING = 1e4


@cache
def simulated(seed, families=("atp9", "cob", "cox2"), introns=3, orfs=1, **options):
    model = load_model("yeast")
    return simulate(model, seed=seed, families=families, introns=introns, orfs=orfs, **options)


def translated(gene, genome):
    cds = gene.cds(genome)[gene.phase :]
    return translate(cds[: len(cds) // 3 * 3], table=genome.code)


def proteins(decoding):
    return sorted((gene.name, translated(gene, decoding.genome)) for gene in decoding.genes)


def annotated(genome):
    return Annotator("yeast").annotate(genome)


def unaided(genome):
    """Without hints, and with a model that is keen on genes, so that there are some to compare."""
    model = load_model("yeast")
    weights = model.weights.copy()
    weights[[CrfFeature.CODING_CONTENT, CrfFeature.GENES]] = 1, -8
    return Lattice(genome, replace(model, weights=weights)).decode()


def forced(genome, genes):
    hints = [Hint.of_gene(gene, "forced") for gene in genes]
    lattice = Lattice(genome, load_model("yeast"), hints)
    return lattice.decode(lattice.defaults.updated({"forced": OVERWHELMING}))


def on_strand(strand, genome, genes):
    if strand is Strand.FORWARD:
        return genome, genes
    return genome.reverse_complement(), [gene.mirrored(genome) for gene in reversed(genes)]


@pytest.mark.parametrize("decode", [annotated, unaided])
@pytest.mark.parametrize("seed", range(2))
def test_rotating_or_reversing_a_circle_gives_the_same_proteins(seed, decode):
    record = simulated(seed).record
    genome, gene = record.genome, max(record.genes, key=lambda gene: len(gene.exons))
    origins = gene.span.start + 1, gene.introns[0].start, gene.span.end - 1
    turned = [genome.rotated(origin) for origin in origins]
    expected = decode(genome)
    assert expected.genes
    for other in (*turned, genome.reverse_complement(), turned[1].reverse_complement()):
        assert proteins(decode(other)) == proteins(expected)


@pytest.mark.parametrize("seed", range(3))
def test_reversing_a_line_mirrors_its_genes(seed):
    genome = simulated(seed, circular=False).record.genome
    expected = {gene.mirrored(genome) for gene in annotated(genome).genes}
    assert expected
    assert set(annotated(genome.reverse_complement()).genes) == expected


@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize("phase", [1, 2])
@pytest.mark.parametrize(
    ("codon", "code", "allowed"),
    [
        ("TAA", 4, False),
        ("TAG", 4, False),
        ("TAC", 4, True),
        ("TGA", 4, True),
        ("TGA", 1, False),
        ("AGA", 2, False),
        ("AGA", 4, True),
        ("TCA", 22, False),
    ],
)
def test_no_bonus_buys_a_stop_codon_across_a_junction(codon, code, allowed, phase, strand):
    spacer, intron = "CC" * 20, "GC" * 60
    first, second = "ATG" + "GCT" * 20 + codon[:phase], codon[phase:] + "GCT" * 20 + "TAA"
    genome = Genome("split", spacer + first + intron + second + spacer, False, code)
    donor = len(spacer + first)
    exons = Span(len(spacer), donor), Span(donor + len(intron), len(genome) - len(spacer))
    genome, genes = on_strand(strand, genome, [Gene("split", Strand.FORWARD, exons)])
    decoding = forced(genome, genes)
    assert (genes[0] in decoding.genes) == allowed
    assert not any("*" in protein[:-1] for _, protein in proteins(decoding))


@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize(("joint", "shared"), [("TAATG", 1), ("TAAATG", 0)])
def test_neighbours_may_share_a_base_or_touch(joint, shared, strand):
    """As nad4L's stop and nad5's start do in most moulds."""
    record = simulated(0, ("cox2", "cox3"), introns=0, orfs=0, code=4).record
    left, right = (gene.cds(record.genome) for gene in record.genes)
    spacer = record.genome.sequence[: record.genes[0].span.start]
    dna = spacer + "ATG" + left[3:-3] + joint + right[3:] + spacer
    end = len(spacer + left)
    spans = Span(len(spacer), end), Span(end - shared, end - shared + len(right))
    genes = [
        replace(g, strand=Strand.FORWARD, exons=(s,))
        for g, s in zip(record.genes, spans, strict=True)
    ]
    genome, genes = on_strand(strand, Genome("pair", dna, code=4), genes)
    assert set(genes) <= set(forced(genome, genes).genes)
    one, other = (gene for gene in annotated(genome).genes if gene.name in ("cox2", "cox3"))
    assert one.span.end - other.span.start == shared


@pytest.mark.parametrize("code", MITOCHONDRIAL_CODES)
def test_every_mitochondrial_code_decodes_to_open_reading_frames(code):
    record = simulated(code, ("cob", "cox3"), introns=1, orfs=0, code=code).record
    decoding = annotated(record.genome)
    assert {"cob", "cox3"} <= {gene.name for gene in decoding.genes}
    assert all(protein.index("*") == len(protein) - 1 for _, protein in proteins(decoding))
    assert set(record.genes) <= set(forced(record.genome, record.genes).genes)
