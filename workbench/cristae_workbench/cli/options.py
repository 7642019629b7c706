"""The options that commands share, and how their words become a request."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from cristae.errors import InputError

if TYPE_CHECKING:
    from cristae_workbench.request import Request


class Topology(StrEnum):
    CIRCULAR = "circular"
    LINEAR = "linear"


class ScaleName(StrEnum):
    """The values of `cristae.hints.Scale`, which cannot be imported without numpy."""

    NONE = "none"
    SQRT = "sqrt"
    INT = "int"


ExampleOption = Annotated[
    bool, Option("--example", help="Use the bundled example: a simulated genome with hints.")
]
ModelOption = Annotated[
    str | None,
    Option(
        "--model",
        metavar="NAME|FILE",
        help="A shipped model (yeast, fungi, animal; fly for nuclear genes) or a model file. "
        "Default: the mitochondrial one that fits best.",
    ),
]
CodeOption = Annotated[
    int | None,
    Option("--code", metavar="N", help="NCBI genetic code. Default: the file's, or the best fit."),
]
TopologyOption = Annotated[
    Topology | None,
    Option("--topology", case_sensitive=False, help="Default: the file's, or circular."),
]
HintsOption = Annotated[
    list[Path] | None,
    Option("--hints", metavar="FILE", help="Hints, alignments, reads or coverage. Repeatable."),
]
ProteinsOption = Annotated[
    list[Path] | None,
    Option(
        "--proteins",
        metavar="FILE",
        help="Your own proteins as evidence: FASTA, or a relative's GenBank record. Repeatable.",
    ),
]
RelativesOption = Annotated[
    list[Path] | None,
    Option(
        "--relatives",
        metavar="FILE",
        help="Related genomes, weighed by the bonus `conservation` (0 by default). Repeatable.",
    ),
]
AlignmentOption = Annotated[
    Path | None,
    Option("--alignment", metavar="FILE", help="The genome aligned with its relatives, instead."),
]
TreeOption = Annotated[
    Path | None,
    Option("--tree", metavar="FILE", help="Their Newick tree. Default: one is built."),
]
BonusOption = Annotated[
    list[str] | None,
    Option("--bonus", metavar="GROUP=VALUE", help="The bonus of a hint group. Repeatable."),
]
BonusesOption = Annotated[
    Path | None, Option("--bonuses", metavar="FILE", help="A bonus file; --bonus overrules it.")
]
ScaleOption = Annotated[
    ScaleName | None,
    Option(
        "--scale",
        case_sensitive=False,
        help="How a bonus grows with a hint's intervals. Default: the bonus file's, or none.",
    ),
]
JobsOption = Annotated[
    int, Option("--jobs", "-j", metavar="N", min=1, help="How many genomes are worked on at once.")
]
GenomeOption = Annotated[
    Path | None,
    Option("--genome", metavar="FASTA", help="The sequence, for a GFF3 reference without one."),
]
AllGenesOption = Annotated[
    bool, Option("--all-genes", help="Count ORFs and broken genes too, not just conserved ones.")
]
JsonOption = Annotated[bool, Option("--json", help="Print the result as JSON.")]
FolderOption = Annotated[
    Path, Option("--output", "-o", metavar="DIR", help="The folder for the results.")
]


def request_from(
    paths: Sequence[Path] | None,
    *,
    example: bool = False,
    model: str | None = None,
    code: int | None = None,
    topology: Topology | None = None,
    hints: Sequence[Path] | None = None,
    proteins: Sequence[Path] | None = None,
    relatives: Sequence[Path] | None = None,
    alignment: Path | None = None,
    tree: Path | None = None,
    reference: Path | None = None,
    bonus: Sequence[str] | None = None,
    bonuses: Path | None = None,
    scale: ScaleName | None = None,
) -> "Request":
    from cristae.genome import genetic_code
    from cristae.hints import Scale
    from cristae_workbench.request import Request

    return Request(
        paths=tuple(paths or ()),
        example=example,
        model=model,
        code=None if code is None else genetic_code(code).number,
        circular=None if topology is None else topology is Topology.CIRCULAR,
        hint_paths=tuple(hints or ()),
        protein_paths=tuple(proteins or ()),
        relative_paths=tuple(relatives or ()),
        alignment=alignment,
        tree=tree,
        reference=reference,
        bonuses=dict(map(_parse_bonus, bonus or ())),
        bonus_file=bonuses,
        scale=Scale(scale.value) if scale else None,
    )


def _parse_bonus(text: str) -> tuple[str, float]:
    from cristae.formats.words import parse_number

    group, _, value = (part.strip() for part in text.rpartition("="))
    if not group or not value:
        raise InputError(f"--bonus takes GROUP=VALUE, such as reads=1.5, not {text!r}")
    return group, parse_number(value, f"--bonus: the bonus of {group!r}")
