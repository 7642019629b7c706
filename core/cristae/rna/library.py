"""The trained parameters for tRNAs, rRNAs and intron cores."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from cristae.genome import IntronGroup
from cristae.genome.clade import Clade
from cristae.rna.genes import RRNA_PRODUCTS
from cristae.rna.shapes import SHAPES, SLOTS

GAP_EDGES = np.unique(np.geomspace(4, 3000, 24).astype(int))
"""Bins of the bases between two elements of a core. An ORF in a loop takes up to about 3,000."""


def _require(condition: object, what: str) -> None:
    if not condition:
        raise ValueError(f"{what} do not fit together")


@dataclass(frozen=True, eq=False)
class CloverleafModel:
    """Log2 probabilities of tRNAs, for the `group` of organisms that it names.

    `isotypes` and `anticodons` are by the anticodon's number. `sites` is by isotype, slot and two
    bases; a slot of one base uses the diagonal. `shapes` is by isotype and shape. A model with a
    `lineage` is for that taxon within the group, and serves where it fits a genome best.
    """

    group: str
    isotypes: np.ndarray
    anticodons: np.ndarray
    sites: np.ndarray
    shapes: np.ndarray
    lineage: str = ""

    def __post_init__(self) -> None:
        count = len(self.sites)
        _require(
            self.isotypes.shape == self.anticodons.shape == (64,)
            and self.sites.shape == (count, SLOTS, 4, 4)
            and self.shapes.shape == (count, len(SHAPES))
            and self.isotypes.dtype.kind == "i"
            and 0 <= self.isotypes.min() <= self.isotypes.max() < count,
            "the tables of a tRNA model",
        )


@dataclass(frozen=True, eq=False)
class RibosomalProfile:
    """A profile HMM of a `group`'s rRNA, in probabilities, with a row for each column.

    `transitions` are in HMMER's order (MM, MI, MD, IM, II, DM, DD), and `calibration` has its six
    E-value parameters, which the file format holds and the search does not need. `introns` counts
    the genera that have an intron after each column. `lineage` is as for a tRNA model.
    """

    name: str
    group: str
    emissions: np.ndarray
    transitions: np.ndarray
    introns: np.ndarray
    calibration: np.ndarray
    lineage: str = ""

    def __post_init__(self) -> None:
        columns = len(self.emissions)
        _require(
            self.name in RRNA_PRODUCTS
            and columns > 0
            and self.emissions.shape == (columns, 4)
            and self.transitions.shape == (columns, 7)
            and self.introns.shape == (columns,)
            and self.calibration.shape == (6,)
            and min(self.emissions.min(), self.transitions.min()) > 0
            and max(self.emissions.max(), self.transitions.max()) <= 1
            and self.introns.min() >= 0,
            "the tables of an rRNA profile",
        )


@dataclass(frozen=True, eq=False)
class CoreProfile:
    """Conserved elements in a fixed order, in log2 probabilities.

    `elements` is by element, variant, column and base, and `variants` has each variant's share.
    `gaps` has the probability of each single length in a bin of GAP_EDGES, for each neighbour pair.
    A profile with `organisms` is for that group of them, and takes the place of the common one.
    """

    group: IntronGroup
    elements: np.ndarray
    variants: np.ndarray
    gaps: np.ndarray
    organisms: str = ""

    def __post_init__(self) -> None:
        _require(
            self.elements.ndim == 4
            and self.elements.size
            and self.elements.shape[3] == 4
            and self.variants.shape == self.elements.shape[:2]
            and self.gaps.shape == (len(self.elements) - 1, len(GAP_EDGES)),
            "the tables of an intron core",
        )


@dataclass(frozen=True, eq=False)
class RnaLibrary:
    """What the records gave no example of is missing, and is then not found."""

    provenance: str
    cloverleaves: tuple[CloverleafModel, ...] = ()
    ribosomal: tuple[RibosomalProfile, ...] = ()
    cores: tuple[CoreProfile, ...] = ()

    def cloverleaves_for(self, clade: Clade) -> list[CloverleafModel]:
        """The clade's own tRNA models, or else those of its `rna_group`."""
        return _nearest(self.cloverleaves, clade)

    def ribosomal_for(self, clade: Clade, lineage: str = "") -> list[RibosomalProfile]:
        """For each rRNA the clade's own profiles, or else those of its `rna_group`.

        Of these, the lineage's if it has any, and else those of the whole group.
        """
        names = dict.fromkeys(profile.name for profile in self.ribosomal)
        kinds = ([each for each in self.ribosomal if each.name == name] for name in names)
        profiles = []
        for near in (_nearest(kind, clade) for kind in kinds):
            own = [each for each in near if each.lineage == lineage]
            profiles += own or [each for each in near if not each.lineage]
        return profiles

    def cores_for(self, clade: Clade | None) -> list[CoreProfile]:
        """For each group of introns, the profile of the clade's `rna_group` or the common one."""
        own = [each for each in self.cores if clade and each.organisms == clade.rna_group]
        replaced = {each.group for each in own}
        return own + [p for p in self.cores if not p.organisms and p.group not in replaced]


_Grouped = TypeVar("_Grouped", CloverleafModel, RibosomalProfile)


def _nearest(models: Sequence[_Grouped], clade: Clade) -> list[_Grouped]:
    own = [model for model in models if model.group == clade.name]
    return own or [model for model in models if model.group == clade.rna_group]
