"""The offer of a decision to the other genomes: its bar, and the preview of what would change."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFrame, QHeaderView, QWidget

from cristae.reports.grades import percent_text
from cristae.reports.wording import change_text, counted, span_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import STRETCH, hbox, vbox
from cristae_workbench.window.widgets.plain_text import ElidedLabel, PlainLabel, explained
from cristae_workbench.window.widgets.table import Row, Table

if TYPE_CHECKING:
    from cristae.curation.genome_set.decisions import Offer
    from cristae_workbench.state.genome_set.sharing import Proposal

_TICK_WIDTH = 40
_COLUMNS = {
    "Genome": "Ticked at first are near relatives with the same doubt, or the same fault",
    "Identical": "The share of its residues or bases that the decided gene has too",
    "Sure now": "The chance that its gene is exact as it is predicted",
    "Its gene": "What would change",
    "Then": "What becomes of its review",
}


class OfferBar(QFrame):
    """It shows only while the last decision bears on other genomes."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, sharing = workspace, workspace.sharing
        self.words = ElidedLabel(bold=True)
        self.preview = push_button(
            "Preview…",
            "See what would change in each genome, and apply it (Shift+Enter)",
            sharing.preview,
        )
        self.dismiss = push_button(
            "No thanks", "Leave the other genomes as they are", sharing.dismiss
        )
        self.setFrameShape(QFrame.Shape.StyledPanel)
        hbox((self.words, 1), self.preview, self.dismiss, on=self, margins=(8, 2, 4, 2))
        self.hide()
        sharing.changed.connect(self._present)

    def _present(self) -> None:
        proposal = self._workspace.sharing.proposal
        self.setVisible(proposal is not None)
        if proposal:
            changed = [e for e in proposal.offers if e.verdict.gene or e.verdict.rejected]
            effect = (
                f"change {_genomes(changed)}" if changed else f"settle {_genomes(proposal.offers)}"
            )
            name = proposal.decision.before.gene.name
            self.words.setText(f"The same decision on {name} would {effect}")


class SharingDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle("Decide for the other genomes")
        self._workspace, self._offers = workspace, list["Offer"]()
        self.words = PlainLabel(wrap=True)
        self.table = Table("Tick the genomes that are to follow", _COLUMNS, numbers=(), wide=3)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.apply = buttons.addButton("Apply", QDialogButtonBox.ButtonRole.AcceptRole)
        cancel = buttons.button(QDialogButtonBox.StandardButton.Cancel)
        explained(cancel, "Leave the other genomes as they are")
        explained(self.apply, "Make this decision in the ticked genomes, as one step of Undo")
        every = push_button("Tick all", "Let every genome follow", lambda: self._tick_all(True))
        none = push_button("Tick none", "Clear the ticks", lambda: self._tick_all(False))
        for button in (every, none, cancel):
            button.setAutoDefault(False)
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Interactive)
        vbox(self.words, (self.table, 1), hbox(every, none, STRETCH, buttons), on=self)
        self.resize(860, 460)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.table.itemChanged.connect(self._count)
        self.finished.connect(lambda ok: workspace.sharing.apply(self.ticked if ok else ()))
        workspace.sharing.preview_asked.connect(self._offer)

    @property
    def ticked(self) -> list[Offer]:
        items = map(self.table.topLevelItem, range(len(self._offers)))
        pairs = zip(self._offers, items, strict=True)
        return [
            offer for offer, item in pairs if item and item.checkState(0) == Qt.CheckState.Checked
        ]

    def tick(self, row: int, ticked: bool) -> None:
        if item := self.table.topLevelItem(row):
            item.setCheckState(0, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)

    def _offer(self) -> None:
        from cristae.reports.answers import verdict_words

        proposal, titles = self._workspace.sharing.proposal, self._workspace.genome_set.titles
        assert proposal
        self._offers, rows = [], []
        for offer in proposal.offers:
            copy = offer.verdict.copy
            assert copy.index is not None
            facts = titles[copy.index], f"{offer.identity:.0%}", percent_text(copy.gene.confidence)
            place = f"{copy.gene.name} at {span_text(copy.gene.feature.span, copy.genome)}"
            changes = offer.verdict.gene or offer.verdict.rejected
            rows.append(
                Row((*facts, *verdict_words(offer.verdict)), place, (3,) if changes else ())
            )
        self.table.replace_rows(rows)
        for row, offer in enumerate(proposal.offers):
            self.tick(row, offer.advised)
        self._offers = proposal.offers
        self.words.setText(_summary(proposal, titles))
        self._count()
        widest = max(self.fontMetrics().horizontalAdvance(row.cells[0]) for row in rows)
        self.table.setColumnWidth(0, min(widest + _TICK_WIDTH, self.width() // 3))
        self.apply.setDefault(True)
        self.open()

    def _tick_all(self, ticked: bool) -> None:
        for row in range(len(self._offers)):
            self.tick(row, ticked)

    def _count(self) -> None:
        ticked = self.ticked
        self.apply.setText(f"Apply to {_genomes(ticked)}")
        self.apply.setEnabled(bool(ticked))


def _genomes(offers: list[Offer]) -> str:
    return counted(len({each.verdict.copy.index for each in offers}), "other genome")


def _summary(proposal: Proposal, titles: list[str]) -> str:
    decision, before = proposal.decision, proposal.decision.before
    assert before.index is not None
    if not decision.after:
        what = f"you rejected {before.gene.name}"
    elif (old := before.gene.feature.gene) and decision.correction:
        change = change_text(old, decision.correction, before.genome)
        what = f"you changed {before.gene.name}: {change}"
    else:
        what = f"you kept {before.gene.name} as it was"
    return (
        f"In {titles[before.index]}, {what}. These genomes can follow, as one step of Undo. "
        "Genes that are accepted already, and those that the decision does not fit, are not listed."
    )
