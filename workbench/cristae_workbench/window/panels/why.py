"""The selected gene's alternatives, and what speaks for it and for the chosen one."""

from PySide6.QtCore import QSignalBlocker, Qt

from cristae.genome import Genome
from cristae.hints import Hint
from cristae.reports.grades import percent_text
from cristae.reports.wording import change_text, span_text
from cristae_workbench.state.descriptions import pieced_text, reason_text
from cristae_workbench.state.predicting.rivals import Rival
from cristae_workbench.state.why_words import Argument, arguments, strength_text, why_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.layouts import hbox, vbox
from cristae_workbench.window.widgets.plain_text import NoticePages, PlainLabel
from cristae_workbench.window.widgets.table import Row, Table

_MOST_TERMS = 12
_RIVALS = {
    "Alternative": "The next best structures, by rank. The prediction is no. 1",
    "Differs by": "How it departs from the prediction. Enter or a double click goes there",
    "Likely": "The probability that it is exact. Hover over a row for its score",
}
_TERMS = {
    "What differs": "A trait of the gene, or hints. Enter or a double click selects the weightiest",
    "Speaks for": "The side that it favours",
    "How much": "Hover over a row for its scores, in nats",
}


class WhyPanel(NoticePages):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._listed: tuple[Rival, ...] = ()
        self._arguments: list[Argument] = []
        self.verdict = PlainLabel(wrap=True)
        self.verdict.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.rivals = Table("Choose one to draw and explain it", _RIVALS, numbers=(2,), wide=1)
        self.terms = Table("What tells them apart, the weightiest first", _TERMS, numbers=())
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
                    f"{feature.name} has no alternatives. Only the conserved protein genes, "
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
        certainty, why = self._workspace.certainty, chosen.why
        sure = certainty.of(why.gene) if why.gene else None
        verdict = why_text(chosen, sure.gene if sure else None)
        reason = reason_text(sure.reason if sure else "")
        self.verdict.setText(f"{gene.name if gene else ''}: {verdict} {reason}".rstrip())
        self._arguments = arguments(why)
        self.terms.replace_rows([_argument_row(each, chosen) for each in self._arguments])

    def _choose(self) -> None:
        if (row := self.rivals.marked_row) is not None:
            self._workspace.rivals.choose(self._listed[row])

    def _select_hint(self) -> None:
        study, chosen = self._workspace.study, self._workspace.rivals.chosen
        if study and chosen and (row := self.terms.marked_row) is not None:
            source = self._arguments[row].terms[0].source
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
    chance = "" if rival.probability is None else percent_text(rival.probability)
    loss = why.obstacle or f"The prediction leads it by {why.margin:.2f} nats"
    places = (
        f"{span_text(span, genome)}: {theirs}, where the prediction has {ours}"
        for span, ours, theirs in why.differences
    )
    return Row((rival.title, change, chance), "\n".join((*places, loss)))


def _argument_row(argument: Argument, rival: Rival) -> Row:
    side = "the prediction" if argument.margin > 0 else rival.phrase
    scores = [
        f"{term.title}: {term.own:z.2f} against {term.rival:z.2f}"
        for term in argument.terms[:_MOST_TERMS]
    ]
    lead = f"It puts the prediction ahead by {argument.margin:.2f} nats"
    return Row((argument.title, side, strength_text(argument.margin)), "\n".join((lead, *scores)))
