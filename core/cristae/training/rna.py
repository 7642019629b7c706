"""From annotated records to an RNA library."""

from collections.abc import Sequence

from cristae.errors import InputError
from cristae.genome import IntronGroup, Record
from cristae.progress import Progress, silent
from cristae.rna.genes import RRNA_PRODUCTS
from cristae.rna.library import RnaLibrary
from cristae.training.rna_cloverleaves import train_cloverleaves
from cristae.training.rna_cores import train_core
from cristae.training.rna_profiles import train_rrna_profile

ANIMAL_CODES = frozenset({2, 5, 9, 13, 14, 21, 24, 33})
"""Sponges and cnidarians share code 4 with fungi, so only their lineage tells."""


def is_animal(record: Record) -> bool:
    return "Metazoa" in record.header.taxonomy or record.genome.code in ANIMAL_CODES


def train_library(records: Sequence[Record], progress: Progress = silent) -> RnaLibrary:
    """Animals train the animals' models, and all other records the rest."""
    kingdoms = {key: [each for each in records if is_animal(each) == key] for key in (False, True)}
    progress("Training the tRNA models", 0.0)
    cloverleaves = [train_cloverleaves(kin, animal=key) for key, kin in kingdoms.items()]
    progress("Training the rRNA profiles", 0.3)
    ribosomal = [
        train_rrna_profile(kin, name, animal=key)
        for key, kin in kingdoms.items()
        for name in RRNA_PRODUCTS
    ]
    progress("Training the intron cores", 0.7)
    cores = [train_core(records, group) for group in IntronGroup]
    if not any((*cloverleaves, *ribosomal, *cores)):
        raise InputError("the records hold no tRNAs, rRNAs or intron cores to train on")
    return RnaLibrary(
        f"{len(records)} records, {len(kingdoms[True])} of them animals",
        tuple(filter(None, cloverleaves)),
        tuple(filter(None, ribosomal)),
        tuple(filter(None, cores)),
    )
