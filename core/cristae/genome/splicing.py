"""The rules that the ends of introns follow."""

import re
from collections.abc import Iterator
from dataclasses import replace
from enum import Enum

from cristae.genome.gene import Gene, IntronGroup
from cristae.genome.location import Span, Strand
from cristae.genome.sequence import Genome

# Group II introns begin GTGYG and end AY; real ones vary at the second and last but one base.
_GROUP_TWO_DONOR = re.compile("G.G[CT]G")


class SplicePair(Enum):
    """The first two and the last two bases of an intron of the spliceosome."""

    GT_AG = "GT-AG"
    GC_AG = "GC-AG"


Rule = IntronGroup | SplicePair


def fitted_rule(genome: Genome, intron: Span, strand: Strand) -> Rule | None:
    """The spliceosome's rule in a nuclear genome, and a self-splicing group's in any other."""
    if not genome.nuclear:
        return splicing_rule(genome, intron, strand)
    ends = Span(intron.start, intron.start + 2), Span(intron.end - 2, intron.end)
    words = "-".join(genome.fetch(end, strand) for end in ends[::strand])
    return next((pair for pair in SplicePair if pair.value == words), None)


def rule_title(rule: Rule) -> str:
    return f"group {rule.value}" if isinstance(rule, IntronGroup) else rule.value


def splicing_rule(genome: Genome, intron: Span, strand: Strand) -> IntronGroup | None:
    """The group whose rule an intron fits. Group I: the exon ends in T and the intron in G.

    No nuclear intron has a group.
    """
    if genome.nuclear:
        return None
    text = genome.fetch(Span(intron.start - 1, intron.end + 1), strand)[:-1]
    return rule_of_ends(text, text[-1])


def rule_of_ends(head: str, last: str) -> IntronGroup | None:
    """The same, from the bases that begin with the exon's last, and the intron's last base."""
    if last in "CT" and _GROUP_TWO_DONOR.match(head, 1):
        return IntronGroup.TWO
    return IntronGroup.ONE if head[0] == "T" and last == "G" else None


def with_intron_moved(gene: Gene, index: int, distance: int) -> Gene:
    """The gene with both ends of one intron moved to the right by `distance`."""
    left, right = gene.exons[index : index + 2]
    moved = Span(left.start, left.end + distance), Span(right.start + distance, right.end)
    return replace(gene, exons=(*gene.exons[:index], *moved, *gene.exons[index + 2 :]))


def silent_slides(genome: Genome, gene: Gene, index: int) -> Iterator[int]:
    """The distances, 0 first, by which an intron can move and leave the CDS as it is."""
    intron = gene.introns[index]
    yield 0
    for step, exon, look in ((-1, gene.exons[index], -1), (1, gene.exons[index + 1], 0)):
        for moved in range(len(exon) - 1):
            one = Span(intron.start, intron.start + 1).shifted(step * moved + look)
            if genome.fetch(one) != genome.fetch(one.shifted(len(intron))):
                break
            yield step * (moved + 1)


def slid_to_rules(genome: Genome, gene: Gene) -> Gene:
    """The same CDS with each intron where it fits a rule, if it can, and with its group."""
    groups: list[IntronGroup | None] = []
    for index, intron in enumerate(gene.introns):
        rule = None
        for distance in silent_slides(genome, gene, index):
            if rule := fitted_rule(genome, intron.shifted(distance), gene.strand):
                gene = with_intron_moved(gene, index, distance)
                break
        groups.append(rule if isinstance(rule, IntronGroup) else None)
    return replace(gene, groups=tuple(groups))
