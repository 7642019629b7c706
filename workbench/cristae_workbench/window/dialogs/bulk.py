"""The dialog that accepts or rejects whole kinds of gene, in one genome or in many."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from cristae.annotation.result import SURE
from cristae.curation.genome_set.bulk import BulkVerdict, GeneBatch, Ruling
from cristae.reports.wording import counted
from cristae_workbench.state.genome_set.bulk import Bulk, verdicts_for
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.messages import cancel_box
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained

_ROWS = {
    GeneBatch.SURE: ("Sure genes", f"Protein genes that are at least {SURE:.0%} sure"),
    GeneBatch.TRNAS: ("tRNAs", "The predicted tRNAs that have no verdict yet, but for the weak"),
    GeneBatch.WEAK_TRNAS: ("Weak tRNAs", "Those that fold poorly"),
    GeneBatch.RRNAS: ("rRNAs", "The predicted rRNAs that have no verdict yet"),
    GeneBatch.ORFS: ("ORFs", "The predicted ORFs that have no verdict yet, but for the weak"),
    GeneBatch.WEAK_ORFS: ("Weak ORFs", "Those that could well be there by chance"),
}


class BulkDialog(QDialog):
    """The counts follow the predictions that arrive while it is open."""

    def __init__(self, parent: QWidget, space: Workspace) -> None:
        super().__init__(parent)
        self._space = space
        self._scopes: list[Sequence[int]] = []
        self.setWindowTitle("Accept or reject many")
        self.setMinimumWidth(460)
        self.genomes = explained(QComboBox(), "The genomes that this covers")
        self.genomes.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.choices = {batch: explained(QComboBox(), why) for batch, (_, why) in _ROWS.items()}
        self.spare_odd = explained(
            QCheckBox("Do not accept genes that stand out in the Matrix"),
            "Those that are partial or doubled, or whose length departs from their relatives'",
        )
        self.spare_odd.setChecked(True)
        self.summary, self.note = PlainLabel(bold=True, wrap=True), PlainLabel(wrap=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.note.setMinimumHeight(4 * self.fontMetrics().height())
        buttons = cancel_box(self, "Change nothing")
        self.apply = buttons.addButton("Apply", QDialogButtonBox.ButtonRole.AcceptRole)
        explained(self.apply, "Do it, as one step of Undo")
        form = QFormLayout(self)
        form.addRow("In", self.genomes)
        for batch, choice in self.choices.items():
            choice.addItems(["Leave as they are", *verdicts_for(batch)])
            choice.setCurrentIndex(batch is GeneBatch.SURE)
            choice.currentIndexChanged.connect(self._mirror)
            form.addRow(_ROWS[batch][0], choice)
        for widget in (self.spare_odd, self.summary, self.note, buttons):
            form.addRow(widget)

        buttons.accepted.connect(self._apply)
        self.genomes.currentIndexChanged.connect(self._count_if_open)
        self.spare_odd.toggled.connect(self._count_if_open)
        space.genome_set.changed.connect(self._count_if_open)
        space.storage.records_changed.connect(self.reject)
        space.study_changed.connect(self.reject)

    def offer(self, selected: Sequence[int]) -> None:
        """It opens on the `selected` genomes if those are several, and else on all."""
        space = self._space
        space.annotations.now()
        space.genome_set.now()
        titles, here = space.genome_set.titles, space.record_index
        scopes: dict[str, Sequence[int]] = {f"This genome: {titles[here]}": [here]}
        if len(titles) > 1:
            scopes[f"All {len(titles):,} genomes"] = list(range(len(titles)))
        if list(selected) not in scopes.values():
            scopes[f"The {counted(len(selected), 'genome')} selected in the list"] = selected
        self._scopes = list(scopes.values())
        self.genomes.clear()
        self.genomes.addItems(list(scopes))
        self.genomes.setCurrentIndex(len(scopes) - 1)
        self._count()
        self.apply.setDefault(True)
        self.open()

    @property
    def _rulings(self) -> list[Ruling]:
        chosen = ((batch, choice.currentIndex()) for batch, choice in self.choices.items())
        return [Ruling(verdicts_for(batch)[row - 1], batch) for batch, row in chosen if row]

    def _count_if_open(self, *_: object) -> None:
        if self.isVisible():
            self._count()

    def _count(self) -> None:
        scope = self._scopes[self.genomes.currentIndex()]
        self._bulk = Bulk.of(self._space, scope, spare_odd=self.spare_odd.isChecked())
        for batch, choice in self.choices.items():
            for row, verdict in enumerate(verdicts_for(batch), 1):
                genes = self._bulk.genes(Ruling(verdict, batch))
                unsure = sum(g.confidence is not None and g.confidence < SURE for g in genes)
                doubt = (
                    f" ({unsure:,} not sure)" if unsure and verdict is BulkVerdict.ACCEPT else ""
                )
                choice.setItemText(row, f"{verdict.capitalize()} {len(genes):,}{doubt}")
        notes = []
        if behind := self._bulk.behind:
            notes.append(
                f"⚠ Not predicted yet, or again, and so left out: {counted(behind, 'genome')}."
            )
        if shifted := self._bulk.frameshifted:
            notes.append(f"Left for you, with a frameshift or a stop: {counted(shifted, 'gene')}.")
        notes.append(
            "Doubtful genes stay as they are, as do those that differ from the prediction."
        )
        self.note.setText("\n".join(notes))
        self._mirror()

    def _mirror(self, *_: object) -> None:
        title = self._bulk.title(self._rulings)
        self.summary.setText(title or "Nothing would change")
        self.apply.setEnabled(bool(title))

    def _apply(self) -> None:
        self._count()
        self.accept()
        self._space.journal.enter(self._bulk.changes(self._rulings))
