"""Sequence lines, as FASTA and GenBank share them."""

import re
from collections.abc import Sequence

from cristae.errors import InputError
from cristae.genome import Span, genetic_code
from cristae.genome.bases import IUPAC

_LAYOUT = re.compile(r"[\s0-9\u200b]+")
_STRAY = re.compile(f"[^{IUPAC}{IUPAC.lower()}Uu]")
_MASKED = re.compile("[a-z]{12,}")
"""No repeat finder masks a shorter run."""
_ONLY_IN_PROTEINS = "EFILPQ"
_PROTEIN_SHARE = 0.1
"""Those six letters make up a third of a typical protein, and none of any DNA."""
_ADVICE = {
    "-": "; remove the gaps of an alignment",
    ".": "; remove the gaps of an alignment",
    "X": "; write N for an unknown base",
}


def join_bases(name: str, lines: Sequence[tuple[int, str]]) -> str:
    """The letters of numbered lines, without their numbers and spaces."""
    pieces = [_LAYOUT.sub("", line) for _, line in lines]
    dna = "".join(pieces)
    if not _STRAY.search(dna):
        return dna
    if sum(map(dna.upper().count, _ONLY_IN_PROTEINS)) > _PROTEIN_SHARE * len(dna):
        raise InputError(f"{name} looks like a protein, and DNA is needed", line=lines[0][0])
    before = 0
    for (number, _), piece in zip(lines, pieces, strict=True):
        if stray := _STRAY.search(piece):
            raise InputError(
                f"{name} has {stray[0]!r} at position {before + stray.end()}, which is not a base"
                + _ADVICE.get(stray[0].upper(), ""),
                line=number,
            )
        before += len(piece)
    return dna


def soft_masked(dna: str) -> tuple[Span, ...]:
    """The lower-case runs. A sequence that is all lower case masks nothing."""
    if dna.islower() or dna.isupper():
        return ()
    return tuple(Span(*run.span()) for run in _MASKED.finditer(dna))


def looks_like_dna(line: str) -> bool:
    """Whether a line is mostly bases, so that anything else in it counts as a mistake."""
    letters = _LAYOUT.sub("", line).upper()
    return sum(map(letters.count, "ACGTUN")) > len(letters) / 2


def parse_code(text: str, line: int | None = None) -> int:
    """The number of a genetic code that exists."""
    if not re.fullmatch("[0-9]{1,3}", text.strip()):
        raise InputError(f"a genetic code is a number such as 4, not {text!r}", line=line)
    try:
        return genetic_code(int(text)).number
    except InputError as error:
        raise InputError(error.cause, line=line) from None
