"""The order and the strands of each genome's genes, from a common first gene."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cristae.curation.genome_set.departures import FamilyKey, families_of
from cristae.curation.genome_set.keeping import kept_by_member
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.genome import Strand

USUAL_FIRST = "cox1"
"""Published gene orders mostly begin with it."""


class OrderedGene(NamedTuple):
    """`strand` is forward if it is read in the direction of its row."""

    family: FamilyKey
    strand: Strand
    gene: StandingGene


@dataclass(frozen=True, eq=False)
class GeneOrder:
    """A row for each member, turned so that `first` reads forward. A circle also begins with it.

    So neither a genome's origin nor its strand has a say. A row without that gene is as it lies.
    """

    first: FamilyKey | None
    rows: Sequence[Sequence[OrderedGene]]

    @classmethod
    def of(cls, members: Sequence[Member], *, trnas: bool = True) -> "GeneOrder":
        counts = Counter(
            family
            for member in members
            for family, copies in families_of(member).items()
            if len(copies) == 1 and family.kind is not GeneKind.TRNA
        )
        first = min(counts, key=lambda f: (-counts[f], f.name != USUAL_FIRST, f), default=None)
        rows = (_from(first, member) for member in members)
        kept = [[g for g in row if trnas or g.family.kind is not GeneKind.TRNA] for row in rows]
        return cls(first, kept)

    def links(self, index: int) -> list[tuple[int, int]]:
        """The places of the same gene in that row and in the next. Copies are paired in order."""
        upper, lower = (dict(enumerate(row)) for row in self.rows[index : index + 2])
        links = []
        # A tRNA whose record states no anticodon can only be paired by its amino acid.
        for key in (lambda each: each.gene.name, lambda each: each.family):
            waiting: dict[object, list[int]] = {}
            for place, each in lower.items():
                waiting.setdefault(key(each), []).append(place)
            for place, each in list(upper.items()):
                if partners := waiting.get(key(each)):
                    links.append((place, partners.pop(0)))
                    del upper[place], lower[links[-1][1]]
        return sorted(links)


def _from(first: FamilyKey | None, member: Member) -> Sequence[OrderedGene]:
    row = _along(member)
    if not (places := [place for place, each in enumerate(row) if each.family == first]):
        return row
    at = max(places, key=lambda place: row[place].gene.length)
    if row[at].strand is Strand.REVERSE:
        row = [each._replace(strand=each.strand.opposite) for each in reversed(row)]
        at = len(row) - 1 - at
    return [*row[at:], *row[:at]] if member.genome.circular else row


@kept_by_member
def _along(member: Member) -> Sequence[OrderedGene]:
    """By their 5' ends, which gives nested and split genes one order on both strands."""
    placed = []
    for family, copies in families_of(member).items():
        for gene in copies:
            for part in gene.feature.local_parts[:1]:
                head = member.genome.wrap(part.head)
                placed.append((head, OrderedGene(family, part.strand, gene)))
    return [each for _, each in sorted(placed, key=lambda pair: pair[0])]
