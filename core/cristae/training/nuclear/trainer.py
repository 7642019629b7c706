"""From annotated nuclear records to a model."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cristae.decoding import Lattice
from cristae.decoding.likelihood import widened
from cristae.genome import Genome, Record, Span
from cristae.genome.clade import nuclear_clade
from cristae.hints.repeats import REPEATS, REPEATS_BONUS, repeat_hints
from cristae.models import CrfFeature, LengthModel, Model, Segment
from cristae.models.introns import EXONS
from cristae.progress import Progress, portion, silent
from cristae.training import lengths
from cristae.training.content import train_start_codons
from cristae.training.crf import Lesson, parameters_of, train_parameters, with_parameters
from cristae.training.examples import Example
from cristae.training.nuclear.content import Bases, Complexity, choose_complexity, train_content
from cristae.training.nuclear.loci import in_rows, loci_from
from cristae.training.nuclear.signals import train_signals
from cristae.training.parts import UNTRAINED_WEIGHTS

TAILS = {**dict.fromkeys(EXONS, (300, 750, 1500, 3000)), Segment.INTRON: (150, 500, 1000, 2000)}
"""Where a geometric tail may begin. An intron's head costs lattice edges."""
INNER_FOLDS = 5
LONG_EXON = 150
"""Bases. A reading frame this long with a gene's codons is seldom chance."""
MOST_TAUGHT = 8_000_000
"""Bases whose lattices are held at once to train the weights, which takes about 2 GB."""
STARTING_WEIGHTS = {
    **UNTRAINED_WEIGHTS,
    CrfFeature.CODING_CONTENT: 0.5,
    CrfFeature.INTRON_CONTENT: 0.3,
    CrfFeature.GENES: -2.0,
    CrfFeature.START_OTHER_THAN_ATG: -5.0,
    CrfFeature.OVERLAPS: -5.0,
    CrfFeature.INTRONS: 3.0,
}
"""The prior's centre. Signals are odds among candidates, so counts make up for the lengths."""


def train_nuclear_model(
    records: Sequence[Record], name: str, *, progress: Progress = silent
) -> Model:
    """Genes that are partial, or have other introns than GT-AG and GC-AG, are left out."""
    progress("Choosing the model's complexity", 0.0)
    loci = loci_from(records)
    bases = [Bases.of(locus) for locus in loci]
    model = train_parts(loci, bases, name)
    lessons = _lessons(loci, bases, model, portion(progress, 0.3, 0.7))
    genes = sum(len(locus.genes) for locus in loci)
    provenance = f"{genes} genes of {len(records)} records"
    if lessons:
        parameters = train_parameters(lessons, parameters_of(model), portion(progress, 0.7, 1.0))
        model = with_parameters(model, parameters)
    else:
        provenance += " in one locus, so the weights are untrained"
    return replace(model, provenance=provenance)


def train_parts(
    loci: Sequence[Example], bases: Sequence[Bases], name: str, like: Model | None = None
) -> Model:
    """With `like`, each part is as complex as it is there."""
    if like:
        complexity = Complexity(like.content.order, len(like.content.gc_bounds) + 1)
    else:
        complexity = choose_complexity(bases)
    return Model(
        name=name,
        codes=dict(Counter(locus.genome.code for locus in loci if locus.genome.code)),
        content=train_content(bases, complexity),
        signals=train_signals(loci, like.signals if like else None),
        start_codons=train_start_codons(loci),
        lengths={s: _lengths(s, loci, like.lengths[s] if like else None) for s in TAILS},
        profiles=(),
        weights=np.array([STARTING_WEIGHTS[feature] for feature in CrfFeature]),
        bonuses={REPEATS: REPEATS_BONUS},
        clade=nuclear_clade(),
        nuclear=True,
    )


def _lengths(segment: Segment, loci: Sequence[Example], like: LengthModel | None) -> LengthModel:
    sample = lengths.sample_of(segment, loci)
    choices = [(shape, tail) for shape in lengths.NUCLEAR_SHAPES for tail in TAILS[segment]]
    if like:
        shape, tail = like.shape, len(like.head)
    else:
        shape, tail = max(choices, key=lambda each: lengths.held_out(sample, *each))
    return lengths.fit_lengths(sample[0], sample[1], shape, tail)


def _lessons(
    loci: Sequence[Example], bases: Sequence[Bases], like: Model, progress: Progress
) -> list[Lesson]:
    """Parts that had seen a locus would be trusted too much, so others score it."""
    lessons: list[Lesson] = []
    step = 1 + sum(len(locus.genome) for locus in loci) // MOST_TAUGHT
    for fold in range(min(INNER_FOLDS, len(loci)) if len(loci) > 1 else 0):
        progress("Scoring held-out loci", fold / INNER_FOLDS)
        others = [number for number in range(len(loci)) if number % INNER_FOLDS != fold]
        model = train_parts([loci[n] for n in others], [bases[n] for n in others], like.name, like)
        for locus in in_rows(loci[fold::INNER_FOLDS][::step]):
            hints = repeat_hints(locus.genome, Span(0, len(locus.genome)))
            genome = _without_strays(locus, Lattice(locus.genome, model, hints))
            free = [widened(gene.span) for gene in locus.doubtful]
            lessons.append(Lesson(Lattice(genome, model, hints), locus.genes, free))
    return lessons


def _without_strays(locus: Example, lattice: Lattice) -> Genome:
    """With N for each long exon that the untrained model finds where the record has none.

    Records leave out genes, above all those within introns. These would teach that content lies.
    """
    genome, known = locus.genome, [e for gene in locus.genes + locus.doubtful for e in gene.exons]
    letters = list(genome.sequence)
    for exon in (e for gene in lattice.decode().genes for e in gene.exons):
        if len(exon) >= LONG_EXON and not any(genome.overlap(exon, other) for other in known):
            letters[exon.start : exon.end] = "N" * len(exon)
    return replace(genome, sequence="".join(letters))


def complexity_of(model: Model) -> str:
    """What the training chose, in words."""
    content = model.content
    parts = [f"content of order {content.order}, levels of G+C: {len(content.gc_bounds) + 1}"]
    parts += [f"{kind.value}: {signal.topology}" for kind, signal in model.signals.items()]
    parts += [
        f"{kind.value}s: {each.shape} to {len(each.head)}" for kind, each in model.lengths.items()
    ]
    return "; ".join(parts)
