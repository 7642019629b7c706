"""Sequences, genetic codes, genes and features. Coordinates are 0-based and half-open."""

from cristae.genome.clade import Clade
from cristae.genome.codes import MITOCHONDRIAL_CODES, GeneticCode, genetic_code
from cristae.genome.feature import Feature, Qualifier, Status
from cristae.genome.feature_genes import cds_of, gene_features
from cristae.genome.feature_location import Part
from cristae.genome.gene import Confidence, Gene, IntronGroup
from cristae.genome.location import Span, Strand
from cristae.genome.record import Header, Record
from cristae.genome.sequence import Genome

__all__ = [
    "MITOCHONDRIAL_CODES",
    "Clade",
    "Confidence",
    "Feature",
    "Gene",
    "GeneticCode",
    "Genome",
    "Header",
    "IntronGroup",
    "Part",
    "Qualifier",
    "Record",
    "Span",
    "Status",
    "Strand",
    "cds_of",
    "gene_features",
    "genetic_code",
]
