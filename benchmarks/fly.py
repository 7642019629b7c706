"""What the experiments on the fruit fly share: its loci, held-out models, and intervals."""

import argparse
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from cristae import Hint, Record, read_records
from cristae.decoding import Lattice
from cristae.evaluation import Accuracy
from cristae.genome.soundness import as_nuclear, with_stops
from cristae.hints import Scale
from cristae.models import Model
from cristae.tuning import Scope, Target

RESAMPLINGS = 1000
MEASURES = {
    f"{level.title()} {measure}": (level, measure)
    for level in ("gene", "exon", "base")
    for measure in ("sensitivity", "precision")
}
"""In the order of Kucharík's tables. Both theses call precision specificity."""


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("tutorial", type=Path, help="the folder of AUGUSTUS's tutorial")
    parser.add_argument("--loci", type=int, help="read only so many of each set, for a quick run")
    return parser


def read_loci(options: argparse.Namespace, part: str) -> list[Record]:
    """The loci of "train" or "test", with the stop codons in their genes."""
    records = read_records(options.tutorial / "results" / f"genes.gb.{part}")[: options.loci]
    return [
        replace(record, genome=genome, genes=with_stops(genome, record.genes))
        for record in records
        for genome in [as_nuclear(record.genome)]
    ]


def held_out(
    loci: Sequence[Record], train: Callable[[Sequence[Record]], Model]
) -> Iterator[tuple[Record, Model]]:
    """Each locus with a model that was trained on the other half."""
    for half in (0, 1):
        model = train(loci[1 - half :: 2])
        yield from ((locus, model) for locus in loci[half::2])


def target_of(locus: Record, model: Model, hints: Iterable[Hint] = ()) -> Target:
    lattice = Lattice(locus.genome, model, hints)
    return Target(lattice, lattice.defaults, locus.genes, Scope.ALL)


def scaled(target: Target, scale: Scale) -> Target:
    return replace(target, bonuses=replace(target.bonuses, scale=scale))


def shares(accuracies: Iterable[Accuracy]) -> list[float]:
    """The MEASURES of all the loci together, as percentages."""
    total = sum(accuracies, Accuracy())
    return [100 * (getattr(total.levels[a], b) or 0) for a, b in MEASURES.values()]


def resamplings(loci: int) -> np.ndarray:
    """How often each locus is drawn, a row for each bootstrap sample. Always the same rows."""
    return np.random.default_rng(0).multinomial(loci, np.full(loci, 1 / loci), RESAMPLINGS)


def with_interval(value: float, resampled: np.ndarray, digits: int = 1) -> str:
    low, high = np.quantile(resampled, (0.025, 0.975))
    return f"{value:+.{digits}f} ({low:+.{digits}f} to {high:+.{digits}f})"


def gain(own: Sequence[Accuracy], other: Sequence[Accuracy], level: str = "gene") -> str:
    """In the mean of sensitivity and precision on the same loci, in points, with a 95% interval."""
    draws = np.vstack([np.ones(len(own)), resamplings(len(own))])

    def means(accuracies: Sequence[Accuracy]) -> np.ndarray:
        counts = [each.levels[level] for each in accuracies]
        right, reference, predicted = (
            draws @ [(each.right, each.reference, each.predicted) for each in counts]
        ).T
        return 50 * (right / reference + right / np.maximum(predicted, 1))

    differences = means(own) - means(other)
    return with_interval(differences[0], differences[1:])


def beside(ours: Iterable[float], theirs: Iterable[float], digits: int = 1) -> list[str]:
    return [f"{a:.1f} [{b:.{digits}f}]" for a, b in zip(ours, theirs, strict=True)]


def print_table(caption: str, heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{caption}\n\n| {' | '.join(heads)} |\n|---|{'--:|' * (len(heads) - 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
