"""Genomes against genes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cristae.curation.genome_set.assemblies import assemblies_of
from cristae.curation.genome_set.departures import Departure, FamilyKey, departures, families_of
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene


class MatrixCell(NamedTuple):
    """`copies` has the best first. With none, `home` may be another contig that has the gene."""

    copies: Sequence[StandingGene]
    departures: Sequence[Departure]
    home: int | None = None


@dataclass(frozen=True, eq=False)
class GeneMatrix:
    """A row for each member. `families` are the proteins, the rRNAs and then the tRNAs."""

    members: Sequence[Member]
    families: tuple[FamilyKey, ...]
    departures: dict[tuple[int, FamilyKey], Departure]
    _homes: dict[int, dict[FamilyKey, int]]

    @classmethod
    def of(cls, members: Sequence[Member]) -> "GeneMatrix":
        found = {(each.index, each.family): each for each in departures(members)}
        homes: dict[int, dict[FamilyKey, int]] = {}
        for contigs in assemblies_of(members):
            own = {family: index for index in contigs for family in families_of(members[index])}
            homes |= dict.fromkeys(contigs, own)
        every = {family for own in homes.values() for family in own} | {f for _, f in found}
        return cls(members, tuple(sorted(every, key=table_order)), found, homes)

    def cell(self, index: int, families: Sequence[FamilyKey]) -> MatrixCell:
        """That of one family, or of several taken together."""
        own, homes = families_of(self.members[index]), self._homes[index]
        copies = [gene for family in families for gene in own.get(family, ())]
        odd = [self.departures[index, f] for f in families if (index, f) in self.departures]
        home = None if copies else next((homes[f] for f in families if f in homes), None)
        return MatrixCell(copies, odd, home)


def table_order(family: FamilyKey) -> tuple[int, str]:
    """By kind, and then by name with rps3 before rps10."""
    padded = re.sub(r"[0-9]+", lambda number: number[0].zfill(4), family.name)
    return list(GeneKind).index(family.kind), padded
