"""The whole check of a submission, as the window and the command both make it."""

from collections.abc import Sequence
from pathlib import Path

from cristae.curation.submission.checks import objections
from cristae.curation.submission.entries import Submission
from cristae.curation.submission.objection import Objection, Severity
from cristae.curation.submission.validator import installed_validator, with_validation
from cristae.formats.insdc.databases import Database
from cristae.progress import Progress, silent


def reviewed(
    submission: Submission, progress: Progress = silent, *, validate: bool = True
) -> tuple[list[Objection], str]:
    """The findings, and in words who looked."""
    own = objections(submission)
    if not (validate and submission.database is Database.NCBI):
        return own, "Cristae"
    if not (program := installed_validator()):
        return own, "Cristae alone, for neither table2asn nor tbl2asn is installed"
    return with_validation(submission, own, program, progress), f"Cristae and {Path(program).stem}"


def verdict(found: Sequence[Objection], checkers: str) -> str:
    counts = ((each, sum(o.severity is each for o in found)) for each in Severity)
    tally = ", ".join(f"{count:,} {each}{'' if count == 1 else 's'}" for each, count in counts)
    return f"{tally}; checked by {checkers}"
