"""`cristae hmm check` and `sample`, which need nothing but the model."""

from pathlib import Path
from typing import Annotated

from typer import Option

from cristae.reports.wording import counted
from cristae_workbench.cli.commands.hmm.files import ModelArgument, StatesOption, load_decoder
from cristae_workbench.cli.messages import say, warn


def check(model: ModelArgument) -> None:
    """Check a model, and test the critical-edge condition."""
    from cristae.formats.text import located
    from cristae.hmm.flat import idle_states

    decoder = load_decoder(model, states=False)
    declared, flat = decoder.model, decoder.flat
    silent = sum(state.silent for state in declared.states)
    with located(model):
        met, rivals = decoder.condition
    verdict = {
        True: "met, so --method annotation is exact",
        False: f"not met: one labelling can change label at both {' and '.join(rivals)}",
        None: "not decided, as the model is too large to test",
    }[met]
    tapes = (f"{tape.name} ({counted(len(tape.symbols), 'symbol')})" for tape in declared.tapes)
    highest = max(emission.order for emission in declared.emissions)
    print(f"Tapes: {', '.join(tapes)}")
    print(f"Labels: {', '.join(declared.labels)}")
    print(f"States: {len(declared.states) - silent:,} emitting, {silent:,} silent")
    print(f"Emissions: {len(declared.emissions):,}, up to order {highest}")
    print(f"Boxes: {', '.join(box.name for box in declared.boxes) or 'none'}")
    print(f"Paths stop: {'at the end state' if declared.ends else 'anywhere'}")
    edges = counted(len(flat.chain.out.others), "transition")
    print(f"Decoded as: {counted(len(flat.state), 'state')}, {edges}")
    print(f"Critical-edge condition: {verdict}")
    if idle := idle_states(flat):
        warn(f"no whole path passes through {', '.join(idle)}")


def sample(
    model: ModelArgument,
    output: Annotated[Path, Option("--output", "-o", metavar="DIR", help="The folder to fill.")],
    length: Annotated[
        int | None, Option(metavar="N", help="Of each sequence, for a model with no end state.")
    ] = None,
    count: Annotated[int, Option("--count", "-n", metavar="N", help="Sequences.")] = 1,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same sample.")] = 0,
    states: StatesOption = False,
) -> None:
    """Sample sequences with their true labels.

    Writes TAPE.fa for each tape, and labels.gff3.
    """
    from urllib.parse import quote

    from cristae.formats.folders import make_folder
    from cristae.formats.hmm.labels import GFF3_HEADER, format_labelling
    from cristae.formats.hmm.sequences import format_entry
    from cristae.formats.text import write_together
    from cristae.formats.writing import protect_inputs
    from cristae.hmm.sampling import sample_hmm

    declared = load_decoder(model, states=states).model
    files = {tape: output / f"{quote(tape.name, safe='')}.fa" for tape in declared.tapes}
    truth = output / "labels.gff3"
    protect_inputs([*files.values(), truth], [model])
    drawn = sample_hmm(declared, length, count=count, seed=seed)
    samples = {f"sample{number}": each for number, each in enumerate(drawn, 1)}
    make_folder(output)
    contents = {path: list[str]() for path in files.values()}
    for tape, path in files.items():
        for name, each in samples.items():
            text = each.sequence[tape.name]
            symbols = text.split() if tape.separator else text
            contents[path] += format_entry(name, symbols, tape.separator)
    rows = (format_labelling("gff3", name, each.labels) for name, each in samples.items())
    labels = (line for part in ([GFF3_HEADER], *rows) for line in part)
    write_together({**contents, truth: labels})
    positions = counted(sum(len(each.labels) for each in drawn), "position")
    say(f"Wrote {counted(count, 'sequence')} of {positions} in all to {output}")
