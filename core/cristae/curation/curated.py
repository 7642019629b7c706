"""One thing that a curator edits: a feature together with those that only restate it."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from cristae.genome import Gene, Span
from cristae.genome.feature import GenomeFeature


class Status(Enum):
    UNREVIEWED = "unreviewed"
    ACCEPTED = "accepted"
    DOUBTFUL = "doubtful"


@dataclass(frozen=True)
class Member:
    """`rank` is the feature's place in the opened record, which an export keeps."""

    feature: GenomeFeature
    rank: int = 0


@dataclass(frozen=True)
class Curated:
    """A CDS, tRNA, rRNA or other feature, and its gene, mRNA, exon and intron features.

    `id` lasts through edits and saves. `shape` has the name and exons for a feature of any kind;
    it is None where exons cannot express the location, as for a trans-spliced gene. One that is
    only predicted has a negative id, and is in no document.
    """

    id: int
    main: Member
    shape: Gene | None
    companions: tuple[Member, ...] = ()
    status: Status = Status.UNREVIEWED

    @property
    def proposed(self) -> bool:
        return self.id < 0

    @property
    def feature(self) -> GenomeFeature:
        return self.main.feature

    @property
    def members(self) -> tuple[Member, ...]:
        """In the order of a new record: gene and mRNA, the feature, exons and introns."""
        before = tuple(each for each in self.companions if each.feature.kind in ("gene", "mRNA"))
        return (*before, self.main, *(each for each in self.companions if each not in before))

    @property
    def kind(self) -> str:
        return self.feature.kind

    @property
    def name(self) -> str:
        return self.shape.name if self.shape else self.feature.name

    @cached_property
    def span(self) -> Span:
        return self.shape.span if self.shape else self.feature.span

    @cached_property
    def pseudo(self) -> bool:
        return self.feature.has("pseudo") or self.feature.has("pseudogene")

    @cached_property
    def gene(self) -> Gene | None:
        """The shape, if it codes for a protein."""
        return self.shape if self.kind == "CDS" and not self.pseudo else None
