"""A model from the accepted genes of a set."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cristae.curation.document import ModelUsed
from cristae.curation.genome_set.members import GeneKind, Member
from cristae.curation.genome_set.titles import organism_of
from cristae.errors import InputError
from cristae.formats.trained.model import pack_model
from cristae.genome import Clade, Record, Status
from cristae.genome.soundness import is_whole
from cristae.progress import Progress

FEWEST_GENES = 10
"""Less than one genome has. The starts and the codons of fewer say nothing of any other gene."""


@dataclass(frozen=True, eq=False)
class Lesson:
    """What there is to train on: a record for each member that has a whole accepted gene.

    `untaught` are the families that the set has, and that none of those genes is of.
    """

    records: tuple[Record, ...]
    genes: int
    untaught: tuple[str, ...]
    clade: Clade

    @classmethod
    def of(cls, members: Sequence[Member]) -> "Lesson":
        records, taught, clades = [], Counter[str](), Counter[Clade]()
        for member in (each for each in members if not each.genome.nuclear):
            accepted = [each for each in member.genes if each.status is Status.ACCEPTED]
            whole = [
                each.name
                for each in accepted
                if each.kind is GeneKind.PROTEIN
                and each.feature.codes
                # A gene in pieces is left for training to judge.
                and (not each.feature.gene or is_whole(member.genome, each.feature.gene, member.clade))
            ]
            if whole:
                # Training holds out whole genera, so it must know those of bare genomes too.
                organism = organism_of(member.document)
                document = replace(member.document, genome=member.genome, organism=organism)
                records.append(document.record(each.feature for each in accepted))
                taught.update(whole)
                clades[member.clade] += 1
        present = {g.name for each in members for g in each.genes if g.kind is GeneKind.PROTEIN}
        clade = clades.most_common(1)[0][0] if clades else members[0].clade
        return cls(tuple(records), taught.total(), tuple(sorted(present - set(taught))), clade)

    @property
    def genera(self) -> int:
        """Of the genomes that name their organism."""
        return len({each.genus for each in self.records if each.organism})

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
        from cristae.training import train_model
        from cristae.training.clades import learn_clade

        if self.obstacle:
            raise InputError(self.obstacle)
        clade = learn_clade(self.records, name, self.clade)
        packed = pack_model(train_model(self.records, name, clade=clade, progress=progress))
        return ModelUsed(name, hashlib.sha256(packed).hexdigest(), packed)
