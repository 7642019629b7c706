"""From annotated records to a model."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

from cristae.alignment.proteins import Alignment
from cristae.alignment.proteins.families import find_families
from cristae.alignment.proteins.ranking import Described, described, rescored
from cristae.alignment.proteins.short_stops import with_short_stops
from cristae.formats.trained.shipped import shipped_rna_library
from cristae.genome import Genome, Record
from cristae.genome.clade import Clade
from cristae.models import Model
from cristae.progress import Progress, portion, silent
from cristae.rna.search import find_rnas
from cristae.training.clades import learn_clade, measured
from cristae.training.crf import Case, parameters_of, train_parameters, with_parameters
from cristae.training.editing import train_editing
from cristae.training.examples import Example, examples_from, folds_by_genus
from cristae.training.misnamed import renamed
from cristae.training.parts import train_parts
from cristae.training.plastid import train_plastid
from cristae.training.ranking import UNTRAINED_RANKING, train_ranking
from cristae.training.self_training import model_labelled
from cristae.training.trust import train_trust, verdicts

INNER_FOLDS = 4
"""More folds give hints that are more like those of a new genome, and cost a set of parts each."""
LARGE_SET = 400
"""Genomes. Of this many, half of the folds are enough to fit the weights."""
SELF_TRAINING_ROUNDS = 2
"""The second finds genes that were too divergent for the first."""


class HeldOut(NamedTuple):
    """An example, parts that saw neither it nor its genus, and what they align in it."""

    example: Example
    model: Model
    alignments: tuple[Alignment, ...]


def train_model(
    records: Sequence[Record],
    name: str,
    *,
    clade: Clade | None = None,
    unannotated: Sequence[Genome] = (),
    jobs: int = 1,
    progress: Progress = silent,
) -> Model:
    """Genes that are incomplete, or do not fit their family, are left out.

    A `clade` is taken as it is, but for the presence and length of its families. With none, one is
    learnt from the records.

    The weights need records of two genera or more, and stay untrained otherwise. Confident genes
    of `unannotated` genomes widen the other parts, and have no say in the weights.
    """
    progress("Training profiles, signals and lengths", 0.0)
    clade = measured(clade, records) if clade else learn_clade(records, name)
    examples = renamed(examples_from(records, clade), clade)
    model, provenance = train_parts(examples, name, clade=clade), _size(examples)
    if clade.has_fragments:
        model = replace(model, plastid=train_plastid(records, clade))
    share = 0.5 if unannotated else 1.0
    held = hold_out(examples, model, jobs, portion(progress, 0.1 * share, 0.7 * share))
    if held:
        report = portion(progress, 0.7 * share, share)
        model = with_weights(model, held, report)
    else:
        provenance += " of one genus, so the weights are untrained"
    if unannotated:
        model, labelled = widen(model, examples, unannotated, jobs, portion(progress, share, 1.0))
        provenance += f"; model-labelled: {_size(labelled)}"
    return replace(model, provenance=provenance)


def hold_out(
    examples: Sequence[Example], like: Model, jobs: int = 1, progress: Progress = silent
) -> list[HeldOut]:
    """Hints from profiles that had seen a genome would be trusted too much."""
    folds = folds_by_genus([example.genus for example in examples], INNER_FOLDS)
    if not any(folds):
        return []
    done: list[Example] = []
    used = sorted(set(folds))[:: 2 if len(examples) >= LARGE_SET else 1]
    total = sum(fold in used for fold in folds)

    def align(fold: int) -> list[HeldOut]:
        others = [example for example, own in zip(examples, folds, strict=True) if own != fold]
        model, held = train_parts(others, like.name, like), []
        for example in (each for each, own in zip(examples, folds, strict=True) if own == fold):
            progress("Aligning held-out genomes", len(done) / total)
            found = find_families(example.genome, replace(model, plastid=like.plastid))
            held.append(HeldOut(example, model, found.alignments))
            done.append(example)
        return held

    with ThreadPoolExecutor(jobs) as pool:
        return [each for held in pool.map(align, used) for each in held]


def with_weights(model: Model, held: Sequence[HeldOut], progress: Progress = silent) -> Model:
    """The ranking, then the decoder's weights, then the trust, each on the results of the last."""
    progress("Ranking held-out alignments", 0.0)
    tables = [(each.example, _described(each)) for each in held]
    ranking = train_ranking(tables)
    held = [
        each._replace(alignments=tuple(rescored(one, ranking) for one in table))
        for each, (_, table) in zip(held, tables, strict=True)
    ]
    cases = [Case(*each) for each in held]
    parameters = train_parameters(cases, parameters_of(model), portion(progress, 0.2, 0.8))
    progress("Calibrating confidences", 0.8)
    judged = [
        verdict
        for example, parts, alignments in held
        for verdict in verdicts(example, with_parameters(parts, parameters), alignments)
    ]
    if model.clade.edits_rna:
        editing = train_editing([(s, each.model) for each in held for s in each.example.specimens])
        model = replace(model, editing=editing)
    return replace(with_parameters(model, parameters), ranking=ranking, trust=train_trust(judged))


def _described(held: HeldOut) -> list[Described]:
    """As an analysis that seeks tRNAs has them."""
    genome, model = held.example.genome, held.model
    library = shipped_rna_library()
    genes = [each.best.gene for each in held.alignments]
    trnas = [(t.span, t.strand) for t in find_rnas(genome, model.clade, library, genes)[0]]
    ended = with_short_stops(genome, model.clade, held.alignments, trnas)
    return described(genome, model, ended, trnas, UNTRAINED_RANKING)


def widen(
    model: Model,
    examples: Sequence[Example],
    unannotated: Sequence[Genome],
    jobs: int = 1,
    progress: Progress = silent,
    *,
    shunned: Sequence[Example] = (),
) -> tuple[Model, list[Example]]:
    """Self-training, without kin of the examples or of the `shunned`, such as a test set."""
    labelled: list[Example] = []
    for done in range(SELF_TRAINING_ROUNDS):
        report = portion(progress, done / SELF_TRAINING_ROUNDS, (done + 0.9) / SELF_TRAINING_ROUNDS)
        labelled = model_labelled(model, unannotated, [*examples, *shunned], jobs, report)
        parts = train_parts([*examples, *labelled], model.name, model)
        # A code that was chosen and not stated would confirm itself.
        model = replace(
            model,
            content=parts.content,
            signals=parts.signals,
            start_codons=parts.start_codons,
            lengths=parts.lengths,
            profiles=parts.profiles,
        )
    return model, labelled


def _size(examples: Sequence[Example]) -> str:
    return f"{sum(len(example.genes) for example in examples)} genes of {len(examples)} genomes"
