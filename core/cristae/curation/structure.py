"""Changes to the exons of one feature.

Exons and introns are indexed from the left. A position is a boundary between bases, on any turn
of a circle.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from cristae.errors import EditError
from cristae.genome import Gene, Genome, Span, Strand
from cristae.hints import Hint, Label

Edges = Sequence[tuple[int, int]]


def edges_of(gene: Gene) -> list[tuple[int, int]]:
    return [(exon.start, exon.end) for exon in gene.exons]


def with_exons(genome: Genome, gene: Gene, exons: Edges) -> Gene:
    """The one place where new exons are checked. Introns that stay keep their groups."""
    if any(end <= start for start, end in exons):
        raise EditError(f"an exon of {gene.name} would have no base left")
    if any(left[1] >= right[0] for left, right in pairwise(exons)):
        raise EditError(f"two exons of {gene.name} would meet; remove the intron to join them")
    turn = genome.wrap(exons[0][0]) - exons[0][0]
    spans = tuple(Span(start + turn, end + turn) for start, end in exons)
    if not genome.holds(Span(spans[0].start, spans[-1].end)):
        where = "round the circle and over itself" if genome.circular else "off the sequence"
        raise EditError(f"{gene.name} would run {where}")
    known = {
        (genome.wrap(intron.start), len(intron)): group
        for intron, group in zip(gene.introns, gene.groups, strict=True)
    }
    groups = [known.get((genome.wrap(a.end), b.start - a.end)) for a, b in pairwise(spans)]
    return replace(gene, exons=spans, groups=tuple(groups), confidence=None)


def nearest(genome: Genome, position: int, anchor: int) -> int:
    """The position on the turn of the circle that is closest to the anchor."""
    turns = round((anchor - position) / len(genome)) if genome.circular else 0
    return position + turns * len(genome)


def edge_moved(genome: Genome, gene: Gene, index: int, position: int, *, left: bool) -> Gene:
    require_part(gene, "exon", index)
    exons = edges_of(gene)
    start, end = exons[index]
    position = nearest(genome, position, start if left else end)
    exons[index] = (position, end) if left else (start, position)
    moved = with_exons(genome, gene, exons)
    forward = gene.strand is Strand.FORWARD
    if gene.partial_start and left == forward and index == (0 if forward else len(exons) - 1):
        # An open end has no start codon to set the frame, so the frame must stay as it was.
        return replace(moved, phase=(gene.phase + moved.coding_length - gene.coding_length) % 3)
    return moved


def intron_moved(genome: Genome, gene: Gene, index: int, position: int) -> Gene:
    """With the intron's left end at `position`, and its length as it was."""
    require_part(gene, "intron", index)
    exons, intron = edges_of(gene), gene.introns[index]
    position = nearest(genome, position, intron.start)
    exons[index] = exons[index][0], position
    exons[index + 1] = position + len(intron), exons[index + 1][1]
    return with_exons(genome, gene, exons)


def intron_added(genome: Genome, gene: Gene, span: Span) -> Gene:
    span, exons = span.shifted(_onward(genome, span.start, gene) - span.start), edges_of(gene)
    for index, (start, end) in enumerate(exons):
        if start < span.start and span.end < end:
            exons[index : index + 1] = (start, span.start), (span.end, end)
            return with_exons(genome, gene, exons)
    raise EditError(f"a new intron must lie inside one exon of {gene.name}, short of both its ends")


def intron_removed(genome: Genome, gene: Gene, index: int) -> Gene:
    require_part(gene, "intron", index)
    exons = edges_of(gene)
    exons[index : index + 2] = [(exons[index][0], exons[index + 1][1])]
    return with_exons(genome, gene, exons)


def exon_added(genome: Genome, gene: Gene, span: Span) -> Gene:
    """Inside an intron, or beyond the nearer end."""
    if any(genome.overlap(span, exon) for exon in gene.exons):
        raise EditError(f"the new exon overlaps one that {gene.name} has")
    span = _beside(genome, span, gene)
    return with_exons(genome, gene, sorted([*edges_of(gene), (span.start, span.end)]))


def exon_removed(genome: Genome, gene: Gene, index: int) -> Gene:
    require_part(gene, "exon", index)
    if len(gene.exons) == 1:
        raise EditError(f"{gene.name} has only this exon; delete the feature instead")
    exons = edges_of(gene)
    del exons[index]
    return with_exons(genome, gene, exons)


def halves(genome: Genome, gene: Gene, position: int) -> tuple[Gene, Gene]:
    """The 5' and the 3' part, each in its old frame. An intron at the cut goes to neither."""
    cut, exons = _onward(genome, position, gene), edges_of(gene)
    left = [(start, min(end, cut)) for start, end in exons if start < cut]
    right = [(max(start, cut), end) for start, end in exons if end > cut]
    if not left or not right:
        raise EditError(f"the place to split {gene.name} must lie inside it")
    first, second = (with_exons(genome, gene, side) for side in (left, right)[:: gene.strand])
    phase = (gene.phase - first.coding_length) % 3
    return replace(first, partial_stop=False), replace(second, phase=phase, partial_start=False)


