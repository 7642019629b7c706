"""NCBI's genetic codes."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

import numpy as np
from Bio.Data import CodonTable, IUPACData

from cristae.errors import InputError
from cristae.genome.bases import CODONS

MITOCHONDRIAL_CODES = (1, 2, 3, 4, 5, 9, 13, 14, 16, 21, 22, 23, 24, 33)
"""The standard code is among them, for plants and some fungi use it in their mitochondria."""

EDITED_START, EDITED_STOPS = "ACG", ("CAA", "CAG", "CGA")
"""The codons that become ATG and the standard stops when a C is edited to U."""

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
STOP_RESIDUE = 20
UNKNOWN_RESIDUE = 21

_CODON = re.compile("...")


@dataclass(frozen=True)
class GeneticCode:
    """`letters` has the amino acid of each codon in CODONS, and * for a stop."""

    number: int
    name: str
    letters: str
    starts: frozenset[str]

    @cached_property
    def stops(self) -> frozenset[str]:
        return frozenset(codon for codon, letter in self._table.items() if letter == "*")

    @cached_property
    def residues(self) -> np.ndarray:
        """The residue number of each codon number, the unknown codon included."""
        return encode_protein(self.letters + "X")

    @cached_property
    def is_start(self) -> np.ndarray:
        """By codon number."""
        return np.array([codon in self.starts for codon in CODONS] + [False])

    @cached_property
    def _table(self) -> dict[str, str]:
        return dict(zip(CODONS, self.letters, strict=True))

    def translate(self, dna: str) -> str:
        """Whole codons only. An ambiguous codon is X unless all its readings agree."""
        codons = _CODON.findall(dna)
        try:
            return "".join(map(self._table.__getitem__, codons))
        except KeyError:
            return "".join(self._table.get(codon) or self._ambiguous(codon) for codon in codons)

    def _ambiguous(self, codon: str) -> str:
        readings = product(*(IUPACData.ambiguous_dna_values[base] for base in codon))
        letters = {self._table["".join(reading)] for reading in readings}
        return letters.pop() if len(letters) == 1 else "X"


@cache
def genetic_code(number: int) -> GeneticCode:
    """The code with this NCBI `transl_table` number."""
    table = CodonTable.unambiguous_dna_by_id.get(number)
    if table is None:
        known = ", ".join(map(str, MITOCHONDRIAL_CODES))
        raise InputError(f"there is no genetic code {number}; the mitochondrial ones are {known}")
    letters = (
        "*" if codon in table.stop_codons else table.forward_table[codon] for codon in CODONS
    )
    return GeneticCode(number, table.names[0], "".join(letters), frozenset(table.start_codons))


def encode_protein(protein: str) -> np.ndarray:
    """Amino acids by their place in AMINO_ACIDS, then STOP_RESIDUE and UNKNOWN_RESIDUE."""
    numbers = np.full(256, UNKNOWN_RESIDUE, np.uint8)
    numbers[list(f"{AMINO_ACIDS}*".encode())] = range(UNKNOWN_RESIDUE)
    return numbers[np.frombuffer(protein.encode("ascii"), np.uint8)]
