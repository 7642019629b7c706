"""The tables of MtConrad's chapter 4: the Evidence-HMM against the CRF, by source of evidence.

python benchmarks/mtconrad.py --data DIR
"""

import os
import shutil
from collections import defaultdict
from collections.abc import Mapping

import mtconrad_crf
import mtconrad_hmm
import numpy as np
from mtconrad_evidence import Excerpt, samples
from mtconrad_hmm import MODEL, labels_of
from trials import data_parser, entries

COLUMNS = ("State match", "Perfect", "Exons", "Introns", "Coding bases")
TITLES = {
    "4.1": "Evidence-HMM",
    "4.2": "Evidence-HMM, with transitions and bases weighted by 30",
    "4.3": "The same, with ATA allowed as a start",
    "4.4": "The CRF",
}
_ = None
THESIS = {
    "4.1": {
        "H, E, W, C": (74.5, 57.7, 45.2, 26.7, _, _, 96.1, 99.3),
        "H, W, C": (62.5, 21.0, 23.7, 7.0, _, _, 87.2, 85.9),
        "H, E, W": (74.6, 59.6, 46.3, 27.4, _, _, 95.9, 99.4),
        "H, E, C": (82.7, 56.1, 48.2, 32.6, _, _, 96.0, 99.5),
        "H, E": (83.4, 56.7, 49.3, 36.0, _, _, 96.1, 99.5),
        "H, C": (59.1, 15.0, 19.3, 4.9, _, _, 84.1, 83.2),
        "H, W": (65.0, 57.6, 48.3, 29.8, _, _, 90.8, 75.2),
        "H": (66.8, 55.1, 49.9, 35.1, _, _, 91.6, 72.8),
    },
    "4.2": {
        "H, E, W, C": (75.9, 71.4, 57.6, 52.0, _, _, 98.2, 99.2),
        "H, W, C": (68.9, 59.2, 52.3, 39.3, _, _, 92.5, 81.7),
        "H, E, W": (75.6, 70.5, 56.8, 51.4, _, _, 97.9, 99.2),
        "H, E, C": (79.3, 71.7, 58.9, 54.1, _, _, 98.2, 99.3),
        "H, E": (78.9, 70.8, 58.6, 53.6, _, _, 97.9, 99.3),
        "H, C": (68.9, 58.6, 51.7, 37.0, _, _, 92.0, 80.1),
        "H, W": (68.1, 55.4, 50.8, 37.6, _, _, 92.1, 77.3),
        "H": (66.8, 55.1, 49.9, 35.1, _, _, 91.6, 72.8),
    },
    "4.3": {
        "H, E, W, C": (75.8, 69.5, 56.3, 51.3, _, _, 98.0, 99.1),
        "H, W, C": (68.4, 56.7, 51.8, 39.4, _, _, 92.3, 80.8),
        "H, E, W": (75.5, 68.9, 55.7, 50.9, _, _, 97.8, 99.1),
        "H, E, C": (79.1, 69.9, 57.6, 53.5, _, _, 97.9, 99.2),
        "H, E": (78.8, 69.2, 57.5, 53.1, _, _, 97.8, 99.2),
        "H, C": (68.2, 56.1, 51.7, 36.7, _, _, 91.9, 79.2),
        "H, W": (67.4, 52.3, 49.9, 36.7, _, _, 91.8, 76.3),
        "H": (66.0, 51.7, 49.0, 33.4, _, _, 91.5, 71.9),
    },
    "4.4": {
        "E": (87.6, 75.2, 64.5, 71.6, 44.4, 56.2, 96.8, 99.3),
        "E, W": (90.0, 75.9, 66.9, 72.9, 50.3, 56.6, 97.3, 99.3),
        "E, W, K80": (91.6, 76.5, 70.2, 73.4, 55.2, 57.7, 98.9, 99.1),
        "E, W, HKY85": (91.2, 78.0, 70.0, 74.2, 55.2, 59.4, 98.5, 99.3),
        "E, W, GY94": (90.0, 77.4, 68.0, 72.9, 48.3, 53.8, 97.9, 99.0),
    },
}
"""Mešťánek's percentages: state match, perfect, and then pairs of sensitivity and precision."""

