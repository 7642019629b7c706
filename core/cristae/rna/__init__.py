"""tRNAs, rRNAs and intron cores. Any number of threads may search at once.

The finders are in `transfer`, `ribosomal` and `cores`, and take their library as an argument.
"""

from importlib import import_module
from typing import Any

from cristae.rna.drawing import Cloverleaf
from cristae.rna.genes import IntronCore, RibosomalRna, Rna, TransferRna
from cristae.rna.hinting import BONUSES, core_hints, rna_hints
from cristae.rna.library import RnaLibrary

_RELEASED = ("cloverleaf", "find_cores", "find_rrnas", "find_trnas")

__all__ = [
    "BONUSES",
    "Cloverleaf",
    "IntronCore",
    "RibosomalRna",
    "Rna",
    "RnaLibrary",
    "TransferRna",
    "core_hints",
    "rna_hints",
]
__all__ += _RELEASED


def __getattr__(name: str) -> Any:
    """For users' programs. These calls read the shipped library, so they live a layer above."""
    if name in _RELEASED:
        return getattr(import_module("cristae.annotation.released_rna"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
