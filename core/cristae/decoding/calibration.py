"""Confidences that are calibrated, and still agree with each other."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from cristae.genome import Confidence, Gene, Genome

Judge = Callable[[Gene, float], tuple[float, str]]
"""From a gene and its posterior probability: its confidence, and what is odd about it in words."""


def calibrated(
    genome: Genome,
    gene: Gene,
    decoded: Sequence[Gene],
    posterior: Callable[[Gene], Confidence],
    judge: Judge,
) -> Confidence:
    """The judge was trained on likeliest genes, so their rivals only make room for them.

    An exon or an intron is at least as sure as its gene.
    """
    own = posterior(gene)
    confidence, reason = judge(gene, own.gene)
    for other in decoded:
        if other != gene and other.name == gene.name and genome.overlap(other.span, gene.span):
            chance = posterior(other).gene
            room = 1 - judge(other, chance)[0]
            share = room / (1 - chance) if room < 1 - chance else 1.0
            confidence = min(confidence, own.gene * share)
    exons, introns = (tuple(max(p, confidence) for p in each) for each in (own.exons, own.introns))
    return replace(own, gene=confidence, exons=exons, introns=introns, reason=reason)
