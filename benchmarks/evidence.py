"""What each source of evidence does to fungal genes, by its bonus, and the bonus that is best.

python benchmarks/evidence.py --data DIR [--models DIR] [--cache DIR] [--step N]

Each genome is read by a model that did not see its fold. A bonus is chosen on folds 1 to 3. It
needs the Debian packages exonerate and ncbi-blast+.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from evidence_sources import aligned, all_proteins, relatives, with_gene_names, with_mistakes
from fly import print_table
from trials import FUNGAL_SETS, Entry, entries, fold_model, folds_parser, sound_genes

from cristae import Annotator, Gene, Genome, Record, format_gff3, read_hints
from cristae.alignment.proteins.user_proteins import PROTEINS, PROTEINS_BONUS
from cristae.annotation.analysis import Analysis
from cristae.comparison import project_genes
from cristae.comparison.result import BONUSES, hints_for
from cristae.formats.evidence import Filters

CHOOSING_FOLDS = (1, 2, 3)
GRID = (0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0)
SAFETY = 2
"""Evidence must spoil no gene even at this multiple of its bonus. And a gene that a mistaken
annotation spoils counts so many times more than one that is mended."""
FLAWED_SHARE = 1 / 3
"""Of another program's genes: about that of MFannot's in baker's yeast."""
FEWER = 3
"""The lesser trials take every so-manyth genome."""


class Evidence(NamedTuple):
    """The arguments of an analysis, and its groups' default bonuses. The first is fitted."""

    arguments: Mapping[str, Any]
    defaults: Mapping[str, float]


class Case(NamedTuple):
    entry: Entry
    base: Analysis
    near: Entry
    far: Entry
    cache: Path

    def output(self, program: str, other: Entry) -> str:
        kept = self.cache / f"{program}-{self.entry.accession}-{other.accession}.txt"
        return aligned(program, self.entry.bare, all_proteins(other), kept).read_text()

    def imported(self, text: str, *, exact: bool = False) -> Evidence:
        with TemporaryDirectory() as folder:
            path = Path(folder, "imported.txt")
            path.write_text(text)
            file = read_hints(path, [self.entry.bare], filters=Filters(exact=exact))
        return Evidence({"hints": file.hints[self.entry.bare.name]}, file.bonuses)


def exonerate(case: Case, *, far: bool = False, exact: bool = False) -> Evidence:
    return case.imported(case.output("exonerate", case.far if far else case.near), exact=exact)


def named_vulgar(case: Case) -> Evidence:
    """Without the GFF, and so with no identity to filter by."""
    text = re.sub(r"(?m)^.*[ \t]exonerate:.*\n", "", case.output("exonerate", case.near))
    return case.imported(with_gene_names(text, case.near))


def tblastn(case: Case) -> Evidence:
    return case.imported(case.output("tblastn", case.near) or "# TBLASTN\n")


def own_aligner(case: Case, *, far: bool = False) -> Evidence:
    proteins = all_proteins(case.far if far else case.near)
    return Evidence({"proteins": proteins}, {PROTEINS: PROTEINS_BONUS})


def projected(case: Case) -> Evidence:
    source, genome = case.near.record, case.base.genome
    pairs = project_genes(source.genome, source.genes, genome, case.base.model)
    return Evidence({"hints": hints_for(genome, [pair.second for pair in pairs])}, BONUSES)


def annotation(case: Case, *, flawed: bool = False, exact: bool = False) -> Evidence:
    record = case.entry.record
    given = with_mistakes(record) if flawed else Record(record.genome, sound_genes(record))
    return case.imported(format_gff3([given]), exact=exact)


class Trial(NamedTuple):
    """The trials of one `source` share a bonus. One with no source is there for comparison."""

    title: str
    source: str
    evidence: Callable[[Case], Evidence]
    step: int = FEWER


RIGHT = Trial("The record's genes", "annotations", annotation)
FLAWED = Trial("The same, each with a mistake", "annotations", partial(annotation, flawed=True))
TRIALS = (
    Trial("exonerate's GFF, nearest relative", "alignments", exonerate, 1),
    Trial("Its vulgar, proteins named", "alignments", named_vulgar, 1),
    Trial("Its GFF, distant relative", "alignments", partial(exonerate, far=True)),
    Trial("Its GFF, nearest relative, `--exact`", "", partial(exonerate, exact=True)),
    Trial("tblastn, nearest relative", "alignments", tblastn),
    Trial("`--proteins`, nearest relative", "proteins", own_aligner, 1),
    Trial("`--proteins`, distant relative", "proteins", partial(own_aligner, far=True)),
    Trial("The nearest relative's genes, projected", "projection", projected, 2 * FEWER),
    RIGHT,
    FLAWED,
    Trial("The same, `--exact`", "", partial(annotation, flawed=True, exact=True)),
)


def keys(genome: Genome, genes: Iterable[Gene]) -> dict[object, str]:
    """An intron that slides leaves the same gene."""
    return {(g.strand, genome.wrap(g.span.start), g.cds(genome)): g.name for g in genes}


