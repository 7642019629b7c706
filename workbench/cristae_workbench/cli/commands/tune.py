"""`cristae tune`."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from typer import Option

from cristae.errors import InputError
from cristae.progress import Progress, portion
from cristae.reports.wording import counted, fit_rows
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import progress_line, say, warn

if TYPE_CHECKING:
    from cristae.annotation.annotator import Annotator
    from cristae.genome import Span
    from cristae.tuning import Scope, Sweep, Target
    from cristae_workbench.cli.batch.inputs import Failures
    from cristae_workbench.request import Subject


class Aim(StrEnum):
    """The values of `cristae.tuning.Objective`, and one for sweeping without a fit."""

    LIKELIHOOD = "likelihood"
    ACCURACY = "accuracy"
    NONE = "none"


@options.sharing(*options.DECODING)
def tune(
    references: options.ReferencesArgument,
    output: options.FolderOption,
    by: Annotated[
        Aim, Option(case_sensitive=False, help="What the fit maximises; none only sweeps.")
    ] = Aim.LIKELIHOOD,
    sweep: Annotated[
        list[str] | None, Option(metavar="GROUP", help="Sweep only this group. Repeatable.")
    ] = None,
    bounds: Annotated[
        str | None,
        Option("--range", metavar="A:B", help="The bonuses to sweep. Default: the slider's range."),
    ] = None,
    genome: options.GenomeOption = None,
    all_genes: options.AllGenesOption = False,
    accepted: Annotated[
        bool, Option("--accepted", help="The references have only some genes; judge only those.")
    ] = False,
    *,
    asked: options.Asked,
    jobs: options.JobsOption = 1,
) -> None:
    """Fit the bonuses to reference annotations, and sweep each.

    Writes DIR/fitted.bonuses, and accuracy against each bonus as DIR/sweep.tsv and DIR/sweep.svg.
    """
    if all_genes and accepted:
        raise InputError("--all-genes and --accepted contradict each other")
    from cristae.annotation.annotator import Annotator
    from cristae.formats.evidence.bonuses import format_preset
    from cristae.formats.text import write_atomically, write_together
    from cristae.reports.sweep_plot import sweep_plots
    from cristae.reports.sweep_table import sweep_table
    from cristae.tuning import Objective, Scope, fit
    from cristae_workbench.cli.batch.inputs import Failures, annotated_records, with_sequences
    from cristae_workbench.cli.outputs import make_room
    from cristae_workbench.cli.subjects import check_groups
    from cristae_workbench.request import Subject, furnished

    request = asked.request([genome] if genome else [])
    limits = None if bounds is None else _parse_range(bounds)
    failures = Failures()
    cases = annotated_records(references, failures, genome)
    subjects = furnished(
        [Subject(path, r.genome, "", (), r.genes, {}) for path, r in cases], request
    )
    check_groups(request, subjects)
    scope = Scope.ALL if all_genes or request.nuclear else Scope.CONSERVED
    scope = Scope.ACCEPTED if accepted else scope
    files = table, plot, fitted = [output / n for n in ("sweep.tsv", "sweep.svg", "fitted.bonuses")]
    inputs = with_sequences([path for path, _ in cases]) + request.inputs
    make_room(files[:2] if by is Aim.NONE else files, inputs)
    targets = _targets(subjects, Annotator(request.model), scope, jobs, failures)
    if not any(target.trusted for target in targets):
        more = "; --all-genes counts others" if scope is Scope.CONSERVED else ""
        raise InputError(f"there is no whole conserved gene to compare with{more}", references[0])
    if not (start := _starting_bonuses(targets, sweep or ())):
        raise InputError("these genomes have no hints, so there is no bonus to tune", references[0])

    with progress_line() as progress:
        result = None if by is Aim.NONE else fit(targets, Objective(by.value), progress=progress)
        values = {**start, **result.after.groups} if result else start
        if result:
            write_atomically(fitted, format_preset(replace(subjects[0].preset, groups=values)))
        if result and result.left_out:
            warn(f"the likelihood omits {counted(result.left_out, 'gene')} that no lattice holds")
        swept = {group: start[group] for group in sweep or start}
        sweeps = _sweeps(targets, swept, values, limits, progress)
    write_together({table: sweep_table(sweeps), plot: sweep_plots(sweeps, values).svg()})
    if result:
        for row in [(counted(len(subjects), "genome"), "before", "after"), *fit_rows(result)]:
            print(f"{row[0]:<24}{row[1]:>10}{row[2]:>10}")
    failures.exit_if_any()


def _parse_range(text: str) -> tuple[float, float]:
    from cristae.formats.evidence.words import parse_number

    if text.count(":") == 1:
        low, high = (parse_number(word.strip(), "an end of --range") for word in text.split(":"))
        if low < high:
            return low, high
    raise InputError(f"--range takes a lower and a higher bonus, as -5:30, not {text!r}")


def _targets(
    subjects: Sequence["Subject"],
    annotator: "Annotator",
    scope: "Scope",
    jobs: int,
    failures: "Failures",
) -> list["Target"]:
    from cristae.formats.text import located
    from cristae.tuning import Target

    def prepare(part: "tuple[Subject, Span | None]") -> Target:
        subject, region = part
        with located(subject.path):
            lattice = annotator.analyse(subject.genome, hints=subject.hints, region=region).lattice
        if not region:
            say(f"{subject.genome.name}: {counted(len(lattice.hints), 'hint')}")
        bonuses = subject.bonuses_over(lattice.defaults, lattice.hints)
        return Target(lattice, bonuses, subject.reference, scope)

    parts = _loci(subjects) if annotator.nuclear else [(each, None) for each in subjects]
    targets = [target for _, target in failures.results(prepare, parts, jobs)]
    for warning in subjects[0].preset.unmatched([h for t in targets for h in t.lattice.hints]):
        warn(warning)
    return targets


def _loci(subjects: Sequence["Subject"]) -> list[tuple["Subject", "Span"]]:
    """Nuclear sequences in the stretches around their known genes, as many as memory holds."""
    from cristae.training.nuclear.loci import locus_spans
    from cristae.training.nuclear.trainer import MOST_TAUGHT

    loci = []
    for subject in subjects:
        hints = sorted(subject.hints, key=lambda hint: hint.span.start)
        starts = [hint.span.start for hint in hints]
        for span, genes in locus_spans(subject.genome, subject.reference):
            own = hints[bisect_left(starts, span.start) : bisect_left(starts, span.end)]
            loci.append((replace(subject, hints=tuple(own), reference=tuple(genes)), span))
    step = 1 + sum(len(span) for _, span in loci) // MOST_TAUGHT
    say(f"Tuning on {len(loci[::step]):,} of {len(loci):,} loci")
    return loci[::step]


def _starting_bonuses(targets: Sequence["Target"], wanted: Sequence[str]) -> dict[str, float]:
    """Models differ in their defaults, so each group has that of the first genome to have it."""
    from cristae.formats.names import listing

    start: dict[str, float] = {}
    for target in targets:
        for group in target.lattice.groups:
            start.setdefault(group, target.bonuses.groups[group])
    for group in wanted:
        if group not in start:
            raise InputError(f"--sweep: no hint is in {group!r}; the groups are {listing(start)}")
    return start


def _sweeps(
    targets: Sequence["Target"],
    usual: Mapping[str, float],
    values: Mapping[str, float],
    bounds: tuple[float, float] | None,
    progress: Progress,
) -> list["Sweep"]:
    """One for each group of `usual`, while the others stay at their `values`."""
    from cristae.tuning import sweep
    from cristae.tuning.ranges import reach

    targets, sweeps = [replace(each, bonuses=each.bonuses.updated(values)) for each in targets], []
    for number, group in enumerate(usual):
        far = reach(usual[group], values[group])
        own = portion(progress, number / len(usual), (number + 1) / len(usual))
        sweeps.append(sweep(targets, group, bounds or (-far, far), progress=own))
    return sweeps
