"""Every genome of the project with its genes as they stand. A worker keeps them fresh."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from cristae.curation.genome_set.titles import titles_of
from cristae.progress import Progress
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.files.storage import Storage
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.predicting.annotations import RecordAnnotations
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.curation.genome_set.members import Member, StandingGene

Members = tuple["Member", ...]


def _listed(members: Members, _: Progress) -> Members:
    for member in members:
        member.by_name  # noqa: B018  It is kept, and too slow for the window's thread.
    return members


class GenomeSet(Derived[Members, Members]):
    """`members` are in the project's order, and may be an edit behind.

    A member stays the same object as long as its document and its annotation do.
    """

    def __init__(
        self,
        shown: Shown,
        workers: Workers,
        selection: Selection,
        annotations: RecordAnnotations,
        storage: Storage,
    ) -> None:
        super().__init__(workers.add(streaming=True), "Listing the genes", _listed)
        self.titles: list[str] = []
        self._shown, self._selection = shown, selection
        self._annotations, self._storage = annotations, storage
        self._known: Members = ()
        self._project = shown.project
        shown.study_changed.connect(self._follow_project)
        storage.records_changed.connect(self.now)  # No index may point to another's member.
        shown.document_changed.connect(self._follow_edit)
        for event in (shown.settled, shown.annotation_changed, annotations.surveyed):
            event.connect(self.catch_up)

    @property
    def members(self) -> Members:
        return self.result or ()

    @property
    def selected(self) -> StandingGene | None:
        """The gene of the shown member that the selection is a version of."""
        index, chosen = self._shown.record_index, self._selection.feature or self._selection.gene
        if not chosen or index >= len(self.members):
            return None
        return self.members[index].standing_for(chosen)

    def inputs(self) -> Members | None:
        if not (project := self._shown.project):
            return None
        from cristae.curation.genome_set.members import Member  # It brings the engine with it.

        known = {(id(each.document), id(each.annotation)): each for each in self._known}
        annotations = map(self._annotations.last_of, range(len(project.histories)))
        self._known = tuple(
            known.get((id(document), id(annotation))) or Member(document, annotation)
            for document, annotation in zip(project.documents, annotations, strict=True)
        )
        return self._known

    def announce(self) -> None:
        self.titles = titles_of([each.document for each in self.members])
        self.changed.emit()

    def go_to(self, index: int, gene: StandingGene | None = None) -> None:
        """Show that member, with this gene of it selected."""
        if index == self._shown.record_index:
            self._storage.choose_record(index)  # It calls off any other that is on its way.
            self._choose(gene)
        else:
            self._storage.choose_record(index, then=partial(self._choose, gene))

    def _choose(self, gene: StandingGene | None) -> None:
        if not (gene and self._shown.document):
            return
        feature = gene.feature
        if feature.predicted:
            self._selection.choose(feature.gene or feature, reveal=True)
        else:
            now = (each for each in self._shown.document.features if each.id == feature.id)
            self._selection.choose(next(now, None), reveal=True)

    def _follow_project(self) -> None:
        if self._shown.project is not self._project:
            self._project = self._shown.project
            self.forget()
            self.announce()

    def _follow_edit(self) -> None:
        if not self._shown.dragged:
            self.catch_up()
