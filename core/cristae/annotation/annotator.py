"""From a bare sequence to its analysis, stage by stage, and on to its genes."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any, NamedTuple

from cristae import rna
from cristae.alignment.proteins import Alignment
from cristae.alignment.proteins.accepted import accepted_hints
from cristae.alignment.proteins.hinting import APART, APART_BONUS, barring_hints
from cristae.alignment.proteins.user_proteins import (
    PROTEINS,
    PROTEINS_BONUS,
    align_proteins,
    protein_hints,
)
from cristae.annotation.analysis import Analysis
from cristae.annotation.cache import Cache
from cristae.annotation.finders import Searches
from cristae.annotation.frameshifts import proposed
from cristae.annotation.groundwork import Groundwork, searched
from cristae.annotation.kinds import FeatureKind, feature_kinds
from cristae.annotation.model_choice import Assembly, assembly_of, choose
from cristae.annotation.predict import Prediction, annotation_of, in_stretches, predict
from cristae.annotation.trust import Trust
from cristae.decoding import CONSERVATION, Lattice
from cristae.decoding.lattice import check_size, hints_within
from cristae.errors import InputError
from cristae.formats.trained.rna_library import read_library
from cristae.formats.trained.shipped import SHIPPED_MODELS, load_model
from cristae.genome import Genome, Record, Span
from cristae.genome.soundness import as_nuclear
from cristae.hints import Bonuses, Hint, Scale
from cristae.hints.accepted import ACCEPTED, ACCEPTED_BONUS
from cristae.hints.reads import ReadSet
from cristae.hints.repeats import REPEATS, REPEATS_BONUS, repeat_hints
from cristae.models import Model
from cristae.phylogeny import Relatives
from cristae.phylogeny.columns import Columns, columns_of
from cristae.phylogeny.scoring import CONSERVATION_BONUS, Conservation, compare
from cristae.progress import Progress, portion, silent

EVIDENCE_BONUSES = {
    **rna.BONUSES,
    APART: APART_BONUS,
    PROTEINS: PROTEINS_BONUS,
    ACCEPTED: ACCEPTED_BONUS,
    CONSERVATION: CONSERVATION_BONUS,
    REPEATS: REPEATS_BONUS,
}
"""The defaults of the groups that an analysis may add to the aligner's."""


class _Given(NamedTuple):
    hints: tuple[Hint, ...]
    proteins: dict[str, str]
    accepted: tuple[tuple[str, str], ...]


