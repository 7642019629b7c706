"""How many problems each genome of a set has. Only the shown one is checked after every edit."""

from __future__ import annotations

from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from cristae.curation.project_predictions import PackedPrediction
from cristae.progress import Progress, portion
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.review.findings import problems_of
from cristae_workbench.state.workspace import Workspace

if TYPE_CHECKING:
    from cristae.curation.genome_set.members import Member


def _count(member: Member, packed: PackedPrediction | None, progress: Progress) -> int:
    from cristae.curation import checks, prediction
    from cristae.curation.prediction_packing import unpack_groundwork
    from cristae.curation.regions import in_regions

    document, annotation = member.document, member.annotation
    if not annotation or in_regions(document):
        return len(checks.problems(document))
    analysis = prediction.analyse(
        document, None, progress, None, unpack_groundwork(document, packed)
    )
    return len(problems_of(document, analysis, annotation.genes, annotation))


class SetProblems(Derived[tuple["Member", ...], list[int]]):
    """`result` has a count for each member. Whoever shows it calls `catch_up`."""

    def __init__(self, space: Workspace) -> None:
        super().__init__(space.add_worker(), "Checking the genomes", self._count_all)
        self._space = space
        self._counts: WeakKeyDictionary[Member, int] = WeakKeyDictionary()
        self._packed: dict[Member, PackedPrediction | None] = {}

    def inputs(self) -> tuple[Member, ...] | None:
        members = self._space.genome_set.members
        return members if members[1:] else None

    def catch_up(self) -> None:
        if project := self._space.project:
            kept = map(project.predictions.get, project.histories)
            self._packed = dict(zip(self._space.genome_set.members, kept, strict=False))
        super().catch_up()

    def _count_all(self, members: tuple[Member, ...], progress: Progress) -> list[int]:
        for index, member in enumerate(members):
            if member not in self._counts:
                share = portion(progress, index / len(members), (index + 1) / len(members))
                self._counts[member] = _count(member, self._packed.get(member), share)
        return [self._counts[each] for each in members]
