"""Genomes with known genes, against which bonuses are judged."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from cristae.evaluation import Accuracy, compare, conserved_only
from cristae.genome import Gene
from cristae.hints import Bonuses, Pin

if TYPE_CHECKING:
    from cristae.decoding import Lattice


class Scope(Enum):
    """What the known genes say of the rest of the genome."""

    ALL = "all"
    """They are all its genes."""
    CONSERVED = "conserved"
    """They are a public record's, of which only whole conserved genes can be trusted."""
    ACCEPTED = "accepted"
    """They are some of its genes. Only predictions that overlap them count."""


@dataclass(frozen=True, eq=False)
class Target:
    """`bonuses` are those in force, from which a sweep or a fit departs."""

    lattice: Lattice
    bonuses: Bonuses
    genes: tuple[Gene, ...]
    scope: Scope = Scope.CONSERVED
    pins: tuple[Pin, ...] = ()

    @property
    def trusted(self) -> tuple[Gene, ...]:
        if self.scope is Scope.CONSERVED:
            return conserved_only(self.lattice.genome, self.genes, (), self.lattice.model.clade)[0]
        return self.genes

    def judge(self, predicted: Iterable[Gene]) -> Accuracy:
        genome, clade = self.lattice.genome, self.lattice.model.clade
        known = tuple(map(clade.named, self.genes))
        if self.scope is Scope.CONSERVED:
            known, predicted = conserved_only(genome, known, predicted, clade)
        elif self.scope is Scope.ACCEPTED:
            predicted = [g for g in predicted if any(self._rivals(g, other) for other in known)]
        return compare(genome, known, predicted, clade)

    def accuracy(self, groups: Mapping[str, float]) -> Accuracy:
        """With these bonuses in place of its own."""
        return self.judge(self.lattice.decode(self.bonuses.updated(groups), self.pins).genes)

    def _rivals(self, one: Gene, other: Gene) -> bool:
        """Neighbours may share a few bases, so a rival must lie over much of the shorter gene."""
        shared = self.lattice.genome.overlap(one.span, other.span)
        return 4 * shared >= min(len(one.span), len(other.span))
