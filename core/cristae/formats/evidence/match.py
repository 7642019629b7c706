"""What every reader yields, and the pieces that readers share."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from typing import NamedTuple, TypeVar

from cristae.errors import InputError
from cristae.formats.names import name_matcher
from cristae.formats.text import numbered_lines
from cristae.genome import Feature, Genome, Strand
from cristae.hints import Label

EXON, INTRON, INTERGENIC = Label.EXON, Label.INTRON, Label.INTERGENIC
UNKNOWN = EXON | INTRON | INTERGENIC
"""The label of the bases at a frameshift."""
CODON = 3
SHORTEST_INTRON = 30
"""A shorter gap in an alignment is an insertion, for no intron could fold in it."""

Block = tuple[int, int]
Piece = tuple[int, int, Label, int | None]
"""Start, end, label and phase: plain, for most are merged before they become intervals."""
Parsed = TypeVar("Parsed")

_WITH_ZEROS = re.compile(r"\s*([0-9]{1,18})\.0{1,2}\s*")
_STRANDS = {"+": Strand.FORWARD, "-": Strand.REVERSE, ".": None, "?": None}


class Basis(Enum):
    """What a match that is only partly to be believed rests on."""

    PROTEIN = "a protein's alignment"
    GENE = "another program's gene"


class EvidenceMatch(NamedTuple):
    """One piece of evidence, 0-based, with adjoining pieces from left to right.

    `from_start` says that it is a protein from its first residue, and so may be a whole gene.
    `aligned` says that an aligner placed the introns, which may then slide. `slack` bases at each
    end are in doubt. `fences` label the base on each side, where the genome has one. The exons of
    a `transcript` may be untranslated. A match with a `basis` is loosened, and `gains` has the
    bases that its exons lack at each gap between them.
    """

    sequence: str
    line: int | None
    pieces: tuple[Piece, ...]
    strand: Strand | None = None
    name: str = ""
    source: str = ""
    weight: float = 1.0
    identity: float = 1.0
    gaps: float = 0.0
    from_start: bool = False
    aligned: bool = False
    slack: int = 0
    fences: tuple[Label | None, Label | None] = (None, None)
    ends: tuple[bool, bool] = (False, False)
    transcript: bool = False
    basis: Basis | None = None
    gains: tuple[int, ...] = ()


class Ledger:
    """The genomes by the names that a file gives them, and the count of what is left out.

    `features` are those of an annotation, by genome. `shown` counts the ones that give no hint.
    """

    def __init__(self, genomes: Sequence[Genome]) -> None:
        self.genomes = {genome.name: genome for genome in genomes}
        self.dropped: Counter[str] = Counter()
        self.others: dict[str, int | None] = {}
        self.features: dict[str, list[Feature]] = {}
        self.shown = 0
        self.matched = False
        self._meant = name_matcher(self.genomes)
        self._found: dict[str, Genome | None] = {}

    def find(self, name: str) -> Genome | None:
        if name not in self._found:
            bare = name.strip("|").rpartition("|")[2]  # BLAST writes ref|NC_000000.1|
            own = self._meant(name) or self._meant(bare)
            self._found[name] = self.genomes[own] if own else None
        return self._found[name]

    def claim(self, name: str, line: int | None) -> Genome | None:
        """The genome of an entry. An entry that has none is counted as left out."""
        genome = self.find(name)
        if genome is None:
            self.others.setdefault(name, line)
            self.drop("for another sequence")
        else:
            self.matched = True
        return genome

    def drop(self, cause: str) -> None:
        self.dropped[cause] += 1

    def show(self, name: str, feature: Feature, *, hinted: bool = False) -> None:
        """Keep a feature for display. One that is `hinted` is counted with its match."""
        genome = self.find(name) if hinted else self.claim(name, None)
        if genome is not None and genome.holds(feature.span):
            self.features.setdefault(genome.name, []).append(feature)
            self.shown += not hinted
        elif genome is not None and not hinted:
            self.drop("past the end of the sequence")


def spliced(
    blocks: Iterable[Block], strand: Strand | None = None, phase: int | None = None
) -> tuple[Piece, ...]:
    """Exons in any order, with the introns between. `phase` is that of the 5' exon.

    Given a phase, a short gap that is not whole codons is a frameshift.
    """
    step = strand or 1
    phase = phase if strand else None
    exons: list[Block] = []
    for start, end in sorted(blocks):
        if end <= start:
            raise InputError(f"a block from {start + 1} to {end} has no bases")
        gap = start - exons[-1][1] if exons else SHORTEST_INTRON
        if gap < 0:
            start = exons[-1][1] + gap % CODON  # Whole codons less, so that the frames stay.
        if gap >= SHORTEST_INTRON or (phase is not None and gap % CODON and start < end):
            exons.append((start, end))
        else:
            exons[-1] = exons[-1][0], max(end, exons[-1][1])
    pieces: list[Piece] = []
    for start, end in exons[::step]:
        if pieces:
            left, right = (pieces[-1][1], start) if step > 0 else (end, pieces[-1][0])
            pieces.append(
                (left, right, INTRON if right - left >= SHORTEST_INTRON else UNKNOWN, None)
            )
        pieces.append((start, end, EXON, phase))
        phase = None if phase is None else (phase - (end - start)) % 3
    return tuple(pieces[::step])


def each_line(
    text: str, parse: Callable[[str, int], Parsed | None], skip: tuple[str, ...] = ("#",)
) -> Iterator[Parsed]:
    """What `parse` makes of each line and its number. Its errors get that number."""
    number = None
    try:
        for number, line in numbered_lines(text):
            line = line.lstrip()
            if not line.startswith(skip) and (parsed := parse(line, number)) is not None:
                yield parsed
    except InputError as error:
        raise InputError(error.cause, line=error.line or number) from None


def cells_of(line: str, least: int, what: str) -> list[str]:
    """Split at tabs or, where an editor has replaced those, at spaces."""
    cells = line.split("\t")
    if len(cells) < least:
        cells = line.split()
    if len(cells) < least:
        raise InputError(f"a line of {what} has at least {least} columns, not {len(cells)}")
    return cells


def whole(word: str, least: int = 0) -> int:
    try:
        value = int(word)
    except ValueError:
        # pandas and R write 100.0 once a column has held a missing value.
        found = _WITH_ZEROS.fullmatch(word)
        value = int(found[1]) if found else least - 1
    if value >= least:
        return value
    raise InputError(f"a whole number from {least} is needed, not {word[:40]!r}")


def wholes(word: str) -> list[int]:
    return [whole(each) for each in word.strip('" ').rstrip(",").split(",")]


def real(word: str) -> float:
    try:
        if math.isfinite(value := float(word.replace(",", "."))):
            return value
    except ValueError:
        pass
    raise InputError(f"a number is needed, not {word[:40]!r}")


def strand_of(word: str) -> Strand | None:
    try:
        return _STRANDS[word.strip()]
    except KeyError:
        raise InputError(f"a strand is +, - or a dot, not {word[:40]!r}") from None
