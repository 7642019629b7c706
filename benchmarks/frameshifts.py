"""Measure how often frameshifts, in-frame stops and exons of 3 to 6 bases are found and invented.

python benchmarks/frameshifts.py --data DIR [--models DIR] [--folds 4 5 6] [--parts faults ...]

Faults are made in the sound genes of fungal genomes, and each genome meets a model that never saw
its fold. Half of the copies are turned to the other strand. In half of the circles the origin is
moved into a faulty gene. The part "others" takes intact animals, plants and protists.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple

from trials import FUNGAL_SETS, Entry, entries, fold_model, folds_parser, sound_genes

from cristae import Annotator, Gene, Genome, Record, Span, Strand, read_records
from cristae.annotation.predict import Prediction
from cristae.annotation.result import SURE
from cristae.curation import Document
from cristae.curation.checks.document import problems
from cristae.evaluation import same_structure
from cristae.genome import IntronGroup, genetic_code
from cristae.genome.bases import reverse_complement
from cristae.genome.frameshift import Frameshift

NEAR = 30
"""Bases within which a report counts, and within which a fault is near an end or a junction."""
SHORTEST_RUN = 4
GENES_A_COPY = 5
MINI_EXONS = range(3, 7)
USUAL_SPREAD = 0.1
BREAKS_OFF = "breaks off at an end"
PARTS = "faults", "intact", "exons", "others"


class Edit(NamedTuple):
    """`bases` replace `count` bases of a gene's CDS from `offset`, or come in as an `intron`."""

    gene: Gene
    offset: int
    count: int
    bases: str
    intron: bool = False


class Copy(NamedTuple):
    """An edited genome, with the gene and the position of each edit."""

    genome: Genome
    genes: list[Gene]
    places: list[int]


Tally = defaultdict[str, Counter[str]]
Sites = Callable[[Genome, Gene, Random], Iterator[Edit]]


def junctions(gene: Gene) -> list[int]:
    """In its CDS."""
    exons = gene.exons[:: gene.strand]
    return [sum(map(len, exons[:count])) for count in range(1, len(exons))]


def slips(pattern: str, genome: Genome, gene: Gene, random: Random) -> Iterator[Edit]:
    """A base lost or added in each run of an exon, but for the start and stop codons."""
    cds, edges = gene.cds(genome), [3, *junctions(gene), gene.coding_length - 3]
    for start, end in pairwise(edges):
        for run in re.compile(pattern).finditer(cds, start, end):
            yield Edit(gene, run.start(), 1, random.choice(["", run[1] * 2]))


def stops(genome: Genome, gene: Gene, random: Random) -> Iterator[Edit]:
    """Each change of one base that makes a stop, which no intron splits."""
    cds, code, splits = gene.cds(genome), genetic_code(genome.code or 4), junctions(gene)
    for first in range(3, len(cds) - 3, 3):
        for stop in sorted(code.stops) if {first + 1, first + 2}.isdisjoint(splits) else ():
            differ = [at for at in range(3) if cds[first + at] != stop[at]]
            if len(differ) == 1:
                yield Edit(gene, first + differ[0], 1, stop[differ[0]])


def mini_exons(
    introns: Sequence[str], genome: Genome, gene: Gene, random: Random
) -> Iterator[Edit]:
    """Another group I intron, after each T that lies 3 to 6 bases from a junction."""
    cds, splits = gene.cds(genome), junctions(gene)
    for junction in splits:
        for at in (junction + side * size for side in (-1, 1) for size in MINI_EXONS):
            alone = all(abs(at - other) > NEAR for other in {0, *splits, len(cds)} - {junction})
            if alone and cds[at - 1] == "T":
                yield Edit(gene, at, 0, random.choice(introns), intron=True)


def lost_codons(genome: Genome, gene: Gene, random: Random) -> Iterator[Edit]:
    """One or two codons gone from just after a junction, as a mini-exon makes it seem."""
    for junction, exon in zip(junctions(gene), gene.exons[:: gene.strand][1:], strict=True):
        if len(exon) > NEAR:
            yield Edit(gene, junction + -junction % 3, random.choice([3, 6]), "")


