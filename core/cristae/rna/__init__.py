"""tRNAs, rRNAs and intron cores. Any number of threads may search at once."""

from cristae.rna.cores import find_cores
from cristae.rna.drawing import Cloverleaf, cloverleaf
from cristae.rna.genes import IntronCore, RibosomalRna, Rna, TransferRna
from cristae.rna.hinting import BONUSES, core_hints, rna_hints
from cristae.rna.library import RnaLibrary
from cristae.rna.ribosomal import find_rrnas
from cristae.rna.transfer import find_trnas

__all__ = [
    "BONUSES",
    "Cloverleaf",
    "IntronCore",
    "RibosomalRna",
    "Rna",
    "RnaLibrary",
    "TransferRna",
    "cloverleaf",
    "core_hints",
    "find_cores",
    "find_rrnas",
    "find_trnas",
    "rna_hints",
]
