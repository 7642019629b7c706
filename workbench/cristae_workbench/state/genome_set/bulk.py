"""Verdicts on whole kinds of gene in some genomes, counted before they are passed."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from cristae.curation import Change, Status
from cristae.curation.genome_set.bulk import (
    BulkVerdict,
    GeneBatch,
    Ruling,
    covered,
    is_frameshifted,
    ruled,
)
from cristae.curation.genome_set.departures import departures
from cristae.curation.genome_set.members import Member, StandingGene
from cristae.reports.wording import counted
from cristae_workbench.state.workspace import Workspace


@dataclass(frozen=True, eq=False)
class Bulk:
    """`members` are those of the chosen genomes whose prediction is up to date, by index.

    `behind` counts the others. `spared` has the `id()` of each gene that is to be left alone.
    """

    members: dict[int, Member]
    behind: int
    spared: frozenset[int]

    @classmethod
    def of(cls, space: Workspace, indices: Iterable[int], *, spare_odd: bool) -> Bulk:
        every, current = space.genome_set.now(), space.annotations.of
        chosen = {index: every[index] for index in indices}
        ready = {n: m for n, m in chosen.items() if m.annotation and m.annotation is current(n)}
        behind = len(chosen) - len(ready)
        odd = departures(every) if spare_odd else ()
        return cls(ready, behind, frozenset(id(each.gene) for each in odd if each.gene))

    def genes(self, ruling: Ruling) -> list[StandingGene]:
        return [gene for member in self.members.values() for gene in self._genes(member, ruling)]

    @property
    def frameshifted(self) -> int:
        """The genes that are still to be reviewed, and are left alone for a frameshift."""
        return sum(
            gene.status is not Status.ACCEPTED and is_frameshifted(member, gene)
            for member in self.members.values()
            for gene in member.genes
            if gene.feature.kind == "CDS"
        )

    def title(self, rulings: Collection[Ruling]) -> str:
        """As "Accept 80 sure genes and 150 tRNAs in 6 genomes". Empty if nothing would change."""
        clauses = []
        for verdict in BulkVerdict:
            counts = (
                (len(self.genes(each)), each.batch) for each in rulings if each.verdict is verdict
            )
            if amounts := [counted(count, batch) for count, batch in counts if count]:
                *most, last = amounts
                clauses.append(
                    f"{verdict} {', '.join(most)} and {last}" if most else f"{verdict} {last}"
                )
        if not (text := ", and ".join(clauses)):
            return ""
        return f"{text[0].upper()}{text[1:]} in {counted(len(self._plan(rulings)), 'genome')}"

    def changes(self, rulings: Collection[Ruling]) -> dict[int, Change]:
        title = self.title(rulings)
        return {
            index: Change(title, ruled(self.members[index].document, genes))
            for index, genes in self._plan(rulings).items()
        }

    def _plan(self, rulings: Collection[Ruling]) -> dict[int, dict[Ruling, list[StandingGene]]]:
        every = {n: {r: self._genes(m, r) for r in rulings} for n, m in self.members.items()}
        return {index: genes for index, genes in every.items() if any(genes.values())}

    def _genes(self, member: Member, ruling: Ruling) -> list[StandingGene]:
        genes = covered(member, ruling)
        return [
            g for g in genes if ruling.verdict is BulkVerdict.REJECT or id(g) not in self.spared
        ]


def verdicts_for(batch: GeneBatch) -> list[BulkVerdict]:
    """A protein gene is rejected one at a time, for another structure may take its place."""
    return [BulkVerdict.ACCEPT] if batch is GeneBatch.SURE else list(BulkVerdict)
