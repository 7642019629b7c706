"""Finds which gene, mRNA, exon and intron features of a record belong to which CDS or RNA."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from cristae.curation.curated import Curated, Member
from cristae.genome import FAMILIES, Gene, Genome, Record, Span
from cristae.genome.feature import GenomeFeature
from cristae.genome.feature_genes import gene_of

TRANSCRIBED = frozenset({"CDS", "tRNA", "rRNA", "ncRNA", "tmRNA", "misc_RNA", "precursor_RNA"})
"""The kinds that have companions."""
_COMPANIONS = ("gene", "mRNA", "exon", "intron")


def grouped(record: Record) -> tuple[Curated, ...]:
    """Every feature exactly once, and untouched. Ids count from 1."""
    genome = record.genome
    named: defaultdict[object, list[Gene]] = defaultdict(list)
    for gene in record.genes:
        named[gene.strand, gene.exons].append(gene)
    every = []
    for rank, feature in enumerate(record.all_features):
        curated = Curated(0, Member(feature, rank), shape_of(feature, genome))
        if (own := curated.gene) and (known := named[own.strand, own.exons]):
            curated = replace(curated, shape=replace(known.pop(0), confidence=None))
        every.append(curated)
    owners = [each for each in every if each.kind in TRANSCRIBED]
    owned: defaultdict[int, list[Member]] = defaultdict(list)
    alone = []
    starts, ends = np.array([(o.span.start, o.span.end) for o in owners], int).reshape(-1, 2).T

    def near(span: Span) -> list[Curated]:
        ahead, behind = (starts - span.start) % len(genome), (span.start - starts) % len(genome)
        return [owners[n] for n in np.flatnonzero((ahead < len(span)) | (behind < ends - starts))]

    for each in every:
        claims = [
            (claim, -owner.main.rank)
            for owner in (near(each.span) if each.kind in _COMPANIONS else ())
            if (claim := _claim(owner, each, genome))
        ]
        if claims:
            owned[-max(claims)[1]].append(each.main)
        else:
            alone.append(each)
    return tuple(
        replace(each, id=number, companions=tuple(owned[each.main.rank]))
        for number, each in enumerate(alone, 1)
    )


def shape_of(feature: GenomeFeature, genome: Genome) -> Gene | None:
    shape = gene_of(feature, genome)
    return shape and replace(shape, name=feature.name)


def _claim(owner: Curated, other: Curated, genome: Genome) -> tuple[float, ...] | None:
    """How well a companion fits an owner, or None if it is not the owner's.

    An intron's ORF often has its host's /gene, so the place decides among those of one name.
    """
    if not genome.overlap(owner.span, other.span):
        return None
    own, theirs = owner.feature, other.feature
    if own.strand is not theirs.strand or (other.kind == "mRNA" and owner.kind != "CDS"):
        return None
    spans = [owner.span]
    if owner.shape and other.kind in ("exon", "intron"):
        spans = list(owner.shape.exons if other.kind == "exon" else owner.shape.introns)
    fit = max(
        (genome.overlap(span, other.span) / max(len(span), len(other.span)) for span in spans),
        default=0.0,
    )
    names = [
        own.get(k) == theirs.get(k) for k in ("gene", "locus_tag") if own.get(k) and theirs.get(k)
    ]
    if fit < 1 and not (any(names) or (not names and fit > 0.5)):
        return None
    if not fit or (owner.shape and not other.shape):
        return None
    return fit == 1, sum(names), owner.name in FAMILIES, fit
