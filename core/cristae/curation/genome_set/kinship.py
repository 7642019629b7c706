"""Which genomes of a set are near relatives, by the short peptides that their proteins share."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from cristae.curation.genome_set.keeping import kept_by_member
from cristae.curation.genome_set.members import GeneKind, Member
from cristae.genome import genetic_code
from cristae.genome.soundness import ASSUMED_CODE

PEPTIDE = 6
"""Residues. Unrelated proteins hardly ever share so many in a row."""
LEAST_SHARED = 0.4
"""Of the peptides of the genome that has fewer. Genera of one order mostly share more."""
MOST_RELATIVES = 8
"""Enough for a majority, and few enough that a small genus is not outvoted by a large one."""
_THINNING = 5
"""One peptide in so many is kept, the same ones in every genome. That leaves a thousand."""


def near_relatives(genomes: Sequence[Sequence[Member]]) -> list[list[int]]:
    """For each genome, given as its contigs: the indices of its near relatives, nearest first."""
    own = [np.unique(np.concatenate(list(map(_peptides, contigs)))) for contigs in genomes]
    sizes = np.array(list(map(len, own)), int)
    if not sizes.any():
        return [[] for _ in genomes]
    columns = np.unique(np.concatenate(own), return_inverse=True)[1]
    has = csr_array((np.ones(len(columns)), columns, np.append(0, sizes.cumsum())))
    shared, relatives = (has @ has.T).tocsr(), []
    for index in range(len(genomes)):
        row = slice(*shared.indptr[index : index + 2])
        others = shared.indices[row]
        shares = shared.data[row] / np.minimum(sizes[others], sizes[index])
        order = np.lexsort((others, -shares))
        near = order[(shares[order] >= LEAST_SHARED) & (others[order] != index)]
        relatives.append(others[near[:MOST_RELATIVES]].tolist())
    return relatives


@kept_by_member
def _peptides(member: Member) -> np.ndarray:
    """Each as a number. One code serves for all, so that it need not have been chosen yet."""
    code, found = genetic_code(ASSUMED_CODE), [np.empty(0, np.int64)]
    for gene in member.genes:
        if gene.kind is GeneKind.PROTEIN:
            protein = code.translate(gene.feature.bases(member.genome)[gene.feature.phase :])
            letters = np.frombuffer(protein.encode(), np.uint8).astype(np.int64)
            if len(letters) >= PEPTIDE:
                found.append(np.convolve(letters, 128 ** np.arange(PEPTIDE), "valid"))
    peptides = np.concatenate(found)
    return peptides[peptides % _THINNING == 0]
