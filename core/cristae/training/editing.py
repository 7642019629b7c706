"""RNA editing: counts by column, and the weights that turn them into a site's probability."""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from cristae.alignment.proteins.edit_sites import cytosines
from cristae.genome import genetic_code
from cristae.genome.bases import encode
from cristae.genome.codes import STOP_RESIDUE, encode_protein
from cristae.models import Model
from cristae.models.features import EditFeature
from cristae.models.profile import EDIT_COUNTS
from cristae.training.specimens import Specimen

_UNTRAINED = {
    EditFeature.CONSTANT: -3.0,
    EditFeature.EDITED_IN_OTHERS: 2.0,
    EditFeature.UNEDITED_IN_OTHERS: -1.0,
    EditFeature.BETTER_RESIDUE: 1.0,
}
UNTRAINED_EDITING = np.array([_UNTRAINED.get(feature, 0.0) for feature in EditFeature])
"""For records that list no edits: a C is edited where a U gives a far commoner residue."""
SPREAD = 2.0
"""Of the Gaussian prior about those."""


def edit_counts(
    placed: Iterable[tuple[Specimen, np.ndarray, np.ndarray, float]], columns: int
) -> np.ndarray:
    """A profile's `edits`, from each specimen's columns, the codons in those, and its weight."""
    counts = np.zeros((columns, EDIT_COUNTS), np.float32)
    for specimen, own, numbers, weight in placed:
        cds, edits = specimen.cds, specimen.edits or frozenset()
        places = 3 * numbers[:, None] + np.arange(3)
        is_c, edited = encode(cds)[places] == encode("C"), np.isin(places, list(edits))
        mature = "".join("T" if at in edits else base for at, base in enumerate(cds))
        residues = encode_protein(genetic_code(specimen.genome.code or 1).translate(mature))[
            numbers
        ]
        sure = residues < STOP_RESIDUE
        if specimen.edits is None:
            # With no list, a residue is known only if no edit could change it.
            sure &= ~is_c[:, :2].any(axis=1)
        else:
            counts[own, 0:6:2] += weight * edited
            counts[own, 1:6:2] += weight * (is_c & ~edited)
        counts[own[sure], 6 + residues[sure]] += weight
    return np.round(counts * 16) / 16


def train_editing(held: Sequence[tuple[Specimen, Model]]) -> np.ndarray:
    """By logistic regression on the specimens that list edits, each with parts without it."""
    rows, flags = [np.zeros((0, len(EditFeature)))], [np.zeros(0, bool)]
    for specimen, model in held:
        profile = model.profile_of(specimen.gene.name)
        if specimen.edits is not None and profile:
            found = cytosines(specimen.cds, profile, genetic_code(specimen.genome.code or 1))
            rows.append(found.features)
            flags.append(np.isin(found.places, list(specimen.edits)))
    features, edited = np.concatenate(rows), np.concatenate(flags)

    def objective(at: np.ndarray) -> tuple[float, np.ndarray]:
        odds, distance = features @ at, (at - UNTRAINED_EDITING) / SPREAD
        value = np.logaddexp(0, odds).sum() - odds[edited].sum() + distance @ distance / 2
        return value, (expit(odds) - edited) @ features + distance / SPREAD

    return np.round(minimize(objective, UNTRAINED_EDITING, jac=True, method="L-BFGS-B").x, 3)
