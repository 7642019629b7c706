"""tRNAs, rRNAs and intron cores. Any number of threads may search at once."""

from cristae.rna.first import Cloverleaf, cloverleaf, find_cores, find_rrnas, find_trnas
from cristae.rna.genes import IntronCore, RibosomalRna, Rna, TransferRna
from cristae.rna.hinting import BONUSES, core_hints, rna_hints

__all__ = [
    "BONUSES",
    "Cloverleaf",
    "IntronCore",
    "RibosomalRna",
    "Rna",
    "TransferRna",
    "cloverleaf",
    "core_hints",
    "find_cores",
    "find_rrnas",
    "find_trnas",
    "rna_hints",
]
