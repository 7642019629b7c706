"""Kucharík's table 3.3: each form of protein hints on the fruit fly, with its bonus tuned.

python benchmarks/kucharik_table.py TUTORIAL
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from fly import (
    MEASURES,
    beside,
    gain,
    held_out,
    parser_for,
    print_table,
    read_loci,
    scaled,
    shares,
    target_of,
)
from kucharik_relatives import relative_hints
from peers import require_programs

from cristae import Genome, Hint, Record, Scale, Span, load_model, read_hints, read_records
from cristae.evaluation import Accuracy
from cristae.formats.evidence import Filters
from cristae.genome.soundness import as_nuclear
from cristae.hints import Labelling
from cristae.hints.forms import as_combined, as_intervals, as_points
from cristae.models import Model
from cristae.training.nuclear import train_nuclear_model
from cristae.tuning import sweep
from cristae.tuning.fitting import merit
from cristae.tuning.ranges import inside

GROUP = "proteins"
BONUSES = 0, 50
CLEARANCE = 2.0
"""Nats by which a bonus lies within its best step, where the step is wide enough."""
POINT_STEP = 30
"""Intervals keep their edges and every thirtieth base, which carry the bonuses of all."""
FEWEST_CODING = 90
"""Bases. BLAT reports chance matches of about ten residues all over the sequence."""

FORMS: dict[str, Callable[[Genome, Sequence[Hint]], Sequence[Hint]]] = {
    "No hints": lambda genome, hints: (),
    "Point": partial(as_points, step=POINT_STEP, shared=False),
    "Interval": partial(as_intervals, shared=False),
    "Combined": partial(as_combined, shared=False),
    "Complex": lambda genome, hints: hints,
}
THESIS = {
    ("No hints", Scale.NONE): (0, 48.83, 40.40, 71.18, 69.01, 92.81, 91.86),
    ("Point", Scale.NONE): (3, 60.08, 45.76, 75.76, 71.72, 94.35, 91.98),
    ("Interval", Scale.NONE): (8, 61.08, 46.39, 76.17, 72.32, 94.15, 92.09),
    ("Combined", Scale.INT): (7, 61.19, 46.14, 76.08, 72.06, 94.20, 92.13),
    ("Complex", Scale.NONE): (12, 60.97, 46.50, 75.99, 72.30, 94.03, 92.03),
    ("Complex", Scale.SQRT): (6, 61.14, 46.95, 75.98, 72.47, 93.93, 92.07),
    ("Complex", Scale.INT): (6, 61.86, 46.62, 76.14, 72.30, 94.14, 92.08),
}
"""The bonus, and then the MEASURES."""
DATA = """\
Thesis, in brackets: an HMM; 16 Mb of whole sequence with 1,796 genes; proteins of five insects.
Here: a CRF; {} loci of one gene each, after tuning on {}; proteins of the fly alone.
The reference genes were built from these proteins, so a gene's own protein gives it away.
The first table therefore changes each protein at random, and aligns it with exonerate.
Its hints are whole alignments. Those of the other tables are BLAT's, loosened on import."""


class Case(NamedTuple):
    locus: Record
    model: Model
    hints: Sequence[Hint]


class Result(NamedTuple):
    bonus: float
    tuning: list[Accuracy]
    test: list[Accuracy]


def away_from_home(lines: Sequence[str]) -> list[str]:
    """The PSL lines that overlap none of the best alignments of their own protein."""
    proteins = defaultdict(list)
    for line in lines:
        cells = line.split("\t")
        proteins[cells[9]].append((int(cells[0]), int(cells[15]), int(cells[16]), line))
    kept = []
    for own in proteins.values():
        homes = [(start, end) for matches, start, end, _ in own if matches == max(own)[0]]
        kept += [line for _, a, b, line in own if all(b <= c or d <= a for c, d in homes)]
    return kept


def imported(lines: Sequence[str], chromosome: Genome, *, filtered: bool) -> Sequence[Hint]:
    """If `filtered`, of the long enough alignments that have every intron on splice sites."""
    if filtered:
        lines = [line for line in lines if 3 * sum(map(int, line.split()[:3])) >= FEWEST_CODING]
    with TemporaryDirectory() as folder:
        path = Path(folder) / f"{GROUP}.psl"
        path.write_text("\n".join(lines))
        file = read_hints(path, [chromosome], filters=Filters(splice_signals=filtered))
    return file.hints[chromosome.name]


