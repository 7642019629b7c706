"""Everything that comparing two genomes gives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from cristae.comparison.matches import Matches, find_matches
from cristae.comparison.pair import GenePair, predict_pairs
from cristae.comparison.projection import project_genes
from cristae.comparison.sides import require_mitochondrial
from cristae.genome import Gene, Genome, Record, Span
from cristae.genome.clade import general_clade
from cristae.hints import Hint
from cristae.models import Model
from cristae.progress import Progress, portion, silent

GENES, JUNCTIONS = "relative-genes", "relative-junctions"
BONUSES = {GENES: 10.0, JUNCTIONS: 4.0}
"""Half of the aligner's untrained bonuses, for one relative knows less than a family's profile."""
CONSERVED_WEIGHT = 0.1
"""Of a gene that has a profile. More would copy the relative's mistakes over right predictions."""
JUNCTION_FLANK = 6
"""Exon bases on each side of a junction's hint: as many as the shortest exons have."""


class Transfer(NamedTuple):
    """Each pair has a gene of `source`, and then its counterpart in `target`."""

    source: Record
    target: Record
    pairs: tuple[GenePair, ...]


@dataclass(frozen=True, eq=False)
class Comparison:
    """In `onto_first` and `onto_second`, each pair's second gene is the new one on that genome.

    They are `predicted` together if neither record had genes, and projected otherwise.
    """

    first: Record
    second: Record
    matches: Matches
    onto_first: tuple[GenePair, ...] = ()
    onto_second: tuple[GenePair, ...] = ()
    predicted: bool = False

    @property
    def with_itself(self) -> bool:
        return self.first is self.second

    @property
    def transfers(self) -> dict[int, Transfer]:
        """What each genome receives, by 0 or 1; no entry if the other has nothing to give."""
        onto = (
            Transfer(self.second, self.first, self.onto_first),
            Transfer(self.first, self.second, self.onto_second),
        )
        return {side: each for side, each in enumerate(onto) if self.predicted or each.source.genes}


def compare_genomes(
    first: Record, second: Record | None, model: Model, *, progress: Progress = silent
) -> Comparison:
    """Two genomes' matches and paired genes; with no `second`, the first one's repeats.

    A genome with no code is read in the model's usual one.
    """
    require_mitochondrial(model)
    progress("Finding matches", 0.0)
    if second is None:
        return Comparison(first, first, find_matches(first.genome))
    one, other = first.genome, second.genome
    matches, given = find_matches(one, other), first.genes
    if not (given or second.genes):
        pairs = predict_pairs(one, other, matches, model, portion(progress, 0.1, 1.0))
        turned = tuple(replace(pair, first=pair.second, second=pair.first) for pair in pairs)
        return Comparison(first, second, matches, turned, pairs, predicted=True)
    middle = 0.1 + 0.9 * len(second.genes) / (len(given) + len(second.genes))
    onto_first = project_genes(other, second.genes, one, model, portion(progress, 0.1, middle))
    onto_second = project_genes(one, given, other, model, portion(progress, middle, 1.0))
    return Comparison(first, second, matches, onto_first, onto_second)


def hints_for(genome: Genome, genes: Sequence[Gene], *, named: bool = True) -> tuple[Hint, ...]:
    """A hint for each gene, and one for each intron, which holds even if the ends are wrong.

    An ORF inside a conserved gene gives none, for it would push that gene's exons aside.
    """
    hints, conserved = [], [gene for gene in genes if general_clade().family_of(gene.name)]
    for gene in genes:
        whole = Hint.of_gene(gene if named else replace(gene, name=""), GENES)
        if gene in conserved:
            whole = replace(whole, weight=CONSERVED_WEIGHT)
        elif any(2 * genome.overlap(gene.span, host.span) > len(gene.span) for host in conserved):
            continue
        hints.append(whole)
        for intron in gene.introns:
            part = whole.clipped(Span(intron.start - JUNCTION_FLANK, intron.end + JUNCTION_FLANK))
            hints.append(replace(part, group=JUNCTIONS).shifted(0, genome))
    return tuple(replace(hint, number=number) for number, hint in enumerate(hints, 1))
