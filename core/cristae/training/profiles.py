"""A profile for each family: FAMSA aligns the proteins, and HMMER's builder estimates from that."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np
from pyhmmer import easel, plan7
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist

from cristae.alignment.famsa import aligned
from cristae.genome import IntronGroup
from cristae.genome.bases import codon_numbers, encode
from cristae.genome.clade import Clade
from cristae.genome.codes import encode_protein
from cristae.models import Profile
from cristae.models.profile import INSERT_INSERT, INSERT_MATCH, REACH
from cristae.models.references import References, sketch
from cristae.training.editing import edit_counts
from cristae.training.examples import Example
from cristae.training.multiple_alignment import build_hmm
from cristae.training.specimens import Specimen

OCCUPANCY = 0.4
"""The weighted share of proteins that must have a residue in a column for it to be a match."""
MOST_SUBFAMILIES = 8
FAMILY_SHARE = 0.35
"""Of a subfamily's emissions and lengths taken from the whole family, for a query is a stranger."""
EFFECTIVE_PROTEINS = 12.0
"""The most that the builder counts. Its own rule would blur profiles to suit remote searches."""
LEAST_ODD_COLUMNS, LEAST_ODD_SHARE, LEAST_GROUP = 50, 0.15, 1.5
"""What a group must have or lack against its family, and weigh, for a profile of its own."""
LOOSE_END = -8.0
"""Nats for each such end. One conserved domain of rps3 pays for two of them."""

_SAME_SHAPE = 0.25
"""Proteins are of one group if less than this share of their columns is in only one of them."""
MOST_REFINED = 300
"""More proteins align well without FAMSA's refinement, which takes most of its time."""
_LIKE = 0.15
"""Proteins that differ in less than this share of columns count as one."""
_LANDMARK_WINDOW = 9
_END_DECAY = 0.12
"""Nats for each column that an alignment leaves out at an end where no protein does."""


class _Member(NamedTuple):
    specimen: Specimen
    protein: str
    weight: float


def train_profiles(examples: Sequence[Example], clade: Clade) -> tuple[Profile, ...]:
    """One for each family that has an example, and then those of its odd groups."""
    profiles: list[Profile] = []
    for family in clade.families:
        members = [
            _Member(specimen, specimen.protein, example.weight)
            for example in examples
            for specimen in example.specimens
            if specimen.gene.name == family.name
        ]
        if members:
            rows = _aligned(members)
            own = [_profile(family.name, members, rows, edits=clade.edits_rna)]
            if further := clade.profiles_for(family.name) - 1:
                groups = _odd_groups(members, rows)[:further]
                own += [_profile(family.name, group, _aligned(group)) for group in groups]
            profiles += map(_loosened, own) if family.divergent else own
    return tuple(profiles)


def _loosened(profile: Profile) -> Profile:
    """A divergent protein may keep only one domain, so its match may begin and end anywhere."""
    entries, exits = (np.maximum(each, LOOSE_END) for each in (profile.entries, profile.exits))
    return replace(profile, entries=entries, exits=exits)


def _odd_groups(members: list[_Member], rows: np.ndarray) -> list[list[_Member]]:
    """Proteins that share long insertions or losses against the family, the largest group first."""
    present = rows != ord("-")
    if len(rows) < 3:
        return []
    usual = present.mean(axis=0) >= 0.5
    clusters = fcluster(linkage(pdist(present, "jaccard"), "average"), _SAME_SHAPE, "distance")
    groups = []
    for cluster in np.unique(clusters):
        own = clusters == cluster
        group = list(compress(members, own))
        odd = ((present[own].mean(axis=0) >= 0.5) != usual).sum()
        unlike = odd >= max(LEAST_ODD_COLUMNS, LEAST_ODD_SHARE * usual.sum())
        if unlike and sum(member.weight for member in group) >= LEAST_GROUP:
            groups.append(group)
    return sorted(groups, key=lambda group: -len(group))


def _profile(
    family: str, members: list[_Member], rows: np.ndarray, *, edits: bool = False
) -> Profile:
    present = rows != ord("-")
    dense = rows[:, present.mean(axis=0) >= min(0.5, present.mean(axis=0).max())]
    distances = pdist(dense, "hamming")
    tree = linkage(distances, "average") if len(rows) > 1 else None
    crowds = np.ones(1, int) if tree is None else fcluster(tree, _LIKE, "distance")
    weights = np.bincount(crowds)[crowds] ** -0.75
    matches = weights @ present >= OCCUPANCY * weights.sum()
    emissions, transitions = _estimate(rows, matches, weights)
    transitions = _with_long_inserts(transitions, present, matches, weights)

    # The number, in its protein, of the residue in or just before each column.
    numbers = np.cumsum(present, axis=1)[:, matches]
    present = present[:, matches]
    landmarks = _landmarks(emissions, weights @ present / weights.sum())
    sizes = np.array([len(member.protein) for member in members])
    reaches = np.array([numbers[:, landmarks[0]], sizes - numbers[:, landmarks[1]]])
    all_emissions, all_reaches = [emissions], [_reaches(reaches, weights)]
    subfamilies = np.ones(1, int) if tree is None else fcluster(tree, MOST_SUBFAMILIES, "maxclust")
    for subfamily in np.unique(subfamilies) if subfamilies.max() > 1 else ():
        own = subfamilies == subfamily
        seen = (weights[own] @ present[own] / weights[own].sum())[:, None]
        share = (1 - FAMILY_SHARE) * seen
        estimate = _estimate(rows[own], matches, weights[own])[0]
        all_emissions.append(share * estimate + (1 - share) * emissions)
        local = _reaches(reaches[:, own], weights[own])
        all_reaches.append((1 - FAMILY_SHARE) * local + FAMILY_SHARE * all_reaches[0])
    placed = (
        (member.specimen, np.flatnonzero(has), own[has], member.weight)
        for member, own, has in zip(members, numbers, present, strict=True)
    )
    return Profile(
        family=family,
        emissions=_logs(np.array(all_emissions)),
        transitions=_logs(transitions),
        entries=_logs(_ends(present, weights)),
        exits=_logs(_ends(present[:, ::-1], weights)[::-1]),
        introns=_logs(_intron_rates(members, numbers, present, weights)),
        landmarks=landmarks,
        reaches=_logs(np.array(all_reaches)),
        references=_references(members, numbers, present, np.vstack([reaches, sizes + 1]).T),
        edits=edit_counts(placed, present.shape[1]) if edits else np.zeros(0, np.float32),
    )


