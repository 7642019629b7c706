"""From an analysis to an annotation: the way that the library, commands and the window all take."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from cristae.annotation.analysis import Analysis
from cristae.annotation.frameshifts import frameshifts_of
from cristae.annotation.grading import scores_in
from cristae.annotation.result import Annotation
from cristae.decoding import Decoding, Lattice, Posterior, review_queue
from cristae.decoding.stretches import MARGIN, STRETCH, stretches
from cristae.errors import PinConflictError
from cristae.formats.text import FilePath
from cristae.formats.writing import format_records, write
from cristae.genome import Gene, Genome, Record, Span
from cristae.hints import Bonuses, Hint, Pin


@dataclass(frozen=True, eq=False)
class Prediction:
    """The protein genes that an analysis gives under some bonuses and pins.

    It answers for `settled`, which is the whole genome unless only a region was decoded.
    `conflict` says why some of the pins were left out, if they were.
    """

    analysis: Analysis = field(repr=False)
    decoding: Decoding
    settled: Span
    conflict: str = ""

    @property
    def genome(self) -> Genome:
        """With its genetic code filled in."""
        return self.decoding.genome

    @property
    def genes(self) -> tuple[Gene, ...]:
        """In order of position. Those of `posterior()` have their confidences."""
        return self.decoding.genes

    @property
    def score(self) -> float:
        return self.decoding.score

    @property
    def respected_hints(self) -> tuple[Hint, ...]:
        return tuple(hint for hint in self.decoding.respected_hints if self.answers_for(hint.span))

    def posterior(self) -> Posterior:
        """Probabilities under the same bonuses and pins."""
        return self.decoding.posterior()

    def answers_for(self, span: Span) -> bool:
        whole = len(self.settled) == len(self.genome)
        return whole or (self.settled.start <= span.start and span.end <= self.settled.end)

    @cached_property
    def weighed_genes(self) -> tuple[Gene, ...]:
        """Those that it answers for, with their confidences."""
        return tuple(gene for gene in self.posterior().genes if self.answers_for(gene.span))

    @cached_property
    def annotation(self) -> Annotation:
        """The genes with their confidences, and every other feature that was sought."""
        return annotation_of([self])

    @property
    def record(self) -> Record:
        return self.annotation.record

    def format(self, format: str) -> str:
        """The annotation as text, in a format that is named by its ending, such as "gb"."""
        return format_records([self.record], format)

    def write(self, path: FilePath, format: str | None = None) -> list[Path]:
        """Write the annotation as `cristae.write` does, and return the files."""
        return write([self.record], path, format)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            """So that it serves wherever its decoding does."""
            return getattr(object.__getattribute__(self, "decoding"), name)


def predict(
    analysis: Analysis,
    bonuses: Bonuses | None = None,
    pins: Iterable[Pin] = (),
    *,
    by_posterior: bool = False,
    lenient: bool = False,
) -> Prediction:
    """The best genes, or with `by_posterior` those with the most probable sites.

    If the pins cannot all hold, it raises PinConflictError, or if `lenient` keeps the older ones.
    """
    lattice, conflict = analysis.lattice, ""
    held = [pin for pin in pins if analysis.genome.holds(pin.pattern.span)]
    try:
        decoding = lattice.decode(bonuses, held)
    except PinConflictError as error:
        if not lenient:
            raise
        decoding, conflict = _with_older_pins(lattice, bonuses, held), str(error)
    if by_posterior:
        decoding = decoding.posterior().decode()
    return Prediction(analysis, decoding, lattice.region, conflict)


def in_stretches(
    genome: Genome, hints: Sequence[Hint], predict_in: Callable[[Span], Prediction]
) -> Iterator[Prediction]:
    """A long nuclear sequence from left to right, with one lattice in memory at a time."""
    latest: list[Prediction] = []

    def decode(region: Span) -> Decoding:
        latest.clear()
        latest.append(predict_in(region))
        return latest[0].decoding

    for stretch in stretches(genome, hints, decode, STRETCH, MARGIN):
        yield replace(latest[0], settled=stretch.settled)


def annotation_of(predictions: Iterable[Prediction]) -> Annotation:
    """That of one genome, from its one prediction or from those of its stretches."""
    genes: list[Gene] = []
    respected: list[Hint] = []
    bases = 0
    for last in predictions:
        genes += last.weighed_genes
        respected += last.respected_hints
        bases += len(last.settled)
    analysis = last.analysis
    # The search for gaps reads the whole sequence, which is too slow for a region of a chromosome.
    record = analysis.record(genes, decoding=last.decoding, gaps=bases == len(last.genome))
    return Annotation(
        record=record,
        genes=tuple(genes),
        doubts=review_queue(genes),
        respected_hints=tuple(respected),
        clade=analysis.model.clade,
        warnings=(*analysis.warnings, *analysis.warnings_about(genes)),
        conflict=last.conflict,
        frameshifts=frameshifts_of(
            analysis.genome, genes, analysis.lattice.frameshifts, analysis.model.clade
        ),
        scores=scores_in(record, analysis.rnas, analysis.frames),
    )


def _with_older_pins(lattice: Lattice, bonuses: Bonuses | None, pins: list[Pin]) -> Decoding:
    """For pins that conflict. Each try builds a graph, and the newest pin is the likely cause."""
    try:
        return lattice.decode(bonuses, pins[:-1])
    except PinConflictError:
        decoding = _with_older_pins(lattice, bonuses, pins[:-1])
    with suppress(PinConflictError):
        return lattice.decode(bonuses, [*decoding.pins, pins[-1]])
    return decoding
