"""What each source of evidence does to fungal genes, by its bonus, and the bonus that is best.

python benchmarks/evidence.py --data DIR [--models DIR] [--cache DIR] [--sources NAME...]

The genomes are those with five introns or more, each read by a model that did not see its fold. A
bonus is chosen on folds 1 to 3. It needs the Debian packages exonerate and ncbi-blast+.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from evidence_sources import aligned, all_proteins, relatives, with_mistakes
from fly import print_table
from trials import FUNGAL_SETS, Entry, entries, fold_model, folds_parser, sound_genes

from cristae import Annotator, Gene, Genome, Record, format_gff3, read_hints
from cristae.alignment.proteins.user_proteins import PROTEINS, PROTEINS_BONUS
from cristae.annotation.analysis import Analysis
from cristae.comparison import project_genes
from cristae.comparison.result import BONUSES, hints_for

FEWEST_INTRONS = 5
CHOOSING_FOLDS = (1, 2, 3)
GRID = (0.5, 1.0, 2.0, 3.0, 5.0, 8.0, 12.0, 20.0)
SAFETY = 1.5
"""A relative's evidence must spoil no gene even at this multiple of its bonus."""
FLAWED_SHARE = 1 / 3
"""Of another program's genes. MFannot gets three of the eight in baker's yeast wrong."""


class Evidence(NamedTuple):
    """The arguments of an analysis, and its groups' default bonuses. The first is the one fitted."""

    arguments: Mapping[str, Any]
    defaults: Mapping[str, float]


class Case(NamedTuple):
    entry: Entry
    base: Analysis
    relatives: Mapping[str, Sequence[Entry]]
    folder: Path


def imported(case: Case, text: str) -> Evidence:
    with TemporaryDirectory() as folder:
        path = Path(folder, "imported.txt")
        path.write_text(text)
        file = read_hints(path, [case.entry.bare])
    return Evidence({"hints": file.hints[case.entry.bare.name]}, file.bonuses)


def by_program(program: str, case: Case, distance: str) -> Evidence:
    outputs = (
        aligned(
            program,
            case.entry.bare,
            all_proteins(other),
            case.folder / f"{program}-{case.entry.accession}-{other.accession}.txt",
        )
        for other in case.relatives[distance]
    )
    return imported(case, "".join(outputs))


def own_aligner(case: Case, distance: str) -> Evidence:
    (other,) = case.relatives[distance]
    return Evidence({"proteins": all_proteins(other)}, {PROTEINS: PROTEINS_BONUS})


def projected(case: Case, distance: str) -> Evidence:
    source, genome = case.relatives[distance][0].record, case.base.genome
    pairs = project_genes(source.genome, source.genes, genome, case.base.model)
    return Evidence({"hints": hints_for(genome, [pair.second for pair in pairs])}, BONUSES)


def annotation(case: Case, variant: str) -> Evidence:
    record = case.entry.record
    given = (
        Record(record.genome, sound_genes(record)) if variant == "right" else with_mistakes(record)
    )
    return imported(case, format_gff3([given]))


SOURCES: dict[str, tuple[Callable[[Case, str], Evidence], tuple[str, ...]]] = {
    "exonerate": (partial(by_program, "exonerate"), ("near", "far", "both")),
    "tblastn": (partial(by_program, "tblastn"), ("near", "far")),
    "proteins": (own_aligner, ("near", "far")),
    "projection": (projected, ("near", "far")),
    "annotation": (annotation, ("right", "flawed")),
}


def keys(genome: Genome, genes: Iterable[Gene]) -> dict[object, str]:
    """An intron that slides leaves the same gene."""
    return {(g.strand, genome.wrap(g.span.start), g.cds(genome)): g.name for g in genes}


