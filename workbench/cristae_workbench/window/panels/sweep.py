"""Sensitivity and precision against one group's bonus. A click sets the bonus."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QWidget

from cristae.reports.drawing import Colour
from cristae.reports.sweep_plot import PENS, percent_curves, sweep_plots
from cristae.reports.wording import counted, share_text
from cristae.tuning import Scope, Sweep
from cristae.tuning.ranges import inside
from cristae.tuning.sweep import PLOTTED_LEVELS
from cristae_workbench.state.groups import group_title
from cristae_workbench.state.predicting.set_sweep import SetSweep
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import themed
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.figures import Figure, figure_from
from cristae_workbench.window.widgets.plain_text import NoticePages, PlainLabel, explained
from cristae_workbench.window.widgets.plot import Chart

_HEADINGS = {"sensitivity": "─ sens.", "precision": "╌ prec."}
_STROKES = {"gene": "▬", "exon": "━", "base": "─"}
_AGAINST = "This genome's reference", "All genomes' accepted genes", "All genomes' references"
_OWN, _ACCEPTED, _REFERENCES = range(3)


class SweepPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, tuner = workspace, workspace.tuner
        self._drawn: Sweep | None = None
        self.group = explained(QComboBox(), "The group whose bonus is swept. The others stay")
        self.against = explained(QComboBox(), "The genes that are known to be right")
        self.against.addItems(_AGAINST)
        self.group.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.of_the_set = SetSweep(workspace)
        self.start = push_button("", "Analyse each in turn. Esc stops it", self.of_the_set.start)
        self.start.hide()
        self.conserved = explained(
            QCheckBox("Conserved genes only"),
            "Leave out ORFs and broken genes, which public records list haphazardly",
        )
        self.plot = Chart()
        explained(self.plot, "Solid: sensitivity. Dashed: precision. Click to set the bonus")
        self.plot.box.setMouseEnabled(x=False, y=False)
        self.plot.setMinimumHeight(70)
        self.plot.left.setWidth(44)
        self.plot.viewport().setCursor(Qt.CursorShape.CrossCursor)
        self.curves = {key: pg.PlotCurveItem() for key in PENS}
        self.marker = pg.InfiniteLine(angle=90)
        for item in (*self.curves.values(), self.marker):
            self.plot.box.addItem(item)
        self._pages = NoticePages(page=self.plot)
        self.notice = self._pages.notice

        grid = QGridLayout(self)
        grid.setContentsMargins(6, 0, 2, 0)
        grid.setVerticalSpacing(3)
        for row, control in enumerate((self.group, self.against, self.conserved)):
            grid.addWidget(control, row, 0, 1, 3)
        self._keys = {level: PlainLabel(f"{_STROKES[level]} {level}") for level in PLOTTED_LEVELS}
        self.values = {key: PlainLabel() for key in self.curves}
        self._legend = [*self._keys.values(), *self.values.values()]
        right = Qt.AlignmentFlag.AlignRight
        for column, (measure, heading) in enumerate(_HEADINGS.items(), 1):
            self._legend.append(explained(PlainLabel(heading, muted=True), measure))
            grid.addWidget(self._legend[-1], 3, column, right)
            for row, level in enumerate(PLOTTED_LEVELS, 4):
                grid.addWidget(self.values[level, measure], row, column, right)
        for row, key in enumerate(self._keys.values(), 4):
            grid.addWidget(key, row, 0)
        grid.addWidget(self.start, 7, 0, 1, 3, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self._pages, 0, 3, 8, 1)
        grid.setRowStretch(7, 1)
        grid.setColumnStretch(3, 1)

        self.group.activated.connect(lambda index: tuner.choose_group(tuner.groups[index]))
        self.conserved.clicked.connect(
            lambda on: tuner.choose_scope(Scope.CONSERVED if on else Scope.ALL)
        )
        self.plot.scene().sigMouseClicked.connect(self._set_bonus)
        workspace.study_changed.connect(self._list_groups)
        workspace.bonuses_changed.connect(self._mirror)
        tuner.changed.connect(self._mirror)
        self.against.currentIndexChanged.connect(self._choose_genes)
        for event in (self.of_the_set.changed, self.of_the_set.worker.changed, workspace.settled):
            event.connect(self._mirror)

    def figure(self) -> Figure | None:
        """The plot that `cristae tune` writes."""
        if not self._drawn or self._pages.currentWidget() is self.notice:
            return None
        group = self._drawn.group
        return figure_from(
            sweep_plots([self._drawn], {group: self._workspace.bonuses.of_group(group)})
        )

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._drawn:
            self._draw(self._drawn)
        super().changeEvent(event)

    def _list_groups(self) -> None:
        self.group.clear()
        self.group.addItems(list(map(group_title, self._workspace.tuner.groups)))

    def _choose_genes(self, choice: int) -> None:
        self.of_the_set.worker.cancel()
        self.of_the_set.accepted = choice == _ACCEPTED
        self._mirror()

    def _mirror(self) -> None:
        space, tuner, against = self._workspace, self._workspace.tuner, self.against.currentIndex()
        if not space.study:
            return
        if against == _OWN:
            sweep = chart.sweep if (chart := tuner.chart(tuner.group)) else None
        else:
            sweep = self.of_the_set.sweep
        self.group.setCurrentText(group_title(tuner.group))
        self.conserved.setChecked(tuner.scope is Scope.CONSERVED)
        self.conserved.setVisible(not tuner.nuclear and against != _ACCEPTED)
        self._pages.setCurrentIndex(sweep is not None)
        for label in self._legend:
            label.setVisible(sweep is not None)
        to_sweep = self.of_the_set.documents if against != _OWN and sweep is None else []
        self.start.setVisible(bool(to_sweep and tuner.groups))
        self.start.setEnabled(not self.of_the_set.worker.activity)
        self.start.setText(f"Sweep {counted(len(to_sweep), 'genome')}")
        if sweep is None:
            self.notice.setText(self._why_no_plot(ready=bool(to_sweep)))
            return
        if sweep is not self._drawn:
            self._draw(sweep)
        bonus = space.bonuses.of_group(tuner.group)
        self.marker.setValue(bonus)
        for (level, measure), label in self.values.items():
            label.setText(share_text(getattr(sweep.at(bonus).levels[level], measure)))

    def _why_no_plot(self, *, ready: bool) -> str:
        study, tuner = self._workspace.study, self._workspace.tuner
        if not tuner.groups:
            return "There are no hints, so there is no bonus to sweep."
        if activity := self.of_the_set.worker.activity:
            return f"{activity.step or activity.title}… {activity.done:.0%}"
        if ready:
            return "Each genome must be analysed again, so this waits for the button."
        if self.against.currentIndex() == _ACCEPTED:
            return "Accept some genes to plot accuracy against a bonus."
        if self.against.currentIndex() == _REFERENCES or not (study and study.reference):
            return "Load a reference (Ctrl+Shift+I) to plot accuracy against a bonus."
        return "The reference has no whole conserved gene." if tuner.chart(tuner.group) else "…"

    def _draw(self, sweep: Sweep) -> None:
        self._drawn, (curves, floor) = sweep, percent_curves(sweep)
        self.marker.setPen(pg.mkPen(themed(Colour.INK)))
        for key, pen in PENS.items():
            colour = themed(pen.colour)
            style = Qt.PenStyle.DashLine if pen.dashed else Qt.PenStyle.SolidLine
            drawn = pg.mkPen(colour, width=round(pen.width), style=style)
            self.curves[key].setData(*curves[key].T, connect="finite", pen=drawn)
            self._keys[key[0]].setStyleSheet(f"color: {colour.name()}")
        ticks = range(100, floor - 1, -5 if floor >= 80 else -10 if floor >= 50 else -25)
        self.plot.left.setTicks([[(tick, f"{tick}%") for tick in ticks]])
        self.plot.box.setXRange(sweep.steps[0].low, sweep.steps[-1].high, padding=0.02)
        self.plot.box.setYRange(floor, 100 + (100 - floor) / 10, padding=0.05)

    def _set_bonus(self, click: Any) -> None:
        if self._drawn:
            bonus, steps = self.plot.box.mapSceneToView(click.scenePos()).x(), self._drawn.steps
            # Rounded for the number box, but not into a neighbouring step.
            step = next((step for step in steps if bonus < step.high), steps[-1])
            self._workspace.tuner.set_bonus(self._drawn.group, inside(*step[:2], bonus, 0.05))
