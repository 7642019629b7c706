"""Gives each record of a genome the sequences of the others, for genes that run across them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from cristae.curation.document import Document
from cristae.genome import Genome


def linked(documents: Sequence[Document]) -> list[Document]:
    """With their `contigs` as the others now read. One that needs no change is the same object."""
    genomes: defaultdict[str, list[Genome]] = defaultdict(list)
    for each in documents:
        genomes[each.first_contig].append(each.genome)

    def with_others(document: Document) -> Document:
        family = genomes[document.first_contig] if document.first_contig else ()
        others = tuple(each for each in family if each.name != document.genome.name)
        same = list(map(_bases, others)) == list(map(_bases, document.contigs))
        return document if same else replace(document, contigs=others)

    return list(map(with_others, documents))


def _bases(genome: Genome) -> tuple[str, str, bool]:
    """A genetic code that is filled in later is no reason to analyse the others again."""
    return genome.name, genome.sequence, genome.circular
