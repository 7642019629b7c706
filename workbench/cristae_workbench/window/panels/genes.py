"""The list of curated features and predicted genes."""

from cristae.annotation.result import SURE, Grade
from cristae.genome import Feature, Gene
from cristae.genome.runs import Gap, is_skip
from cristae.reports.grades import chance_text
from cristae_workbench.state.descriptions import (
    STATUS_MARKS,
    agreement,
    class_of,
    feature_text,
    gene_text,
    title_of,
)
from cristae_workbench.state.editing.selection import identity
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.review.entries import Entry, doubt_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.deferred import uncrowded
from cristae_workbench.window.widgets.entry_table import EntryTable
from cristae_workbench.window.widgets.table import Row

_COLUMNS = {
    "Gene": "The arrow gives the strand. A star marks a gene that the last change altered",
    "Introns": "The number of introns",
    "Sure": f"The chance that the predicted gene is exact. ! marks those below {SURE:.0%}\n"
    "≠: the curated gene differs from it\n"
    "A tRNA or an ORF is strong or weak by its score, which its tooltip gives",
    "Ref.": "Against the reference:\nsame: the same exons\n"
    "slid: the same coding sequence, with an intron placed a few bases along\n"
    "differs: another structure\nnew: the reference has no gene here",
    "✓": "✓ accepted\n? doubtful\n○ curated, but unreviewed\nBlank: only predicted",
}
_ARROWS = {1: "→", -1: "←", 0: "↔"}
"""By the sum of the strands that a feature is on."""
_GRADES = {Grade.STRONG: "strong", Grade.WEAK: "! weak"}
_SURE_COLUMN, _REFERENCE_COLUMN = 2, 3


class GeneList(EntryTable):
    def __init__(self, workspace: Workspace) -> None:
        purpose = "The curated features and the predicted genes"
        super().__init__(workspace, purpose, _COLUMNS, numbers=range(1, len(_COLUMNS)), padding=8)
        self._verdicts: dict[Gene, str] = {}
        self._texts: dict[object, tuple[Feature, str]] = {}
        workspace.study_changed.connect(self._verdicts.clear)
        workspace.study_changed.connect(self._texts.clear)
        fill = uncrowded(workspace, self._fill)
        workspace.document_changed.connect(fill)
        workspace.prediction_changed.connect(fill)
        workspace.certainty.changed.connect(fill)
        workspace.annotations.changed.connect(fill)

    def _fill(self) -> None:
        if study := self.workspace.study:
            entries = self.workspace.entry_list.entries
            self.show_entries(entries, [self._row(entry, study) for entry in entries])
            self.setColumnHidden(_REFERENCE_COLUMN, not study.reference)

    def _row(self, entry: Entry, study: Study) -> Row:
        feature, subject = entry.feature, entry.subject
        gene = feature.gene if feature else entry.predicted
        sure, score = entry.confidence(self.workspace.certainty), entry.score(self.workspace)
        if sure:
            chance = chance_text(sure.gene)
        elif entry.differs or entry.predicted:
            chance = "≠" if entry.differs else "…"
        else:
            chance = _GRADES[score.grade] if score else ""
        if gene and gene not in self._verdicts:
            self._verdicts[gene] = agreement(gene, study.reference, study.genome)
        verdict = self._verdicts[gene] if gene else ""
        changed = entry.predicted in self.workspace.changes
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
            chance,
            verdict,
            STATUS_MARKS[entry.status] if entry.status else "",
        )
        bold = {
            0: changed,
            _SURE_COLUMN: chance.startswith(("!", "≠")),
            _REFERENCE_COLUMN: verdict in ("differs", "new"),
        }
        details = gene_text(gene, study) if gene and not feature else ""
        if feature:
            if self._texts.get(key := identity(feature), (None,))[0] is not feature:
                self._texts[key] = feature, feature_text(feature, study)
            details = self._texts[key][1]
        details = f"{details}\n{doubt_text(sure, score)}".strip()
        return Row(cells, details, tuple(column for column, on in bold.items() if on))
