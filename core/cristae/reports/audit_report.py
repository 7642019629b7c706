"""An audit as lines of text, and as data for JSON."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cristae.curation.checks.audit import Audit, Disagreement
from cristae.curation.coordinates import format_coordinates
from cristae.genome import Genome, Span
from cristae.reports.wording import change_text, counted, span_text

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def audit_text(path: Path, found: Audit) -> str:
    return "\n".join(_CONTROL.sub(" ", line) for line in _lines(path, found))


def _lines(path: Path, found: Audit) -> Iterator[str]:
    genome, model = found.document.genome, found.document.model
    yield (
        f"{genome.name} ({path}; code {genome.code}, model {model and model.name}): "
        f"{counted(len(found.problems), 'problem')}, "
        f"{counted(len(found.disagreements), 'difference')} from the prediction"
    )
    for problem in found.problems:
        fix = f". Fix: {problem.fix.title}" if problem.fix else ""
        place = span_text(problem.span, genome)
        yield f"  {place:<17} {problem.reason.value:<16}{problem.message}{fix}"
    for each in found.disagreements:
        yield f"  {span_text(each.span, genome):<17} {'difference':<16}{_summary(each, genome)}"
        for part in each.differences if each.curated and each.predicted else ():
            place = span_text(part.span, genome)
            yield f"{'':<38}{place}: {part.own} in the record, {part.rival} in the prediction"


def _summary(each: Disagreement, genome: Genome) -> str:
    if not each.predicted:
        return f"{each.name} is not predicted"
    sure = f"confidence {each.confidence:.2f}"
    if not each.curated:
        what = f"another piece of {each.name}" if each.subject else each.name
        return f"{what} is predicted here ({sure})"
    if each.curated_confidence is not None:
        sure += f"; the record's {each.curated_confidence:.2f}"
    elif not each.differences:
        return f"{each.name} is predicted with other pieces ({sure})"
    change = change_text(each.curated, each.predicted, genome)
    return f"{each.name} is predicted with {change} ({sure})"


def audit_data(path: Path, found: Audit) -> dict[str, Any]:
    genome, model = found.document.genome, found.document.model

    def place(span: Span) -> dict[str, int]:
        return {"start": genome.wrap(span.start) + 1, "end": genome.wrap(span.end - 1) + 1}

    problems = [
        {
            "reason": each.reason.value,
            "gene": found.document.find(each.subject).name if each.subject else None,
            **place(each.span),
            "message": each.message,
            "fix": each.fix and each.fix.title,
        }
        for each in found.problems
    ]
    differences = [
        {
            "gene": each.name,
            **place(each.span),
            "message": _summary(each, genome),
            "recorded": each.curated and format_coordinates(genome, each.curated),
            "predicted": each.predicted and format_coordinates(genome, each.predicted),
            "confidence": _rounded(each.confidence),
            "recorded_confidence": _rounded(each.curated_confidence),
            "stretches": [
                {**place(part.span), "recorded": part.own, "predicted": part.rival}
                for part in each.differences
            ],
        }
        for each in found.disagreements
    ]
    return {
        "file": str(path),
        "name": genome.name,
        "code": genome.code,
        "model": model and model.name,
        "problems": problems,
        "differences": differences,
    }


def _rounded(probability: float | None) -> float | None:
    return None if probability is None else round(probability, 4)
