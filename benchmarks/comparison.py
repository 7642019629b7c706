"""Projection between species of one genus, and the speed of the dot plot and the pair HMM.

Each genus with two named species gives a pair: its first accession and the next of another
species, in alphabetical order. `--skip 1` leaves each genus's first accession out, for other pairs.
Signals, starts and content are trained without the genus's fold.
"""

import resource
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from trials import Entry, data_parser, entries, sound_genes

from cristae import Gene, Genome, load_model
from cristae.comparison import align_regions, find_matches, predict_pairs, project_genes
from cristae.genome import Span
from cristae.models import Model
from cristae.training.content import train_content, train_start_codons
from cristae.training.examples import examples_from
from cristae.training.signals import train_signals

MODELS = {"moulds": "fungi", "yeasts": "yeast"}
REGION = 15_000


def pairs(data: Path, group: str, skip: int) -> Iterator[tuple[Entry, Entry]]:
    genera = defaultdict(list)
    for entry in sorted(entries(data, group), key=lambda each: each.accession):
        if species(entry) not in ("", "sp."):
            genera[entry.record.genus].append(entry)
    for members in genera.values():
        others = [each for each in members[skip:] if species(each) != species(members[skip])]
        if others:
            yield members[skip], others[0]


def species(entry: Entry) -> str:
    return "".join(entry.record.organism.split()[1:2])


@cache
def held_out(data: Path, group: str, folds: frozenset[int]) -> Model:
    """The shipped model lends only the kinds of its signals; the pair HMM reads no other part."""
    like = load_model(MODELS[group])
    examples = examples_from([e.record for e in entries(data, group) if e.fold not in folds])
    starts = train_start_codons(examples)
    signals = train_signals(examples, starts, dict(like.signals))
    return replace(like, signals=signals, start_codons=starts, content=train_content(examples))


def exact(genome: Genome, true: Gene, found: list[Gene]) -> bool:
    """The same ends, introns and CDS. An intron may slide where that changes no coding base."""
    shape = true.span, len(true.exons), true.cds(genome)
    return any((gene.span, len(gene.exons), gene.cds(genome)) == shape for gene in found)


def projection(data: Path, group: str, skip: int, verbose: bool) -> None:
    counts: Counter[str] = Counter()
    for pair in pairs(data, group, skip):
        model = held_out(data, group, frozenset(each.fold for each in pair))
        for source, target in (pair, pair[::-1]):
            given, genome, began = (
                sound_genes(source.record),
                target.record.genome,
                time.process_time(),
            )
            found = [p.second for p in project_genes(source.record.genome, given, genome, model)]
            counts.update(runs=1, milliseconds=round(1000 * (time.process_time() - began)))
            for true in sound_genes(target.record):
                counts["sound"] += 1
                if any(gene.name == true.name for gene in given):
                    own = [gene for gene in found if gene.name == true.name]
                    outcome = "exact" if exact(genome, true, own) else _mistake(true, own)
                    counts.update(["with a source", outcome])
                    if verbose and outcome != "exact":
                        print(source.record.genus, target.accession, true.name, outcome)
    print(group, dict(counts), f"{counts['exact'] / max(counts['with a source'], 1):.1%}")


def _mistake(true: Gene, found: list[Gene]) -> str:
    if not found:
        return "not found"
    return "ends only" if any(gene.introns == true.introns for gene in found) else "introns"


def unannotated(data: Path, group: str) -> None:
    """On the first pair alone, for it is slow."""
    counts: Counter[str] = Counter()
    for pair in list(pairs(data, group, 0))[:1]:
        model = held_out(data, group, frozenset(each.fold for each in pair))
        one, other = (each.record.genome for each in pair)
        began = time.process_time()
        found = [p.first for p in predict_pairs(one, other, find_matches(one, other), model)]
        counts.update(predicted=len(found), seconds=round(time.process_time() - began))
        counts.update(
            "exact" if exact(one, g, found) else "not" for g in sound_genes(pair[0].record)
        )
    print(group, "with no annotation", dict(counts))


def speed(data: Path) -> None:
    """The two genomes nearest to 100 kb, and the two cox1 of one genus nearest to 15 kb."""
    records = [each.record for each in entries(data, *MODELS)]
    one, other = sorted((r.genome for r in records), key=lambda g: abs(len(g) - 100_000))[:2]
    genera = defaultdict(dict)
    for record in records:
        for gene in (each for each in record.genes if each.name == "cox1"):
            spare = max(REGION - len(gene.span), 200) // 2
            text = record.genome.fetch(
                Span(gene.span.start - spare, gene.span.end + spare), gene.strand
            )
            region = replace(record.genome, sequence=text, circular=False)
            genera[record.genus][record.organism] = abs(len(gene.span) - REGION), region
    twos = (sorted(g.values(), key=lambda r: r[0])[:2] for g in genera.values() if len(g) > 1)
    (_, first), (_, second) = min(twos, key=lambda two: two[1][0])
    model, small = load_model("fungi"), replace(first, sequence=first.sequence[:500])
    align_regions(small, small, model)
    for title, sizes, work in (
        ("matches", (one, other), lambda: find_matches(one, other)),
        ("pair HMM", (first, second), lambda: align_regions(first, second, model)),
    ):
        began, clock = time.process_time(), time.perf_counter()
        work()
        seconds = f"{time.process_time() - began:.2f} s CPU, {time.perf_counter() - clock:.2f} s"
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        print(title, sizes, f"{seconds}; the process's peak is {peak} MB")


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("what", choices=["projection", "unannotated", "speed"])
    parser.add_argument("--skip", type=int, default=0, help="accessions of each genus to pass over")
    parser.add_argument("--verbose", action="store_true", help="list the genes that are not exact")
    options = parser.parse_args()
    if options.what == "speed":
        speed(options.data)
    for name in MODELS:
        if options.what == "projection":
            projection(options.data, name, options.skip, options.verbose)
        elif options.what == "unannotated":
            unannotated(options.data, name)
