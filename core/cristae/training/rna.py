"""From annotated records to an RNA library."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from cristae.errors import InputError
from cristae.genome import Feature, Gene, IntronGroup, Record
from cristae.genome.clade import Clade, shipped_clade
from cristae.genome.splicing import splicing_rule
from cristae.progress import Progress, silent
from cristae.rna.genes import RRNA_PRODUCTS
from cristae.rna.library import CloverleafModel, CoreProfile, RibosomalProfile, RnaLibrary
from cristae.rna.ribosomal import match_rrnas
from cristae.rna.search import find_rnas
from cristae.rna.transfer import TrnaSearch
from cristae.training.rna_cloverleaves import train_cloverleaves
from cristae.training.rna_cores import train_core
from cristae.training.rna_profiles import train_rrna_profile

SELF_TRAINING_ROUNDS = 3
"""Each finds more of a lineage's odd tRNAs than the last."""
ENOUGH_LABELLED = 10
"""Records. A lineage with fewer also learns its rRNAs from those that are model-labelled."""
ENOUGH_INTRONS = 150
"""Of one kind, for a further group of organisms to have a core of its own."""


def train_library(
    records: Sequence[Record], progress: Progress = silent, *, clade: Clade | None = None
) -> RnaLibrary:
    """Models under the clade's name. With none, each record trains those of its lineage's group."""
    groups: dict[Clade, list[Record]] = {}
    for record in records:
        groups.setdefault(clade or shipped_clade(record.clade.rna_group), []).append(record)
    cloverleaves: list[CloverleafModel] = []
    ribosomal: list[RibosomalProfile] = []
    for done, (group, kin) in enumerate(groups.items()):
        progress(f"Training the RNA models of {group.name}", 0.8 * done / len(groups))
        profiles = _profiles({"": kin, **_lineages(kin, group)}, group)
        models = train_cloverleaves(kin, group, _lineages(kin, group))
        own = RnaLibrary("", tuple(models), profiles)
        own = _self_trained(kin, group, own) if group.packed and models else own
        cloverleaves += own.cloverleaves
        ribosomal += own.ribosomal
    progress("Training the intron cores", 0.8)
    cores = _cores(groups)
    if not any((*cloverleaves, *ribosomal, *cores)):
        raise InputError("the records hold no tRNAs, rRNAs or intron cores to train on")
    return RnaLibrary(
        ", ".join(f"{len(kin)} records of {group.name}" for group, kin in groups.items()),
        tuple(cloverleaves),
        tuple(ribosomal),
        cores,
    )


def _cores(groups: Mapping[Clade, Sequence[Record]]) -> tuple[CoreProfile, ...]:
    """The group with the most introns gives the common profiles. Mixing groups blurs them."""
    counts = {
        clade: Counter(
            splicing_rule(each.genome, intron, gene.strand)
            for each in kin
            for gene in each.genes
            for intron in gene.introns
        )
        for clade, kin in groups.items()
    }
    richest = max(groups, key=lambda clade: counts[clade].total(), default=None)
    cores = []
    for (clade, kin), kind in product(groups.items(), IntronGroup):
        wanted = clade is richest or counts[clade][kind] >= ENOUGH_INTRONS
        if wanted and (core := train_core(kin, kind)):
            cores.append(core if clade is richest else replace(core, organisms=clade.name))
    return tuple(cores)


def _lineages(records: Sequence[Record], clade: Clade) -> dict[str, list[Record]]:
    lineages: dict[str, list[Record]] = {}
    for record in records:
        taxa = record.header.taxonomy
        if lineage := next((each for each in clade.rna_lineages if each in taxa), ""):
            lineages.setdefault(lineage, []).append(record)
    return lineages


def _profiles(sets: Mapping[str, Sequence[Record]], clade: Clade) -> tuple[RibosomalProfile, ...]:
    profiles = (
        train_rrna_profile(kin, name, clade, lineage)
        for lineage, kin in sets.items()
        for name in RRNA_PRODUCTS
    )
    return tuple(filter(None, profiles))


def _self_trained(records: Sequence[Record], clade: Clade, library: RnaLibrary) -> RnaLibrary:
    """Records that have no RNAs are labelled by the models, and then train them."""
    labelled = [each for each in records if _has_rnas(each)]
    if not (bare := [each for each in records if not _has_rnas(each)]):
        return library
    taken = [_with_rrnas(each, clade, library) for each in bare]
    for _ in range(SELF_TRAINING_ROUNDS):
        every = labelled.copy()
        for record, genes in zip(bare, taken, strict=True):
            trnas = TrnaSearch(record.genome, clade, _its_own(record, clade, library), genes)
            every.append(_relabelled(record, [each.feature() for each in trnas.among(genes)]))
        models = train_cloverleaves(every, clade, _lineages(every, clade), library.cloverleaves)
        library = replace(library, cloverleaves=tuple(models))
    known, scarce = _lineages(labelled, clade), {}
    for lineage, kin in _lineages(bare, clade).items():
        if len(own := known.get(lineage, [])) < ENOUGH_LABELLED:
            scarce[lineage] = own + [_with_sure_rrnas(each, clade, library) for each in kin]
    profiles = (*library.ribosomal, *_profiles(scarce, clade))
    return replace(library, ribosomal=tuple({(p.lineage, p.name): p for p in profiles}.values()))


def _has_rnas(record: Record) -> bool:
    return any(feature.kind in ("tRNA", "rRNA") for feature in record.features)


def _its_own(record: Record, clade: Clade, library: RnaLibrary) -> RnaLibrary:
    """With only the tRNA model of the record's lineage, or the group's while there is none."""
    own = [each for each in library.cloverleaves if each.lineage in _lineages([record], clade)]
    return replace(library, cloverleaves=tuple(own) or library.cloverleaves[:1])


def _with_rrnas(record: Record, clade: Clade, library: RnaLibrary) -> list[Gene]:
    """The places where no tRNA is to be expected."""
    matches = match_rrnas(record.genome, clade, library, ())
    return [*record.genes, *(Gene(each.name, each.strand, each.exons) for each in matches)]


def _with_sure_rrnas(record: Record, clade: Clade, library: RnaLibrary) -> Record:
    _, rrnas = find_rnas(record.genome, clade, _its_own(record, clade, library), record.genes)
    return _relabelled(record, [each.feature() for each in rrnas if not each.doubt])


def _relabelled(record: Record, features: Sequence[Feature]) -> Record:
    return Record(record.genome, None, record.organism, features, record.header)
