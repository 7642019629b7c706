"""Evidence as users make it for a labelled genome: relatives' proteins, and aligners' output."""

import random
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import proteins_of, run
from trials import Entry, sound_genes

from cristae import Gene, Genome, Record, Span, Strand, genetic_code
from cristae.formats.fasta import format_genomes
from cristae.genome.splicing import with_intron_moved

WORD = 5
"""Residues. Relatives are ranked by how many such words their conserved proteins share."""
FARTHEST_START, FARTHEST_JUNCTION = 90, 9
"""Bases by which a made-up mistake is off."""
COMMANDS = {
    "exonerate": "exonerate --model protein2genome --showtargetgff yes {proteins} {genome}",
    "tblastn": "tblastn -outfmt 6 -query {proteins} -subject {genome}",
}
"""With their default options, so under the standard code and with GT-AG introns."""


@cache
def _words(record: Record) -> frozenset[str]:
    proteins = proteins_of(record).values()
    return frozenset(each[at : at + WORD] for each in proteins for at in range(len(each) - WORD))


def relatives(entry: Entry, every: Sequence[Entry]) -> tuple[Entry, Entry]:
    """The nearest other genome, and the one that is halfway down the ranks."""
    own = _words(entry.record)
    others = (each for each in every if each.accession != entry.accession)
    ranked = sorted(others, key=lambda each: -len(own & _words(each.record)))
    return ranked[0], ranked[len(ranked) // 2]


def all_proteins(entry: Entry) -> dict[str, str]:
    """Intron ORFs too, under names that tell nothing, as in a database's FASTA file."""
    genome = entry.record.genome
    code = genetic_code(genome.code or 4)
    return {
        f"{entry.accession}_{number}": gene.protein(genome, code).rstrip("*")
        for number, gene in enumerate(entry.record.genes, 1)
    }


def with_gene_names(output: str, entry: Entry) -> str:
    """An aligner's output as if each of `all_proteins` had been named after its gene."""
    names = ["_".join(gene.name.split()) or "orf" for gene in entry.record.genes]
    return re.sub(rf"{entry.accession}_(\d+)\b", lambda found: names[int(found[1]) - 1], output)


def aligned(program: str, genome: Genome, proteins: Mapping[str, str], kept: Path) -> Path:
    """The file of a program's output, which is `kept` from one run to the next."""
    if not kept.exists():
        with TemporaryDirectory() as folder:
            files = {"proteins": Path(folder, "proteins.faa"), "genome": Path(folder, "genome.fa")}
            files["proteins"].write_text("".join(f">{k}\n{v}\n" for k, v in proteins.items()))
            files["genome"].write_text(format_genomes([genome]))
            output = run([word.format(**files) for word in COMMANDS[program].split()])
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_text(output)
    return kept


def with_mistakes(record: Record) -> Record:
    """Each sound gene with one mistake of a kind that annotation programs make, drawn at random."""
    genome, rng = record.genome, random.Random(record.genome.name)
    genes = []
    for gene in sound_genes(record):
        forward = gene.strand is Strand.FORWARD
        dna, own = (
            (genome, gene) if forward else (genome.reverse_complement(), gene.mirrored(genome))
        )
        kinds = [list(kind(dna, own)) for kind in (_other_starts, _other_junctions, _read_through)]
        wrong = [[each for each in kind if _is_open(dna, each)] for kind in kinds]
        if any(wrong):
            chosen = rng.choice(rng.choice([kind for kind in wrong if kind]))
            genes.append(chosen if forward else chosen.mirrored(genome))
    return Record(genome, genes)


def _other_starts(genome: Genome, gene: Gene) -> Iterator[Gene]:
    first, starts = gene.exons[0], genetic_code(genome.code or 4).starts
    for at in range(first.start - FARTHEST_START, first.start + FARTHEST_START + 1, 3):
        if (
            0 <= at < first.end - 3
            and at != first.start
            and genome.fetch(Span(at, at + 3)) in starts
        ):
            yield replace(gene, exons=(Span(at, first.end), *gene.exons[1:]))


def _other_junctions(genome: Genome, gene: Gene) -> Iterator[Gene]:
    for index, (before, after) in enumerate(pairwise(gene.exons)):
        for by in range(-FARTHEST_JUNCTION, FARTHEST_JUNCTION + 1):
            if -len(before) < by < len(after):
                moved = with_intron_moved(gene, index, by)
                if moved.cds(genome) != gene.cds(genome):
                    yield moved


def _read_through(genome: Genome, gene: Gene) -> Iterator[Gene]:
    """The last intron is missed, and the gene ends at the first stop in it."""
    if gene.introns:
        exons = *gene.exons[:-2], Span(gene.exons[-2].start, gene.exons[-1].start)
        longer = replace(gene, exons=exons, groups=())
        at = genetic_code(genome.code or 4).translate(longer.cds(genome)).find("*")
        if at >= 0:
            end = exons[-1].end - (longer.coding_length - 3 * (at + 1))
            yield replace(longer, exons=(*exons[:-1], Span(exons[-1].start, end)))


def _is_open(genome: Genome, gene: Gene) -> bool:
    protein = genetic_code(genome.code or 4).translate(gene.cds(genome))
    return genome.holds(gene.span) and "*" not in protein[:-1]
