"""What an analysis chose, where a document left it open."""

from dataclasses import replace
from typing import NamedTuple

from cristae.curation.document import Document, ModelUsed
from cristae.curation.edits.evidence import with_family_names


class Choices(NamedTuple):
    """`model` is None unless it is a shipped one."""

    model: ModelUsed | None
    code: int | None
    nuclear: bool

    def fill(self, document: Document) -> Document:
        """The same object, if nothing was open."""
        genome = document.genome
        genome = replace(
            genome,
            code=genome.code or self.code,
            circular=genome.circular and not self.nuclear,
            nuclear=self.nuclear,
        )
        model = document.model or self.model
        filled = with_family_names(replace(document, genome=genome, model=model))
        return document if filled == document else filled
