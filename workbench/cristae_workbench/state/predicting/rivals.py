"""What else the selected gene could be, and why it is not."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from cristae.evaluation import counterpart, same_structure
from cristae.genome import Feature, Gene
from cristae.progress import Progress
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.decoding import Decoding, Explanation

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


class _Question(NamedTuple):
    """`curated` tells whether the selected gene is curated and not predicted."""

    study: Study
    decoding: Decoding
    selected: Gene
    curated: bool


def _find_rivals(question: _Question, progress: Progress) -> tuple[Rival, ...]:
    """First the reference or the selected gene, if not predicted; then the next best; then none."""
    from cristae.decoding import alternatives, explain

    study, decoding, selected, curated = question
    reference = study.decoded(study.reference)
    genome, posterior = decoding.genome, decoding.posterior()
    gene = counterpart(genome, selected, decoding.genes)
    known = counterpart(genome, selected, reference) if selected in decoding.genes else selected
    named: list[tuple[str, str, Gene | None]] = []
    if known and not (gene and same_structure(genome, gene, known)):
        if known in reference:
            named.append(("Reference", "the reference", known))
        else:
            title = "Curated" if curated else "Previous"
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


class Rivals(Derived[_Question, tuple[Rival, ...]]):
    """`found` is for the selected gene; `chosen` is the one that is drawn and explained."""

    def __init__(self, shown: Shown, workers: Workers, selection: Selection) -> None:
        super().__init__(workers.add(), "Finding alternatives", _find_rivals)
        self.chosen: Rival | None = None
        self._shown, self._selection = shown, selection
        self._feature: Feature | None = None
        self._gene: Gene | None = None
        shown.selection_changed.connect(self._follow_selection)
        shown.settled.connect(self._search)

    @property
    def found(self) -> tuple[Rival, ...]:
        return self.result or ()

    def inputs(self) -> _Question | None:
        shown, gene, feature = self._shown, self._selection.gene, self._selection.feature
        study, prediction, document = shown.study, shown.prediction, shown.document
        if feature and (
            feature.predicted or any(cds.parts == feature.parts for cds in shown.pieced)
        ):
            return None  # A predicted ORF or gene in pieces was not decoded, so it had no rival.
        if not (study and prediction and document and gene and study.decodes(gene.span)):
            return None
        curated = gene not in shown.genes and feature is not None
        return _Question(study, prediction.decoding, gene, curated)

    def announce(self) -> None:
        # The choice stays while a slider moves, so that its margin can be watched.
        kept = [rival for rival in self.found if self.chosen and rival.gene == self.chosen.gene]
        self.choose(next(iter([*kept, *self.found]), None))

    def choose(self, rival: Rival | None) -> None:
        self.chosen = rival
        self.changed.emit()

    def choose_next(self, step: int) -> None:
        if self.chosen:
            self.choose(self.found[(self.found.index(self.chosen) + step) % len(self.found)])

    def reveal_difference(self) -> None:
        """Go to where the chosen one first departs from the prediction."""
        if self.chosen and (differences := self.chosen.why.differences):
            self._shown.viewport.show(differences[0].span, margin=True)

    def _follow_selection(self) -> None:
        """The search waits during edits and on going to another genome, which it would hold up."""
        feature = self._selection.feature
        edited = feature and self._feature and feature.id == self._feature.id
        self._feature = feature
        if not (edited or self._shown.arriving):
            self._search()
        elif self._selection.gene != self._gene:
            self._turn_to(None)

    def _search(self) -> None:
        question = self.inputs()
        self._turn_to(question.selected if question else None)
        self.catch_up()

    def _turn_to(self, gene: Gene | None) -> None:
        """The rivals of one gene are never shown for another."""
        if gene != self._gene:
            self._gene = gene
            self.forget()
            self.choose(None)
