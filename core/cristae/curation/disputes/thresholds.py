"""The bonus at which a source of evidence would have its way at each disputed place."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING

from cristae.annotation.result import is_pieced
from cristae.curation.disputes.claims import Claim
from cristae.curation.disputes.finding import upholds
from cristae.curation.disputes.gene_map import GeneMap
from cristae.curation.disputes.values import Testimony, Threshold
from cristae.progress import Progress, portion, silent
from cristae.tuning.breakpoints import rising_pieces

if TYPE_CHECKING:
    from cristae.decoding import Decoding

HIGHEST_BONUS = 10_000.0
"""Enough for a hint of weight 0.01 to outweigh a whole gene, and scores keep their precision."""
_MOST_DECODES, _FEWEST_DECODES = 400, 20
"""For one source. Two find a breakpoint."""
_MOST_EDGES = 100_000_000
"""Swept for one source, which takes a second or two. A larger graph gets fewer decodes."""


def thresholds(
    decoding: Decoding, testimonies: Iterable[Testimony], progress: Progress = silent
) -> dict[Testimony, Threshold]:
    """The least bonus of its source, from the present one up, at which each claim is predicted.

    The other bonuses and the pins stay as they are. A wrong base has none, nor has a claim that
    is predicted already, or one about an RNA or a predicted gene in pieces, for no bonus bears
    on those.
    """
    by_source: defaultdict[str, list[Testimony]] = defaultdict(list)
    for each in testimonies:
        decoded = not each.feature or (each.feature.kind == "CDS" and not is_pieced(each.feature))
        decoded &= each.source in decoding.lattice.groups and bool(each.hints)
        if isinstance(each.says, Claim) and decoded and not each.predicted:
            by_source[each.source].append(each)
    found: dict[Testimony, Threshold] = {}
    for number, (source, own) in enumerate(by_source.items()):
        share = portion(progress, number / len(by_source), (number + 1) / len(by_source))
        found |= _of_source(decoding, source, own, share)
    return found


def _of_source(
    decoding: Decoding, source: str, waiting: list[Testimony], progress: Progress
) -> dict[Testimony, Threshold]:
    genome, reached = decoding.genome, decoding.bonuses.of_group(source)
    edges = len(decoding.trellis.graph.length_entry)
    pieces = rising_pieces(
        decoding.lattice,
        decoding.bonuses,
        source,
        (reached, max(HIGHEST_BONUS, reached + 1)),
        pins=decoding.pins,
        progress=progress,
        most_decodes=min(max(_MOST_EDGES // max(edges, 1), _FEWEST_DECODES), _MOST_DECODES),
    )
    found: dict[Testimony, Threshold] = {}
    before = set(decoding.genes)
    claims = [
        (each, one.says, one.says.pattern.span)
        for each in waiting
        for one in (each, *each.rivals)
        if isinstance(one.says, Claim)
    ]
    for piece in pieces:
        changed = [gene.span for gene in before.symmetric_difference(piece.genes)]
        genes = GeneMap(genome, piece.genes)
        for each, claim, span in claims:
            touched = any(genome.overlap(span, other) for other in changed)
            if touched and upholds(genes, claim, of_reads=each.reads is not None):
                found.setdefault(each, Threshold(piece.low, True))
        before, reached = set(piece.genes), piece.high
        if len(found) == len(waiting):
            break
    return dict.fromkeys(waiting, Threshold(reached, False)) | found