def joined(genome: Genome, gene: Gene, other: Gene) -> Gene:
    """One gene with the exons of both, over the shorter gap. Exons that meet become one."""
    if gene.strand is not other.strand:
        raise EditError(f"{gene.name} and {other.name} are on opposite strands")
    span = _beside(genome, other.span, gene)
    turn = span.start - other.span.start
    exons = fused(edges_of(gene) + [(a + turn, b + turn) for a, b in edges_of(other)])
    leftmost = gene if gene.span.start <= span.start else other
    rightmost = gene if gene.span.end >= span.end else other
    first, last = (leftmost, rightmost)[:: gene.strand]
    whole, theirs = with_exons(genome, gene, exons), with_exons(genome, other, exons)
    return replace(
        whole,
        groups=tuple(a or b for a, b in zip(whole.groups, theirs.groups, strict=True)),
        phase=first.phase,
        partial_start=first.partial_start,
        partial_stop=last.partial_stop,
    )


def grafted(genome: Genome, gene: Gene, hint: Hint) -> Gene:
    """The gene as a hint has it where the hint speaks, and as it was elsewhere."""
    turn = _beside(genome, hint.span, gene).start - hint.span.start
    exons, introns = (
        [part.span.shifted(turn) for part in hint.intervals if part.label is label]
        for label in (Label.EXON, Label.INTRON)
    )
    span = hint.span.shifted(turn)
    start = span.start if hint.opens else min(span.start, gene.span.start)
    end = span.end if hint.closes else max(span.end, gene.span.end)
    kept = [own for own in gene.introns if not any(genome.overlap(own, new) for new in introns)]
    gaps = sorted([*kept, *introns])
    bounds = [start, *(edge for gap in gaps for edge in (gap.start, gap.end)), end]
    pieces = [(max(a, start), min(b, end)) for a, b in zip(bounds[::2], bounds[1::2], strict=True)]
    pieces = [(a, b) for a, b in pieces if a < b] + [(exon.start, exon.end) for exon in exons]
    whole = with_exons(genome, gene, fused(pieces))
    has_start, has_stop = (hint.opens, hint.closes)[:: gene.strand]
    if has_start:
        whole = replace(whole, phase=0, partial_start=False)
    return replace(whole, partial_stop=gene.partial_stop and not has_stop)


def fused(pieces: Edges) -> list[tuple[int, int]]:
    """In order, with those that meet made one."""
    whole: list[tuple[int, int]] = []
    for start, end in sorted(pieces):
        if whole and start <= whole[-1][1]:
            whole[-1] = whole[-1][0], max(end, whole[-1][1])
        else:
            whole.append((start, end))
    return whole


def base_at(gene: Gene, offset: int) -> int:
    """The unwrapped position of the base that is `offset` bases into the spliced sequence.

    Offsets before the 5' end or after the 3' end run on into the flanks.
    """
    exons = gene.exons[:: gene.strand]
    for exon in exons[:-1]:
        if offset < len(exon):
            break
        offset -= len(exon)
    else:
        exon = exons[-1]
    return exon.start + offset if gene.strand is Strand.FORWARD else exon.end - 1 - offset


def recut(genome: Genome, gene: Gene, start: int, end: int) -> Gene:
    """From one offset in the spliced sequence up to another; either may lie in a flank."""
    low, high = sorted((base_at(gene, start), base_at(gene, end - 1)))
    exons = edges_of(gene)
    exons[0] = min(low, exons[0][0]), exons[0][1]
    exons[-1] = exons[-1][0], max(high + 1, exons[-1][1])
    kept = [(max(a, low), min(b, high + 1)) for a, b in exons if a <= high and b > low]
    return with_exons(genome, gene, kept)


def require_part(gene: Gene, part: str, index: int) -> None:
    if not 0 <= index < len(gene.exons) - (part == "intron"):
        raise EditError(f"{gene.name} has no such {part}")


def find_part(runs: Sequence[Gene], part: str, index: int) -> tuple[int, int]:
    """The run that has the exon or intron of this index in the whole gene, and its index there."""
    for at in sorted(range(len(runs)), key=lambda at: runs[at].span):
        count = len(runs[at].exons) - (part == "intron")
        if 0 <= index < count:
            return at, index
        index -= count
    raise EditError(f"{runs[0].name} has no such {part}")


def whole_index(runs: Sequence[Gene], at: int, part: str, index: int) -> int:
    """The inverse of `find_part`."""
    before = sorted(range(len(runs)), key=lambda at: runs[at].span)
    return index + sum(len(runs[n].exons) - (part == "intron") for n in before[: before.index(at)])


def part_title(runs: Sequence[Gene], at: int, part: str, index: int) -> str:
    """As "intron 2", counted from the gene's 5' end. A trans-splice counts as an intron."""
    return ordinal(runs[at], part, index, sum(len(run.exons) for run in runs[:at]))


def ordinal(gene: Gene, part: str, index: int, before: int = 0) -> str:
    """As "intron 2", counted from the 5' end, with this many `before` the first."""
    count = len(gene.exons) - (part == "intron")
    return f"{part} {before + (index + 1 if gene.strand is Strand.FORWARD else count - index)}"


def _onward(genome: Genome, position: int, gene: Gene) -> int:
    """The position on the turn of the circle that begins with the gene."""
    return gene.span.start + genome.wrap(position - gene.span.start)


def _beside(genome: Genome, span: Span, gene: Gene) -> Span:
    """The span on the turn where it and the gene together are shortest."""
    if not genome.circular:
        return span
    after = span.shifted(_onward(genome, span.start, gene) - span.start)
    return min(
        (after, after.shifted(-len(genome))),
        key=lambda each: max(each.end, gene.span.end) - min(each.start, gene.span.start),
    )
