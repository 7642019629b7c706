"""The best chain of exact matches for each read. An intron costs the same whatever its ends.

    score[j] = max(bits(j), max over earlier i of score[i] + bits(j beyond i) - cost(i, j))

Scores are in bits. The cost depends on the shift between the two diagonals, and on the read's
bases between the two anchors.
"""

from typing import NamedTuple

import numpy as np

from cristae.alignment.reads.batch import Batch
from cristae.alignment.reads.index import MIX, Index
from cristae.kernel import inner

SHORTEST_INTRON = 30
"""A shorter jump is a deletion."""
LEAST_BITS = 36.0
"""Of a chain: some 20 bases, which one chance read in thousands reaches."""
COMMONEST_SEED = 32
"""Copies. A match in a repeat is still found from any rarer seed that it has."""
LONGEST_GAP, LONGEST_GAP_AT_INTRON = 400, 120
"""A read's bases between two anchors. At an intron they may be short exons, or hold errors."""
SUBSTITUTION, INDEL, INTRON, PER_SHIFT, PER_GAP = 5.0, 8.0, 8.0, 0.5, 0.1
"""Bits that a link costs. An intron also pays the logarithm of its length."""
SHORTEST_TAIL = 8
"""A run of A at a read's end, or of T at its start, is cut off as a poly(A) tail."""
MOST_PREDECESSORS = 200

READ, TEXT, LENGTH = range(3)
"""An anchor's columns: where it begins in the read and in the index's text, and its bases."""
_STRAND = 3
_A, _T, _UNKNOWN = 0, 3, 4


class Chains(NamedTuple):
    """Chain `i` is of the batch's read `reads[i]`, and has `anchors[firsts[i] : firsts[i + 1]]`.

    `bases[edges[i] : edges[i + 1]]` is that read without its tail, and `turned` to the forward
    strand if need be. Its anchors do not overlap, and the first begins in the text's middle third.
    """

    reads: np.ndarray
    turned: np.ndarray
    bases: np.ndarray
    edges: np.ndarray
    anchors: np.ndarray
    firsts: np.ndarray


def chain(index: Index, batch: Batch, chosen: np.ndarray) -> Chains:
    """Those of the `chosen` reads that have a chain."""
    lengths = batch.edges[chosen + 1] - batch.edges[chosen]
    total, count = int(lengths.sum()), len(chosen)
    room = 2 * int(lengths.max(initial=0)) + 8 * COMMONEST_SEED
    out = Chains(
        np.empty(count, np.int64),
        np.empty(count, np.bool_),
        np.empty(total, np.uint8),
        np.zeros(count + 1, np.int64),
        np.empty((total, 3), np.int32),
        np.zeros(count + 1, np.int64),
    )
    work = _Work(np.empty((room, 4), np.int64), np.empty(room), np.empty(room, np.int64))
    done = _chain_all(index, batch, chosen, work, out)
    edges, firsts = out.edges[: done + 1], out.firsts[: done + 1]
    return Chains(out.reads[:done], out.turned[:done], out.bases, edges, out.anchors, firsts)


class _Work(NamedTuple):
    """One read's anchors, the score of the best chain that ends in each, and the one before it."""

    anchors: np.ndarray
    scores: np.ndarray
    before: np.ndarray


@inner
def _chain_all(index: Index, batch: Batch, chosen: np.ndarray, work: _Work, out: Chains) -> int:
    done = 0
    for number in chosen:
        whole = batch.bases[batch.edges[number] : batch.edges[number + 1]]
        start, end = _without_tail(whole)
        read = whole[start:end]
        last = _link(index, work, _find_anchors(index, read, work.anchors), batch.names[number])
        if last < 0:
            continue
        turned, edge = work.anchors[last, _STRAND] == 1, out.edges[done]
        for at in range(len(read)):
            base = read[len(read) - 1 - at] if turned else read[at]
            out.bases[edge + at] = 3 - base if turned and base != _UNKNOWN else base
        count = _trace(index, work, last, out.anchors[out.firsts[done] :])
        out.reads[done], out.turned[done] = number, turned
        out.edges[done + 1], out.firsts[done + 1] = edge + len(read), out.firsts[done] + count
        done += 1
    return done


@inner
def _without_tail(read: np.ndarray) -> tuple[int, int]:
    start, end = 0, len(read)
    while end and read[end - 1] == _A:
        end -= 1
    while start < end and read[start] == _T:
        start += 1
    end = end if len(read) - end >= SHORTEST_TAIL else len(read)
    return start if start >= SHORTEST_TAIL else 0, end


