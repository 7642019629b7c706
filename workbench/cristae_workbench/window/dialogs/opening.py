"""Opening genomes and their evidence, from a file dialog or a drop."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from cristae.curation.project_file import SUFFIX
from cristae.errors import CristaeError
from cristae.formats.evidence import ImportReport
from cristae.progress import Progress
from cristae_workbench.contigs import MITOCHONDRIAL
from cristae_workbench.request import Request
from cristae_workbench.state.files import dropped
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs import forms
from cristae_workbench.window.dialogs.adding import add_or_open
from cristae_workbench.window.dialogs.filters import ask_for_filters
from cristae_workbench.window.dialogs.messages import Answer, ask, show_imports, show_news
from cristae_workbench.window.dialogs.paths import ANNOTATIONS, PathChooser
from cristae_workbench.window.dialogs.presets import PRESET_SUFFIX, load_preset
from cristae_workbench.window.dialogs.saving import ProjectSaver

_NO_PROTEINS = (
    "only mitochondrial genes are aligned to proteins here; for nuclear ones, load the output of "
    "miniprot or exonerate as hints"
)
_SEQUENCES = (
    "*.fa *.fasta *.fna *.fas *.fsa *.gb *.gbk *.gbff *.embl *.gff *.gff3 *.gfa *.fastg *.gz"
)
_READS = "*.fq *.fastq *.fa *.fasta *.sam *.bam *.cram *.gz *.bz2 *.xz"


class FileOpener:
    """Whatever replaces the open project first asks about unsaved work."""

    def __init__(
        self, window: QWidget, workspace: Workspace, chooser: PathChooser, saver: ProjectSaver
    ) -> None:
        self._window, self._workspace, self._chooser = window, workspace, chooser
        self._saver, self._sorter = saver, workspace.add_worker()
        self._filtered = Request()
        """The last that was loaded with filters."""

    def open(self, *paths: Path) -> None:
        self._open(Request(paths=paths))

    def open_example(self) -> None:
        self._open(Request(example=True))

    def ask_for_genomes(self, *, bare: bool = False) -> None:
        kinds = (
            f"Genomes ({_SEQUENCES})" if bare else f"Projects and genomes (*{SUFFIX} {_SEQUENCES})"
        )
        title = "Choose the new project's genome" if bare else "Open a project or genomes"
        if paths := self._chooser.several(title, kinds):
            self._open(Request(paths=tuple(paths)), bare=bare)

    def ask_for_accession(self) -> None:
        self._saver.before_leaving(partial(forms.ask_for_accession, self._window, self._workspace))

    def _open(self, request: Request, *, bare: bool = False) -> None:
        self._saver.before_leaving(partial(self._workspace.storage.open, request, bare=bare))

    def ask_for_hints(self) -> None:
        if paths := self._chooser.several("Load hints"):
            self._workspace.storage.attach(paths)

    def ask_for_filtered_hints(self) -> None:
        if paths := self._chooser.several("Load hints with filters"):
            ask_for_filters(self._window, Request(hint_paths=tuple(paths)), self._load_filtered)

    def show_imports(self, reports: Sequence[ImportReport]) -> None:
        """With a way to load the same files again, from the filters that they last had."""
        own = [each for each in reports if each.heeds_filters]
        paths = tuple(each.path for each in own)
        last = self._filtered if set(paths) <= set(self._filtered.hint_paths) else Request()
        self._filtered = Request()
        groups = tuple(group for each in own for group in each.groups)
        request = replace(last, hint_paths=paths, replaced=groups)
        again = Answer(
            "Load again with other &filters…",
            "Choose what is kept, and in which form. It takes the place of what was just loaded",
            partial(ask_for_filters, self._window, request, self._load_filtered),
        )
        show_imports(self._window, reports, *([again] if own else []))

    def explain_contigs(self, news: Sequence[str], request: Request | None) -> None:
        """With a way to open others of a lone file."""
        offers = []
        if request and len(request.paths) == 1:
            again = partial(forms.ask_for_contigs, self._window, partial(self._open_named, request))
            offers.append(Answer("&Choose others…", "Open other contigs, by their names", again))
        show_news(self._window, f"{news[0]}.", news[1:], *offers)

    def _open_named(self, request: Request, names: Sequence[str]) -> None:
        self._open(replace(request, contigs=tuple(names)))

    def ask_for_assembly(self) -> None:
        if path := self._chooser.one(
            "Find the mitochondrial contigs", f"Assemblies ({_SEQUENCES})"
        ):
            self._open(Request(paths=(path,), contigs=(MITOCHONDRIAL,)))

    def _load_filtered(self, request: Request) -> None:
        self._filtered = request
        self._workspace.storage.load(request)

    def ask_for_reads(self) -> None:
        title = "Load reads, with both files of a pair"
        if paths := self._chooser.several(title, f"Reads ({_READS})"):
            self._workspace.storage.attach(paths)

    def ask_for_reference(self) -> None:
        if path := self._chooser.one("Load a reference", ANNOTATIONS):
            self._workspace.storage.attach(reference=path)

    def ask_for_more(self) -> None:
        if paths := self._chooser.several("Add genomes", f"Genomes ({_SEQUENCES})"):
            self._workspace.storage.add(paths)

    def ask_for_proteins(self) -> None:
        self._workspace.unless_nuclear(self._ask_for_proteins, _NO_PROTEINS)

    def _ask_for_proteins(self) -> None:
        kinds = f"Proteins and records (*{' *'.join(dropped.PROTEINS)} {_SEQUENCES})"
        if paths := self._chooser.several("Load proteins", kinds):
            self._workspace.storage.add_proteins(paths)

    def ask_for_relatives(self, *, aligned: bool = False) -> None:
        what = "an alignment" if aligned else "related genomes"
        endings = " *".join((*dropped.ALIGNMENTS, *dropped.TREES) if aligned else dropped.TREES)
        kinds = f"Sequences and trees ({_SEQUENCES} *{endings})"
        if paths := self._chooser.several(f"Load {what}, with the tree if there is one", kinds):
            sort = partial(dropped.sort_relatives, paths, aligned=aligned)
            self._workspace.storage.add_relatives(_loading(paths), sort)

    def take_dropped(
        self, paths: Sequence[Path], *, as_proteins: bool = False, as_hints: bool = False
    ) -> None:
        """Evidence and a reference join the genome beside them, or else the open one."""
        if len(paths) == 1 and paths[0].suffix.lower() == PRESET_SUFFIX:
            load_preset(self._window, self._workspace, paths[0])
            return
        if len(paths) == 1 and paths[0].suffix.lower() == ".rna" and self._workspace.study:
            self._workspace.storage.use_rna_library(paths[0])
            return
        title = _loading(paths)

        def sort(_: Progress) -> tuple[Request, list[Path]]:
            request = dropped.sort_dropped(paths, as_proteins=as_proteins, as_hints=as_hints)
            return request, [] if request.tree else list(
                filter(dropped.perhaps_reads, request.paths)
            )

        self._sorter.submit(title, sort, lambda found: self._ask_if_reads(title, *found))

    def _ask_if_reads(self, title: str, request: Request, unclear: Sequence[Path]) -> None:
        if not unclear:
            self._take_sorted(title, request)
            return
        genomes = tuple(path for path in request.paths if path not in unclear)
        as_reads = replace(request, paths=genomes, hint_paths=(*request.hint_paths, *unclear))
        ask(
            self._window,
            f"{unclear[0].name} holds many sequences. Are they reads, or genomes to annotate?",
            Answer(
                "&Reads", "Align them to the genome", partial(self._take_sorted, title, as_reads)
            ),
            Answer("&Genomes", "Open each as a record", partial(self._take_sorted, title, request)),
        )

    def _take_sorted(self, title: str, request: Request) -> None:
        storage = self._workspace.storage
        if request.paths and request.tree and not request.alignment and self._workspace.study:
            # Genomes that come with a tree are the open one's relatives.
            request = replace(request, paths=(), relative_paths=request.paths)
        if request.paths:
            add_or_open(self._window, self._workspace, request, partial(self._open, request))
        elif self._workspace.study:
            if request.protein_paths:
                add = partial(storage.add_proteins, request.protein_paths)
                self._workspace.unless_nuclear(add, _NO_PROTEINS)
            if request.phylogeny_paths:
                storage.add_relatives(title, lambda: request)
            if request.hint_paths or request.reference:
                storage.attach(request.hint_paths, request.reference)
        elif request.reference:
            self._open(replace(request, paths=(request.reference,), reference=None))
        else:
            kinds = {
                "hints and reads": request.hint_paths,
                "proteins": request.protein_paths,
                "relatives": request.phylogeny_paths,
            }
            what, path = next((kind, paths[0]) for kind, paths in kinds.items() if paths)
            cause = CristaeError(f"{path}: {what} need a genome; open that first")
            self._workspace.failed.emit(title, cause)


def _loading(paths: Sequence[Path]) -> str:
    return f"Loading {', '.join(path.name for path in paths)}"
