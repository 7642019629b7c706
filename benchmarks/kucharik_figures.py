"""Kucharík's figures 3.1 to 3.3 and table 3.4: made-up hints on the fruit fly, some of them wrong.

python benchmarks/kucharik_figures.py TUTORIAL --figure FILE.svg
"""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product
from pathlib import Path

from fly import (
    MEASURES,
    beside,
    gain,
    parser_for,
    print_table,
    read_loci,
    scaled,
    shares,
    target_of,
)

from cristae import Hint, Interval, Label, Record, Scale, Span, load_model
from cristae.evaluation import Accuracy
from cristae.hints.forms import as_intervals, merged
from cristae.models import Model
from cristae.tuning import sweep

GROUP = "made up"
LENGTH, COVERAGES = 1000, (0.25, 0.5, 2.0)
LARGEST, HUGE = 25, 10_000
BONUSES = *range(LARGEST + 1), HUGE
TABULATED = 2, 6, LARGEST
"""6 is the bonus that the thesis tuned for complex hints under this scale."""
WRONG_SHARE, FARTHEST_SHIFT = 0.25, 15
FORMS = {"complex": "#0072b2", "interval": "#d55e00"}
"""With their colours."""
THESIS_HUGE = {
    "complex": (89.70, 94.28, 87.24, 98.28, 94.66, 99.93),
    "interval": (89.81, 93.95, 87.80, 97.87, 94.79, 99.88),
}
THESIS_GAINS = {0.25: "1 at most", 0.5: "2 to 3", 2.0: "2 to 3"}
DATA = """\
Thesis, in brackets: an HMM; 16 Mb of whole sequence with 1,796 genes; only right hints.
Here: a CRF; {} loci of one gene each, with {} draws of hints. Intervals are over the loci."""

Curve = Mapping[int, Sequence[Accuracy]]
"""For each bonus, the accuracy on each locus, summed over the draws."""
Curves = Mapping[tuple[str, float, str], Curve]
"""By fault, coverage and form."""

_WIDTH, _HEIGHT, _LEFT, _TOP, _GAP = 230, 140, 44, 56, 48
"""Of one plot's frame, and the room beside, above and between the plots."""
_FLOOR = 60
"""Percent. No curve of a full run is lower."""


def true_hints(locus: Record, coverage: float, rng: random.Random) -> Iterator[Hint]:
    """Random windows of the reference, with neither strand nor frame, as in the thesis.

    Windows may hang over the ends and are cut there, so that every base is covered alike.
    """
    (gene,), size = locus.genes, len(locus.genome)
    edges = [0, *(edge for exon in gene.exons for edge in (exon.start, exon.end)), size]
    labels = [Label.INTERGENIC, *[Label.EXON, Label.INTRON] * len(gene.introns)]
    labels += [Label.EXON, Label.INTERGENIC]
    parts = zip(pairwise(edges), labels, strict=True)
    whole = Hint(tuple(Interval(Span(a, b), label) for (a, b), label in parts if a < b), GROUP)
    for _ in range(int(coverage * (size + LENGTH - 1) / LENGTH + rng.random())):
        start = rng.randrange(1 - LENGTH, size)
        yield whole.clipped(Span(start, start + LENGTH))


def with_boundary_shifted(hint: Hint, rng: random.Random) -> Hint:
    """A hint of one interval has no boundary, and stays right."""
    parts = list(hint.intervals)
    if len(parts) > 1:
        at = rng.randrange(len(parts) - 1)
        left, right = parts[at : at + 2]
        edges = [left.span.end + by for by in range(-FARTHEST_SHIFT, FARTHEST_SHIFT + 1) if by]
        if edges := [edge for edge in edges if left.span.start < edge < right.span.end]:
            edge = rng.choice(edges)
            parts[at] = replace(left, span=Span(left.span.start, edge))
            parts[at + 1] = replace(right, span=Span(edge, right.span.end))
    return replace(hint, intervals=tuple(parts))


def with_label_changed(hint: Hint, rng: random.Random) -> Hint:
    parts, at = list(hint.intervals), rng.randrange(len(hint.intervals))
    parts[at] = replace(parts[at], label=rng.choice([x for x in Label if x != parts[at].label]))
    return replace(hint, intervals=tuple(parts))


FAULTS: dict[str, Callable[[Hint, random.Random], Hint]] = {
    "All right": lambda hint, rng: hint,
    "Shifted boundaries": with_boundary_shifted,
    "Wrong labels": with_label_changed,
}


def curve_of(
    loci: Sequence[Record], model: Model, seeds: Sequence[int], key: tuple[str, float, str]
) -> Curve:
    """A seed gives the same windows whatever the fault, and the same faults whatever the form."""
    fault, coverage, form = key
    curve = {bonus: [Accuracy()] * len(loci) for bonus in BONUSES}
    for seed, (number, locus) in product(seeds, enumerate(loci)):
        rng = random.Random(f"{seed} {locus.genome.name} {coverage}")
        true = list(true_hints(locus, coverage, rng))
        hints = merged(FAULTS[fault](h, rng) if rng.random() < WRONG_SHARE else h for h in true)
        if form == "interval":
            hints = as_intervals(locus.genome, hints, shared=False)
        # Under this scale both forms have the same sum of bonuses.
        target = scaled(target_of(locus, model, hints), Scale.INT)
        swept = sweep([target], GROUP, (0, LARGEST))
        for bonus, own in curve.items():
            own[number] += swept.at(bonus) if bonus <= LARGEST else target.accuracy({GROUP: bonus})
    return curve


