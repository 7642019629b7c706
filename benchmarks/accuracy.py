"""Six-fold cross-validation on whole bare genomes, with calibration and the misses by kind.

python benchmarks/accuracy.py yeasts|moulds --data DIR [--misses]
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise
from pathlib import Path

from trials import SOUND_ONLY, Entry, Predictions, Scorer, entries, heading, predict, scoring_parser

from cristae import Gene, Genome, Record, compare, genetic_code
from cristae.evaluation import conserved_only
from cristae.genome.splicing import slid_to_rules
from cristae.training import train_model

TRAINING_SETS = {"yeasts": ("yeasts",), "moulds": ("yeasts", "moulds")}
SURE = 0.95
BINS = (0.0, 0.5, 0.8, SURE, 1.01)


def run_fold(data: Path, group: str, features: str, fold: int) -> dict[str, Record]:
    known = entries(data, *TRAINING_SETS[group])
    model = train_model([each.record for each in known if each.fold != fold], group)
    tested = (each for each in known if (each.group, each.fold) == (group, fold))
    return predict(model, tested, features)


def judged(entry: Entry, found: Record) -> tuple[Sequence[Gene], Sequence[Gene]]:
    """The reference genes and the predictions that count, as the scorer picks them."""
    genome = entry.record.genome
    true = [slid_to_rules(genome, gene) for gene in entry.record.genes]
    true = [gene for gene in true if entry.group not in SOUND_ONLY or all(gene.groups)]
    return conserved_only(genome, true, found.genes)


def is_among(genome: Genome, gene: Gene, others: Sequence[Gene]) -> bool:
    return compare(genome, others, [gene]).gene.right > 0


def calibration(tested: Sequence[Entry], predictions: Predictions) -> Iterator[str]:
    verdicts = []
    for entry in tested:
        true, found = judged(entry, predictions[entry.accession])
        genome = entry.record.genome
        verdicts += [(g.confidence.gene, is_among(genome, g, true)) for g in found if g.confidence]
    verdicts.sort()
    yield "\n| Confidence | Genes | Mean confidence | Exact |\n|---|--:|--:|--:|"
    for low, high in pairwise(BINS):
        if own := [verdict for verdict in verdicts if low <= verdict[0] < high]:
            mean, exact = (sum(column) / len(own) for column in zip(*own, strict=True))
            yield f"| {low} to {min(high, 1)} | {len(own)} | {mean:.1%} | {exact:.1%} |"
    wrong = [not exact for _, exact in verdicts]
    caught = sum(wrong[: len(wrong) // 5])
    yield f"\nThe least sure fifth holds {caught} of {sum(wrong)} wrong genes."


def kind_of_miss(genome: Genome, true: Gene, found: Sequence[Gene]) -> str:
    """The first that applies. Those that begin "record" carry their own evidence against it."""
    ours = next(
        (g for g in found if g.name == true.name and genome.overlap(g.span, true.span)), None
    )
    if not all(true.groups):
        return "record: a junction fits neither splicing rule"
    if ours is None:
        return "not found"
    code = genetic_code(genome.code or 4)
    wanted, got = true.protein(genome, code), ours.protein(genome, code)
    if len(ours.introns) > len(true.introns):
        extra = [i for i in ours.introns if not any(genome.overlap(i, o) for o in true.introns)]
        sure = ours.confidence and all(
            ours.confidence.introns[ours.introns.index(intron)] >= SURE for intron in extra
        )
        fits = sure and all(slid_to_rules(genome, ours).groups)
        return f"an intron more than the record, {'sure and' if fits else 'unsure or not'} by rule"
    if len(ours.introns) < len(true.introns):
        return "an intron fewer than the record"
    if wanted.endswith(got[1:]) or got.endswith(wanted[1:]):
        codon = "ATG" if true.cds(genome).startswith("ATG") else "not ATG"
        return f"another start; the record's is {codon}"
    return "a shifted junction, or another exon"


def misses(tested: Sequence[Entry], predictions: Predictions) -> Iterator[tuple[str, str]]:
    for entry in tested:
        genome = entry.record.genome
        true, found = judged(entry, predictions[entry.accession])
        for gene in true:
            if not is_among(genome, gene, found):
                yield kind_of_miss(genome, gene, found), f"{entry.accession} {gene.name}"


def main() -> None:
    parser = scoring_parser(__doc__)
    parser.add_argument("group", choices=TRAINING_SETS, help="the set to test")
    parser.add_argument("--misses", action="store_true", help="list each miss")
    parser.add_argument(
        "--features",
        default="proteins",
        help="as for `cristae annotate`; RNAs use the shipped library",
    )
    options = parser.parse_args()
    tested = entries(options.data, options.group)
    with ProcessPoolExecutor(options.jobs) as pool:
        folds = sorted({each.fold for each in tested})
        parts = pool.map(partial(run_fold, options.data, options.group, options.features), folds)
        predictions = {name: record for part in parts for name, record in part.items()}
    print(heading("Set"))
    print(Scorer(options.scorer, options.data).row(options.group, options.group, predictions))
    right = sum(predictions[e.accession].genome.code == e.record.genome.code for e in tested)
    print(f"\nThe chosen code is the record's in {right} of {len(tested)} genomes.")
    print("\n".join(calibration(tested, predictions)))
    found = sorted(misses(tested, predictions))
    print("\n| Kind of miss | Genes |\n|---|--:|")
    for kind, count in Counter(kind for kind, _ in found).most_common():
        print(f"| {kind} | {count} |")
    for kind, gene in found if options.misses else ():
        print(f"{gene}: {kind}")


if __name__ == "__main__":
    main()
