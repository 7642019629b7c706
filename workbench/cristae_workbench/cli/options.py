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
FinishedArgument = Annotated[
    list[Path],
    Argument(
        metavar="INPUT...",
        help="Projects, annotated records (taken as they are) or bare genomes (annotated first).",
    ),
]
SamplesOption = Annotated[
    Path | None,
    Option(
        metavar="TABLE",
        help="A spreadsheet with a row for each genome: sequence, organism and other qualifiers.",
    ),
]
CuratedOnlyOption = Annotated[
    bool, Option("--curated-only", help="Leave out the predicted features with no verdict.")
]
TableOption = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="Default: standard output.")
]
FolderOption = Annotated[
    Path, Option("--output", "-o", metavar="DIR", help="The folder for the results.")
]


@dataclass(frozen=True)
class Asked:
    """The options that go into a request. A command takes those that it names to `sharing`."""

    example: Annotated[
        bool, Option("--example", help="Use the bundled example: a simulated genome with hints.")
    ] = False
    model: ModelOption = None
    rna_library: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Models of tRNAs, rRNAs and intron cores from `train --kind rna`. "
            "Default: the shipped ones.",
        ),
    ] = None
    code: CodeOption = None
    topology: Annotated[
        Topology | None, Option(case_sensitive=False, help="Default: the file's, or circular.")
    ] = None
    contigs: Annotated[
        str | None,
        Option(
            metavar="LIST",
            help="The sequences to take, by name, or `mitochondrial` or `all`. Default: all, but "
            "of a whole assembly the mitochondrial ones.",
        ),
    ] = None
    hints: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="Hints, alignments, reads or coverage. Repeatable."),
    ] = None
    proteins: Annotated[
        list[Path] | None,
        Option(
            metavar="FILE",
            help="Your own proteins as evidence: FASTA, or a relative's GenBank record. "
            "Repeatable.",
        ),
    ] = None
    curated: Annotated[
        list[Path] | None,
        Option(
            metavar="FILE",
            help="A project or annotated record of related genomes, whose accepted genes help to "
            "choose starts and stops. Repeatable.",
        ),
    ] = None
    relatives: Annotated[
        list[Path] | None,
        Option(
            metavar="FILE",
            help="Related genomes, weighed by the bonus `conservation` (0 by default). Repeatable.",
        ),
    ] = None
    alignment: Annotated[
        Path | None, Option(metavar="FILE", help="The genome aligned with its relatives, instead.")
    ] = None
    tree: Annotated[
        Path | None, Option(metavar="FILE", help="Their Newick tree. Default: one is built.")
    ] = None
    bonus: Annotated[
        list[str] | None,
        Option(metavar="GROUP=VALUE", help="The bonus of a hint group. Repeatable."),
    ] = None
    bonuses: Annotated[
        Path | None, Option(metavar="FILE", help="A bonus file; --bonus overrules it.")
    ] = None
    scale: Annotated[
        ScaleName | None,
        Option(
            case_sensitive=False,
            help="How a bonus grows with a hint's intervals. Default: the bonus file's, or none.",
        ),
    ] = None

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
            contigs=tuple((self.contigs or "").replace(",", " ").split()),
            hint_paths=tuple(self.hints or ()),
            protein_paths=tuple(self.proteins or ()),
            curated_paths=tuple(self.curated or ()),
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
