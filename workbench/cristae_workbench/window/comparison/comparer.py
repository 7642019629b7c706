"""The state of the comparison: what is compared, what was found, and where the other is seen."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cristae.curation import Change, Document, History, edits
from cristae.curation.edits.adoption import curated_for
from cristae.errors import EditError
from cristae.genome import Record, Span, Strand
from cristae.progress import Progress
from cristae.reports.wording import counted
from cristae_workbench.state.events import Event
from cristae_workbench.state.genome_set.tables import in_genome
from cristae_workbench.state.viewport import Viewport
from cristae_workbench.state.workspace import Workspace

if TYPE_CHECKING:
    from cristae.comparison import Comparison, GenePair

ONLY_MITOCHONDRIAL = "only mitochondrial genomes are compared, and this one has a nuclear model"


class Comparer:
    """`other` is the view of the second genome. It follows the main view along the best match,
    and is `flipped` where that match is on the opposite strand. `title` is what to call it.
    """

    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.worker = workspace, workspace.add_worker()
        self.comparison: Comparison | None = None
        self.other, self.flipped, self.following = Viewport(), False, True
        self.title = ""
        self._partner: History | None = None
        self.changed: Event[[]] = Event()
        self.moved: Event[[]] = Event()
        self._genome = workspace.study.genome if workspace.study else None
        workspace.study_changed.connect(self._drop_if_stale)
        workspace.viewport.changed.connect(self._follow)

    @property
    def pairs(self) -> tuple[GenePair, ...]:
        """Each has a gene of the other genome, and then its counterpart in the open one."""
        return self.comparison.onto_first if self.comparison else ()

    @property
    def partner(self) -> int | None:
        """The index of the second genome, if that is one of the project."""
        histories = self.workspace.project.histories if self.workspace.project else []
        return histories.index(self._partner) if self._partner in histories else None

    def compare(self, path: Path | None) -> None:
        """With the longest sequence of a file, or with no `path` with itself."""
        self._partner = None
        self._compare(path.name if path else "itself", partial(_read, path))

    def compare_within(self, first: int, second: int) -> None:
        """Two genomes of the project, of which the `first` is shown. The other brings genes."""
        space = self.workspace
        assert space.project
        partner = space.project.histories[second]

        def begin() -> None:
            self._partner = partner
            if (index := self.partner) is None:
                return
            member, title = space.genome_set.now()[index], space.genome_set.titles[index]
            genes = [member.clade.named(g.feature.gene) for g in member.genes if g.feature.gene]
            self._compare(title, lambda: (Record(member.genome, genes), 0), title)

        if first == second:
            in_genome(space, first, partial(self.compare, None))
        else:
            in_genome(space, first, begin)

    def _compare(
        self, name: str, read: Callable[[], tuple[Record | None, int]], title: str = ""
    ) -> None:
        """`read` gives the second genome, and the number of sequences that it passed over."""
        study, document = self.workspace.study, self.workspace.document
        if not (study and document):
            return
        if study.genome.nuclear:
            self.workspace.refused.emit(ONLY_MITOCHONDRIAL)
            return
        first, model = Record(study.genome), study.analysis.model
        own = (*document.genes, *self.workspace.genes, *self.workspace.pieces)

        def work(progress: Progress) -> tuple[Comparison, int]:
            # Imported here, on the worker's thread, so that the window need not wait for numba.
            from cristae.comparison import compare_genomes
            from cristae.comparison.inputs import with_chosen_code
            from cristae.comparison.naming import with_names
            from cristae.formats.trained.shipped import SHIPPED_MODELS, load_model

            second, unused = read()
            if second and second.genome.nuclear:
                raise EditError(f"only mitochondrial genomes are compared, and {name} is nuclear")
            if second and not second.genome.code:
                progress("Choosing the genetic code", 0.0)
                second, _ = with_chosen_code(second, [load_model(each) for each in SHIPPED_MODELS])
            return with_names(compare_genomes(first, second, model, progress=progress), own), unused

        self.worker.submit(f"Comparing with {name}", work, partial(self._show, title))

    def follow(self, following: bool) -> None:
        self.following = following
        self._follow()

    def add_hints(self) -> None:
        from cristae.comparison.result import BONUSES, hints_for

        if self.comparison:
            genes, named = [pair.second for pair in self.pairs], not self.comparison.predicted
            hints = hints_for(self.comparison.first.genome, genes, named=named)
            bonuses = {hint.group: BONUSES[hint.group] for hint in hints}
            self.workspace.perform(lambda document: edits.add_hints(document, hints, bonuses))

    def add_genes(self) -> None:
        """They enter unreviewed, in one step. No curated gene changes."""
        self.workspace.perform(self._with_genes)

    def _with_genes(self, document: Document) -> Change:
        count = 0
        for gene in (pair.second for pair in self.pairs):
            if not curated_for(document, gene):
                document, count = edits.promote(document, gene).document, count + 1
        if not count:
            raise EditError(
                "each of these genes has a curated version; double-click one to take it"
            )
        return Change(f"Add {counted(count, 'gene')} from the comparison", document)

    def _show(self, title: str, result: tuple[Comparison, int]) -> None:
        self.comparison, unused = result
        second = self.comparison.second.genome
        self.title = title or second.name
        self.other.fit(second, keep=False)
        self.following = not self.comparison.with_itself
        self._follow()
        self.changed.emit()
        if unused:
            self.workspace.told.emit(f"Of {unused + 1} sequences, {second.name} is the longest")

    def _drop_if_stale(self) -> None:
        genome = self.workspace.study.genome if self.workspace.study else None
        if genome != self._genome:
            self._genome, self.comparison = genome, None
            self.worker.cancel()
        self.changed.emit()

    def _follow(self) -> None:
        if not self.comparison:
            return
        view, genome = self.workspace.viewport, self.comparison.first.genome
        shown = Span(int(view.start), int(view.end) + 1)
        close = self.following and view.width < view.size
        if close and (partner := self.comparison.matches.partner(shown, genome)):
            self.other.move(partner[0] - view.width / 2, view.width)
            self.flipped = partner[1] is Strand.REVERSE
        else:
            self.other.show_all()
            self.flipped = False
        self.moved.emit()


def _read(path: Path | None) -> tuple[Record | None, int]:
    from cristae.comparison.inputs import read_longest

    return read_longest(path) if path else (None, 0)
