"""A place where a gene's reading frame breaks, though its protein goes on."""

from dataclasses import dataclass, field
from enum import Enum

from cristae.genome.gene import Gene
from cristae.genome.location import Span, Strand


class ShiftKind(Enum):
    """What the sequence seems to have at the place, against an intact gene."""

    LOST = "lost"
    GAINED = "gained"
    STOP = "stop"


@dataclass(frozen=True)
class Frameshift:
    """A suspected frameshift or in-frame stop in the gene `name`. Its spans begin on the genome.

    - `place`: the one or two bases that the whole gene skips, or the stop codon that it reads on
      through. Where bases are lost, the gene skips what is left of their codon.
    - `span`, `bases`: the likeliest correction, which puts `bases` in the place of `span`. They are
      written along the forward strand, and there are none if the correction only deletes.
    - `gene`: the whole gene on the uncorrected sequence, with all of its skips and stops.
    """

    name: str
    place: Span
    strand: Strand
    kind: ShiftKind
    span: Span
    bases: str
    gene: Gene | None = field(default=None, compare=False, repr=False)

    @property
    def position(self) -> int:
        """The leftmost base of `place`."""
        return self.place.start

    @property
    def size(self) -> int:
        """How many bases are lost or gained."""
        return abs(len(self.bases) - len(self.span))

    @property
    def message(self) -> str:
        """One line that begins with the gene's name. The place counts from 1."""
        at = f"{self.position + 1:,}"
        if self.kind is ShiftKind.STOP:
            return f"{self.name} has an in-frame stop at {at}, and goes on after it"
        bases = "a base seems" if self.size == 1 else "two bases seem"
        what = "missing" if self.kind is ShiftKind.LOST else "extra"
        return f"{self.name} has a frameshift near {at}, where {bases} to be {what}"
