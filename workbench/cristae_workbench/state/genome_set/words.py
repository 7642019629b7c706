"""What the views of a set say of a gene, a cell or an intron."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cristae.genome.runs import Gap
from cristae.reports.grades import percent_text
from cristae.reports.wording import counted

if TYPE_CHECKING:
    from cristae.curation.genome_set.intron_sites import SitedIntron
    from cristae.curation.genome_set.members import StandingGene


def intron_count(gene: StandingGene) -> int:
    return gene.feature.gaps.count(Gap.INTRON)


def gene_text(gene: StandingGene) -> str:
    facts = [
        gene.status.value,
        f"{gene.length:,} {'residues' if gene.feature.kind == 'CDS' else 'bases'}",
    ]
    if introns := intron_count(gene):
        facts.append(counted(introns, "intron"))
    if gene.confidence is not None:
        facts.append(f"{percent_text(gene.confidence)} sure")
    elif gene.prediction and gene.prediction.confidence:
        facts.append("not as predicted")
    return f"{gene.name}: {', '.join(facts)}"


def intron_text(intron: SitedIntron) -> str:
    group = f"group {intron.group.value}" if intron.group else "group unknown"
    held = f"holds {', '.join(intron.held)}" if intron.held else "no ORF"
    return (
        f"intron {intron.number} of {intron.gene.name}: {group}, {len(intron.span):,} bases, {held}"
    )
