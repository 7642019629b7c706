"""All that a curator has decided about one genome."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

from cristae.annotation.kinds import FeatureKind
from cristae.curation.signals import SignalTrack
from cristae.errors import EditError, InputError
from cristae.formats.gff3.plain_rows import fits_plain_rows
from cristae.formats.insdc.submitter import Submitter
from cristae.formats.trained.shipped import clade_of_model
from cristae.genome import Clade, Feature, Gene, GeneticCode, Genome, Record, Status, genetic_code
from cristae.genome.clade import clade_for
from cristae.genome.correction import Correction
from cristae.genome.grouping import flattened, grouped
from cristae.genome.record import Header
from cristae.hints import Bonuses, Hint, Pin
from cristae.hints.imported import ImportedAnnotation
from cristae.hints.reads import DEPTH, ReadSet
from cristae.phylogeny import Relatives

EVERY_KIND = frozenset(map(str, FeatureKind))
DERIVED_FIELDS = "contigs", "followed"
"""Those that follow from a project's other documents, and are not stored."""


class Stage(IntEnum):
    """The first step from a document to its export that a field of it bears on."""

    ANALYSIS = 1
    DISPLAY = 2
    DECODING = 3
    CURATION = 4


_DISPLAY, _DECODING, _CURATION = ({"stage": stage} for stage in list(Stage)[1:])


@dataclass(frozen=True)
class ModelUsed:
    """A shipped model is known by its name and digest. A user's own file is kept in `packed`."""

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
    `rna_library` takes the place of the shipped one. `reads` and `imported` inform a prediction
    only through the hints that came with them. `corrections` are made in `genome` already.
    `accepted` has the proteins of related genomes' accepted genes, each after its family.
    Records whose genes may go on in each other share a `first_contig`, which names the first of
    them. `contigs` has the others' sequences, and is not stored: `contigs.linked` fills it in.
    Nor is `followed`, which has the proteins that the project's other genomes add to `accepted`.
    It is no work on this genome, so documents that differ only there are equal.
    `absent` names the genes that the curator has looked for, and accepts as lacking.
    `sample` has what was entered of its sample and is not as its record says. An empty value there
    takes the record's away.
    A field that names no stage bears on all.
    """

    genome: Genome
    organism: str = field(default="", metadata=_CURATION)
    header: Header = field(default_factory=Header, metadata=_CURATION)
    features: tuple[Feature, ...] = field(default=(), metadata=_CURATION)
    hints: tuple[Hint, ...] = ()
    bonuses: Bonuses = field(default_factory=Bonuses, metadata=_DECODING)
    pins: tuple[Pin, ...] = field(default=(), metadata=_DECODING)
    reference: tuple[Gene, ...] = field(default=(), metadata=_DISPLAY)
    model: ModelUsed | None = None
    next_id: int = field(default=1, metadata=_CURATION)
    sought: frozenset[str] = EVERY_KIND
    proteins: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    assembly: tuple[str, int] | None = None
    relatives: Relatives | None = field(default=None, repr=False)
    signals: tuple[SignalTrack, ...] = field(default=(), metadata=_DISPLAY)
    as_mitochondrial: tuple[bool, int | None] | None = None
    rna_library: ModelUsed | None = None
    reads: tuple[ReadSet, ...] = field(default=(), metadata=_DISPLAY)
    imported: tuple[ImportedAnnotation, ...] = field(default=(), metadata=_DISPLAY)
    corrections: tuple[Correction, ...] = field(default=(), metadata=_CURATION)
    accepted: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    first_contig: str = ""
    contigs: tuple[Genome, ...] = field(default=(), repr=False)
    absent: frozenset[str] = field(default=frozenset(), metadata=_CURATION)
    file_name: str = field(default="", compare=False, metadata=_CURATION)
    """That of the file which it was opened from. It only helps to tell genomes apart."""
    followed: tuple[tuple[str, str], ...] = field(default=(), repr=False, compare=False)
    sample: tuple[tuple[str, str], ...] = field(default=(), metadata=_CURATION)
    submitter: Submitter | None = field(default=None, metadata=_CURATION)

    def __post_init__(self) -> None:
        if "proteins" not in self.sought or not self.sought <= EVERY_KIND:
            raise ValueError(f"cannot predict {', '.join(sorted(self.sought)) or 'nothing'}")
        ids = {each.id for each in self.features}
        if len(ids) < len(self.features) or not all(0 < id < self.next_id for id in ids):
            raise ValueError("each feature needs an id of its own")
        for each in self.features:
            if each.shape and not self.genome.holds(each.shape.span):
                raise ValueError(f"{each.name} is not on {self.genome.name}")
        for signal in self.signals:
            if len(signal.values) != len(self.genome):
                raise ValueError(f"{signal.name} is not as long as {self.genome.name}")
        for reads in self.reads:
            if len(reads.packed) != len(self.genome) * DEPTH.itemsize:
                raise ValueError(f"the reads {reads.name} are not aligned to {self.genome.name}")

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
        features = tuple(
            replace(as_curated(each), id=number)
            for number, each in enumerate(grouped(record.features, record.genome, record.clade), 1)
        )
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
    def accepted_genes(self) -> tuple[Gene, ...]:
        """Its own. `accepted` has the proteins of other projects."""
        return tuple(f.gene for f in self.features if f.gene and f.status is Status.ACCEPTED)

    @cached_property
    def clade(self) -> Clade:
        """The model's. With none that this release can read, that of the lineage or the code."""
        with suppress(InputError):
            if self.model:
                return clade_of_model(self.model.packed or self.model.name)
        return clade_for(self.header.taxonomy, self.genome.code)

    def inputs(self, stage: Stage) -> dict[str, Any]:
        """The fields that bear on this stage or an earlier one, by name.

        A result of that stage holds for every document that has equal inputs.
        """
        own = (f.name for f in fields(self) if f.metadata.get("stage", Stage.ANALYSIS) <= stage)
        return {name: getattr(self, name) for name in own}

    def find(self, id: int) -> Feature:
        for each in self.features:
            if each.id == id:
                return each
        raise EditError("that feature is no longer there")

    def record(self, features: Iterable[Feature] | None = None) -> Record:
        """For export, by default with its own features.

        They keep the opened record's order, and new ones go by position.
        """
        marked = (
            each if each.verbatim or fits_plain_rows(each) else replace(each, verbatim=True)
            for each in (self.features if features is None else features)
        )
        return Record(
            self.genome, None, self.organism, flattened(marked), self.header, others=self.contigs
        )


def as_curated(feature: Feature) -> Feature:
    """No longer a prediction, whose probabilities would go stale."""
    status = Status.UNREVIEWED if feature.predicted else feature.status
    return replace(feature, status=status, confidence=None)


class Change(NamedTuple):
    """The result of an edit. `name` is for the Undo menu; `subject` is the feature to select."""

    name: str
    document: Document
    subject: int | None = None
