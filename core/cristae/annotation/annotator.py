"""From a bare sequence to genes."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from importlib import resources
from os import PathLike
from pathlib import Path

from cristae import rna
from cristae.alignment.proteins import align_families, hints_from
from cristae.alignment.proteins.user_proteins import (
    PROTEINS,
    PROTEINS_BONUS,
    align_proteins,
    protein_hints,
)
from cristae.annotation.analysis import Analysis
from cristae.annotation.description import FeatureKind, feature_kinds
from cristae.annotation.finders import Searches
from cristae.annotation.model_choice import Assembly, assembly_of, choose
from cristae.decoding import CONSERVATION, Decoding, Lattice
from cristae.decoding.lattice import check_size, hints_within
from cristae.decoding.stretches import MARGIN, STRETCH, Stretch, stretches
from cristae.errors import InputError
from cristae.formats.trained.model import read_model, unpack_model
from cristae.genome import Gene, Genome, Record, Span
from cristae.genome.soundness import as_nuclear
from cristae.hints import Bonuses, Hint, Scale
from cristae.hints.repeats import REPEATS, REPEATS_BONUS, repeat_hints
from cristae.models import Model
from cristae.phylogeny import Relatives
from cristae.phylogeny.columns import columns_of
from cristae.phylogeny.scoring import CONSERVATION_BONUS, compare
from cristae.progress import Progress, portion, silent

SHIPPED_MODELS = ("fungi", "yeast", "animal")
"""The mitochondrial ones, among which the best is chosen."""
MODEL_NAMES = (*SHIPPED_MODELS, "fly")
EVIDENCE_BONUSES = {
    **rna.BONUSES,
    PROTEINS: PROTEINS_BONUS,
    CONSERVATION: CONSERVATION_BONUS,
    REPEATS: REPEATS_BONUS,
}
"""The defaults of the groups that an analysis may add to the aligner's."""


def load_model(name_or_path: str | PathLike[str]) -> Model:
    """A shipped model by its name, or a model file."""
    if name_or_path in MODEL_NAMES:
        return _shipped(str(name_or_path))
    if not Path(name_or_path).exists():
        shipped = ", ".join(MODEL_NAMES)
        raise InputError(f"no such model file, and the shipped models are {shipped}", name_or_path)
    return read_model(name_or_path)


@cache
def _shipped(name: str) -> Model:
    file = resources.files("cristae_resources") / "models" / f"{name}.model"
    return unpack_model(file.read_bytes(), name)


