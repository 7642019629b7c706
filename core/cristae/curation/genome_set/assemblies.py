"""Which members of a set are the contigs of one genome."""

from collections import defaultdict
from collections.abc import Sequence

from cristae.curation.genome_set.members import GeneKind, Member
from cristae.curation.genome_set.titles import organism_of

MOST_COPIES = 1.5
"""Of the average protein gene. Contigs repeat a few genes, and two whole genomes nearly all."""


def assemblies_of(members: Sequence[Member]) -> list[list[int]]:
    """The indices of each genome's members, in the order of their first ones.

    A file may hold contigs or whole genomes. Only their organisms and their genes tell which.
    """
    files: defaultdict[object, list[int]] = defaultdict(list)
    for index, document in enumerate(each.document for each in members):
        shared = document.first_contig or document.assembly
        files[(shared, document.file_name, organism_of(document)) if shared else index].append(
            index
        )
    genomes = []
    for indices in files.values():
        names = [
            name
            for index in indices
            for name, copies in members[index].by_name.items()
            if copies[0].kind is GeneKind.PROTEIN
        ]
        contigs = len(names) <= MOST_COPIES * len(set(names))
        genomes += [indices] if contigs else [[index] for index in indices]
    return sorted(genomes)
