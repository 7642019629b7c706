"""Vinař's comparisons on the fruit fly: donor models, and geometric against geometric-tail lengths.

python benchmarks/vinar.py TUTORIAL
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import log

import numpy as np
from fly import (
    beside,
    gain,
    held_out,
    parser_for,
    print_table,
    read_loci,
    resamplings,
    shares,
    target_of,
    with_interval,
)

from cristae import Record, load_model
from cristae.evaluation import Accuracy
from cristae.genome.bases import encode
from cristae.models import LengthModel, Model, Segment, Signal
from cristae.progress import silent
from cristae.training import lengths
from cristae.training.crf import parameters_of, train_parameters, with_parameters
from cristae.training.examples import Example
from cristae.training.nuclear.content import Bases
from cristae.training.nuclear.loci import loci_from
from cristae.training.nuclear.signals import WINDOWS, decoys_of, fit_signal, true_sample
from cristae.training.nuclear.trainer import TAILS, _lessons, train_parts

FOLDS = 5
SENSITIVITIES = 20, 40, 60, 80, 95
THESIS_DONORS = {
    "PWM 0": (7.2, 5.0, 3.4, 1.7, 0.7),
    "PWM 1": (7.5, 5.5, 4.0, 2.6, 1.1),
    "tree": (7.5, 5.5, 4.0, 2.5, 0.9),
    "PWM 2": (7.9, 5.7, 3.9, 2.5, 1.0),
    "HOT 2, greedy": (7.6, 5.6, 4.1, 2.7, 1.2),
    "HOT 2, optimal": (7.6, 5.6, 4.1, 2.7, 1.2),
}
"""Table 2.4. There, both searches found the same HOT."""
CONTRASTS = (
    ("PWM 1", "PWM 0"),
    ("HOT 2, optimal", "PWM 0"),
    ("tree", "PWM 1"),
    ("HOT 2, optimal", "PWM 2"),
)
EXON_TAIL, INTRON_TAIL = 250, 150
THESIS_LENGTHS = {
    (1, 1): (70, 66),
    (EXON_TAIL, 1): (69, 66),
    (1, INTRON_TAIL): (74, 69),
    (EXON_TAIL, INTRON_TAIL): (74, 70),
}
"""Table 3.3: exon sensitivity and precision, by where the tails of exons and introns begin."""


def donor_scores(loci: Sequence[Example]) -> dict[str, list[tuple[np.ndarray, np.ndarray]]]:
    """For each topology and locus, the scores of its true GT donors and of all its GTs."""
    donor, at = Signal.DONOR, -WINDOWS[Signal.DONOR][0]
    scores = {name: [] for name in THESIS_DONORS}
    for fold in range(FOLDS):
        others = [locus for number, locus in enumerate(loci) if number % FOLDS != fold]
        taught, decoys = true_sample(donor, others), decoys_of(donor, others)
        models = {name: fit_signal(donor, taught, decoys, name) for name in scores}
        for locus in loci[fold::FOLDS]:
            true = true_sample(donor, [locus]).windows
            true = true[(true[:, at : at + 2] == encode("GT")).all(axis=1)]
            both = [replace(taught, windows=each) for each in (true, decoys_of(donor, [locus]))]
            for name, model in models.items():
                odds = model.parents, model.tables - model.background
                scores[name].append(tuple(each.log_likelihoods(*odds) for each in both))
    return scores


def precisions(scores: Sequence[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
    """Percentages at the SENSITIVITIES: a row for the loci as they are, then one a resampling."""
    cuts = np.unique(np.concatenate([true for true, _ in scores]))[::-1]
    draws = np.vstack([np.ones(len(scores)), resamplings(len(scores))])
    right, called = (
        draws @ [len(own) - np.sort(own).searchsorted(cuts) for own in side]
        for side in zip(*scores, strict=True)
    )
    rows = np.arange(len(draws))
    reached = [(100 * right >= level * right[:, -1:]).argmax(axis=1) for level in SENSITIVITIES]
    return np.column_stack([100 * right[rows, at] / called[rows, at] for at in reached])


def compare_donors(loci: Sequence[Example]) -> None:
    scores = donor_scores(loci)
    found = {name: precisions(own) for name, own in scores.items()}
    true, every = (sum(map(len, side)) for side in zip(*scores["PWM 0"], strict=True))
    first, last = WINDOWS[Signal.DONOR]
    heads = [f"{level}%" for level in SENSITIVITIES]
    print_table(
        "Table 2.4: donors' precision in percent, at five sensitivities.\n"
        "Thesis, in brackets: human; 9 bases; 14,558 donors taught; 1,676 true of 1,694,827 GTs.\n"
        f"Here: fly; {last - first} bases; {FOLDS} folds; {true:,} true of {every:,} GTs.",
        ["Model", *heads],
        ([name, *beside(own[0], THESIS_DONORS[name])] for name, own in found.items()),
    )
    rows = []
    for one, other in CONTRASTS:
        gaps = (found[one] - found[other]).T
        rows.append([f"{one} less {other}", *(with_interval(own[0], own[1:]) for own in gaps)])
    print_table("Differences, in points (95% interval):", ["Models", *heads], rows)


def fitted(segment: Segment, loci: Sequence[Example], exons: int, introns: int) -> LengthModel:
    """With the tail from this length for exons, or that for introns. From 1 it is geometric."""
    tail = introns if segment is Segment.INTRON else exons
    own, weights, _ = lengths.sample_of(segment, loci)
    return lengths.fit_lengths(own, weights, "neighbours" if tail > 1 else "geometric", tail)


def compare_fits(taught: Sequence[Example], tested: Sequence[Example], fly: Model) -> None:
    draws, rows = np.vstack([np.ones(len(tested)), resamplings(len(tested))]), []
    for segment in TAILS:
        own = [lengths.sample_of(segment, [locus])[0] for locus in tested]
        counts = np.maximum(draws @ list(map(len, own)), 1)
        models = [fitted(segment, taught, *tails) for tails in ((1, 1), (EXON_TAIL, INTRON_TAIL))]
        geometric, *others = (
            draws @ [model.log_probabilities(each).sum() for each in own] / counts / log(2)
            for model in (*models, fly.lengths[segment])
        )
        gains = (with_interval(gap[0], gap[1:], 2) for gap in np.array(others) - geometric)
        rows.append([segment.value.capitalize(), int(counts[0]), f"{geometric[0]:.2f}", *gains])
    print_table(
        "Log-likelihood of the test loci's lengths, in bits a length (95% interval).\n"
        "The thesis has only a plot of this, its figure 3.6, for human lengths.",
        ["Segment", "Lengths", "Geometric", "Gain with the thesis's tails", "Gain of `fly`"],
        rows,
    )


def trained_with(tails: tuple[int, int], fly: Model, records: Sequence[Record]) -> Model:
    """Otherwise as complex as `fly`. The weights are trained anew, to suit the lengths."""
    loci = loci_from(records)
    bases = [Bases.of(locus) for locus in loci]
    like = replace(fly, lengths={segment: fitted(segment, loci, *tails) for segment in TAILS})
    model = train_parts(loci, bases, "half", like)
    lessons = _lessons(loci, bases, model, silent)
    return with_parameters(model, train_parameters(lessons, parameters_of(model)))


def compare_gene_finding(loci: Sequence[Record], fly: Model) -> None:
    found = {
        tails: [
            target_of(locus, model).accuracy({})
            for locus, model in held_out(loci, partial(trained_with, tails, fly))
        ]
        for tails in THESIS_LENGTHS
    }
    rows = []
    for tails, own in found.items():
        name = ", ".join(f"from {tail}" if tail > 1 else "geometric" for tail in tails)
        exons = beside(shares(own)[2:4], THESIS_LENGTHS[tails], 0)
        gains = [gain(own, found[1, 1], level) for level in ("exon", "gene")]
        rows.append([name, *exons, gains[0], sum(own, Accuracy()).gene.right, gains[1]])
    print_table(
        "Table 3.3: gene finding in percent, with gains in the mean of sensitivity and precision.\n"
        "Thesis, in brackets: ExonHunter on whole fly sequence, trained on 5,835 genes.\n"
        f"Here: {len(loci)} loci of one gene each, with "
        f"{sum(found[1, 1], Accuracy()).exon.reference:,} exons; each half trained on the other.",
        ["Exons, introns", "Exon sensitivity", "Exon precision", "Gain", "Right genes", "Gain"],
        rows,
    )


def main() -> None:
    options = parser_for(__doc__).parse_args()
    training, fly = read_loci(options, "train"), load_model("fly")
    loci = loci_from(training)
    compare_donors(loci)
    compare_fits(loci, loci_from(read_loci(options, "test")), fly)
    compare_gene_finding(training, fly)


if __name__ == "__main__":
    main()
