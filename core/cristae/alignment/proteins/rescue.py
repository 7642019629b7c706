"""A second look for families too divergent to anchor: gapped alignment to every free ORF."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins.alignment import Aligner, Alignment
from cristae.alignment.proteins.protein_alignment import GAP, best_cells
from cristae.alignment.proteins.scan import FORBIDDEN, Frames, residue_scores
from cristae.genome import GeneticCode, Span, Strand
from cristae.genome.codes import STOP_RESIDUE

SHORTEST_SHARE = 0.6
"""Of the profile's columns."""
MOST_ORFS, FINALISTS = 200, 4
"""The longest ORFs meet the family's profile, and the best of those meet each subfamily's."""
LEAST_COLUMNS = 20
"""A match to fewer is a weak one, whatever it scores."""

_SHORTEST_ORF = 25
"""Codons."""
_USUAL_LENGTH_COST = 12.0
"""What a true gene may lose when its start and the distances to its ends are scored too."""


class FreeOrf(NamedTuple):
    """From just after one stop codon to just after the next, along its strand."""

    strand: Strand
    start: int
    end: int
    residues: np.ndarray


def free_orfs(frames: Frames, code: GeneticCode, taken: Sequence[Span]) -> list[FreeOrf]:
    """Those that lie mostly outside the `taken` spans, the longest first."""
    genome, orfs = frames.genome, []
    covered = np.zeros(len(genome), bool)
    for piece in (piece for span in taken for piece in genome.pieces(span)):
        covered[piece.start : piece.end] = True
    for strand, codons in frames.codons.items():
        sums = np.append(0, np.cumsum(np.tile(covered[::strand], 2)))
        for frame in range(3):
            residues = code.residues[codons[frame::3]]
            stops = np.flatnonzero(residues == STOP_RESIDUE)
            stops = stops[3 * stops + frame + 3 <= len(codons)]
            ends = stops * 3 + frame + 3
            sizes = np.diff(ends)
            free = (sizes > 3 * _SHORTEST_ORF) & (sizes < len(genome) - 2)
            free &= (ends[:-1] < len(genome) + 3) & (2 * np.diff(sums[ends]) < sizes)
            orfs += [
                FreeOrf(
                    strand, int(ends[n]), int(ends[n + 1]), residues[stops[n] + 1 : stops[n + 1]]
                )
                for n in np.flatnonzero(free)
            ]
    return sorted(orfs, key=lambda orf: -len(orf.residues))


def rescue(aligner: Aligner, orfs: Sequence[FreeOrf]) -> Alignment | None:
    """The best of the ORFs, if it is good enough."""
    profile, clade = aligner.profile, aligner.model.clade
    background = aligner.frames.background(aligner.code)

    def emit(subfamily: int) -> np.ndarray:
        return residue_scores(profile.emissions[subfamily], background, FORBIDDEN).astype(float)

    whole, shortest = emit(0), SHORTEST_SHARE * len(profile)
    if clade.traits(profile.family).length_varies and profile.references:
        shortest = min(shortest, SHORTEST_SHARE * profile.references.ends[:, 2].min())
    long = [orf for orf in orfs[:MOST_ORFS] if len(orf.residues) >= shortest]
    first = [(*best_cells(orf.residues, whole, profile), orf) for orf in long]
    tried = []
    for _, cells, orf in sorted(first, key=lambda each: -each[0])[:FINALISTS]:
        places, columns = cells[(cells != GAP).all(axis=1)].T
        known = orf.residues[places] < STOP_RESIDUE
        fits = profile.emissions[:, columns[known], orf.residues[places][known]].sum(axis=1)
        for subfamily in np.argsort(-fits)[:2].tolist():
            tried.append((best_cells(orf.residues, emit(subfamily), profile)[0], subfamily, orf))
    least = clade.least_rescued - clade.open_codon * len(profile)
    if not (tried := [each for each in tried if each[0] >= least]):
        return None
    _, subfamily, orf = max(tried, key=lambda each: each[0])
    alignment = aligner.unspliced(orf.strand, orf.start, orf.end, subfamily=subfamily)
    if not alignment.candidates or len(alignment.best.columns) < LEAST_COLUMNS:
        return None
    return alignment if alignment.best.score >= least - _USUAL_LENGTH_COST else None
