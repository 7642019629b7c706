"""All that a curator has decided about one genome."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from cristae.curation.curated import Curated
from cristae.curation.grouping import grouped
from cristae.curation.signals import SignalTrack
from cristae.errors import EditError
from cristae.genome import Gene, GeneticCode, Genome, Record, genetic_code
from cristae.genome.record import Header
from cristae.hints import Bonuses, Hint, Pin
from cristae.phylogeny import Relatives

EVERY_KIND = frozenset({"proteins", "trnas", "rrnas", "orfs", "cores"})
"""The values of `FeatureKind`, which cannot be imported without the engine."""


@dataclass(frozen=True)
class ModelUsed:
    """A shipped model is known by its name and digest. A user's own is kept whole, in `packed`."""

    name: str
    digest: str
    packed: bytes | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Document:
    """`hints` are the user's; the aligner's are made afresh. `bonuses` go over the model's own.

    `reference` is for comparison, and neither it nor `features` informs a prediction. With no
    `model`, the shipped one that fits best is used. `sought` names the kinds of feature that are
    predicted, and `proteins` has the user's own, each after its name. A contig's
    `assembly` has the name of the model, and the code, that fit its file as a whole. `signals`
    are only shown. `relatives` have no positions, and are laid over the genome as it now reads.
    While the genome is nuclear, `as_mitochondrial` has whether it was circular, and its code then.
    """

    genome: Genome
    organism: str = ""
    header: Header = field(default_factory=Header)
    features: tuple[Curated, ...] = ()
    hints: tuple[Hint, ...] = ()
    bonuses: Bonuses = field(default_factory=Bonuses)
    pins: tuple[Pin, ...] = ()
    reference: tuple[Gene, ...] = ()
    model: ModelUsed | None = None
    next_id: int = 1
    sought: frozenset[str] = EVERY_KIND
    proteins: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    assembly: tuple[str, int] | None = None
    relatives: Relatives | None = field(default=None, repr=False)
    signals: tuple[SignalTrack, ...] = ()
    as_mitochondrial: tuple[bool, int | None] | None = None

    def __post_init__(self) -> None:
        if "proteins" not in self.sought or not self.sought <= EVERY_KIND:
            raise ValueError(f"cannot predict {', '.join(sorted(self.sought)) or 'nothing'}")
        ids = {each.id for each in self.features}
        if len(ids) < len(self.features) or max(ids, default=0) >= self.next_id:
            raise ValueError("each feature needs an id of its own")
        for each in self.features:
            if each.shape and not self.genome.holds(each.shape.span):
                raise ValueError(f"{each.name} is not on {self.genome.name}")
        for signal in self.signals:
            if len(signal.values) != len(self.genome):
                raise ValueError(f"{signal.name} is not as long as {self.genome.name}")

    @classmethod
    def of(
        cls,
        record: Record,
        *,
        hints: Iterable[Hint] = (),
        bonuses: Bonuses | None = None,
        reference: Iterable[Gene] | None = None,
        model: ModelUsed | None = None,
    ) -> "Document":
        """The record's features become unreviewed curated ones, and its genes the reference."""
        features = grouped(record)
        return cls(
            record.genome,
            record.organism,
            record.header,
            features,
            hints=tuple(hints),
            bonuses=bonuses or Bonuses(),
            reference=record.genes if reference is None else tuple(reference),
            model=model,
            next_id=len(features) + 1,
        )

    @property
    def code(self) -> GeneticCode:
        if self.genome.code is None:
            raise EditError(f"{self.genome.name} has no genetic code yet; choose one first")
        return genetic_code(self.genome.code)

    @property
    def genes(self) -> tuple[Gene, ...]:
        """The curated protein genes."""
        return tuple(each.gene for each in self.features if each.gene)

    @property
    def evidence(self) -> tuple[object, ...]:
        """All that an analysis depends on."""
        given = self.hints, self.proteins, self.relatives
        return self.genome, self.model, self.sought, self.assembly, *given

    def find(self, id: int) -> Curated:
        for each in self.features:
            if each.id == id:
                return each
        raise EditError("that feature is no longer there")

    def record(self) -> Record:
        """For export. Features keep the opened record's order, and new ones go by position."""
        rows = sorted(
            ((member, each) for each in self.features for member in each.members),
            key=lambda row: (row[0].rank, row[1].kind != "source", row[1].span.start, row[1].id),
        )
        genes = tuple(each.gene for member, each in rows if member is each.main and each.gene)
        features = tuple(member.feature for member, _ in rows)
        return Record(self.genome, genes, self.organism, features, self.header)


class Change(NamedTuple):
    """The result of an edit. `name` is for the Undo menu; `subject` is the feature to select."""

    name: str
    document: Document
    subject: int | None = None
