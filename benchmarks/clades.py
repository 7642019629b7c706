"""Protein genes of every group, by six-fold cross-validation with no code or model given.

python benchmarks/clades.py --data DIR --models DIR [--folds 4 5 6] [--sets plants] [--misses]

Each fold has its own models of fungi, animals, corals, protists and plants, and its own RNA
library. The predictions are kept under the folder of the models, as GFF3.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import product
from pathlib import Path

from trials import EVERY_SET, MODELS, Entry, entries, fold_library, fold_model, folds_parser

from cristae import Annotator, Genome, Record, genetic_code
from cristae.annotation.fit_words import fit_warning
from cristae.evaluation.accuracy import same_reading
from cristae.genome import Feature
from cristae.genome.runs import Gap
from cristae.genome.soundness import is_whole
from cristae.genome.splicing import slid_to_rules
from cristae.genome.translation import edit_at
from cristae.training.specimens import listed_edits

SURE = 0.95
ROWS = (
    "Found", "Right but for the start", "Exact", "Introns", "Genetic code", "Own group's model",
    "Trans-spliced, with all exons", "Listed edits", f"Exact, of those at {SURE} or more",
    "Warned of a poor fit", "Found, where warned", "Found, where not warned",
)  # fmt: skip
Tally = Counter[tuple[str, str]]
"""By row, and by `right`, `true` or `predicted`."""


@cache
def annotator_of(data: Path, fold: int, folder: Path) -> Annotator:
    models = [fold_model(data, fold, folder, name) for name in MODELS]
    return Annotator(models, features="all", rna_library=fold_library(data, fold, folder))


def bases_of(genome: Genome, cds: Feature) -> set[tuple[int, int]]:
    parts = cds.local_parts
    return {(genome.wrap(at), p.strand) for p in parts for at in range(p.span.start, p.span.end)}


def genes_of(record: Record, known: Record) -> Iterator[tuple[str, Feature]]:
    """Each CDS of a family, after that family."""
    for cds in record.features:
        if cds.codes and (family := known.clade.family_of(cds.gene_name or cds.name)):
            yield family, cds


def judge(entry: Entry, found: Record, misses: list[str]) -> Tally:
    """A gene is judged only on being found, unless it is whole and its introns fit the rules."""
    known, genome, tally = entry.record, found.genome, Tally()
    true, ours = list(genes_of(known, known)), list(genes_of(found, known))
    # A rebuilt record lacks some families, and lists one copy of each.
    families, spelt = {family for family, _ in true}, {cds.bases(genome) for _, cds in true}

    def count(row: str, right: object, predicted: object = True) -> None:
        tally.update({(row, "right"): bool(right), (row, "true"): 1})
        tally[row, "predicted"] += bool(predicted)

    for family, cds in true:
        own = bases_of(genome, cds)
        rivals = [(len(own & bases_of(genome, f)), f) for name, f in ours if name == family]
        shared, mate = max(rivals, key=lambda each: each[0], default=(0, cds))
        if paired := shared and 2 * shared >= min(len(own), len(mate.bases(genome))):
            ours.remove((family, mate))
        count("Found", paired, paired)
        fault = "" if paired else "missing"
        if Gap.TRANS in cds.gaps or cds.has("trans_splicing"):
            near = paired and shared >= len(own) - 3 * len(cds.parts)
            count(ROWS[6], near and len(mate.parts) == len(cds.parts), paired)
        gene = cds.gene and slid_to_rules(genome, cds.gene)
        if gene and all(gene.groups) and is_whole(known.genome, gene, known.clade):
            other = slid_to_rules(genome, mate.gene) if paired and mate.gene else None
            wanted, got = set(gene.introns), set(other.introns if other else ())
            exact = bool(other and same_reading(genome, gene, other))
            ends = {last_codon(genome, each) for each in (cds, mate)}
            body = exact or (other and wanted == got and len(ends) == 1)
            count(ROWS[1], body, paired)
            count("Exact", exact, paired)
            if paired and mate.confidence and mate.confidence.gene >= SURE:
                count(ROWS[8], exact)
            for side, introns in (("right", wanted & got), ("true", wanted), ("predicted", got)):
                tally["Introns", side] += len(introns)
            fault = fault or ("" if exact else "start" if body else "body")
        if fault:
            got_at = mate.location(genome) if paired else ""
            misses.append(f"{entry.accession} {family} {fault} {cds.location(genome)} {got_at}")
    for family, cds in ours:
        if family in families and cds.bases(genome) not in spelt:
            tally.update((row, "predicted") for row in ROWS[:3])
            misses.append(f"{entry.accession} {family} extra {cds.location(genome)}")
    stated, chosen = genetic_code(entry.code), genetic_code(genome.code or 1)
    coding = [cds.bases(genome)[cds.phase :] for _, cds in true]
    count("Genetic code", all(stated.translate(dna) == chosen.translate(dna) for dna in coding))
    count("Own group's model", found.model == entry.model)
    if listed := listed_edits(known):
        exons = {at for _, cds in true for at, _ in bases_of(genome, cds)}
        called = {each.span.start for each in found.features if edit_at(each)} & exons
        tally[ROWS[7], "right"] += len(listed & called)
        tally[ROWS[7], "true"] += len(listed & exons)
        tally[ROWS[7], "predicted"] += len(called)
    return tally


def last_codon(genome: Genome, cds: Feature) -> int:
    """Where the last codon that codes ends, whatever stop follows it."""
    last, stop = cds.parts[-1], len(cds.bases(genome)) % 3 or 3
    return genome.wrap(last.span.end - stop if last.strand > 0 else last.span.start + stop)


def trial(data: Path, folder: Path, entry: Entry) -> tuple[Tally, list[str]]:
    prediction = annotator_of(data, entry.fold, folder).annotate(entry.bare)
    prediction.write(folder / "predictions" / f"{entry.accession}.gff3")
    misses: list[str] = []
    tally = judge(entry, prediction.record, misses)
    warned = bool(fit_warning(prediction.annotation.warnings))
    tally.update({(ROWS[9], "right"): warned, (ROWS[9], "true"): 1})
    for side in ("right", "true"):
        tally[ROWS[10 if warned else 11], side] = tally["Found", side]
    if warned or prediction.record.model != entry.model or not tally["Genetic code", "right"]:
        chosen = f"model {prediction.record.model}, code {prediction.genome.code}"
        misses.append(f"{entry.accession} {chosen} for {entry.code}{', poor fit' * warned}")
    return tally, misses


def cell(tally: Tally, row: str) -> str:
    right, true, predicted = (tally[row, side] for side in ("right", "true", "predicted"))
    if not true:
        return ""
    precision = f" / {right / predicted:.1%}" if predicted and predicted != true else ""
    return f"{right / true:.1%}{precision} of {true:,}"


def train(data: Path, folder: Path, job: tuple[int, str]) -> None:
    fold, name = job
    fold_model(data, fold, folder, name) if name else fold_library(data, fold, folder)


def show(tallies: dict[str, Tally], sets: Sequence[str]) -> None:
    print(f"| | {' | '.join(sets)} |\n|---|{'--:|' * len(sets)}")
    for row in ROWS:
        print(f"| {row} | {' | '.join(cell(tallies[group], row) for group in sets)} |")


def main() -> None:
    parser = folds_parser(__doc__)
    parser.add_argument("--models", type=Path, required=True, help="keeps the folds' models")
    parser.add_argument("--sets", nargs="+", choices=EVERY_SET, default=EVERY_SET)
    parser.add_argument("--misses", action="store_true", help="list each difference")
    parser.add_argument("--jobs", type=int, default=2, help="processes (2)")
    options = parser.parse_args()
    data, folder = options.data, options.models
    (folder / "predictions").mkdir(parents=True, exist_ok=True)
    tested = [each for each in entries(data, *options.sets) if each.fold in options.folds]
    tested.sort(key=lambda each: each.fold)
    tallies: dict[str, Tally] = defaultdict(Tally)
    with ProcessPoolExecutor(options.jobs) as pool:
        list(pool.map(partial(train, data, folder), product(options.folds, (*MODELS, ""))))
        results = pool.map(partial(trial, data, folder), tested, chunksize=4)
        for entry, (tally, misses) in zip(tested, results, strict=True):
            tallies[entry.group].update(tally)
            if options.misses and misses:
                print(*misses, sep="\n")
    show(tallies, options.sets)


if __name__ == "__main__":
    main()
