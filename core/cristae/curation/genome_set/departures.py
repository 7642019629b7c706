"""The genes of a set that are missing, or unlike those of their genome's near relatives."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from statistics import median, median_low
from typing import NamedTuple

from cristae.annotation.kinds import FeatureKind
from cristae.curation.checklist.presence import SUBUNITS, stand_ins
from cristae.curation.checklist.tally import NEARLY_ALWAYS
from cristae.curation.genome_set.assemblies import assemblies_of
from cristae.curation.genome_set.keeping import kept_by_member
from cristae.curation.genome_set.kinship import near_relatives
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.curation.transfer import amino_acid

LEAST_DIFFERENCE = 5
"""Residues. Near relatives often differ by fewer, at the ends of a protein."""
USUAL_DIFFERENCE, WIDE_DIFFERENCE = 0.03, 0.15
"""The same as shares of the length. The wide one is for families whose length is known to vary,
and for rRNAs, whose ends are seldom more than estimates."""
DEVIATIONS = 4
"""Where the relatives' own lengths vary, a gene may differ by so many median deviations."""
ENOUGH_ALIKE = 1 / 3
"""A gene that is like this share of its relatives is of a second usual form, and no departure."""
_SOUGHT_AS = {
    GeneKind.PROTEIN: FeatureKind.PROTEINS,
    GeneKind.RRNA: FeatureKind.RRNAS,
    GeneKind.TRNA: FeatureKind.TRNAS,
}


class Oddity(StrEnum):
    MISSING = "missing"
    PSEUDO = "pseudo"
    PARTIAL = "partial"
    DOUBLED = "doubled"
    SHORT = "short"
    LONG = "long"


class FamilyKey(NamedTuple):
    """What is one gene across genomes. The tRNAs of an amino acid are one, such as `trnL`."""

    kind: GeneKind
    name: str


UNKNOWN_TRNA = FamilyKey(GeneKind.TRNA, "trn?")
"""Those whose record names no amino acid. Each may be the one that seems to be missing."""


@dataclass(frozen=True)
class Departure:
    """`index` is the member's. `gene` is None if it is missing, and `reason` follows its name."""

    index: int
    family: FamilyKey
    oddity: Oddity
    reason: str
    gene: StandingGene | None = None
    among_relatives: bool = False
    """Whether most near relatives have the gene that is missing."""

    def __str__(self) -> str:
        return f"{self.family.name} {self.reason}"


class _Holding(NamedTuple):
    """One genome's copies of a family, each after the index of its contig, the best first."""

    copies: list[tuple[int, StandingGene]]
    oddity: Oddity | None = None
    length: int | None = None
    """That of the best copy, if it is whole."""


class _Assembly(NamedTuple):
    """`chief` is the longest contig. Until all are `predicted`, any gene may still turn up."""

    chief_index: int
    chief: Member
    predicted: bool
    holdings: dict[FamilyKey, _Holding]


def departures(members: Sequence[Member]) -> list[Departure]:
    """At most one for each family and genome, in the order of the members.

    The contigs of an assembly are one genome, and what it lacks is told of the longest. A genome
    with no near relative in the set misses only what nearly all of its clade has.
    """
    contigs = assemblies_of(members)
    genomes = [_assembly(members, own) for own in contigs]
    kin = near_relatives([[members[index] for index in own] for own in contigs])
    found: list[Departure] = []
    for genome, near in zip(genomes, kin, strict=True):
        relatives = [genomes[each] for each in near]
        found += _unlike(genome, relatives)
        if genome.predicted and not genome.chief.genome.nuclear:
            found += _missing(genome, relatives)
    return sorted(found, key=lambda each: each.index)


def family_of(gene: StandingGene) -> FamilyKey:
    if gene.kind is not GeneKind.TRNA:
        return FamilyKey(gene.kind, gene.name)
    letter = amino_acid(gene.feature)
    return FamilyKey(gene.kind, f"trn{letter}") if letter else UNKNOWN_TRNA


@kept_by_member
def families_of(member: Member) -> dict[FamilyKey, list[StandingGene]]:
    """The copies of each: whole before partial before pseudo, and then the longest first.

    ORFs are left out, for their names tell nothing of their kin.
    """
    copies = defaultdict(list)
    for gene in sorted(member.genes, key=_rank):
        if gene.kind is not GeneKind.ORF:
            copies[family_of(gene)].append(gene)
    return dict(copies)


def unit_of(gene: StandingGene) -> str:
    return "residues" if gene.feature.kind == "CDS" else "bases"


def _rank(gene: StandingGene) -> tuple[bool, bool, int]:
    return gene.feature.pseudo, bool(_open_ends(gene)), -gene.length


def _open_ends(gene: StandingGene) -> list[str]:
    """An RNA's ends are often open only because nobody knows them."""
    ends = {"start": gene.feature.partial_start, "stop": gene.feature.partial_stop}
    return [end for end, lacks in ends.items() if lacks and gene.kind is GeneKind.PROTEIN]


def _assembly(members: Sequence[Member], indices: Sequence[int]) -> _Assembly:
    copies: defaultdict[FamilyKey, list[tuple[int, StandingGene]]] = defaultdict(list)
    for index in indices:
        for family, own in families_of(members[index]).items():
            copies[family] += [(index, gene) for gene in own]
    holdings = {family: _holding(own) for family, own in copies.items()}
    longest = max(indices, key=lambda index: len(members[index].genome))
    predicted = all(members[index].annotation for index in indices)
    return _Assembly(longest, members[longest], predicted, holdings)


