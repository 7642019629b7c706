"""What related genomes add, by six-fold cross-validation, with and without the aligner's hints.

python benchmarks/phylogeny.py --data DIR [--each 4] [--folds 3 4 5]
"""

import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from statistics import median

import numpy as np
from trials import Entry, entries, folds_parser, sound_genes

from cristae import Gene, Genome, load_model
from cristae.alignment.proteins import align_families, hints_from
from cristae.decoding import CONSERVATION, Lattice
from cristae.evaluation import Accuracy
from cristae.genome.bases import encode, reverse_complement
from cristae.models import Model
from cristae.phylogeny import Relatives, Substitution, scoring
from cristae.phylogeny.columns import columns_of
from cristae.training.crf import parameters_of, with_parameters
from cristae.training.examples import examples_from
from cristae.training.parts import train_parts
from cristae.tuning import Scope, Target
from cristae.tuning.fitting import merit

SETS = ("yeasts", "moulds")
BONUSES = (0, 2, 5, 10, 20, 40, 80)
RELATIVES, WORD = 5, 16
LEAST_GC = 5
"""Words with fewer G and C are shared by any two AT-rich genomes."""


@cache
def words(genome: Genome) -> np.ndarray:
    bases = encode(genome.sequence + reverse_complement(genome.sequence)) & 3
    windows = np.lib.stride_tricks.sliding_window_view(bases, WORD)
    rich = windows[((windows == 1) | (windows == 2)).sum(axis=1) >= LEAST_GC]
    return np.unique(rich @ 4 ** np.arange(WORD))


def nearest(entry: Entry, every: Iterable[Entry]) -> tuple[Genome, ...]:
    """Bare sequences of other species, one of each, that share the most words."""
    own = words(entry.bare)
    ranked = sorted(
        (each for each in every if each.group == entry.group),
        key=lambda each: -len(np.intersect1d(own, words(each.bare), assume_unique=True)),
    )
    species: dict[tuple[str, ...], Genome] = {}
    for each in (entry, *ranked):
        species.setdefault(tuple(each.record.organism.split()[:2]), each.bare)
    return tuple(species.values())[1 : RELATIVES + 1]


def sample(every: Sequence[Entry], fold: int, count: int) -> list[Entry]:
    """The first of each set in the order of their accessions."""
    ordered = sorted((each for each in every if each.fold == fold), key=lambda e: e.accession)
    return [each for group in SETS for each in [e for e in ordered if e.group == group][:count]]


def judge(entry: Entry, lattice: Lattice, genes: Sequence[Gene]) -> Accuracy:
    """On conserved genes whose introns fit a rule, and the predictions that overlap them.

    Without hints the predictions have no names, so they cannot be matched by family.
    """
    return Target(lattice, lattice.defaults, sound_genes(entry.record), Scope.ACCEPTED).judge(genes)


class Trials:
    """Accuracy by hints, substitution model and bonus, and then by fold."""

    def __init__(self) -> None:
        self.accuracy: dict[tuple, dict[int, Accuracy]] = defaultdict(lambda: defaultdict(Accuracy))
        self.seconds: dict[str, list[float]] = defaultdict(list)

    def add(self, entry: Entry, parts: Model, relatives: Relatives) -> None:
        """`parts` are held out. With hints, the few weights are the shipped model's.

        Those lean on the hints and find little alone, so without hints the untrained ones serve.
        """
        weighted = with_parameters(parts, parameters_of(load_model("fungi")))
        genome, began = entry.record.genome, time.process_time()
        columns = columns_of(genome, relatives)
        self.seconds["alignment and tree"].append(time.process_time() - began)
        aligned = hints_from(genome, align_families(genome, weighted))
        for title, model, hints in (("with", weighted, aligned), ("without", parts, ())):
            plain = Lattice(genome, model, hints)
            first = plain.decode().genes
            for substitution in Substitution:
                began = time.process_time()
                lattice = scoring.compare(genome, columns, first, substitution).added_to(plain)
                self.seconds[substitution.value].append(time.process_time() - began)
                for bonus in BONUSES:
                    bonuses = lattice.defaults.updated({CONSERVATION: bonus})
                    genes = lattice.decode(bonuses).genes if bonus else first
                    key = title, substitution.value, bonus
                    self.accuracy[key][entry.fold] += judge(entry, lattice, genes)

    def held_out(self, title: str, name: str) -> Accuracy:
        """Each fold under the least of the bonuses that do best on the others."""
        trials = [self.accuracy[title, name, bonus] for bonus in BONUSES]
        total = Accuracy()
        for fold in trials[0]:
            rest = [merit(sum((a for f, a in t.items() if f != fold), Accuracy())) for t in trials]
            total += trials[rest.index(max(rest))][fold]
        return total

    def show(self) -> None:
        print("| Hints | Model | Bonus | Genes | Introns | Exons | Bases |")
        print("|---|---|--:|--:|--:|--:|--:|")
        rows = {key: sum(folds.values(), Accuracy()) for key, folds in self.accuracy.items()}
        rows |= {(*key[:2], "held out"): self.held_out(*key[:2]) for key in self.accuracy}
        for key, accuracy in rows.items():
            levels = accuracy.gene, accuracy.intron, accuracy.exon, accuracy.levels["base"]
            cells = [f"{c.sensitivity or 0:.1%} / {c.precision or 0:.1%}" for c in levels]
            if key[0] == "without":
                cells[0] = ""  # A gene must have the right name, which only a hint can give it.
            print(f"| {' | '.join(map(str, (*key, *cells)))} |")
        print(f"\n{accuracy.gene.reference} genes, {accuracy.intron.reference} introns")
        for step, seconds in self.seconds.items():
            print(f"Seconds for {step}: median {median(seconds):.2f}, most {max(seconds):.2f}")


def main() -> None:
    parser = folds_parser(__doc__)
    parser.add_argument("--each", type=int, default=4, help="genomes of each set in each fold")
    options = parser.parse_args()
    every, trials = entries(options.data, *SETS), Trials()
    for fold in options.folds:
        training = examples_from([each.record for each in every if each.fold != fold])
        parts = train_parts(training, "held out")
        for entry in sample(every, fold, options.each):
            relatives = Relatives(nearest(entry, every))
            print(entry.accession, "with", *relatives.names, flush=True)
            trials.add(entry, parts, relatives)
    trials.show()


if __name__ == "__main__":
    main()
