"""From annotated records to an RNA library."""

from collections.abc import Sequence

from cristae.errors import InputError
from cristae.genome import Gene, IntronGroup, Record
from cristae.genome.clade import Clade, clade_for, shipped_clade
from cristae.progress import Progress, silent
from cristae.rna.genes import RRNA_PRODUCTS
from cristae.rna.library import CloverleafModel, RibosomalProfile, RnaLibrary
from cristae.rna.ribosomal import match_rrnas
from cristae.rna.transfer import TrnaSearch
from cristae.training.rna_cloverleaves import train_cloverleaves
from cristae.training.rna_cores import train_core
from cristae.training.rna_profiles import train_rrna_profile

SELF_TRAINING_ROUNDS = 3
"""Each finds more of a lineage's odd tRNAs than the last."""


def train_library(
    records: Sequence[Record], progress: Progress = silent, *, clade: Clade | None = None
) -> RnaLibrary:
    """Models under the clade's name. With none, each record trains those of its lineage's group."""
    groups: dict[Clade, list[Record]] = {}
    for record in records:
        group = clade_for(record.header.taxonomy, record.genome.code).rna_group
        groups.setdefault(clade or shipped_clade(group), []).append(record)
    cloverleaves: list[CloverleafModel] = []
    ribosomal: list[RibosomalProfile] = []
    for done, (group, kin) in enumerate(groups.items()):
        progress(f"Training the RNA models of {group.name}", 0.8 * done / len(groups))
        profiles = _profiles(kin, group)
        cloverleaves += _cloverleaves(kin, group, profiles)
        ribosomal += profiles
    progress("Training the intron cores", 0.8)
    cores = [train_core(records, group) for group in IntronGroup]
    if not any((*cloverleaves, *ribosomal, *cores)):
        raise InputError("the records hold no tRNAs, rRNAs or intron cores to train on")
    return RnaLibrary(
        ", ".join(f"{len(kin)} records of {group.name}" for group, kin in groups.items()),
        tuple(cloverleaves),
        tuple(ribosomal),
        tuple(filter(None, cores)),
    )


def _lineages(records: Sequence[Record], clade: Clade) -> dict[str, list[Record]]:
    lineages: dict[str, list[Record]] = {}
    for record in records:
        taxa = record.header.taxonomy
        if lineage := next((each for each in clade.rna_lineages if each in taxa), ""):
            lineages.setdefault(lineage, []).append(record)
    return lineages


def _profiles(records: Sequence[Record], clade: Clade) -> tuple[RibosomalProfile, ...]:
    sets = {"": records, **_lineages(records, clade)}
    profiles = (
        train_rrna_profile(kin, name, clade, lineage)
        for lineage, kin in sets.items()
        for name in RRNA_PRODUCTS
    )
    return tuple(filter(None, profiles))


def _cloverleaves(
    records: Sequence[Record], clade: Clade, profiles: tuple[RibosomalProfile, ...]
) -> list[CloverleafModel]:
    """In a packed clade, records without tRNAs are labelled by the models, and then train them."""
    models = train_cloverleaves(records, clade, _lineages(records, clade))
    if not (clade.packed and models):
        return models
    labelled = [each for each in records if any(f.kind == "tRNA" for f in each.features)]
    bare = [each for each in records if all(f.kind != "tRNA" for f in each.features)]
    library = RnaLibrary("", tuple(models), profiles)
    taken = [_with_rrnas(each, clade, library) for each in bare]
    for _ in range(SELF_TRAINING_ROUNDS if bare else 0):
        pairs = zip(bare, taken, strict=True)
        every = labelled + [_model_labelled(each, clade, models, genes) for each, genes in pairs]
        models = train_cloverleaves(every, clade, _lineages(every, clade), models)
    return models


def _with_rrnas(record: Record, clade: Clade, library: RnaLibrary) -> list[Gene]:
    """The places where no tRNA is to be expected."""
    matches = match_rrnas(record.genome, clade, library, ())
    return [*record.genes, *(Gene(each.name, each.strand, each.exons) for each in matches)]


def _model_labelled(
    record: Record, clade: Clade, models: Sequence[CloverleafModel], genes: Sequence[Gene]
) -> Record:
    """With the tRNAs that its lineage's model finds, or the group's while there is none."""
    own = [model for model in models if model.lineage in _lineages([record], clade)]
    library = RnaLibrary("", tuple(own or models[:1]))
    trnas = TrnaSearch(record.genome, clade, library, genes).among(genes)
    return Record(record.genome, None, record.organism, [t.feature() for t in trnas], record.header)
