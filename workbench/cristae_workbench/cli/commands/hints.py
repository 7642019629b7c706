"""`cristae hints`."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from cristae.errors import InputError, LimitError
from cristae.reports.wording import counted
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import progress_line, say

if TYPE_CHECKING:
    from cristae.genome import Genome
    from cristae.hints import Hint
    from cristae_workbench.request import Subject

MOST_POINTS = 2_000_000
"""For one genome: about a minute, and a gigabyte of memory."""


class HintForm(StrEnum):
    COMPLEX = "complex"
    INTERVAL = "interval"
    POINTWISE = "pointwise"
    COMBINED = "combined"


@options.sharing("model", "code", "topology", *options.BONUSES)
def hints(
    genome: Annotated[
        Path, Argument(metavar="GENOME", help="The sequences that the hints are for.")
    ],
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="Hints, alignments, reads or coverage.")
    ],
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="OUT", help="The hint file to write. Default: print it."),
    ] = None,
    form: Annotated[
        HintForm,
        Option(case_sensitive=False, help="Combined is complex hints and their intervals."),
    ] = HintForm.COMPLEX,
    step: Annotated[
        int, Option(metavar="N", min=1, help="In the pointwise form, keep every Nth base.")
    ] = 1,
    consistent: Annotated[
        bool, Option("--consistent", help="Keep the best subset that agrees with itself.")
    ] = False,
    stats: Annotated[
        bool, Option("--stats", help="Print a table of coverage in place of the hints.")
    ] = False,
    junctions: Annotated[
        bool, Option("--junctions", help="Print a table of the introns that reads are spliced at.")
    ] = False,
    mismatches: Annotated[
        bool, Option("--mismatches", help="Print a table of where reads differ from the genome.")
    ] = False,
    identity: Annotated[
        float | None, Option(metavar="SHARE", help="An alignment's least identity. Default: 0.4.")
    ] = None,
    gaps: Annotated[
        float | None, Option(metavar="SHARE", help="An alignment's most gaps. Default: 0.1.")
    ] = None,
    splice_signals: Annotated[
        bool, Option("--splice-signals", help="Demand that each intron fits group I or II.")
    ] = False,
    exact: Annotated[
        bool,
        Option("--exact", help="Make one hint of each gene or alignment, just as it is given."),
    ] = False,
    *,
    asked: options.Asked,
) -> None:
    """Convert evidence to a hint file, and filter, split or measure it."""
    from cristae.formats.evidence import Filters
    from cristae.formats.evidence.hints import format_hints
    from cristae.formats.names import listing
    from cristae.formats.text import write_atomically
    from cristae.formats.writing import protect_inputs
    from cristae.reports.coverage_table import coverage_table
    from cristae.reports.read_tables import junction_table, mismatch_table
    from cristae_workbench.cli.outputs import make_folder
    from cristae_workbench.request import import_reports, load

    if stats + junctions + mismatches > 1:
        raise InputError("--stats, --junctions and --mismatches each print a table; give one")
    given = {"identity": identity, "gaps": gaps}
    shares = {name: share for name, share in given.items() if share is not None}
    filters = Filters(**shares, splice_signals=splice_signals, exact=exact)
    request = replace(asked.request([genome]), hint_paths=tuple(files), filters=filters)
    if output:
        protect_inputs([output], request.inputs)
    with progress_line() as progress:
        subjects = load(request, progress=progress)
    for report in import_reports(subjects):
        say(str(report))
    libraries = [(each.genome, reads) for each in subjects for reads in each.reads]
    if (junctions or mismatches) and not libraries:
        raise InputError("--junctions and --mismatches need a file of reads, with their bases")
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
        sys.stdout.write(coverage_table((s.genome, made[s.genome.name]) for s in subjects))
    elif junctions or mismatches:
        sys.stdout.write((junction_table if junctions else mismatch_table)(libraries))
    elif not output:
        sys.stdout.write(format_hints(made, bonuses))


def _consistent(subject: "Subject") -> tuple["Hint", ...]:
    """The hints worth most that agree. A group with no bonus counts 1, as in the window."""
    from cristae.hints import Bonuses
    from cristae.hints.consistency import best_consistent

    ones = Bonuses({hint.group: 1.0 for hint in subject.hints})
    worth = subject.bonuses_over(ones, subject.hints).of
    best = best_consistent(subject.genome, subject.hints, worth)
    say(
        f"{subject.genome.name}: {len(best):,} of {counted(len(subject.hints), 'hint')} agree, "
        f"worth {sum(map(worth, best)):g} of {sum(map(worth, subject.hints)):g}"
    )
    return best


def _in_form(
    genome: "Genome", hints: Sequence["Hint"], form: HintForm, step: int
) -> Sequence["Hint"]:
    from cristae.hints.forms import as_combined, as_intervals, as_points, merged

    if form is HintForm.POINTWISE:
        if sum(len(hint.span) for hint in as_intervals(genome, hints)) > MOST_POINTS * step:
            raise LimitError(f"{genome.name} would need over {MOST_POINTS:,} points; raise --step")
        return as_points(genome, hints, step)
    if form is HintForm.COMPLEX:
        return merged(hints)
    return (as_intervals if form is HintForm.INTERVAL else as_combined)(genome, hints)
