"""tRNAs, rRNAs and intron cores by six-fold cross-validation, and what their hints add to proteins.

python benchmarks/rnas.py --data DIR [--folds 3 4 5] [--proteins]
"""

import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from trials import Entry, entries, folds_parser, sound_genes

from cristae import Genome, Hint, load_model
from cristae.alignment.proteins import align_families, hints_from
from cristae.decoding import Lattice
from cristae.evaluation import Accuracy, compare, conserved_only
from cristae.genome import Feature, Span, Strand
from cristae.genome.splicing import slid_to_rules, splicing_rule
from cristae.models import Model
from cristae.rna import RnaLibrary, core_hints, find_cores, find_rrnas, find_trnas, rna_hints
from cristae.training.crf import parameters_of, with_parameters
from cristae.training.examples import examples_from
from cristae.training.parts import train_parts
from cristae.training.rna import train_library
from cristae.training.rna_cloverleaves import amino_acid_of
from cristae.training.rna_profiles import rrna_name

SETS = ("moulds", "animals", "yeasts")
TRNA_SLACK, RRNA_SLACK = 10, 30
TRIALS = ((0, 0), (4, 0), (50, 0), (0, 2), (0, 16))
"""The bonuses of `rnas` and `cores`."""


def near(genome: Genome, one: Feature, other: Feature, end: int, slack: int) -> bool:
    """Whether their 5' (0) or 3' (1) ends are within `slack` bases."""
    a, b = ((f.span.start, f.span.end)[:: f.strand][end] for f in (one, other))
    return one.strand is other.strand and (a - b + slack) % len(genome) <= 2 * slack


def introns_of(genome: Genome, feature: Feature) -> set[tuple[Span, Strand]]:
    exons = pairwise(sorted(part.span for part in feature.parts))
    introns = (Span(a.end, b.start) for a, b in exons if a.end < b.start)
    return {(s.shifted(genome.wrap(s.start) - s.start), feature.strand) for s in introns}


class Tally:
    """Shares, each under a title and a set of genomes."""

    def __init__(self) -> None:
        self.outcomes: dict[str, dict[str, list[bool]]] = defaultdict(lambda: defaultdict(list))

    def add(self, title: str, entry: Entry, outcome: object) -> None:
        self.outcomes[title][entry.group].append(bool(outcome))

    def show(self) -> None:
        print(f"| | {' | '.join(SETS)} |\n|---|--:|--:|--:|")
        for title, sets in sorted(self.outcomes.items()):
            shares = (sets[name] for name in SETS)
            cells = (
                f"{sum(each) / len(each):.1%} of {len(each)}" if each else "" for each in shares
            )
            print(f"| {title} | {' | '.join(cells)} |")


def judge_trnas(tally: Tally, entry: Entry, found: Sequence[Feature]) -> None:
    genome = entry.record.genome
    true = [each for each in entry.record.features if each.kind == "tRNA"]
    for known in true:
        matches = [each for each in found if near(genome, known, each, 0, TRNA_SLACK)]
        tally.add("tRNA sensitivity", entry, matches)
        if matches:
            same = amino_acid_of(known) == amino_acid_of(matches[0])
            tally.add("tRNAs found with the record's amino acid", entry, same)
    for each in found if true else ():
        tally.add("tRNA precision", entry, any(near(genome, k, each, 0, TRNA_SLACK) for k in true))


def judge_rrnas(tally: Tally, entry: Entry, found: Sequence[Feature]) -> None:
    """A gene is found if a call of its name and strand shares half of the shorter of the two."""
    genome = entry.record.genome

    def same(one: Feature, other: Feature) -> bool:
        shorter = min(len(one.span), len(other.span))
        return one.strand is other.strand and 2 * genome.overlap(one.span, other.span) >= shorter

    for name in ("rns", "rnl"):
        true = [each for each in entry.record.features if rrna_name(each) == name]
        calls = [each for each in found if each.name == name]
        tally.add(f"{name} called, recorded or not", entry, calls)
        if not true:
            continue
        pairs = [(known, each) for known in true for each in calls if same(known, each)]
        tally.add(f"{name} found", entry, pairs)
        if not pairs:
            shown = [[f.location(genome) for f in side] for side in (true, calls)]
            print(f"{entry.accession} {name}: recorded {shown[0]}, called {shown[1]}")
        for each in calls:
            tally.add("rRNA precision", entry, any(same(known, each) for known in true))
        for known, each in pairs[:1]:
            for end in (0, 1):
                close = near(genome, known, each, end, RRNA_SLACK)
                tally.add(f"rRNA ends within {RRNA_SLACK} bases", entry, close)
            for intron in introns_of(genome, known):
                met = any(genome.overlap(intron[0], other) for other, _ in introns_of(genome, each))
                tally.add("rRNA introns overlapped", entry, met)
                if splicing_rule(genome, *intron):
                    tally.add(
                        "rRNA introns that fit a rule, exact",
                        entry,
                        intron in introns_of(genome, each),
                    )


