"""The genes that profiles and signals are trained on, be they in one run of a genome or not."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from cristae.genome import Clade, Feature, Gene, Genome, IntronGroup, Record, Span, Strand
from cristae.genome.codes import genetic_code
from cristae.genome.runs import Gap
from cristae.genome.soundness import ASSUMED_CODE, is_open
from cristae.genome.splicing import slid_to_rules
from cristae.genome.translation import edit_at

LEAST_LISTED = 200
"""Edits that a record must list for its other Cs to count as unedited. Some list only a few."""
FLANK = 100
"""Bases kept on each side of an exon: more than any signal reads."""
_WORD = 6
"""Bases on each side of a junction by which two records are seen to have the same."""


class Specimen(NamedTuple):
    """A whole gene on its genome, or on a contig that is made of its parts.

    `edits` has the places in its CDS of each C that is edited, or is None if that is unknown.
    """

    genome: Genome
    gene: Gene
    edits: frozenset[int] | None = None

    @property
    def cds(self) -> str:
        return self.gene.cds(self.genome)

    @property
    def protein(self) -> str:
        """As the genome spells it, without its first residue and its stop."""
        cds = self.cds
        return genetic_code(self.genome.code or ASSUMED_CODE).translate(cds[3 : len(cds) - 1])

    @property
    def junctions(self) -> list[tuple[int, IntronGroup]]:
        """The coding bases before each intron of a known group, and that group."""
        gene = self.gene
        before = accumulate(map(len, gene.exons[:: gene.strand]))
        pairs = zip(before, gene.groups[:: gene.strand], strict=False)
        return [(at, group) for at, group in pairs if group]


def listed_edits(record: Record) -> frozenset[int] | None:
    """The positions of its edits of C to U, if it lists them all."""
    sites = frozenset(each.span.start for each in record.features if edit_at(each) == "CT")
    return sites if len(sites) >= LEAST_LISTED else None


def edits_in(
    genome: Genome, runs: Sequence[Gene], edited: frozenset[int] | None
) -> frozenset[int] | None:
    """Those of the `edited` positions that are a C of these runs, as places in their CDS."""
    if edited is None:
        return None
    cds = "".join(run.cds(genome) for run in runs)
    positions = (
        genome.wrap(at)
        for run in runs
        for exon in run.exons[:: run.strand]
        for at in range(exon.start, exon.end)[:: run.strand]
    )
    return frozenset(n for n, at in enumerate(positions) if at in edited and cds[n] == "C")


def spliced_specimens(
    record: Record, genome: Genome, clade: Clade, edited: frozenset[int] | None
) -> Iterator[Specimen]:
    """Of each spliced CDS that spells a protein, however far apart its parts are."""
    for cds in record.features:
        spliced = cds.codes and cds.gaps and set(cds.gaps) <= {Gap.INTRON, Gap.TRANS}
        family = spliced and cds.runs and clade.family_of(cds.gene_name or cds.name)
        if not family or clade.family(family).foreign or cds.partial_start or cds.partial_stop:
            continue
        if not cds.phase and is_open(cds.bases(genome), genome.code, clade):
            yield Specimen(*_laid_out(genome, cds, family), edits_in(genome, cds.runs, edited))


def _laid_out(genome: Genome, cds: Feature, family: str) -> tuple[Genome, Gene]:
    dna, exons = "", []
    for part in cds.parts:
        exons.append(Span(0, len(part.span)).shifted(len(dna) + FLANK))
        dna += genome.fetch(Span(part.span.start - FLANK, part.span.end + FLANK), part.strand)
    contig = replace(genome, sequence=dna, circular=False, repeats=())
    return contig, slid_to_rules(contig, Gene(family, Strand.FORWARD, tuple(exons)))


class AgreedJunctions:
    """The introns that fit no rule, and that the records of two genera or more draw alike."""

    def __init__(self, specimens: Sequence[tuple[str, Specimen]]) -> None:
        """Each specimen comes after its genus."""
        self._genera = defaultdict(set)
        for genus, (genome, gene, _) in specimens:
            for intron in gene.introns:
                self._genera[_junction(genome, gene, intron)].add(genus)

    def grouped(self, specimen: Specimen) -> Specimen:
        genome, gene, _ = specimen
        agreed = (len(self._genera[_junction(genome, gene, i)]) > 1 for i in gene.introns)
        groups = tuple(
            group or (IntronGroup.TWO if shared else None)
            for group, shared in zip(gene.groups, agreed, strict=True)
        )
        return specimen._replace(gene=replace(gene, groups=groups))


def _junction(genome: Genome, gene: Gene, intron: Span) -> tuple[str, ...]:
    ends = (intron.start, intron.end)[:: gene.strand]
    return gene.name, *(genome.fetch(Span(at - _WORD, at + _WORD), gene.strand) for at in ends)
