"""How often the records have the predicted tRNAs and ORFs of each grade.

The thresholds were chosen on folds 1 to 3. The shipped models are used, and have seen many of these
genomes. A record judges only the kinds that it lists: a tRNA by its place, and an ORF by its stop.
"""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from rnas import same_place
from trials import EVERY_SET, Entry, entries, folds_parser

from cristae import Annotator
from cristae.annotation.result import Grade, Score, score_of
from cristae.orfs.frames import stop_of


def judged(entry: Entry) -> Iterator[tuple[Score, bool]]:
    """Each score, and whether the record has its feature."""
    annotation = Annotator(features="all").annotate(entry.bare).annotation
    genome = entry.record.genome
    trnas = [each for each in entry.record.features if each.kind == "tRNA"]
    stops = {stop_of(genome, gene.span, gene.strand) for gene in entry.record.genes}
    lists_orfs = any(gene.name not in annotation.clade for gene in entry.record.genes)
    for feature in annotation.described:
        if not (score := score_of(annotation, feature)):
            continue
        if feature.kind == "tRNA" and trnas:
            yield score, any(same_place(genome, feature, each) for each in trnas)
        elif feature.codes and lists_orfs:
            yield score, stop_of(genome, feature.span, feature.strand) in stops


def complete(data: Path, folds: list[int]) -> list[Entry]:
    """A record with no tRNA lists only its conserved genes."""
    own = (each for each in entries(data, *EVERY_SET, every=True) if each.fold in folds)
    return [each for each in own if any(f.kind == "tRNA" for f in each.record.features)]


def main() -> None:
    arguments = folds_parser(__doc__).parse_args()
    outcomes: dict[tuple[str, Grade], list[bool]] = defaultdict(list)
    tested = complete(arguments.data, arguments.folds)
    for entry in tested:
        for score, recorded in judged(entry):
            outcomes["ORF" if score.kind == "CDS" else score.kind, score.grade].append(recorded)
    print(f"{len(tested)} genomes\n")
    print("| Kind | Grade | Predicted | In the record |\n|---|---|--:|--:|")
    for (kind, grade), own in sorted(outcomes.items()):
        print(f"| {kind} | {grade} | {len(own):,} | {sum(own) / len(own):.1%} |")


if __name__ == "__main__":
    main()
