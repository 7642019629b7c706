"""What the commands do with a request's subjects: check their hints' groups, and annotate one."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from cristae.alignment.proteins.hinting import GROUPS
from cristae.annotation.analysis import Analysis
from cristae.annotation.annotator import EVIDENCE_BONUSES, Annotator
from cristae.annotation.fit_words import fit_warning
from cristae.annotation.model_choice import Assembly
from cristae.annotation.predict import Prediction, annotation_of
from cristae.annotation.result import Annotation
from cristae.decoding import CONSERVATION, Explanation, alternatives, explain
from cristae.errors import InputError
from cristae.evaluation import disagreements
from cristae.formats.names import listing
from cristae.formats.text import located
from cristae.genome import Gene
from cristae.hints import Hint
from cristae.phylogeny import Relatives
from cristae.reports.wording import counted
from cristae_workbench.cli.messages import say, warn
from cristae_workbench.request import Request, Subject, import_reports

Structures = tuple[tuple[Gene, float], ...]
"""A gene's best structures, and their losses."""


@dataclass(frozen=True)
class Outcome:
    """An annotation, with the reports that needed its lattice."""

    annotation: Annotation
    summary: str
    alternatives: tuple[tuple[Gene, Structures], ...] = ()
    explanations: tuple[Explanation, ...] = ()

    def report(self) -> None:
        name = self.annotation.record.genome.name
        if unfit := fit_warning(self.annotation.warnings):
            warn(f"{name}: {unfit}")
        say(f"{name}: {self.summary}")
        for warning in self.annotation.warnings:
            if warning != unfit:
                warn(f"{name}: {warning}")


def check_groups(request: Request, subjects: Sequence[Subject]) -> None:
    """Refuse hints that have no bonus, and a --bonus that a slip of the finger made idle.

    First it says what each import kept, which names the groups.
    """
    for report in import_reports(subjects):
        say(str(report))
    if CONSERVATION in request.bonuses and not request.phylogeny_paths:
        raise InputError(f"--bonus: {CONSERVATION} needs annotate's --relatives or --alignment")
    given = dict.fromkeys(hint.group for subject in subjects for hint in subject.hints)
    groups = dict.fromkeys([*GROUPS, *EVIDENCE_BONUSES, *given])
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


def annotate_subject(
    annotator: Annotator,
    subject: Subject,
    *,
    proteins: Mapping[str, str] | None = None,
    accepted: Sequence[tuple[str, str]] = (),
    relatives: Relatives | None = None,
    assembly: Assembly | None = None,
    by_posterior: bool = False,
    most_alternatives: int = 0,
    explained: bool = False,
    examine: Callable[[Prediction], object] | None = None,
) -> Outcome:
    """`examine` is called with each prediction, while its lattice is in memory."""
    if explained and not subject.reference:
        cause = f"there is no reference gene for {subject.genome.name}; give one with --reference"
        raise InputError(cause, subject.path)
    structures: list[tuple[Gene, Structures]] = []
    explanations: list[Explanation] = []
    weighed: list[Hint] = []
    choices, apart = "", 0

    def examined() -> Iterator[Prediction]:
        """Each prediction, once all that needs its lattice has been taken from it."""
        nonlocal choices, apart
        for each in annotator.predictions(
            subject.genome,
            lambda lattice: subject.bonuses_over(lattice.defaults, lattice.hints),
            by_posterior=by_posterior,
            hints=subject.hints,
            proteins=proteins,
            accepted=accepted,
            relatives=relatives,
            assembly=assembly,
            reads=subject.reads,
        ):
            choices = _choices(each.analysis)
            decoded = each.analysis.apart.for_the_decoder(each.genome, subject.hints)
            apart = len(subject.hints) - len(decoded)
            weighed.extend(each.analysis.lattice.hints if subject.preset.weights else ())
            if most_alternatives:
                structures.extend(_structures(each, most_alternatives))
            if explained:
                start, end = each.settled.start, each.settled.end
                known = [gene for gene in subject.reference if start <= gene.span.start < end]
                pairs = disagreements(each.genome, each.weighed_genes, known)
                explanations.extend(explain(each.decoding, *pair) for pair in pairs)
            if examine:
                examine(each)
            yield each

    with located(subject.path):
        found = annotation_of(examined())
    summary = f"{_contents(found)}; {choices}"
    if given := set(map(id, subject.hints)):
        kept = sum(id(hint) in given for hint in found.respected_hints)
        summary += f"; {kept} of {counted(len(subject.hints) - apart, 'hint')} respected"
        summary += f", and {apart} more on genes in pieces" if apart else ""
    warnings = (*found.warnings, *subject.preset.unmatched(weighed))
    found = replace(
        found, record=replace(found.record, organism=subject.organism), warnings=warnings
    )
    return Outcome(found, summary, tuple(structures), tuple(explanations))


def _structures(prediction: Prediction, most: int) -> Iterator[tuple[Gene, Structures]]:
    posterior = prediction.posterior()
    for gene in prediction.weighed_genes:
        found = alternatives(prediction.decoding, gene, most)
        weighed = ((replace(g, confidence=posterior.confidence(g)), loss) for g, loss in found)
        yield gene, tuple(weighed)


def _choices(analysis: Analysis) -> str:
    genome = analysis.genome
    return (
        f"{genome.topology}, code {genome.code} ({'chosen' if analysis.code_chosen else 'given'}), "
        f"model {analysis.model.name} ({'chosen' if analysis.model_chosen else 'given'})"
    )


def _contents(annotation: Annotation) -> str:
    record = annotation.record
    kinds = Counter(feature.kind for feature in record.features)
    orfs = sum(gene.name.startswith("orf") for gene in record.genes)
    always = {"gene": kinds["CDS"] - orfs, "intron": kinds["intron"]}
    others = {"ORF": orfs, "tRNA": kinds["tRNA"], "rRNA": kinds["rRNA"]}
    counts = always | {noun: count for noun, count in others.items() if count}
    return ", ".join(counted(count, noun) for noun, count in counts.items())
