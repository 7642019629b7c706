"""Genes cut out of their genomes, and what each of MtConrad's sources of evidence says of them.

All that is known of a fold's genes comes from the three folds after it. The two folds after a
tested one can then teach weights and tables, for their evidence has not seen it either.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import LONGEST_INTRON, run
from trials import Entry

from cristae import Gene, Genome, Hint
from cristae.alignment.proteins import align_families, hints_from
from cristae.formats.evidence.exonerate import read_exonerate
from cristae.formats.evidence.match import Ledger
from cristae.formats.fasta import format_genomes
from cristae.genome import IntronGroup, Span
from cristae.hints import Interval
from cristae.models import Model
from cristae.phylogeny import Relatives
from cristae.phylogeny.columns import Columns, columns_of
from cristae.rna import IntronCore, find_cores
from cristae.rna.library import RnaLibrary
from cristae.training.examples import Example, examples_from
from cristae.training.parts import train_parts
from cristae.training.rna_cores import train_core
from phylogeny import nearest

FLANK = 200
"""Bases on each side of a gene, as in the thesis."""
FOLDS = 6
SOURCE_FOLDS, TEACHING_FOLDS = 3, 2


@dataclass(frozen=True, eq=False)
class Excerpt:
    """One gene with its flanks. `span` is its place among its genome's excerpts, end to end."""

    genome: Genome
    gene: Gene
    span: Span
    protein: tuple[Interval, ...] = ()
    cores: tuple[IntronCore, ...] = ()
    profile_hints: tuple[Hint, ...] = ()


@dataclass(frozen=True, eq=False)
class Sample:
    """A genome's excerpts. `joined` has them end to end, and `columns` are over that."""

    fold: int
    parts: Model
    joined: Genome
    excerpts: tuple[Excerpt, ...]
    columns: Columns


def folds_after(fold: int, count: int) -> set[int]:
    return {(fold + step) % FOLDS + 1 for step in range(count)}


def samples(yeasts: Sequence[Entry]) -> Iterator[Sample]:
    every = examples_from([each.record for each in yeasts])
    examples = {each.genome.name: each for each in every}
    for fold in range(1, FOLDS + 1):
        sources = [each for each in yeasts if each.fold in folds_after(fold, SOURCE_FOLDS)]
        records = [each.record for each in sources]
        known = examples_from(records)
        parts = train_parts(known, "held out")
        cores = tuple(filter(None, (train_core(records, group) for group in IntronGroup)))
        library = RnaLibrary("held out", cores=cores)
        own = [each for each in yeasts if each.fold == fold]
        cut = [list(_excerpts(examples[each.record.genome.name])) for each in own]
        aligned = _aligned([excerpt for each in cut for excerpt in each], known)
        for entry, bare in zip(own, cut, strict=True):
            dna = "".join(each.genome.sequence for each in bare)
            joined = replace(bare[0].genome, name=entry.accession, sequence=dna)
            excerpts = tuple(
                replace(
                    each,
                    protein=aligned.get(each.genome.name, ()),
                    cores=find_cores(each.genome, library),
                    profile_hints=hints_from(each.genome, align_families(each.genome, parts)),
                )
                for each in bare
            )
            columns = columns_of(joined, Relatives(nearest(entry, sources)))
            yield Sample(fold, parts, joined, excerpts, columns)


def _excerpts(example: Example) -> Iterator[Excerpt]:
    whole, at = example.genome, 0
    for number, gene in enumerate(example.genes):
        first = gene.span.start - FLANK
        dna = whole.fetch(Span(first, gene.span.end + FLANK))
        genome = Genome(f"{whole.name}-{number}", dna, circular=False, code=whole.code)
        yield Excerpt(genome, gene.shifted(-first, genome), Span(at, at + len(dna)))
        at += len(dna)


def _aligned(
    excerpts: Sequence[Excerpt], known: Sequence[Example]
) -> dict[str, tuple[Interval, ...]]:
    """By name, exonerate's best alignment of the first known protein of each excerpt's family."""
    proteins = {gene.name: each.protein(gene) for each in known[::-1] for gene in each.genes}
    batches = defaultdict(list)
    for each in excerpts:
        batches[each.gene.name, each.genome.code].append(each.genome)
    lines = []
    with TemporaryDirectory() as folder:
        query, targets = Path(folder) / "protein.faa", Path(folder) / "genes.fa"
        for (family, code), genomes in batches.items():
            query.write_text(f">{family}\n{proteins[family]}\n")
            targets.write_text(format_genomes(genomes))
            options = f"-m protein2genome --geneticcode {code} --maxintron {LONGEST_INTRON}"
            output = run(["exonerate", *options.split(), "--showalignment", "no", query, targets])
            lines += [line for line in output.splitlines() if line.startswith("vulgar:")]
    lines.sort(key=lambda line: int(line.split()[9]))
    return {
        match.sequence: tuple(
            Interval(Span(start, end), label, match.strand, phase)
            for start, end, label, phase in match.pieces
        )
        for match in read_exonerate("\n".join(lines), Ledger(()))
    }