class Tally:
    """Counts by source, variant, bonus (None for the default), half of the folds and outcome."""

    def __init__(self) -> None:
        self.counts: Counter[tuple[object, ...]] = Counter()
        self.defaults: dict[str, float] = {}
        self.spoilt: defaultdict[str, list[str]] = defaultdict(list)

    def add(self, case: Case, annotator: Annotator, sources: Sequence[str]) -> None:
        entry, genome = case.entry, case.base.genome
        choosing = entry.fold in CHOOSING_FOLDS
        true = keys(genome, sound_genes(entry.record))
        before = keys(genome, case.base.lattice.decode().genes).keys() & true
        self.counts.update({"genomes": 1, "genes": len(true), "right": len(before)})
        for source in sources:
            make, variants = SOURCES[source]
            for variant in variants:
                arguments, defaults = make(case, variant)
                lattice = annotator.analyse(entry.bare, earlier=case.base, **arguments).lattice
                usual = next(iter(defaults.values()), None)
                if usual is None:
                    continue
                self.defaults[source] = usual
                for bonus in {*GRID, usual}:
                    own = {group: each * bonus / usual for group, each in defaults.items()}
                    after = keys(genome, lattice.decode(lattice.defaults.updated(own)).genes)
                    after = after.keys() & true
                    self.counts[source, variant, bonus, choosing, "spoilt"] += len(before - after)
                    self.counts[source, variant, bonus, choosing, "mended"] += len(after - before)
                    if bonus == usual and variant != "flawed":
                        names = (
                            f"{true[k]} of {entry.accession} ({variant})" for k in before - after
                        )
                        self.spoilt[source] += sorted(names)

    def chosen(self, source: str) -> float:
        """For a relative's evidence, the largest safe bonus; for an annotation, the best on balance."""

        def count(bonus: float, variant: str, outcome: str) -> int:
            return self.counts[source, variant, bonus, True, outcome]

        def balance(bonus: float) -> float:
            right, flawed = (
                count(bonus, each, "mended") - count(bonus, each, "spoilt") for each in variants
            )
            return (1 - FLAWED_SHARE) * right + FLAWED_SHARE * flawed

        variants = SOURCES[source][1]
        if source == "annotation":
            return max(GRID, key=balance)
        harmful = [b for b in GRID if any(count(b, each, "spoilt") for each in variants)]
        return max((b for b in GRID if all(SAFETY * b < bad for bad in harmful)), default=GRID[0])

    def cell(self, source: str, variant: str, bonus: float, *halves: bool) -> str:
        return " / ".join(
            str(sum(self.counts[source, variant, bonus, half, outcome] for half in halves))
            for outcome in ("spoilt", "mended")
        )


def report(tally: Tally) -> Iterator[str]:
    rows = [(source, variant) for source in tally.defaults for variant in SOURCES[source][1]]
    for title, half in (("1 to 3", True), ("4 to 6", False)):
        print_table(
            f"Genes spoilt / mended in folds {title}, by bonus:",
            ["Source", *(f"{bonus:g}" for bonus in GRID)],
            ([", ".join(row), *(tally.cell(*row, bonus, half) for bonus in GRID)] for row in rows),
        )
    print_table(
        "Genes spoilt / mended at the default bonus:",
        ["Source", "Chosen", "Default", "Folds 1 to 3", "Folds 4 to 6", "All"],
        (
            [
                f"{source}, {variant}",
                f"{tally.chosen(source):g}",
                f"{tally.defaults[source]:g}",
                *(
                    tally.cell(source, variant, tally.defaults[source], *halves)
                    for halves in ((True,), (False,), (True, False))
                ),
            ]
            for source, variant in rows
        ),
    )
    genomes, genes, right = (tally.counts[each] for each in ("genomes", "genes", "right"))
    yield f"\n{genomes} genomes. With no evidence, {right} of {genes} genes are right."
    yield from (f"Spoilt by {s}: {', '.join(own)}" for s, own in tally.spoilt.items() if own)


def main() -> None:
    parser = folds_parser(__doc__)
    parser.add_argument("--models", type=Path, help="a folder that keeps the folds' models")
    parser.add_argument("--cache", type=Path, help="a folder that keeps the aligners' output")
    parser.add_argument("--sources", nargs="+", choices=SOURCES, default=list(SOURCES))
    parser.add_argument("--step", type=int, default=1, help="take every so-manyth genome")
    options = parser.parse_args()
    every, tally = entries(options.data, *FUNGAL_SETS, every=True), Tally()
    rich = [
        each
        for each in every
        if each.fold in options.folds
        and sum(len(gene.introns) for gene in sound_genes(each.record)) >= FEWEST_INTRONS
    ]
    with TemporaryDirectory() as scratch:
        for entry in rich[:: options.step]:
            annotator = Annotator(fold_model(options.data, entry.fold, options.models))
            base, folder = annotator.analyse(entry.bare), options.cache or Path(scratch)
            tally.add(
                Case(entry, base, relatives(entry, every), folder), annotator, options.sources
            )
    print(*report(tally), sep="\n")


if __name__ == "__main__":
    main()
