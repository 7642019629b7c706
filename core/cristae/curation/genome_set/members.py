"""A genome of a set, with each of its genes as it now stands: curated, or else predicted."""

from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from cristae.annotation.result import Annotation, Grade, Score, score_of
from cristae.curation.checklist.presence import family_named, subunits
from cristae.curation.document import Document
from cristae.curation.edits.adoption import version_among
from cristae.curation.edits.proposals import not_rejected, standing_among, standing_for
from cristae.curation.transfer import amino_acid, anticodon
from cristae.evaluation.accuracy import same_parts, same_structure
from cristae.genome import Clade, Feature, Gene, Genome, Status
from cristae.genome.marks import is_plastid, mark_title
from cristae.hints import Label


class GeneKind(StrEnum):
    """In the order in which tables list them."""

    PROTEIN = "protein"
    RRNA = "rRNA"
    TRNA = "tRNA"
    ORF = "ORF"
    OTHER = "other"


@dataclass(frozen=True)
class StandingGene:
    """`feature` is the curated one if there is one, and `prediction` the predicted version.

    `name` is the same in every genome, however its record spells it: `cob`, `rnl` or `trnK(ttt)`.
    An ORF's is its own, and tells nothing of its kin. `confidence` is None unless the feature is
    as predicted.
    """

    name: str
    kind: GeneKind
    feature: Feature
    prediction: Feature | None = None
    confidence: float | None = None
    differs: bool = False
    """Whether it is curated with other exons than are predicted."""
    score: Score | None = None

    @property
    def weak(self) -> bool:
        return bool(self.score and self.score.grade is Grade.WEAK)

    @property
    def status(self) -> Status:
        return self.feature.status

    @property
    def length(self) -> int:
        """Residues without the stop, or for an RNA bases."""
        bases = self.feature.spliced_length
        if self.feature.kind != "CDS":
            return bases
        return (bases - self.feature.phase - (not self.feature.partial_stop)) // 3


@dataclass(frozen=True, eq=False)
class Member:
    """With no `annotation`, the genome has not been predicted yet."""

    document: Document
    annotation: Annotation | None = None

    @property
    def genome(self) -> Genome:
        """With its genetic code, once a prediction has chosen one."""
        own = self.document.genome
        return own if own.code or not self.annotation else self.annotation.record.genome

    @property
    def clade(self) -> Clade:
        return self.annotation.clade if self.annotation else self.document.clade

    @property
    def assembly(self) -> str:
        """The contigs of one genome share it."""
        return self.document.first_contig or self.document.genome.name

    @cached_property
    def genes(self) -> tuple[StandingGene, ...]:
        """Along the genome, but for rejected predictions."""
        return tuple(each for each in self._standing if each.kind is not GeneKind.OTHER)

    @cached_property
    def other_features(self) -> tuple[StandingGene, ...]:
        """Those that are no genes and yet await a verdict, such as a predicted control region."""
        return tuple(
            each
            for each in self._standing
            if each.kind is GeneKind.OTHER
            and (each.status is Status.DOUBTFUL or each.prediction)
            and (each.status is Status.DOUBTFUL or not mark_title(each.feature))
        )

    @cached_property
    def _standing(self) -> tuple[StandingGene, ...]:
        document, predicted = self.document, dict[int, Feature]()
        features = list(document.features)
        # A rejected gene is gone at once, though the prediction has yet to follow.
        patterns = (pin.pattern for pin in document.pins if pin.required)
        emptied = {
            p.span for p in patterns if all(i.label is Label.INTERGENIC for i in p.intervals)
        }
        for each in not_rejected(document, self.annotation.described if self.annotation else ()):
            if there := standing_for(document, each):
                predicted.setdefault(there.id, each)
            elif each.span not in emptied:
                features.append(each)
        rrnas = {id(each): name for name, own in subunits(features).items() for each in own}
        genes = []
        for feature in sorted(features, key=lambda each: each.span.start):
            name, kind = self._named(feature, rrnas.get(id(feature)))
            prediction = predicted.get(feature.id) if feature.id else feature
            differs = bool(prediction and not self._alike(feature, prediction))
            sure = prediction.confidence if prediction and not differs else None
            chance = sure.gene if sure else None
            scored = kind in (GeneKind.TRNA, GeneKind.ORF)
            score = score_of(self.annotation, feature) if self.annotation and scored else None
            genes.append(StandingGene(name, kind, feature, prediction, chance, differs, score))
        return tuple(genes)

    @cached_property
    def by_name(self) -> dict[str, list[StandingGene]]:
        copies = defaultdict(list)
        for gene in self.genes:
            copies[gene.name].append(gene)
        return dict(copies)

    def standing_for(self, chosen: Feature | Gene) -> StandingGene | None:
        """The gene that a feature or a structure of any track is a version of."""
        features = [each.feature for each in self._standing]
        if isinstance(chosen, Gene):
            found = version_among(features, chosen, self.genome)
        elif chosen.id:
            found = next((each for each in features if each.id == chosen.id), None)
        else:
            found = standing_among(features, chosen, self.genome)
        return next((each for each in self._standing if each.feature is found), None)

    def _named(self, feature: Feature, subunit: str | None) -> tuple[str, GeneKind]:
        if is_plastid(feature):
            return feature.name, GeneKind.OTHER
        if feature.kind == "CDS":
            family = family_named(feature, self.clade)
            return (family, GeneKind.PROTEIN) if family else (feature.name, GeneKind.ORF)
        if feature.kind == "rRNA":
            return subunit or feature.name, GeneKind.RRNA
        if feature.kind == "tRNA":
            letter, bases = amino_acid(feature), anticodon(self.genome, feature).lower()
            name = f"trn{letter}({bases})" if bases else f"trn{letter}"
            return name if letter else feature.name, GeneKind.TRNA
        return feature.name, GeneKind.OTHER

    def _alike(self, feature: Feature, prediction: Feature) -> bool:
        if feature is prediction:
            return True
        if feature.gene and prediction.gene:
            return same_structure(self.genome, feature.gene, prediction.gene)
        return same_parts(self.genome, feature, prediction)
