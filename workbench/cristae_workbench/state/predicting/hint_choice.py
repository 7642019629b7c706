"""The selected hint, and what it would take to have it respected."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cristae.hints import Hint
from cristae.hints.bonuses import LARGEST_BONUS
from cristae_workbench.state.events import Event

if TYPE_CHECKING:
    from cristae.decoding import Decoding
    from cristae_workbench.state.workspace import Workspace


class Price(NamedTuple):
    """The least that a hint must earn to be respected, in nats; None if nothing is enough."""

    decoding: Decoding
    hint: int
    worth: float | None


class HintChoice:
    """`index` points into the lattice's hints."""

    def __init__(self, workspace: Workspace) -> None:
        self.index: int | None = None
        self.changed: Event[[]] = Event()
        self.picked: Event[[]] = Event()
        self._workspace = workspace
        self._worker = workspace.add_worker()
        self._price: Price | None = None
        self._chosen: Hint | None = None
        self._weights: dict[Hint, float] = {}
        workspace.study_changed.connect(self._forget)
        workspace.settled.connect(self._find_price)

    @property
    def hint(self) -> Hint | None:
        study = self._workspace.study
        return (
            None
            if study is None or self.index is None
            else study.analysis.lattice.hints[self.index]
        )

    @property
    def weight(self) -> float:
        return (
            self._workspace.bonuses.weights.get(self.hint, self.hint.weight) if self.hint else 0.0
        )

    @property
    def price(self) -> Price | None:
        """None until it has been found for this hint and this prediction."""
        price, prediction = self._price, self._workspace.prediction
        fresh = price and prediction and price[:2] == (prediction.decoding, self.index)
        return price if fresh else None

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

    def select(self, index: int | None, *, reveal: bool = False) -> None:
        self.index = index
        self._chosen = self.hint
        if hint := self.hint:
            self._workspace.tuner.choose_group(hint.group)
            if reveal:
                self._workspace.viewport.show(hint.span, margin=True)
            self.picked.emit()
        self.changed.emit()
        self._find_price()

    def select_next(self, step: int) -> None:
        """Along the genome, within the group in hand."""
        if study := self._workspace.study:
            hints, group = study.analysis.lattice.hints, self._workspace.tuner.group
            own = sorted((h.span, n) for n, h in enumerate(hints) if h.group == group)
            if order := [index for _, index in own]:
                before = order.index(self.index) if self.index in order else min(-step, 0)
                self.select(order[(before + step) % len(order)], reveal=True)

    def reweight(self, weight: float) -> None:
        if hint := self.hint:
            self._workspace.tune(self._workspace.bonuses.reweighted(hint, weight))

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

    def _forget(self) -> None:
        self._worker.cancel()
        study, kept = self._workspace.study, self._chosen if self._workspace.panned else None
        hints = study.analysis.lattice.hints if study and kept else ()
        self.index, self._price = hints.index(kept) if kept and kept in hints else None, None
        self._chosen = self.hint

    def _find_price(self) -> None:
        prediction, index, hint = self._workspace.prediction, self.index, self.hint
        if prediction is None or index is None or hint is None or self.price:
            return

        def work(_: object) -> Price:
            from cristae.decoding import shortfall

            decoding = prediction.decoding
            short = shortfall(decoding, index)
            if short is None:
                return Price(decoding, index, None)
            # Identical hints share one weight, and so they share the shortfall.
            copies = decoding.lattice.hints.count(hint)
            return Price(decoding, index, decoding.bonuses.of(hint) + short / copies)

        self._worker.submit("Weighing the hint", work, self._show)

    def _show(self, price: Price) -> None:
        self._price = price
        self.changed.emit()
