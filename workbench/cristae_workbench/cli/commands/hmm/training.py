"""`cristae hmm train` and `lengths`."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cristae.errors import InputError
from cristae.reports.wording import counted
from cristae_workbench.cli.commands.hmm import files
from cristae_workbench.cli.messages import progress_line, say, warn


class TrainingMethod(StrEnum):
    BAUM_WELCH = "baum-welch"
    COUNTING = "counting"


class LengthShape(StrEnum):
    GEOMETRIC = "geometric"
    SMOOTHED = "smoothed"
    STEPS = "steps"
    GAMMA_MIXTURE = "gamma-mixture"
    PHASES = "phases"


def train(
    model: files.ModelArgument,
    sequences: files.SequencesArgument,
    output: files.OutputOption = None,
    labels: files.LabelsOption = None,
    background: files.BackgroundOption = "?",
    method: Annotated[
        TrainingMethod,
        Option(case_sensitive=False, help="Counting needs labels that decide the states."),
    ] = TrainingMethod.BAUM_WELCH,
    rounds: Annotated[int, Option(metavar="N", help="The most rounds of Baum-Welch.")] = 100,
    tolerance: Annotated[
        float, Option(metavar="X", help="Stop below this gain in log-likelihood a position.")
    ] = 1e-7,
    pseudocount: Annotated[
        float, Option(metavar="X", help="Added to the count of all that is possible.")
    ] = 1.0,
    seed: Annotated[
        int | None, Option(metavar="N", help="Shake the emissions first, to part equal states.")
    ] = None,
    states: files.StatesOption = False,
) -> None:
    """Train a model's transitions and emissions, with labels or without."""
    from cristae.formats.hmm.reading import read_hmm
    from cristae.formats.hmm.sequences import read_tapes
    from cristae.formats.hmm.writing import format_hmm
    from cristae.hmm.estimation import train_hmm
    from cristae.hmm.labelling import by_state

    if method is TrainingMethod.COUNTING and labels is None:
        raise InputError("counting needs --labels")
    declared = read_hmm(model)
    start = by_state(declared) if states else declared
    named = read_tapes(start.tapes, sequences)
    known = files.load_labels(labels, background, start, named)
    files.prepare(output, model, labels, *sequences)
    with progress_line() as progress:
        trained, history, converged = train_hmm(
            start,
            named,
            [known.get(name) for name in named],
            counting=method is TrainingMethod.COUNTING,
            rounds=rounds,
            tolerance=tolerance,
            pseudocount=pseudocount,
            seed=seed,
            progress=progress,
        )
    files.deliver(output, [format_hmm(replace(trained, states=declared.states))])
    taken = counted(len(history) - 1, "round")
    say(f"Log-likelihood {history[0]:.3f} before, and {history[-1]:.3f} after {taken}")
    if not converged:
        warn("the likelihood was still changing; allow more --rounds")


def lengths(
    model: files.ModelArgument,
    box: Annotated[str, Option(metavar="NAME", help="A box, or a state to give a duration.")],
    sequences: Annotated[
        list[Path] | None, Argument(metavar="[SEQUENCES...]", help="Those that --labels is about.")
    ] = None,
    output: files.OutputOption = None,
    listed: Annotated[
        Path | None, Option("--lengths", metavar="FILE", help="Observed lengths, as numbers.")
    ] = None,
    labels: files.LabelsOption = None,
    background: files.BackgroundOption = "?",
    shape: Annotated[
        LengthShape,
        Option(case_sensitive=False, help="Of the head before a geometric tail, or phases."),
    ] = LengthShape.SMOOTHED,
    tail: Annotated[
        int | None, Option(metavar="N", help="Where the tail begins. Default: the longest tenth.")
    ] = None,
    phases: Annotated[
        int | None, Option(metavar="N", help="For --shape phases. Default: 4.")
    ] = None,
) -> None:
    """Fit a length distribution, and write the model with it."""
    from cristae.formats.hmm.labels import read_lengths
    from cristae.formats.hmm.reading import read_hmm
    from cristae.formats.hmm.sequences import read_tapes
    from cristae.formats.hmm.writing import format_hmm
    from cristae.hmm.durations import phases_of
    from cristae.training import hmm_lengths

    if bool(listed) == bool(labels) or bool(labels) != bool(sequences):
        raise InputError("give either --lengths, or sequences with --labels")
    if (tail if shape is LengthShape.PHASES else phases) is not None:
        raise InputError("--phases is for --shape phases, and --tail for the other shapes")
    declared = read_hmm(model)
    hmm_lengths.members(declared, box)
    if listed:
        observed = read_lengths(listed)
    else:
        named = read_tapes(declared.tapes, sequences or [])
        known = files.load_labels(labels, background, declared, named)
        observed = hmm_lengths.observed_lengths(declared, box, known.values())
    files.prepare(output, model, listed, labels, *sequences or [])
    fitted = hmm_lengths.fit_length(observed, shape.replace("-", " "), tail, phases)
    files.deliver(output, [format_hmm(hmm_lengths.with_length(declared, box, fitted))])
    say(
        f"{box}: {counted(len(observed), 'length')} with mean {observed.mean():.1f}, "
        f"decoded with {counted(phases_of(fitted), 'state')} for each of the box's"
    )
