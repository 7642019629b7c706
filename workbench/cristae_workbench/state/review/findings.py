"""The document's problems, and its differences from the prediction. A worker keeps them fresh."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cristae.curation import Document
from cristae.curation.checks.problem import Fix
from cristae.genome import Gene, Span
from cristae_workbench.state.events import Event
from cristae_workbench.state.predicting.study import Prediction, Study

if TYPE_CHECKING:
    from cristae.curation.checks.audit import Disagreement
    from cristae_workbench.state.workspace import Workspace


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


@dataclass(frozen=True, eq=False)
class Report:
    document: Document
    prediction: Prediction
    problems: tuple[Finding, ...]
    differences: tuple[Finding, ...]


def examine(document: Document, study: Study, prediction: Prediction) -> Report:
    from cristae.curation import checks
    from cristae.curation.checks import audit
    from cristae.curation.checks.problem import Reason

    names = {each.id: each.name for each in document.features}
    # Before any gene is curated, each is missing, and the review queue already says so.
    begun = any(each.kind == "CDS" for each in document.features)
    problems = tuple(
        Finding(names.get(p.subject or 0, ""), p.message, p.span, p.subject, p.fix)
        for p in checks.problems(document, study.analysis, prediction.decoding.genes)
        if begun or p.reason is not Reason.MISSING_GENE or not p.fix
    )
    part = study.trusted if study.regional else None
    found = audit.disagreements(document, prediction.decoding.posterior(), part) if begun else ()
    differences = tuple(finding for each in found for finding in _differences(each))
    return Report(document, prediction, problems, differences)


def _differences(found: Disagreement) -> list[Finding]:
    if found.curated and found.predicted:
        places = [
            (f"curated as {own}, predicted as {other}", span)
            for span, own, other in found.differences
        ] or [("the exons differ", found.span)]
    else:
        lone = "curated, but not predicted" if found.curated else "predicted, but not curated"
        places = [(lone, found.span)]
    chances = found.curated_confidence, found.confidence
    return [
        Finding(found.name, message, span, found.subject, found.fix, found.predicted, chances)
        for message, span in places
    ]


class Findings:
    """`report` is always of the open study, but may be an edit behind."""

    def __init__(self, workspace: Workspace) -> None:
        self.report: Report | None = None
        self.changed: Event[[]] = Event()
        self._workspace = workspace
        self._worker = workspace.add_worker()
        workspace.study_changed.connect(self._forget)
        workspace.settled.connect(self._examine)

    @property
    def current(self) -> bool:
        report, space = self.report, self._workspace
        return bool(
            report and report.document is space.document and report.prediction is space.prediction
        )

    def now(self) -> Report:
        """The report on what is shown, made here if the worker is behind."""
        space = self._workspace
        if not self.current and space.document and space.study and space.prediction:
            self._worker.cancel()
            self._show(examine(space.document, space.study, space.prediction))
        assert self.report
        return self.report

    def visit(self, finding: Finding) -> None:
        space = self._workspace
        assert space.document
        feature = next((f for f in space.document.features if f.id == finding.subject), None)
        space.selection.choose(feature or finding.gene)
        if len(finding.span) < len(space.document.genome):
            space.marking.mark_span(finding.span, space.selection.shape)
        else:
            space.viewport.show_all()

    def fix(self, finding: Finding) -> None:
        """A fix holds only for the document that was checked, so a stale one is looked up anew."""
        space, report = self._workspace, self.now()
        every = (*report.problems, *report.differences)
        if fix := next((each.fix for each in every if each == finding), None):
            space.perform(fix.edit)
        else:
            space.refused.emit("that has changed since it was listed")

    def _forget(self) -> None:
        self._worker.cancel()
        self._show(None)

    def _examine(self) -> None:
        document, study = self._workspace.document, self._workspace.study
        if document and study and (prediction := self._workspace.prediction) and not self.current:
            self._worker.submit(
                "Checking the genes", lambda _: examine(document, study, prediction), self._show
            )

    def _show(self, report: Report | None) -> None:
        self.report = report
        self.changed.emit()