def _references(
    members: list[_Member], numbers: np.ndarray, present: np.ndarray, ends: np.ndarray
) -> References:
    sketches = [
        sketch(np.flatnonzero(has), encode_protein(member.protein)[own[has] - 1])
        for member, own, has in zip(members, numbers, present, strict=True)
    ]
    weights = np.array([member.weight for member in members], np.float32)
    starts = codon_numbers(encode("".join(member.specimen.cds[:3] for member in members)))[::3]
    return References(np.array(sketches), ends.astype(np.int32), weights, starts.astype(np.int32))


def _logs(probabilities: np.ndarray) -> np.ndarray:
    """Rounded to 1/64 nat, which halves the model file."""
    return (np.round(np.log(np.maximum(probabilities, 1e-30)) * 64) / 64).astype(np.float32)


def _aligned(members: list[_Member]) -> np.ndarray:
    """A row of letters for each protein."""
    proteins = [member.protein for member in members]
    distinct = list(dict.fromkeys(proteins))
    row_of = dict(
        zip(
            distinct,
            aligned(distinct, refine=None if len(distinct) < MOST_REFINED else False),
            strict=True,
        )
    )
    return np.array([np.frombuffer(row_of[protein].encode(), np.uint8) for protein in proteins])


def _estimate(
    rows: np.ndarray, matches: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Emission and transition probabilities for the match columns."""
    alphabet = easel.Alphabet.amino()
    effective = float(min(weights.sum(), EFFECTIVE_PROTEINS, len(rows)))
    # The builder also calibrates E-values, which nothing here uses: it gets the least work.
    builder = plan7.Builder(
        alphabet, architecture="hand", effective_number=effective, fragthresh=0.0,
        EmN=4, EvN=4, EfN=4, Eft=0.5,
    )  # fmt: skip
    hmm = build_hmm(builder, "family", [row.tobytes().decode() for row in rows], matches)
    tables = hmm.match_emissions, hmm.transition_probabilities  # type: ignore[attr-defined]
    return np.array(tables[0])[1:], np.array(tables[1])[1:]


def _with_long_inserts(
    transitions: np.ndarray, present: np.ndarray, matches: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """Let an insertion anywhere run as long as the one around the average inserted residue.

    Otherwise a long one at a new place is cheaper as an intron.
    """
    inserted = np.diff(np.cumsum(present & ~matches, axis=1)[:, matches], axis=1)
    residues, squares = weights @ inserted.sum(axis=1), weights @ (inserted**2).sum(axis=1)
    onward = np.maximum(transitions[:, INSERT_INSERT], (squares - residues) / (squares + 1))
    transitions = transitions.copy()
    transitions[:, INSERT_INSERT], transitions[:, INSERT_MATCH] = onward, 1 - onward
    return transitions


def _landmarks(emissions: np.ndarray, occupancy: np.ndarray) -> np.ndarray:
    """The middles of the first and the last window that is well conserved and seldom missing."""
    information = (emissions * np.log(emissions / emissions.mean(axis=0))).sum(axis=1)
    window = np.ones(min(_LANDMARK_WINDOW, len(emissions)))
    quality = np.convolve(information * occupancy**4, window, "same")
    good = np.flatnonzero(quality >= np.quantile(quality, 0.45))
    return good[[0, -1]]


def _reaches(reaches: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """A density over residues for each end: sharp at the observed values, with long tails."""
    apart = np.abs(np.arange(REACH) - reaches[:, :, None])
    kernels = sum(
        share * np.exp(-apart / scale) * np.tanh(0.5 / scale)
        for share, scale in ((0.45, 0.3), (0.35, 2.5), (0.17, 10.0), (0.03, 60.0))
    )
    return np.einsum("m,emr->er", weights / weights.sum(), kernels)


def _ends(present: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """How likely each column is to be the first that is aligned."""
    columns = present.shape[1]
    seen = np.bincount(present.argmax(axis=1), weights, columns) / weights.sum()
    decay = np.exp(-_END_DECAY * np.arange(columns))
    return 0.6 * seen + 0.4 * np.convolve(seen, decay / decay.sum())[:columns] + 1e-7


def _intron_rates(
    members: list[_Member], numbers: np.ndarray, present: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """By column, phase and group. Places seen once give the rate of unseen ones (Good-Turing)."""
    counts = np.zeros((present.shape[1], 3, 2))
    for (specimen, *_), own, has, weight in zip(members, numbers, present, weights, strict=True):
        for coding, group in specimen.junctions:
            columns = has & (own == coding // 3)
            counts[columns, coding % 3, tuple(IntronGroup).index(group)] += weight
    rare = np.where(counts <= 1, counts, 0).sum(axis=(0, 1)) + np.array([0.3, 0.1])
    return (counts + rare / (3 * len(counts))) / (weights.sum() + 1)
