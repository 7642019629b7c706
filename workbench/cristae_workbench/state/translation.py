"""A gene's protein, laid out in cells against its family, with its introns and its flaws."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cristae.genome import Feature, Gene, Genome, translation
from cristae.genome.remote import records_named
from cristae.genome.runs import is_skip
from cristae.genome.search import Stretch, coding_stretch
from cristae.reports.wording import counted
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
    cells of the inner stops. `introns` are those of `gene`, which is one of the runs of `cds`.
    """

    cds: Feature
    gene: Gene
    lines: tuple[str, ...]
    residues: np.ndarray
    columns: np.ndarray
    introns: tuple[IntronMark, ...]
    stops: tuple[int, ...]
    summary: str
    flaws: tuple[str, ...]

    def codon(self, genome: Genome, cell: int) -> Stretch | None:
        if self.residues[cell] < 0 or not self.cds.runs:
            return None
        run, first = self.cds.run_at(self.cds.phase + 3 * int(self.residues[cell]))
        return coding_stretch(genome, run, first, first + 3)


def translate(study: Study, feature: Feature, gene: Gene, run: int = 0) -> Translation:
    from cristae.alignment.proteins.protein_alignment import align_protein

    genome = study.genome
    cds = translation.transcript(feature, genome)[feature.phase :]
    codons, spare = divmod(len(cds), 3)
    letters = translation.translate(feature, genome)
    if others := records_named(feature):  # Not all its bases and edits are here.
        letters = feature.get("translation") + ("" if feature.partial_stop else "*")
        codons, spare = len(letters), 0
    protein = letters[:codons]
    ends = protein.endswith("*") and not spare
    summary = f"{gene.name}: {counted(codons - ends, 'residue')}"
    if others:
        summary += f", in part from {', '.join(others)}"
    elif edited := translation.edited_bases(feature, genome):
        summary += f", {counted(len(edited), 'edited base')}"
    family = study.clade.family_of(gene.name) or gene.name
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
    earlier = feature.runs[:run]
    introns, before = [], sum(each.coding_length for each in earlier) - feature.phase
    first = 1 + sum(len(each.exons) for each in earlier)
    for number, index in enumerate(range(len(gene.introns))[:: gene.strand]):
        before += len(gene.exons[:: gene.strand][number])
        if not (others or is_skip(gene.introns[index])):
            introns.append(
                IntronMark(index, first + number, cells[max(before // 3, 0)], before % 3)
            )
    flaws = [counted(len(stops), "inner stop")] if stops else []
    if not (protein.startswith("M") or feature.partial_start):
        flaws.append("no start codon")
    tailed = study.clade.completes_stops(genome.code) and translation.short_stop(feature, genome)
    if not (ends or feature.partial_stop or tailed or letters[codons:] == "*"):
        flaws.append(f"{counted(spare, 'base')} left over" if spare else "no stop codon")
    return Translation(
        feature, gene, lines, residues, columns, tuple(introns), stops, summary, tuple(flaws)
    )