class Annotator:
    """Predicts the genes of genomes. One annotator may serve several threads.

    `model` is a shipped model's name, a model file or a loaded model. With none, the shipped one
    that fits each genome best is used, and with several loaded ones the best of those. A genome
    with no genetic code gets the one that fits best.
    `features` names kinds of FeatureKind, or is "all". `rna_library` takes the place of the shipped
    one. A nuclear model reads every sequence as linear, and predicts protein genes alone.
    """

    def __init__(
        self,
        model: Model | str | PathLike[str] | Sequence[Model] | None = None,
        *,
        features: str | Iterable[str] = FeatureKind.PROTEINS,
        rna_library: rna.RnaLibrary | str | PathLike[str] | None = None,
    ) -> None:
        given = (model,) if isinstance(model, Model | str | PathLike) else model or SHIPPED_MODELS
        self._models = [each if isinstance(each, Model) else load_model(each) for each in given]
        self.features = feature_kinds(features)
        if isinstance(rna_library, str | PathLike):
            rna_library = read_library(rna_library)
        self._rna_library = rna_library
        self.nuclear = self._models[0].nuclear

    def annotate(
        self,
        genome: Genome,
        *,
        hints: Iterable[Hint] = (),
        proteins: Mapping[str, str] | None = None,
        relatives: Relatives | None = None,
        bonuses: Mapping[str, float] | None = None,
        scale: Scale = Scale.NONE,
        by_posterior: bool = False,
    ) -> Prediction:
        """The best genes, which can write themselves: `annotate(genome).write("genome.gb")`.

        `proteins` are the user's own, by name. Groups that `bonuses` leaves out keep their
        defaults. It decodes the sequence whole, so a chromosome needs `record`.
        """
        analysis = self.analyse(genome, hints=hints, proteins=proteins, relatives=relatives)
        chosen = _over_defaults(analysis.lattice, bonuses, scale)
        return predict(analysis, chosen, by_posterior=by_posterior)

    def record(
        self,
        genome: Genome,
        *,
        hints: Iterable[Hint] = (),
        proteins: Mapping[str, str] | None = None,
        relatives: Relatives | None = None,
        bonuses: Mapping[str, float] | None = None,
        scale: Scale = Scale.NONE,
        by_posterior: bool = False,
    ) -> Record:
        """The same genes with their confidences, and with every other feature asked for."""
        parts = self.predictions(
            genome,
            lambda lattice: _over_defaults(lattice, bonuses, scale),
            by_posterior=by_posterior,
            hints=tuple(hints),
            proteins=proteins,
            relatives=relatives,
        )
        return annotation_of(parts).record

    def predictions(
        self,
        genome: Genome,
        bonuses: Callable[[Lattice], Bonuses],
        *,
        by_posterior: bool = False,
        hints: Sequence[Hint] = (),
        relatives: Relatives | None = None,
        **evidence: Any,
    ) -> Iterator[Prediction]:
        """Several of a long nuclear sequence, and else one. The rest is as for `analyse`."""

        def predict_in(region: Span | None) -> Prediction:
            analysis = self.analyse(
                genome, hints=hints, relatives=relatives, region=region, **evidence
            )
            return predict(analysis, bonuses(analysis.lattice), by_posterior=by_posterior)

        if self.nuclear and not relatives:
            return in_stretches(genome, hints, predict_in)
        return iter([predict_in(None)])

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
        accepted: Iterable[tuple[str, str]] = (),
        reads: Iterable[ReadSet] = (),
        groundwork: Groundwork | None = None,
    ) -> Analysis:
        """Gather the evidence and build the lattice, with its hints before the given ones.

        `relatives` add the group `conservation`. `accepted` has the trusted proteins of related
        mitochondria, each after its family, and adds the group of that name. Each stage that
        `earlier` took on the same inputs is reused, and the result is the same either way. With a
        nuclear model, `region` is the only part to be decoded. RNA `reads` tell of edited bases.
        `groundwork` spares the slow searches. It must be that of this genome, assembly and options.
        """
        if self.nuclear and proteins:
            raise InputError(
                "Cristae aligns proteins across self-splicing introns only; for nuclear genes, "
                "give the output of miniprot or exonerate as hints"
            )
        if region and not self.nuclear:
            raise InputError("only a nuclear model decodes a region on its own")
        cache = Cache(earlier.stages if earlier else None)
        if self.nuclear:
            progress("Building the lattice", 0.0)
            analysis = self._nuclear(cache, genome, tuple(hints), region or Span(0, len(genome)))
        else:
            given = _Given(tuple(hints), dict(proteins or {}), tuple(accepted))
            analysis = self._mitochondrial(cache, genome, given, assembly, groundwork, progress)
        if relatives is not None:
            check_size(genome)
            aligning = portion(progress, 0.8, 0.94)
            columns = cache(columns_of, analysis.genome, relatives, progress=aligning)
            progress("Fitting rates of substitution", 0.94)
            comparison, lattice = cache(_compared, analysis.lattice, columns, relatives)
            analysis = replace(analysis, lattice=lattice, comparison=comparison)
        return replace(analysis, stages=cache.results, reads=tuple(reads))

    def _nuclear(
        self, cache: Cache, genome: Genome, hints: tuple[Hint, ...], region: Span
    ) -> Analysis:
        (model,) = self._models
        coded = as_nuclear(genome, model.usual_code)
        check_size(coded, region)
        own = hints_within(coded, region, repeat_hints(coded, region))
        lattice = cache(_lattice, coded, model, own + hints, {}, region)
        return Analysis(lattice, aligner_hints=own, code_chosen=genome.code is None)

    def _mitochondrial(
        self,
        cache: Cache,
        genome: Genome,
        given: _Given,
        assembly: Assembly | None,
        known: Groundwork | None,
        progress: Progress,
    ) -> Analysis:
        check_size(genome)
        progress("Choosing the model and the code", 0.0)
        others = assembly.others(genome) if assembly else ()
        inputs = genome, self._models, assembly, others, self.features, self._rna_library
        groundwork = cache(_groundwork, *inputs, known=known, cache=cache, progress=progress)
        (model, code, better_code, poor_fit), families, found, apart, own = groundwork
        coded = replace(genome, code=code, nuclear=False)
        searches = Searches(coded, model, self.features, self._rna_library)
        matches: tuple[Alignment, ...] = ()
        if given.proteins:
            aligning = portion(progress, 0.6, 0.7)
            matches = cache(align_proteins, coded, model, given.proteins, progress=aligning)
        progress("Building the lattice", 0.7)
        matches = cache(Searches.ended, searches, matches, found.marks)
        more = cache(_other_hints, coded, groundwork, matches, given.accepted)
        defaults = {hint.group: EVIDENCE_BONUSES[hint.group] for hint in more}
        every = own + more + apart.for_the_decoder(coded, given.hints)
        return Analysis(
            cache(_judged_lattice, coded, model, every, defaults, families, matches),
            alignments=families,
            aligner_hints=own,
            code_chosen=genome.code is None,
            model_chosen=len(self._models) > 1,
            better_code=better_code,
            features=self.features,
            rnas=found.rnas,
            cores=found.cores,
            frames=found.frames,
            protein_alignments=matches,
            library_warnings=searches.warnings,
            accepted_hints=tuple(hint for hint in more if hint.group == ACCEPTED),
            apart=apart,
            poor_fit=poor_fit,
            groundwork=groundwork,
        )


