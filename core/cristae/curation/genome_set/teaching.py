"""A model from the accepted genes of a set."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cristae.curation.document import ModelUsed
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.curation.genome_set.titles import organism_of
from cristae.errors import InputError
from cristae.formats.names import UNKNOWN_ORGANISM
from cristae.formats.trained.model import pack_model
from cristae.genome import Record, Status
from cristae.genome.soundness import is_whole
from cristae.models import Model
from cristae.progress import Progress
from cristae.training import train_model
from cristae.training.trainer import INNER_FOLDS

FEWEST_GENES = 10
"""Less than one genome has. The starts and the codons of fewer say nothing of any other gene."""
FEWEST_GENERA = INNER_FOLDS
"""For weights and confidences of its own, which are fitted to genera that were held out."""


@dataclass(frozen=True, eq=False)
class ProjectLesson:
    """What there is to train on: a record for each member that has a whole accepted gene.

    What they cannot teach is kept from the `present` model, so that no gene is lost for it: the
    profiles of the `untaught` families, and with too few genera the weights and the calibration.
    `strangers` index the members that are nuclear or of another clade, and have no part in it.
    """

    present: Model
    records: tuple[Record, ...]
    genes: int
    untaught: tuple[str, ...]
    strangers: frozenset[int]

    @classmethod
    def of(cls, members: Sequence[Member], present: Model) -> "ProjectLesson":
        records, taught, seen, strangers = [], Counter[str](), set[str](), set[int]()
        for index, member in enumerate(members):
            # A bare genome's clade is not known until it is predicted.
            other = member.annotation and member.clade.name != present.clade.name
            if other or member.genome.nuclear or present.nuclear:
                strangers.add(index)
                continue
            accepted = [each for each in member.genes if each.status is Status.ACCEPTED]
            seen.update(each.name for each in member.genes if each.kind is GeneKind.PROTEIN)
            if whole := [each.name for each in accepted if _is_sound(member, each)]:
                # Training holds out whole genera, so it must know those of bare genomes too.
                organism = organism_of(member.document) or UNKNOWN_ORGANISM
                document = replace(member.document, genome=member.genome, organism=organism)
                records.append(document.record(each.feature for each in accepted))
                taught.update(whole)
        untaught = tuple(sorted(seen.difference(taught)))
        return cls(present, tuple(records), taught.total(), untaught, frozenset(strangers))

    @property
    def teaches_weights(self) -> bool:
        return len({each.genus for each in self.records}) >= FEWEST_GENERA

    @property
    def obstacle(self) -> str:
        """Why there is too little to train on, if there is."""
        if self.genes >= FEWEST_GENES:
            return ""
        return (
            f"there is too little to train on. A model needs at least {FEWEST_GENES} whole, "
            f"accepted mitochondrial protein genes, and the project has {self.genes}"
        )

    def train(self, name: str, progress: Progress) -> ModelUsed:
        if self.obstacle:
            raise InputError(self.obstacle)
        old, records = self.present, self.records
        if not self.teaches_weights:  # As one genus, of which none is held out.
            records = tuple(replace(each, organism=UNKNOWN_ORGANISM) for each in records)
        new = train_model(records, name, clade=old.clade, progress=progress)
        if not self.teaches_weights:
            new = replace(
                new,
                weights=old.weights,
                bonuses=old.bonuses,
                ranking=old.ranking,
                trust=old.trust,
                editing=old.editing,
                provenance=f"{self.genes} accepted genes, with the weights of {old.name}",
            )
        learnt = {each.family for each in new.profiles}
        profiles = (*new.profiles, *(each for each in old.profiles if each.family not in learnt))
        packed = pack_model(replace(new, profiles=profiles, clade=old.clade, plastid=old.plastid))
        return ModelUsed(name, hashlib.sha256(packed).hexdigest(), packed)


def _is_sound(member: Member, gene: StandingGene) -> bool:
    """A gene in pieces is left for training to judge."""
    shape = gene.feature.gene
    whole = is_whole(member.genome, shape, member.clade) if shape else gene.feature.codes
    return whole and gene.kind is GeneKind.PROTEIN
