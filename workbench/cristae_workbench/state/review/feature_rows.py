"""The rows of the table of features: filtered, sorted, and as text for a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from cristae.annotation.result import SURE, Grade, Score
from cristae.formats.cells import tab_separated
from cristae.genome import Confidence, Feature, Status, cds_of
from cristae.reports.grades import percent_text, score_text
from cristae_workbench.state.predicting.certainty import Certainty
from cristae_workbench.state.review.entries import Entry
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.reports.feature_table import FeatureFacts

SCORE = "score"
"""The one column that is not among the facts."""


class FeatureRow(NamedTuple):
    """`sure` and `score` are None unless the feature is as it was predicted."""

    entry: Entry
    facts: FeatureFacts
    sure: Confidence | None
    score: Score | None

    @property
    def doubtful(self) -> bool:
        if self.sure:
            return self.sure.gene < SURE
        return bool(self.score and self.score.grade is Grade.WEAK)

    def value(self, column: str) -> str | int:
        if column != SCORE:
            own: str | int | None = getattr(self.facts, column)
            return "" if own is None else own
        if self.sure:
            return percent_text(self.sure.gene)
        return score_text(self.score) if self.score else ""

    def rank(self, column: str) -> Any:
        """Numbers go by size. Of scores, the doubtful come first, and each kind from the worst."""
        if column != SCORE:
            return value.casefold() if isinstance(value := self.value(column), str) else value
        if self.sure:
            return not self.doubtful, 2, self.sure.gene
        assert self.score
        bits = self.score.bits
        return not self.doubtful, bits is not None, bits or -(self.score.expected or 0)


def rows_of(entries: Iterable[Entry], shown: Shown, certainty: Certainty) -> list[FeatureRow]:
    from cristae.reports.feature_table import facts_of  # It brings the engine with it.

    assert shown.study
    genome, rows = shown.study.genome, []
    for entry in entries:
        feature = entry.subject
        if not isinstance(feature, Feature):
            known = shown.description_of(feature) or cds_of(feature, genome)
            feature = replace(known, status=Status.PREDICTED)
        facts = facts_of(feature, genome)
        rows.append(FeatureRow(entry, facts, entry.confidence(certainty), entry.score(shown)))
    return rows


def filtered(rows: Iterable[FeatureRow], text: str, kind: str | None) -> list[FeatureRow]:
    """Those of the kind that have each word of the text, in any column of words."""

    def matches(row: FeatureRow) -> bool:
        cells = (each for each in (*row.facts, row.value(SCORE)) if isinstance(each, str))
        said = " ".join(cells).casefold()
        return all(word in said for word in text.casefold().split())

    return [row for row in rows if kind in (None, row.facts.kind) and matches(row)]


def ordered(rows: Sequence[FeatureRow], column: str, *, descending: bool) -> list[FeatureRow]:
    """Blank cells come last either way."""
    filled = (row for row in rows if row.value(column) != "")
    blank = (row for row in rows if row.value(column) == "")
    return [*sorted(filled, key=lambda row: row.rank(column), reverse=descending), *blank]


def as_text(rows: Iterable[FeatureRow], columns: Sequence[str]) -> str:
    return tab_separated(" ".join(columns), (map(row.value, columns) for row in rows))
