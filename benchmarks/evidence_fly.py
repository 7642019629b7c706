"""A relative's proteins on the fruit fly: as Cristae imports them, as given, and as points.

python benchmarks/evidence_fly.py TUTORIAL [--cache DIR]

Each bonus is chosen on the training loci, with models that did not see them, and tried on the test
loci. It needs the Debian packages exonerate and augustus-doc.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from fly import gain, held_out, parser_for, print_table, read_loci, shares, target_of
from kucharik_relatives import relative_hints

from cristae import Hint, Record, load_model
from cristae.evaluation import Accuracy
from cristae.formats.evidence.importing import LOOSENED_BONUSES
from cristae.formats.evidence.match import Basis
from cristae.hints.forms import as_points
from cristae.models import Model
from cristae.training.nuclear import train_nuclear_model
from cristae.tuning.fitting import merit

GROUP = "proteins"
POINT_STEP = 30
IMPORTED, WHOLE, POINTS = "As imported", "Whole (`--exact`)", "Its bases, as points"
DEFAULT = LOOSENED_BONUSES[Basis.PROTEIN]
GRIDS = {
    IMPORTED: sorted({0, 1, 2, 3, 5, 8, 12, 20, DEFAULT}),
    WHOLE: [1, 2, 3, 5, 8, 12, 20],
    POINTS: [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5],
}
Results = dict[tuple[str, float], list[Accuracy]]


def forms(locus: Record, cache: Path) -> dict[str, Sequence[Hint]]:
    loosened, whole = (relative_hints(locus, GROUP, cache, exact=each) for each in (False, True))
    points = as_points(locus.genome, whole, POINT_STEP, shared=False)
    return {IMPORTED: loosened, WHOLE: whole, POINTS: points}


def results(loci: Sequence[tuple[Record, Model]], cache: Path) -> Results:
    found: Results = {}
    for locus, model in loci:
        for form, hints in forms(locus, cache).items():
            target = target_of(locus, model, hints)
            for bonus in GRIDS[form]:
                found.setdefault((form, bonus), []).append(target.accuracy({GROUP: bonus}))
    return found


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--cache", type=Path, help="a folder that keeps exonerate's output")
    options = parser.parse_args()
    fly, train = load_model("fly"), partial(train_nuclear_model, name="half")
    with TemporaryDirectory() as scratch:
        cache = options.cache or Path(scratch)
        choosing = results(list(held_out(read_loci(options, "train"), train)), cache)
        test = results([(locus, fly) for locus in read_loci(options, "test")], cache)
    best = {
        form: max(grid, key=lambda bonus: merit(sum(choosing[form, bonus], Accuracy())))
        for form, grid in GRIDS.items()
    }
    rows = {"None": (IMPORTED, 0), **{form: (form, best[form]) for form in (WHOLE, POINTS)}}
    rows[IMPORTED] = IMPORTED, DEFAULT
    for title, found in (("training", choosing), ("test", test)):
        print_table(
            f"The {len(found[IMPORTED, 0])} {title} loci; sensitivity / precision:",
            ["Hints", "Bonus", "Genes", "Exons", "Gain over points (95% interval)"],
            (
                [name, f"{key[1]:g}", *_cells(found[key]), gain(found[key], found[rows[POINTS]])]
                for name, key in rows.items()
            ),
        )
    print(f"\nChosen for the import: {best[IMPORTED]:g}. Genes of the training loci, by bonus:")
    print(*(f"{bonus:g}: {_cells(choosing[IMPORTED, bonus])[0]}" for bonus in GRIDS[IMPORTED]))


def _cells(accuracies: Sequence[Accuracy]) -> list[str]:
    values = shares(accuracies)
    return [f"{values[at]:.1f}% / {values[at + 1]:.1f}%" for at in (0, 2)]


if __name__ == "__main__":
    main()
