"""Which genes are predicted apart from the decoder: those in pieces, and those in an intron."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from cristae.alignment.proteins.alignment import Aligner, Alignment
from cristae.alignment.proteins.loci import SURE_ANCHOR, Locus
from cristae.alignment.proteins.matches import WALL_SCORE, Matches, span_of
from cristae.alignment.proteins.pieces import (
    LEAST_GAIN,
    Pieced,
    Site,
    in_pieces,
    sites_of,
)
from cristae.alignment.proteins.scan import Anchor, Frames, find_anchors
from cristae.genome import Genome
from cristae.genome.feature_location import LONGEST_CIS

ELSEWHERE = 0.8
"""What a match on another sequence counts, so that the genomes of one file keep their own parts."""
LEAST_NEW_COLUMNS = 15
"""That a second place must add to a family's best one, for the two to be tried as one gene."""


def joined(
    aligner: Aligner,
    own: Matches,
    every: Sequence[Matches],
    elsewhere: Callable[[], list[Frames]],
) -> Pieced | None:
    """The gene across places, if that is far better than any in one run."""
    if not own.loci or own.loci[0].score < WALL_SCORE:
        return None
    genome, best = aligner.frames.genome, own.loci[0]
    sites, least = sites_of(genome, own.anchors, own.walls), best.score + LEAST_GAIN
    if aligner.model.clade.traits(own.profile.family).trans_spliced:
        for frames in elsewhere():
            (anchors,) = find_anchors(frames, [own.profile], aligner.code)
            sites += [Site(frames.genome, a._replace(score=ELSEWHERE * a.score)) for a in anchors]
        if any(later.start - one.end > LONGEST_CIS for one, later in pairwise(best.chain)):
            least = 0
    elif not any(_adds_columns(best, locus) for locus in own.loci[1:]):
        return None
    else:
        chains = (each.loci[0].chain for each in every if each.loci and each is not own)
        rivals = [(a.score, span_of(genome, a)) for chain in chains for a in chain]

        def is_an_echo(anchor: Anchor) -> bool:
            span = span_of(genome, anchor)
            stronger = (other for score, other in rivals if score > anchor.score)
            return any(2 * genome.overlap(span, other) > len(span) for other in stronger)

        sites = [
            site for site in sites if site.anchor.score < SURE_ANCHOR or not is_an_echo(site.anchor)
        ]
    found = in_pieces(aligner, sites, least)
    return found if found and found.spans_on(genome) else None


def _adds_columns(best: Locus, other: Locus) -> bool:
    """Whether it matches much that the best chain leaves out."""
    first, last = best.chain[0].column, best.chain[-1].end_column
    beyond = max(first - other.chain[0].column, other.chain[-1].end_column - last)
    return beyond >= LEAST_NEW_COLUMNS


def guests(genome: Genome, alignments: Sequence[Alignment]) -> list[Alignment]:
    """The sure genes that lie in another's intron. The decoder would choose between the two."""
    sure = [each for each in alignments if each.best.score >= WALL_SCORE]
    introns = [(host, intron) for host in sure for intron in host.best.gene.introns]
    return [
        each
        for each in sure
        for span in [each.best.gene.span]
        if any(host is not each and genome.overlap(span, i) == len(span) for host, i in introns)
    ]
