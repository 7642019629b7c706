"""What `report` and `submit` take: projects, annotated records and bare genomes."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from cristae.annotation.result import Annotation
from cristae.curation import Document, prediction
from cristae.curation.export import uncurated
from cristae.curation.genome_set.members import Member
from cristae.curation.prediction_packing import unpack_annotation
from cristae.curation.project import Project
from cristae.curation.project_file import is_project
from cristae.curation.project_predictions import prediction_digest
from cristae.curation.samples import with_table
from cristae.errors import CristaeError, InputError
from cristae.formats.proteins import code_of
from cristae.formats.sample_table import read_samples
from cristae.formats.text import located
from cristae.genome.grouping import TRANSCRIBED
from cristae.progress import silent
from cristae.reports.wording import counted
from cristae_workbench.cli.batch.documents import as_requested, documents_in
from cristae_workbench.cli.batch.inputs import Failures
from cristae_workbench.cli.messages import say, warn
from cristae_workbench.processes import in_order
from cristae_workbench.request import Request, import_reports
from cristae_workbench.state.files.loading import subjects_of, with_evidence


@dataclass(frozen=True)
class Given:
    """One sequence of the inputs. If it `awaits` a prediction, that may have come with it."""

    path: Path
    document: Document
    awaits: bool
    annotation: Annotation | None = None
    edits: int = 0

    @property
    def member(self) -> Member:
        return Member(self.document, self.annotation)


def read_inputs(request: Request, genome: Path | None, failures: Failures) -> list[Given]:
    """Nothing is predicted yet, so that a bad table of samples fails at once."""
    if request.model:
        prediction.model_used(request.model)  # A bad one is not each file's failure.
    found: list[Given] = []
    for path in {path.resolve(): path for path in request.paths}.values():
        with failures.alone(), located(path):
            if is_project(path):
                found += _of_project(path, request)
            else:
                found += (_of_record(path, each) for each in documents_in(path, request, genome))
    if not (request.hint_paths and found):
        return found
    subjects = subjects_of([each.document for each in found], request, silent)
    for report in import_reports(subjects):
        say(str(report))
    return [
        replace(each, document=with_evidence(each.document, subject), annotation=None)
        for each, subject in zip(found, subjects, strict=True)
    ]


def with_samples(given: Sequence[Given], path: Path) -> list[Given]:
    table = read_samples(path)
    documents = with_table([each.document for each in given], table)
    for warning in table.warnings:
        warn(warning)
    return [replace(each, document=own) for each, own in zip(given, documents, strict=True)]


def finish(given: Sequence[Given], failures: Failures, jobs: int) -> list[Given]:
    """With the predictions that they await. One that fails is left out."""
    tasks = (each.document if each.awaits and not each.annotation else None for each in given)
    busy = sum(each.awaits and not each.annotation for each in given) > 1
    done = []
    with closing(in_order(_predicted, tasks, jobs if busy else 1)) as outcomes:
        for each, outcome in zip(given, outcomes, strict=True):
            if isinstance(outcome, str):
                failures.add(InputError(f"{each.document.genome.name}: {outcome}", each.path))
                continue
            if outcome:
                each = replace(each, document=outcome[0], annotation=outcome[1])
            _tell_of(each)
            done.append(each)
    return done


def _of_record(path: Path, document: Document) -> Given:
    if not any(each.kind in TRANSCRIBED for each in document.features):
        return Given(path, document, awaits=True)
    if (code := code_of(document.record())) is None:
        code = prediction.analyse(document).genome.code
        warn(f"{document.genome.name} states no genetic code, and {code} fits best; see --code")
    return Given(path, replace(document, genome=replace(document.genome, code=code)), awaits=False)


def _of_project(path: Path, request: Request) -> list[Given]:
    project = Project.open(path)
    project.release()
    found = []
    documents = as_requested(project.documents, request)
    for history, document in zip(project.histories, documents, strict=True):
        packed = project.predictions.get(history)
        # The curator saw this one, by whichever way of decoding.
        digests = (prediction_digest(document, by_posterior=each) for each in (False, True))
        stored = (
            unpack_annotation(document, packed) if packed and packed.digest in digests else None
        )
        found.append(Given(path, document, True, stored, history.edits))
    return found


def _predicted(document: Document) -> tuple[Document, Annotation] | str:
    """With the code and the model that were chosen, or else the cause of its failure."""
    try:
        analysis = prediction.analyse(document)
        document = prediction.with_choices(document, analysis)
        return document, prediction.predict(document, analysis, lenient=True).annotation
    except CristaeError as error:
        return str(error)


def _tell_of(given: Given) -> None:
    if not (annotation := given.annotation):
        return
    document, name = given.document, given.document.genome.name
    if left := len(uncurated(document, annotation)):
        begun = any(each.kind in TRANSCRIBED for each in document.features)
        what = counted(left, "predicted feature")
        say(f"{name}: {what}{' without a verdict' if begun else ''}, unreviewed")
    for warning in (*prediction.notices(document), *annotation.warnings):
        warn(f"{name}: {warning}")
