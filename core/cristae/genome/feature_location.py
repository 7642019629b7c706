"""Where a feature lies, and INSDC's text for that, such as `complement(join(<1..20,81..99))`.

The text is here and not among the formats, for qualifiers such as /anticodon hold it too.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from cristae.errors import InputError
from cristae.genome.location import Span, Strand
from cristae.genome.sequence import Genome

_NUMBER = "[0-9]{1,12}"
_RANGE = re.compile(rf"([<>]?)({_NUMBER})(?:\.\.([<>]?)({_NUMBER})(>?))?")
_BETWEEN = re.compile(rf"({_NUMBER})\^({_NUMBER})")
_VAGUE_END = rf"(?:[<>]?{_NUMBER}|\({_NUMBER}\.{_NUMBER}\)|one-of\({_NUMBER}(?:,{_NUMBER})*\))"
_VAGUE = re.compile(rf"{_NUMBER}\.{_NUMBER}|{_VAGUE_END}(?:\.\.{_VAGUE_END})?")
_REMOTE = re.compile(r"([^(),]+):([^:]*)")
_OPERATOR = re.compile(r"(complement|join|order)\((.*)\)")
LONGEST_CIS = 10_000
"""Bases. In a trans-spliced gene, a longer gap is a trans-splice, though the parts be in line."""
_DEEPEST = 8
"""Real locations nest two or three operators."""


@dataclass(frozen=True)
class Part:
    """One stretch of a feature, which may go on past its left or right end.

    `between` marks a site between the span's two bases. `remote` is the accession of the record
    that the span is on, if it is not this one. `vague` has the text of a rare form such as
    `(3.5)..20`, whose outer bounds are the span.
    """

    span: Span
    strand: Strand = Strand.FORWARD
    open_left: bool = False
    open_right: bool = False
    between: bool = False
    remote: str = ""
    vague: str = ""

    @property
    def head(self) -> int:
        """The position of its 5' base."""
        return self.span.start if self.strand is Strand.FORWARD else self.span.end - 1

    @property
    def tail(self) -> int:
        """The position of its 3' base."""
        return self.span.end - 1 if self.strand is Strand.FORWARD else self.span.start

    @property
    def open_start(self) -> bool:
        """Whether it goes on before its 5' end."""
        return self.open_left if self.strand is Strand.FORWARD else self.open_right

    @property
    def open_stop(self) -> bool:
        """Whether it goes on after its 3' end."""
        return self.open_right if self.strand is Strand.FORWARD else self.open_left

    def opened(self, *, start: bool = False, stop: bool = False) -> "Part":
        left, right = (start, stop)[:: self.strand]
        return replace(self, open_left=left, open_right=right)

    def at(self, span: Span) -> "Part":
        """Moved to a span. Vague text would name the wrong bases there, so it becomes < and >."""
        if self.vague and span != self.span:
            return replace(self, span=span, vague="", open_left=True, open_right=True)
        return replace(self, span=span)

    def mirrored(self, length: int) -> "Part":
        moved = self.at(self.span.mirrored(length))
        left, right = moved.open_right, moved.open_left
        return replace(moved, strand=self.strand.opposite, open_left=left, open_right=right)

    def pieces(self, genome: Genome) -> tuple["Part", ...]:
        """In wrapped coordinates, from 5' to 3': two pieces if it runs over the origin."""
        if self.remote:
            return (self,)
        spans = genome.pieces(self.span)
        if self.between or self.vague or len(spans) == 1:
            return (replace(self, span=self.span.shifted(spans[0].start - self.span.start)),)
        left = replace(self, span=spans[0], open_right=False)
        return (left, replace(self, span=spans[1], open_left=False))[:: self.strand]


def placed(parts: Sequence[Part], genome: Genome, *, in_line: bool = True) -> tuple[Part, ...]:
    """Parts in their one normal form, with the halves of a part over the origin made whole.

    Parts that follow each other along one strand, within one turn, are unwrapped from the
    leftmost as a gene's exons are. Others each begin on the genome. If not `in_line`, that holds
    for each run of parts that lie no further apart than LONGEST_CIS.
    """
    size = len(genome)
    if len(parts) == 1 and 0 <= parts[0].span.start < parts[0].span.end <= size:
        return tuple(parts)
    whole: list[Part] = []
    for part in (piece for each in parts for piece in each.pieces(genome)):
        if whole and genome.circular and _are_halves(whole[-1], part, size):
            left, right = (whole.pop(), part)[:: part.strand]
            span = Span(left.span.start, size + right.span.end)
            part = replace(left, span=span, open_right=right.open_right)
        whole.append(part)
    if not genome.circular or any(part.remote for part in whole):
        return tuple(whole)
    runs = [whole[:1]]
    for before, part in pairwise(whole):
        left, right = (before, part)[:: part.strand]
        gap = (right.span.start - left.span.end) % size
        near = before.strand is part.strand and gap <= LONGEST_CIS
        if not (in_line or near):
            runs.append([])
        runs[-1].append(part)
    return tuple(part for run in runs for part in _unwrapped(run, size))


