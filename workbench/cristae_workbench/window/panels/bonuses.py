"""The controls for what each group of hints is worth."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QGridLayout,
    QToolButton,
    QWidget,
)

from cristae.hints import Scale
from cristae.hints.bonuses import LARGEST_BONUS
from cristae.reports.disputes import tally_text
from cristae_workbench.state.groups import group_text, group_title
from cristae_workbench.state.layout import HintLayout
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.panels.slider import STEPS_A_NAT, BonusSlider
from cristae_workbench.window.widgets.buttons import bind
from cristae_workbench.window.widgets.layouts import NO_MARGINS, STRETCH, hbox, scroll_area, vbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, PlainLabel, explained, tooltip
from cristae_workbench.window.widgets.tuning_reach import TuningReach

SCALE_MEANINGS = {
    Scale.NONE: "A hint earns its bonus once, however many intervals it has",
    Scale.SQRT: "A hint earns its bonus times the square root of its number of intervals",
    Scale.INT: "A hint earns its bonus once for each interval",
}
_LEGEND = "▲ a gene changes here"
_NO_EVIDENCE = "Drop reads, hints or proteins on the window, and each gets a slider here."
_NO_HINTS = "these reads give no hints, so they have no slider. They still show wrong bases."
_TALLY = (
    "The exons and introns that this evidence confirms, and the places at which it disagrees "
    "with the annotation. Click to list those"
)
_OF_HINTS = (
    "Switched off, these hints count for nothing",
    "The bonus: what each hint earns if the prediction follows it, in nats",
    "Left of the middle tick, hints are penalised",
    "How many of these hints the prediction agrees with in full",
)
_OF_RELATIVES = (
    "Switched off, the relatives count for nothing",
    "The weight of the relatives' log-odds, in hundredths",
    "At the middle tick, the relatives count for nothing",
    "This group scores every base, so it has no hints to follow",
)


class GroupControl(QWidget):
    """One group's switch, number box, slider and count of followed hints, if it has any."""

    def __init__(
        self, workspace: Workspace, group: str, hints: HintLayout | None, default: float
    ) -> None:
        super().__init__()
        self._workspace, self._group, self.hints = workspace, group, hints
        self._drag: object = None
        self.switch = QCheckBox()
        self.number = QDoubleSpinBox(decimals=2, singleStep=0.5)
        self.number.setKeyboardTracking(False)
        self.number.setRange(-LARGEST_BONUS, LARGEST_BONUS)
        self.number.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.number.setFixedWidth(self.fontMetrics().horizontalAdvance("-0000.00") + 26)
        self.slider = BonusSlider()
        self.down, self.up = QToolButton(autoRaise=True), QToolButton(autoRaise=True)
        self.count = PlainLabel(muted=True)
        self.tally = QToolButton(autoRaise=True)
        self.tally.setFixedHeight(self.fontMetrics().height() + 4)
        study = workspace.study
        own = study and group in study.own_groups and (hints or study.regional)
        self.name = ElidedLabel(group_title(group, in_full=True), bold=True)
        self.name.setToolTip(tooltip(group_text(group)))
        use, worth, drag, count = _OF_HINTS if hints else _OF_RELATIVES
        for control, purpose in (
            (self.switch, use),
            (self.number, f"{worth}. The default is {default:g}"),
            (self.slider, f"Drag right to trust it more. {drag}"),
            (self.count, count),
            (self.tally, _TALLY),
            (self.down, "Lower the bonus until a gene changes (Shift+F4)"),
            (self.up, "Raise the bonus until a gene changes (F4)"),
        ):
            explained(control, purpose).setAccessibleName(self.name.text())

        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 8)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        grid.addWidget(self.switch, 0, 0)
        grid.addWidget(self.name, 0, 1)
        grid.addWidget(self.number, 0, 2)
        grid.addWidget(self.slider, 1, 0, 1, 3)
        for button, arrow, step in ((self.down, "◂", -1), (self.up, "▸", 1)):
            button.setText(arrow)
            button.setFixedSize(24, self.fontMetrics().height() + 4)
            button.clicked.connect(lambda _=False, step=step: self._jump(step))
        foot = hbox(self.count, self.tally, STRETCH, self.down, self.up, spacing=0)
        grid.addLayout(foot, 2, 0, 1, 3)
        (self.count if own else self.tally).hide()
        self.tally.clicked.connect(lambda: workspace.disputes.show_source(group))

        self.switch.toggled.connect(self._switch)
        self.number.valueChanged.connect(self._set)
        self.slider.valueChanged.connect(lambda steps: self._set(steps / STEPS_A_NAT))
        self.slider.sliderPressed.connect(self._begin_drag)

    def mirror(self) -> None:
        group, bonuses = self._group, self._workspace.bonuses
        bonus, on, tuner = bonuses.groups[group], group not in bonuses.off, self._workspace.tuner
        chart = tuner.chart(group)
        self.slider.mark(chart.envelope.breakpoints if chart else ())
        font = self.name.font()
        if font.underline() != (group == tuner.group):
            font.setUnderline(group == tuner.group)
            self.name.setFont(font)
        with QSignalBlocker(self.switch), QSignalBlocker(self.number), QSignalBlocker(self.slider):
            self.switch.setChecked(on)
            if self.number.value() != bonus:
                self.number.setValue(bonus)
            if not self.slider.isSliderDown():
                steps = tuner.reach(group) * STEPS_A_NAT
                self.slider.setRange(-steps, steps)
                self.slider.setTickInterval(steps)
            self.slider.setValue(round(bonus * STEPS_A_NAT))
        self.slider.setEnabled(on)
        self.number.setEnabled(on)
        if self.hints is None:
            study = self._workspace.study
            self.count.setText(
                "none in this region" if study and study.regional else "scores every base"
            )
        elif prediction := self._workspace.prediction:
            respected = prediction.decoding.respected[self.hints.indices]
            self.count.setText(f"{respected.sum():,} of {len(respected):,} followed")

    def show_numbers(self, shown: bool) -> None:
        for control in (self.number, self.down, self.up):
            control.setVisible(shown)

    def mirror_tally(self) -> None:
        found = self._workspace.disputes.result
        tally = found.tallies.get(self._group) if found else None
        if self._group in self._workspace.bonuses.off:
            self.tally.setText("switched off")
        else:
            self.tally.setText(f"{tally_text(tally)} \u203a" if tally else "…")
        self.tally.setEnabled(tally is not None)

    def _begin_drag(self) -> None:
        self._drag = object()
        self._workspace.tuner.choose_group(self._group)

    def _jump(self, step: int) -> None:
        self._workspace.tuner.choose_group(self._group)
        self._workspace.tuner.jump(step)

    def _set(self, bonus: float) -> None:
        gesture = self._drag if self.slider.isSliderDown() else None
        self._workspace.tune(self._workspace.bonuses.updated({self._group: bonus}), gesture)
        self._workspace.tuner.choose_group(self._group)

    def _switch(self, on: bool) -> None:
        self._workspace.tune(self._workspace.bonuses.switched(self._group, on=on))


class BonusPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.controls: dict[str, GroupControl] = {}
        self._scroller = scroll_area()
        self.built_in = QToolButton(autoRaise=True)
        self._page = QWidget()
        self._rows = vbox(self.built_in, STRETCH, on=self._page, margins=(0, 0, 2, 0))
        self._none = PlainLabel(_NO_EVIDENCE, muted=True, wrap=True)
        self._rows.insertWidget(0, self._none)
        self._scroller.setWidget(self._page)
        self.scale = explained(QComboBox(), "How a hint's bonus grows with its number of intervals")
        for index, (scale, meaning) in enumerate(SCALE_MEANINGS.items()):
            self.scale.addItem(scale.value)
            self.scale.setItemData(index, meaning, Qt.ItemDataRole.ToolTipRole)
        self.reset, self.sweep, self.fit = buttons = [QToolButton() for _ in range(3)]
        self.news = PlainLabel(_LEGEND, muted=True, wrap=True)
        for button, text in zip(buttons, ("Reset", "Sweep", "Fit…"), strict=True):
            button.setText(text)
        self.numbers = explained(QCheckBox("Numbers"), "Show each bonus, so that it can be typed")
        self._scale_row = QWidget()
        hbox(PlainLabel("Scale"), (self.scale, 1), on=self._scale_row, margins=NO_MARGINS)
        footer = hbox(self.numbers, STRETCH, *buttons, spacing=2)
        self.reach = TuningReach(workspace)
        parts = self.reach, (self._scroller, 1), self.news, self._scale_row, footer
        vbox(*parts, on=self, margins=(6, 4, 4, 4), spacing=4)
        self._news = ""
        self.numbers.toggled.connect(self._show_what_applies)

        self.scale.textActivated.connect(lambda text: workspace.choose_scale(Scale(text)))
        workspace.study_changed.connect(self._rebuild)
        workspace.bonuses_changed.connect(self._mirror)
        workspace.prediction_changed.connect(self._mirror)
        workspace.tuner.changed.connect(self._mirror)
        workspace.disputes.changed.connect(self._mirror_tallies)
        workspace.folding_changed.connect(self._fold)
        workspace.tuner.jumped.connect(self._tell)
        workspace.bonuses_changed.connect(lambda: self._tell(""))

    def offer(self, actions: Mapping[str, QAction]) -> None:
        bind(self.built_in, actions["hints.built_in"], "Show or fold the groups that Cristae makes")
        bind(self.reset, actions["bonuses.reset"], "Put every bonus back")
        bind(self.sweep, actions["bonuses.sweep"], "Plot accuracy against a bonus")
        bind(self.fit, actions["bonuses.fit"], "Fit the bonuses to known genes")

    def _tell(self, news: str) -> None:
        """What a jump changed stands in for the legend, until the bonuses change again."""
        role = QPalette.ColorRole
        self._news = news
        self.news.setText(news or _LEGEND)
        self.news.setForegroundRole(role.WindowText if news else role.PlaceholderText)
        self._show_what_applies()

    def show_numbers(self, shown: bool) -> None:
        self.numbers.setChecked(shown)

    def _show_what_applies(self) -> None:
        study, bonuses = self._workspace.study, self._workspace.bonuses
        if study is None:
            return
        seen = [each for each in self.controls.values() if not each.isHidden()]
        numbers = bool(seen) and self.numbers.isChecked()
        for control in self.controls.values():
            control.show_numbers(numbers)
        self.numbers.setVisible(bool(seen))
        self.news.setVisible(bool(self._news) or any(each.slider.breakpoints for each in seen))
        self._scale_row.setVisible(numbers or bonuses.scale is not study.defaults.scale)
        self.reset.setVisible(bonuses != study.defaults)
        self.sweep.setVisible(numbers and bool(study.reference))
        self.fit.setVisible(numbers)

    def _rebuild(self) -> None:
        study = self._workspace.study
        assert study is not None
        layouts, defaults = {each.group: each for each in study.layouts}, study.defaults.groups
        groups = self._workspace.tuner.groups
        if self._workspace.panned and set(groups) == set(self.controls):
            # A slider may be in hand, and must outlast the arrival of a region.
            for group, control in self.controls.items():
                control.hints = layouts.get(group)
            return
        for old in self.controls.values():
            self._rows.removeWidget(old)
            old.hide()
            old.deleteLater()
        self.controls = {
            group: GroupControl(self._workspace, group, layouts.get(group), defaults[group])
            for group in groups
        }
        for group, control in self.controls.items():
            own = group in study.own_groups
            at = self._rows.indexOf(self.built_in) if own else self._rows.count() - 1
            self._rows.insertWidget(at, control)
        idle = [each.name for each in study.document.reads if each.name not in groups]
        self._none.setText(f"{', '.join(idle)}: {_NO_HINTS}" if idle else _NO_EVIDENCE)
        self._none.setVisible(bool(idle) or not study.own_groups)
        self._fold()
        self._mirror_tallies()

    def _fold(self) -> None:
        study, folded = self._workspace.study, self._workspace.folded
        groups = study.built_in_groups if study else ()
        self.built_in.setText(f"{'▸' if folded else '▾'} Built in ({len(groups)})")
        self.built_in.setVisible(bool(groups))
        for group, control in self.controls.items():
            control.setHidden(folded and group in groups)
        self._show_what_applies()

    def _mirror_tallies(self) -> None:
        for control in self.controls.values():
            control.mirror_tally()

    def _mirror(self) -> None:
        for control in self.controls.values():
            control.mirror()
        self.scale.setCurrentText(self._workspace.bonuses.scale.value)
        self._show_what_applies()
