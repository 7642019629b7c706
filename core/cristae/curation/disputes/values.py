"""What is found when evidence is compared with an annotation."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from cristae.curation.disputes.claims import Claim
from cristae.genome import Feature, Gene, Genome, Span
from cristae.hints import Hint
from cristae.hints.reads import Mismatch


@dataclass(frozen=True)
class Testimony:
    """What one source, a group of hints or a library of reads, says against the annotation.

    `worth` is in nats. `gene` is the one to name, and `feature` its curated or proposed feature.
    `reads` has those that say so, and all that speak of the place. `predicted` tells whether the
    prediction agrees already, so that only a curated gene differs. `edited` tells that a base
    looks edited in the RNA, and not wrong in the genome. `rivals` are what the source says just as
    strongly, as when reads cannot tell where an exon of a few bases lies. `opponents` are the other
    sources that have the place as it is annotated.
    """

    source: str
    says: Claim | Mismatch
    worth: float = field(compare=False)
    gene: Gene | None = None
    feature: Feature | None = field(default=None, compare=False)
    hints: tuple[Hint, ...] = field(default=(), compare=False)
    reads: tuple[int, int] | None = None
    predicted: bool = False
    edited: bool = False
    rivals: tuple["Testimony", ...] = field(default=(), compare=False)
    opponents: tuple[str, ...] = field(default=(), compare=False)

    @property
    def span(self) -> Span:
        """From the first base that is disputed to the last."""
        if isinstance(self.says, Mismatch):
            return self.span_of(self.says)
        breaks = self.says.breaks
        return Span(breaks[0].start, max(each.end for each in breaks))

    @staticmethod
    def span_of(mismatch: Mismatch) -> Span:
        """For bases that the genome lacks, the one that they go before."""
        return Span(mismatch.position, max(mismatch.end, mismatch.position + 1))


@dataclass(frozen=True)
class Dispute:
    """One place, with one testimony for each source that objects to it, the strongest first."""

    testimonies: tuple[Testimony, ...]

    @property
    def chief(self) -> Testimony:
        return self.testimonies[0]

    @property
    def worth(self) -> float:
        return sum(each.worth for each in self.testimonies)

    def of(self, source: str) -> Testimony | None:
        return next((each for each in self.testimonies if each.source == source), None)


class Tally(NamedTuple):
    """The exons, introns and spacers that a source confirms, and the places that it disputes.

    It is `cut_short` if the source has more broken hints than were looked into.
    """

    agree: int
    disagree: int
    cut_short: bool = False


@dataclass(frozen=True, eq=False)
class Disputes:
    """The strongest first, and each source's tally."""

    genome: Genome
    places: tuple[Dispute, ...]
    tallies: Mapping[str, Tally]


class Threshold(NamedTuple):
    """The bonus above which a source has its way. Unless `found`, it does not up to this one."""

    bonus: float
    found: bool
