"""What a person asked for, and the genomes that it comes to. The window and commands share it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from importlib import resources
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.evidence import Filters, ImportReport
from cristae.formats.evidence.bonuses import Preset, read_bonuses, read_preset
from cristae.formats.evidence.protein_files import read_proteins
from cristae.formats.records import read_genes
from cristae.formats.text import stem_of
from cristae.genome import Gene, Genome, Record, genetic_code
from cristae.genome.soundness import as_nuclear, with_stops
from cristae.hints import Bonuses, Hint, Scale
from cristae.hints.consistency import best_consistent
from cristae.hints.expression import Track
from cristae.hints.imported import ImportedAnnotation
from cristae.hints.reads import ReadSet
from cristae.phylogeny import Relatives, load_relatives
from cristae.progress import Progress, portion, silent
from cristae.reports.wording import counted
from cristae_workbench.contigs import ALL, contigs_in
from cristae_workbench.shaping import Shaping

EXAMPLE = Path(str(resources.files("cristae_resources"))) / "example" / "example.fa"
"""Its hints, bonuses and true genes lie beside it."""


@dataclass(frozen=True)
class Request:
    """`code` and `circular` overrule the files. `bonuses` and `scale` overrule `bonus_file`.

    Hints that are loaded into an open project with a `shaping` take the place of the groups of
    their names, and of those in `replaced`. `contigs` are what `contigs_in` wants of each file.
    """

    paths: tuple[Path, ...] = ()
    example: bool = False
    model: str | None = None
    code: int | None = None
    circular: bool | None = None
    hint_paths: tuple[Path, ...] = ()
    reference: Path | None = None
    bonuses: Mapping[str, float] = field(default_factory=dict)
    bonus_file: Path | None = None
    scale: Scale | None = None
    protein_paths: tuple[Path, ...] = ()
    filters: Filters = field(default_factory=Filters)
    relative_paths: tuple[Path, ...] = ()
    alignment: Path | None = None
    tree: Path | None = None
    rna_library: Path | None = None
    curated_paths: tuple[Path, ...] = ()
    shaping: Shaping | None = None
    replaced: tuple[str, ...] = ()
    contigs: tuple[str, ...] = ()

    @property
    def genome_paths(self) -> tuple[Path, ...]:
        return (EXAMPLE, *self.paths) if self.example else self.paths

    @property
    def nuclear(self) -> bool:
        """Whether its model is a nuclear one. A bad model is reported where it is used."""
        with suppress(InputError):
            if self.model:
                from cristae.formats.trained.shipped import load_model

                return load_model(self.model).nuclear
        return False

    @property
    def phylogeny_paths(self) -> tuple[Path, ...]:
        return (*self.relative_paths, *filter(None, (self.alignment, self.tree)))

    @property
    def inputs(self) -> list[Path]:
        """Every file that it reads, and that no result may replace."""
        others = self.reference, self.bonus_file, self.rna_library, self.model
        given = *self.genome_paths, *self.hint_paths, *self.protein_paths, *self.phylogeny_paths
        return [*given, *self.curated_paths, *(Path(each) for each in others if each)]


@dataclass(frozen=True)
class Subject:
    """One record, with all that the request adds to it.

    `reference` is for display and never informs a prediction. `bonuses` go over the lattice's
    defaults, and `preset` has the scale, the switches and the weights of single hints. `record`
    is as its file has it. `imports` has the report of each imported file, which covers all its
    sequences, and `tracks` has per-base signals and probabilities of expression. `reads` has
    each library of reads that was aligned to the genome, and `features` each imported annotation.
    `notes` and `made` are those of its file's Contigs.
    """

    path: Path
    genome: Genome
    organism: str
    hints: tuple[Hint, ...]
    reference: tuple[Gene, ...]
    bonuses: Mapping[str, float]
    preset: Preset = field(default_factory=Preset)
    record: Record | None = None
    imports: tuple[ImportReport, ...] = ()
    tracks: tuple[Track, ...] = ()
    reads: tuple[ReadSet, ...] = ()
    features: tuple[ImportedAnnotation, ...] = ()
    notes: tuple[str, ...] = ()
    made: bool = False

    def bonuses_over(self, defaults: Bonuses, hints: Sequence[Hint]) -> Bonuses:
        """For a lattice with these defaults and hints."""
        return self.preset.over(defaults, hints).updated(self.bonuses)

    def shaped_hints(self, shaping: Shaping, say: Callable[[str], object]) -> tuple[Hint, ...]:
        """`say` hears how many agree, if only those are kept."""
        hints = self._consistent(say) if shaping.consistent else self.hints
        return shaping.in_form(self.genome, hints)

    def _consistent(self, say: Callable[[str], object]) -> tuple[Hint, ...]:
        """The hints worth most that agree. A group with no bonus counts 1, as in the window."""
        ones = Bonuses({hint.group: 1.0 for hint in self.hints})
        worth = self.bonuses_over(ones, self.hints).of
        best = best_consistent(self.genome, self.hints, worth)
        say(
            f"{self.genome.name}: {len(best):,} of {counted(len(self.hints), 'hint')} agree, "
            f"worth {sum(map(worth, best)):g} of {sum(map(worth, self.hints)):g}"
        )
        return best


def load(
    request: Request,
    on_error: Callable[[InputError], None] | None = None,
    *,
    progress: Progress = silent,
) -> list[Subject]:
    """A subject for each record. With `on_error`, a bad file or record goes there instead."""
    if request.code is not None:
        genetic_code(request.code)
    subjects: list[Subject] = []
    lost: list[InputError] = []

    def leave_out(error: InputError) -> None:
        if on_error is None:
            raise error
        on_error(error)
        lost.append(error)

    for path in dict.fromkeys(request.genome_paths):
        try:
            subjects += _read(path, request, leave_out, progress)
        except InputError as error:
            leave_out(error)
    others = bool(lost or request.contigs or any(each.notes for each in subjects))
    return furnished(subjects, request, skip_others=others, progress=progress) if subjects else []


def import_reports(subjects: Sequence[Subject]) -> list[ImportReport]:
    """Each file's report, once, with the notes that it has for any of the genomes."""
    reports: dict[Path, ImportReport] = {}
    for report in (report for each in subjects for report in each.imports):
        earlier = reports.get(report.path, report).notes
        notes = (*earlier, *(note for note in report.notes if note not in earlier))
        reports[report.path] = replace(report, notes=notes)
    return list(reports.values())