class Fault(NamedTuple):
    """It is made in so many `genes` of a copy, and in each of the copies unless it is `once`."""

    sites: Sites
    genes: int = GENES_A_COPY
    once: bool = False


FAULTS = {
    f"A base lost or added in a run of {SHORTEST_RUN} or more": Fault(
        partial(slips, rf"([ACGT])\1{{{SHORTEST_RUN - 1},}}")
    ),
    "A base lost or added anywhere": Fault(partial(slips, "([ACGT])"), once=True),
    # Several stops would tell of another genetic code.
    "A base changed to make a stop": Fault(stops, genes=1),
}


def edited(
    entry: Entry, sites: Sites, random: Random, most: int = GENES_A_COPY
) -> tuple[list[Edit], Copy]:
    """Edits in up to `most` genes. Every site of the genome is as likely to come first."""
    genome = entry.record.genome
    genes = [gene for gene in sound_genes(entry.record) if gene.span.end <= len(genome)]
    found = [edit for gene in genes for edit in sites(genome, gene, random)]
    random.shuffle(found)
    edits: list[Edit] = []
    for edit in found:
        apart = not any(genome.overlap(edit.gene.span, each.gene.span) for each in edits)
        if apart and len(edits) < most:
            edits.append(edit)
    edits.sort(key=lambda edit: edit.gene.span)
    dna, grown, changed, places = genome.sequence, 0, [], []
    for edit in edits:
        gene, place, bases = _applied(genome, edit)
        dna = dna[: edit.gene.span.start + grown] + bases + dna[edit.gene.span.end + grown :]
        changed.append(replace(gene, exons=tuple(exon.shifted(grown) for exon in gene.exons)))
        places.append(place + grown)
        grown += len(bases) - len(edit.gene.span)
    return edits, _turned(Copy(replace(genome, sequence=dna), changed, places), random)


def _applied(genome: Genome, edit: Edit) -> tuple[Gene, int, str]:
    """The gene after the edit, the edit's position, and the bases of the gene's span."""
    old, forward = edit.gene, edit.gene.strand is Strand.FORWARD
    origin = old.span.start if forward else old.span.end
    edges = sorted(abs(edge - origin) for exon in old.exons for edge in (exon.start, exon.end))
    exons = zip(edges[::2], edges[1::2], strict=True)
    at = [base for start, end in exons for base in range(start, end)][edit.offset]
    dna = genome.fetch(old.span, old.strand)
    dna = dna[:at] + edit.bases + dna[at + edit.count :]
    edges = [edge + (len(edit.bases) - edit.count) * (edge > at) for edge in edges]
    edges += [at, at + len(edit.bases)] if edit.intron else []
    *edges, at = (old.span.start + (n if forward else len(dna) - n) for n in (*edges, at))
    edges.sort()
    gene = Gene(old.name, old.strand, tuple(map(Span, edges[::2], edges[1::2])))
    return gene, at, dna if forward else reverse_complement(dna)


def _turned(copy: Copy, random: Random) -> Copy:
    genome, genes, places = copy
    if random.random() < 0.5:
        genes, places = [g.mirrored(genome) for g in genes], [len(genome) - at for at in places]
        genome = genome.reverse_complement()
    if genes and genome.circular and random.random() < 0.5:
        span = random.choice(genes).span
        origin = random.randrange(span.start, span.end)
        genes = [gene.shifted(-origin, genome) for gene in genes]
        genome, places = genome.rotated(origin), [genome.wrap(at - origin) for at in places]
    return Copy(genome, genes, places)


def is_near(genome: Genome, shift: Frameshift, place: int) -> bool:
    return bool(genome.overlap(shift.place, Span(place - NEAR, place + NEAR + 1)))


def checked(record: Record, prediction: Prediction) -> list[Frameshift]:
    found = problems(Document.of(record), prediction.analysis, prediction.weighed_genes)
    return [each.frameshift for each in found if each.frameshift]


