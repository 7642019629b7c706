"""Two genomes: their matches, and a pair HMM that predicts genes in both or projects them."""

from cristae.comparison.matches import Matches, find_matches
from cristae.comparison.pair import GenePair, align_regions, predict_pairs
from cristae.comparison.projection import project_genes
from cristae.comparison.result import Comparison, compare_genomes

__all__ = [
    "Comparison",
    "GenePair",
    "Matches",
    "align_regions",
    "compare_genomes",
    "find_matches",
    "predict_pairs",
    "project_genes",
]
