"""The immutable results that workers hand to the window, and the slow steps that make them."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from cristae.curation import Document
from cristae.curation.document import Stage
from cristae.curation.project_predictions import PackedPrediction
from cristae.evaluation import shared_bases
from cristae.formats.trained.shipped import MODEL_NAMES, SHIPPED_MODELS
from cristae.genome import Clade, Gene, GeneticCode, Genome, Span, genetic_code
from cristae.genome.bases import encode
from cristae.genome.soundness import with_stops
from cristae.hints import Bonuses
from cristae.progress import Progress, portion
from cristae_workbench.state.groups import group_title
from cristae_workbench.state.layout import HintLayout, in_one_row, lay_out

if TYPE_CHECKING:
    from cristae.alignment.proteins import Alignment
    from cristae.annotation.analysis import Analysis
    from cristae.annotation.predict import Prediction
    from cristae.decoding import Decoding


@dataclass(frozen=True, eq=False)
class Study:
    """One genome, ready to decode and to draw.

    `gc_sums` counts the G and C, and `base_sums` the unambiguous bases, before each position.
    `models` names the shipped models on offer, each with whether it is nuclear. `document` was
    analysed, and `defaults` are the model's bonuses and those that the user's hints came with.
    Of a chromosome only a region around `view` is decoded, and `trusted` is that less its margins.
    `own_groups` are those of the curator's evidence, whose layouts come first.
    """

    document: Document
    analysis: Analysis
    defaults: Bonuses
    layouts: tuple[HintLayout, ...]
    reference: tuple[Gene, ...]
    gc_sums: np.ndarray
    base_sums: np.ndarray
    conservation: np.ndarray | None
    models: Mapping[str, bool]
    warnings: tuple[str, ...]
    view: Span | None
    trusted: Span
    own_groups: tuple[str, ...]

    @property
    def built_in_groups(self) -> tuple[str, ...]:
        return tuple(g for g in self.analysis.lattice.groups if g not in self.own_groups)

    @cached_property
    def lanes(self) -> tuple[HintLayout, ...]:
        """The layouts, and before the built-in ones another that has them all."""
        own = [each for each in self.layouts if each.group in self.own_groups]
        others = self.layouts[len(own) :]
        return (*own, in_one_row(others), *others) if others else self.layouts

    @property
    def region(self) -> Span:
        return self.analysis.lattice.region

    @property
    def regional(self) -> bool:
        return len(self.region) < len(self.genome)

    def decodes(self, span: Span) -> bool:
        region = self.region
        return not self.regional or (region.start <= span.start and span.end <= region.end)

    def trusts(self, span: Span) -> bool:
        part = self.trusted
        return not self.regional or (part.start <= span.start and span.end <= part.end)

    def decoded(self, genes: Iterable[Gene]) -> tuple[Gene, ...]:
        """Those that the decoder could have found."""
        return tuple(gene for gene in genes if self.decodes(gene.span))

    @property
    def genome(self) -> Genome:
        return self.analysis.genome

    @property
    def clade(self) -> Clade:
        return self.analysis.model.clade

    @property
    def code(self) -> GeneticCode:
        assert self.genome.code is not None, "an analysed genome has a code"
        return genetic_code(self.genome.code)

    def bonuses_of(self, document: Document) -> Bonuses:
        from cristae.curation.prediction import bonuses_for

        return bonuses_for(document, self.analysis.lattice)

    def alignment_of(self, gene: Gene) -> Alignment | None:
        """The alignment on the gene's strand that lies under it, its own family's if any."""
        under = [
            alignment
            for alignment in self.analysis.alignments
            if shared_bases(self.genome, alignment.best.gene, gene)
        ]
        return max(
            under,
            key=lambda a: (a.family == gene.name, shared_bases(self.genome, a.best.gene, gene)),
            default=None,
        )


@dataclass(frozen=True, eq=False)
class Decoded:
    """The prediction for a document, with how it was asked for and how long it took."""

    document: Document
    by_posterior: bool
    result: Prediction
    seconds: float

    @property
    def decoding(self) -> Decoding:
        return self.result.decoding

    @property
    def conflict(self) -> str:
        """Why the decoding lacks some of the document's pins, if it does."""
        return self.result.conflict