def to_first_stop(genome: Genome, gene: Gene) -> Gene:
    """As a program that knows no frameshift would end it."""
    kept = 3 * genetic_code(genome.code or 4).translate(gene.cds(genome)).find("*") + 3
    exons = []
    for exon in gene.exons[:: gene.strand]:
        if (size := min(len(exon), kept)) > 0:
            start = exon.start if gene.strand is Strand.FORWARD else exon.end - size
            exons.append(Span(start, start + size))
        kept -= len(exon)
    cut = Gene(gene.name, gene.strand, tuple(exons[:: gene.strand])) if exons else gene
    return cut.shifted(0, genome)


def predicted_for(prediction: Prediction, gene: Gene) -> list[Gene]:
    overlap = prediction.genome.overlap
    found = prediction.weighed_genes
    return [each for each in found if each.name == gene.name and overlap(each.span, gene.span)]


def is_sure(genes: Iterable[Gene]) -> bool:
    return any(gene.confidence and gene.confidence.gene >= SURE for gene in genes)


def where(edit: Edit) -> str:
    if edit.offset <= NEAR:
        return "near the start"
    if edit.gene.coding_length - edit.offset <= NEAR:
        return "near the stop"
    near = any(abs(edit.offset - junction) <= NEAR for junction in junctions(edit.gene))
    return "near a junction" if near else "elsewhere"


def count_faults(annotator: Annotator, entry: Entry, copies: int, tally: Tally) -> None:
    for number, (title, fault) in enumerate(FAULTS.items()):
        for again in range(1 if fault.once else copies):
            random = Random(f"{entry.accession} {number} {again}")
            edits, (genome, genes, places) = edited(entry, fault.sites, random, fault.genes)
            prediction = annotator.annotate(replace(genome, code=None))
            record = Record(genome, tuple(to_first_stop(genome, gene) for gene in genes))
            reported, audited = prediction.annotation.frameshifts, checked(record, prediction)
            for edit, gene, place in zip(edits, genes, places, strict=True):
                row = Counter(
                    made=1,
                    found=any(is_near(genome, each, place) for each in reported),
                    named=any(each.name == gene.name for each in reported),
                    sure=is_sure(predicted_for(prediction, gene)),
                    checked=any(is_near(genome, each, place) for each in audited),
                )
                for key in (title,) if number else (title, f"- {where(edit)}"):
                    tally[key].update(row)


def count_intact(annotator: Annotator, name: str, record: Record, tally: Counter[str]) -> None:
    """A report is surely false if the record has that gene sound, and of the usual length."""
    prediction = annotator.annotate(record.genome)
    reported, audited = prediction.annotation.frameshifts, checked(record, prediction)
    usual = {profile.family: 3 * len(profile) for profile in prediction.analysis.model.profiles}
    whole = {
        gene.name
        for gene in sound_genes(record)
        if abs(gene.coding_length / usual.get(gene.name, 1) - 1) <= USUAL_SPREAD
    }
    small = [gene.name for gene in prediction.genes if has_mini_exon(gene)]
    tally.update(
        genomes=1,
        genes=len({each.name for each in reported}),
        false=len({each.name for each in reported} & whole),
        checked=len({each.name for each in audited}),
        exons=len(small),
        ends=sum(BREAKS_OFF in each for each in prediction.annotation.warnings),
    )
    for each in reported:
        print(
            f"{name}: {each.message}" + ("; the record has it whole" if each.name in whole else "")
        )
    for each in small:
        print(f"{name}: {each} has a mini-exon")


def has_mini_exon(gene: Gene) -> bool:
    sides = zip(gene.introns, gene.exons[1:], gene.introns[1:], strict=False)
    return any(len(exon) <= MINI_EXONS[-1] < min(len(a), len(b)) for a, exon, b in sides)


def group_one_introns(tested: Iterable[Entry]) -> list[str]:
    return [
        each.record.genome.fetch(intron, gene.strand)
        for each in tested
        for gene in sound_genes(each.record)
        for intron, group in zip(gene.introns, gene.groups, strict=True)
        if group is IntronGroup.ONE
    ]


