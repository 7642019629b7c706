"""The work of `cristae check`, and its two reports."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import typer

from cristae.curation import Document
from cristae.curation.checks.audit import Audit, Disagreement, audit
from cristae.curation.coordinates import format_coordinates
from cristae.curation.prediction import model_used
from cristae.curation.project_file import is_project, project_bytes, unpack_project
from cristae.formats.text import located
from cristae.genome import Genome, Record, Span
from cristae_workbench.cli.batch.inputs import Failures, annotated_records, started
from cristae_workbench.cli.messages import counted, warn
from cristae_workbench.wording import change_text, span_text

Case = tuple[Path, Record | Document]

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def check_files(
    paths: Sequence[Path], genome: Path | None, model: str | None, *, as_json: bool, jobs: int
) -> None:
    failures, used = Failures(), model_used(model) if model else None
    cases, reports = _cases(paths, genome, failures), []

    def work(case: Case) -> Audit:
        with located(case[0]):
            return audit(case[1], used)

    with started(work, cases, jobs) as futures:
        for (path, _), future in zip(cases, futures, strict=True):
            with failures.alone():
                found = future.result()
                for notice in found.notices:
                    warn(f"{path}: {notice}")
                if as_json:
                    reports.append(_as_data(path, found))
                else:
                    print("\n".join(_CONTROL.sub(" ", line) for line in _lines(path, found)))
    if as_json:
        print(json.dumps({"records": reports}, indent=1))
    failures.exit_if_any()


def _cases(paths: Sequence[Path], genome: Path | None, failures: Failures) -> list[Case]:
    cases: list[Case] = []
    for path in dict.fromkeys(paths):
        # Where nothing could be read, the reason has been reported and counted.
        with failures.alone(), suppress(typer.Exit):
            if is_project(path):
                contents = unpack_project(project_bytes(path), path)
                cases += [(path, document) for document in contents.documents]
            else:
                cases += annotated_records([path], failures, genome)
    return cases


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
    if not each.curated:
        return f"{each.name} is predicted here (confidence {each.confidence:.2f})"
    return (
        f"{each.name} is predicted with {change_text(each.curated, each.predicted, genome)} "
        f"(confidence {each.confidence:.2f}; the record's {each.curated_confidence:.2f})"
    )


def _as_data(path: Path, found: Audit) -> dict[str, Any]:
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
