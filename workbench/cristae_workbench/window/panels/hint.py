"""The selected hint: how probable it is, what would get it followed, and its own weight."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout

from cristae.hints import Hint
from cristae.hints.bonuses import LARGEST_BONUS
from cristae.reports.grades import percent_text
from cristae.reports.wording import span_text
from cristae_workbench.state.descriptions import following_text, hint_text, hint_title
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import STRETCH, hbox
from cristae_workbench.window.widgets.plain_text import (
    ElidedLabel,
    NoticePages,
    PlainLabel,
    explained,
    tooltip,
)


class HintPanel(NoticePages):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Click a hint, or press Alt+], to see how it fares.")
        self._workspace, choice = workspace, workspace.hint_choice
        self.title = ElidedLabel(bold=True)
        self.state, self.chance, self.least = ElidedLabel(), ElidedLabel(), ElidedLabel()
        self.switch = explained(QCheckBox("On"), "Switched off, this one hint earns nothing")
        self.weight = QDoubleSpinBox(decimals=3, singleStep=0.25)
        self.weight.setKeyboardTracking(False)
        self.weight.setRange(-LARGEST_BONUS, LARGEST_BONUS)
        explained(self.weight, "This hint earns its weight times its group's bonus")
        self.respect = push_button(
            "Give it enough weight", "Just enough for the prediction to follow it", choice.respect
        )
        self.restore = push_button(
            "Restore", "Give it the weight that it came with", choice.restore
        )

        controls = hbox(self.weight, self.switch, self.respect, self.restore, STRETCH, spacing=8)
        form = QFormLayout(self.page)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.setHorizontalSpacing(14)
        form.addRow(self.title)
        for name, label, purpose in (
            ("Now", self.state, "Whether the prediction agrees with the whole hint"),
            (
                "Probability",
                self.chance,
                "The share of all annotations, by weight, that follow it",
            ),
            ("It needs", self.least, "What it takes for the prediction to follow it"),
        ):
            form.addRow(PlainLabel(name, muted=True), explained(label, purpose))
        form.addRow(PlainLabel("Weight", muted=True), controls)

        self.weight.valueChanged.connect(choice.reweight)
        self.switch.clicked.connect(choice.switch)
        for event in (
            choice.changed,
            workspace.prediction_changed,
            workspace.bonuses_changed,
            workspace.certainty.changed,
            workspace.tuner.changed,
        ):
            event.connect(self._mirror)

    def _mirror(self) -> None:
        space, choice = self._workspace, self._workspace.hint_choice
        hint, index, prediction = choice.hint, choice.index, space.prediction
        self.setCurrentIndex(hint is not None)
        if hint is None or index is None or prediction is None:
            return
        genome, broken = prediction.decoding.genome, prediction.decoding.first_break(hint)
        self.title.setText(f"{hint_title(hint)}, {span_text(hint.span, genome)}")
        self.title.setToolTip(tooltip(hint_text(hint, genome, space.bonuses, broken)))
        self.state.setText(following_text(broken, genome))
        assessment = space.certainty.result
        self.chance.setText(percent_text(assessment.hints[index]) if assessment else "…")
        self.least.setText("No more weight" if broken is None else self._least_text(hint, index))
        with QSignalBlocker(self.weight):
            if self.weight.value() != choice.weight:
                self.weight.setValue(choice.weight)
        self.switch.setChecked(bool(choice.weight))
        self.respect.setEnabled(choice.least_weight is not None)
        self.restore.setEnabled(choice.weight != hint.weight)

    def _least_text(self, hint: Hint, index: int) -> str:
        space, price = self._workspace, self._workspace.hint_choice.price
        if price is None:
            return "…"
        if price.worth is None:
            return "No weight is enough: no gene structure among the candidates fits it"
        weight = space.hint_choice.least_weight
        text = "Its group to count for more" if weight is None else f"A weight of {weight:g}"
        if chart := space.tuner.chart(hint.group):
            bonus = chart.envelope.nearest_respecting(index, space.bonuses.of_group(hint.group))
            never = "; no place on its group's slider will do"
            text += never if bonus is None else f"; or its group's slider at {bonus:.2f}"
        return text
