"""Genomes against the sites at which their genes have introns."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from cristae.curation.genome_set.departures import FamilyKey, family_of
from cristae.curation.genome_set.keeping import kept_by_member
from cristae.curation.genome_set.matrix import table_order
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.genome import Span, Strand, genetic_code
from cristae.genome.gene import IntronGroup
from cristae.genome.runs import Gap
from cristae.orfs import intron_names

NEAR = 6
"""Bases. A junction that is wrong mostly lies this near, and few true sites do."""
FLANK = 12
"""Exon bases on each side, by which a site is known in a gene that has no reference."""
LEAST_IDENTITY = 0.8
"""Of two such flanks. Chance gives less than half, even in DNA that is all A and T."""
_GROUP = re.compile(r"group[ _-]?(II|I)(?!I)", re.IGNORECASE)


class Site(NamedTuple):
    """`position` counts the exon bases before it.

    If it is `numbered`, those are the family's reference's, and it has a name such as cox1P386.
    Otherwise they are those of the first genome that has it, as in nad7i140.
    """

    family: FamilyKey
    position: int
    numbered: bool

    @property
    def label(self) -> str:
        return f"{'P' if self.numbered else 'i'}{self.position}"

    @property
    def name(self) -> str:
        return self.family.name + self.label


class SitedIntron(NamedTuple):
    """`number` counts from the gene's 5' end, trans-splices too.

    `held` names the genes and ORFs that end in it.
    """

    gene: StandingGene
    number: int
    span: Span
    group: IntronGroup | None
    held: tuple[str, ...]
    site: Site
    flanks: str


@dataclass(frozen=True, eq=False)
class IntronTable:
    """`rows` has each member's introns, and `counts` the number of members that have each site.

    `suspects` gives the commoner site nearby, for each intron whose junctions are likely wrong.
    """

    sites: tuple[Site, ...]
    rows: Sequence[dict[Site, SitedIntron]]
    counts: dict[Site, int]
    suspects: dict[tuple[int, Site], Site]

    @classmethod
    def of(cls, members: Sequence[Member]) -> "IntronTable":
        seen: defaultdict[FamilyKey, list[SitedIntron]] = defaultdict(list)
        rows = [
            {_shared_site(each, seen[each.site.family]): each for each in introns_of(member)}
            for member in members
        ]
        holders = defaultdict(list)
        for index, row in enumerate(rows):
            for site in row:
                holders[site].append(index)
        counts = {site: len(own) for site, own in holders.items()}
        suspects: dict[tuple[int, Site], Site] = {}
        for site, own in holders.items():
            nearby = (site._replace(position=site.position + n) for n in range(-NEAR, NEAR + 1))
            commonest = max(nearby, key=lambda each: counts.get(each, 0))
            if site.family.kind is GeneKind.PROTEIN and counts[commonest] > counts[site]:
                # A genome that has both shows that they are two sites.
                suspects |= {(n, site): commonest for n in own if commonest not in rows[n]}
        sites = sorted(counts, key=lambda site: (table_order(site.family), site.position))
        return cls(tuple(sites), rows, counts, suspects)


def _shared_site(intron: SitedIntron, seen: list[SitedIntron]) -> Site:
    """`seen` has the first intron of each unnumbered site of its family, and grows."""
    if intron.site.numbered:
        return intron.site
    for other in seen:
        if sum(map(str.__eq__, intron.flanks, other.flanks)) >= LEAST_IDENTITY * 2 * FLANK:
            return other.site
    seen.append(intron)
    return intron.site


@kept_by_member
def introns_of(member: Member) -> tuple[SitedIntron, ...]:
    """Those of its named genes. Frameshifts and trans-splices are none."""
    hosts = (gene for gene in member.genes if gene.kind is not GeneKind.ORF)
    return tuple(each for gene in hosts if gene.feature.gaps for each in _introns(member, gene))


def _introns(member: Member, gene: StandingGene) -> Iterator[SitedIntron]:
    feature, genome = gene.feature, member.genome
    names, taken = _names(member, gene), set[str]()
    exons, number = "N" * FLANK + feature.bases(genome), 0
    ends = accumulate(0 if part.remote else len(part.span) for part in feature.parts)
    for (one, other), gap, before in zip(pairwise(feature.parts), feature.gaps, ends, strict=False):
        number += gap in (Gap.INTRON, Gap.TRANS)
        if gap is not Gap.INTRON or one.remote:
            continue
        left, right = (one, other)[:: one.strand]
        span = Span(left.span.end, right.span.start)
        place = names.get(span, "").rpartition("P")[2]
        # Two introns in residues that the reference lacks would have one name.
        place = "" if place in taken else place
        taken.add(place)
        site = Site(family_of(gene), int(place or before), bool(place))
        flanks = exons[before : before + 2 * FLANK]
        held = _held(member, gene, span)
        yield SitedIntron(gene, number, span, _group(gene, span), held, site, flanks)


def _names(member: Member, gene: StandingGene) -> dict[Span, str]:
    """By each intron's place. One that has been given a name keeps it, as in an export."""
    if not (shape := gene.feature.gene):
        return {}
    stated = ((each.span, each.get("standard_name")) for each in gene.feature.companions)
    pattern = f"{re.escape(gene.name)}P[0-9]{{1,6}}"
    names = {span: name for span, name in stated if re.fullmatch(pattern, name)}
    if names.keys() >= set(shape.introns):
        return names
    code = genetic_code(member.genome.code or member.clade.usual_code)
    named = intron_names(member.genome, code, replace(shape, name=gene.name))
    return dict(zip(shape.introns, named, strict=True)) | names


def _held(member: Member, host: StandingGene, intron: Span) -> tuple[str, ...]:
    """By their stops, for an ORF may begin with its host's exons."""
    held = []
    for gene in member.genes:
        last = gene.feature.parts[-1]
        if gene.feature.kind == "CDS" and gene is not host and not last.remote:
            stop = last.span.end - 1 if last.strand is Strand.FORWARD else last.span.start
            if member.genome.overlap(Span(stop, stop + 1), intron):
                held.append(gene.name)
    return tuple(held)


def _group(gene: StandingGene, intron: Span) -> IntronGroup | None:
    """As the curated gene or its record has it, or else as the same intron is predicted."""
    for version in filter(None, (gene.feature, gene.prediction)):
        for run in version.local_runs:
            if group := dict(zip(run.introns, run.groups, strict=True)).get(intron):
                return group
        for each in version.companions:
            if each.kind == "intron" and each.span == intron:
                words = " ".join(value or "" for _, value in each.qualifiers)
                if found := _GROUP.search(words):
                    return IntronGroup(found[1].upper())
    return None
