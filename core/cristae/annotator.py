"""From a bare sequence to genes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib import resources
from os import PathLike
from pathlib import Path

from cristae import rna
from cristae.analysis import Analysis
from cristae.choosing import Assembly, assembly_of, choose
from cristae.decoding import CONSERVATION, Decoding, Lattice
from cristae.decoding.lattice import check_size
from cristae.errors import InputError
from cristae.evidence import Alignment, align_families, hints_from
from cristae.evidence.polyadenylation import polyadenylated
from cristae.evidence.proteins import PROTEINS, PROTEINS_BONUS, align_proteins, protein_hints
from cristae.formats.model import read_model, unpack_model
from cristae.genome import Genome, Record, genetic_code
from cristae.hints import Hint, Scale
from cristae.models import Model
from cristae.orfs import OpenFrame, open_frames
from cristae.phylogeny import Relatives
from cristae.phylogeny.columns import columns_of
from cristae.phylogeny.scoring import CONSERVATION_BONUS, compare
from cristae.progress import Progress, portion, silent
from cristae.whole import FeatureKind, feature_kinds, shipped_orf_profiles

SHIPPED_MODELS = ("fungi", "yeast", "animal")
EVIDENCE_BONUSES = {**rna.BONUSES, PROTEINS: PROTEINS_BONUS, CONSERVATION: CONSERVATION_BONUS}
"""The defaults of the groups that an analysis may add to the aligner's."""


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


class Annotator:
    """Predicts the genes of genomes. One annotator may serve several threads.

    With no model, the shipped one that fits each genome best is used. A genome with no genetic
    code gets the one that fits best. `features` names kinds of FeatureKind, or is "all".
    """

    def __init__(
        self,
        model: Model | str | PathLike[str] | None = None,
        *,
        features: str | Iterable[str] = FeatureKind.PROTEINS,
    ) -> None:
        given = SHIPPED_MODELS if model is None else (model,)
        self._models = [each if isinstance(each, Model) else load_model(each) for each in given]
        self.features = feature_kinds(features)

    def assembly(self, contigs: Sequence[Genome]) -> Assembly | None:
        """For `analyse`, so that the contigs of one file share a model and a code."""
        return assembly_of(contigs, self._models)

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
    ) -> Analysis:
        """Gather the evidence and build the lattice, with its hints before the given ones.

        `proteins` are the user's own, by name. `relatives` add the group `conservation`. The
        searches of `earlier` are reused if they are for this genome and model, and its lattice
        too if the hints are the same. The result is the same either way.
        """
        check_size(genome)
        proteins = dict(proteins or {})
        if earlier and not self._would_repeat(earlier, genome, assembly):
            earlier = None
        if earlier:
            model, code, better_code = earlier.model, earlier.genome.code, earlier.better_code
        else:
            progress("Choosing the model and the code", 0.0)
            model, code, better_code = choose(genome, self._models, assembly)
        coded = replace(genome, code=code)

        if earlier and earlier.features == self.features:
            rnas, cores, frames = earlier.rnas, earlier.cores, earlier.frames
        else:
            rnas, cores, frames = self._search(coded, model, portion(progress, 0.05, 0.2))
        if earlier:
            alignments, own = earlier.alignments, earlier.aligner_hints
        else:
            alignments = align_families(coded, model, portion(progress, 0.2, 0.6))
            alignments = self._ended(coded, model, alignments, rnas)
            own = hints_from(coded, alignments)
        if earlier and earlier.proteins == proteins:
            matches = earlier.protein_alignments
        elif proteins:
            matches = align_proteins(coded, model, proteins, portion(progress, 0.6, 0.7))
            matches = self._ended(coded, model, matches, rnas)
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
        analysis = Analysis(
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
        if relatives is None:
            return analysis
        return self._compared(analysis, relatives, earlier, portion(progress, 0.8, 1.0))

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

    def _search(
        self, genome: Genome, model: Model, progress: Progress
    ) -> tuple[tuple[rna.Rna, ...], tuple[rna.IntronCore, ...], tuple[OpenFrame, ...]]:
        rnas: tuple[rna.Rna, ...] = ()
        cores: tuple[rna.IntronCore, ...] = ()
        frames: tuple[OpenFrame, ...] = ()
        if FeatureKind.TRNAS in self.features:
            progress("Searching for tRNAs", 0.0)
            rnas += rna.find_trnas(genome, animal=model.animal)
        if FeatureKind.RRNAS in self.features:
            progress("Searching for rRNAs", 0.3)
            rnas += rna.find_rrnas(genome, animal=model.animal)
        if FeatureKind.CORES in self.features and not model.animal:
            progress("Searching for intron cores", 0.6)
            cores = rna.find_cores(genome)
        if FeatureKind.ORFS in self.features:
            progress("Searching for ORFs", 0.8)
            code = genetic_code(genome.code or model.usual_code)
            frames = open_frames(genome, code, shipped_orf_profiles())
        return rnas, cores, frames

    def _ended(
        self,
        genome: Genome,
        model: Model,
        alignments: tuple[Alignment, ...],
        rnas: Sequence[rna.Rna],
    ) -> tuple[Alignment, ...]:
        """An animal's genes end at its tRNAs, whether or not those are to be reported."""
        if not model.animal:
            return alignments
        if FeatureKind.TRNAS not in self.features:
            rnas = rna.find_trnas(genome, animal=True)
        cuts = [(each.span, each.strand) for each in rnas if isinstance(each, rna.TransferRna)]
        return polyadenylated(genome, alignments, cuts)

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
        """The best protein genes. Groups that `bonuses` leaves out keep their defaults."""
        lattice = self.analyse(genome, hints=hints, proteins=proteins, relatives=relatives).lattice
        return lattice.decode(replace(lattice.defaults.updated(bonuses or {}), scale=scale))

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
        analysis = self.analyse(genome, hints=hints, proteins=proteins, relatives=relatives)
        chosen = replace(analysis.lattice.defaults.updated(bonuses or {}), scale=scale)
        decoding = analysis.lattice.decode(chosen)
        return analysis.record(decoding.posterior().genes, decoding=decoding)
