"""Marking an open frame of the six, and making a CDS of it."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from cristae.curation import Change, Document, edits
from cristae.curation.edits.adoption import curated_for
from cristae.curation.open_frames import frame_around, orf_in
from cristae.errors import EditError
from cristae.genome import Gene, Span, Strand
from cristae.genome.bases import CODONS
from cristae.genome.soundness import SHORTEST_SHARE
from cristae.progress import Progress
from cristae.reports.wording import counted
from cristae_workbench.state.descriptions import stretch_text
from cristae_workbench.state.editing.marking import Marking
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.jobs import Workers
from cristae_workbench.state.journal import Journal
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.shown import Shown

if TYPE_CHECKING:
    from cristae.models import Model

_USUAL_START = 0.1
"""The share of a model's genes that begin with a codon, for a new CDS to prefer it. Code 4 allows
eight starts, so the very first of them is seldom a fungal gene's."""


class FrameChoice:
    def __init__(
        self,
        shown: Shown,
        workers: Workers,
        journal: Journal,
        selection: Selection,
        marking: Marking,
    ) -> None:
        self._shown, self._journal = shown, journal
        self._selection, self._marking = selection, marking
        self._worker = workers.add()
        shown.study_changed.connect(self._worker.cancel)

    def mark(self, codon: Span, strand: Strand) -> bool:
        """The frame that a codon is in, from stop to stop. Tells whether there is one."""
        if not (study := self._shown.study):
            return False
        try:
            frame = frame_around(study.genome, study.code, codon, strand)
        except EditError as error:
            self._shown.refused.emit(str(error))
            return False
        self._selection.choose(None)
        self._marking.mark(frame)
        codons, place = len(frame.span) // 3, stretch_text(frame, study.genome)
        self._shown.told.emit(
            f"An open frame of {counted(codons, 'codon')}, {place}. A double click makes its CDS"
        )
        return True

    def make_cds(self) -> None:
        """Of the marked frame. A worker names it, for that takes an alignment to each family."""
        if not ((study := self._shown.study) and (stretch := self._marking.stretch)):
            return

        def work(progress: Progress) -> Gene:
            usual = _usual_starts(study.analysis.model)
            return _named(orf_in(study.genome, study.code, stretch, usual), study, progress)

        self._worker.submit("Naming the CDS", work, self._create, self._shown.refused.emit)

    def _create(self, gene: Gene) -> None:
        shown = self._shown

        def edit(document: Document) -> Change:
            if there := curated_for(document, gene):
                raise EditError(f"{there.name} is curated here already")
            made = edits.promote(
                document, gene, shown.annotation.described if shown.annotation else ()
            )
            return made._replace(name=f"Create {made.document.features[-1].name}")

        if self._journal.perform(edit):
            self._selection.choose(self._selection.feature)


def _usual_starts(model: Model) -> set[str]:
    return {CODONS[n] for n in np.flatnonzero(np.exp(model.start_codons) >= _USUAL_START)}


def _named(orf: Gene, study: Study, progress: Progress) -> Gene:
    """One exon of a gene matches its family surely too, so most of the family must be there."""
    from cristae.curation.checklist.matches import LONGEST_PROTEIN, Strength, identify

    protein = orf.protein(study.genome, study.code)
    profiles = study.analysis.model.profiles if len(protein) <= LONGEST_PROTEIN else ()
    for match in identify(protein, profiles, progress) if profiles else ():
        if match.strength is Strength.SURE and match.coverage >= SHORTEST_SHARE:
            return replace(orf, name=match.family)
    return orf
