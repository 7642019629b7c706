"""From a bare sequence to genes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib import resources
from os import PathLike
from pathlib import Path

from cristae.decoding import Decoding, Lattice
from cristae.decoding.lattice import check_size
from cristae.errors import InputError
from cristae.evidence import Alignment, align_families, best_fit, hints_from
from cristae.evidence.polyadenylation import polyadenylated
from cristae.formats.model import read_model, unpack_model
from cristae.genome import Genome
from cristae.hints import Hint, Scale
from cristae.models import Model
from cristae.progress import Progress, portion, silent

SHIPPED_MODELS = ("fungi", "yeast")
POOR_CODE = 15.0
"""Nats by which another code must fit better than the stated one to draw a warning."""


def load_model(name_or_path: str | PathLike[str]) -> Model:
    """A shipped model by its name, or a model file."""
    if name_or_path in SHIPPED_MODELS:
        return _shipped(str(name_or_path))
    if not Path(name_or_path).exists():
        shipped = ", ".join(SHIPPED_MODELS)
        raise InputError(f"no such model file, and the shipped models are {shipped}", name_or_path)
    return read_model(name_or_path)


@cache
def _shipped(name: str) -> Model:
    file = resources.files("cristae_resources") / "models" / f"{name}.model"
    return unpack_model(file.read_bytes(), name)


@dataclass(frozen=True, eq=False)
class Analysis:
    """All that is known of a genome before bonuses come into it.

    `code_chosen` and `model_chosen` tell whether each was picked from the sequence.
    `better_code` is a code that fits far better than the stated one, if there is one.
    """

    lattice: Lattice
    alignments: tuple[Alignment, ...]
    code_chosen: bool
    model_chosen: bool
    better_code: int | None
    aligner_hints: tuple[Hint, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        warnings = []
        if better := self.better_code:
            code = self.genome.code
            warnings.append(f"genetic code {code} fits poorly; code {better} fits better")
        if self.model.profiles and not self.alignments:
            warnings.append("no conserved mitochondrial gene was found")
        return tuple(warnings)

    @property
    def genome(self) -> Genome:
        """With its genetic code filled in."""
        return self.lattice.genome

    @property
    def model(self) -> Model:
        return self.lattice.model


class Annotator:
    """Predicts the protein genes of genomes. One annotator may serve several threads.

    With no model, the shipped one that fits each genome best is used. A genome with no genetic
    code gets the one that fits best.
    """

    def __init__(self, model: Model | str | PathLike[str] | None = None) -> None:
        given = SHIPPED_MODELS if model is None else (model,)
        self._models = [each if isinstance(each, Model) else load_model(each) for each in given]

    def analyse(
        self,
        genome: Genome,
        *,
        hints: Iterable[Hint] = (),
        progress: Progress = silent,
        earlier: Analysis | None = None,
    ) -> Analysis:
        """Align the families and build the lattice, with their hints before the given ones.

        The alignments of `earlier` are reused if they are for this genome and model, and its
        lattice too if the hints are the same. The result is the same either way.
        """
        check_size(genome)
        if earlier and self._would_repeat(earlier, genome):
            coded, model = replace(genome, code=earlier.genome.code), earlier.model
            alignments, better_code = earlier.alignments, earlier.better_code
            own = earlier.aligner_hints
        else:
            earlier = None
            coded, model, alignments, better_code = self._align(genome, progress)
            own = hints_from(coded, alignments)
        progress("Building the lattice", 0.7)
        every = (*own, *hints)
        if earlier and earlier.genome == coded and earlier.lattice.hints == every:
            lattice = earlier.lattice
        else:
            lattice = Lattice(coded, model, every)
        chosen = genome.code is None, len(self._models) > 1
        return Analysis(lattice, alignments, *chosen, better_code, own)

    def _would_repeat(self, earlier: Analysis, genome: Genome) -> bool:
        before = earlier.genome
        return (
            (before.sequence, before.circular) == (genome.sequence, genome.circular)
            and (earlier.code_chosen if genome.code is None else before.code == genome.code)
            and earlier.model in self._models
            and (earlier.model_chosen or len(self._models) == 1)
        )

    def _align(
        self, genome: Genome, progress: Progress
    ) -> tuple[Genome, Model, tuple[Alignment, ...], int | None]:
        progress("Choosing the model and the code", 0.0)
        fit = best_fit(genome, self._models)
        code = genome.code or fit.code
        poor = fit.codes[fit.code] - fit.codes.get(code, fit.codes[1]) > POOR_CODE
        coded = replace(genome, code=code)
        alignments = align_families(coded, fit.model, portion(progress, 0.1, 0.7))
        if fit.model.animal:
            alignments = polyadenylated(coded, alignments, ())
        return coded, fit.model, alignments, fit.code if poor else None

    def annotate(
        self,
        genome: Genome,
        *,
        hints: Iterable[Hint] = (),
        bonuses: Mapping[str, float] | None = None,
        scale: Scale = Scale.NONE,
    ) -> Decoding:
        """The best genes. Groups that `bonuses` leaves out keep their defaults."""
        lattice = self.analyse(genome, hints=hints).lattice
        return lattice.decode(replace(lattice.defaults.updated(bonuses or {}), scale=scale))
