"""`cristae hmm decode`, `posterior` and `score`."""

from collections.abc import Iterator
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from typer import Option

from cristae.errors import InputError
from cristae.formats.cells import tab_separated
from cristae_workbench.cli.commands.hmm import files
from cristae_workbench.cli.commands.hmm.files import LabelFormat
from cristae_workbench.cli.messages import warn

if TYPE_CHECKING:
    import numpy as np

    from cristae.hmm.decoder import HmmDecoder, HmmDecoding


class DecodingMethod(StrEnum):
    VITERBI = "viterbi"
    POSTERIOR = "posterior"
    NBEST = "nbest"
    ANNOTATION = "annotation"


class TrackFormat(StrEnum):
    TSV = "tsv"
    BEDGRAPH = "bedgraph"


def decode(
    model: files.ModelArgument,
    sequences: files.SequencesArgument,
    output: files.OutputOption = None,
    method: Annotated[
        DecodingMethod,
        Option(
            case_sensitive=False,
            help="The best path, the best label at each position, N good labellings, or the best "
            "labelling by extended Viterbi.",
        ),
    ] = DecodingMethod.VITERBI,
    count: Annotated[int, Option("--count", "-n", metavar="N", help="Labellings, for nbest.")] = 1,
    form: Annotated[
        LabelFormat | None,
        Option("--format", case_sensitive=False, help="Default: the output's ending, or gff3."),
    ] = None,
    states: files.StatesOption = False,
) -> None:
    """Label sequences."""
    from cristae.formats.hmm.labels import GFF3_HEADER, format_labelling
    from cristae.formats.hmm.sequences import read_tapes
    from cristae.hmm.estimation import naming

    if count != 1 and method is not DecodingMethod.NBEST:
        raise InputError("--count is for --method nbest")
    decoder = files.load_decoder(model, states=states)
    named = read_tapes(decoder.model.tapes, sequences)
    files.prepare(output, model, *sequences)
    chosen = form or files.label_format(output, LabelFormat.GFF3)
    if method is DecodingMethod.ANNOTATION and not decoder.condition.met:
        state = "is too large to test for" if decoder.condition.met is None else "fails"
        warn(f"the model {state} the critical-edge condition, so a better labelling may exist")

    def lines() -> Iterator[str]:
        for number, (name, symbols) in enumerate(named.items()):
            with naming(name):
                found = _decodings(decoder, symbols, method, count)
            if chosen is LabelFormat.GFF3 and not number:
                yield GFF3_HEADER
            for rank, each in enumerate(found, 1):
                if each.log_probability == float("-inf"):
                    warn(f"{name}: no path has all the likeliest labels; try --method annotation")
                note = f"method={method} log_probability={each.log_probability:.6f}"
                yield from format_labelling(chosen, name, each, note, rank if count > 1 else None)

    files.deliver(output, lines())


def _decodings(
    decoder: "HmmDecoder", symbols: "np.ndarray", method: DecodingMethod, count: int
) -> list["HmmDecoding"]:
    if method is DecodingMethod.NBEST:
        return decoder.nbest(symbols, count)
    if method is DecodingMethod.POSTERIOR:
        return [decoder.posterior_decoding(symbols)]
    if method is DecodingMethod.ANNOTATION:
        return [decoder.annotation(symbols)]
    return [decoder.viterbi(symbols)]


def posterior(
    model: files.ModelArgument,
    sequences: files.SequencesArgument,
    output: files.OutputOption = None,
    form: Annotated[
        TrackFormat | None,
        Option("--format", case_sensitive=False, help="Default: the output's ending, or tsv."),
    ] = None,
    label: Annotated[
        list[str] | None, Option(metavar="NAME", help="Only this label. Repeatable.")
    ] = None,
    states: files.StatesOption = False,
) -> None:
    """Give each label's probability at each position."""
    from cristae.formats.hmm.labels import format_bedgraph, format_posterior_table
    from cristae.formats.hmm.sequences import read_tapes
    from cristae.hmm.estimation import naming
    from cristae.hmm.labelling import no_such_label

    decoder = files.load_decoder(model, states=states)
    names = decoder.model.labels
    if stray := set(label or ()) - set(names):
        raise no_such_label(min(stray), names)
    columns = {name: names.index(name) for name in label or names}
    named = read_tapes(decoder.model.tapes, sequences)
    files.prepare(output, model, *sequences)

    def tables() -> Iterator[tuple[str, "np.ndarray"]]:
        for name, symbols in named.items():
            with naming(name):
                table = decoder.posterior(symbols)
            yield name, table[:, list(columns.values())] if label else table

    def rows() -> Iterator[str]:
        yield tab_separated(" ".join(["sequence", "position", *columns]), ())
        for name, table in tables():
            yield from format_posterior_table(name, table)

    def tracks() -> Iterator[str]:
        held = dict(tables())
        for column, title in enumerate(columns):
            yield f'track type=bedGraph name="{title}"\n'
            for name, table in held.items():
                yield from format_bedgraph(name, table[:, column])

    graph = (form or files.ending(output)) in (TrackFormat.BEDGRAPH, "bg")
    files.deliver(output, tracks() if graph else rows())


def score(
    model: files.ModelArgument,
    sequences: files.SequencesArgument,
    output: files.OutputOption = None,
    labels: files.LabelsOption = None,
    background: files.BackgroundOption = "?",
    states: files.StatesOption = False,
) -> None:
    """Give each sequence's log-likelihood, over all paths.

    With --labels, also its log probability together with those labels.
    """
    from cristae.formats.hmm.sequences import read_tapes

    decoder = files.load_decoder(model, states=states)
    named = read_tapes(decoder.model.tapes, sequences)
    known = files.load_labels(labels, background, decoder.model, named)
    files.prepare(output, model, labels, *sequences)
    rows = []
    for name, symbols in named.items():
        given = [None, known[name]] if known else [None]
        values = (f"{decoder.log_likelihood(symbols, each):.6f}" for each in given)
        rows.append([name, symbols.shape[1], *values])
    header = "sequence length log_likelihood" + (" with_labels" if known else "")
    files.deliver(output, [tab_separated(header, rows)])
