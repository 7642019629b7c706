"""The list of curated features and predicted genes."""

from cristae.annotation.result import SURE
from cristae.genome import Feature, Gene
from cristae.genome.runs import Gap, is_skip
from cristae_workbench.state.descriptions import (
    STATUS_MARKS,
    agreement,
    chance_text,
    class_of,
    feature_text,
    gene_text,
    reason_text,
    title_of,
)
from cristae_workbench.state.editing.selection import identity
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.review.entries import Entry
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.deferred import uncrowded
from cristae_workbench.window.widgets.table import Row, Table

_COLUMNS = {
    "Gene": "The arrow gives the strand. A star marks a gene that the last change altered",
    "Introns": "The number of introns",
    "Sure": f"The probability that the predicted gene is exact. ! marks those below {SURE}\n"
    "≠: the curated gene differs from it",
    "Ref.": "Against the reference:\nsame: the same exons\n"
    "slid: the same coding sequence, with an intron placed a few bases along\n"
    "differs: another structure\nnew: the reference has no gene here",
    "✓": "✓ accepted\n? doubtful\n○ curated, but unreviewed\nBlank: only predicted",
}
_ARROWS = {1: "→", -1: "←", 0: "↔"}
"""By the sum of the strands that a feature is on."""
_SURE_COLUMN, _REFERENCE_COLUMN = 2, 3


class GeneList(Table):
    def __init__(self, workspace: Workspace) -> None:
        purpose = "The curated features and the predicted genes. Choose one to go to it"
        super().__init__(purpose, _COLUMNS, numbers=range(1, len(_COLUMNS)), padding=8)
        self._workspace = workspace
        self._entries: tuple[Entry, ...] = ()
        self._verdicts: dict[Gene, str] = {}
        self._texts: dict[object, tuple[Feature, str]] = {}
        workspace.study_changed.connect(self._verdicts.clear)
        workspace.study_changed.connect(self._texts.clear)
        self.itemSelectionChanged.connect(self._reveal)
        self.itemClicked.connect(self._reveal)
        fill = uncrowded(workspace, self._fill)
        workspace.document_changed.connect(fill)
        workspace.prediction_changed.connect(fill)
        workspace.certainty.changed.connect(fill)
        workspace.annotations.changed.connect(fill)
        workspace.selection_changed.connect(self._mirror_selection)

    def _fill(self) -> None:
        if study := self._workspace.study:
            self._entries = self._workspace.entry_list.entries
            self.show_rows([self._row(entry, study) for entry in self._entries])
            self.setColumnHidden(_REFERENCE_COLUMN, not study.reference)
            self._mirror_selection()

    def _row(self, entry: Entry, study: Study) -> Row:
        feature, subject = entry.feature, entry.subject
        gene = feature.gene if feature else entry.predicted
        sure = self._workspace.certainty.of(entry.predicted) if entry.predicted else None
        sure = entry.pieced.confidence if entry.pieced else sure
        chance = "≠" if entry.differs else chance_text(sure.gene) if sure else "…"
        if gene and gene not in self._verdicts:
            self._verdicts[gene] = agreement(gene, study.reference, study.genome)
        verdict = self._verdicts[gene] if gene else ""
        changed = entry.predicted in self._workspace.changes
        star = "*" if changed else ""
        runs = feature.local_runs if feature else [subject]
        arrow = _ARROWS[sum({run.strand for run in runs})] if runs else "·"
        # A trans-splice counts as an intron, and a skipped or re-read base does not.
        introns = sum(not is_skip(gap) for gap in gene.introns) if gene else 0
        if feature:
            introns = sum(gap in (Gap.INTRON, Gap.TRANS) for gap in feature.gaps) if runs else 0
        kind = f" {class_of(feature)}".rstrip() if feature else ""
        cells = (
            f"{arrow} {title_of(feature) if feature else subject.name}{star}{kind}",
            str(introns) if gene or introns else "",
            chance if entry.predicted or entry.pieced else "",
            verdict,
            STATUS_MARKS[entry.status] if entry.status else "",
        )
        bold = {
            0: changed,
            _SURE_COLUMN: chance[0] in "!≠",
            _REFERENCE_COLUMN: verdict in ("differs", "new"),
        }
        details = gene_text(gene, study) if gene and not feature else ""
        if feature:
            if self._texts.get(key := identity(feature), (None,))[0] is not feature:
                self._texts[key] = feature, feature_text(feature, study)
            details = self._texts[key][1]
        if sure and not entry.differs:
            details = f"{details}\n{reason_text(sure.reason)}".strip()
        return Row(cells, details, tuple(column for column, on in bold.items() if on))

    def _mirror_selection(self) -> None:
        self.mirror_row(self._workspace.entry_list.row_among(self._entries))

    def _reveal(self) -> None:
        if (row := self.marked_row) is not None:
            self._workspace.selection.choose(self._entries[row].subject, reveal=True)
