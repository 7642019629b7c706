"""What a database would say against a submission."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from cristae.curation.checks.problem import Fix
from cristae.curation.submission.entries import Submission
from cristae.formats.cells import span_cells, tab_separated
from cristae.genome import Feature, Span


class Severity(StrEnum):
    """An error stops a submission. A warning may draw a question from the database's staff."""

    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True)
class Objection:
    """`code` is that of NCBI's validator, where it has one. `index` is the entry's.

    `feature` is as the entry's document or prediction has it. `field` names the column of the
    sample at fault, or is "authors". `by` is the program that found it.
    """

    severity: Severity
    code: str
    message: str
    index: int | None = None
    span: Span | None = None
    feature: Feature | None = None
    fix: Fix | None = None
    field: str = ""
    by: str = "Cristae"


def in_order(objections: Sequence[Objection]) -> list[Objection]:
    """Errors first, and then by genome."""
    return sorted(objections, key=lambda o: (o.severity, -1 if o.index is None else o.index))


def errors_among(objections: Sequence[Objection]) -> int:
    return sum(each.severity is Severity.ERROR for each in objections)


def objections_table(submission: Submission, objections: Sequence[Objection]) -> str:
    def row(each: Objection) -> tuple[object, ...]:
        genome = None if each.index is None else submission.entries[each.index].member.genome
        place = span_cells(each.span, genome) if genome and each.span else ("", "")
        what = each.feature.name if each.feature else ""
        said = each.code, each.message, each.fix.title if each.fix else "", each.by
        return each.severity, genome.name if genome else "", what, *place, *said

    header = "severity sequence feature start end code finding fix found_by"
    return tab_separated(header, map(row, objections))
