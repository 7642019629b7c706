"""Choosing the model and the genetic code from the sequence."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

import numpy as np

from cristae.alignment.proteins.scan import Frames, find_anchors, residue_scores
from cristae.genome import MITOCHONDRIAL_CODES, Genome, genetic_code
from cristae.genome.bases import CODONS
from cristae.genome.codes import STOP_RESIDUE
from cristae.models import Model

UNSEEN_CODE = -10.0
"""The log prior of a code that none of a model's training genomes has."""

_READING_CODE = 4
_SOFT_STOP = -2.0
"""While the code is unknown, a stop codon may be an amino acid."""
_SURE_ANCHOR = 30.0
_WINDOW, _SURE_WINDOW = 9, 6.0
"""A codon counts only if the columns on each side of it match this well."""
_STOP_IN_A_GENE = -8.0
_SYNONYM_WEIGHT = 0.1
"""Favours a code with no unused codons, but weakly, for AT-rich genomes leave many unused."""


@dataclass(frozen=True)
class ModelFit:
    """How well a model matches a genome, and the log-odds of each genetic code under it."""

    model: Model
    score: float
    codes: dict[int, float]

    @property
    def code(self) -> int:
        return max(self.codes, key=self.codes.__getitem__)


def best_fit(genome: Genome, models: Sequence[Model]) -> ModelFit:
    """The first of the models wins where nothing matches."""
    frames = Frames(genome)
    fits = (_fit(frames, model, model.clade.probes) for model in models)
    fit = max(fits, key=lambda fit: fit.score)
    clade = fit.model.clade
    return _fit(frames, fit.model, clade) if clade.code_from_all_families else fit


def _fit(frames: Frames, model: Model, families: Container[str]) -> ModelFit:
    code = genetic_code(_READING_CODE)
    profiles = [profile for profile in model.profiles if profile.family in families]
    evidence, uses = np.zeros((65, STOP_RESIDUE + 2)), np.zeros(65)
    total = 0.0
    found = find_anchors(frames, profiles, code, _SOFT_STOP)
    for profile, anchors in zip(profiles, found, strict=True):
        scores = residue_scores(profile.emissions[0], frames.background(code), _SOFT_STOP)
        # Relative to the family's own make-up, which no code changes.
        usual = np.log(np.exp(profile.emissions[0]).mean(axis=0))
        odds = residue_scores(profile.emissions[0], usual, _STOP_IN_A_GENE)
        for anchor in anchors:
            if anchor.score < _SURE_ANCHOR or anchor.length <= _WINDOW:
                continue
            total += anchor.score
            codons = frames.matched_codons(anchor)
            columns = np.arange(anchor.column, anchor.end_column)
            gains = scores[code.residues[codons], columns]
            sums = np.convolve(gains, np.ones(_WINDOW))
            sure = np.minimum(sums[: len(gains)], sums[_WINDOW - 1 :]) - gains >= _SURE_WINDOW
            np.add.at(evidence, codons[sure], odds[:, columns[sure]].T)
            uses += np.bincount(codons[sure], minlength=len(uses))
    evidence[CODONS.index("ATA")] *= model.clade.ata_weight
    codes = {}
    for number in dict.fromkeys((*model.codes, *MITOCHONDRIAL_CODES)):
        residues = genetic_code(number).residues[:64]
        seen = model.codes.get(number, 0) / sum(model.codes.values())
        synonyms = uses[:64] @ np.log(np.bincount(residues)[residues])
        score = evidence[np.arange(64), residues].sum() - _SYNONYM_WEIGHT * synonyms
        codes[number] = float(score + (np.log(seen) if seen else UNSEEN_CODE))
    return ModelFit(model, total, codes)
