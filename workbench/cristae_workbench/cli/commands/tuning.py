"""The work behind `cristae tune`, apart so that help need not import the engine."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cristae.annotation.annotator import Annotator
from cristae.errors import InputError
from cristae.evaluation import LEVELS
from cristae.formats.cells import tab_separated
from cristae.formats.evidence.bonuses import format_preset
from cristae.formats.evidence.words import parse_number
from cristae.formats.names import listing
from cristae.formats.text import located, write_atomically, write_together
from cristae.genome import Span
from cristae.progress import portion
from cristae.reports.sweep_plot import sweeps_as_svg
from cristae.training.nuclear.loci import locus_spans
from cristae.training.nuclear.trainer import MOST_TAUGHT
from cristae.tuning import Objective, Scope, Sweep, Target, fit, sweep
from cristae.tuning.ranges import reach
from cristae_workbench.cli.batch.inputs import Failures, annotated_records, started, with_sequences
from cristae_workbench.cli.messages import counted, progress_line, say, warn
from cristae_workbench.cli.outputs import inputs_of, make_folder, protect_inputs
from cristae_workbench.cli.prediction import check_groups
from cristae_workbench.request import Request, Subject, furnished
from cristae_workbench.wording import fit_rows

_MEASURES = ("sensitivity", "precision")


def parse_range(text: str) -> tuple[float, float]:
    if text.count(":") == 1:
        low, high = (parse_number(word.strip(), "an end of --range") for word in text.split(":"))
        if low < high:
            return low, high
    raise InputError(f"--range takes a lower and a higher bonus, as -5:30, not {text!r}")


def tune_files(
    references: Sequence[Path],
    request: Request,
    folder: Path,
    *,
    objective: Objective | None,
    scope: Scope,
    groups: Sequence[str],
    bounds: tuple[float, float] | None,
    jobs: int,
) -> None:
    failures = Failures()
    cases = annotated_records(references, failures, next(iter(request.paths), None))
    subjects = furnished(
        [Subject(path, r.genome, "", (), r.genes, {}) for path, r in cases], request
    )
    check_groups(request, subjects)
    scope = Scope.ALL if scope is Scope.CONSERVED and request.nuclear else scope
    files = table, plot, fitted = [folder / n for n in ("sweep.tsv", "sweep.svg", "fitted.bonuses")]
    inputs = with_sequences([path for path, _ in cases]) + inputs_of(request)
    protect_inputs(files if objective else files[:2], inputs)
    make_folder(folder)
    targets = _targets(subjects, Annotator(request.model), scope, jobs, failures)
    if not any(target.trusted for target in targets):
        more = "; --all-genes counts others" * (scope is Scope.CONSERVED)
        raise InputError(f"there is no whole conserved gene to compare with{more}", references[0])
    # Models differ in their defaults, so a group starts from that of the first genome to have it.
    start = {
        g: t.bonuses.groups[g] for t in (*targets, *reversed(targets)) for g in t.lattice.groups
    }
    for group in groups:
        if group not in start:
            raise InputError(f"--sweep: no hint is in {group!r}; the groups are {listing(start)}")
    if not start:
        raise InputError("these genomes have no hints, so there is no bonus to tune", references[0])

    values, sweeps = dict(start), []
    with progress_line() as progress:
        if objective:
            result = fit(targets, objective, progress=progress)
            values.update(result.after.groups)
            preset = replace(subjects[0].preset, groups=values)
            write_atomically(fitted, format_preset(preset))
            if result.left_out:
                warn(
                    f"the likelihood omits {counted(result.left_out, 'gene')} that no lattice holds"
                )
        targets = [replace(each, bonuses=each.bonuses.updated(values)) for each in targets]
        swept = list(dict.fromkeys(groups or start))
        for number, group in enumerate(swept):
            far = reach(start[group], values[group])
            own = portion(progress, number / len(swept), (number + 1) / len(swept))
            sweeps.append(sweep(targets, group, bounds or (-far, far), progress=own))
    write_together({table: _as_table(sweeps), plot: sweeps_as_svg(sweeps, values)})
    if objective:
        for row in [(counted(len(subjects), "genome"), "before", "after"), *fit_rows(result)]:
            print(f"{row[0]:<24}{row[1]:>10}{row[2]:>10}")
    failures.exit_if_any()


def _targets(
    subjects: Sequence[Subject], annotator: Annotator, scope: Scope, jobs: int, failures: Failures
) -> list[Target]:
    def prepare(part: tuple[Subject, Span | None]) -> Target:
        subject, region = part
        with located(subject.path):
            lattice = annotator.analyse(subject.genome, hints=subject.hints, region=region).lattice
        if not region:
            say(f"{subject.genome.name}: {counted(len(lattice.hints), 'hint')}")
        bonuses = subject.bonuses_over(lattice.defaults, lattice.hints)
        return Target(lattice, bonuses, subject.reference, scope)

    targets = []
    parts = _loci(subjects) if annotator.nuclear else [(each, None) for each in subjects]
    with started(prepare, parts, jobs) as futures:
        for future in futures:
            with failures.alone():
                targets.append(future.result())
    for warning in subjects[0].preset.unmatched([h for t in targets for h in t.lattice.hints]):
        warn(warning)
    return targets


def _loci(subjects: Sequence[Subject]) -> list[tuple[Subject, Span]]:
    """Nuclear sequences in the stretches around their known genes, as many as memory holds."""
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


def _as_table(sweeps: Sequence[Sweep]) -> str:
    columns = [(level, measure) for level in reversed(LEVELS) for measure in _MEASURES]
    rows = []
    for each in sweeps:
        for low, high, accuracy in each.steps:
            shares = [getattr(accuracy.levels[level], measure) for level, measure in columns]
            cells = ["NA" if share is None else f"{share:.4f}" for share in shares]
            rows.append([each.group, f"{low:.6f}", f"{high:.6f}", *cells])
    return tab_separated(f"group from to {' '.join(map('_'.join, columns))}", rows)
