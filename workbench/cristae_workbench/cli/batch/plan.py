"""What a run of `cristae annotate` reads and writes, checked before any work begins."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

from cristae.annotation.kinds import feature_kinds
from cristae.errors import InputError
from cristae.formats.folders import make_folder
from cristae.formats.text import write_atomically
from cristae.formats.writing import FORMATS, protect_inputs
from cristae_workbench.cli.batch.inputs import Failures
from cristae_workbench.cli.batch.journal import RunJournal
from cristae_workbench.cli.batch.pieces import (
    DISAGREEMENTS,
    MENDED,
    REPORTS,
    WRITTEN,
    CircleMending,
    Settings,
    annotator_for,
    without_later_headings,
)
from cristae_workbench.cli.batch.run import Input, Run
from cristae_workbench.cli.messages import progress_line, say
from cristae_workbench.cli.outputs import distinct_stems
from cristae_workbench.cli.subjects import check_groups
from cristae_workbench.contigs import NoMitochondrionError
from cristae_workbench.request import Request, Subject, load, load_proteins, relatives_of

USUAL_ALTERNATIVES = 5
SUMMARY = "summary.tsv"


@dataclass(frozen=True)
class Wanted:
    """The results asked for. `alternatives` is their number for each gene, if any were."""

    folder: Path | None
    formats: str | None
    features: str
    respected: Path | None
    summary: Path | None
    alternatives: int | None
    by_posterior: bool
    disagreements: Path | None = None
    mending: CircleMending | None = None

    @property
    def named_files(self) -> dict[str, Path | None]:
        """Those that cover the whole run, by their options."""
        files = self.summary, self.respected, self.disagreements
        return dict(zip(("--summary", "--respected", "--disagreements"), files, strict=True))


def annotate_files(request: Request, wanted: Wanted, jobs: int, *, resume: bool) -> None:
    folder, endings = wanted.folder, _endings(request, wanted)
    if resume and folder is None:
        raise InputError("--resume needs the folder of the run to resume: add -o DIR")
    # Named before any is read, so that a file's results do not move when another file fails.
    targets = {
        path: {ending: folder / f"{stem}.{ending}" for ending in endings} if folder else {}
        for path, stem in distinct_stems(request.genome_paths).items()
    }
    protected = request.inputs
    _check_places(wanted, [file for own in targets.values() for file in own.values()], protected)
    most = wanted.alternatives or USUAL_ALTERNATIVES
    settings = Settings(
        model=request.model,
        features=tuple(sorted(map(str, feature_kinds(wanted.features)))),
        endings=tuple(endings),
        proteins=load_proteins(request),
        accepted=_accepted(request),
        relatives=relatives_of(request),
        most_alternatives=most if "alternatives.tsv" in endings else 0,
        by_posterior=wanted.by_posterior,
        respected=wanted.respected is not None,
        disagreements=wanted.disagreements is not None,
        rna_library=request.rna_library,
        mending=wanted.mending,
    )
    # A bad model fails here, once.
    if annotator_for(settings).nuclear and wanted.mending:
        raise InputError("--mend is for mitochondrial genomes, and the model is a nuclear one")
    inputs = _inputs(request, targets)
    early = []
    for each in inputs:
        early.append(each)
        if each.subjects:
            places = (file.parent for file in wanted.named_files.values() if file)
            for place in filter(None, (folder, *places)):
                make_folder(place)
            break

    failures = Failures()
    with TemporaryDirectory() as scratch:
        journal = RunJournal(folder, Path(scratch))
        run = Run(settings, journal, failures, protected, len(targets), bool(wanted.summary))
        run.annotate(chain(_released(early), inputs), jobs, resume=resume)
    if wanted.respected and run.respected:
        write_atomically(wanted.respected, run.respected)
    if wanted.disagreements and run.disagreements:
        write_atomically(wanted.disagreements, without_later_headings(run.disagreements))
    usual = folder / SUMMARY if folder and len(run.rows) > 1 and folder.is_dir() else None
    if (summary := wanted.summary or usual) and summary.parent.is_dir():
        from cristae.reports.summary_table import summary_table

        protect_inputs([summary], protected)
        write_atomically(summary, summary_table(run.rows))
    failures.exit_if_any()


def _accepted(request: Request) -> tuple[tuple[str, str], ...]:
    if not request.curated_paths:
        return ()
    from cristae.curation.accepted import read_accepted

    return read_accepted(request.curated_paths)


def _released(inputs: list[Input]) -> Iterator[Input]:
    while inputs:
        yield inputs.pop(0)


def _inputs(request: Request, targets: dict[Path, dict[str, Path]]) -> Iterator[Input]:
    """Read one at a time, unless a file of hints or genes must be matched with them all."""
    together = request.hint_paths or request.reference or request.example
    checked = False
    for paths in [tuple(targets)] if together else [(path,) for path in targets]:
        errors: list[InputError] = []
        own_request = request if together else replace(request, paths=paths)
        with progress_line() as progress:
            subjects = load(own_request, partial(_keep, errors), progress=progress)
        for note in dict.fromkeys(note for each in subjects for note in each.notes):
            say(note)
        if subjects and not checked:
            check_groups(request, subjects)
            checked = True
        for path in paths:
            own = [_bare(each) for each in subjects if each.path == path]
            yield Input(path, targets[path], own, [e for e in errors if Path(e.path or "") == path])


def _keep(errors: list[InputError], error: InputError) -> None:
    if isinstance(error, NoMitochondrionError):
        remedy = "Name some with --contigs, or for nuclear genes give --model fly"
        error = InputError(f"{error.cause}. {remedy}", error.path)
    errors.append(error)


def _bare(subject: Subject) -> Subject:
    """Features, tracks and single reads inform nothing, and need not travel to a worker."""
    reads = tuple(replace(each, sample=()) for each in subject.reads)
    return replace(subject, record=None, tracks=(), reads=reads, notes=())


def _check_places(wanted: Wanted, results: list[Path], inputs: list[Path]) -> None:
    taken = {file.resolve() for file in results}
    for option, place in wanted.named_files.items():
        if place:
            protect_inputs([place], inputs)
            if place.resolve() in taken:
                raise InputError(f"{option} names a file that other results are written to", place)
            taken.add(place.resolve())
        elif option == "--summary" and wanted.folder:
            taken.add((wanted.folder / SUMMARY).resolve())


def _endings(request: Request, wanted: Wanted) -> list[str]:
    asked = {"alternatives.tsv": wanted.alternatives, "why.txt": request.reference}
    reports = [ending for ending, option in asked.items() if option]
    # With no folder, a report that was asked for takes the place of the genes.
    usual = ["gff3"] if wanted.folder or not reports else []
    named = usual if wanted.formats is None else _parse_formats(wanted.formats)
    endings = list(dict.fromkeys([*named, *reports]))
    evidence = request.hint_paths or request.protein_paths
    if (wanted.disagreements or DISAGREEMENTS in endings) and not (evidence or request.example):
        raise InputError("disagreements are with your evidence: add --hints or --proteins")
    if wanted.folder and evidence and not wanted.disagreements:
        endings.append(DISAGREEMENTS)
    if wanted.folder and wanted.mending:
        endings.append(MENDED)
    if wanted.folder is None and len(endings) * len(request.genome_paths) > 1:
        raise InputError("several inputs or formats need a folder: add -o DIR")
    beside = (FORMATS[each].beside for each in endings if wanted.folder and each in FORMATS)
    return list(dict.fromkeys([*endings, *filter(None, beside)]))


def _parse_formats(text: str) -> list[str]:
    endings = {ending.partition(".")[0]: ending for ending in (*WRITTEN, *REPORTS, DISAGREEMENTS)}
    words = text.lower().replace(",", " ").split()
    for word in words or [text]:
        if word not in endings:
            raise InputError(f"--format takes any of {', '.join(endings)}, not {word!r}")
    return [endings[word] for word in words]
