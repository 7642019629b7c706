"""One subject's genes, and what the commands report about them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from cristae.alignment.proteins.hinting import GROUPS
from cristae.annotation.annotator import EVIDENCE_BONUSES, Analysis, Annotator
from cristae.annotation.model_choice import Assembly
from cristae.decoding import CONSERVATION, Explanation, Posterior, alternatives, explain
from cristae.errors import InputError
from cristae.evaluation import disagreements
from cristae.formats.gff3.writing import format_gff3
from cristae.formats.names import listing
from cristae.formats.text import located
from cristae.genome import Gene, Record
from cristae.hints import Hint
from cristae.phylogeny import Relatives
from cristae_workbench.cli.messages import counted, say, warn
from cristae_workbench.request import Request, Subject, import_reports


@dataclass(frozen=True)
class Prediction:
    """`record` is the whole annotation, and `genes` are the decoded ones. It keeps no lattice."""

    record: Record
    genes: tuple[Gene, ...]
    model: str
    families: tuple[str, ...]
    """Those that the model looks for."""
    respected: tuple[Hint, ...]
    summary: str
    warnings: tuple[str, ...]
    alternatives: tuple[tuple[Gene, tuple[tuple[Gene, float], ...]], ...] = ()
    """For each gene, its best structures and their losses."""
    explanations: tuple[Explanation, ...] = ()

    def report(self) -> None:
        say(f"{self.record.genome.name}: {self.summary}")
        for warning in self.warnings:
            warn(f"{self.record.genome.name}: {warning}")


def check_groups(request: Request, subjects: Sequence[Subject]) -> None:
    """Refuse hints that have no bonus, and a --bonus that a slip of the finger made idle.

    First it says what each import kept, which names the groups.
    """
    for report in import_reports(subjects):
        say(str(report))
    if CONSERVATION in request.bonuses and not request.phylogeny_paths:
        raise InputError(f"--bonus: {CONSERVATION} needs annotate's --relatives or --alignment")
    own = (*GROUPS, *EVIDENCE_BONUSES)
    groups = dict.fromkeys([*own, *(hint.group for s in subjects for hint in s.hints)])
    given = {hint.group for subject in subjects for hint in subject.hints}
    valued = dict.fromkeys(group for subject in subjects for group in subject.bonuses)
    for group in groups:
        if group not in valued and group not in GROUPS and group in given:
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


def predict(
    annotator: Annotator,
    subject: Subject,
    *,
    proteins: Mapping[str, str] | None = None,
    relatives: Relatives | None = None,
    assembly: Assembly | None = None,
    by_posterior: bool = False,
    most_alternatives: int = 0,
    explained: bool = False,
) -> Prediction:
    if explained and not subject.reference:
        cause = f"there is no reference gene for {subject.genome.name}; give one with --reference"
        raise InputError(cause, subject.path)
    genes: list[Gene] = []
    respected: list[Hint] = []
    structures: list[tuple[Gene, tuple[tuple[Gene, float], ...]]] = []
    explanations: list[Explanation] = []
    weighed: list[Hint] = []
    with located(subject.path):
        for analysis, stretch in annotator.stretches(
            subject.genome,
            lambda lattice: subject.bonuses_over(lattice.defaults, lattice.hints),
            hints=subject.hints,
            proteins=proteins,
            relatives=relatives,
            assembly=assembly,
        ):
            if by_posterior:
                stretch = stretch._replace(decoding=stretch.decoding.posterior().decode())
            decoding, posterior = stretch.decoding, stretch.decoding.posterior()
            genes += (own := stretch.own(posterior.genes))
            respected += stretch.respected_hints
            weighed += analysis.lattice.hints if subject.preset.weights else ()
            if most_alternatives:
                structures += [(g, _structures(posterior, g, most_alternatives)) for g in own]
            if explained:
                start, end = stretch.settled.start, stretch.settled.end
                known = [gene for gene in subject.reference if start <= gene.span.start < end]
                pairs = disagreements(analysis.genome, own, known)
                explanations += [explain(decoding, *pair) for pair in pairs]
    record = analysis.record(genes, subject.organism, decoding=decoding)
    summary = f"{_contents(record)}; {_choices(analysis)}"
    if given := set(map(id, subject.hints)):
        kept = sum(id(hint) in given for hint in respected)
        summary += f"; {kept} of {counted(len(subject.hints), 'hint')} respected"
    return Prediction(
        record=record,
        genes=tuple(genes),
        model=analysis.model.name,
        families=tuple(profile.family for profile in analysis.model.profiles),
        respected=tuple(respected),
        summary=summary,
        warnings=(
            *analysis.warnings,
            *analysis.warnings_about(genes),
            *subject.preset.unmatched(weighed),
        ),
        alternatives=tuple(structures),
        explanations=tuple(explanations),
    )


def _structures(posterior: Posterior, gene: Gene, most: int) -> tuple[tuple[Gene, float], ...]:
    found = alternatives(posterior.decoding, gene, most)
    return tuple((replace(g, confidence=posterior.confidence(g)), loss) for g, loss in found)


def _choices(analysis: Analysis) -> str:
    genome = analysis.genome
    return (
        f"{genome.topology}, code {genome.code} ({'chosen' if analysis.code_chosen else 'given'}), "
        f"model {analysis.model.name} ({'chosen' if analysis.model_chosen else 'given'})"
    )


def _contents(record: Record) -> str:
    kinds = Counter(feature.kind for feature in record.features)
    orfs = sum(gene.name.startswith("orf") for gene in record.genes)
    always = {"gene": len(record.genes) - orfs, "intron": kinds["intron"]}
    others = {"ORF": orfs, "tRNA": kinds["tRNA"], "rRNA": kinds["rRNA"]}
    counts = always | {noun: count for noun, count in others.items() if count}
    return ", ".join(counted(count, noun) for noun, count in counts.items())


def gff3_of(predictions: Sequence[Prediction]) -> str:
    notes = {each.record.genome.name: {"model": each.model} for each in predictions}
    return format_gff3([each.record for each in predictions], notes=notes)