def _groundwork(
    genome: Genome,
    models: Sequence[Model],
    assembly: Assembly | None,
    others: tuple[Genome, ...],
    features: frozenset[FeatureKind],
    library: rna.RnaLibrary | None,
    *,
    known: Groundwork | None,
    cache: Cache,
    progress: Progress,
) -> Groundwork:
    if known:
        return known
    choice = cache(choose, genome, models, assembly)
    coded = replace(genome, code=choice.code, nuclear=False)
    return searched(
        cache, choice, Searches(coded, choice.model, features, library), others, progress
    )


def _other_hints(
    genome: Genome,
    groundwork: Groundwork,
    matches: tuple[Alignment, ...],
    accepted: tuple[tuple[str, str], ...],
) -> tuple[Hint, ...]:
    """Numbered on from the aligner's."""
    _, families, found, apart, own = groundwork
    others = (
        *apart.for_the_decoder(genome, protein_hints(genome, matches, families)),
        *rna.rna_hints(genome, found.rnas),
        *rna.core_hints(genome, found.cores, found.rnas),
        *accepted_hints(genome, families, accepted),
        *barring_hints(genome, apart.taken),
    )
    return tuple(replace(hint, number=n) for n, hint in enumerate(others, len(own) + 1))


def _lattice(
    genome: Genome,
    model: Model,
    hints: tuple[Hint, ...],
    defaults: Mapping[str, float],
    region: Span | None,
) -> Lattice:
    return Lattice(genome, model, hints, defaults=defaults, region=region)


def _judged_lattice(
    genome: Genome,
    model: Model,
    hints: tuple[Hint, ...],
    defaults: Mapping[str, float],
    families: tuple[Alignment, ...],
    matches: tuple[Alignment, ...],
) -> Lattice:
    """With the breaks that the alignments cross, and with calibrated confidences."""
    shifts, judge = proposed(families + matches), Trust(genome, model, families)
    return Lattice(genome, model, hints, defaults=defaults, frameshifts=shifts, judge=judge)


def _compared(
    plain: Lattice, columns: Columns, relatives: Relatives
) -> tuple[Conservation, Lattice]:
    """The rates depend on a first decoding, so other hints refit them, but do not realign."""
    comparison = compare(plain.genome, columns, plain.decode().genes, relatives.substitution)
    return comparison, comparison.added_to(plain)


def _over_defaults(lattice: Lattice, bonuses: Mapping[str, float] | None, scale: Scale) -> Bonuses:
    return replace(lattice.defaults.updated(bonuses or {}), scale=scale)
