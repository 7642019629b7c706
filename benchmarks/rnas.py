"""tRNAs, rRNAs and intron cores by six-fold cross-validation, and what their hints add to proteins.

python benchmarks/rnas.py --data DIR [--folds 3 4 5] [--proteins] [--libraries DIR]
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from trials import FUNGAL_SETS, Entry, entries, fold_library, folds_parser, sound_genes

from cristae import Genome, Hint, load_model
from cristae.alignment.proteins import align_families, hints_from
from cristae.annotation.control_region import control_region
from cristae.decoding import Lattice
from cristae.evaluation import Accuracy, compare, conserved_only
from cristae.genome import Feature, Gene, Span, Strand
from cristae.genome.splicing import slid_to_rules, splicing_rule
from cristae.models import Model
from cristae.rna import Rna, RnaLibrary, core_hints, rna_hints
from cristae.rna.cores import find_cores
from cristae.rna.genes import RRNA_PRODUCTS
from cristae.rna.search import find_rnas
from cristae.training.crf import parameters_of, with_parameters
from cristae.training.examples import examples_from
from cristae.training.parts import train_parts
from cristae.training.rna_cloverleaves import amino_acid_of
from cristae.training.rna_profiles import rrna_name

SETS = (*FUNGAL_SETS, "animals", "protists", "plants")
TAXA = ("Nematoda", "Arachnida")
"""Their genomes are also counted on their own."""
RRNA_SLACK = 30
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
        for column in (entry.group, *set(TAXA).intersection(entry.record.header.taxonomy)):
            self.outcomes[title][column].append(bool(outcome))

    def show(self) -> None:
        columns = (*SETS, *TAXA)
        print(f"| | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
        for title, sets in sorted(self.outcomes.items()):
            shares = (sets[name] for name in columns)
            cells = (
                f"{sum(each) / len(each):.1%} of {len(each)}" if each else "" for each in shares
            )
            print(f"| {title} | {' | '.join(cells)} |")


def same_place(genome: Genome, one: Feature, other: Feature) -> bool:
    """On one strand, and sharing half of the shorter of the two."""
    shorter = min(len(one.span), len(other.span))
    return one.strand is other.strand and 2 * genome.overlap(one.span, other.span) >= shorter


def judge_trnas(tally: Tally, entry: Entry, found: Sequence[Feature]) -> None:
    """Methionine and isoleucine count as one, and an exact copy of a recorded tRNA is ignored."""
    genome = entry.record.genome
    true = [each for each in entry.record.features if each.kind == "tRNA" and not each.pseudo]
    left, copies = list(found), {each.bases(genome) for each in true}
    for known in true:
        named = False
        if mate := next((each for each in left if same_place(genome, known, each)), None):
            left.remove(mate)
            letters = amino_acid_of(known), amino_acid_of(mate)
            named = letters[0] in ("", "X", letters[1]) or set(letters) == {"M", "I"}
            tally.add("tRNAs named, precision", entry, named)
        tally.add("tRNAs named, sensitivity", entry, named)
    for each in left if true else ():
        if each.bases(genome) not in copies:
            tally.add("tRNAs named, precision", entry, False)


def judge_rrnas(tally: Tally, entry: Entry, found: Sequence[Feature]) -> None:
    genome = entry.record.genome
    for name in RRNA_PRODUCTS:
        true = [each for each in entry.record.features if rrna_name(each) == name]
        calls = [each for each in found if each.name == name]
        if not true:
            continue
        pairs = [(k, each) for k in true for each in calls if same_place(genome, k, each)]
        title = name if name == "rrn5" else "rns and rnl"
        tally.add(f"{title}, sensitivity", entry, pairs)
        for each in calls:
            tally.add(f"{title}, precision", entry, any(each is mate for _, mate in pairs))
        for known, each in pairs[:1]:
            close = [near(genome, known, each, end, RRNA_SLACK) for end in (0, 1)]
            for outcome in close:
                tally.add(f"rRNA ends within {RRNA_SLACK} bases", entry, outcome)
            kind = "an end" if each.has("note") else "no end"
            tally.add(f"Both ends right, with {kind} estimated", entry, all(close))
            for intron in introns_of(genome, known):
                if splicing_rule(genome, *intron):
                    exact = intron in introns_of(genome, each)
                    tally.add("rRNA introns that fit a rule, exact", entry, exact)


def judge_control_region(tally: Tally, entry: Entry, rnas: Sequence[Rna]) -> None:
    """Between the predicted RNAs and the recorded protein genes."""
    record = entry.record
    true = [
        each.span
        for each in record.features
        if each.kind == "D-loop" or "control region" in each.get("note").lower()
    ]
    if true and record.clade.control_region:
        found = control_region(record.genome, record.clade, record.genes, rnas)
        shared = found and any(2 * record.genome.overlap(found.span, s) >= len(s) for s in true)
        tally.add("Control regions, half covered", entry, shared)


def aligned_genes(entry: Entry) -> list[Gene]:
    """Where RNAs lean on the protein genes, the shipped model finds those."""
    if not entry.record.clade.trna_reach:
        return []
    families = align_families(entry.record.genome, load_model("animal"))
    return [each.best.gene for each in families if each.candidates]


def judge(tally: Tally, entry: Entry, library: RnaLibrary) -> tuple[Hint, ...]:
    genome, clade = entry.record.genome, entry.record.clade
    trnas, rrnas = find_rnas(genome, clade, library, aligned_genes(entry))
    cores = find_cores(genome, library, clade) if clade.introns else ()
    judge_trnas(tally, entry, [each.feature() for each in trnas])
    judge_rrnas(tally, entry, [each.feature() for each in rrnas])
    judge_control_region(tally, entry, (*trnas, *rrnas))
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
    examples = examples_from([each.record for each in training if each.group in FUNGAL_SETS])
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
    parser.add_argument("--libraries", type=Path, help="a folder that keeps each fold's library")
    options = parser.parse_args()
    every = entries(options.data, *SETS, every=True)
    tally, proteins = Tally(), ProteinTally()
    for fold in options.folds:
        training = [each for each in every if each.fold != fold]
        library = fold_library(options.data, fold, options.libraries)
        model = protein_model(training) if options.proteins else None
        for entry in (each for each in every if each.fold == fold):
            fungal = entry.group in FUNGAL_SETS
            if fungal or any(each.kind in ("tRNA", "rRNA") for each in entry.record.features):
                hints = judge(tally, entry, library)
                if model and fungal:
                    proteins.add(entry, model, hints)
    tally.show()
    if options.proteins:
        proteins.show()


if __name__ == "__main__":
    main()