def load_proteins(request: Request) -> dict[str, str]:
    """The user's proteins by name, for `Annotator.analyse`. Of one name, the first is kept."""
    proteins: dict[str, str] = {}
    for path in request.protein_paths:
        for name, protein in read_proteins(path).items():
            proteins.setdefault(name, protein)
    return proteins


def relatives_of(request: Request) -> Relatives | None:
    return load_relatives(request.relative_paths, alignment=request.alignment, tree=request.tree)


def furnished(
    subjects: Sequence[Subject],
    request: Request,
    *,
    skip_others: bool = False,
    progress: Progress = silent,
) -> list[Subject]:
    """The subjects with the request's hints, reference and bonuses.

    `skip_others` passes over hints for other sequences, such as those of a file that failed.
    `progress` follows the aligning of reads.
    """
    if nuclear := request.nuclear:
        subjects = [replace(each, genome=as_nuclear(each.genome, None)) for each in subjects]
    preset = read_preset(request.bonus_file) if request.bonus_file else Preset()
    bonuses = {**preset.groups, **Bonuses(request.bonuses).groups}
    if request.bonus_file or request.scale:
        # A bonus given by name is meant to count, even for a group that the file switches off.
        off = preset.off.difference(request.bonuses)
        preset = replace(preset, scale=request.scale or preset.scale, off=off)
        subjects = [replace(subject, preset=preset) for subject in subjects]
    files = _paired(request.hint_paths) if request.hint_paths else {}
    for done, (path, mates) in enumerate(files.items()):
        share = portion(progress, done / len(files), (done + 1) / len(files))
        subjects = _with_hints(subjects, path, request, mates, skip_others, share)
    if request.reference:
        subjects = _with_reference(subjects, request.reference)
    if nuclear:
        subjects = [replace(s, reference=with_stops(s.genome, s.reference)) for s in subjects]
    return [replace(subject, bonuses={**subject.bonuses, **bonuses}) for subject in subjects]


