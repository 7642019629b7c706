"""From annotated records to an RNA library."""

from collections.abc import Sequence

from cristae.errors import InputError
from cristae.genome import IntronGroup, Record
from cristae.genome.clade import Clade, clade_for, shipped_clade
from cristae.progress import Progress, silent
from cristae.rna.genes import RRNA_PRODUCTS
from cristae.rna.library import RnaLibrary
from cristae.training.rna_cloverleaves import train_cloverleaves
from cristae.training.rna_cores import train_core
from cristae.training.rna_profiles import train_rrna_profile


def train_library(
    records: Sequence[Record], progress: Progress = silent, *, clade: Clade | None = None
) -> RnaLibrary:
    """Models under the clade's name. With none, each record trains those of its lineage's group."""
    groups: dict[Clade, list[Record]] = {}
    for record in records:
        group = clade_for(record.header.taxonomy, record.genome.code).rna_group
        groups.setdefault(clade or shipped_clade(group), []).append(record)
    progress("Training the tRNA models", 0.0)
    cloverleaves = [train_cloverleaves(kin, group) for group, kin in groups.items()]
    progress("Training the rRNA profiles", 0.3)
    ribosomal = [
        train_rrna_profile(kin, name, group)
        for group, kin in groups.items()
        for name in RRNA_PRODUCTS
    ]
    progress("Training the intron cores", 0.7)
    cores = [train_core(records, group) for group in IntronGroup]
    if not any((*cloverleaves, *ribosomal, *cores)):
        raise InputError("the records hold no tRNAs, rRNAs or intron cores to train on")
    return RnaLibrary(
        ", ".join(f"{len(kin)} records of {group.name}" for group, kin in groups.items()),
        tuple(filter(None, cloverleaves)),
        tuple(filter(None, ribosomal)),
        tuple(filter(None, cores)),
    )