def print_tables(curves: Curves) -> None:
    def genes(accuracies: Sequence[Accuracy]) -> str:
        return "{:.1f} / {:.1f}".format(*shares(accuracies))

    rows, gains = [], []
    for fault, coverage in product(FAULTS, COVERAGES):
        pair = [curves[fault, coverage, form] for form in FORMS]
        for form, curve in zip(FORMS, pair, strict=True):
            rows.append([fault, coverage, form, *(genes(curve[b]) for b in (0, *TABULATED, HUGE))])
        gains.append([fault, coverage, *(gain(*(c[b] for c in pair)) for b in (*TABULATED, HUGE))])
        gains[-1].append(f"[{THESIS_GAINS[coverage]}]" if fault == "All right" else "")
    heads = [f"Bonus {bonus:,}" for bonus in (*TABULATED, HUGE)]
    print_table(
        "Gene sensitivity / precision, in percent:",
        ["Hints", "Coverage", "Form", "Bonus 0", *heads],
        rows,
    )
    print_table(
        "Gain of complex over interval hints in the mean of the two (95% interval):",
        ["Hints", "Coverage", *heads, "Thesis"],
        gains,
    )
    rows = []
    for fault, form in product(FAULTS, FORMS):
        ours = shares(curves[fault, COVERAGES[-1], form][HUGE])
        cells = beside(ours, THESIS_HUGE[form]) if fault == "All right" else None
        rows.append([f"{fault}, {form}", *(cells or (f"{share:.1f}" for share in ours))])
    print_table(
        f"Table 3.4, at bonus {HUGE:,} and coverage {COVERAGES[-1]:g}. The thesis states neither:",
        ["Hints", *MEASURES],
        rows,
    )


def figure(curves: Curves) -> str:
    """A plot for each fault and coverage. Unlike a sweep's own picture, it overlays the forms."""
    width = _LEFT + len(COVERAGES) * (_WIDTH + _GAP) - _GAP // 2
    height = _TOP + len(FAULTS) * (_HEIGHT + _GAP)
    strokes = {
        (form, measure): f'fill="none" stroke="{colour}" stroke-width="1.6" '
        f'stroke-dasharray="{dashes}"'
        for form, colour in FORMS.items()
        for measure, dashes in enumerate(("none", "4 3"))
    }
    parts = ['<rect width="100%" height="100%" fill="white"/>']
    for number, ((form, measure), stroke) in enumerate(strokes.items()):
        x, name = _LEFT + 200 * number, list(MEASURES)[measure].lower()
        parts.append(
            f'<path d="M{x} 16h24" {stroke}/><text x="{x + 30}" y="20">{form}: {name}</text>'
        )
    for (row, fault), (column, coverage) in product(enumerate(FAULTS), enumerate(COVERAGES)):
        x, y = _LEFT + column * (_WIDTH + _GAP), _TOP + row * (_HEIGHT + _GAP)
        parts += [f'<g transform="translate({x} {y})">', *_axes(f"{fault}, coverage {coverage:g}")]
        for (form, measure), stroke in strokes.items():
            curve = curves[fault, coverage, form]
            points = (_point(b, shares(curve[b])[measure]) for b in range(LARGEST + 1))
            parts.append(f'<path d="M{" ".join(f"{x},{y}" for x, y in points)}" {stroke}/>')
        parts.append("</g>")
    parts.append(f'<text x="{width // 2}" y="{height - 10}" text-anchor="middle">Bonus</text>')
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
    return "\n".join([f'{head} font-family="sans-serif" font-size="12">', *parts, "</svg>", ""])


def _point(bonus: float, percent: float) -> tuple[float, float]:
    return round(_WIDTH * bonus / LARGEST, 1), round(_HEIGHT * (100 - percent) / (100 - _FLOOR), 1)


def _axes(title: str) -> Iterator[str]:
    yield f'<text y="-9" font-weight="bold">{title}</text>'
    for percent in range(_FLOOR, 101, 10):
        y = _point(0, percent)[1]
        yield f'<path d="M0 {y}h{_WIDTH}" stroke="#d9dde2"/>'
        yield f'<text x="-5" y="{y + 4:g}" text-anchor="end">{percent}%</text>'
    for bonus in range(0, LARGEST + 1, 5):
        x = _point(bonus, 0)[0]
        yield f'<text x="{x}" y="{_HEIGHT + 16}" text-anchor="middle">{bonus}</text>'


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--figure", type=Path, required=True, help="the SVG file to write")
    parser.add_argument("--seed", type=int, default=1, help="of the first draw")
    parser.add_argument("--draws", type=int, default=3, help="sets of hints for each locus")
    options = parser.parse_args()
    loci, model = read_loci(options, "test"), load_model("fly")
    seeds = range(options.seed, options.seed + options.draws)
    print(DATA.format(len(loci), len(seeds)))
    curves = {key: curve_of(loci, model, seeds, key) for key in product(FAULTS, COVERAGES, FORMS)}
    print_tables(curves)
    options.figure.write_text(figure(curves))


if __name__ == "__main__":
    main()
