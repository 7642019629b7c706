"""Which Cs of a coding sequence are edited to U, by what its family has in the same columns."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins.protein_alignment import GAP, align_protein
from cristae.genome import GeneticCode
from cristae.genome.bases import UNKNOWN_CODON, codon_numbers, encode
from cristae.genome.codes import STOP_RESIDUE
from cristae.models import Profile
from cristae.models.features import EditFeature as Feature

LEAST_CHANCE = 0.4
"""At which a site is called. It is under a half, so that doubtful sites are offered."""
USUAL_SHARE, SHARE_WEIGHT = 0.6, 4.0
"""A flowering plant has a C at over this share of the known sites. A moss has few, and edits few of
those, so its log-odds fall by this weight times the logarithm of the shortfall."""

_UNSEEN_RESIDUE, _MOST_GAIN = 0.2, 5.0
_A, _C, _G, _T = encode("ACGT")


class Cytosines(NamedTuple):
    """Those whose edit would make no stop: their `places` in the CDS, and their EditFeatures.

    Of the `known` sites of the family that the CDS has a base for, `kept` are a C.
    """

    places: np.ndarray
    features: np.ndarray
    known: int
    kept: int


def cytosines(cds: str, profile: Profile, code: GeneticCode) -> Cytosines:
    """`cds` begins with a whole codon."""
    bases = encode(cds[: len(cds) - len(cds) % 3])
    codons = codon_numbers(bases)[::3].astype(int)
    found = align_protein(code.translate(cds), profile)
    paired = (found.residues != GAP) & (found.columns != GAP)
    counts = np.zeros((len(codons), profile.edits.shape[1]))
    counts[found.residues[paired]] = profile.edits[found.columns[paired]]
    sites, residues = counts[:, :6].reshape(-1, 2), counts[:, 6:] + _UNSEEN_RESIDUE

    places = np.flatnonzero((bases == _C) & np.repeat(codons < UNKNOWN_CODON, 3))
    number, place = np.divmod(places, 3)
    old = code.residues[codons[number]]
    new = code.residues[codons[number] + (int(_T) - int(_C)) * 4 ** (2 - place)]
    sense = (old < STOP_RESIDUE) & (new < STOP_RESIDUE) & (number > 0)
    places, number, place, old, new = (each[sense] for each in (places, number, place, old, new))
    features = np.zeros((len(places), len(Feature)))
    features[:, Feature.CONSTANT] = 1
    features[:, [Feature.EDITED_IN_OTHERS, Feature.UNEDITED_IN_OTHERS]] = np.log1p(sites[places])
    gains = np.log(residues[number, new] / residues[number, old])
    features[:, Feature.BETTER_RESIDUE] = gains.clip(-_MOST_GAIN, _MOST_GAIN)
    features[:, Feature.SILENT], features[:, Feature.SECOND_BASE] = old == new, place == 1
    features[:, Feature.AFTER_A_T] = bases[places - 1] == _T
    features[:, Feature.AFTER_A_PURINE] = np.isin(bases[places - 1], (_A, _G))
    known = sites[:, 0] > sites[:, 1]
    return Cytosines(places, features, int(known.sum()), int((bases[known] == _C).sum()))


def edited_places(genes: Sequence[Cytosines], weights: np.ndarray) -> list[list[int]]:
    """For each gene of one genome, the places that are likely to be edited."""
    from scipy.special import expit  # It loads slowly, and only plants need it.

    share = (sum(each.kept for each in genes) + 1) / (sum(each.known for each in genes) + 1)
    shift = SHARE_WEIGHT * min(np.log(share / USUAL_SHARE), 0)
    return [
        each.places[expit(each.features @ weights + shift) >= LEAST_CHANCE].tolist()
        for each in genes
    ]
