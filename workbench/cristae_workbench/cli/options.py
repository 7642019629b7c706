"""The options that commands share, and how their words become a request."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from enum import StrEnum
from functools import update_wrapper
from inspect import Signature, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from cristae.errors import InputError

if TYPE_CHECKING:
    from cristae_workbench.request import Request

Command = Callable[..., None]


class Topology(StrEnum):
    CIRCULAR = "circular"
    LINEAR = "linear"


class ScaleName(StrEnum):
    """The values of `cristae.hints.Scale`, which cannot be imported without numpy."""

    NONE = "none"
    SQRT = "sqrt"
    INT = "int"


ReferencesArgument = Annotated[
    list[Path], Argument(metavar="REFERENCE...", help="GenBank or GFF3 files, or folders of them.")
]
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
RnaLibraryOption = Annotated[
    Path | None,
    Option(
        "--rna-library",
        metavar="FILE",
        help="Models of tRNAs, rRNAs and intron cores from `train --kind rna`. "
        "Default: the shipped ones.",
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


@dataclass(frozen=True)
class Asked:
    """The options that go into a request. A command takes those that it names to `sharing`."""

    example: ExampleOption = False
    model: ModelOption = None
    rna_library: RnaLibraryOption = None
    code: CodeOption = None
    topology: TopologyOption = None
    hints: HintsOption = None
    proteins: ProteinsOption = None
    relatives: RelativesOption = None
    alignment: AlignmentOption = None
    tree: TreeOption = None
    bonus: BonusOption = None
    bonuses: BonusesOption = None
    scale: ScaleOption = None

    def request(self, paths: Sequence[Path] | None, reference: Path | None = None) -> "Request":
        from cristae.genome import genetic_code
        from cristae.hints import Scale
        from cristae_workbench.request import Request

        return Request(
            paths=tuple(paths or ()),
            example=self.example,
            model=self.model,
            code=None if self.code is None else genetic_code(self.code).number,
            circular=None if self.topology is None else self.topology is Topology.CIRCULAR,
            hint_paths=tuple(self.hints or ()),
            protein_paths=tuple(self.proteins or ()),
            relative_paths=tuple(self.relatives or ()),
            alignment=self.alignment,
            tree=self.tree,
            rna_library=self.rna_library,
            reference=reference,
            bonuses=dict(map(_parse_bonus, self.bonus or ())),
            bonus_file=self.bonuses,
            scale=Scale(self.scale.value) if self.scale else None,
        )


BONUSES = ("bonus", "bonuses", "scale")
DECODING = ("model", "hints", *BONUSES)
EVERYTHING = tuple(field.name for field in fields(Asked))


def sharing(*names: str) -> Callable[[Command], Command]:
    """Typer sees these options in place of the command's keyword-only parameter `asked`."""

    def decorate(command: Command) -> Command:
        def run(**given: Any) -> None:
            asked = Asked(**{name: given.pop(name) for name in names if name in given})
            command(asked=asked, **given)

        shared = signature(Asked).parameters
        parameters = [
            each.replace(kind=each.KEYWORD_ONLY)
            for own in signature(command).parameters.values()
            for each in ([shared[name] for name in names] if own.name == "asked" else [own])
        ]
        update_wrapper(run, command)
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        run.__dict__["__signature__"] = Signature(parameters)
        return run

    return decorate


def _parse_bonus(text: str) -> tuple[str, float]:
    from cristae.formats.evidence.words import parse_number

    group, _, value = (part.strip() for part in text.rpartition("="))
    if not group or not value:
        raise InputError(f"--bonus takes GROUP=VALUE, such as reads=1.5, not {text!r}")
    return group, parse_number(value, f"--bonus: the bonus of {group!r}")
