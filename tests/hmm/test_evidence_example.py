"""examples/evidence.hmm, on one made-up gene with an intron after a codon's first base."""

import random
from pathlib import Path

import pytest

from cristae.formats.hmm.hint_labels import read_conversion
from cristae.formats.hmm.reading import read_hmm
from cristae.genome import Gene, Genome, Span, Strand
from cristae.hints import Hint
from cristae.hmm.decoder import HmmDecoder

EXAMPLES = Path(__file__).parents[2] / "examples"
MODEL = read_hmm(EXAMPLES / "evidence.hmm")
GENE = Gene("g", Strand.FORWARD, (Span(40, 104), Span(154, 219)))
TRUE = ["intergenic"] * 40 + ["exon+1", "exon+2", "exon+3"] * 43 + ["intergenic"] * 40
TRUE[104:104] = ["intron+"] * 50


def genome_with(split_codon):
    chance = random.Random(0)
    left, intron, right = ("".join(chance.choices("ACT", k=size)) for size in (40, 49, 40))
    before, after = "ATG" + "GCTGGT" * 10, "GGAGCC" * 10 + "TAA"
    return Genome(
        "g", f"{left}{before}{split_codon[0]}{intron}G{split_codon[1:]}{after}{right}", False
    )


def on_strand(strand, genome):
    """The DNA, the gene and its labels."""
    if strand is Strand.FORWARD:
        return genome.sequence, GENE, TRUE
    labels = [label.replace("+", "-") for label in reversed(TRUE)]
    return genome.reverse_complement().sequence, GENE.mirrored(genome), labels


@pytest.mark.parametrize("strand", Strand)
def test_the_protein_tape_leads_to_the_gene(strand):
    dna, _, labels = on_strand(strand, genome_with("TCA"))
    symbols = {"inter": 0, "exon+": 1, "exon-": 2, "intron+": 3, "intron-": 4}
    protein = "".join(str(n) for x in labels for kind, n in symbols.items() if x.startswith(kind))
    blank, decoder = "?" * len(dna), HmmDecoder(MODEL)
    assert decoder.viterbi([dna, protein, blank, blank]).labels() == labels
    assert decoder.viterbi([dna, blank, blank, blank]).labels() != labels


@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize(("codon", "possible"), [("TAC", True), ("TAA", False), ("TAG", False)])
def test_a_hint_leads_to_the_gene_unless_its_junction_spells_a_stop(strand, codon, possible):
    dna, gene, labels = on_strand(strand, genome_with(codon))
    conversion = read_conversion(EXAMPLES / "evidence.labels", MODEL.labels)
    tapes, hints = [dna, *["?" * len(dna)] * 3], [Hint.of_gene(gene, "g")]
    found = HmmDecoder(MODEL).hinted(tapes, hints, bonuses={"g": 500}, conversion=conversion)
    assert bool(found.respected_hints) == possible
    assert (found.labels() == labels) == possible
