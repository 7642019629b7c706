"""Accuracy against one bonus, over the known genes of every genome."""

from functools import partial

from cristae.curation import Document
from cristae.curation.document import Stage
from cristae.tuning import Scope, Sweep
from cristae_workbench.state.events import Event
from cristae_workbench.state.workspace import Workspace


class SetSweep:
    """It costs an analysis of each genome, so it is worked out only on request.

    With `accepted` it goes by the accepted genes, and otherwise by the references.
    """

    def __init__(self, space: Workspace) -> None:
        self.accepted = True
        self.changed: Event[[]] = Event()
        self.worker = space.add_worker()
        self._space = space
        self._found: dict[str, tuple[object, Sweep]] = {}

    @property
    def documents(self) -> list[Document]:
        """Those that have known genes."""
        if not (self._space.project and self._space.study):
            return []
        from cristae.curation.genome_set.known import known_genes  # It brings the engine with it.

        return [each for each in self._space.project.documents if known_genes(each, self._scope)]

    @property
    def sweep(self) -> Sweep | None:
        """That of the group in hand, as long as nothing but its own bonus has changed."""
        found = self._found.get(self._space.tuner.group)
        return found[1] if found and found[0] == self._question() else None

    def start(self) -> None:
        from cristae.curation.genome_set.known import sweep_over

        study, tuner, documents = self._space.study, self._space.tuner, self.documents
        if not (study and documents and (group := tuner.group)):
            return
        question, at_hand = self._question(), (study.document, study.analysis)

        def finish(sweep: Sweep) -> None:
            self._found[group] = question, sweep
            self.changed.emit()

        work = partial(sweep_over, documents, self._scope, group, tuner.reach(group), at_hand)
        self.worker.submit(f"Sweeping {group}", work, finish)

    @property
    def _scope(self) -> Scope:
        if self.accepted:
            return Scope.ACCEPTED
        return Scope.ALL if self._space.tuner.nuclear else self._space.tuner.scope

    def _question(self) -> object:
        from cristae.curation.genome_set.known import known_genes

        group, scope = self._space.tuner.group, self._scope

        def asked(document: Document) -> object:
            others = document.bonuses.switched(group, on=True).updated({group: 0})
            inputs = document.inputs(Stage.ANALYSIS)
            return inputs, document.pins, others, known_genes(document, scope)

        return scope, self._space.tuner.reach(group), list(map(asked, self.documents))
