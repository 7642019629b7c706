"""The selected hint, and what it would take to have it respected."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cristae.hints import Hint
from cristae.hints.bonuses import LARGEST_BONUS
from cristae.progress import Progress
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.events import Event
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.tuner import Tuner
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.decoding import Decoding


class Price(NamedTuple):
    """The least that a hint must earn to be respected, in nats; None if nothing is enough."""

    decoding: Decoding
    hint: int
    worth: float | None


class HintChoice(Derived[tuple["Decoding", int], Price]):
    """`index` points into the lattice's hints."""

    def __init__(self, shown: Shown, workers: Workers, journal: Journal, tuner: Tuner) -> None:
        super().__init__(workers.add(), "Weighing the hint", _price)
        self.index: int | None = None
        self.picked: Event[[]] = Event()
        self._shown, self._journal, self._tuner = shown, journal, tuner
        self._chosen: Hint | None = None
        self._weights: dict[Hint, float] = {}
        shown.study_changed.connect(self._follow_study)
        shown.settled.connect(self.catch_up)

    @property
    def hint(self) -> Hint | None:
        if self._shown.study is None or self.index is None:
            return None
        return self._shown.study.analysis.lattice.hints[self.index]

    @property
    def weight(self) -> float:
        return self._shown.bonuses.weights.get(self.hint, self.hint.weight) if self.hint else 0.0

    @property
    def price(self) -> Price | None:
        """None until it has been found for this hint and this prediction."""
        return self.result if self.current else None

    @property
    def least_weight(self) -> float | None:
        """A weight just enough for a broken hint, where there is one."""
        hint, price = self.hint, self.price
        if not hint or not price or price.worth is None or price.decoding.respected[price.hint]:
            return None
        unit = price.decoding.bonuses.reweighted(hint, 1.0).of(hint)
        if not unit or abs(price.worth / unit) >= LARGEST_BONUS - 1:
            return None
        return round(price.worth / unit + (0.001 if unit > 0 else -0.001), 3)

    def inputs(self) -> tuple[Decoding, int] | None:
        prediction = self._shown.prediction
        return (prediction.decoding, self.index) if prediction and self.index is not None else None

    def select(self, index: int | None, *, reveal: bool = False) -> None:
        self.index = index
        self._chosen = self.hint
        if hint := self.hint:
            self._tuner.choose_group(hint.group)
            if reveal:
                self._shown.viewport.show(hint.span, margin=True)
            self.picked.emit()
        self.changed.emit()
        self.catch_up()

    def select_next(self, step: int) -> None:
        """Along the genome, within the group in hand."""
        if study := self._shown.study:
            hints, group = study.analysis.lattice.hints, self._tuner.group
            own = sorted((h.span, n) for n, h in enumerate(hints) if h.group == group)
            if order := [index for _, index in own]:
                before = order.index(self.index) if self.index in order else min(-step, 0)
                self.select(order[(before + step) % len(order)], reveal=True)

    def reweight(self, weight: float) -> None:
        if hint := self.hint:
            self._journal.tune(self._shown.bonuses.reweighted(hint, weight))

    def switch(self) -> None:
        """Off, or back on with the weight that it had."""
        if hint := self.hint:
            if self.weight:
                self._weights[hint] = self.weight
            self.reweight(0.0 if self.weight else self._weights.get(hint, hint.weight or 1.0))

    def restore(self) -> None:
        if hint := self.hint:
            self.reweight(hint.weight)

    def respect(self) -> None:
        if (weight := self.least_weight) is not None:
            self.reweight(weight)

    def _follow_study(self) -> None:
        self.forget()
        study, kept = self._shown.study, self._chosen if self._shown.panned else None
        hints = study.analysis.lattice.hints if study and kept else ()
        self.index = hints.index(kept) if kept and kept in hints else None
        self._chosen = self.hint


def _price(inputs: tuple[Decoding, int], _: Progress) -> Price:
    from cristae.decoding import shortfall

    decoding, index = inputs
    if (short := shortfall(decoding, index)) is None:
        return Price(decoding, index, None)
    # Identical hints share one weight, and so they share the shortfall.
    hints, hint = decoding.lattice.hints, decoding.lattice.hints[index]
    return Price(decoding, index, decoding.bonuses.of(hint) + short / hints.count(hint))