class Tally:
    """Of one trial: the genes spoilt and mended, by bonus and by whether their fold chooses."""

    def __init__(self) -> None:
        self.spoilt: Counter[tuple[float, bool]] = Counter()
        self.mended: Counter[tuple[float, bool]] = Counter()
        self.genomes = self.right = self.genes = 0
        self.default = 0.0
        self.names: list[str] = []

    def add(self, case: Case, annotator: Annotator, evidence: Evidence) -> None:
        entry, genome = case.entry, case.base.genome
        true = keys(genome, sound_genes(entry.record))
        before = keys(genome, case.base.lattice.decode().genes).keys() & true
        self.genomes, self.right = self.genomes + 1, self.right + len(before)
        self.genes += len(true)
        if not evidence.defaults:
            return
        self.default = next(iter(evidence.defaults.values()))
        lattice = annotator.analyse(entry.bare, earlier=case.base, **evidence.arguments).lattice
        for bonus in {*GRID, self.default}:
            own = {group: each * bonus / self.default for group, each in evidence.defaults.items()}
            after = keys(genome, lattice.decode(lattice.defaults.updated(own)).genes).keys() & true
            self.spoilt[bonus, entry.fold in CHOOSING_FOLDS] += len(before - after)
            self.mended[bonus, entry.fold in CHOOSING_FOLDS] += len(after - before)
            if bonus == self.default:
                self.names += sorted(f"{true[k]} of {entry.accession}" for k in before - after)

    def cell(self, bonus: float, *, choosing: bool) -> str:
        return f"{self.spoilt[bonus, choosing]} / {self.mended[bonus, choosing]}"


def chosen(tallies: Mapping[Trial, Tally], source: str) -> float:
    """The largest bonus that is safe. For annotations, the safe one that is best on balance."""
    sound = [own for trial, own in tallies.items() if trial.source == source and trial != FLAWED]
    harmful = [bonus for bonus in GRID if any(own.spoilt[bonus, True] for own in sound)]
    safe = [bonus for bonus in GRID if SAFETY * bonus <= min(harmful, default=GRID[-1])] or [0.0]

    def balance(bonus: float) -> float:
        shares = (tallies[RIGHT], 1 - FLAWED_SHARE), (tallies[FLAWED], FLAWED_SHARE)
        key = bonus, True
        return sum(n * (own.mended[key] - SAFETY * own.spoilt[key]) for own, n in shares)

    return max(safe, key=balance) if source == RIGHT.source else safe[-1]


def report(tallies: Mapping[Trial, Tally]) -> None:
    for title, half in (("1 to 3", True), ("4 to 6", False)):
        print_table(
            f"Genes spoilt / mended in folds {title}, by bonus:",
            ["Evidence", *(f"{bonus:g}" for bonus in GRID)],
            (
                [trial.title, *(own.cell(bonus, choosing=half) for bonus in GRID)]
                for trial, own in tallies.items()
            ),
        )
    print_table(
        "Genes spoilt / mended at the default bonus:",
        ["Evidence", "Genomes", "Right without it", "Bonus", "Folds 1 to 3", "Folds 4 to 6"],
        (
            [trial.title, own.genomes, f"{own.right:,} of {own.genes:,}", f"{own.default:g}"]
            + [own.cell(own.default, choosing=half) for half in (True, False)]
            for trial, own in tallies.items()
        ),
    )
    sources = dict.fromkeys(trial.source for trial in tallies if trial.source)
    print("\nChosen:", ", ".join(f"{each} {chosen(tallies, each):g}" for each in sources))
    for trial, own in tallies.items():
        if own.names and trial.source and trial != FLAWED:
            print(f"Spoilt by {trial.title}: {', '.join(own.names)}")


def main() -> None:
    parser = folds_parser(__doc__)
    parser.add_argument("--models", type=Path, help="a folder that keeps the folds' models")
    parser.add_argument("--cache", type=Path, help="a folder that keeps the aligners' output")
    parser.add_argument("--step", type=int, default=1, help="take every so-manyth genome")
    sources = sorted({trial.source for trial in TRIALS} - {""})
    parser.add_argument("--sources", nargs="+", choices=sources, help="those to try (all)")
    options = parser.parse_args()
    trials = [each for each in TRIALS if not options.sources or each.source in options.sources]
    every = entries(options.data, *FUNGAL_SETS, every=True)
    tested = sorted((each for each in every if each.fold in options.folds), key=lambda e: e.fold)
    tallies: defaultdict[Trial, Tally] = defaultdict(Tally)
    with TemporaryDirectory() as scratch:
        for index, entry in enumerate(tested[:: options.step]):
            annotator = Annotator(fold_model(options.data, entry.fold, options.models))
            base, cache = annotator.analyse(entry.bare), options.cache or Path(scratch)
            case = Case(entry, base, *relatives(entry, every), cache)
            for trial in trials:
                if not index % trial.step:
                    tallies[trial].add(case, annotator, trial.evidence(case))
    report(tallies)


if __name__ == "__main__":
    main()
