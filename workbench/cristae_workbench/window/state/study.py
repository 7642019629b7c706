"""The immutable results that workers hand to the window, and the slow steps that make them."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cristae.evaluation import shared_bases
from cristae.formats.text import located
from cristae.genome import Gene, GeneticCode, Genome, genetic_code
from cristae.genome.bases import encode
from cristae.hints import Bonuses
from cristae.progress import Progress, portion
from cristae_workbench.request import Request, Subject, furnished
from cristae_workbench.window.state.layout import HintLayout, lay_out

if TYPE_CHECKING:
    from cristae.annotator import Analysis
    from cristae.decoding import Decoding
    from cristae.evidence import Alignment


@dataclass(frozen=True, eq=False)
class Setup:
    """The open records, which of them is shown, and the model asked for, if any."""

    subjects: tuple[Subject, ...]
    index: int = 0
    model: str | None = None

    @property
    def subject(self) -> Subject:
        return self.subjects[self.index]

    def with_genome(self, **changes: Any) -> Setup:
        subjects = list(self.subjects)
        subjects[self.index] = replace(self.subject, genome=replace(self.subject.genome, **changes))
        return replace(self, subjects=tuple(subjects))

    def with_files(self, hint_paths: Sequence[Path], reference: Path | None) -> Setup:
        """With more hints and another reference. Hints that are loaded already do not double."""
        files = Request(hint_paths=tuple(hint_paths), reference=reference)
        subjects = list(furnished(self.subjects, files))
        for index, before in enumerate(self.subjects):
            known, added = set(before.hints), subjects[index].hints[len(before.hints) :]
            hints = (*before.hints, *(hint for hint in added if hint not in known))
            subjects[index] = replace(subjects[index], hints=hints)
        return replace(self, subjects=tuple(subjects))


@dataclass(frozen=True, eq=False)
class Study:
    """One genome, ready to decode and to draw.

    `gc_sums` counts the G and C, and `base_sums` the unambiguous bases, before each position.
    `models` names the shipped models.
    """

    setup: Setup
    analysis: Analysis
    layouts: tuple[HintLayout, ...]
    reference: tuple[Gene, ...]
    gc_sums: np.ndarray
    base_sums: np.ndarray
    models: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def genome(self) -> Genome:
        return self.analysis.genome

    @property
    def code(self) -> GeneticCode:
        assert self.genome.code is not None, "an analysed genome has a code"
        return genetic_code(self.genome.code)

    @cached_property
    def defaults(self) -> Bonuses:
        lattice = self.analysis.lattice
        return self.setup.subject.bonuses_over(lattice.defaults, lattice.hints)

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
class Prediction:
    decoding: Decoding
    seconds: float
    by_posterior: bool


def prepare(setup: Setup, earlier: Study | None, progress: Progress) -> Study:
    """Align and build the lattice, unless `earlier` did so for the same inputs."""
    progress("Loading the engine", 0.05)
    # Imported here, on the worker's thread, so that the window need not wait for numba.
    from cristae.annotator import SHIPPED_MODELS, Annotator
    from cristae.evidence.protein_alignment import align_protein

    subject, genome = setup.subject, setup.subject.genome
    hints = [hint for hint in subject.hints if genome.holds(hint.span)]
    reference = tuple(gene for gene in subject.reference if genome.holds(gene.span))
    if earlier and _inputs(earlier.setup) == _inputs(setup):
        analysis, layouts = earlier.analysis, earlier.layouts
    else:
        annotator = Annotator(setup.model)
        with located(subject.path):
            analysis = annotator.analyse(genome, hints=hints, progress=portion(progress, 0.1, 0.9))
        layouts = lay_out(analysis.lattice.hints, genome)
        # The Protein panel aligns on the window's thread, which must not be the one to compile.
        for profile in analysis.model.profiles[:1]:
            align_protein("M", profile)
    warnings = [*analysis.warnings, *subject.preset.unmatched(analysis.lattice.hints)]
    if lost := len(subject.hints) - len(hints) + len(subject.reference) - len(reference):
        warnings.append(f"hints and reference genes left out for crossing the origin: {lost}")
    bases = encode(genome.sequence)
    gc, known = (np.append(0, np.cumsum(b)) for b in ((bases == 1) | (bases == 2), bases < 4))
    return Study(setup, analysis, layouts, reference, gc, known, SHIPPED_MODELS, tuple(warnings))


def predict(study: Study, bonuses: Bonuses, by_posterior: bool) -> Prediction:
    began = time.perf_counter()
    decoding = study.analysis.lattice.decode(bonuses)
    if by_posterior:
        decoding = decoding.posterior().decode()
    return Prediction(decoding, time.perf_counter() - began, by_posterior)


def carried_over(tuned: Bonuses, earlier: Study | None, study: Study) -> Bonuses:
    """The new study's defaults, but for what the user had changed."""
    usual = earlier.defaults.groups if earlier else {}
    changed = {group: bonus for group, bonus in tuned.groups.items() if bonus != usual.get(group)}
    return replace(tuned, groups={**study.defaults.groups, **changed})


def _inputs(setup: Setup) -> tuple[object, ...]:
    return setup.subject.genome, setup.subject.hints, setup.model
