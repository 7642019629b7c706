"""How fast, and how, one class of columns evolves: by maximum likelihood on a fixed tree."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from cristae.alignment.dna import composition
from cristae.genome import GeneticCode
from cristae.phylogeny.felsenstein import log_likelihoods, patterns
from cristae.phylogeny.substitution import CODON_BASES, Process, gy94, hky85, sense_codons
from cristae.phylogeny.tree import Tree

MOST_CODONS = 1500
"""Evenly spaced. Three parameters need no more, and each column costs 200 times a base's."""
_KAPPA, _OMEGA = (2.0, 0.1, 50.0), (0.1, 0.005, 5.0)
"""The start, and bounds wide of any real value, which keep a fit to few columns finite."""
_RATE_RANGE = 1e3
"""How far a rate may go, either way, from the one that gives branches a usual length."""
_USUAL_BRANCH = 0.1
_TOLERANCE = 1e-6
"""Of the log-likelihood of a mean column: about 0.01 nats in all."""


@dataclass(frozen=True, eq=False)
class Rates:
    """`rate` multiplies the tree's branches. Only a codon model has `omega`."""

    process: Process = field(repr=False)
    rate: float
    kappa: float
    omega: float | None = None

    def given(self, tree: Tree, rows: np.ndarray, own: int) -> np.ndarray:
        """log P(the other rows | row `own`) for each column.

        The genome's own bases are left to the content features, which would else count twice.
        """
        alone = np.append(np.log(self.process.frequencies), 0.0)[rows[own]]
        return log_likelihoods(tree, self.process, rows, self.rate) - alone


def fit_bases(tree: Tree, rows: np.ndarray, *, equal_frequencies: bool = False) -> Rates:
    """HKY85 with the observed frequencies, or K80."""
    frequencies = np.full(4, 0.25) if equal_frequencies else composition(rows.ravel())
    return _fit(tree, rows, lambda kappa: hky85(kappa, frequencies), _KAPPA)


def fit_codons(tree: Tree, rows: np.ndarray, code: GeneticCode) -> Rates:
    """GY94 with F3x4 frequencies. `rows` index `sense_codons`."""
    bases = CODON_BASES[sense_codons(code)]
    seen = bases[rows[rows < len(bases)]]
    products = np.prod([composition(seen[:, place])[bases[:, place]] for place in range(3)], axis=0)
    frequencies = products / products.sum()
    sample = rows[:, :: -(-rows.shape[1] // MOST_CODONS)]
    return _fit(
        tree, sample, lambda kappa, omega: gy94(kappa, omega, frequencies, code), _KAPPA, _OMEGA
    )


def _fit(
    tree: Tree,
    rows: np.ndarray,
    process: Callable[..., Process],
    *ranges: tuple[float, float, float],
) -> Rates:
    # Imported here, for most runs have no relatives and scipy is slow to load.
    from scipy.optimize import minimize

    distinct, which = patterns(rows)
    shares = np.bincount(which) / len(which)

    def cost(logarithms: np.ndarray) -> float:
        rate, *rest = np.exp(logarithms)
        return -float(shares @ log_likelihoods(tree, process(*rest), distinct, rate))

    # A user's tree may be in any unit, such as millions of years.
    usual = _USUAL_BRANCH / np.mean(tree.lengths)
    table = np.log([(usual, usual / _RATE_RANGE, usual * _RATE_RANGE), *ranges])
    found = minimize(
        cost, table[:, 0], method="L-BFGS-B", bounds=table[:, 1:], options={"ftol": _TOLERANCE}
    )
    rate, *rest = np.exp(found.x).tolist()
    return Rates(process(*rest), rate, *rest)
