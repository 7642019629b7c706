"""What else the selected gene could be, and why it is not."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cristae.curation import Curated
from cristae.evaluation import counterpart, same_structure
from cristae.genome import Gene
from cristae.progress import Progress
from cristae_workbench.state.events import Event

if TYPE_CHECKING:
    from cristae.decoding import Decoding, Explanation
    from cristae_workbench.state.workspace import Workspace

MOST_ALTERNATIVES = 8


@dataclass(frozen=True, eq=False)
class Rival:
    """`title` heads its row, and `phrase` names it in a sentence. With no `gene` it is no gene."""

    title: str
    phrase: str
    why: Explanation
    probability: float | None

    @property
    def gene(self) -> Gene | None:
        return self.why.rival


def find_rivals(
    decoding: Decoding,
    selected: Gene,
    reference: Sequence[Gene],
    curated: Sequence[Gene],
    progress: Progress,
) -> tuple[Rival, ...]:
    """First the reference or the selected gene, if not predicted; then the next best; then none."""
    from cristae.decoding import alternatives, explain

    genome, posterior = decoding.genome, decoding.posterior()
    gene = counterpart(genome, selected, decoding.genes)
    known = counterpart(genome, selected, reference) if selected in decoding.genes else selected
    named: list[tuple[str, str, Gene | None]] = []
    if known and not (gene and same_structure(genome, gene, known)):
        if known in reference:
            named.append(("Reference", "the reference", known))
        else:
            title = "Curated" if known in curated else "Previous"
            named.append((title, f"the {title.lower()} gene", known))
    if gene:
        found = [each.gene for each in alternatives(decoding, gene, MOST_ALTERNATIVES + 1)]
        others = [other for other in found if not same_structure(genome, gene, other)]
        for rank, other in enumerate(others, 2):
            if not (known and same_structure(genome, known, other)):
                named.append((f"No. {rank}", f"no. {rank}", other))
        named.append(("No gene", "having no gene", None))
    rivals = []
    for number, (title, phrase, rival) in enumerate(named):
        progress("Scoring the alternatives", number / len(named))
        why = explain(decoding, gene, rival)
        chance = posterior.confidence(rival).gene if rival and not why.obstacle else None
        rivals.append(Rival(title, phrase, why, chance))
    return tuple(rivals)


class Rivals:
    """`found` is for the selected gene; `chosen` is the one that is drawn and explained."""

    def __init__(self, workspace: Workspace) -> None:
        self.found: tuple[Rival, ...] = ()
        self.chosen: Rival | None = None
        self.changed: Event[[]] = Event()
        self._workspace = workspace
        self._worker = workspace.add_worker()
        self._feature: Curated | None = None
        self._shown: tuple[object, object] = None, None
        workspace.selection_changed.connect(self._follow_selection)
        workspace.settled.connect(self._search)

    def choose(self, rival: Rival | None) -> None:
        self.chosen = rival
        self.changed.emit()

    def choose_next(self, step: int) -> None:
        if self.chosen:
            self.choose(self.found[(self.found.index(self.chosen) + step) % len(self.found)])

    def _follow_selection(self) -> None:
        """While a gene is being edited the search waits, or it would hold up each step."""
        feature = self._workspace.selection.feature
        edited = feature and self._feature and feature.id == self._feature.id
        self._feature = feature
        if not edited:
            self._search()
        elif self._workspace.selected != self._shown[1]:
            self._worker.cancel()
            self._show((), (None, None))

    def _search(self) -> None:
        space = self._workspace
        study, prediction, gene = space.study, space.prediction, space.selected
        if (feature := space.selection.feature) and feature.proposed:
            gene = None  # A predicted ORF was not decoded, so nothing competed with it.
        if self._shown == (prediction, gene):
            return
        if gene != self._shown[1] or (study and gene and not study.decodes(gene.span)):
            self._worker.cancel()
            self._show((), (None, None))
        if study and prediction and gene and space.document and study.decodes(gene.span):
            known = study.decoded(study.reference), space.document.genes
            self._worker.submit(
                "Finding alternatives",
                lambda progress: find_rivals(prediction.decoding, gene, *known, progress),
                lambda found: self._show(found, (prediction, gene)),
            )

    def _show(self, found: tuple[Rival, ...], shown: tuple[object, object]) -> None:
        # The choice stays while a slider moves, so that its margin can be watched.
        kept = [rival for rival in found if self.chosen and rival.gene == self.chosen.gene]
        self.found, self._shown = found, shown
        self.choose(next(iter([*kept, *found]), None))
