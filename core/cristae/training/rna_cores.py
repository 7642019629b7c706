"""Profiles of intron cores, from the introns of the records' protein genes.

Finding each intron's best chain of elements and counting the chains alternate, from the textbook
consensus of each element.
"""

from collections.abc import Sequence

import numpy as np
from Bio.Data.IUPACData import ambiguous_dna_values

from cristae.alignment.dna import composition
from cristae.genome import IntronGroup, Record
from cristae.genome.bases import BASES, encode
from cristae.genome.splicing import slid_to_rules
from cristae.rna.cores import chains
from cristae.rna.library import GAP_EDGES, CoreProfile

SEEDS = {
    IntronGroup.ONE: (
        "NNNNAATTNCNNGAANNNNN",
        "NNNNNAATNNGNAGCNNNNN",
        "NNNGTTCANMGACTANANNN",
        "NNNNAAGATATAGTCYNNNN",
    ),
    IntronGroup.TWO: ("NNNNNNRAGCYGTATG", "CAYGTACRGTTYNNNN"),
}
"""Group I's elements P, Q, R and S, and the two sides of group II's domain V, with flanks."""
INTRONS_PER_VARIANT, MOST_VARIANTS = 25, 6
"""Group I has about this many subgroups in fungi, and each variant needs examples."""
ROUNDS, PLAIN_ROUNDS = 8, 3
"""In the first rounds an element has one variant, so that the variants start from one alignment."""
MOST_PER_GENUS = 3
"""Records. Near kin repeat each other's introns."""
LEAST_CHAIN = 8.0
"""Bits. An intron has about 2**10 places, so a poorer best chain says nothing of its core."""
PSEUDOCOUNT = 0.5
SEED_WEIGHT = 8.0
"""The consensus counts as this many introns in the first round, and not afterwards."""

_BIN_SIZES = np.diff(GAP_EDGES, prepend=0)


def train_core(records: Sequence[Record], group: IntronGroup) -> CoreProfile | None:
    """None if no intron of the group has a core."""
    introns = _introns(records, group)
    if not introns:
        return None
    background = composition(np.concatenate(introns))
    seeds = np.array(
        [[[b in ambiguous_dna_values[x] for b in BASES] for x in seed] for seed in SEEDS[group]]
    )
    counts = (SEED_WEIGHT * seeds + 1) * background
    count, width, _ = seeds.shape
    profile = CoreProfile(
        group, _logs(counts[:, None]), np.zeros((count, 1)), _gaps(np.zeros((0, count - 1), int))
    )
    for done in range(ROUNDS):
        best = [
            max(chains(each, profile, background, LEAST_CHAIN), default=None) for each in introns
        ]
        found = [(each, chain[1]) for each, chain in zip(introns, best, strict=True) if chain]
        if not found:
            return None
        windows = np.array([[each[at : at + width] for at in starts] for each, starts in found])
        variants = np.clip(len(found) // INTRONS_PER_VARIANT, 1, MOST_VARIANTS)
        mixtures = [
            _mixture(windows[:, element], 1 if done < PLAIN_ROUNDS else int(variants))
            for element in range(count)
        ]
        elements, shares = (np.array(each) for each in zip(*mixtures, strict=True))
        gaps = _gaps(np.diff([starts for _, starts in found]) - width)
        profile = CoreProfile(group, elements, shares, gaps)
    return profile


def _introns(records: Sequence[Record], group: IntronGroup) -> list[np.ndarray]:
    genera: dict[str, list[Record]] = {}
    for record in sorted(records, key=lambda each: -sum(len(gene.introns) for gene in each.genes)):
        genera.setdefault(record.genus, []).append(record)
    introns = [
        record.genome.fetch(intron, gene.strand)
        for kin in genera.values()
        for record in kin[:MOST_PER_GENUS]
        for gene in (slid_to_rules(record.genome, each) for each in record.genes)
        for intron, own in zip(gene.introns, gene.groups, strict=True)
        if own is group
    ]
    return [encode(intron) for intron in dict.fromkeys(introns)]


def _logs(counts: np.ndarray) -> np.ndarray:
    return np.log2(counts / counts.sum(axis=-1, keepdims=True)).astype(np.float32)


def _gaps(lengths: np.ndarray) -> np.ndarray:
    bins = np.searchsorted(GAP_EDGES, lengths.T, "right")
    counts = np.array([np.bincount(each, minlength=len(GAP_EDGES)) for each in bins])
    return (_logs(counts + PSEUDOCOUNT) - np.log2(_BIN_SIZES)).astype(np.float32)


def _mixture(windows: np.ndarray, variants: int) -> tuple[np.ndarray, np.ndarray]:
    """Log frequencies and shares by expectation-maximisation, from a fixed random start."""
    letters = np.eye(5)[windows][..., :4]
    belonging = np.random.default_rng(0).dirichlet(np.ones(variants), len(windows))
    for _ in range(40):
        columns = _logs(np.einsum("nv,ncb->vcb", belonging, letters) + PSEUDOCOUNT)
        shares = _logs(belonging.sum(axis=0) + PSEUDOCOUNT)
        belonging = np.exp2(np.einsum("vcb,ncb->nv", columns, letters) + shares)
        belonging /= belonging.sum(axis=1, keepdims=True)
    return columns, shares
