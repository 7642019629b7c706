"""Other bases in the place of some of a genome's, and where every place then lies."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cristae.genome.bases import encode
from cristae.genome.correction import Correction
from cristae.genome.location import Span
from cristae.genome.sequence import Genome

_LEAST_SAME = 0.9
"""The share of bases that stay through a correction. By chance, a rotation leaves at most half."""


class Piece(NamedTuple):
    """As much of a replacement as lies on one side of the origin."""

    start: int
    end: int
    bases: str


@dataclass(frozen=True)
class Replacement:
    """On `genome`, `bases` take the place of `count` bases from `start`. Either may be none.

    The new bases stand for the old ones from the left, and any more belong with the last of those.
    Bases that replace none belong only to what lies on both sides of them.
    """

    genome: Genome
    start: int
    count: int
    bases: str

    @classmethod
    def narrowed(cls, genome: Genome, start: int, count: int, bases: str) -> "Replacement":
        """Without the bases at either end that stay, so that the places among them stay too."""
        was = bases_at(genome, start, count)
        left, right = common_ends(was, bases)
        if was and left + right == len(was) < len(bases):
            # Bases that are added at an end of the range still belong to it.
            left, right = (left, right - 1) if not left else (left - (not right), right)
        return cls(genome, start, count, bases).trimmed(left, right)

    @property
    def exact(self) -> "Replacement":
        """Of only the bases that differ."""
        return self.trimmed(*common_ends(self.was, self.bases))

    def equivalents(self) -> list["Replacement"]:
        """Each place at which it gives the same sequence, from left to right.

        Bases that are only added, or only deleted, slide along a repeat of themselves.
        """
        if self.count and self.bases:
            return [self]
        genome, size, found = self.genome, len(self.genome), {0: self}
        for step in (-1, 1):
            start, unit = self.start, self.bases or self.was
            while len(found) < size:
                if step > 0 and bases_at(genome, start + self.count, 1) == unit[0]:
                    unit = unit[1:] + unit[0]
                elif step < 0 and bases_at(genome, start - 1, 1) == unit[-1]:
                    unit = unit[-1] + unit[:-1]
                else:
                    break
                start += step
                if not (genome.circular or 0 <= start <= size - self.count):
                    break
                slid = replace(self, start=genome.wrap(start), bases=unit if self.bases else "")
                found[start - self.start] = slid
        return [found[distance] for distance in sorted(found)]

    @property
    def growth(self) -> int:
        return len(self.bases) - self.count

    @property
    def was(self) -> str:
        return bases_at(self.genome, self.start, self.count)

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """From right to left, so that each can be made without moving the next."""
        start, size = self.start, len(self.genome)
        if start + self.count <= size:
            return (Piece(start, start + self.count, self.bases),)
        room = size - start
        head = Piece(0, self.count - room, self.bases[room:])
        return Piece(start, size, self.bases[:room]), head

    @cached_property
    def sequence(self) -> str:
        sequence = self.genome.sequence
        for start, end, bases in self.pieces:
            sequence = sequence[:start] + bases + sequence[end:]
        return sequence

    @cached_property
    def result(self) -> Genome:
        repeats = tuple(filter(None, map(self.span, self.genome.repeats)))
        return replace(self.genome, sequence=self.sequence, repeats=repeats)

    @property
    def lead(self) -> int:
        """How far the bases before it move, which they do if it runs over the origin."""
        over = self.start + self.count > len(self.genome)
        return len(self.pieces[-1].bases) - self.pieces[-1].end if over else 0

    @property
    def correction(self) -> Correction:
        """On the result."""
        return Correction(self.start + self.lead, self.was, self.bases)

    def left_edge(self, position: int) -> int:
        """Where a stretch that began at this boundary begins. Turns of a circle are kept."""
        return self._edge(*divmod(position, len(self.genome)), after_new_bases=True)

    def right_edge(self, position: int) -> int:
        """Where a stretch that ended at this boundary ends."""
        turns, last = divmod(position - 1, len(self.genome))
        return self._edge(turns, last + 1, after_new_bases=False)

    def span(self, span: Span) -> Span | None:
        """None if no base of it is left."""
        start, end = self.left_edge(span.start), self.right_edge(span.end)
        return Span(start, end) if start < end else None

    def touches(self, span: Span) -> bool:
        """Whether it changes the bases of a span."""
        if self.count:
            return bool(self.genome.overlap(span, Span(self.start, self.start + self.count)))
        return 0 < (self.start - span.start) % len(self.genome) < len(span)

    def distance(self, start: int, end: int) -> int:
        """The bases between it and a stretch, which may have none."""
        size = len(self.genome)
        turns = (0, -size, size) if self.genome.circular else (0,)
        return min(max(start + t - self.start - self.count, self.start - end - t, 0) for t in turns)

    def trimmed(self, left: int, right: int) -> "Replacement":
        """Without so many of the old and the new bases at each end."""
        start, count = self.start + left, self.count - left - right
        # Bases that follow the last one are added there, so that no other base is renumbered.
        start = start if start == len(self.genome) and not count else self.genome.wrap(start)
        return Replacement(self.genome, start, count, self.bases[left : len(self.bases) - right])

    def _edge(self, turns: int, at: int, *, after_new_bases: bool) -> int:
        moved = at + turns * (len(self.genome) + self.growth)
        for start, end, bases in self.pieces:
            if at > end or (at == end and (start < end or after_new_bases)):
                moved += len(bases) - (end - start)
            elif at > start:
                moved -= max(at - start - len(bases), 0)
        return moved


def correction_between(old: Genome, new: Genome) -> Replacement | None:
    """One replacement that makes the new sequence of the old. None if it is only turned."""
    if len(old) == len(new):
        same = encode(old.sequence) == encode(new.sequence)
        if same.mean() < _LEAST_SAME:
            return None
    return Replacement(old, 0, len(old), new.sequence).exact


def bases_at(genome: Genome, start: int, count: int) -> str:
    """So many bases of the forward strand, which may be none."""
    return genome.fetch(Span(start, start + count)) if count else ""


def common_ends(one: str, other: str) -> tuple[int, int]:
    """How many letters two texts share at the left, and how many of the rest at the right."""
    left = _common_start(one, other)
    return left, _common_start(one[left:][::-1], other[left:][::-1])


def _common_start(one: str, other: str) -> int:
    size = min(len(one), len(other))
    first, second = (np.frombuffer(each[:size].encode(), np.uint8) for each in (one, other))
    differing = first != second
    return int(differing.argmax()) if differing.any() else size