_KINDS = ("intergenic", "exon+", "exon-", "intron+", "intron-")
_KIND = np.array([_KINDS.index(label.rstrip("123")) for label in MODEL.labels])
_EXONS, _INTRONS = (1, 2), (3, 4)


def _runs(kinds: np.ndarray, wanted: tuple[int, int]) -> set[tuple[int, int, int]]:
    edges = np.flatnonzero(np.diff(kinds, prepend=-1, append=-1))
    runs = zip(edges[:-1], edges[1:], kinds[edges[:-1]], strict=True)
    return {run for run in runs if run[2] in wanted}


def counted(excerpt: Excerpt, labels: np.ndarray) -> np.ndarray:
    """A numerator and a denominator for each of a row's figures."""
    known = labels_of([excerpt.gene], len(labels))
    true, found = _KIND[known], _KIND[labels]
    counts = [((known == labels).sum(), len(labels)), ((known == labels).all(), 1)]
    for wanted in (_EXONS, _INTRONS):
        sides = _runs(true, wanted), _runs(found, wanted)
        counts += [(len(sides[0] & sides[1]), len(side)) for side in sides]
    coding = np.isin(true, _EXONS), np.isin(found, _EXONS)
    counts += [((coding[0] & (true == found)).sum(), side.sum()) for side in coding]
    return np.array(counts, np.int64)


def _cells(figures: tuple[float | None, ...]) -> list[str]:
    texts = ["" if figure is None else f"{figure:.1f}" for figure in figures]
    return texts[:2] + [" / ".join(filter(None, texts[at : at + 2])) for at in (2, 4, 6)]


def show(table: str, rows: Mapping[str, np.ndarray]) -> None:
    print(f"\n### {TITLES[table]} (table {table})\n")
    print(f"| Evidence | {' | '.join(COLUMNS)} |\n|---|{'--:|' * len(COLUMNS)}")
    for name, counts in rows.items():
        ours = _cells(tuple(100 * counts[:, 0] / np.maximum(counts[:, 1], 1)))
        theirs = _cells(THESIS[table].get(name, (None,) * len(counts)))
        cells = (f"{a} ({b})" if b else a for a, b in zip(ours, theirs, strict=True))
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = data_parser(__doc__)
    options = parser.parse_args()
    if not shutil.which("exonerate"):
        parser.error("install the thesis's aligner first: sudo apt install exonerate")
    every = list(samples(entries(options.data, "yeasts")))
    excerpts = [each for sample in every for each in sample.excerpts]
    introns = sum(len(each.gene.introns) for each in excerpts)
    plain = sum(not each.gene.introns for each in excerpts)
    print(
        f"{len(excerpts)} genes of {len(every)} yeasts, with {introns} introns; {plain} have none. "
        f"exonerate aligns to {sum(bool(each.protein) for each in excerpts)}, and "
        f"{sum(len(each.cores) for each in excerpts)} intron cores are found.\n"
        "In brackets is the thesis, which has 323 genes of 33 yeasts, with 141 introns.\n"
        "Figures are percentages, and pairs are sensitivity / precision."
    )
    tables: dict[str, dict[str, np.ndarray]] = defaultdict(lambda: defaultdict(int))
    for table, name, excerpt, labels in mtconrad_hmm.cross_validated(every):
        tables[table][name] += counted(excerpt, labels)
    for name, sources in mtconrad_crf.SOURCES.items():
        for excerpt, genes in mtconrad_crf.cross_validated(every, sources):
            tables["4.4"][name] += counted(excerpt, labels_of(genes, len(excerpt.genome)))
    for table, rows in tables.items():
        show(table, rows)
    print(f"\n{sum(os.times()[:4]):.0f} seconds of one core")


if __name__ == "__main__":
    main()
