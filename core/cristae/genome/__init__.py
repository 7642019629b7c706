"""Sequences, genetic codes and genes. Coordinates are 0-based and half-open."""

from cristae.genome.codes import MITOCHONDRIAL_CODES, GeneticCode, genetic_code
from cristae.genome.families import FAMILIES, family_of
from cristae.genome.gene import Confidence, Gene, IntronGroup
from cristae.genome.location import Span, Strand
from cristae.genome.record import Record
from cristae.genome.sequence import Genome

__all__ = [
    "FAMILIES",
    "MITOCHONDRIAL_CODES",
    "Confidence",
    "Gene",
    "GeneticCode",
    "Genome",
    "IntronGroup",
    "Record",
    "Span",
    "Strand",
    "family_of",
    "genetic_code",
]
