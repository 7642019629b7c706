"""A feature of any kind, with all that a sequence database can say about it."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from cristae.errors import InputError
from cristae.genome.feature_location import Part, format_location, parse_location, placed
from cristae.genome.location import Span, Strand
from cristae.genome.sequence import Genome

Qualifier = tuple[str, str | None]
"""A key and its value, which is None for a flag such as /pseudo."""

_POSITION = re.compile(r"(\(\s*pos\s*:)(.*?)(,\s*aa\s*:.*)", re.DOTALL)
_RANGE = re.compile(r"()((?:complement\(|join\(|[0-9]).*)()")
_PLACES = {
    "anticodon": _POSITION,
    "transl_except": _POSITION,
    "rpt_unit_range": _RANGE,
    "tag_peptide": _RANGE,
}
"""The qualifiers that hold a location, which is the second group of each pattern."""


@dataclass(frozen=True)
class GenomeFeature:
    """`kind` is an INSDC key, such as CDS or tRNA. Qualifiers keep their order and repeats.

    Parts run from 5' to 3', so from right to left on the reverse strand, and are unwrapped as
    `placed` says. `joined` is False for INSDC's order(): parts that make no one molecule.
    """

    kind: str
    parts: tuple[Part, ...]
    qualifiers: tuple[Qualifier, ...] = ()
    joined: bool = True

    def __post_init__(self) -> None:
        if not self.parts:
            raise ValueError(f"a {self.kind} feature needs a location")

    @classmethod
    def parse(
        cls, kind: str, location: str, genome: Genome, qualifiers: Iterable[Qualifier] = ()
    ) -> "GenomeFeature":
        """From INSDC's text for a location, which counts from 1."""
        parts = parse_location(location, genome)
        return cls(kind, parts, tuple(qualifiers), "order(" not in location).placed(genome)

    def location(self, genome: Genome) -> str:
        """The text that `parse` reads back without loss."""
        return format_location(self.parts, genome, joined=self.joined)

    @property
    def local_parts(self) -> tuple[Part, ...]:
        return tuple(part for part in self.parts if not part.remote)

    @property
    def span(self) -> Span:
        """From the leftmost base on this genome to the rightmost; the first base if it has none."""
        spans = [part.span for part in self.local_parts] or [Span(0, 1)]
        return Span(min(span.start for span in spans), max(span.end for span in spans))

    @property
    def strand(self) -> Strand:
        """That of the first part."""
        return self.parts[0].strand

    @property
    def name(self) -> str:
        return self.get("gene") or self.get("product") or self.get("locus_tag") or self.kind

    def get(self, key: str) -> str:
        """A qualifier's first value. It is empty for a flag, and if there is none."""
        return next((value or "" for name, value in self.qualifiers if name == key), "")

    def has(self, key: str) -> bool:
        return any(name == key for name, _ in self.qualifiers)

    def with_qualifier(self, key: str, value: str | None) -> "GenomeFeature":
        """With one such qualifier: in the place of the first, or else at the end."""
        keys = [name for name, _ in self.qualifiers]
        at = keys.index(key) if key in keys else len(keys)
        others = self.without(key).qualifiers
        return replace(self, qualifiers=(*others[:at], (key, value), *others[at:]))

    def without(self, *keys: str) -> "GenomeFeature":
        return replace(self, qualifiers=tuple(q for q in self.qualifiers if q[0] not in keys))

    def bases(self, genome: Genome) -> str:
        """The spliced sequence of the parts on this genome."""
        parts = (part for part in self.local_parts if not part.between)
        return "".join(genome.fetch(part.span, part.strand) for part in parts)

    def placed(self, genome: Genome) -> "GenomeFeature":
        """With its parts in normal form, so that equal locations compare equal."""
        return replace(
            self, parts=placed(self.parts, genome, in_line=not self.has("trans_splicing"))
        )

    def shifted(self, distance: int, genome: Genome) -> "GenomeFeature":
        """Moved along the genome, with the positions in qualifiers such as /anticodon."""

        def move(part: Part) -> Part:
            start = genome.wrap(part.span.start + distance)
            return part.at(Span(start, start + len(part.span)))

        return self._moved(move, genome)

    def mirrored(self, genome: Genome) -> "GenomeFeature":
        """The same feature on the reverse complement."""
        return self._moved(lambda part: part.mirrored(len(genome)), genome)

    def _moved(self, move: Callable[[Part], Part], genome: Genome) -> "GenomeFeature":
        if self.kind == "source" and [p.span for p in self.parts] == [Span(0, len(genome))]:
            return self

        def moved(parts: Iterable[Part]) -> tuple[Part, ...]:
            return tuple(part if part.remote else move(part) for part in parts)

        def follow(key: str, value: str | None) -> Qualifier:
            found = _PLACES[key].fullmatch(value or "") if key in _PLACES else None
            if not found:
                return key, value
            try:
                parts = moved(placed(parse_location(found[2], genome), genome))
            except InputError:
                return key, value  # Text that names no place has nothing to follow.
            if key == "rpt_unit_range":  # It has no strand.
                parts = tuple(replace(part, strand=Strand.FORWARD) for part in parts)
            return key, found[1] + format_location(parts, genome) + found[3]

        qualifiers = tuple(follow(*each) for each in self.qualifiers)
        return replace(self, parts=moved(self.parts), qualifiers=qualifiers).placed(genome)
