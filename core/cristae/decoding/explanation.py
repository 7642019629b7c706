"""Why this gene and not that one: both scores, term by term."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cristae.decoding.base_odds import CONSERVATION
from cristae.decoding.differences import Difference, differences, flaw
from cristae.decoding.forcing import with_gene, without_gene
from cristae.decoding.lattice import Decoding
from cristae.decoding.places import places_of
from cristae.decoding.sites import SiteKind
from cristae.errors import LimitError, PinConflictError
from cristae.genome import Gene
from cristae.genome.splicing import slid_to_rules
from cristae.hints import Hint, Pin
from cristae.hints.respect import INTERGENIC_STATE
from cristae.models import CrfFeature


class Term(NamedTuple):
    """What a feature, a hint or CONSERVATION adds to each side's score, in nats."""

    source: CrfFeature | Hint | str
    own: float
    rival: float

    @property
    def margin(self) -> float:
        return self.own - self.rival

    @property
    def title(self) -> str:
        if isinstance(self.source, CrfFeature):
            return self.source.title
        if isinstance(self.source, str):
            return self.source
        return f"hint {self.source.number} of {self.source.group}"


@dataclass(frozen=True)
class Explanation:
    """The decoded annotation against the best one that has `rival`, or has nothing for `gene`.

    `terms` cover the genes in which the two differ, the weightiest first. `displaced` are other
    decoded genes that the rival costs, and `added` others that come with it. `missing` names the
    rival's sites that were no candidates, and were added in order to score it. If `obstacle` says
    why no annotation can have the rival, there are no terms.
    """

    gene: Gene | None
    rival: Gene | None
    differences: tuple[Difference, ...]
    terms: tuple[Term, ...] = ()
    displaced: tuple[Gene, ...] = ()
    added: tuple[Gene, ...] = ()
    missing: tuple[str, ...] = ()
    obstacle: str = ""
    host: Gene | None = None
    """The decoded gene in whose intron the rival lies. No annotation has both."""

    @property
    def margin(self) -> float:
        """By how many nats the decoded annotation wins."""
        return sum(term.margin for term in self.terms)


def explain(decoding: Decoding, gene: Gene | None, rival: Gene | None) -> Explanation:
    """`gene` is one of the decoding's, or None where it has nothing in the rival's place."""
    bare = _compared(decoding, gene, rival)
    if rival is None:
        if gene is None:
            raise ValueError("there must be a gene or a rival to explain")
        other = without_gene(decoding, gene)
        if other is None:
            return replace(bare, obstacle="a pin requires a gene here")
        return _scored(bare, decoding, other)
    if cause := flaw(decoding.genome, rival, decoding.lattice.model):
        return replace(bare, obstacle=cause)
    # Records often draw an intron a few bases from where it is spliced.
    ruled = slid_to_rules(decoding.genome, rival)
    held = [(each, with_gene(decoding, each)) for each in dict.fromkeys((rival, ruled))]
    if found := [(each, other) for each, other in held if other]:
        placed, other = max(found, key=lambda pair: pair[1].score)
        return _scored(_compared(decoding, gene, placed), decoding, other)
    try:
        other = decoding.lattice.decode(decoding.bonuses, (*decoding.pins, Pin.gene(ruled)))
    except (PinConflictError, LimitError) as error:
        return replace(bare, obstacle=str(error))
    bare = replace(_compared(decoding, gene, ruled), missing=tuple(_missing(decoding, ruled)))
    return _scored(bare, decoding, other)


def _compared(decoding: Decoding, gene: Gene | None, rival: Gene | None) -> Explanation:
    genome = decoding.genome
    found = differences(genome, gene, rival)
    for host in decoding.genes if gene is None else ():
        if rival and any(genome.overlap(i, rival.span) == len(rival.span) for i in host.introns):
            found = tuple(each._replace(own=f"intron of {host.name}") for each in found)
            return Explanation(gene, rival, found, host=host)
    return Explanation(gene, rival, found)


def _missing(decoding: Decoding, gene: Gene) -> Iterable[str]:
    trellis, genome = decoding.trellis, decoding.genome
    places = places_of(gene, genome, trellis.cut)
    if genome.circular and (places[0].position == 0 or places[-1].position >= len(genome)):
        yield f"a gene across {trellis.cut + 1:,}, where the circle is cut"
        return
    known = trellis.edge_sites(gene)
    # Any stop codon is a candidate, but it and others may be on no path for want of a partner.
    absent = [
        place
        for place, sites in zip(places, known, strict=True)
        if not len(sites) and place.kind is not SiteKind.STOP
    ]
    for place in absent or [place for place in places if not len(trellis.places.nodes(place))]:
        base = genome.wrap(place.position + trellis.cut - (not place.follows)) + 1
        yield f"the {place.kind.name.lower().replace('_', ' ')} at {base:,}"


def _scored(bare: Explanation, own: Decoding, other: Decoding) -> Explanation:
    lattice, genome = own.lattice, own.genome
    ours, theirs = _clusters(own), _clusters(other)
    subjects = {replace(each, name="") for each in (bare.gene, bare.rival) if each}
    common = {genes for genes in ours.keys() & theirs.keys() if subjects.isdisjoint(genes)}
    scores = [
        sum(
            (counts for genes, counts in side.items() if genes not in common),
            np.zeros(len(CrfFeature) + 1),
        )
        * np.append(lattice.model.weights, lattice.conservation_bonus(own.bonuses))
        for side in (ours, theirs)
    ]
    terms = [Term(feature, *(float(side[feature]) for side in scores)) for feature in CrfFeature]
    terms.append(Term(CONSERVATION, *(float(side[-1]) for side in scores)))
    earnings = lattice.earnings(own.bonuses)
    for index in np.flatnonzero(own.respected | other.respected):
        hint, kept = lattice.hints[index], (own.respected[index], other.respected[index])
        if not all(kept) or any(genome.overlap(hint.span, each.span) for each in subjects):
            terms.append(Term(hint, *(float(earnings[index]) if has else 0.0 for has in kept)))
    terms = [term for term in terms if term.own or term.rival]
    terms.sort(key=lambda term: (-round(abs(term.margin), 6), -abs(term.own)))

    def only(one: Decoding, rest: Decoding) -> tuple[Gene, ...]:
        changed = (gene for gene in one.genes if gene not in rest.genes)
        return tuple(gene for gene in changed if replace(gene, name="") not in subjects)

    return replace(bare, terms=tuple(terms), displaced=only(own, other), added=only(other, own))


def _clusters(decoding: Decoding) -> dict[tuple[Gene, ...], np.ndarray]:
    """The feature counts, then the conservation, of each run of genes that share joints."""
    trellis, path = decoding.trellis, decoding.path
    joints = trellis.graph.joint[trellis.graph.source[path]]
    entered = trellis.states[trellis.joints.enters[joints]]
    firsts = np.flatnonzero((joints > 0) & (entered == INTERGENIC_STATE))
    pieces = (path[first:end] for first, end in pairwise([*firsts, len(path)]))
    usages = ((tuple(trellis.genes(piece)), trellis.usage(piece)) for piece in pieces)
    return {
        genes: np.append(trellis.feature_counts(usage), trellis.conservation(usage))
        for genes, usage in usages
    }
