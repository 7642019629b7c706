"""Projects made from what a person asked for. These steps read files, so a worker takes them."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from cristae.curation import Change, Document, edits
from cristae.curation.accepted import read_accepted
from cristae.curation.project import Project
from cristae.curation.project_file import is_project, read_documents
from cristae.errors import CristaeError, InputError, LimitError
from cristae.formats.evidence import ImportReport
from cristae.formats.notices import listening
from cristae.formats.reads.detection import is_reads
from cristae.formats.records import fasta_beside
from cristae.formats.text import located, read_text
from cristae.genome import Genome, Record
from cristae.genome.sequence import LONGEST_GENOME
from cristae.phylogeny import Relatives
from cristae.phylogeny.tree import parse_newick
from cristae.progress import Progress, silent
from cristae_workbench.contigs import NoMitochondrionError
from cristae_workbench.request import (
    Request,
    Subject,
    import_reports,
    load,
    load_proteins,
    relatives_of,
)
from cristae_workbench.state.files.loading import subjects_of, with_evidence
from cristae_workbench.state.files.side_by_side import side_by_side

NUCLEAR_MODEL = "fly"
"""The shipped one, which is offered for a sequence that no mitochondrial model reads."""

_TABLES = {".tbl", ".gff", ".gff3"}


class ChromosomeError(LimitError):
    """A request for a sequence that only a nuclear model reads. `mended` names such a model."""

    def __init__(self, reason: str, request: Request, *, bare: bool) -> None:
        self.reason = reason
        super().__init__(f"{self.reason}. Open a nuclear sequence with --model {NUCLEAR_MODEL}")
        self.mended, self.bare = with_nuclear_model(request), bare


def with_nuclear_model(request: Request) -> Request:
    return replace(request, model=NUCLEAR_MODEL, circular=None)


class Opened(NamedTuple):
    """`origins` has the name of the file that each document came from, if it came from one.

    `inputs` are all the files that were read. `faults` say why some gave no genome, and `news`
    what was picked from a whole assembly.
    """

    project: Project
    origins: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    imports: Sequence[ImportReport] = ()
    inputs: Sequence[Path] = ()
    faults: Sequence[str] = ()
    news: Sequence[str] = ()


def open_request(
    request: Request,
    recovery: Path | None,
    progress: Progress = silent,
    *,
    bare: bool = False,
    sought: Collection[str] | None = None,
) -> Opened:
    """With `bare`, a record's features are only a reference, and nothing is curated yet.

    `sought` names the kinds of feature to predict, in place of all or of a project's choice.
    """
    said: list[str] = []
    with listening(said.append):
        if together := side_by_side(request):
            request, bare = together, True
        opened = _open(request, recovery, progress, bare, sought)
    return opened._replace(notes=tuple(dict.fromkeys((*said, *opened.notes))))


def _open(
    request: Request,
    recovery: Path | None,
    progress: Progress,
    bare: bool,
    sought: Collection[str] | None,
) -> Opened:
    if reads := next(filter(is_reads, request.paths), None):
        remedy = "open their genome first, then drop them on it or use File > Load reads"
        raise InputError(f"this holds reads, not a genome; {remedy}", reads)
    projects = [path for path in request.genome_paths if is_project(path)]
    if projects and (bare or len(set(request.genome_paths)) > 1):
        raise InputError("this is a project; open it on its own, with File > Open", projects[0])
    notes: list[str] = []
    # A feature table or GFF3 may be read with the FASTA beside it.
    tables = (path for path in request.paths if _TABLES & set(map(str.lower, path.suffixes)))
    inputs = [*request.inputs, *filter(None, map(fasta_beside, tables))]
    proteins, accepted = load_proteins(request), read_accepted(request.curated_paths)

    def as_asked(document: Document, subject: Subject) -> Document:
        document = edits.add_proteins(document, proteins).document
        document = edits.add_accepted(document, accepted).document
        if sought is not None:
            document = edits.set_sought(document, sought).document
        return _as_asked(document, subject, request, notes)

    if projects:
        project = Project.open(projects[0], recovery=recovery)
        subjects = subjects_of(project.documents, request, progress)
        documents = [as_asked(*pair) for pair in zip(project.documents, subjects, strict=True)]
        documents = with_relatives(documents, relatives_for(documents[0], request), 0)
        title = "Apply the command's options"
        project.apply({n: Change(title, document) for n, document in enumerate(documents)})
        return Opened(project, (), tuple(notes), import_reports(subjects), inputs)
    faults: list[InputError] = []
    try:
        subjects = load(request, faults.append if request.paths[1:] else None, progress=progress)
    except NoMitochondrionError as error:
        raise ChromosomeError(str(error), request, bare=bare) from None
    if not subjects:
        raise faults[0]
    if _too_long(first := subjects[0].genome):
        reason = f"{first.name} has {len(first):,} bases, too many for a mitochondrial genome"
        raise ChromosomeError(reason, request, bare=bare)
    documents = [as_asked(_document_of(each, bare), each) for each in subjects]
    documents = _by_assembly(documents, subjects)
    documents = with_relatives(documents, relatives_of(request), 0)
    origins = tuple(subject.path.name for subject in subjects)
    project = Project(documents, recovery=recovery)
    reports, news = import_reports(subjects), dict.fromkeys(n for s in subjects for n in s.notes)
    return Opened(project, origins, tuple(notes), reports, inputs, list(map(str, faults)), [*news])


class Additions(NamedTuple):
    """Each document is after its file. `faults` say why some files gave none."""

    documents: list[tuple[Path, Document]]
    faults: list[str]
    inputs: list[Path]
    news: list[str]


def read_additions(like: Document, paths: Sequence[Path], progress: Progress) -> Additions:
    """More genomes for the project that has `like`. Each file is read, or fails, alone."""
    found = Additions([], [], [], [])
    for number, path in enumerate(dict.fromkeys(paths)):
        progress(f"Reading {path.name}", number / len(paths))
        try:
            documents, inputs, news = _read_beside(like, path)
        except ChromosomeError as error:  # Its remedy would replace the project.
            found.faults.append(f"{error.reason}; open it on its own, with File > Open")
        except CristaeError as error:
            found.faults.append(str(error))
        else:
            found.documents.extend((path, each) for each in documents)
            found.inputs.extend(inputs)
            found.news.extend(news)
    return found


def _read_beside(
    like: Document, path: Path
) -> tuple[Sequence[Document], Sequence[Path], Sequence[str]]:
    """A project's genomes come as they are. Others are predicted as `like` is, if they can be."""
    if is_project(path):
        return read_documents(path), [path], []
    nuclear = like.genome.nuclear
    opened = open_request(Request(paths=(path,), model=NUCLEAR_MODEL if nuclear else None), None)
    documents = [
        replace(each, sought=like.sought, rna_library=like.rna_library)
        for each in opened.project.documents
    ]
    if nuclear:
        from cristae.curation.prediction import with_model

        documents = [with_model(each, like.model).document for each in documents]
    return documents, opened.inputs, [*opened.news, *opened.notes]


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


