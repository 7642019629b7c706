"""The selected gene's alternatives, and its score against the chosen one, term by term."""

from PySide6.QtCore import QSignalBlocker, Qt

from cristae.genome import Genome
from cristae.hints import Hint
from cristae.reports.wording import change_text, span_text, verdict_text
from cristae_workbench.state.descriptions import pieced_text, reason_text
from cristae_workbench.state.predicting.rivals import Rival
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import NoticePages, PlainLabel
from cristae_workbench.window.widgets.table import Row, Table

_RIVALS = {
    "Alternative": "The next best structures, by rank. The prediction is no. 1",
    "Differs by": "How it departs from the prediction. Enter or a double click goes there",
    "Loss": "How far the best annotation that has it scores below the prediction, in nats",
    "Prob.": "The probability that it is exact",
}
_TERMS = {
    "Score from": "A feature of the model, or a hint. Enter or a double click selects it",
    "This": "What it adds to the prediction's score, in nats",
    "Other": "What it adds to the alternative's score",
    "Lead": "Positive where it favours the prediction",
}
_NOTABLE = 0.2
"""A term is bold from this share of the largest."""


class WhyPanel(NoticePages):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._listed: tuple[Rival, ...] = ()
        self.verdict = PlainLabel(wrap=True)
        self.verdict.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.rivals = Table("Choose one to draw and explain it", _RIVALS, numbers=(2, 3), wide=1)
        self.terms = Table("Both scores, the largest difference first", _TERMS, numbers=(1, 2, 3))
        tables = hbox((self.rivals, 6), (self.terms, 5))
        vbox(self.verdict, (tables, 1), on=self.page, margins=(2, 0, 2, 0), spacing=3)

        self.rivals.itemSelectionChanged.connect(self._choose)
        self.rivals.itemActivated.connect(workspace.rivals.reveal_difference)
        for chosen in (self.terms.itemActivated, self.terms.itemDoubleClicked):
            chosen.connect(self._select_hint)
        workspace.rivals.changed.connect(self._mirror)
        workspace.selection_changed.connect(self._mirror)

    def _mirror(self) -> None:
        study, found = self._workspace.study, self._workspace.rivals.found
        chosen, gene = self._workspace.rivals.chosen, self._workspace.selected
        self.setCurrentIndex(chosen is not None)
        if study is None or chosen is None:
            idle = "Select a gene to see its alternatives, and why it beats them."
            self.notice.setText(f"Looking for alternatives to {gene.name}…" if gene else idle)
            entry = self._workspace.entry_list.selected
            if entry and (cds := entry.pieced) and not entry.differs:
                self.notice.setText(
                    f"{cds.name} is put together from its matches to its family, and no other "
                    f"structure is listed.{pieced_text(cds)}"
                )
            elif (feature := self._workspace.selection.feature) and (feature.predicted or not gene):
                self.notice.setText(
                    f"{feature.name} has no alternatives. Only the genes of the Predicted track, "
                    "and those that could stand there, are scored against each other."
                )
            elif study and gene and not study.decodes(gene.span):
                self.notice.setText(f"{gene.name} is not wholly in the decoded region.")
            return
        with QSignalBlocker(self.rivals):
            if found is not self._listed:
                self._listed = found
                self.rivals.replace_rows([_row(rival, study.genome) for rival in found])
            self.rivals.mark_row(found.index(chosen))
        why = chosen.why
        verdict = f"{gene.name if gene else ''}: {verdict_text(why, chosen.phrase)}"
        sure = self._workspace.certainty.of(gene) if gene else None
        self.verdict.setText(f"{verdict} {reason_text(sure.reason if sure else '')}".rstrip())
        rows = []
        for term in why.terms:
            lead = f"{term.margin:+.2f}" if round(term.margin, 2) else ""
            cells = term.title, f"{term.own:z.2f}", f"{term.rival:z.2f}", lead
            notable = abs(term.margin) >= _NOTABLE * abs(why.terms[0].margin)
            rows.append(Row(cells, bold=(3,) if notable else ()))
        self.terms.replace_rows(rows)

    def _choose(self) -> None:
        if (row := self.rivals.marked_row) is not None:
            self._workspace.rivals.choose(self._listed[row])

    def _select_hint(self) -> None:
        study, chosen = self._workspace.study, self._workspace.rivals.chosen
        if study and chosen and (row := self.terms.marked_row) is not None:
            source = chosen.why.terms[row].source
            if isinstance(source, Hint) and source in study.analysis.lattice.hints:
                self._workspace.hint_choice.select(study.analysis.lattice.hints.index(source))
            elif isinstance(source, str) and source in self._workspace.tuner.groups:
                self._workspace.tuner.choose_group(source)


def _row(rival: Rival, genome: Genome) -> Row:
    why = rival.why
    if why.gene and why.rival:
        change = change_text(why.gene, why.rival, genome)
    else:
        change = "nothing is predicted here" if why.rival else ""
    chance = "" if rival.probability is None else f"{rival.probability:.3f}"
    cells = rival.title, change, "\u2013" if why.obstacle else f"{why.margin:.2f}", chance
    places = (
        f"{span_text(span, genome)}: {theirs}, where the prediction has {ours}"
        for span, ours, theirs in why.differences
    )
    return Row(cells, "\n".join(places))