def _unwrapped(whole: list[Part], size: int) -> tuple[Part, ...]:
    if len({part.strand for part in whole}) != 1:
        return tuple(whole)
    line: list[Part] = []
    for part in whole[:: whole[0].strand]:
        while line and part.span.start < line[-1].span.start:
            part = replace(part, span=part.span.shifted(size))
        line.append(part)
    fits = max(part.span.end for part in line) <= line[0].span.start + size
    return tuple(line[:: whole[0].strand] if fits else whole)


def _are_halves(first: Part, second: Part, size: int) -> bool:
    left, right = (first, second)[:: first.strand]
    return (
        first.strand is second.strand
        and not any(part.remote or part.between or part.vague for part in (left, right))
        and not (left.open_right or right.open_left)
        and (left.span.end, right.span.start) == (size, 0)
        and right.span.end <= left.span.start
    )


def parse_location(text: str, genome: Genome) -> tuple[Part, ...]:
    """The parts from 5' to 3', as written."""
    return tuple(_parts("".join(text.split()), genome, 0))


def format_location(parts: Sequence[Part], genome: Genome, *, joined: bool = True) -> str:
    """With `order` in place of `join` if the parts are not joined."""
    pieces = [piece for part in parts for piece in part.pieces(genome)]
    reverse = all(piece.strand is Strand.REVERSE for piece in pieces)
    items = [
        text if reverse or piece.strand is Strand.FORWARD else f"complement({text})"
        for piece in (pieces[::-1] if reverse else pieces)
        for text in [_text(piece, genome)]
    ]
    inner = items[0] if len(items) == 1 else f"{'join' if joined else 'order'}({','.join(items)})"
    return f"complement({inner})" if reverse else inner


def _text(part: Part, genome: Genome) -> str:
    first, last = part.span.start + 1, part.span.end
    left, right = "<" * part.open_left, ">" * part.open_right
    if part.vague:
        text = part.vague
    elif part.between:
        text = f"{first}^{last if part.remote else genome.wrap(last - 1) + 1}"
    elif first == last and not (left or right):
        text = str(first)
    else:
        text = f"{left}{first}..{right}{last}"
    return f"{part.remote}:{text}" if part.remote else text


def _parts(text: str, genome: Genome, depth: int) -> list[Part]:
    if (found := _OPERATOR.fullmatch(text)) and depth < _DEEPEST:
        parts = [part for item in _items(found[2]) for part in _parts(item, genome, depth + 1)]
        if found[1] != "complement":
            return parts
        return [replace(part, strand=part.strand.opposite) for part in reversed(parts)]
    remote, text = found.groups() if (found := _REMOTE.fullmatch(text)) else ("", text)
    blank = Part(Span(0, 1), remote=remote)
    if found := _RANGE.fullmatch(text):
        first, last = int(found[2]), int(found[4] or found[2])
        part = replace(blank, open_left=found[1] == "<", open_right=">" in found.groups())
    elif found := _BETWEEN.fullmatch(text):
        first, last = int(found[1]), int(found[2])
        part = replace(blank, between=True)
    elif _VAGUE.fullmatch(text):
        numbers = list(map(int, re.findall("[0-9]+", text)))
        first, last = min(numbers), max(numbers)
        part = replace(blank, vague=text)
    else:
        raise InputError(f"{text[:60]!r} is not a location")
    # Some programs write a feature over the origin as 900..20.
    span = Span(first - 1, last if last >= first else max(last + len(genome), first))
    if not (remote or genome.holds(span)):
        raise InputError(f"{first}..{last} is not on {genome.name}, which has {len(genome)} bases")
    return [replace(part, span=span)]


def _items(text: str) -> Iterator[str]:
    """Split at the commas outside brackets."""
    depth = start = 0
    for found in re.finditer("[(),]", text):
        depth += {"(": 1, ")": -1, ",": 0}[found[0]]
        if found[0] == "," and not depth:
            yield text[start : found.start()]
            start = found.end()
    yield text[start:]
