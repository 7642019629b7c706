"""Six-fold cross-validation on whole bare fungal genomes: exact genes, confidences and misses.

python benchmarks/accuracy.py --data DIR [--models DIR] [--misses]
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from trials import (
    FOLDS,
    FUNGAL_SETS,
    Entry,
    Scorer,
    entries,
    fold_model,
    heading,
    scoring_parser,
    sound_genes,
)

from cristae import Annotator, Gene, Genome, Record, genetic_code
from cristae.alignment.proteins import align_families
from cristae.annotation.finders import core_spans
from cristae.decoding.alternatives import alternatives
from cristae.evaluation import same_structure

SURE = 0.95
BINS = (0.0, 0.5, 0.8, SURE, 1.01)
ALTERNATIVES = 5
EXACT, OTHER_START, NOT_FOUND = "Exact", "Another start", "Not found"


class Verdict(NamedTuple):
    """On one gene of a record. `aligned` is the outcome of the aligner's best structure.

    `listed` says whether the record's structure is among the first alternatives. `followed` is the
    outcome once the genes of the fold's other species count as accepted.
    """

    accession: str
    group: str
    fold: int
    name: str
    outcome: str
    aligned: str
    confidence: float
    listed: bool
    followed: str


def counterpart(genome: Genome, true: Gene, found: Sequence[Gene]) -> Gene | None:
    own = [each for each in found if each.name == true.name]
    best = max(own, key=lambda each: genome.overlap(each.span, true.span), default=None)
    return best if best and genome.overlap(best.span, true.span) else None


def outcome(genome: Genome, true: Gene, ours: Gene | None) -> str:
    if ours is None:
        return NOT_FOUND
    if same_structure(genome, true, ours):
        return EXACT
    if more := len(ours.introns) - len(true.introns):
        return f"An intron {'more' if more > 0 else 'fewer'} than the record"
    code = genetic_code(genome.code or 4)
    wanted, got = true.protein(genome, code), ours.protein(genome, code)
    if wanted.endswith(got[1:]) or got.endswith(wanted[1:]):
        return OTHER_START
    return "A shifted junction, or another exon"


def run_entry(
    annotator: Annotator, entry: Entry, accepted: Sequence[tuple[str, str]]
) -> tuple[Record, list[Verdict]]:
    found, genome = annotator.annotate(entry.bare), entry.record.genome
    genes = found.posterior().genes
    model = found.analysis.model
    aligned = [each.best.gene for each in align_families(found.genome, model, cores=core_spans)]
    aided = annotator.analyse(entry.bare, accepted=accepted, earlier=found.analysis)
    followed = aided.lattice.decode().genes
    verdicts = []
    for true in sound_genes(entry.record):
        ours = counterpart(genome, true, genes)
        own = outcome(genome, true, ours)
        rivals = alternatives(found.decoding, ours, ALTERNATIVES) if ours and own != EXACT else ()
        verdicts.append(
            Verdict(
                entry.accession,
                entry.group,
                entry.fold,
                true.name,
                own,
                outcome(genome, true, counterpart(genome, true, aligned)),
                ours.confidence.gene if ours and ours.confidence else 0.0,
                any(same_structure(genome, true, each.gene) for each in rivals),
                outcome(genome, true, counterpart(genome, true, followed)),
            )
        )
    return Record(found.genome, genes), verdicts


def run_fold(
    data: Path, models: Path | None, features: str, fold: int
) -> dict[str, tuple[Record, list[Verdict]]]:
    annotator = Annotator(fold_model(data, fold, models), features=features)
    tested = [each for each in entries(data, *FUNGAL_SETS) if each.fold == fold]
    proteins = [
        (species(each), (gene.name, gene.protein(genome, genetic_code(genome.code or 4))))
        for each in tested
        for genome in [each.record.genome]
        for gene in sound_genes(each.record)
    ]
    return {
        each.accession: run_entry(
            annotator, each, [p for own, p in proteins if own != species(each)]
        )
        for each in tested
    }


def species(entry: Entry) -> list[str]:
    return entry.record.organism.split()[:2]


def share(verdicts: Sequence[Verdict], holds: Callable[[Verdict], bool]) -> str:
    return f"{sum(map(holds, verdicts)) / max(len(verdicts), 1):.1%}"


def summary(verdicts: Sequence[Verdict]) -> dict[str, object]:
    found = [each for each in verdicts if each.outcome != NOT_FOUND]
    differing = [each for each in found if each.outcome != EXACT]
    return {
        "Genes": len(verdicts),
        "Right, or right but for the start": share(
            verdicts, lambda each: each.outcome in (EXACT, OTHER_START)
        ),
        "Not exact": sum(each.outcome != EXACT for each in verdicts),
        "Not exact, by the aligner alone": sum(each.aligned != EXACT for each in verdicts),
        f"Under {SURE}": share(found, lambda each: each.confidence < SURE),
        f"Of those that differ, under {SURE}": share(differing, lambda v: v.confidence < SURE),
        f"Of those that differ, the record's among {ALTERNATIVES} alternatives": share(
            differing, lambda each: each.listed
        ),
        "Mended by accepted genes": sum(v.outcome != EXACT == v.followed for v in verdicts),
        "Spoilt by accepted genes": sum(v.outcome == EXACT != v.followed for v in verdicts),
    }


def summaries(verdicts: Sequence[Verdict]) -> Iterator[str]:
    columns = {
        "Folds 1 to 3": summary([each for each in verdicts if each.fold <= 3]),
        "Folds 4 to 6": summary([each for each in verdicts if each.fold > 3]),
        "All": summary(verdicts),
    }
    yield f"\n| | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}"
    for title in columns["All"]:
        yield f"| {title} | {' | '.join(str(each[title]) for each in columns.values())} |"


def calibration(verdicts: Sequence[Verdict]) -> Iterator[str]:
    found = [each for each in verdicts if each.outcome != NOT_FOUND]
    yield "\n| Confidence | Genes | Mean confidence | Exact |\n|---|--:|--:|--:|"
    for low, high in pairwise(BINS):
        if own := [each for each in found if low <= each.confidence < high]:
            mean = sum(each.confidence for each in own) / len(own)
            exact = share(own, lambda each: each.outcome == EXACT)
            yield f"| {low} to {min(high, 1)} | {len(own)} | {mean:.1%} | {exact} |"


def misses(verdicts: Sequence[Verdict]) -> Iterator[str]:
    yield "\n| Difference | The aligner alone | Cristae |\n|---|--:|--:|"
    ours, alone = Counter(v.outcome for v in verdicts), Counter(v.aligned for v in verdicts)
    for kind, _ in (ours + alone).most_common():
        if kind != EXACT:
            yield f"| {kind} | {alone[kind]} | {ours[kind]} |"


def main() -> None:
    parser = scoring_parser(__doc__)
    parser.add_argument("--models", type=Path, help="a folder that keeps the folds' models")
    parser.add_argument("--misses", action="store_true", help="list each miss")
    parser.add_argument(
        "--features",
        default="proteins",
        help="as for `cristae annotate`; RNAs use the shipped library",
    )
    options = parser.parse_args()
    tested = entries(options.data, *FUNGAL_SETS)
    with ProcessPoolExecutor(options.jobs) as pool:
        parts = pool.map(partial(run_fold, options.data, options.models, options.features), FOLDS)
        results = {name: result for part in parts for name, result in part.items()}
    print(heading("Set"))
    for group in FUNGAL_SETS:
        own = {e.accession: results[e.accession][0] for e in tested if e.group == group}
        print(Scorer(options.scorer, options.data).row(group, group, own))
    right = sum(results[e.accession][0].genome.code == e.record.genome.code for e in tested)
    print(f"\nThe chosen code is the record's in {right} of {len(tested)} genomes.")
    verdicts = [verdict for _, own in results.values() for verdict in own]
    print(*summaries(verdicts), *misses(verdicts), *calibration(verdicts), sep="\n")
    for each in verdicts if options.misses else ():
        if each.outcome != EXACT:
            print(f"{each.accession} {each.name}, at {each.confidence:.3f}: {each.outcome}")


if __name__ == "__main__":
    main()
