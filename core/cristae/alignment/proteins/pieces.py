"""Genes that no one run of the genome holds: trans-spliced ones, and those around other genes.

The pieces are laid end to end in a made-up contig, in the order of the profile's columns. That is
aligned as any genome is, and its exons are then put back where they came from.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from cristae.alignment.proteins.alignment import Aligner, Alignment
from cristae.alignment.proteins.loci import END_ROOM, Locus, find_loci, on_genome, wall_positions
from cristae.alignment.proteins.scan import Anchor, Frames, find_anchors
from cristae.genome import Gene, Genome, Part, Span, Strand
from cristae.genome.sequence import wrapped

JUMP_COST, NEAR_COST = 30.0, 8.0
"""Nats for going on in another place, and for an intron or an indel. A jump costs more than chance
gives an anchor."""
LEAST_GAIN = 25.0
"""Nats by which the pieces must beat the best run, jumps paid, before they are aligned."""
LONGEST_STEP = 4000
"""Bases between two anchors of one piece. Little is lost by cutting a longer intron's middle."""
FLANK = 300
"""Bases kept beside a piece's anchors, for the ends of its exons and their signals."""
LEAST_LINKED = 20.0
"""Nats. A weaker anchor is tried only as a short exon between two pieces."""
MOST_ANCHORS, MOST_SHORT_EXONS = 40, 2

_OVERSHOOT = 6
"""Columns by which an anchor may run on past its exon."""
_SEAM = "TAAATAAATAAATAGATAGATAGA"
"""Stops in every frame and code, so that no exon runs from one piece into the next."""


class Site(NamedTuple):
    """An anchor, the sequence that it is on, and the number of other genes before it there."""

    genome: Genome
    anchor: Anchor
    room: int = 0


class Piece(NamedTuple):
    genome: Genome
    span: Span
    strand: Strand


@dataclass(frozen=True, eq=False)
class Pieced:
    """An `alignment` to the `contig` that the `pieces` make, each read along its strand."""

    pieces: tuple[Piece, ...]
    contig: Genome
    alignment: Alignment = field(repr=False)

    def placed(self, gene: Gene) -> list[Piece]:
        """Where each exon of a gene of the contig lies, from 5' to 3'. Empty if one cannot."""
        found, at = [], 0
        for genome, span, strand in self.pieces:
            for exon in gene.exons:
                if at <= exon.start and exon.end <= at + len(span):
                    own = exon.shifted(-at)
                    own = own if strand is Strand.FORWARD else own.mirrored(len(span))
                    found.append(Piece(genome, wrapped(own.shifted(span.start), genome), strand))
            at += len(span) + len(_SEAM)
        held = all(genome.holds(span) for genome, span, _ in found)
        return found if held and len(found) == len(gene.exons) else []

    def parts_on(self, genome: Genome, gene: Gene | None = None) -> tuple[Part, ...]:
        """The exons of a gene, by default the best. Those on other sequences are remote."""
        return tuple(
            Part(span, strand, remote="" if own.name == genome.name else own.name)
            for own, span, strand in self.placed(gene or self.alignment.best.gene)
        )

    def spans_on(self, genome: Genome) -> list[Span]:
        return [part.span for part in self.parts_on(genome) if not part.remote]


def sites_of(genome: Genome, anchors: Sequence[Anchor], walls: Sequence[Span]) -> list[Site]:
    middles = {strand: wall_positions(genome, strand, walls).tolist() for strand in Strand}
    return [Site(genome, each, bisect(middles[each.strand], each.start)) for each in anchors]


def in_pieces(aligner: Aligner, sites: Sequence[Site], least: float) -> Pieced | None:
    """The family's best gene across places, if its anchors score over `least`."""
    telling = (each for each in sites if each.anchor.score >= LEAST_LINKED)
    score, chain = _best_chain(sorted(telling, key=lambda each: -each.anchor.score)[:MOST_ANCHORS])
    runs = [chain[:1]]
    for one, other in pairwise(chain):
        if not _follows(one, other):
            runs += [*([each] for each in _short_exons(one, other, sites, chain)), []]
        runs[-1].append(other)
    if score < least or len(runs) < 2:
        return None
    ends = [0, *(run[-1].anchor.end_column for run in runs)]
    starts = [*(run[0].anchor.column for run in runs), len(aligner.profile)]
    rooms = [3 * max(start - end, 0) + FLANK for end, start in zip(ends, starts, strict=True)]
    rooms[0], rooms[-1] = rooms[0] + END_ROOM - FLANK, rooms[-1] + END_ROOM - FLANK
    return _aligned(aligner, tuple(map(_piece, runs, rooms, rooms[1:])))


