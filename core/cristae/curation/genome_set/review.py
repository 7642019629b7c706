"""One queue for a whole set of genomes, in which the same doubt in several is one item."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from cristae.curation.genome_set.departures import departures
from cristae.curation.genome_set.families import Copy, Homologues, copies_of, in_families
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.curation.genome_set.questions import GeneQuestion, Topic, questions_of
from cristae.curation.genome_set.titles import titles_of
from cristae.genome import Feature
from cristae.progress import Progress, silent

_Flaws = dict[int | None, dict[Feature, str]]
_DOUBTS = (Topic.START, Topic.SPLICING, Topic.END, Topic.ODD)
"""These are ranked together, by the chance that the gene is right."""
_ORDER = (Topic.BROKEN, Topic.MISSING, Topic.VERSION, _DOUBTS[0], Topic.PLAIN, Topic.MARKED)
_SUSPECT = 0.5
"""The most chance that a gene counts as having if it departs from its relatives, or is weak."""


@dataclass(frozen=True, eq=False)
class QueueItem:
    """`questions` has the worst first. A missing gene has none, but the members that lack it."""

    name: str
    kind: GeneKind
    topic: Topic
    questions: tuple[GeneQuestion, ...] = ()
    lacking: tuple[int, ...] = ()

    @cached_property
    def indices(self) -> tuple[int, ...]:
        """Those of the members that it is about."""
        own = (each.copy.index for each in self.questions)
        return self.lacking or tuple(dict.fromkeys(at for at in own if at is not None))

    @property
    def is_doubt(self) -> bool:
        return self.topic is not Topic.PLAIN

    @property
    def chance(self) -> float | None:
        """The least that one of its genes is right."""
        chances = (each.copy.gene.confidence for each in self.questions)
        return min((each for each in chances if each is not None), default=None)


@dataclass(frozen=True, eq=False)
class ReviewedFamily:
    """`questions` has those of each row."""

    family: Homologues
    questions: tuple[list[GeneQuestion], ...]

    @cached_property
    def items(self) -> list[QueueItem]:
        """A gene is listed once, with its worst question."""
        alike: dict[Hashable, list[GeneQuestion]] = defaultdict(list)
        for question in sorted((own[0] for own in self.questions if own), key=_worry):
            alike[question.doubt].append(question)
        return [
            QueueItem(own[0].copy.gene.name, self.family.kind, own[0].topic, tuple(own))
            for own in alike.values()
        ]


class SetReview:
    """`relatives` are shown beside the members and have a say, but are not reviewed.

    All of an `earlier` review that still holds is reused, so an edit costs one family.
    """

    def __init__(
        self,
        members: Sequence[Member],
        relatives: Sequence[Member] = (),
        earlier: "SetReview | None" = None,
        progress: Progress = silent,
    ) -> None:
        self.members, self.relatives = tuple(members), tuple(relatives)
        self.titles = titles_of([each.document for each in members])
        self._copies: dict[Hashable, list[Copy]] = {}
        known = earlier._copies if earlier else {}  # noqa: SLF001
        flaws, lacking = _departing(self.members)
        for index, member in (*enumerate(members), *((None, each) for each in relatives)):
            own = flaws.get(index, {})
            key = index, member, tuple(own.items())
            self._copies[key] = known.get(key) or copies_of(index, member, own)
        kept = {_founder(e.family.copies): e for e in (earlier.families if earlier else ())}
        groups = in_families(copy for own in self._copies.values() for copy in own)
        self.families: list[ReviewedFamily] = []
        for number, copies in enumerate(groups):
            reviewed = kept.get(_founder(copies))
            if not (reviewed and reviewed.family.copies == copies):
                progress(f"Aligning {copies[0].gene.name}", number / len(groups))
                family = Homologues(copies)
                questions = (questions_of(family, row) for row in range(len(copies)))
                reviewed = ReviewedFamily(family, tuple(questions))
            self.families.append(reviewed)
        items = [item for each in self.families for item in each.items]
        for name, indices in lacking.items():
            items.append(QueueItem(name, GeneKind.PROTEIN, Topic.MISSING, lacking=tuple(indices)))
        self.items = sorted(items, key=_urgency)
        self._rows = {
            (copy.index, _identity(copy.gene)): (reviewed, row)
            for reviewed in self.families
            for row, copy in enumerate(reviewed.family.copies)
        }

    def row_of(self, index: int, gene: StandingGene) -> tuple[ReviewedFamily, int] | None:
        """The family of a member's gene, and its row there."""
        return self._rows.get((index, _identity(gene)))


def _departing(members: Sequence[Member]) -> tuple[_Flaws, dict[str, list[int]]]:
    """The flaws of each member, and the members that lack each protein that their relatives have.

    What a lone genome lacks is for its checklist to tell.
    """
    flaws: _Flaws = defaultdict(dict)
    lacking = defaultdict(list)
    for each in departures(members):
        kind, name = each.family
        if each.gene:
            flaws[each.index][each.gene.feature] = f"it {each.reason}"
        elif (
            kind is GeneKind.PROTEIN
            and each.among_relatives
            and name not in members[each.index].document.absent
        ):
            lacking[name].append(each.index)
    return flaws, lacking


def _identity(gene: StandingGene) -> Hashable:
    feature = gene.feature
    return feature.id or (feature.kind, feature.strand, feature.span)


def _founder(copies: Sequence[Copy]) -> Hashable:
    return copies[0].index, copies[0].genome.name, _identity(copies[0].gene)


def _worry(question: GeneQuestion) -> float:
    chance = question.copy.gene.confidence
    by_kin = question.copy.flaw or any(each.chance is None for each in question.rivals)
    suspect = by_kin or question.copy.gene.weak
    return min(1 if chance is None else chance, _SUSPECT if suspect else 1)


def _urgency(item: QueueItem) -> tuple[float, ...]:
    """Among genes with no doubt, proteins come first, then RNAs and ORFs."""
    rank = _ORDER.index(_DOUBTS[0] if item.topic in _DOUBTS else item.topic)
    kind = list(GeneKind).index(item.kind)
    return rank, kind, _worry(item.questions[0]) if item.questions else 0
