"""A table of all the genomes, and the ways from its cells to the tracks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

from cristae.genome import Span
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.editing.selection import GenePart, Kind
from cristae_workbench.state.genome_set.members import Members
from cristae_workbench.state.workspace import Workspace

if TYPE_CHECKING:
    from cristae.curation.genome_set.members import StandingGene

Table = TypeVar("Table")
WAITING = "Waiting to be predicted"


@dataclass(frozen=True, eq=False)
class Tabulated(Generic[Table]):
    members: Members
    titles: tuple[str, ...]
    table: Table


class SetTable(Derived[tuple[Members, tuple[str, ...]], Tabulated[Table]]):
    """`tabulate` runs on the worker's thread. Its rows are the members.

    Whoever shows it calls `catch_up`, so that a table which nobody sees costs nothing.
    """

    def __init__(self, space: Workspace, title: str, tabulate: Callable[[Members], Table]) -> None:
        super().__init__(
            space.add_worker(streaming=True),
            title,
            lambda inputs, _: Tabulated(*inputs, tabulate(inputs[0])),
        )
        self._space = space
        space.genome_set.changed.connect(self._drop_if_renumbered)

    def inputs(self) -> tuple[Members, tuple[str, ...]] | None:
        genomes = self._space.genome_set
        return (genomes.members, tuple(genomes.titles)) if genomes.members else None

    def _drop_if_renumbered(self) -> None:
        old = _rows(self.result.members) if self.result else []
        if old != _rows(self._space.genome_set.members[: len(old)]):
            self.forget()  # A click on a row would lead to another genome.
            self.announce()


def _rows(members: Members) -> list[tuple[str, str]]:
    return [(each.genome.name, each.document.file_name) for each in members]


def holdups(space: Workspace) -> dict[int, str]:
    """For each member that has no prediction: `WAITING`, or why it failed."""
    members = space.genome_set.members
    found = {index: WAITING for index, member in enumerate(members) if not member.annotation}
    for index, (tried, reason) in space.annotations.failures.items():
        if index < len(members) and tried is members[index].document:
            found[index] = f"Not predicted: {reason}"
    return found


def mark_of(holdup: str, *, shown: bool) -> str:
    """The sign before a genome's name."""
    if shown:
        return "▸"
    return "…" if holdup == WAITING else "⚠" if holdup else ""


def in_genome(space: Workspace, index: int, then: Callable[[], object]) -> None:
    """Show that genome, and go on once it is there."""
    if index == space.record_index:
        space.storage.choose_record(index)  # It calls off any other that is on its way.
        then()
    else:
        space.storage.choose_record(index, then=then)


def go_to_intron(space: Workspace, index: int, gene: StandingGene, intron: Span) -> None:
    def choose() -> None:
        space.genome_set.go_to(index, gene)
        if len(runs := gene.feature.local_runs) > 1:
            space.selection.choose(next((run for run in runs if intron in run.introns), runs[0]))
        if (shape := space.selection.shape) and intron in shape.introns:
            space.selection.choose_part(GenePart(Kind.INTRON, shape.introns.index(intron)))
            space.viewport.show(intron, margin=True)

    in_genome(space, index, choose)


def search_in(space: Workspace, index: int, family: str) -> None:
    def search() -> None:
        space.annotations.now()  # The search leaves out the frames that predicted genes have.
        space.matching.search(family)

    in_genome(space, index, search)