def count_exons(
    annotator: Annotator, entry: Entry, introns: Sequence[str], copies: int, tally: Tally
) -> None:
    """Only in genes whose introns are predicted rightly before the edit."""
    kinds = [("An exon of 3 to 6 bases", partial(mini_exons, introns))] * copies
    if not any(gene.introns for gene in sound_genes(entry.record)):
        return
    before = annotator.annotate(entry.bare)
    for again, (title, sites) in enumerate([*kinds, ("Codons lost at a junction", lost_codons)]):
        edits, (genome, genes, _) = edited(entry, sites, Random(f"{entry.accession} {again}"))
        after = annotator.annotate(replace(genome, code=None)) if edits else before
        for edit, gene in zip(edits, genes, strict=True):
            if any(same_introns(before.genome, edit.gene, g) for g in before.genes):
                found = predicted_for(after, gene)
                exact = any(same_introns(genome, gene, each) for each in found)
                some = any(map(has_mini_exon, found))
                tally[title].update(made=1, exact=exact, some=some, sure=is_sure(found) > exact)


def same_introns(genome: Genome, gene: Gene, other: Gene) -> bool:
    """Whatever their starts and stops."""
    if not (gene.introns and other.introns):
        return False

    def inner(own: Gene) -> Gene:
        start, end = own.introns[0].start - NEAR, own.introns[-1].end + NEAR
        exons = Span(start, start + NEAR), *own.exons[1:-1], Span(end - NEAR, end)
        return replace(own, exons=exons)

    return same_structure(genome, inner(gene), inner(other))


def print_shares(heads: Sequence[str], keys: Sequence[str], tally: Tally) -> None:
    print(f"\n| {' | '.join(heads)} |\n|---|{'--:|' * (len(heads) - 1)}")
    for title, row in tally.items():
        shares = (f"{row[key] / max(row['made'], 1):.1%}" for key in keys)
        print(f"| {title} | {row['made']:,} | {' | '.join(shares)} |")


def main() -> None:
    parser = folds_parser(__doc__)
    parser.set_defaults(folds=[4, 5, 6])
    parser.add_argument("--models", type=Path, help="a folder that keeps the folds' models")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--copies", type=int, default=2, help="edited, of each genome (2)")
    parser.add_argument("--every", type=int, default=4, help="the step among the others (4)")
    options = parser.parse_args()
    faults: Tally = defaultdict(Counter)
    exons: Tally = defaultdict(Counter)
    intact: Tally = defaultdict(Counter)
    first, *rest = FAULTS
    places = "near the start", "near the stop", "near a junction", "elsewhere"
    faults.update({title: Counter() for title in (first, *(f"- {p}" for p in places), *rest)})
    for fold in options.folds:
        annotator = Annotator(fold_model(options.data, fold, options.models))
        tested = [each for each in entries(options.data, *FUNGAL_SETS) if each.fold == fold]
        introns = group_one_introns(tested)
        for each in tested:
            if "faults" in options.parts:
                count_faults(annotator, each, options.copies, faults)
            if "intact" in options.parts:
                count_intact(annotator, each.accession, each.record, intact["Fungi, held out"])
            if "exons" in options.parts:
                count_exons(annotator, each, introns, options.copies, exons)
    shipped = Annotator()
    for group in ("animals", "protists", "plants") if "others" in options.parts else ():
        for path in sorted((options.data / group).glob("*.gb"))[:: options.every]:
            count_intact(shipped, path.stem, read_records(path)[0], intact[group.capitalize()])
    if "faults" in options.parts:
        heads = (
            "Fault",
            "Made",
            f"Reported within {NEAR} bases",
            "In its gene",
            "Gene sure",
            "`check`",
        )
        print_shares(heads, ("found", "named", "sure", "checked"), faults)
    if exons:
        heads = "Edit", "Made", "All introns exact", "Some mini-exon", "Wrong and sure"
        print_shares(heads, ("exact", "some", "sure"), exons)
    if intact:
        print(
            "\n| As published | Genomes | Genes reported | Whole in the record | By `check` "
            "| Mini-exons | Breaks off |\n|---|--:|--:|--:|--:|--:|--:|"
        )
        for title, row in intact.items():
            keys = "genomes", "genes", "false", "checked", "exons", "ends"
            print(f"| {title} | {' | '.join(str(row[key]) for key in keys)} |")


if __name__ == "__main__":
    main()
