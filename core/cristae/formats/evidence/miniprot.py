"""miniprot's PAF, which it writes unless it is asked for GFF."""

import re
from collections.abc import Iterator

from cristae.errors import InputError
from cristae.formats.evidence.codon_blocks import Step, walked
from cristae.formats.evidence.match import (
    CODON,
    Basis,
    EvidenceMatch,
    Ledger,
    cells_of,
    each_line,
    strand_of,
    whole,
)

PAF_ROW = re.compile(r"(?:\S+ ){12,24}np:i:")
"""Only miniprot's PAF counts the residues that score above zero."""
_CIGAR = re.compile(r"(?:[0-9]{1,12}[MIDFGNUV])+")
_SPLIT = {"N": 0, "U": 1, "V": 2}
"""An intron's length includes the codon that it splits, of which so many bases come before it."""


def read_paf(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    def alignment(line: str, number: int) -> EvidenceMatch | None:
        cells = cells_of(line, 12, "PAF")
        if cells[4] == "*":
            ledger.drop("not aligned")
            return None
        cigar = next((cell[5:].strip() for cell in cells[12:] if cell.startswith("cg:Z:")), "")
        strand = strand_of(cells[4])
        if not (strand and _CIGAR.fullmatch(cigar)):
            raise InputError("an alignment of miniprot has a strand, and its CIGAR in cg:Z:")
        first, start, end = whole(cells[2]), whole(cells[7]), whole(cells[8])
        begins, ends = (start, end)[::strand]
        pieces, gains, gaps = walked(_steps(cigar), begins, ends, first, strand)
        return EvidenceMatch(
            cells[5],
            number,
            pieces,
            strand,
            name=cells[0].partition(".")[0],
            identity=whole(cells[9]) / whole(cells[10], 1),
            gaps=gaps,
            from_start=first == 0,
            aligned=True,
            basis=Basis.PROTEIN,
            gains=gains,
        )

    return each_line(text, alignment)


def _steps(cigar: str) -> Iterator[Step]:
    for digits, letter in re.findall(r"([0-9]+)(.)", cigar):
        count = int(digits)
        if letter in "MID":
            residues, codons = 0 if letter == "D" else count, 0 if letter == "I" else count
            yield Step("M" if letter == "M" else "G", residues, CODON * codons)
        elif letter in "FG":
            yield Step("F", int(letter == "G"), count)
        elif before := _SPLIT[letter]:
            yield from (Step("S", 0, before), Step("I", 0, count - CODON))
            yield Step("S", 1, CODON - before)
        else:
            yield Step("I", 0, count)