def _holding(copies: list[tuple[int, StandingGene]]) -> _Holding:
    if copies[0][1].kind is GeneKind.TRNA:  # Several for one amino acid are the rule.
        return _Holding(copies)
    if len(copies) > 1:
        copies = sorted(copies, key=lambda each: _rank(each[1]))
    best = copies[0][1]
    if best.feature.pseudo:
        return _Holding(copies, Oddity.PSEUDO)
    if _open_ends(best):
        return _Holding(copies, Oddity.PARTIAL)
    return _Holding(copies, Oddity.DOUBLED if len(_working(copies)) > 1 else None, best.length)


def _working(copies: Sequence[tuple[int, StandingGene]]) -> list[StandingGene]:
    """A gene that runs across contigs counts on the one where it begins."""
    return [g for _, g in copies if not (g.feature.pseudo or g.feature.parts[0].remote)]


def _unlike(genome: _Assembly, relatives: Sequence[_Assembly]) -> Iterator[Departure]:
    clade = genome.chief.clade
    for family, own in genome.holdings.items():
        if family.kind is GeneKind.TRNA:
            continue
        index, gene = own.copies[0]
        theirs = [each.holdings[family] for each in relatives if family in each.holdings]
        alike = sum(each.oddity is own.oddity for each in theirs)
        if own.oddity and (not theirs or alike < ENOUGH_ALIKE * len(theirs)):
            reason = _oddity_text(own)
            if plain := sum(each.oddity is None for each in theirs):
                reason += f", where {_some(plain, len(theirs))} one whole copy"
            yield Departure(index, family, own.oddity, reason, gene)
        elif own.length:
            lengths = [each.length for each in theirs if each.length]
            wide = family.kind is GeneKind.RRNA or clade.traits(family.name).length_varies
            if odd := _odd_length(gene, lengths, WIDE_DIFFERENCE if wide else USUAL_DIFFERENCE):
                yield Departure(index, family, *odd, gene)


def _oddity_text(own: _Holding) -> str:
    if own.oddity is Oddity.PSEUDO:
        return "is a pseudogene"
    best = own.copies[0][1]
    if own.oddity is Oddity.PARTIAL:
        return f"is partial, with no {' or '.join(_open_ends(best))}"
    *most, last = (f"{gene.length:,}" for gene in _working(own.copies))
    return f"has {len(most) + 1} copies or pieces, of {', '.join(most)} and {last} {unit_of(best)}"


def _odd_length(
    gene: StandingGene, lengths: Sequence[int], share: float
) -> tuple[Oddity, str] | None:
    if not lengths:
        return None
    own, usual = gene.length, median_low(lengths)
    slack = max(LEAST_DIFFERENCE, share * usual)
    if sum(abs(each - own) <= slack for each in lengths) >= ENOUGH_ALIKE * len(lengths):
        return None
    slack = max(slack, DEVIATIONS * median(abs(each - usual) for each in lengths))
    if abs(own - usual) <= slack:
        return None
    near = [each for each in lengths if abs(each - usual) <= slack]
    about = "about " if len(set(near)) > 1 else ""
    theirs = f"{_some(len(near), len(lengths))} {about}{usual:,}"
    oddity = Oddity.SHORT if own < usual else Oddity.LONG
    return oddity, f"has {own:,} {unit_of(gene)}, where {theirs}"


def _missing(genome: _Assembly, relatives: Sequence[_Assembly]) -> Iterator[Departure]:
    clade, held = genome.chief.clade, genome.holdings
    expected = {FamilyKey(GeneKind.RRNA, name) for name in SUBUNITS} | {
        FamilyKey(GeneKind.PROTEIN, each.name)
        for each in clade.families
        if each.universal or (each.presence >= NEARLY_ALWAYS and not each.foreign)
    }
    # Of the rRNAs, only the two subunits go by one name everywhere.
    theirs = {f for each in relatives for f in each.holdings if f.kind is not GeneKind.RRNA}
    names = {family.name for family in held}
    for family in sorted((expected | theirs).difference(held, [UNKNOWN_TRNA])):
        sought = _SOUGHT_AS[family.kind] in genome.chief.document.sought
        unnamed = family.kind is GeneKind.TRNA and UNKNOWN_TRNA in held
        if not sought or unnamed or stand_ins(family.name, names):
            continue
        known = [each for each in relatives if each.predicted or family in each.holdings]
        having = sum(
            family in each.holdings and each.holdings[family].oddity is not Oddity.PSEUDO
            for each in known
        )
        if 2 * having > len(known):
            why = f"{_some(having, len(known))} it"
        elif family in expected and (not known or clade.traits(family.name).universal):
            why = "nearly all genomes of its group have it"
        else:
            continue
        yield Departure(
            genome.chief_index,
            family,
            Oddity.MISSING,
            f"is missing, though {why}",
            among_relatives=2 * having > len(known),
        )


def _some(count: int, total: int) -> str:
    """With the verb."""
    if total == 1:
        return "its one near relative has"
    share = f"its {total}" if count == total else f"{count} of its {total}"
    return f"{share} near relatives {'has' if count == 1 else 'have'}"
