"""`cristae hints`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cristae.errors import InputError
from cristae.reports.wording import counted
from cristae_workbench.cli import options
from cristae_workbench.cli.messages import progress_line, say
from cristae_workbench.shaping import HintForm, Shaping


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
    from cristae.formats.folders import make_folder
    from cristae.formats.names import listing
    from cristae.formats.text import write_atomically
    from cristae.formats.writing import protect_inputs
    from cristae.reports.coverage_table import coverage_table
    from cristae.reports.read_tables import junction_table, mismatch_table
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
    shaping = Shaping(form, step, consistent)
    made = {each.genome.name: each.shaped_hints(shaping, say) for each in subjects}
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
