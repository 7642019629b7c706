"""A gene's protein, laid out in cells against its family, with its introns and its flaws."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cristae.curation.translation import polyadenylated
from cristae.genome import Gene, Genome, family_of
from cristae.genome.search import Stretch, coding_stretch
from cristae_workbench.state.descriptions import counted
from cristae_workbench.state.predicting.study import Study


class IntronMark(NamedTuple):
    """It follows `phase` bases of the codon in `cell`. `number` counts from 1 at the 5' end."""

    index_from_left: int
    number: int
    cell: int
    phase: int


@dataclass(frozen=True, eq=False)
class Translation:
    """`lines` are the protein and, if it has a family, the match line and the consensus.

    `residues` and `columns` have each cell's residue and profile column, or -1. `stops` has the
    cells of the inner stops.
    """

    gene: Gene
    lines: tuple[str, ...]
    residues: np.ndarray
    columns: np.ndarray
    introns: tuple[IntronMark, ...]
    stops: tuple[int, ...]
    summary: str
    flaws: tuple[str, ...]

    def codon(self, genome: Genome, cell: int) -> Stretch | None:
        if self.residues[cell] < 0:
            return None
        first = self.gene.phase + 3 * int(self.residues[cell])
        return coding_stretch(genome, self.gene, first, first + 3)


def translate(study: Study, gene: Gene) -> Translation:
    from cristae.alignment.proteins.protein_alignment import align_protein

    cds = gene.cds(study.genome)[gene.phase :]
    codons, spare = divmod(len(cds), 3)
    protein = gene.protein(study.genome, study.code).ljust(codons, "*")
    ends = protein.endswith("*") and not spare
    summary = f"{gene.name}: {counted(codons - ends, 'residue')}"
    family = family_of(gene.name) or gene.name
    profile = next((p for p in study.analysis.model.profiles if p.family == family), None)
    if profile and protein:
        found = align_protein(protein, profile)
        lines: tuple[str, ...] = found.protein, found.matches, found.consensus
        residues, columns = found.residues, found.columns
        summary += (
            f", {found.matched} of {len(profile)} columns matched, "
            f"{found.identical / max(found.matched, 1):.0%} identical to the consensus"
        )
    else:
        lines, residues, columns = (protein,), np.arange(codons), np.full(codons, -1)
        summary += "" if profile else ", no family"
    cells = [*np.flatnonzero(residues >= 0).tolist(), len(residues)]
    stops = tuple(cells[at] for at in range(codons - ends) if protein[at] == "*")
    introns, before = [], -gene.phase
    for number, index in enumerate(range(len(gene.introns))[:: gene.strand], 1):
        before += len(gene.exons[:: gene.strand][number - 1])
        introns.append(IntronMark(index, number, cells[max(before // 3, 0)], before % 3))
    flaws = [counted(len(stops), "inner stop")] if stops else []
    if cds[:3] not in study.code.starts and not gene.partial_start:
        flaws.append("no start codon")
    if not (ends or gene.partial_stop or polyadenylated(gene, study.genome)):
        flaws.append(f"{counted(spare, 'base')} left over" if spare else "no stop codon")
    return Translation(gene, lines, residues, columns, tuple(introns), stops, summary, tuple(flaws))
