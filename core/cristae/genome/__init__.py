"""Sequences, genetic codes, genes and features. Coordinates are 0-based and half-open."""

from cristae.genome.codes import MITOCHONDRIAL_CODES, GeneticCode, genetic_code
from cristae.genome.families import FAMILIES, family_of
from cristae.genome.feature import GenomeFeature, Qualifier
from cristae.genome.feature_genes import cds_of, gene_features, gene_of
from cristae.genome.feature_location import Part
from cristae.genome.gene import Confidence, Gene, IntronGroup
from cristae.genome.location import Span, Strand
from cristae.genome.record import Header, Record
from cristae.genome.sequence import Genome

__all__ = [
    "FAMILIES",
    "MITOCHONDRIAL_CODES",
    "Confidence",
    "Gene",
    "GeneticCode",
    "Genome",
    "GenomeFeature",
    "Header",
    "IntronGroup",
    "Part",
    "Qualifier",
    "Record",
    "Span",
    "Strand",
    "cds_of",
    "family_of",
    "gene_features",
    "gene_of",
    "genetic_code",
]
