"""A second look for families too divergent to anchor: gapped alignment to every free ORF."""

from collections.abc import Iterator, Sequence

import numpy as np

from cristae.alignment.proteins.alignment import Aligner, Alignment
from cristae.alignment.proteins.loci import on_genome
from cristae.genome import Span, Strand
from cristae.genome.codes import STOP_RESIDUE

SHORTEST_SHARE = 0.7
"""Of the profile's columns."""
MOST_ORFS, FINALISTS = 400, 3
"""The longest ORFs meet the family's profile, and the best of those meet each subfamily's."""

_USUAL_LENGTH_COST = 11.0
"""What a true gene may lose when the distances to its ends are scored too."""
_Stretch = tuple[Strand, int, int]


def rescue(aligner: Aligner, taken: Sequence[Span]) -> Alignment | None:
    """The best ORF that lies mostly outside the other genes, if it is good enough."""
    orfs = sorted(_free_orfs(aligner, taken), key=lambda orf: orf[1] - orf[2])[:MOST_ORFS]
    orfs.sort(key=lambda orf: -aligner.unspliced_score(*orf, subfamily=0))
    subfamilies = range(len(aligner.profile.emissions))
    tried = [
        (aligner.unspliced_score(*orf, subfamily=subfamily), orf, subfamily)
        for orf in orfs[:FINALISTS]
        for subfamily in subfamilies
    ]
    clade = aligner.model.clade
    least = clade.least_rescued - clade.open_codon * len(aligner.profile)
    if not tried or max(tried)[0] < least:
        return None
    _, orf, subfamily = max(tried)
    alignment = aligner.unspliced(*orf, subfamily=subfamily)
    fits = alignment.candidates and alignment.best.score >= least - _USUAL_LENGTH_COST
    return alignment if fits else None


def _free_orfs(aligner: Aligner, taken: Sequence[Span]) -> Iterator[_Stretch]:
    """From just after one stop codon to just after the next, along each strand."""
    genome = aligner.frames.genome
    least = 3 * SHORTEST_SHARE * len(aligner.profile)
    for strand, codons in aligner.frames.codons.items():
        for frame in range(3):
            stops = aligner.code.residues[codons[frame::3]] == STOP_RESIDUE
            ends = np.flatnonzero(stops) * 3 + frame + 3
            long = np.flatnonzero((np.diff(ends) >= least) & (np.diff(ends) < len(genome) - 2))
            for start, end in zip(ends[long].tolist(), ends[long + 1].tolist(), strict=True):
                span = on_genome(genome, strand, start, end)
                shared = sum(genome.overlap(span, other) for other in taken)
                if start < len(genome) + 3 and end <= len(codons) and 2 * shared < len(span):
                    yield strand, start, end
