"""Where each bonus changes the genes, and what that does to their accuracy."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from cristae.hints import Bonuses, Pin
from cristae.progress import Progress, portion
from cristae.tuning import Envelope, Scope, Sweep, Target, envelope
from cristae.tuning.ranges import reach
from cristae_workbench.state.events import Event
from cristae_workbench.state.groups import group_title
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.shown import Shown

MOST_UNASKED = 1000
"""A group with more hints has thousands of breakpoints, at two decodes each."""


class _Question(NamedTuple):
    """All that a chart depends on, which its own group's bonus is not."""

    study: Study
    group: str
    others: Bonuses
    reach: int
    scope: Scope
    pins: tuple[Pin, ...]


@dataclass(frozen=True, eq=False)
class BonusChart:
    """There is no sweep without a reference."""

    question: _Question
    envelope: Envelope
    sweep: Sweep | None


class Tuner:
    """`group` is the one that the keys and the sweep plot are for."""

    def __init__(self, shown: Shown, workers: Workers, journal: Journal) -> None:
        self.group = ""
        self.scope = Scope.CONSERVED
        self.changed: Event[[]] = Event()
        self.jumped: Event[[str]] = Event()
        self._shown, self._workers, self._journal = shown, workers, journal
        self._worker = workers.add()
        self._charts: dict[str, BonusChart] = {}
        self._watched = False
        self._waiting: Callable[[], bool] | None = None
        shown.study_changed.connect(self._begin)
        # Charts for the old bonuses are of no use, and their work would slow a drag or an edit.
        shown.document_changed.connect(self._worker.cancel)
        self._worker.changed.connect(self._drop_cancelled_jump)
        shown.settled.connect(self._survey_unasked)
        shown.folding_changed.connect(self._survey_unasked)

    @property
    def groups(self) -> tuple[str, ...]:
        """The curator's own first."""
        study = self._shown.study
        return (*study.own_groups, *study.built_in_groups) if study else ()

    @property
    def nuclear(self) -> bool:
        """Nuclear genes have no conserved families, so a sweep counts them all."""
        return bool(self._shown.study and self._shown.study.genome.nuclear)

    def reach(self, group: str) -> int:
        study = self._shown.study
        assert study is not None
        return reach(study.defaults.groups[group], self._shown.bonuses.groups[group])

    def chart(self, group: str) -> BonusChart | None:
        """None until it has been found for the bonuses in force."""
        chart = self._charts.get(group)
        return chart if chart and chart.question == self._question(group) else None

    def choose_group(self, group: str) -> None:
        """A built-in group is unfolded, so that its slider and its lane can be seen."""
        if self._shown.study and group in self._shown.study.built_in_groups:
            self._shown.fold(False)
        if group != self.group:
            self.group = group
            self.changed.emit()
            if self._watched and not self._workers.activity:
                self.survey()

    def choose_next_group(self) -> None:
        if groups := self.groups:
            self.choose_group(groups[(groups.index(self.group) + 1) % len(groups)])

    def choose_scope(self, scope: Scope) -> None:
        self.scope = scope
        self.changed.emit()
        self.survey()

    def set_bonus(self, group: str, bonus: float) -> None:
        self.choose_group(group)
        self._journal.tune(self._shown.bonuses.switched(group, on=True).updated({group: bonus}))

    def jump(self, step: int) -> bool:
        """Move the bonus just past its next breakpoint, once that is known. Tells if it moved."""
        group, chart, title = self.group, self.chart(self.group), group_title(self.group)
        self.choose_group(group)
        if chart is None:
            self._waiting = lambda: self.jump(step)
            self.survey()
        elif found := chart.envelope.jump(self._shown.bonuses.of_group(group), step):
            crossed, bonus = found
            self.set_bonus(group, bonus)
            side = "Above" if step > 0 else "Below"
            self.jumped.emit(f"{side} {title} = {crossed.bonus:.2f}, {crossed.change(step)}")
            return True
        else:
            self.jumped.emit(f"No gene changes from here to {title} = {step * self.reach(group)}")
        return False

    def _question(self, group: str) -> _Question:
        study, bonuses = self._shown.study, self._shown.bonuses
        assert study is not None
        others = bonuses.switched(group, on=True).updated({group: 0})
        scope = Scope.ALL if self.nuclear else self.scope
        return _Question(study, group, others, self.reach(group), scope, self._shown.pins)

    def _begin(self) -> None:
        self._worker.cancel()
        self._charts = {}
        study = self._shown.study
        out_of_sight = study and self._shown.folded and self.group in study.built_in_groups
        if out_of_sight or self.group not in self.groups:
            self.group = next(iter(self.groups), "")

    def _drop_cancelled_jump(self) -> None:
        if not self._worker.activity:
            self._waiting = None

    def watch(self, watched: bool) -> None:
        """While the sweep plot is in sight, the chart of the group in hand counts as asked for."""
        self._watched = watched
        if watched:
            self._survey_unasked()

    def _is_due(self, group: str) -> bool:
        """A region of a chromosome has hundreds of breakpoints, and lasts only until a pan.

        Those of a folded group would not be seen.
        """
        study = self._shown.study
        assert study is not None
        many = any(e.group == group and len(e.indices) > MOST_UNASKED for e in study.layouts)
        return not (
            study.regional or many or (self._shown.folded and group in study.built_in_groups)
        )

    def _survey_unasked(self) -> None:
        self.survey(asked=self._watched)

    def survey(self, *, asked: bool = True) -> None:
        """Find the cheap charts that are missing, and that of the group in hand if `asked`."""
        wanted = (g for g in self.groups if self._is_due(g) or (asked and g == self.group))
        stale = [group for group in wanted if not self.chart(group)]
        # The group in hand goes alone, so that it need not wait for the others.
        questions = list(map(self._question, [self.group] if self.group in stale else stale))

        def work(progress: Progress) -> list[BonusChart]:
            count = len(questions)

            def untitled(_: str, done: float) -> None:
                """The engine knows a group only by its inner name."""
                progress("", done)

            return [
                _answer(question, portion(untitled, number / count, (number + 1) / count))
                for number, question in enumerate(questions)
            ]

        if questions:
            self._worker.submit("Finding breakpoints", work, self._show)

    def _show(self, charts: list[BonusChart]) -> None:
        self._charts.update({chart.question.group: chart for chart in charts})
        waiting, self._waiting = self._waiting, None
        self.changed.emit()
        if not (waiting and waiting()):
            self._survey_unasked()


def _answer(question: _Question, progress: Progress) -> BonusChart:
    study, group, others, far, scope, pins = question
    lattice = study.analysis.lattice
    found = envelope(lattice, others, group, (-far, far), pins=pins, progress=progress)
    target = Target(lattice, others, study.decoded(study.reference), scope, pins)
    return BonusChart(question, found, Sweep.of([target], [found]) if target.trusted else None)