def prepare(
    document: Document,
    earlier: Study | None,
    progress: Progress,
    view: Span | None = None,
    packed: PackedPrediction | None = None,
) -> Study:
    """Align and build the lattice, unless `earlier` did so for the same inputs.

    `view` counts only for a chromosome. What still holds of a `packed` prediction is reused too.
    """
    progress("Loading the engine", 0.05)
    # Imported here, on the worker's thread, so that the window need not wait for numba.
    from cristae.alignment.proteins.protein_alignment import align_protein
    from cristae.annotation.annotator import EVIDENCE_BONUSES
    from cristae.curation import prediction, regions
    from cristae.curation.own_evidence import own_groups
    from cristae.curation.prediction_packing import unpack_groundwork

    before = earlier.analysis if earlier else None
    view = (view or regions.first_view(document)) if regions.in_regions(document) else None
    region = regions.region_around(document.genome, view) if view else None
    groundwork = unpack_groundwork(document, packed)
    analysis = prediction.analyse(document, before, portion(progress, 0.1, 0.9), region, groundwork)
    if not earlier:
        document = prediction.with_choices(document, analysis)
    genome, lattice = analysis.genome, analysis.lattice
    # The Protein panel aligns on the window's thread, which must not be the one to compile.
    for profile in analysis.model.profiles[:1]:
        align_protein("M", profile)
    if earlier and earlier.document.inputs(Stage.DISPLAY) == document.inputs(Stage.DISPLAY):
        reference, warnings = earlier.reference, earlier.warnings
    else:
        reference, warnings = _reference_and_warnings(document, analysis)
    if earlier and earlier.genome.sequence == genome.sequence:
        gc, known = earlier.gc_sums, earlier.base_sums
    else:
        bases = encode(genome.sequence)
        gc, known = _running((bases == 1) | (bases == 2)), _running(bases < 4)
    first = {**document.bonuses.groups, **(earlier.defaults.groups if earlier else {})}
    engine = {*analysis.model.bonuses, *EVIDENCE_BONUSES}
    own = {g: first[g] for g in lattice.groups if g in first and g not in engine}
    # Whoever curates a mitochondrion has no use for a nuclear model.
    offered = SHIPPED_MODELS if analysis.alignments else MODEL_NAMES
    brought = tuple(group for group in own_groups(document) if group in lattice.groups)
    return Study(
        document=document,
        analysis=analysis,
        defaults=lattice.defaults.updated(own),
        layouts=lay_out(lattice.hints, genome, region, brought),
        reference=reference,
        gc_sums=gc,
        base_sums=known,
        conservation=analysis.conservation,
        models={name: name not in SHIPPED_MODELS for name in offered},
        warnings=warnings,
        view=view,
        trusted=regions.trusted_part(genome, lattice.region),
        own_groups=brought,
    )


def _reference_and_warnings(
    document: Document, analysis: Analysis
) -> tuple[tuple[Gene, ...], tuple[str, ...]]:
    from cristae.curation.prediction import notices

    genome, warnings = analysis.genome, [*analysis.warnings, *notices(document)]
    reference = tuple(gene for gene in document.reference if genome.holds(gene.span))
    if lost := len(document.reference) - len(reference):
        warnings.append(f"reference genes left out for crossing the origin: {lost}")
    return with_stops(genome, reference) if genome.nuclear else reference, tuple(warnings)


def _running(flags: np.ndarray) -> np.ndarray:
    """How many are set before each position."""
    sums = np.zeros(len(flags) + 1, np.int32)
    sums[1:] = flags
    return np.cumsum(sums, out=sums)


def decode(
    study: Study, document: Document, by_posterior: bool, earlier: Decoded | None
) -> Decoded:
    """Of pins that cannot all hold, the older ones do. `earlier` may know which those are."""
    from cristae.curation.prediction import predict

    began, asked, conflict = time.perf_counter(), document, ""
    if earlier and earlier.conflict and earlier.document.pins == document.pins:
        asked, conflict = replace(document, pins=earlier.decoding.pins), earlier.conflict
    result = predict(asked, study.analysis, by_posterior=by_posterior, lenient=True)
    seconds = time.perf_counter() - began
    # The first question labels the whole chromosome, so the hint lanes must not be the ones to ask.
    for hint in study.analysis.lattice.hints[: study.regional]:
        result.decoding.first_break(hint)
    result = replace(result, conflict=result.conflict or conflict)
    return Decoded(document, by_posterior, result, seconds)


def bonus_change_text(old: Bonuses, new: Bonuses) -> str:
    """The name of the step, for Undo."""
    moved = [group for group, bonus in new.groups.items() if bonus != old.groups.get(group)]
    names = [f"Set the bonus of {group_title(group)} to {new.groups[group]:g}" for group in moved]
    names += [
        f"Switch {group_title(g)} {'off' if g in new.off else 'on'}" for g in old.off ^ new.off
    ]
    if new.scale is not old.scale:
        names.append(f"Use the scale {new.scale.value}")
    if new.weights != old.weights:
        names.append("Change the weight of a hint")
    return names[0] if len(names) == 1 else "Change the bonuses"
