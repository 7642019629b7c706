"""Introns: where in the coding sequences they fall, and their bases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cristae.errors import InputError
from cristae.evaluation.simulation.coding import Coding
from cristae.evaluation.simulation.sampler import Sampler
from cristae.genome import Genome, IntronGroup, Span, Strand
from cristae.genome.splicing import splicing_rule
from cristae.models import Segment, Signal
from cristae.models.signals import MARGIN

SHORTEST_EXON = 6
SHORTEST_INTRON, LONGEST_INTRON = 100, 10_000

_PROPOSALS = 24
"""Places drawn from the profiles' prior, of which the junction signals then pick one."""
_ATTEMPTS = 200
_GROUPS = tuple(IntronGroup)


@dataclass(frozen=True)
class Intron:
    """It follows `place` bases of its CDS."""

    place: int
    group: IntronGroup
    dna: str


def sample_introns(sampler: Sampler, codings: Sequence[Coding], count: int) -> list[list[Intron]]:
    """The introns of each CDS, in order. The first two drawn are one of each group."""
    sites, rows = [], []
    for host, coding in enumerate(codings):
        for codon, column in coding.columns.items():
            assert coding.profile is not None
            sites += [(host, 3 * codon + phase) for phase in range(3)]
            rows += list(coding.profile.introns[column])
    priors = np.array(rows, float).reshape(-1, len(_GROUPS))
    hosts, places = np.array(sites, int).reshape(-1, 2).T
    ends = np.array([len(coding.cds) for coding in codings], int)[hosts]
    free = np.minimum(places, ends - places) >= SHORTEST_EXON
    after_t = np.array([codings[host].cds[place - 1] == "T" for host, place in sites], bool)
    priors[~after_t, _GROUPS.index(IntronGroup.ONE)] = -np.inf
    shares = np.logaddexp.reduce(priors, axis=0, initial=-np.inf)

    introns: list[list[Intron]] = [[] for _ in codings]
    for number in range(count):
        which = number if number < len(_GROUPS) else sampler.choose(shares)
        prior = np.where(free, priors[:, which], -np.inf)
        if not np.isfinite(prior).any():
            raise InputError(f"the conserved genes have no room for {count} introns")
        proposed = [sites[sampler.choose(prior)] for _ in range(_PROPOSALS)]
        fits = [_ends(sampler, codings[h].cds, at, _GROUPS[which])[2] for h, at in proposed]
        host, place = proposed[sampler.choose(fits)]
        introns[host].append(_intron(sampler, codings[host].cds, place, _GROUPS[which]))
        free &= (hosts != host) | (np.abs(places - place) >= SHORTEST_EXON)
    return [sorted(own, key=lambda intron: intron.place) for own in introns]


def _ends(sampler: Sampler, cds: str, place: int, group: IntronGroup) -> tuple[str, str, float]:
    """An intron's first and last bases, and how well the exons fit its signals."""
    before = cds[max(place - MARGIN, 0) : place]
    _, head, donor = sampler.around(Signal.donor(group), dict(enumerate(before, -len(before))))
    after = dict(enumerate(cds[place : place + MARGIN]))
    tail, _, acceptor = sampler.around(Signal.acceptor(group), after)
    return head, tail, donor + acceptor


def _intron(sampler: Sampler, cds: str, place: int, group: IntronGroup) -> Intron:
    for _ in range(_ATTEMPTS):
        head, tail, _fit = _ends(sampler, cds, place, group)
        joined = Genome("junction", cds[place - 1] + head + tail + cds[place])
        if splicing_rule(joined, Span(1, len(joined) - 1), Strand.FORWARD) is group:
            length = sampler.length(Segment.intron(group), SHORTEST_INTRON, LONGEST_INTRON)
            middle = sampler.dna(sampler.model.content.intron, length - len(head) - len(tail))
            return Intron(place, group, head + middle + tail)
    raise InputError(f"the model's signals give no intron that fits group {group.value}")