def on_its_own(aligner: Aligner, gene: Gene) -> Pieced | None:
    """A gene in one run, to be predicted apart from the gene whose intron holds it."""
    span = Span(gene.span.start - END_ROOM, gene.span.end + END_ROOM)
    return _aligned(aligner, (Piece(aligner.frames.genome, span, gene.strand),))


def _aligned(aligner: Aligner, pieces: tuple[Piece, ...]) -> Pieced | None:
    dna = _SEAM.join(genome.fetch(span, strand) for genome, span, strand in pieces)
    contig = Genome("pieces", dna, circular=False, code=aligner.code.number)
    frames = Frames(contig, like=aligner.frames)
    (anchors,) = find_anchors(frames, [aligner.profile], aligner.code)
    forward = [anchor for anchor in anchors if anchor.strand is Strand.FORWARD]
    loci: list[Locus] = find_loci(contig, forward, ())
    if not loci:
        return None
    found = replace(aligner, frames=frames, joining=len(pieces) > 1).around(loci[0], ())
    pieced = Pieced(pieces, contig, found)
    whole = tuple(
        each
        for each in found.candidates
        if not (each.gene.partial_start or each.gene.partial_stop) and pieced.placed(each.gene)
    )
    return replace(pieced, alignment=replace(found, candidates=whole)) if whole else None


def _piece(run: Sequence[Site], before: int, after: int) -> Piece:
    genome, first, _ = run[0]
    last = run[-1].anchor
    end = first.start + genome.wrap(last.start - first.start) + 3 * last.length
    span = on_genome(genome, first.strand, first.start - before, end + after)
    return Piece(genome, span, first.strand)


def _follows(one: Site, other: Site) -> bool:
    if one.genome is not other.genome or one.anchor.strand is not other.anchor.strand:
        return False
    distance = one.genome.wrap(other.anchor.start - one.anchor.start)
    apart = one.room != other.room and one.anchor.start < other.anchor.start
    return not apart and 0 < distance <= 3 * one.anchor.length + LONGEST_STEP


def _best_chain(sites: Sequence[Site]) -> tuple[float, list[Site]]:
    """In the order of the columns. A link pays for the columns that both its anchors match."""
    chains: list[tuple[float, list[Site]]] = []
    for site in sorted(sites, key=lambda each: each.anchor.column):
        own, best = site.anchor, (0.0, list[Site]())
        for score, chain in chains:
            last = chain[-1].anchor
            if last.column < own.column and last.end_column < own.end_column:
                rate = max(last.score / last.length, own.score / own.length)
                score -= max(last.end_column - own.column, 0) * rate
                score -= NEAR_COST if _follows(chain[-1], site) else JUMP_COST
                best = max(best, (score, chain), key=lambda each: each[0])
        chains.append((best[0] + own.score, [*best[1], site]))
    return max(chains, key=lambda each: each[0], default=(0.0, []))


def _short_exons(
    one: Site, other: Site, sites: Sequence[Site], chain: Sequence[Site]
) -> Iterator[Site]:
    """The best matches to the columns between two pieces, such as nad5's exon of 22 bases."""
    first, last = one.anchor.end_column, other.anchor.column

    def fills(site: Site) -> bool:
        anchor = site.anchor
        shared = min(anchor.end_column, last + 1) - max(anchor.column, first - 1)
        inside = first - _OVERSHOOT <= anchor.column and anchor.end_column <= last + _OVERSHOOT
        return inside and 2 * shared >= anchor.length and site not in chain

    best = sorted(filter(fills, sites), key=lambda each: -each.anchor.score)[:MOST_SHORT_EXONS]
    yield from sorted(best, key=lambda each: each.anchor.column)
