"""From annotated records to a model."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from cristae.evidence import align_families
from cristae.genome import Record
from cristae.models import Model
from cristae.progress import Progress, portion, silent
from cristae.training.crf import Case, parameters_of, train_parameters, with_parameters
from cristae.training.examples import Example, examples_from, folds_by_genus
from cristae.training.parts import train_parts

INNER_FOLDS = 5
"""More folds give hints that are more like those of a new genome, and cost a set of parts each."""


def train_model(
    records: Sequence[Record], name: str, *, jobs: int = 1, progress: Progress = silent
) -> Model:
    """Genes that are incomplete, or do not fit their family, are left out.

    The weights need records of two genera or more, and stay untrained otherwise.
    """
    progress("Training profiles, signals and lengths", 0.0)
    examples = examples_from(records)
    model = train_parts(examples, name)
    cases = held_out_cases(examples, model, jobs, portion(progress, 0.1, 0.8))
    genes = sum(len(example.genes) for example in examples)
    provenance = f"{genes} genes of {len(examples)} genomes"
    if not cases:
        return replace(model, provenance=f"{provenance} of one genus, so the weights are untrained")
    parameters = train_parameters(cases, parameters_of(model), portion(progress, 0.8, 1.0))
    return replace(with_parameters(model, parameters), provenance=provenance)


def held_out_cases(
    examples: Sequence[Example], like: Model, jobs: int = 1, progress: Progress = silent
) -> list[Case]:
    """Each example under parts trained without its genus, or the weights would trust them too much."""
    folds = folds_by_genus([example.genus for example in examples], INNER_FOLDS)
    if not any(folds):
        return []
    done: list[Example] = []

    def cases_of(fold: int) -> list[Case]:
        others = [example for example, own in zip(examples, folds, strict=True) if own != fold]
        model, cases = train_parts(others, like.name, like), []
        for example in (each for each, own in zip(examples, folds, strict=True) if own == fold):
            progress("Aligning held-out genomes", len(done) / len(examples))
            cases.append(Case(example, model, align_families(example.genome, model)))
            done.append(example)
        return cases

    with ThreadPoolExecutor(jobs) as pool:
        return [case for cases in pool.map(cases_of, sorted(set(folds))) for case in cases]
