"""Animal protein genes by six-fold cross-validation, with held-out tRNA models too.

python benchmarks/animals.py --data DIR [--all]
"""

from collections import Counter

from trials import data_parser, entries

from cristae import Annotator, Gene, Genome
from cristae.training import train_model
from cristae.training.rna import train_library


def is_found(genome: Genome, gene: Gene, other: Gene) -> bool:
    """With the same name and strand, over most of the gene's length."""
    alike = (gene.name, gene.strand) == (other.name, other.strand)
    return alike and 2 * genome.overlap(gene.span, other.span) > len(gene.span)


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument(
        "--all", action="store_true", help="every listed animal, not just the shipped model's 27"
    )
    options = parser.parse_args()
    animals = entries(options.data, "animals", every=options.all)
    counts: Counter[str] = Counter()
    for fold in sorted({each.fold for each in animals}):
        training = [each.record for each in animals if each.fold != fold]
        model, library = train_model(training, "animal"), train_library(training)
        annotator = Annotator(model, features="proteins,trnas", rna_library=library)
        for entry in (each for each in animals if each.fold == fold):
            found, record = annotator.annotate(entry.bare), entry.record
            pairs = [
                (true, ours)
                for true in record.genes
                for ours in found.genes
                if is_found(record.genome, true, ours)
            ]
            counts["genes in the records"] += len(record.genes)
            counts["genes predicted"] += len(found.genes)
            counts["found and named"] += len({true for true, _ in pairs})
            counts["exact"] += sum(true.exons == ours.exons for true, ours in pairs)
            counts["genomes"] += 1
            counts["with the record's code"] += found.genome.code == record.genome.code
    print(*(f"{title}: {count}" for title, count in counts.items()), sep="\n")


if __name__ == "__main__":
    main()