def _too_long(genome: Genome) -> bool:
    return not genome.nuclear and len(genome) > LONGEST_GENOME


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
        record = replace(record, features=sources)
    # Hints go in as they are, for a file's repeated hints are repeated evidence.
    document = Document.of(record, hints=subject.hints)
    return replace(document, reads=subject.reads, file_name=subject.path.name)


def _as_asked(document: Document, subject: Subject, request: Request, notes: list[str]) -> Document:
    if request.model or request.bonus_file or request.rna_library:
        from cristae.curation import prediction, regions
        from cristae.curation.compartments import stops_added
    if request.model:
        given, used = document, prediction.model_used(request.model)
        document = prediction.with_model(document, used).document
        notes += [note for note in stops_added(given, document) if note not in notes]
    if request.rna_library:
        library = prediction.library_used(request.rna_library)
        document = edits.set_rna_library(document, library).document
    if request.circular not in (None, document.genome.circular):
        document = edits.set_topology(document, circular=bool(request.circular)).document
    if request.code and request.code != document.genome.code:
        document = edits.set_code(document, request.code).document
    document = with_evidence(document, subject)
    bonuses, preset = document.bonuses, subject.preset
    if request.bonus_file:
        # A weight may be for one of the aligner's hints, which only an analysis gives.
        analysed = preset.weights and not regions.in_regions(document)
        hints = prediction.analyse(document).lattice.hints if analysed else document.hints
        bonuses = preset.over(bonuses, hints)
        notes += preset.unmatched(hints)
    bonuses = replace(bonuses.updated(subject.bonuses), scale=request.scale or bonuses.scale)
    return replace(document, bonuses=bonuses)
