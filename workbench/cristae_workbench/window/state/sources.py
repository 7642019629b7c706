"""Projects made from what a person asked for. These steps read files, so a worker takes them."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from cristae.curation import Change, Document, edits
from cristae.curation.project import Project
from cristae.errors import InputError
from cristae.formats.imports import ImportReport
from cristae.formats.project import is_project
from cristae.formats.text import located, read_text
from cristae.genome import Record
from cristae.phylogeny import Relatives
from cristae.phylogeny.tree import parse_newick
from cristae_workbench.request import (
    Request,
    Subject,
    furnished,
    import_reports,
    load,
    load_proteins,
    relatives_of,
)


class Opened(NamedTuple):
    """`origins` has the name of the file that each document came from, if it came from one."""

    project: Project
    origins: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    imports: Sequence[ImportReport] = ()


def open_request(
    request: Request,
    recovery: Path | None,
    *,
    bare: bool = False,
    sought: Collection[str] | None = None,
) -> Opened:
    """With `bare`, a record's features are only a reference, and nothing is curated yet.

    `sought` names the kinds of feature to predict, in place of all or of a project's choice.
    """
    projects = [path for path in request.genome_paths if is_project(path)]
    if projects and (bare or len(set(request.genome_paths)) > 1):
        raise InputError("this is a project; open it on its own, with File > Open", projects[0])
    notes: list[str] = []
    proteins = load_proteins(request)

    def as_asked(document: Document, subject: Subject) -> Document:
        document = edits.add_proteins(document, proteins).document
        if sought is not None:
            document = edits.set_sought(document, sought).document
        return _as_asked(document, subject, request, notes)

    if projects:
        project = Project.open(projects[0], recovery=recovery)
        subjects = subjects_of(project.documents, request)
        documents = [as_asked(*pair) for pair in zip(project.documents, subjects, strict=True)]
        documents = with_relatives(documents, relatives_for(documents[0], request), 0)
        for history, document in zip(project.histories, documents, strict=True):
            history.apply(Change("Apply the command's options", document))
        return Opened(project, (), tuple(notes), import_reports(subjects))
    subjects = load(request)
    documents = [as_asked(_document_of(each, bare), each) for each in subjects]
    documents = _by_assembly(documents, subjects)
    documents = with_relatives(documents, relatives_of(request), 0)
    origins = tuple(subject.path.name for subject in subjects)
    project = Project(documents, recovery=recovery)
    return Opened(project, origins, tuple(notes), import_reports(subjects))


def subjects_of(documents: Sequence[Document], request: Request) -> list[Subject]:
    """What the request's files of hints, reference and bonuses say of each document."""
    bare = [Subject(Path(d.genome.name), d.genome, "", (), d.reference, {}) for d in documents]
    return furnished(bare, request)


def with_evidence(document: Document, subject: Subject) -> Document:
    document = edits.add_hints(document, subject.hints, subject.bonuses).document
    document = edits.add_signals(document, subject.tracks).document
    return edits.set_reference(document, subject.reference).document


def relatives_for(document: Document, request: Request) -> Relatives | None:
    """A tree alone is for the relatives that the document has."""
    if request.tree and document.relatives and request.phylogeny_paths == (request.tree,):
        with located(request.tree):
            tree = parse_newick(read_text(request.tree))
        return replace(document.relatives, tree=tree, tree_path=request.tree)
    return relatives_of(request)


def with_relatives(
    documents: Sequence[Document], relatives: Relatives | None, shown: int
) -> list[Document]:
    """Bare genomes serve every record. An alignment or a tree serves those that it names, or
    else the shown one.
    """
    if relatives is None:
        return list(documents)
    served = list(range(len(documents)))
    if relatives.alignment or relatives.tree:
        names = relatives.tree.names if relatives.tree and relatives.genomes else relatives.names
        served = [n for n in served if documents[n].genome.name in names] or [shown]
    return [
        edits.set_relatives(each, relatives).document if n in served else each
        for n, each in enumerate(documents)
    ]


def _by_assembly(documents: Sequence[Document], subjects: Sequence[Subject]) -> list[Document]:
    if len({subject.path for subject in subjects}) == len(subjects):
        return list(documents)  # No file has contigs, and the engine need not be loaded yet.
    from cristae.curation.prediction import as_contigs

    files = groupby(zip(documents, subjects, strict=True), key=lambda pair: pair[1].path)
    return [each for _, pairs in files for each in as_contigs([pair[0] for pair in pairs])]


def _document_of(subject: Subject, bare: bool) -> Document:
    record = subject.record or Record(subject.genome)
    if bare:
        sources = tuple(each for each in record.features if each.kind == "source")
        record = replace(record, genes=(), features=sources)
    # Hints go in as they are, for a file's repeated hints are repeated evidence.
    return Document.of(record, hints=subject.hints)


def _as_asked(document: Document, subject: Subject, request: Request, notes: list[str]) -> Document:
    if request.circular not in (None, document.genome.circular):
        document = edits.set_topology(document, circular=bool(request.circular)).document
    if request.code and request.code != document.genome.code:
        document = edits.set_code(document, request.code).document
    document = with_evidence(document, subject)
    if request.model or request.bonus_file:
        from cristae.curation import prediction
    if request.model:
        document = edits.set_model(document, prediction.model_used(request.model)).document
    bonuses, preset = document.bonuses, subject.preset
    if request.bonus_file:
        # A weight may be for one of the aligner's hints, which only an analysis gives.
        hints = prediction.analyse(document).lattice.hints if preset.weights else ()
        bonuses = preset.over(bonuses, hints)
        notes += preset.unmatched(hints)
    bonuses = replace(bonuses.updated(subject.bonuses), scale=request.scale or bonuses.scale)
    return replace(document, bonuses=bonuses)