def judge(tally: Tally, entry: Entry, library: RnaLibrary) -> tuple[Hint, ...]:
    genome, animal = entry.record.genome, entry.group == "animals"
    trnas = find_trnas(genome, animal=animal, library=library)
    rrnas = find_rrnas(genome, animal=animal, library=library, trnas=trnas)
    cores = find_cores(genome, library)
    judge_trnas(tally, entry, [each.feature() for each in trnas])
    judge_rrnas(tally, entry, [each.feature() for each in rrnas])
    genes = [slid_to_rules(genome, gene) for gene in entry.record.genes]
    for gene in genes:
        for intron, group in zip(gene.introns, gene.groups, strict=True):
            inside = (c for c in cores if genome.overlap(c.span, intron) == len(c.span))
            if group:
                has = any((core.group, core.strand) == (group, gene.strand) for core in inside)
                tally.add(f"Group {group.value} introns with a core", entry, has)
    for core in cores:
        hosts = (each for each in (*genes, *rrnas) if each.strand is core.strand)
        shared = (genome.overlap(core.span, intron) for each in hosts for intron in each.introns)
        tally.add("Cores wholly in a recorded or an rRNA's intron", entry, len(core.span) in shared)
    return (*rna_hints(genome, (*trnas, *rrnas)), *core_hints(genome, cores, rrnas))


def protein_model(training: Sequence[Entry]) -> Model:
    """Profiles, signals and lengths are held out. The few weights are the shipped model's."""
    examples = examples_from([each.record for each in training if each.group != "animals"])
    return with_parameters(train_parts(examples, "held out"), parameters_of(load_model("fungi")))


class ProteinTally:
    """Accuracy on the conserved genes whose introns fit a rule, under each of the TRIALS."""

    def __init__(self) -> None:
        self.accuracy: dict[tuple, Accuracy] = defaultdict(Accuracy)
        self.on_rnas: Counter[tuple] = Counter()

    def add(self, entry: Entry, model: Model, hints: Sequence[Hint]) -> None:
        genome = entry.record.genome
        sound = sound_genes(entry.record)
        rnas = [p.span for f in entry.record.features if f.kind[1:] == "RNA" for p in f.parts]
        aligned = hints_from(genome, align_families(genome, model))
        for given, trials in ((hints, TRIALS[1:]), ((), TRIALS[:1])):
            lattice = Lattice(genome, model, (*aligned, *given))
            for trial in trials:
                bonuses = lattice.defaults.updated(dict(zip(("rnas", "cores"), trial, strict=True)))
                genes, key = lattice.decode(bonuses).genes, (entry.group, *trial)
                self.accuracy[key] += compare(genome, *conserved_only(genome, sound, genes))
                exons = [exon for gene in genes for exon in gene.exons]
                self.on_rnas[key] += sum(genome.overlap(a, b) for a in exons for b in rnas)

    def show(self) -> None:
        print("\n| Set | `rnas` | `cores` | Genes | Introns | Coding bases on RNAs |")
        print("|---|--:|--:|--:|--:|--:|")
        for key, accuracy in sorted(self.accuracy.items()):
            cells = [
                f"{counts.sensitivity:.1%} / {counts.precision:.1%} of {counts.reference}"
                for counts in (accuracy.gene, accuracy.intron)
            ]
            print(f"| {' | '.join(map(str, (*key, *cells, self.on_rnas[key])))} |")


def main() -> None:
    parser = folds_parser(__doc__)
    parser.add_argument("--proteins", action="store_true", help="also measure the hints")
    options = parser.parse_args()
    every = entries(options.data, *SETS)
    tally, proteins, seconds = Tally(), ProteinTally(), []
    for fold in options.folds:
        training = [each for each in every if each.fold != fold]
        library = train_library([each.record for each in training])
        model = protein_model(training) if options.proteins else None
        for entry in (each for each in every if each.fold == fold):
            began = time.process_time()
            hints = judge(tally, entry, library)
            seconds.append(time.process_time() - began)
            if model and entry.group != "animals":
                proteins.add(entry, model, hints)
    tally.show()
    print(f"\nSeconds a genome: median {median(seconds):.2f}, most {max(seconds):.2f}")
    if options.proteins:
        proteins.show()


if __name__ == "__main__":
    main()
