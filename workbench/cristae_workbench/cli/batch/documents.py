"""Projects, annotated records and bare genomes alike, each with what is predicted for it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from cristae.annotation.fit_words import fit_warning
from cristae.annotation.result import Annotation
from cristae.curation import Document, edits, prediction
from cristae.curation.checklist.matches import every_profile
from cristae.curation.export import uncurated
from cristae.curation.project_file import is_project, read_documents
from cristae.errors import InputError
from cristae.formats.records import read_annotated
from cristae.formats.text import located
from cristae.genome import Feature
from cristae.models import Profile
from cristae_workbench.cli.batch.inputs import Failures
from cristae_workbench.cli.messages import say, warn
from cristae_workbench.contigs import picked_from
from cristae_workbench.request import Request

Result = TypeVar("Result")


@dataclass(frozen=True)
class Examined:
    """`document` has the code and the model that were used. `profiles` are those of every model."""

    path: Path
    document: Document
    annotation: Annotation
    profiles: tuple[Profile, ...]

    @property
    def features(self) -> tuple[Feature, ...]:
        """The file's own, and the predicted ones where it has none."""
        return (*self.document.features, *uncurated(self.document, self.annotation))


def examined(
    request: Request,
    genome: Path | None,
    work: Callable[[Examined], Result],
    failures: Failures,
    jobs: int,
) -> Iterator[tuple[Path, Result]]:
    """The result of the work on each mitochondrial genome that does not fail, in order."""
    if request.model:
        prediction.model_used(request.model)  # A bad one is not each file's failure.
    cases: list[tuple[Path, Document]] = []
    for path in dict.fromkeys(request.paths):
        with failures.alone(), located(path):
            cases += [(path, each) for each in documents_in(path, request, genome)]

    def run(case: tuple[Path, Document]) -> tuple[list[str], Result]:
        path, given = case
        with located(path):
            analysis = prediction.analyse(given)
            document = prediction.with_choices(given, analysis)
            found = prediction.predict(document, analysis, lenient=True).annotation
            notices = filter(None, (fit_warning(found.warnings), *prediction.notices(given)))
            return list(notices), work(
                Examined(path, document, found, every_profile(analysis.model))
            )

    for (path, document), (notices, result) in failures.results(run, cases, jobs):
        for notice in notices:
            warn(f"{document.genome.name}: {notice}")
        yield path, result


def documents_in(path: Path, request: Request, genome: Path | None) -> Sequence[Document]:
    if is_project(path):
        return as_requested(read_documents(path), request)
    picked = picked_from(path)
    for note in picked.notes if picked else ():
        say(note)
    records = picked.records if picked else read_annotated(path, genome, bare_too=True)
    given = [replace(Document.of(each), file_name=path.name) for each in records]
    documents = as_requested(given, request)
    return prediction.as_contigs(documents) if documents[1:] else documents


def as_requested(given: Sequence[Document], request: Request) -> list[Document]:
    """With the request's model, topology and code."""
    documents = []
    for document in given:
        if request.model:
            document = prediction.with_model(
                document, prediction.model_used(request.model)
            ).document
        if document.genome.nuclear:
            raise InputError("the gene families are mitochondrial, and the model is a nuclear one")
        if request.circular not in (None, document.genome.circular):
            document = edits.set_topology(document, circular=bool(request.circular)).document
        if request.code and request.code != document.genome.code:
            document = edits.set_code(document, request.code).document
        documents.append(document)
    return documents
