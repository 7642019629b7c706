"""The work behind `cristae hints`, apart so that help need not import the library."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from cristae.errors import InputError, LimitError
from cristae.formats.cells import tab_separated
from cristae.formats.evidence.hints import format_hints
from cristae.formats.names import listing
from cristae.formats.text import write_atomically
from cristae.genome import Genome
from cristae.hints import Bonuses, Hint
from cristae.hints.consistency import best_consistent
from cristae.hints.coverage import Coverage, coverage_of
from cristae.hints.forms import as_combined, as_intervals, as_points, merged
from cristae_workbench.cli.commands.hints import Form
from cristae_workbench.cli.messages import counted, say
from cristae_workbench.cli.outputs import inputs_of, make_folder, protect_inputs
from cristae_workbench.request import Request, Subject, import_reports, load

MOST_POINTS = 2_000_000
"""For one genome: about a minute, and a gigabyte of memory."""


def convert_hints(
    request: Request, output: Path | None, form: Form, step: int, *, consistent: bool, stats: bool
) -> None:
    if output:
        protect_inputs([output], inputs_of(request))
    subjects = load(request)
    for report in import_reports(subjects):
        say(str(report))
    groups = dict.fromkeys(hint.group for subject in subjects for hint in subject.hints)
    for group in request.bonuses:
        if group not in groups:
            cause = f"no hint is in the group {group!r}; the groups are {listing(groups)}"
            raise InputError(f"--bonus: {cause}")
    made = {
        each.genome.name: _in_form(
            each.genome, _consistent(each) if consistent else each.hints, form, step
        )
        for each in subjects
    }
    bonuses = {g: bonus for s in subjects for g, bonus in s.bonuses.items() if g in groups}
    if output:
        make_folder(output.parent)
        write_atomically(output, format_hints(made, bonuses))
        say(f"Wrote {counted(sum(map(len, made.values())), 'hint')} to {output}")
    if stats:
        rows = [row for s in subjects for row in _statistics(s.genome, made[s.genome.name])]
        columns = f"genome group {' '.join(Coverage._fields)} share"
        sys.stdout.write(tab_separated(columns, rows))
    elif not output:
        sys.stdout.write(format_hints(made, bonuses))


def _consistent(subject: Subject) -> tuple[Hint, ...]:
    """A group with no bonus counts 1, as in the window."""
    ones = Bonuses({hint.group: 1.0 for hint in subject.hints})
    worth = subject.bonuses_over(ones, subject.hints).of
    best = best_consistent(subject.genome, subject.hints, worth)
    say(
        f"{subject.genome.name}: {len(best):,} of {counted(len(subject.hints), 'hint')} agree, "
        f"worth {sum(map(worth, best)):g} of {sum(map(worth, subject.hints)):g}"
    )
    return best


def _in_form(genome: Genome, hints: Sequence[Hint], form: Form, step: int) -> tuple[Hint, ...]:
    if form is Form.POINTWISE:
        if sum(len(hint.span) for hint in as_intervals(genome, hints)) > MOST_POINTS * step:
            raise LimitError(f"{genome.name} would need over {MOST_POINTS:,} points; raise --step")
        return as_points(genome, hints, step)
    if form is Form.COMPLEX:
        return merged(hints)
    return (as_intervals if form is Form.INTERVAL else as_combined)(genome, hints)


def _statistics(genome: Genome, hints: Sequence[Hint]) -> Iterator[list[str]]:
    groups: dict[str, list[Hint]] = {}
    for hint in hints:
        groups.setdefault(hint.group, []).append(hint)
    for group, own in (*groups.items(), ("(all)", hints)):
        coverage = coverage_of(genome, own)
        yield [genome.name, group, *map(str, coverage), f"{coverage.covered / len(genome):.4f}"]
