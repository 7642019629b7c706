"""Reversible models of substitution. Time is in expected substitutions a base."""

from dataclasses import dataclass
from enum import Enum
from functools import cache

import numpy as np

from cristae.genome import GeneticCode
from cristae.genome.codes import STOP_RESIDUE

CODON_BASES = np.array(np.unravel_index(np.arange(64), (4, 4, 4))).T
"""The three bases of each codon number."""
_IS_TRANSITION = np.abs(np.arange(4)[:, None] - np.arange(4)) == 2
_LEAST_PROBABILITY = 1e-14
"""Rounding leaves the rarest changes at or below zero."""


class Substitution(Enum):
    """The model of coding DNA. Beside GY94, other DNA follows HKY85."""

    K80 = "K80"
    HKY85 = "HKY85"
    GY94 = "GY94"


@dataclass(frozen=True, eq=False)
class Process:
    """A rate matrix, and the frequencies at which it is in balance."""

    rates: np.ndarray
    frequencies: np.ndarray

    def transitions(self, times: np.ndarray) -> np.ndarray:
        """exp(rates x time) for each time. Reversibility makes the problem a symmetric one."""
        root = np.sqrt(self.frequencies)
        values, vectors = np.linalg.eigh(self.rates * root[:, None] / root)
        growth = np.exp(times[:, None, None] * values)
        matrices = (vectors / root[:, None] * growth) @ (vectors.T * root)
        return np.maximum(matrices, _LEAST_PROBABILITY)


def hky85(kappa: float, frequencies: np.ndarray) -> Process:
    """Transitions are `kappa` times as fast as transversions. With equal frequencies it is K80."""
    return _process(np.where(_IS_TRANSITION, kappa, 1.0), frequencies, 1)


def gy94(kappa: float, omega: float, frequencies: np.ndarray, code: GeneticCode) -> Process:
    """Over `sense_codons`, one base at a time. `omega` scales changes of the residue."""
    single, transition, replacement = _codon_changes(code)
    exchange = single * np.where(transition, kappa, 1.0) * np.where(replacement, omega, 1.0)
    return _process(exchange, frequencies, 3)


def sense_codons(code: GeneticCode) -> np.ndarray:
    return np.flatnonzero(code.residues[:64] != STOP_RESIDUE)


@cache
def _codon_changes(code: GeneticCode) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    sense = sense_codons(code)
    before, after = CODON_BASES[sense][:, None], CODON_BASES[sense][None]
    residues = code.residues[sense]
    single = (before != after).sum(axis=2) == 1
    transition = np.asarray(_IS_TRANSITION[before, after].any(axis=2))
    return single, transition, residues[:, None] != residues


def _process(exchange: np.ndarray, frequencies: np.ndarray, bases: int) -> Process:
    rates = exchange * frequencies
    np.fill_diagonal(rates, 0.0)
    leaving = rates.sum(axis=1)
    return Process((rates - np.diag(leaving)) * bases / (frequencies @ leaving), frequencies)