def case_of(locus: Record, model: Model, hints: Sequence[Hint]) -> Case:
    """With the hints that lie within it. Its name is like chr2R_101-200."""
    first, last = map(int, locus.genome.name.rpartition("_")[2].split("-"))
    span = Span(first - 1, last)
    own = (hint for hint in hints if span.start <= hint.span.start and hint.span.end <= span.end)
    return Case(locus, model, [hint.shifted(-span.start, locus.genome) for hint in own])


def description(cases: Sequence[Case]) -> str:
    right = whole = 0
    for locus, _, hints in cases:
        labelling = Labelling(locus.genome, locus.genes)
        agreeing = [hint for hint in hints if labelling.first_break(hint) is None]
        right += len(agreeing)
        whole += any(
            hint.span.start < gene.span.start and gene.span.end < hint.span.end
            for hint in agreeing
            for gene in locus.genes
        )
    return (
        f"{sum(len(case.hints) for case in cases)} distinct hints on "
        f"{sum(bool(case.hints) for case in cases)} of {len(cases)} loci; {right} agree with the "
        f"reference, and {whole} genes are given whole"
    )


def results(tuning: Sequence[Case], test: Sequence[Case]) -> Iterator[Result]:
    """One for each row of THESIS. The scales of a form share its lattices."""
    for name, form in FORMS.items():
        built = [
            [target_of(locus, model, form(locus.genome, hints)) for locus, model, hints in cases]
            for cases in (tuning, test)
        ]
        for scale in (scale for own, scale in THESIS if own == name):
            sets = [[scaled(target, scale) for target in targets] for targets in built]
            best = max(sweep(sets[0], GROUP, BONUSES).steps, key=lambda s: merit(s.accuracy))
            bonus = inside(best.low, best.high, best.low, CLEARANCE)
            yield Result(bonus, *([each.accuracy({GROUP: bonus}) for each in own] for own in sets))


def report(title: str, tuning: Sequence[Case], test: Sequence[Case]) -> None:
    print(f"\n## {title}\n\nTuning: {description(tuning)}.\nTest: {description(test)}.")
    found = dict(zip(THESIS, results(tuning, test), strict=True))
    base, accuracies, gains = found["Interval", Scale.NONE], [], []
    for (form, scale), own in found.items():
        name = form if scale is Scale.NONE else f"{form}, {scale.value}"
        bonus, *theirs = THESIS[form, scale]
        bonuses = f"{own.bonus:g} [{bonus}]" if bonus else ""
        accuracies.append([name, bonuses, *beside(shares(own.test), theirs)])
        his = (sum(theirs[:2]) - sum(THESIS["Interval", Scale.NONE][1:3])) / 2
        gains.append([name, f"{his:+.1f}"])
        for ours, intervals in ((own.test, base.test), (own.tuning, base.tuning)):
            genes = sum(ours, Accuracy()).gene
            gains[-1] += [f"{genes.right} / {genes.predicted}", gain(ours, intervals)]
    print_table("On the test loci, in percent:", ["Hints", "Bonus", *MEASURES], accuracies)
    print_table(
        "Gain over interval hints in the mean of gene sensitivity and precision (95% interval):",
        ["Hints", "Thesis", "Test: right / predicted", "Gain", "Tuning: right / predicted", "Gain"],
        gains,
    )


def main() -> None:
    options = parser_for(__doc__).parse_args()
    require_programs()
    fly = load_model("fly")
    test = [(locus, fly) for locus in read_loci(options, "test")]
    tuning = list(held_out(read_loci(options, "train"), partial(train_nuclear_model, name="half")))
    print(DATA.format(len(test), len(tuning)))
    with TemporaryDirectory() as folder:
        whole = partial(relative_hints, group=GROUP, cache=Path(folder), exact=True)
        changed = ([Case(*each, whole(each[0])) for each in loci] for loci in (tuning, test))
        report("Changed proteins", *changed)
    chromosome = as_nuclear(read_records(options.tutorial / "data" / "chr2R.2M-7M.fa")[0].genome)
    lines = (options.tutorial / "results" / "prot.vs.genome.psl").read_text().splitlines()
    paralogues = imported(away_from_home(lines), chromosome, filtered=True)
    rest = description([case_of(*each, paralogues) for each in tuning + test])
    print(f"\nFiltered, and without each protein's own locus, there would be {rest}.")
    for title, filtered in (("Filtered, as in the thesis", True), ("Unfiltered", False)):
        hints = imported(lines, chromosome, filtered=filtered)
        report(title, *([case_of(*each, hints) for each in loci] for loci in (tuning, test)))


if __name__ == "__main__":
    main()