@inner
def _find_anchors(index: Index, read: np.ndarray, anchors: np.ndarray) -> int:
    """Exact matches that cannot grow, but for those deep inside a longer one. Returns how many.

    Each is given on the forward strand, that is for the turned read if its strand is 1.
    """
    size, seed = index.size, index.seed
    count, word, reached = 0, 0, 0
    for end in range(1, len(read) + 1):
        word = (word << 2 | read[end - 1] & 3) & (1 << 2 * seed) - 1
        if end < seed or end <= reached:
            continue
        bucket = (word * MIX >> 24) & len(index.buckets) - 2
        first, last = index.buckets[bucket], index.buckets[bucket + 1]
        if last - first > COMMONEST_SEED or count + last - first > len(anchors):
            continue
        start, longest = end - seed, 0
        for place in index.places[first:last]:
            strand = int(place >= size)
            text, at = index.text[strand], place + (1 - strand) * size
            right, left = 0, 0
            while right < min(len(read) - start, size):
                if read[start + right] != text[at + right] or text[at + right] == _UNKNOWN:
                    break
                right += 1
            if right < seed:
                continue
            while left < min(start, size - right):
                if read[start - left - 1] != text[at - left - 1] or text[at - left - 1] == _UNKNOWN:
                    break
                left += 1
            length = left + right
            longest, reached = max(longest, length), max(reached, start + right)
            if 2 * length >= longest:
                anchors[count, READ] = len(read) - start - right if strand else start - left
                anchors[count, TEXT] = (-at - right if strand else at - left) % size
                anchors[count, LENGTH], anchors[count, _STRAND] = length, strand
                count += 1
    return count


@inner
def _step(index: Index, one: np.ndarray, later: np.ndarray) -> tuple[int, int, int]:
    """The shift between two anchors, the read's bases between them, and their overlap."""
    shift = later[TEXT] - later[READ] - one[TEXT] + one[READ]
    if index.circular:
        shift = (shift + SHORTEST_INTRON) % index.size - SHORTEST_INTRON
    gap = later[READ] - one[READ] - one[LENGTH]
    return shift, gap, max(0, -gap, -gap - shift)


@inner
def _link(index: Index, work: _Work, count: int, name: int) -> int:
    """The last anchor of the best chain, or -1. The read's name chooses among repeats."""
    anchors, scores, bits = work.anchors, work.scores, index.bits
    best, best_score = -1, LEAST_BITS
    for strand in range(2):
        # The turned read meets its anchors in the opposite order.
        first, stop, step = (count - 1, -1, -1) if strand else (0, count, 1)
        for j in range(first, stop, step):
            later = anchors[j]
            if later[_STRAND] != strand:
                continue
            whole = bits[later[TEXT] + later[LENGTH]]
            scores[j], work.before[j] = whole - bits[later[TEXT]], -1
            for back in range(1, min(abs(j - first), MOST_PREDECESSORS) + 1):
                i = j - back * step
                if anchors[i, _STRAND] != strand:
                    continue
                shift, gap, overlap = _step(index, anchors[i], later)
                if gap > LONGEST_GAP:
                    break
                if overlap >= later[LENGTH] or shift <= -SHORTEST_INTRON:
                    continue
                if shift < SHORTEST_INTRON:
                    cost = INDEL + PER_SHIFT * abs(shift) if shift else SUBSTITUTION
                elif shift <= index.longest_intron and gap <= LONGEST_GAP_AT_INTRON:
                    cost = INTRON + np.log2(shift)
                else:
                    continue
                gain = whole - bits[later[TEXT] + overlap] - cost - PER_GAP * max(gap, 0)
                if scores[i] + gain > scores[j]:
                    scores[j], work.before[j] = scores[i] + gain, i
            score = scores[j] + ((name ^ later[TEXT]) * MIX >> 24 & 255) / 128
            if score > best_score:
                best, best_score = j, score
    return best


@inner
def _trace(index: Index, work: _Work, last: int, out: np.ndarray) -> int:
    """Write a chain from left to right, unwrapped, with overlaps cut off the later anchors."""
    count, at = 0, last
    while at >= 0:
        count, at = count + 1, work.before[at]
    at = last
    for row in range(count - 1, -1, -1):
        anchor, at = work.anchors[at], work.before[at]
        # For now, the text's column has the change of diagonal.
        shift, overlap = index.size + anchor[TEXT] - anchor[READ], 0
        if at >= 0:
            shift, _, overlap = _step(index, work.anchors[at], anchor)
        out[row, READ], out[row, TEXT] = anchor[READ] + overlap, shift
        out[row, LENGTH] = anchor[LENGTH] - overlap
    diagonal = 0
    for row in range(count):
        diagonal += out[row, TEXT]
        out[row, TEXT] = diagonal + out[row, READ]
    return count