class Annotator:
    """Predicts the genes of genomes. One annotator may serve several threads.

    With no model, the shipped one that fits each genome best is used. A genome with no genetic
    code gets the one that fits best. `features` names kinds of FeatureKind, or is "all". A nuclear
    model reads every sequence as linear, and predicts protein genes alone.
    """

    def __init__(
        self,
        model: Model | str | PathLike[str] | None = None,
        *,
        features: str | Iterable[str] = FeatureKind.PROTEINS,
        rna_library: rna.RnaLibrary | None = None,
    ) -> None:
        given = SHIPPED_MODELS if model is None else (model,)
        self._models = [each if isinstance(each, Model) else load_model(each) for each in given]
        self.features = feature_kinds(features)
        self._rna_library = rna_library
        self.nuclear = self._models[0].nuclear

    def assembly(self, contigs: Sequence[Genome]) -> Assembly | None:
        """For `analyse`, so that the contigs of one file share a model and a code."""
        return None if self.nuclear else assembly_of(contigs, self._models)

    def analyse(
        self,
        genome: Genome,
        *,
        hints: Iterable[Hint] = (),
        proteins: Mapping[str, str] | None = None,
        relatives: Relatives | None = None,
        assembly: Assembly | None = None,
        progress: Progress = silent,
        earlier: Analysis | None = None,
        region: Span | None = None,
    ) -> Analysis:
        """Gather the evidence and build the lattice, with its hints before the given ones.

        `proteins` are the user's own, by name. `relatives` add the group `conservation`. The
        searches of `earlier` are reused if they are for this genome and model, and its lattice
        too if the hints are the same. The result is the same either way. With a nuclear model,
        `region` is the only part to be decoded.
        """
        if self.nuclear and proteins:
            raise InputError(
                "Cristae aligns proteins across self-splicing introns only; for nuclear genes, "
                "give the output of miniprot or exonerate as hints"
            )
        if region and not self.nuclear:
            raise InputError("only a nuclear model decodes a region on its own")
        if self.nuclear:
            progress("Building the lattice", 0.0)
            analysis = self._nuclear(genome, tuple(hints), region, earlier)
        else:
            proteins = dict(proteins or {})
            analysis = self._mitochondrial(genome, hints, proteins, assembly, progress, earlier)
        if relatives is None:
            return analysis
        check_size(genome)
        if earlier and not self._would_repeat(earlier, genome, assembly):
            earlier = None
        return self._compared(analysis, relatives, earlier, portion(progress, 0.8, 1.0))

    def _nuclear(
        self, genome: Genome, hints: tuple[Hint, ...], region: Span | None, earlier: Analysis | None
    ) -> Analysis:
        (model,) = self._models
        coded, region = as_nuclear(genome, model.usual_code), region or Span(0, len(genome))
        check_size(coded, region)
        own = hints_within(coded, region, repeat_hints(coded, region))
        every = own + hints_within(coded, region, hints)
        before = earlier.lattice.plain if earlier and earlier.model is model else None
        if before and (before.genome, before.region, before.hints) == (coded, region, every):
            lattice = before
        else:
            lattice = Lattice(coded, model, own + hints, region=region)
        return Analysis(lattice, (), genome.code is None, False, None, own)

    def _mitochondrial(
        self,
        genome: Genome,
        hints: Iterable[Hint],
        proteins: dict[str, str],
        assembly: Assembly | None,
        progress: Progress,
        earlier: Analysis | None,
    ) -> Analysis:
        check_size(genome)
        if earlier and not self._would_repeat(earlier, genome, assembly):
            earlier = None
        if earlier:
            model, code, better_code = earlier.model, earlier.genome.code, earlier.better_code
        else:
            progress("Choosing the model and the code", 0.0)
            model, code, better_code = choose(genome, self._models, assembly)
        coded = replace(genome, code=code, nuclear=False)
        searches = Searches(coded, model, self.features, self._rna_library)

        if earlier and earlier.features == self.features:
            rnas, cores, frames = earlier.rnas, earlier.cores, earlier.frames
        else:
            rnas, cores, frames = searches.run(portion(progress, 0.05, 0.2))
        if earlier:
            alignments, own = earlier.alignments, earlier.aligner_hints
        else:
            alignments = align_families(coded, model, portion(progress, 0.2, 0.6))
            alignments = searches.ended(alignments, rnas)
            own = hints_from(coded, alignments)
        if earlier and earlier.proteins == proteins:
            matches = earlier.protein_alignments
        elif proteins:
            matches = align_proteins(coded, model, proteins, portion(progress, 0.6, 0.7))
            matches = searches.ended(matches, rnas)
        else:
            matches = ()

        progress("Building the lattice", 0.7)
        evidence = (
            *protein_hints(coded, matches, alignments),
            *rna.rna_hints(coded, rnas),
            *rna.core_hints(coded, cores, rnas),
        )
        numbered = (replace(hint, number=n) for n, hint in enumerate(evidence, len(own) + 1))
        every = (*own, *numbered, *hints)
        if earlier and earlier.genome == coded and earlier.lattice.hints == every:
            lattice = earlier.lattice.plain
        else:
            defaults = {hint.group: EVIDENCE_BONUSES[hint.group] for hint in evidence}
            lattice = Lattice(coded, model, every, defaults=defaults)
        return Analysis(
            lattice,
            alignments,
            code_chosen=genome.code is None,
            model_chosen=len(self._models) > 1,
            better_code=better_code,
            aligner_hints=own,
            features=self.features,
            rnas=rnas,
            cores=cores,
            frames=frames,
            proteins=proteins,
            protein_alignments=matches,
            assembly=assembly,
        )

    def _compared(
        self, plain: Analysis, relatives: Relatives, earlier: Analysis | None, progress: Progress
    ) -> Analysis:
        """The rates depend on a first decoding, so other hints refit them, but do not realign."""
        known = earlier.comparison if earlier and earlier.relatives == relatives else None
        if earlier and known and earlier.lattice.plain is plain.lattice:
            return replace(plain, lattice=earlier.lattice, relatives=relatives, comparison=known)
        genome = plain.genome
        if earlier and known and earlier.genome.name == genome.name:
            columns = known.columns
        else:
            columns = columns_of(genome, relatives, portion(progress, 0.0, 0.7))
        progress("Fitting rates of substitution", 0.7)
        comparison = compare(genome, columns, plain.lattice.decode().genes, relatives.substitution)
        lattice = comparison.added_to(plain.lattice)
        return replace(plain, lattice=lattice, relatives=relatives, comparison=comparison)

    def _would_repeat(self, earlier: Analysis, genome: Genome, assembly: Assembly | None) -> bool:
        before = earlier.genome
        return (
            (before.sequence, before.circular) == (genome.sequence, genome.circular)
            and (earlier.code_chosen if genome.code is None else before.code == genome.code)
            and earlier.model in self._models
            and (earlier.model_chosen or len(self._models) == 1)
            and earlier.assembly == assembly
        )

    def stretches(
        self,
        genome: Genome,
        bonuses: Callable[[Lattice], Bonuses],
        *,
        hints: Iterable[Hint] = (),
        proteins: Mapping[str, str] | None = None,
        relatives: Relatives | None = None,
        assembly: Assembly | None = None,
    ) -> Iterator[tuple[Analysis, Stretch]]:
        """A long nuclear sequence in several, one at a time, and any other sequence in one."""
        hints, latest = tuple(hints), list[Analysis]()
        analyse = partial(self.analyse, genome, proteins=proteins, relatives=relatives)

        def decode(region: Span) -> Decoding:
            latest.clear()
            part = region if len(region) < len(genome) else None
            latest.append(analyse(hints=hints, assembly=assembly, region=part))
            return latest[0].lattice.decode(bonuses(latest[0].lattice))

        size = STRETCH if self.nuclear and not relatives else len(genome)
        for stretch in stretches(genome, hints, decode, size, MARGIN):
            yield latest[0], stretch

    def annotate(
        self,
        genome: Genome,
        *,
        hints: Iterable[Hint] = (),
        proteins: Mapping[str, str] | None = None,
        relatives: Relatives | None = None,
        bonuses: Mapping[str, float] | None = None,
        scale: Scale = Scale.NONE,
    ) -> Decoding:
        """The best protein genes. Groups that `bonuses` leaves out keep their defaults.

        It decodes the sequence whole, so a chromosome needs `record`.
        """
        lattice = self.analyse(genome, hints=hints, proteins=proteins, relatives=relatives).lattice
        return lattice.decode(_over_defaults(bonuses, scale, lattice))

    def record(
        self,
        genome: Genome,
        *,
        hints: Iterable[Hint] = (),
        proteins: Mapping[str, str] | None = None,
        relatives: Relatives | None = None,
        bonuses: Mapping[str, float] | None = None,
        scale: Scale = Scale.NONE,
    ) -> Record:
        """The same genes with their confidences, and with every other feature asked for."""
        chosen, genes = partial(_over_defaults, bonuses, scale), list[Gene]()
        parts = self.stretches(genome, chosen, hints=hints, proteins=proteins, relatives=relatives)
        for analysis, stretch in parts:  # noqa: B007
            genes += stretch.own(stretch.decoding.posterior().genes)
        return analysis.record(genes, decoding=stretch.decoding)


def _over_defaults(bonuses: Mapping[str, float] | None, scale: Scale, lattice: Lattice) -> Bonuses:
    return replace(lattice.defaults.updated(bonuses or {}), scale=scale)
