"""Markov chains and start codons, by counting."""

from collections.abc import Sequence

import numpy as np

from cristae.genome import Span, Strand
from cristae.genome.bases import CODONS, encode
from cristae.models import ContentModel
from cristae.models.content import WORDS
from cristae.models.reading import ORDER, Reading, word_numbers
from cristae.training.examples import Example

_UNSEEN_START = 0.1
"""The pseudocount of each codon as a start."""


def train_content(examples: Sequence[Example]) -> ContentModel:
    counts = np.ones((5, WORDS))

    def count(row: int, words: np.ndarray, weight: float) -> None:
        counts[row] += weight * np.bincount(words[words >= 0], minlength=WORDS)

    for example in examples:
        genome = example.genome
        between = np.ones(len(genome), bool)
        for gene in example.genes + example.doubtful:
            for piece in genome.pieces(gene.span):
                between[piece.start : piece.end] = False
        for strand in Strand:
            words = Reading(genome, Span(0, len(genome)), strand).words
            count(4, words[between[::strand]], example.weight)
        for gene in example.genes:
            words = word_numbers(encode(gene.cds(genome)), ORDER)
            for place in range(3):
                count(place, words[(place - ORDER) % 3 :: 3], example.weight)
            for intron in gene.introns:
                count(3, Reading(genome, intron, gene.strand).words, example.weight)
    tables = counts.reshape(5, -1, 4)
    tables = np.log(tables / tables.sum(axis=2, keepdims=True)).reshape(5, WORDS)
    return ContentModel(tables[:3], tables[3], tables[4])


def train_start_codons(examples: Sequence[Example]) -> np.ndarray:
    counts = dict.fromkeys(CODONS, _UNSEEN_START)
    for example in examples:
        for gene in example.genes:
            if (codon := gene.cds(example.genome)[:3]) in counts:
                counts[codon] += example.weight
    values = np.array(list(counts.values()))
    return np.log(values / values.sum())
