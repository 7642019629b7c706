"""The arguments that the `cristae hmm` commands share, and the files that they name."""

import sys
from collections.abc import Iterable, Mapping
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from cristae.errors import InputError
from cristae_workbench.cli.messages import warn

if TYPE_CHECKING:
    import numpy as np

    from cristae.hmm.decoder import HmmDecoder
    from cristae.hmm.labelling import HmmLabelling
    from cristae.hmm.model import Hmm


class LabelFormat(StrEnum):
    GFF3 = "gff3"
    BED = "bed"
    LABELS = "labels"


ModelArgument = Annotated[Path, Argument(metavar="MODEL", help="An HMM file.")]
SequencesArgument = Annotated[
    list[Path],
    Argument(metavar="SEQUENCES...", help="FASTA over the model's alphabet: a file for each tape."),
]
OutputOption = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="Default: standard output.")
]
StatesOption = Annotated[bool, Option("--states", help="Take each state's name for its label.")]
LabelsOption = Annotated[
    Path | None, Option(metavar="FILE", help="Known labels, as GFF3, BED or label strings.")
]
BackgroundOption = Annotated[
    str,
    Option(
        metavar="LABEL",
        help="The label wherever --labels gives none. Default: any.",
        show_default=False,
    ),
]


def load_decoder(path: Path, *, states: bool) -> "HmmDecoder":
    from cristae.formats.hmm.reading import read_hmm
    from cristae.formats.text import located
    from cristae.hmm.decoder import HmmDecoder
    from cristae.hmm.labelling import by_state

    with located(path):
        model = read_hmm(path)
        return HmmDecoder(by_state(model) if states else model)


def load_labels(
    path: Path | None, background: str, model: "Hmm", sequences: Mapping[str, "np.ndarray"]
) -> dict[str, "HmmLabelling"]:
    from cristae.formats.hmm.labels import read_labels

    if path is None:
        if background != "?":
            raise InputError("--background fills the gaps in --labels, so it needs that too")
        return {}
    lengths = {name: symbols.shape[1] for name, symbols in sequences.items()}
    labellings, skipped = read_labels(path, model.labels, lengths, background)
    if skipped:
        warn(f"{path}: these types are not labels, so they are left out: {', '.join(skipped)}")
    return labellings


def prepare(output: Path | None, *inputs: Path | None) -> None:
    """Check the output and make its folder, so that a bad place fails before the work."""
    from cristae_workbench.cli.outputs import make_room

    if output:
        if output.is_dir():
            raise InputError("this is a folder, and a file's name is needed", output)
        make_room([output], filter(None, inputs))


def deliver(output: Path | None, pieces: Iterable[str]) -> None:
    """Write to the file, or with none to standard output."""
    from cristae.formats.text import write_atomically

    if output:
        write_atomically(output, pieces)
    else:
        sys.stdout.writelines(pieces)


def ending(output: Path | None) -> str:
    return output.suffix.lower().removeprefix(".") if output else ""


def label_format(output: Path | None, default: LabelFormat) -> LabelFormat:
    """The format that the output's ending names, if it names one."""
    return next((each for each in LabelFormat if each == ending(output)), default)
