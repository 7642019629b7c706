"""What each part contributes, by six-fold cross-validation on the yeasts.

python benchmarks/ablation.py --data DIR
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from trials import Scorer, entries, heading, scoring_parser

from cristae import Annotator, Genome, Hint, Record
from cristae.alignment.proteins import Alignment, hints_from
from cristae.decoding import Lattice
from cristae.hints.forms import as_intervals, as_points
from cristae.training.crf import Case, parameters_of, train_parameters, with_parameters
from cristae.training.examples import examples_from
from cristae.training.parts import train_parts
from cristae.training.trainer import hold_out

POINT_STEP = 30
"""A hint for every base would take hours, so intervals keep their edges and every thirtieth."""

Form = Callable[[Genome, Sequence[Hint]], Sequence[Hint]]
FORMS: dict[str, Form] = {
    "No hints, trained weights": lambda genome, hints: (),
    "Point hints, trained weights": partial(as_points, step=POINT_STEP),
    "Interval hints, trained weights": as_intervals,
    "Complex hints, trained weights": lambda genome, hints: hints,
}
ALONE, UNTRAINED = "Aligner alone", "Complex hints, untrained weights"


def decoded(lattice: Lattice, alignments: Sequence[Alignment]) -> Record:
    """Genes are named by the alignments afterwards, so that those found with no hint count."""
    genome, genes = lattice.genome, []
    for gene in lattice.decode().genes:
        shared = [
            (
                sum(genome.overlap(a, b) for a in gene.exons for b in each.best.gene.exons),
                each.family,
            )
            for each in alignments
            if each.best.gene.strand is gene.strand
        ]
        bases, family = max(shared, default=(0, ""))
        genes.append(replace(gene, name=family) if 4 * bases >= gene.coding_length else gene)
    return Record(genome, tuple(genes))


def run_fold(data: Path, fold: int) -> dict[str, dict[str, Record]]:
    yeasts = entries(data, "yeasts")
    examples = examples_from([each.record for each in yeasts if each.fold != fold])
    model = train_parts(examples, "yeast")
    tested = {e.accession: Annotator(model).analyse(e.bare) for e in yeasts if e.fold == fold}
    results = {
        ALONE: {
            name: Record(each.genome, tuple(found.best.gene for found in each.alignments))
            for name, each in tested.items()
        },
        UNTRAINED: {name: decoded(each.lattice, each.alignments) for name, each in tested.items()},
    }
    held = hold_out(examples, model)
    for title, form in FORMS.items():
        cases = [
            Case(example, parts, found, form(example.genome, hints_from(example.genome, found)))
            for example, parts, found in held
        ]
        trained = with_parameters(model, train_parameters(cases, parameters_of(model)))
        results[title] = {
            name: decoded(Lattice(a.genome, trained, form(a.genome, a.lattice.hints)), a.alignments)
            for name, a in tested.items()
        }
    return results


def main() -> None:
    options = scoring_parser(__doc__).parse_args()
    folds = sorted({each.fold for each in entries(options.data, "yeasts")})
    with ProcessPoolExecutor(options.jobs) as pool:
        parts = list(pool.map(partial(run_fold, options.data), folds))
    print(heading("Parts"))
    for title in parts[0]:
        predictions = {name: record for part in parts for name, record in part[title].items()}
        print(Scorer(options.scorer, options.data).row(title, "yeasts", predictions))


if __name__ == "__main__":
    main()
