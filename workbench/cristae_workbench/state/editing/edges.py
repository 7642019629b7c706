"""Moving the selected edge, by pointer or by key, among the sites that it could have."""

from functools import partial

from cristae.curation import edits, structure
from cristae.errors import EditError
from cristae.genome import Gene, Span
from cristae.reports.wording import position_text
from cristae_workbench.state.editing.editor import Editor
from cristae_workbench.state.editing.inspection import Inspection
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import GenePart, Kind, Selection
from cristae_workbench.state.editing.sites import Site, sites_for
from cristae_workbench.state.events import Event
from cristae_workbench.state.shown import Shown


class Edges:
    """`preview` is the shape under the pointer. It enters the document when the drag ends."""

    def __init__(
        self,
        shown: Shown,
        selection: Selection,
        marking: Marking,
        inspection: Inspection,
        editor: Editor,
    ) -> None:
        self.preview: Gene | None = None
        self.dragging = False
        self.changed: Event[[]] = Event()
        self._shown, self._selection, self._marking = shown, selection, marking
        self._inspection, self._editor = inspection, editor
        self._position = 0
        self._found: tuple[object, list[Site]] = None, []
        shown.selection_changed.connect(self.drop)

    @property
    def edge(self) -> GenePart | None:
        part = self._selection.part
        return part if part and part.is_edge else None

    @property
    def position(self) -> int | None:
        shape, edge = self._selection.shape, self.edge
        if self.preview:
            return self._position
        return edge.position(shape) if edge and shape else None

    @property
    def sites(self) -> list[Site]:
        study, shape, edge = self._shown.study, self._selection.shape, self.edge
        if not (study and shape and edge):
            return []
        if self._found[0] != (question := (study, shape, edge, self._shown.genes)):
            self._found = question, sites_for(*question, coding=self._selection.gene is not None)
        return self._found[1]

    def grab(self, edge: GenePart) -> None:
        self._marking.mark(None)
        self._selection.choose_part(edge)
        self.dragging = True
        self.changed.emit()

    def drag(self, position: float, pull: float) -> None:
        """Snap to a site within `pull` bases: the nearest, or the best if many share a pixel."""
        study, shape, edge = self._shown.study, self._selection.shape, self.edge
        if not (self.dragging and study and shape and edge):
            return
        near = [site for site in self.sites if abs(site.position - position) < pull]
        site = min(
            near, key=lambda s: (4 * abs(s.position - position) // pull, -s.score), default=None
        )
        at = site.position if site else round(position)
        if self.preview and at == self._position:
            return
        try:
            self.preview = structure.edge_moved(study.genome, shape, edge.index, at, left=edge.left)
        except EditError:
            return  # The edge waits at the last place where it could be.
        self._position = at
        if self._selection.gene:
            self._inspection.show(self.preview, edge.intron(shape))
        self._tell(at)
        self.changed.emit()

    def release(self) -> None:
        moved = self.preview is not None and self.preview != self._selection.shape
        if not (moved and self._move(self._position, None)):
            self.drop()

    def drop(self) -> None:
        self.dragging = False
        if self.preview:
            self.preview = None
            if self._inspection.gene != self._selection.gene:
                self._inspection.show(self._selection.gene)
            self.changed.emit()

    def nudge(self, bases: int) -> None:
        """Move the selected edge, or slide the selected intron. A run of nudges is one step."""
        shape, part = self._selection.shape, self._selection.part
        if shape and part and part.kind is not Kind.EXON:
            self._move(part.position(shape) + bases, self._gesture(part))

    def jump(self, step: int) -> None:
        """To the next site on the right, or with -1 on the left."""
        if (at := self.position) is not None and self.edge:
            beyond = [site.position for site in self.sites if (site.position - at) * step > 0]
            if beyond:
                self._move(beyond[::step][0], self._gesture(self.edge))
            else:
                self._shown.refused.emit("there is no candidate site further on that side")

    def _gesture(self, part: GenePart) -> object:
        feature, document = self._selection.feature, self._shown.document
        assert document
        return "nudge", (feature and feature.id) or document.next_id, self._selection.run, part

    def _move(self, position: int, gesture: object) -> bool:
        part = self._selection.part
        assert part
        index = self._selection.part_index
        if part.is_edge:
            edit = partial(edits.move_edge, exon=index, position=position, left=part.left)
        else:
            edit = partial(edits.move_intron, intron=index, position=position)
        if not self._editor.change(edit, gesture):
            return False
        if shape := self._selection.shape:
            at, view = part.position(shape), self._shown.viewport
            if not view.turns_showing(Span(at - 1, at + 1)):
                view.move(at - view.width / 2, view.width)
            self._tell(
                at, ". S pins it, and predicts the rest again" if self._selection.gene else ""
            )
        return True

    def _tell(self, at: int, advice: str = "") -> None:
        study, shape, part = self._shown.study, self._selection.shape, self._selection.part
        if study and shape and part:
            here = [site.meaning for site in self.sites if site.position == at]
            kind = f" ({'; '.join(here) or 'no candidate site'})" if self.sites else ""
            base = position_text(at - (part.kind is Kind.RIGHT), study.genome)
            self._shown.told.emit(
                f"{shape.name}: {self._selection.part_title} at {base}{kind}{advice}"
            )
