"""Hits of RNA models. They are intron cores and not splice sites, so each is one interval."""

import re
from collections.abc import Iterator

from cristae.errors import InputError
from cristae.formats.evidence.match import (
    INTRON,
    EvidenceMatch,
    Ledger,
    each_line,
    strand_of,
    whole,
)
from cristae.genome import Strand

ERPIN_HIT = re.compile(r"^ *(FW|RC) +[0-9]+ +([0-9]+)\.\.([0-9]+)\b", re.MULTILINE)
_OTHER_RNAS = re.compile(r"t-?rna|rrna|rnase|rnpb|tmrna|[sl]su|^trn|^rn[ls]\b", re.IGNORECASE)
_COLUMNS = 17


def read_infernal(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    """The --tblout of cmsearch or cmscan, also with --fmt 2."""

    def hit(line: str, number: int) -> EvidenceMatch | None:
        cells = line.split()
        if cells[6:7] in (["cm"], ["hmm"]):
            cells = cells[1:5] + cells[6:]  # Format 2 adds an index and a clan.
        if len(cells) < _COLUMNS:
            raise InputError(f"a hit of Infernal has {_COLUMNS} columns, not {len(cells)}")
        name, model = cells[0], cells[2]
        if ledger.find(name) is None and ledger.find(model) is not None:
            name, model = model, name
        first, last = sorted(whole(cell, 1) for cell in cells[7:9])
        if _OTHER_RNAS.search(model):
            ledger.drop("an RNA gene, and no intron")
        elif cells[16] != "!":
            ledger.drop("under Infernal's threshold for inclusion")
        else:
            core = ((first - 1, last, INTRON, None),)
            return EvidenceMatch(name, number, core, strand_of(cells[9]))
        return None

    return each_line(text, hit)


def read_erpin(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    """The listing of ERPIN, RNAweasel's search engine: a >name line, and its FW and RC hits."""
    names: list[str] = []

    def hit(line: str, number: int) -> EvidenceMatch | None:
        if line.startswith(">"):
            names[:] = line[1:].split()[:1]
        if not line.startswith(("FW ", "RC ")):
            return None
        found = ERPIN_HIT.match(line)
        if not (found and names):
            raise InputError("a hit follows a >name line, and is like `FW 1 100..250`")
        first, last = sorted(whole(place, 1) for place in found.group(2, 3))
        strand = Strand.FORWARD if found[1] == "FW" else Strand.REVERSE
        return EvidenceMatch(names[0], number, ((first - 1, last, INTRON, None),), strand)

    return each_line(text, hit)
