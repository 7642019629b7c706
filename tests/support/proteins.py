"""Made-up proteins, and DNA that spells them under code 4."""

import random

from Bio.Data.CodonTable import unambiguous_dna_by_id

from cristae import load_model
from cristae.genome import Gene, Genome, Record, Span, Strand, gene_features
from cristae.genome.codes import AMINO_ACIDS

LETTERS = "ACDEFGHIKLMNPQRSTVWY"
CODONS = {letter: codon for codon, letter in sorted(unambiguous_dna_by_id[4].forward_table.items())}
CLOSED = "TTAGCTAACTAG" * 5
"""It has stops in all six frames."""


def protein(length, seed):
    return "".join(random.Random(seed).choices(LETTERS, k=length))


def consensus(family="cob", model="fungi"):
    """The likeliest residue of each column of a shipped profile."""
    profile = load_model(model).profile_of(family)
    return "".join(AMINO_ACIDS[n] for n in profile.emissions[0].argmax(axis=1))


def mutated(text, share, seed):
    rng = random.Random(seed)
    return "".join(rng.choice(LETTERS) if rng.random() < share else each for each in text)


def spelled(text):
    return "".join(CODONS[letter] for letter in text)


def labelled_record(name, products):
    """With a CDS for each pair of a product and a protein."""
    dna, genes = CLOSED, []
    for _, text in products:
        cds = f"ATG{spelled(text)}TAA"
        genes.append(Gene("orf", Strand.FORWARD, (Span(len(dna), len(dna) + len(cds)),)))
        dna += cds + CLOSED
    genome = Genome(name, dna, code=4)
    features = (
        feature
        for gene, (product, _) in zip(genes, products, strict=True)
        for feature in gene_features(gene, genome, [("product", product)])
    )
    return Record(genome, tuple(genes), features=tuple(features))
