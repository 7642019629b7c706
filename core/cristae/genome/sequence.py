"""A genome: the one type that knows about the circle."""

import re
from dataclasses import dataclass, field, replace

from cristae.errors import InputError
from cristae.genome.bases import IUPAC, reverse_complement
from cristae.genome.codes import genetic_code
from cristae.genome.location import Span, Strand

_NOT_DNA = re.compile(f"[^{IUPAC}]")

LONGEST_GENOME = 3_000_000
"""Bases decoded at once, at about 0.4 KB each. The longest fungal mitogenome is a tenth of this."""


@dataclass(frozen=True)
class Genome:
    """One sequence in upper-case IUPAC letters. `code` is None until stated or chosen.

    `repeats` are the stretches that its file had soft-masked, in order. Only nuclear models heed
    them, and only those mark a genome as `nuclear`.
    """

    name: str
    sequence: str
    circular: bool = True
    code: int | None = None
    description: str = ""
    nuclear: bool = False
    repeats: tuple[Span, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "sequence", self.sequence.upper().replace("U", "T"))
        if not self.sequence:
            raise InputError(f"{self.name} has no sequence")
        if stray := _NOT_DNA.search(self.sequence):
            raise InputError(
                f"{self.name} has {stray[0]!r} at position {stray.end()}, which is not a base"
            )
        if self.code is not None:
            genetic_code(self.code)

    def __len__(self) -> int:
        return len(self.sequence)

    def __repr__(self) -> str:
        return f"<Genome {self.name}: {len(self)} bases, {self.topology}, code {self.code}>"

    @property
    def topology(self) -> str:
        return "circular" if self.circular else "linear"

    def fetch(self, span: Span, strand: Strand = Strand.FORWARD) -> str:
        """The bases of a span, 5' to 3'. A circle wraps; beyond a linear end they are N."""
        size = len(self)
        if span.start >= 0 and span.end <= size:
            dna = self.sequence[span.start : span.end]
        elif self.circular:
            first = span.start % size
            turns, rest = divmod(max(first + len(span) - size, 0), size)
            dna = self.sequence[first : first + len(span)]
            dna += self.sequence * turns + self.sequence[:rest]
        else:
            inside = self.sequence[max(span.start, 0) : max(span.end, 0)]
            dna = ("N" * min(-span.start, len(span)) + inside).ljust(len(span), "N")
        return dna if strand is Strand.FORWARD else reverse_complement(dna)

    def wrap(self, position: int) -> int:
        """The position between 0 and the length that names the same base."""
        return position % len(self) if self.circular else position

    def holds(self, span: Span) -> bool:
        """Whether the span begins on this genome and, on a circle, does not lap itself."""
        last = span.start + len(self) if self.circular else len(self)
        return 0 <= span.start < len(self) and span.end <= last

    def pieces(self, span: Span) -> tuple[Span, ...]:
        """A span in wrapped coordinates: two pieces if it runs over the origin."""
        if 0 <= span.start < span.end <= len(self.sequence):
            return (span,)
        span = wrapped(span, self)
        if span.end <= len(self) or not self.circular:
            return (span,)
        return Span(span.start, len(self)), Span(0, span.end - len(self))

    def overlap(self, one: Span, other: Span) -> int:
        """How many bases two spans share."""
        if min(one.start, other.start) >= 0 and max(one.end, other.end) <= len(self.sequence):
            return max(0, min(one.end, other.end) - max(one.start, other.start))
        return sum(
            max(0, min(a.end, b.end) - max(a.start, b.start))
            for a in self.pieces(one)
            for b in self.pieces(other)
        )

    def excerpt(self, span: Span) -> "Genome":
        """A stretch within the first turn, as a linear sequence of its own."""
        repeats = tuple(
            Span(max(each.start, span.start), min(each.end, span.end)).shifted(-span.start)
            for each in self.repeats
            if each.start < span.end and each.end > span.start
        )
        return replace(self, sequence=self.fetch(span), circular=False, repeats=repeats)

    def rotated(self, origin: int) -> "Genome":
        """The same circle, read from the base at `origin`."""
        if origin and not self.circular:
            raise InputError(f"{self.name} is linear, so its origin cannot move")
        moved = (piece for span in self.repeats for piece in self.pieces(span.shifted(-origin)))
        sequence = self.fetch(Span(origin, origin + len(self)))
        return replace(self, sequence=sequence, repeats=tuple(sorted(moved)))

    def reverse_complement(self) -> "Genome":
        repeats = tuple(span.mirrored(len(self)) for span in reversed(self.repeats))
        return replace(self, sequence=reverse_complement(self.sequence), repeats=repeats)


def wrapped(span: Span, genome: Genome) -> Span:
    """The same bases, beginning within the first turn of a circle."""
    return span.shifted(genome.wrap(span.start) - span.start)
