"""Intron ORFs of the moulds, by cross-validation.

For each fold, the ORF profiles, the rnl profile and the gene model's parts are trained on the
other folds, and the introns are predicted with those. The weights are the untrained ones, which
saw no genome. An ORF is right if a CDS of the record has the same stop codon.
"""

from collections import Counter
from pathlib import Path

from trials import Entry, entries, folds_parser

from cristae import Annotator, Gene, Genome, Record, Span, Strand
from cristae.annotation.description import orfs_beside
from cristae.formats.trained.model import read_model, write_model
from cristae.genome import genetic_code
from cristae.genome.clade import general_clade
from cristae.models import Model
from cristae.orfs import OrfClass, OrfProfiles, open_frames
from cristae.rna import BONUSES, find_rrnas, rna_hints
from cristae.rna.library import RnaLibrary
from cristae.training.examples import examples_from
from cristae.training.orfs import stated_class, train_orf_profiles
from cristae.training.parts import train_parts
from cristae.training.rna_profiles import train_rrna_profile

Stop = tuple[Strand, int]


def stop_of(gene: Gene, genome: Genome) -> Stop:
    last = gene.span.end - 1 if gene.strand is Strand.FORWARD else gene.span.start
    return gene.strand, last % len(genome)


def within(stop: Stop, introns: list[Span], genome: Genome) -> bool:
    return any(genome.overlap(Span(stop[1], stop[1] + 1), intron) for intron in introns)


def recorded(record: Record) -> tuple[dict[Stop, OrfClass | None], list[Span]]:
    """The stated class of each CDS of no family, and the introns of conserved and rRNA genes."""
    genome = record.genome
    conserved = [gene for gene in record.genes if gene.name in general_clade()]
    rrnas = [each.shape for each in record.features if each.kind == "rRNA"]
    introns = [intron for gene in (*conserved, *filter(None, rrnas)) for intron in gene.introns]
    known = {stop_of(gene, genome) for gene in conserved}
    classes = {
        stop: stated_class(feature)
        for feature in record.features
        if feature.gene and (stop := stop_of(feature.gene, genome)) not in known
    }
    return classes, introns


def count(model: Model, library: RnaLibrary, profiles: OrfProfiles, entry: Entry) -> Counter[str]:
    rnas = find_rrnas(entry.bare, animal=False, library=library)
    hints = rna_hints(entry.bare, rnas)
    decoding = Annotator(model).annotate(entry.bare, hints=hints, bonuses=BONUSES)
    genome = decoding.genome
    frames = open_frames(genome, genetic_code(genome.code or model.usual_code), profiles)
    orfs = orfs_beside(genome, decoding.genes, rnas, frames)
    found = {stop_of(orf.gene, genome): orf for orf in orfs}
    classes, introns = recorded(entry.record)
    wanted = [stop for stop in classes if within(stop, introns, genome)]
    hosted = [stop for stop, orf in found.items() if orf.host]
    classed = [stop for stop in hosted if found[stop].kind]
    labelled = [stop for stop in wanted if stop in found and classes[stop]]
    return Counter(
        {
            "Sensitivity": sum(stop in found for stop in wanted),
            "Sensitivity, and placed in a predicted intron": len(set(wanted) & set(hosted)),
            "recorded": len(wanted),
            "Precision": sum(stop in classes for stop in hosted),
            "predicted": len(hosted),
            "Precision, in records that list an intron ORF": sum(s in classes for s in hosted)
            * bool(wanted),
            "predicted where listed": len(hosted) * bool(wanted),
            "Predicted ones that have a class": len(classed),
            "Class agreement": sum(found[stop].kind is classes[stop] for stop in labelled),
            "Another class": sum(found[s].kind not in (classes[s], None) for s in labelled),
            "labelled": len(labelled),
        }
    )


ROWS = {
    "Sensitivity": "recorded",
    "Sensitivity, and placed in a predicted intron": "recorded",
    "Precision": "predicted",
    "Precision, in records that list an intron ORF": "predicted where listed",
    "Predicted ones that have a class": "predicted",
    "Class agreement": "labelled",
    "Another class": "labelled",
}
"""Each measure, and the count that it is a share of."""


def main() -> None:
    parser = folds_parser(__doc__)
    parser.add_argument("--models", type=Path, help="a folder that keeps each fold's gene model")
    arguments = parser.parse_args()
    every, total = entries(arguments.data, "yeasts", "moulds"), Counter[str]()
    for fold in arguments.folds:
        others = [each for each in every if each.fold != fold]
        kept = arguments.models and arguments.models / f"{fold}.model"
        if kept and kept.exists():
            model = read_model(kept)
        else:
            model = train_parts(examples_from([each.record for each in others]), "held out")
            if kept:
                write_model(model, kept)
        moulds = [each.record for each in others if each.group == "moulds"]
        profiles = train_orf_profiles(moulds)
        rrnas = (train_rrna_profile(moulds, name, model.clade) for name in ["rnl"])
        library = RnaLibrary("held out", (), tuple(filter(None, rrnas)), ())
        for each in every:
            if (each.fold, each.group) == (fold, "moulds"):
                total += count(model, library, profiles, each)
    print("| Measure | Share | Count |\n|---|--:|--:|")
    for title, whole in ROWS.items():
        part, size = total[title], total[whole]
        print(f"| {title} | {part / max(size, 1):.1%} | {part} of {size} |")


if __name__ == "__main__":
    main()
