"""The document's problems, and its differences from the prediction. A worker keeps them fresh."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cristae.curation import Document
from cristae.curation.edits.adoption import curated_for
from cristae.genome import Gene, Span
from cristae.genome.frameshift import Frameshift
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.study import Decoded, Study
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.annotation.analysis import Analysis
    from cristae.annotation.result import Annotation
    from cristae.curation.checks.audit import Disagreement
    from cristae.curation.checks.problem import Fix


@dataclass(frozen=True)
class Finding:
    """`subject` is the id of the feature at issue, and `gene` a predicted gene where none is."""

    name: str
    message: str
    span: Span
    subject: int | None
    fix: Fix | None
    gene: Gene | None = None
    chances: tuple[float | None, float | None] = field(default=(None, None), compare=False)
    """For a difference, the probabilities of the curated and of the predicted structure."""
    frameshift: Frameshift | None = None
    """Where there is one, the curator has a choice in the place of a fix."""


@dataclass(frozen=True, eq=False)
class Report:
    document: Document
    problems: tuple[Finding, ...]
    differences: tuple[Finding, ...]


def problems_of(
    document: Document, analysis: Analysis, genes: Sequence[Gene], annotation: Annotation
) -> tuple[Finding, ...]:
    from cristae.curation import checks
    from cristae.curation.checks.problem import Reason

    names = {each.id: each.name for each in document.features}
    problems = [
        Finding(
            names.get(p.subject or 0, ""),
            p.message,
            p.span,
            p.subject,
            p.fix,
            frameshift=p.frameshift,
        )
        for p in checks.problems(document, analysis, genes, annotation)
        # A prediction that only awaits its verdict is in the review queue, and is no problem.
        if not (p.reason is Reason.MISSING_GENE and p.fix and p.subject is None)
    ]
    problems += (
        Finding(each.name, each.message, each.place, None, None, each.gene, frameshift=each)
        for each in annotation.frameshifts
        if each.gene and not curated_for(document, each.gene)
    )
    return tuple(sorted(problems, key=lambda each: each.span.start))


def examine(document: Document, study: Study, prediction: Decoded) -> Report:
    from cristae.curation.checks import audit

    annotation = prediction.result.annotation
    problems = problems_of(document, study.analysis, prediction.decoding.genes, annotation)
    begun = any(each.kind == "CDS" for each in document.features)
    part = study.trusted if study.regional else None
    posterior = prediction.decoding.posterior
    found = audit.disagreements(document, posterior(), part, annotation) if begun else ()
    differences = tuple(finding for each in found for finding in _differences(each))
    return Report(document, problems, differences)


def _differences(found: Disagreement) -> list[Finding]:
    if found.curated and found.predicted:
        places = [
            (f"curated as {own}, predicted as {other}", span)
            for span, own, other in found.differences
        ] or [("the exons differ", found.span)]
    else:
        lone = "curated, but not predicted" if found.curated else "predicted, but not curated"
        piece = found.subject and not found.curated
        places = [("a predicted piece is not curated" if piece else lone, found.span)]
    chances = found.curated_confidence, found.confidence
    return [
        Finding(found.name, message, span, found.subject, found.fix, found.predicted, chances)
        for message, span in places
    ]


class Findings(Derived[tuple[Document, Study, Decoded], Report]):
    """`result` is always of the open study, but may be an edit behind."""

    def __init__(
        self,
        shown: Shown,
        workers: Workers,
        journal: Journal,
        selection: Selection,
        marking: Marking,
    ) -> None:
        super().__init__(workers.add(), "Checking the genes", lambda inputs, _: examine(*inputs))
        self._shown, self._journal = shown, journal
        self._selection, self._marking = selection, marking
        shown.study_changed.connect(self.forget)
        shown.study_changed.connect(self.changed.emit)
        shown.settled.connect(self.catch_up)

    def inputs(self) -> tuple[Document, Study, Decoded] | None:
        shown = self._shown
        if shown.document and shown.study and shown.prediction:
            return shown.document, shown.study, shown.prediction
        return None

    def visit(self, finding: Finding) -> None:
        shown = self._shown
        assert shown.document
        feature = next((f for f in shown.document.features if f.id == finding.subject), None)
        self._selection.choose(feature or finding.gene)
        if len(finding.span) < len(shown.document.genome):
            self._marking.mark_span(finding.span, self._selection.shape)
        else:
            shown.viewport.show_all()

    def fix(self, finding: Finding) -> None:
        """A fix holds only for the document that was checked, so a stale one is looked up anew."""
        report = self.now()
        every = (*report.problems, *report.differences)
        if fix := next((each.fix for each in every if each == finding), None):
            self._journal.perform(fix.edit)
        else:
            self._shown.refused.emit("that has changed since it was listed")
