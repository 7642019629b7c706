"""One subject's genes, and what the commands report about them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cristae.annotator import Annotator
from cristae.errors import InputError
from cristae.evidence.hinting import GROUPS
from cristae.formats.gff3 import format_gff3
from cristae.formats.names import listing
from cristae.formats.text import located
from cristae.genome import Record
from cristae.hints import Hint, Scale
from cristae_workbench.cli.messages import counted, say, warn
from cristae_workbench.request import Request, Subject


@dataclass(frozen=True)
class Prediction:
    """It keeps no lattice, so that a long batch needs no more memory than a short one."""

    record: Record
    model: str
    respected: tuple[Hint, ...]
    summary: str
    warnings: tuple[str, ...]

    def report(self) -> None:
        say(f"{self.record.genome.name}: {self.summary}")
        for warning in self.warnings:
            warn(f"{self.record.genome.name}: {warning}")


def check_groups(request: Request, subjects: Sequence[Subject]) -> None:
    """Refuse hints that have no bonus, and a --bonus that a slip of the finger made idle."""
    groups = dict.fromkeys([*GROUPS, *(hint.group for s in subjects for hint in s.hints)])
    valued = dict.fromkeys(group for subject in subjects for group in subject.bonuses)
    for group in groups:
        if group not in valued and group not in GROUPS:
            raise InputError(
                f"the hint group {group!r} has no bonus; give it one with --bonus {group}=VALUE "
                "or in a --bonuses file",
                ", ".join(map(str, request.hint_paths)),
            )
    for group in valued:
        cause = f"no hint is in the group {group!r}; the groups are {listing(groups)}"
        if group not in groups and group in request.bonuses:
            raise InputError(f"--bonus: {cause}")
        if group not in groups:
            warn(cause)


def predict(annotator: Annotator, subject: Subject, scale: Scale) -> Prediction:
    with located(subject.path):
        analysis = annotator.analyse(subject.genome, hints=subject.hints)
    lattice, genome = analysis.lattice, analysis.genome
    decoding = lattice.decode(replace(lattice.defaults.updated(subject.bonuses), scale=scale))
    introns = sum(len(gene.introns) for gene in decoding.genes)
    summary = (
        f"{counted(len(decoding.genes), 'gene')}, {counted(introns, 'intron')}; {genome.topology}, "
        f"code {genome.code} ({'chosen' if analysis.code_chosen else 'given'}), "
        f"model {analysis.model.name} ({'chosen' if analysis.model_chosen else 'given'})"
    )
    if given := len(subject.hints):
        summary += f"; {decoding.respected[-given:].sum()} of {counted(given, 'hint')} respected"
    record = Record(genome, decoding.genes, subject.organism)
    respected = decoding.respected_hints
    return Prediction(record, analysis.model.name, respected, summary, analysis.warnings)


def gff3_of(predictions: Sequence[Prediction]) -> str:
    notes = {each.record.genome.name: {"model": each.model} for each in predictions}
    return format_gff3([each.record for each in predictions], notes=notes)
