"""The marked bases: a range that was dragged over, a hit of a search, or a codon."""

from collections.abc import Callable
from typing import NamedTuple

from cristae.formats.fasta import format_entry
from cristae.genome import Feature, Gene, Genome, Span, Strand, cds_of
from cristae.genome.bases import reverse_complement
from cristae.genome.search import Stretch
from cristae.genome.sequence import wrapped
from cristae.genome.translation import translate
from cristae.reports.wording import counted
from cristae_workbench.state.descriptions import stretch_text
from cristae_workbench.state.editing.selection import Selection
from cristae_workbench.state.events import Event
from cristae_workbench.state.shown import Shown

_FLANK = 30
"""Bases shown on each side of a mark: few enough that the letters of a short one can be read."""


class Excerpt(NamedTuple):
    letters: str
    description: str


class Marking:
    """A mark lasts until the next, or until a gene is selected."""

    def __init__(self, shown: Shown, selection: Selection) -> None:
        self.stretch: Stretch | None = None
        self.changed: Event[[]] = Event()
        self._shown, self._selection = shown, selection
        selection.picked.connect(lambda: self.mark(None))
        shown.study_changed.connect(lambda: self.mark(self.stretch if shown.panned else None))

    def mark(self, stretch: Stretch | None, *, reveal: bool = False) -> None:
        self.stretch = stretch
        self.changed.emit()
        if stretch and reveal:
            span = stretch.span
            self._shown.viewport.show(Span(span.start - _FLANK, span.end + _FLANK), margin=True)

    def mark_between(self, first: int, last: int) -> None:
        """From one base to another, both included. Leftwards marks the reverse strand."""
        if study := self._shown.study:
            genome, size = study.genome, len(study.genome)
            low, high = (first - size + 1, first + size - 1) if genome.circular else (0, size - 1)
            left, right = sorted(min(max(at, low), high) for at in (first, last))
            span = wrapped(Span(left, right + 1), genome)
            self.mark(Stretch((span,), Strand.REVERSE if last < first else Strand.FORWARD))

    def mark_span(self, span: Span, gene: Gene | None) -> None:
        """Mark a place on the gene's strand, and go there."""
        self.mark(Stretch((span,), gene.strand if gene else Strand.FORWARD), reveal=True)

    def mark_view(self) -> None:
        seen = self._shown.viewport.span
        self.mark_between(seen.start, seen.end - 1)

    def dna(self, *, reverse: bool = False) -> Excerpt | None:
        """The marked bases, or else the selected gene's coding sequence. Of several, FASTA."""
        if self._selection.several and not self.stretch:
            return self._fasta("sequence", _other_strand if reverse else Feature.bases)
        study, gene = self._shown.study, self._selection.shape
        if study and self.stretch:
            dna, source = self.stretch.dna(study.genome), stretch_text(self.stretch, study.genome)
        elif study and gene:
            kind = "coding sequence" if self._selection.gene else "exons"
            whole = self._selection.feature
            dna = whole.bases(study.genome) if whole else gene.cds(study.genome)
            source = f"the {kind} of {gene.name}"
        else:
            return None
        if reverse:
            dna, source = reverse_complement(dna), f"{source}, reverse-complemented"
        return Excerpt(dna, f"{counted(len(dna), 'base')}: {source}")

    def protein(self) -> Excerpt | None:
        """The marked bases translated from the first, or else the selected gene's protein."""
        if self._selection.several and not self.stretch:
            return self._fasta("protein", _protein)
        study, gene = self._shown.study, self._selection.gene
        if study and self.stretch:
            protein = study.code.translate(self.stretch.dna(study.genome))
            source = stretch_text(self.stretch, study.genome)
        elif study and gene:
            cds = self._selection.feature or cds_of(gene, study.genome)
            protein, source = _protein(cds, study.genome), gene.name
        else:
            return None
        return Excerpt(protein, f"{counted(len(protein), 'residue')}: {source}")

    def _fasta(self, noun: str, spell: Callable[[Feature, Genome], str]) -> Excerpt:
        """An entry for each selected feature that has any letters."""
        assert self._shown.study
        genome, entries = self._shown.study.genome, []
        for each in self._selection.several:
            feature = cds_of(each, genome) if isinstance(each, Gene) else each
            if letters := spell(feature, genome):
                place = f"{genome.name}:{feature.location(genome)}"
                entries.append(format_entry(feature.name, place, letters))
        return Excerpt("".join(entries), f"{counted(len(entries), noun)}, as FASTA")


def _other_strand(feature: Feature, genome: Genome) -> str:
    return reverse_complement(feature.bases(genome))


def _protein(feature: Feature, genome: Genome) -> str:
    return translate(feature, genome).removesuffix("*") if feature.codes else ""
