"""Hints, pins, signals and reads on a genome some of whose bases are replaced."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from cristae.curation.remedies import mismatches_like
from cristae.curation.renumbering import closing_gap
from cristae.curation.signals import SignalTrack
from cristae.genome import Span, Strand
from cristae.genome.replacement import Replacement
from cristae.hints import Hint, Interval, Label, Pin
from cristae.hints.reads import Mismatch, ReadSet

_CODON = 3


def renumbered_hint(hint: Hint, change: Replacement) -> Hint | None:
    """It stops asking for what it had only from the error. None if no base of it is left."""
    if not change.touches(hint.span):
        return _moved(hint, change)
    hint = _with_sound_ends(hint, change)
    if closed := _without_skip(hint, change):
        return _moved(closed, change)
    moved = _moved(hint, change)
    shifted = [part for part in hint.intervals if _changes_frame(part, change)]
    if not (moved and shifted):
        return moved
    return _loosened(moved, hint, shifted, change)


def renumbered_pin(pin: Pin, change: Replacement) -> Pin | None:
    """A pattern that is forbidden is only moved, for a looser one would forbid more."""
    pattern = (renumbered_hint if pin.required else _moved)(pin.pattern, change)
    return replace(pin, pattern=pattern) if pattern else None


def renumbered_signal(track: SignalTrack, change: Replacement) -> SignalTrack:
    """Nothing is known of a base that is added."""
    values = track.values
    for start, end, bases in change.pieces:
        kept = min(end, start + len(bases))
        added = np.full(start + len(bases) - kept, np.nan, values.dtype)
        values = np.concatenate([values[:kept], added, values[end:]])
    return replace(track, packed=values.tobytes())


def renumbered_reads(reads: ReadSet, change: Replacement) -> ReadSet:
    """The reads that agreed with the old bases now disagree, so that taking it back is no loss."""
    genome, exact = change.genome, change.exact
    made = mismatches_like(reads, change)
    disputed = any(exact.distance(m.position, m.end) == 0 for m in reads.mismatches)
    depth = made[0].depth if made else int(reads.coverage[exact.start % len(genome)])
    against = depth - sum(each.reads for each in made)
    reads = replace(reads, mismatches=tuple(m for m in reads.mismatches if m not in made))
    for start, end, bases in change.pieces:
        reads = reads.replaced(start, end, bases, genome)
        genome = replace(genome, sequence=genome.sequence[:start] + bases + genome.sequence[end:])
    done = exact.correction
    if against <= 0 or (disputed and not made) or done.was.strip("ACGT"):
        return reads
    left = Mismatch(genome.wrap(done.position), done.now, done.was, against, depth)
    every = sorted((*reads.mismatches, left), key=lambda each: each.position)
    return replace(reads, mismatches=tuple(every))


def _moved(hint: Hint, change: Replacement) -> Hint | None:
    """Bases that are added between two intervals join the one that need not be an exon."""
    parts = hint.intervals
    edges = [change.left_edge(parts[0].span.start)]
    for part in parts[:-1]:
        edge = change.right_edge if part.label is Label.EXON else change.left_edge
        edges.append(edge(part.span.end))
    edges.append(change.right_edge(parts[-1].span.end))
    intervals = tuple(
        replace(part, span=Span(start, end), phase=_phase(part, Span(start, end), change))
        for part, (start, end) in zip(parts, pairwise(edges), strict=True)
        if start < end
    )
    return replace(hint, intervals=intervals).shifted(0, change.result) if intervals else None


def _phase(part: Interval, moved: Span, change: Replacement) -> int | None:
    """That which keeps the first of its bases that is left at the same place in its codon."""
    if part.phase is None or part.strand is None:
        return None
    for offset, at in enumerate(range(part.span.start, part.span.end)[:: part.strand]):
        if base := change.span(Span(at, at + 1)):
            forward = part.strand is Strand.FORWARD
            before = base.start - moved.start if forward else moved.end - base.end
            return (part.phase - offset + before) % _CODON
    return None


def _with_sound_ends(hint: Hint, change: Replacement) -> Hint:
    """A start or a stop codon that is changed may be one no longer."""
    start, end = hint.span.start, hint.span.end
    opens = hint.opens and not change.touches(Span(start, start + _CODON))
    closes = hint.closes and not change.touches(Span(end - _CODON, end))
    return replace(hint, opens=opens, closes=closes)


def _changes_frame(part: Interval, change: Replacement) -> bool:
    if Label.EXON not in part.label:
        return False
    return bool((len(change.span(part.span) or ()) - len(part.span)) % _CODON)


def _without_skip(hint: Hint, change: Replacement) -> Hint | None:
    """With the exons joined that a gap of a few bases had parted, if the correction explains it."""
    parts = hint.intervals
    between = [
        n
        for n in range(1, len(parts) - 1)
        if parts[n].label is Label.INTRON
        and parts[n - 1].label is parts[n + 1].label is Label.EXON
        and change.touches(Span(parts[n - 1].span.start, parts[n + 1].span.end))
    ]
    gaps = [(parts[n].span.start, parts[n].span.end) for n in between]
    if (found := closing_gap(gaps, change)) is None:
        return None
    left, _, right = parts[between[found] - 1 : between[found] + 2]
    first = right if left.strand is Strand.REVERSE else left
    whole = replace(first, span=Span(left.span.start, right.span.end))
    return replace(
        hint, intervals=(*parts[: between[found] - 1], whole, *parts[between[found] + 2 :])
    )


def _loosened(moved: Hint, old: Hint, shifted: list[Interval], change: Replacement) -> Hint:
    """For a hint whose exon is longer or shorter by part of a codon.

    A source that read through the error in one frame is wrong on one side of it, and so may be
    its start or its stop. Which side that is cannot be told.
    """
    exons = [part for part in moved.intervals if Label.EXON in part.label]
    coding = sum(len(part.span) for part in exons)
    if moved.opens and moved.closes and not coding % _CODON and _in_frame(exons):
        return moved
    if any(part.phase is not None for part in shifted):
        parts = tuple(replace(part, phase=None) for part in moved.intervals)
        if not _in_frame([part for part in old.intervals if Label.EXON in part.label]):
            # Each exon had a frame of its own, so only those that held the error are in doubt.
            parts = tuple(
                loose if _holds(part, change) else part
                for part, loose in zip(moved.intervals, parts, strict=True)
            )
        moved = replace(moved, intervals=parts)
    elif not (_has_both_ends(moved) and coding % _CODON):
        return moved
    if _has_both_ends(moved) and not coding % _CODON:
        return moved
    body = moved.clipped(Span(exons[0].span.start, exons[-1].span.end)) if exons else moved
    return replace(body, opens=False, closes=False).shifted(0, change.result)


def _has_both_ends(hint: Hint) -> bool:
    first, last = hint.intervals[0].label, hint.intervals[-1].label
    return (hint.opens or first is Label.INTERGENIC) and (hint.closes or last is Label.INTERGENIC)


def _holds(moved: Interval, change: Replacement) -> bool:
    done = change.correction
    around = Span(done.position - 1, done.position + len(done.now) + 1)
    return bool(change.result.overlap(moved.span, around))


def _in_frame(exons: list[Interval]) -> bool:
    """Whether each exon goes on in the frame of the one before, where both state one."""
    strand = next((part.strand for part in exons if part.strand), Strand.FORWARD)
    return all(
        first.phase is None or second.phase in (None, (first.phase - len(first.span)) % _CODON)
        for first, second in pairwise(exons[::strand])
    )
