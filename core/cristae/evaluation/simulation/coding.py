"""Coding sequences: a walk through a family's profile, or an ORF of no family."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cristae.evaluation.simulation.sampler import Sampler
from cristae.genome.codes import STOP_RESIDUE
from cristae.models import Profile, Segment, Signal
from cristae.models.profile import DELETE, INSERT, MATCH, MOVES

SHORTEST_ORF, LONGEST_ORF = 300, 900
"""Bases. A shorter reading frame opens by chance, and a longer one is too easy to find."""


@dataclass(frozen=True)
class Coding:
    """A CDS with its start and stop. `columns` has the profile column of each codon from one."""

    name: str
    cds: str
    profile: Profile | None
    columns: dict[int, int]


def sample_family(sampler: Sampler, profile: Profile) -> Coding:
    subfamilies = len(profile.emissions)
    # Clade 0 is a blend of the others, so its proteins would be like none that exists.
    emissions = profile.emissions[sampler.random.integers(min(1, subfamilies - 1), subfamilies)]
    inserted = np.log(np.exp(emissions).mean(axis=0))
    codons, columns = [sampler.start_codon()], {}
    for column in _walk(sampler, profile):
        residue = sampler.choose(inserted if column is None else emissions[column])
        if column is not None:
            columns[len(codons)] = column
        codons.append(sampler.codon(codons[-1], sampler.code.residues[:64] == residue))
    return Coding(profile.family, "".join(codons) + _stop_codon(sampler), profile, columns)


def sample_orf(sampler: Sampler) -> Coding:
    residues = sampler.length(Segment.SINGLE_EXON, SHORTEST_ORF, LONGEST_ORF) // 3
    codons = [sampler.start_codon()]
    while len(codons) < residues:
        codons.append(sampler.codon(codons[-1], sampler.code.residues[:64] != STOP_RESIDUE))
    return Coding(f"orf{residues}", "".join(codons) + _stop_codon(sampler), None, {})


def _walk(sampler: Sampler, profile: Profile) -> Iterator[int | None]:
    """The column of each residue, or None for an inserted one. It spans both landmarks."""
    first, last = sorted(map(int, profile.landmarks))
    column = sampler.choose(profile.entries[: first + 1])
    final = last + sampler.choose(profile.exits[last:])
    state = MATCH
    while column < final:
        if state != DELETE:
            yield column if state == MATCH else None
        moves = list(MOVES[state])
        state = MOVES[state][moves[sampler.choose(profile.transitions[column, moves])]]
        column += state != INSERT
    yield final


def _stop_codon(sampler: Sampler) -> str:
    stops = sorted(sampler.code.stops)
    fits = [sampler.around(Signal.STOP, dict(enumerate(stop, -3)))[2] for stop in stops]
    return stops[sampler.choose(fits)]
