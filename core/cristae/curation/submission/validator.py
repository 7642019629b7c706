"""NCBI's own validator, where one is installed. It is given no option that uses the network."""

import re
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from cristae.curation.export import uncurated
from cristae.curation.submission.entries import Submission
from cristae.curation.submission.files import STEM, TEMPLATE, ncbi_texts
from cristae.curation.submission.objection import Objection, Severity, in_order
from cristae.formats.insdc.submitter import Author, Submitter, format_template
from cristae.genome import Feature, Genome
from cristae.genome.translation import short_stop
from cristae.progress import Progress, silent

PROGRAMS = ("table2asn", "tbl2asn")
"""The newer comes first."""

_STAND_IN = Submitter(
    (Author("Surname", "Given"),), "Title", "a@example.org", "Institution", "", "Street", "City",
    "", "1", "France",
)  # fmt: skip
"""So that the findings are of the genomes alone. Cristae's own check speaks of the authors."""
_FINDING = re.compile(
    r"(fatal|reject|critical|error|warning): +valid +\[(?:\w+\.)?(\w+)\] *(.*)", re.I
)
_SUBJECT = re.compile(r" (?:FEATURE|BIOSEQ|BIOSEQ-SET|DESCRIPTOR): ")
_NAME = re.compile(r"(?:lcl\||gnl\|cristae\|)([\w.-]+)")
_INTERVAL = re.compile(r"(?:lcl\|[\w.-]+:|, )c?[<>]?([0-9]+)-[<>]?([0-9]+)")
_KIND = re.compile(r"FEATURE: (\S+?):")
_OF_A_PROTEIN = re.compile(r"\((\S+) - ")
_PATIENCE = 1800
"""Seconds. A hundred genomes take about ten."""
_BETWEEN_REPORTS = 0.2


def installed_validator() -> str | None:
    return next(filter(None, map(shutil.which, PROGRAMS)), None)


def with_validation(
    submission: Submission, own: Sequence[Objection], program: str, progress: Progress = silent
) -> list[Objection]:
    """`own` with the program's findings, but for those that are among them already.

    If the program fails, that is a finding too.
    """
    name = Path(program).stem
    with TemporaryDirectory(prefix="cristae-") as scratch:
        folder = Path(scratch)
        for file, text in (ncbi_texts(submission) | {TEMPLATE: format_template(_STAND_IN)}).items():
            (folder / file).write_text(text, encoding="ascii")
        fault = _run(program, folder, progress)
        report = folder / f"{STEM}.val"
        lines = report.read_text(errors="replace").splitlines() if report.exists() else []
    found = [replace(each, by=name) for line in lines if (each := _objection(line, submission))]
    if fault:
        found.append(
            Objection(Severity.WARNING, "NotValidated", f"{name} failed: {fault}", by=name)
        )
    known = {(each.code, each.index, each.feature) for each in own}
    return in_order([*own, *(o for o in found if (o.code, o.index, o.feature) not in known)])


def _run(program: str, folder: Path, progress: Progress) -> str:
    """Gives why it failed, if it did."""
    command = [program, "-t", TEMPLATE, "-i", f"{STEM}.fsa", "-a", "s", "-V", "v"]
    log = folder / "log"
    try:
        with log.open("wb") as output:
            process = subprocess.Popen(
                command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )
    except OSError as error:
        return str(error.strerror)
    try:
        for _ in range(round(_PATIENCE / _BETWEEN_REPORTS)):
            progress(f"Running {Path(program).stem}", 0.5)
            try:
                code = process.wait(_BETWEEN_REPORTS)
            except subprocess.TimeoutExpired:
                continue
            if (folder / f"{STEM}.val").exists() or (
                not code and (folder / f"{STEM}.sqn").exists()
            ):
                return ""
            last = log.read_text(errors="replace").strip().splitlines()[-1:]
            return last[0][:200] if last else f"it gave no report, and exit code {code}"
        return "it did not end"
    finally:
        process.kill()
        process.wait()


def _objection(line: str, submission: Submission) -> Objection | None:
    if not (found := _FINDING.match(line)):
        return None
    severity = Severity.WARNING if found[1].lower() == "warning" else Severity.ERROR
    code, text = found[2], found[3]
    message = _SUBJECT.split(text)[0]
    if (index := _index(text, submission)) is None:
        return Objection(severity, code, message)
    member = submission.entries[index].member
    features = [*member.document.features, *uncurated(member.document, member.annotation)]
    if not (feature := _feature(text, features, member.genome)):
        return Objection(severity, code, message, index)
    if code == "NoStop" and short_stop(feature, member.genome) == 2:
        return None  # tbl2asn misses a stop of two bases that the poly(A) tail completes.
    return Objection(severity, code, f"{feature.name}: {message}", index, feature.span, feature)


def _index(text: str, submission: Submission) -> int | None:
    """A protein is named after its sequence, with a number."""
    for name in _NAME.findall(text):
        for wanted in (name, name.rpartition("_")[0]):
            for index, entry in enumerate(submission.entries):
                if entry.name == wanted:
                    return index
    return None


def _feature(text: str, features: Sequence[Feature], genome: Genome) -> Feature | None:
    """The one whose ends, or whose companion's, are nearest to those in the finding."""
    if not (intervals := _INTERVAL.findall(text.partition("FEATURE:")[2])):
        name = found[1] if (found := _OF_A_PROTEIN.search(text)) else None
        return next((each for each in features if each.codes and each.get("gene") == name), None)
    head, tail = int(intervals[0][0]) - 1, int(intervals[-1][1]) - 1
    kind = found[1].lower() if (found := _KIND.search(text)) else ""

    def unlikeness(member: Feature) -> tuple[int, bool]:
        first, last = member.parts[0], member.parts[-1]
        off = abs(genome.wrap(first.head) - head), abs(genome.wrap(last.tail) - tail)
        return min(off) * len(genome) + max(off), member.kind.lower() != kind

    return min(features, key=lambda each: min(map(unlikeness, each.members)), default=None)