def _paired(paths: Sequence[Path]) -> dict[Path, Path | None]:
    from cristae.formats.reads.mates import paired

    return paired(list(dict.fromkeys(paths)))


def _read(
    path: Path, request: Request, on_error: Callable[[InputError], None], progress: Progress
) -> list[Subject]:
    subjects = []
    wanted = request.contigs or ((ALL,) if request.nuclear else ())
    records, notes, made = contigs_in(path, wanted, on_error, progress)
    for record in records:
        genome = replace(
            record.genome,
            code=request.code or record.genome.code,
            circular=record.genome.circular if request.circular is None else request.circular,
        )
        genes = tuple(gene for gene in record.genes if genome.holds(gene.span))
        subject = Subject(path, genome, record.organism, (), genes, {}, record=record)
        subjects.append(replace(subject, notes=tuple(notes), made=made))
    if path != EXAMPLE:
        return subjects
    subjects = _with_hints(subjects, path.with_suffix(".hints"), request)
    (subject,) = _with_reference(subjects, path.with_suffix(".gff3"))
    return [replace(subject, bonuses=read_bonuses(path.with_suffix(".bonuses")))]


def _with_hints(
    subjects: Sequence[Subject],
    path: Path,
    request: Request,
    mates: Path | None = None,
    skip_others: bool = False,
    progress: Progress = silent,
) -> list[Subject]:
    # Imported late, so that a run without evidence loads none of its readers.
    from cristae.formats.evidence.hints import read_hints

    taken = {hint.group for subject in subjects for hint in subject.hints}
    taken |= {reads.name for subject in subjects for reads in subject.reads}
    if path != EXAMPLE.with_suffix(".hints"):
        # Imported late, and not for the example, so that starting up does not load the engine.
        from cristae.alignment.proteins.hinting import GROUPS
        from cristae.annotation.annotator import EVIDENCE_BONUSES

        # A file named genes.gff3 must not take over the slider of Cristae's own group.
        taken |= {*GROUPS, *EVIDENCE_BONUSES}
    genomes = _genomes(subjects, path)
    file = read_hints(
        path,
        genomes,
        skip_others=skip_others,
        filters=request.filters,
        taken=taken,
        mates=mates,
        model=request.model,
        progress=progress,
    )
    groups = file.report.groups if file.report else ()
    # Where another file has its stem, its groups have a longer name, and so must it.
    longer = (group for group in groups if group.startswith(Path(path).name))
    title = min(longer, key=len, default=stem_of(path))
    shown = {
        name: (ImportedAnnotation(title, groups, own),)
        for name, own in file.features.items()
        if own
    }
    return [
        replace(
            subject,
            hints=subject.hints + file.hints[subject.genome.name],
            bonuses={**file.bonuses, **subject.bonuses},
            imports=subject.imports + ((file.report,) if file.report else ()),
            tracks=subject.tracks + file.tracks.get(subject.genome.name, ()),
            reads=subject.reads + file.reads.get(subject.genome.name, ()),
            features=subject.features + shown.get(subject.genome.name, ()),
        )
        for subject in subjects
    ]


def _with_reference(subjects: Sequence[Subject], path: Path) -> list[Subject]:
    genes = read_genes(path, _genomes(subjects, path))
    return [replace(s, reference=genes.get(s.genome.name, s.reference)) for s in subjects]


def _genomes(subjects: Sequence[Subject], asking: Path) -> list[Genome]:
    """The distinct genomes, for a file that tells them apart by name."""
    first: dict[str, Subject] = {}
    for subject in subjects:
        other = first.setdefault(subject.genome.name, subject)
        if other.genome.sequence != subject.genome.sequence:
            raise InputError(
                f"cannot tell which {subject.genome.name!r} is meant: {other.path} and "
                f"{subject.path} both have a sequence of that name",
                asking,
            )
    return [subject.genome for subject in first.values()]
