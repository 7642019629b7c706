"""`cristae graphmm`: an HMM with complex hints, under the flags of Kucharík's grapHMM."""

import os
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from typer import Context

from cristae.errors import InputError
from cristae.reports.wording import counted
from cristae_workbench.cli.commands.hmm import files
from cristae_workbench.cli.commands.hmm.files import LabelFormat
from cristae_workbench.cli.messages import say, warn

if TYPE_CHECKING:
    import numpy as np

    from cristae.hmm.tapes import Tape

USUAL_OUTPUT = Path("out_graphmm.txt")
"""Where grapHMM writes if it is not told."""
OWN_FLAGS = {"allow_extra_args": True, "ignore_unknown_options": True, "help_option_names": []}
"""Settings under which typer passes on every word."""


def _parser() -> ArgumentParser:
    # argparse, for typer has no long options with one hyphen, and -h is taken.
    parser = ArgumentParser(
        prog="graphmm",
        description="Label sequences with an HMM's best path, where complex hints earn bonuses.",
        add_help=False,
        allow_abbrev=False,
    )

    def add(flag: str, name: str, text: str, **more: Any) -> None:
        parser.add_argument(flag, dest=name, type=Path, metavar="FILE", help=text, **more)

    add("-i", "inputs", "FASTA; one for each of the model's tapes", action="append", required=True)
    add("-m", "model", "the HMM, in the format of `cristae hmm`", required=True)
    add(
        "-o",
        "output",
        "the state labels; intervals if it ends in .gff3 or .bed (default: %(default)s)",
        default=USUAL_OUTPUT,
    )
    add("-h", "hints", "the hints; repeatable", action="append", default=[])
    add("-l", "labels", "each state label with its hint label, as `coding e`")
    add("-r", "respected", "where to list the respected hints (default: standard output)")
    add("-b", "bonuses", "the bonuses of the hints' groups, as `name value`")
    scales = parser.add_mutually_exclusive_group()
    for scale, factor in (("int", "the number"), ("sqrt", "the square root of the number")):
        text = f"multiply each hint's bonus by {factor} of its intervals"
        scales.add_argument(f"-{scale}", dest="scale", action="store_const", const=scale, help=text)
    parser.add_argument("--help", action="help", help="show this text and exit")
    return parser


def _sequences(tapes: Sequence["Tape"], paths: Sequence[Path]) -> dict[str, "np.ndarray"]:
    """grapHMM reads one FASTA file, so tapes that get none are unknown throughout."""
    import numpy as np

    from cristae.formats.hmm.sequences import read_tapes
    from cristae.hmm.tapes import UNKNOWN

    given, absent = tapes[: len(paths)], [tape.name for tape in tapes[len(paths) :]]
    sequences = read_tapes(given, paths)
    if absent:
        warn(f"these tapes have no -i, so they are left out: {', '.join(absent)}")
    rows = (0, len(absent)), (0, 0)
    return {name: np.pad(own, rows, constant_values=UNKNOWN) for name, own in sequences.items()}


def graphmm(context: Context) -> None:
    """Label sequences with an HMM and complex hints."""
    options = _parser().parse_args(context.args)
    from cristae.formats.evidence.hints import format_hints
    from cristae.formats.hmm.hint_files import read_hmm_evidence
    from cristae.formats.hmm.labels import GFF3_HEADER, format_labelling
    from cristae.formats.text import located
    from cristae.hints import Scale
    from cristae.hmm.estimation import naming

    output, listed = options.output, options.respected
    decoder = files.load_decoder(options.model, states=False)
    sequences = _sequences(decoder.model.tapes, options.inputs)
    evidence = read_hmm_evidence(
        decoder.model,
        sequences,
        hints=options.hints,
        labels=options.labels,
        bonuses=options.bonuses,
    )
    for report in evidence.reports:
        say(str(report))
    for warning in evidence.warnings:
        warn(warning)
    if (
        listed
        and os.path.realpath(listed) == os.path.realpath(output)
        and not output.is_char_device()
    ):
        raise InputError("-o and -r name the same file", listed)
    inputs = options.model, options.labels, options.bonuses, *options.inputs, *options.hints
    for place in (output, listed):
        files.prepare(place, *inputs)
    form, respected = files.label_format(output, LabelFormat.LABELS), {}

    def lines() -> Iterator[str]:
        if form is LabelFormat.GFF3:
            yield GFF3_HEADER
        for name, hints in evidence.hints.items():
            with located(options.inputs[0]), naming(name):
                found = decoder.hinted(
                    sequences[name],
                    hints,
                    conversion=evidence.conversion,
                    bonuses=evidence.bonuses,
                    scale=options.scale and Scale(options.scale),
                )
            own = respected[name] = found.respected_hints
            note = f"method=viterbi log_probability={found.log_probability:.6f}"
            if hints:
                say(f"{name}: {len(own):,} of {counted(len(hints), 'hint')} respected")
                note += f" bonuses={found.earned:.6f}"
            yield from format_labelling(form, name, found, note)

    files.deliver(output, lines())
    if listed or options.hints:
        files.deliver(listed, [format_hints(respected, numeric=evidence.numeric)])
    say(f"Wrote {output}")
