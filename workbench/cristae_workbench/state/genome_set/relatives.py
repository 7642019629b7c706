"""The genes of the relatives that were loaded as evidence, to show beside the project's own."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cristae.curation import Document, ModelUsed
from cristae.genome import Genome
from cristae.phylogeny import Relatives
from cristae.progress import Progress, portion
from cristae_workbench.state.derived import Derived
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.curation.genome_set.members import Member

_SOUGHT = frozenset({"proteins", "trnas", "rrnas"})


class _Loaded(NamedTuple):
    """`own` names the project's genomes, which an alignment of relatives has among its rows."""

    relatives: tuple[Relatives, ...]
    own: frozenset[str]
    model: ModelUsed | None


def _annotated(loaded: _Loaded, progress: Progress) -> tuple[Member, ...]:
    from cristae.curation.genome_set.members import Member
    from cristae.curation.prediction import annotate

    genomes = {each.name: each for own in loaded.relatives for each in own.genomes}
    for name, row in (each for own in loaded.relatives for each in own.alignment):
        if bases := row.replace("-", ""):
            genomes[name] = Genome(name, bases, circular=False)
    wanted = [genome for name, genome in genomes.items() if name not in loaded.own]
    members = []
    for number, genome in enumerate(wanted):
        document = Document(genome, model=loaded.model, sought=_SOUGHT)
        share = portion(progress, number / len(wanted), (number + 1) / len(wanted))
        members.append(Member(document, annotate(document, share)))
    return tuple(members)


class LoadedRelatives(Derived[_Loaded, "tuple[Member, ...]"]):
    """Their genes are predicted once, with the model of the first genome that has relatives."""

    def __init__(self, shown: Shown, workers: Workers) -> None:
        super().__init__(workers.add(), "Finding the relatives' genes", _annotated)
        self._shown = shown
        shown.settled.connect(self.catch_up)

    @property
    def members(self) -> tuple[Member, ...]:
        return self.result if self.result and self.current else ()

    def inputs(self) -> _Loaded | None:
        documents = self._shown.project.documents if self._shown.project else ()
        served = [each for each in documents if each.relatives and not each.genome.nuclear]
        if not served:
            return None
        relatives = tuple(dict.fromkeys(each.relatives for each in served if each.relatives))
        return _Loaded(relatives, frozenset(d.genome.name for d in documents), served[0].model)
