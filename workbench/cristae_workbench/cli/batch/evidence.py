"""What the user's evidence did to one record's genes, and where the two still disagree."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from cristae.annotation.annotator import Annotator
from cristae.annotation.model_choice import Assembly
from cristae.annotation.predict import Prediction
from cristae.genome import Span
from cristae.phylogeny import Relatives
from cristae.reports.wording import counted
from cristae_workbench.request import Subject

if TYPE_CHECKING:  # What weighs evidence is imported only for a run that has some.
    from cristae.reports.disputes import ReportRow

_MOST_TOLD = 20
"""Changed genes that get a line each. On a chromosome there may be thousands."""


class EvidenceEffect:
    """Gathers it from each prediction of the record. Disputes are sought only if `tabled`."""

    def __init__(
        self,
        annotator: Annotator,
        subject: Subject,
        *,
        proteins: Mapping[str, str],
        accepted: tuple[tuple[str, str], ...],
        relatives: Relatives | None,
        assembly: Assembly | None,
        by_posterior: bool,
        tabled: bool,
    ) -> None:
        self._evidence: dict[str, Any] = {
            "hints": subject.hints,
            "proteins": tuple(proteins.items()),
            "accepted": accepted,
            "relatives": relatives,
            "reads": subject.reads,
            "imported": subject.features,
        }
        self._genome, self._given = subject.genome, any(self._evidence.values())
        self._analyse_bare = partial(annotator.analyse, subject.genome, assembly=assembly)
        self._by_posterior, self._tabled = by_posterior, tabled
        self._changes: list[str] = []
        self._rows: list[ReportRow] = []

    @property
    def table(self) -> str:
        from cristae.reports.disputes import disputes_table

        return disputes_table(self._rows)

    @property
    def notes(self) -> list[str]:
        """Lines for standard error."""
        if not self._given:
            return []
        count = len(self._changes)
        line = f"your evidence changed {counted(count, 'gene') if count else 'no gene'}"
        if self._rows:
            line += f", and disagrees at {counted(len(self._rows), 'place')}"
        told = [f"  {change}" for change in self._changes[:_MOST_TOLD]]
        rest = [f"  and {count - _MOST_TOLD:,} more"] if count > _MOST_TOLD else []
        return [line, *told, *rest]

    def examine(self, prediction: Prediction) -> None:
        if not self._given:
            return
        from cristae.curation import Document
        from cristae.curation.disputes.finding import find_disputes
        from cristae.curation.disputes.thresholds import thresholds
        from cristae.curation.own_evidence import unaided_genes
        from cristae.reports.changes import gene_changes
        from cristae.reports.disputes import dispute_rows

        document, decoding = Document(self._genome, **self._evidence), prediction.decoding
        bare = partial(self._analyse_bare, earlier=prediction.analysis)
        before = unaided_genes(document, prediction, bare, by_posterior=self._by_posterior)
        for change in gene_changes(prediction.genome, before, prediction.genes):
            gene = change.after or change.before
            if gene and prediction.answers_for(Span(gene.span.start, gene.span.start + 1)):
                self._changes.append(change.text)
        if self._tabled:
            proposals = () if prediction.genome.nuclear else prediction.annotation.proposals
            found = find_disputes(document, prediction, proposals)
            least = thresholds(decoding, (place.chief for place in found.places))
            self._rows += dispute_rows(found, least, decoding.bonuses.groups)
