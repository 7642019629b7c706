"""From chains to alignments: the bases between the anchors and beyond them, and what differs.

    H[i, j] = max(H[i - 1, j - 1] + pair, E[i, j], F[i, j])
    E[i, j] = max(H[i, j - 1] - OPEN, E[i, j - 1]) - EXTEND, and F likewise along the read

The bases at an intron are left unaligned, for `splices` places it from all the reads together.
"""

from typing import NamedTuple

import numpy as np

from cristae.alignment.reads.chains import (
    LENGTH,
    LONGEST_GAP,
    READ,
    SHORTEST_INTRON,
    TEXT,
    Chains,
)
from cristae.alignment.reads.index import Index
from cristae.kernel import inner

MATCH, MISMATCH, OPEN, EXTEND = 2, 5, 5, 2
BAND = 8
"""Diagonals on each side of those of the two anchors."""
LONGEST_END, DROP = 100, 24
"""Bases tried beyond an outer anchor, and the fall in score at which that is given up."""
LEAST_ALIGNED = 0.5
"""Of a read's bases. Less is a nuclear copy with its flanks, a chimera or chance."""
LONGEST_SHORT_READ, SHORT_ERRORS, LONG_ERRORS = 310, 0.1, 0.2
"""The differences that a base may have, in a read no longer than Illumina's and in another."""

OWNER, START, END, READ_START, READ_END = range(5)
"""The columns of a block, and of an edit: its chain, and its bases in the text and in
`Chains.bases`. An edit has no bases on one side, or one on each."""

_UNKNOWN = 4
_NEVER = -(10**6)
_WIDTH = 2 * (SHORTEST_INTRON + BAND) + 3
_PAIR, _TEXT_ONLY, _READ_ONLY = range(3)


class Alignments(NamedTuple):
    """The rows of each accepted chain, in the order of the chains. Blocks run left to right."""

    blocks: np.ndarray
    edits: np.ndarray


def align(index: Index, chains: Chains) -> Alignments:
    out = Alignments(
        np.empty((chains.firsts[-1], 5), np.int32), np.empty((chains.edges[-1] + 1, 5), np.int32)
    )
    table = np.empty((3, LONGEST_GAP + SHORTEST_INTRON + 1, _WIDTH), np.int32)
    blocks, edits = _align_all(index, chains, table, out)
    return Alignments(out.blocks[:blocks].astype(np.int64), out.edits[:edits].astype(np.int64))


@inner
def _align_all(index: Index, chains: Chains, table: np.ndarray, out: Alignments) -> tuple[int, int]:
    text, bases, size = index.text[0], chains.bases, index.size
    blocks, edits = 0, 0
    for owner in range(len(chains.reads)):
        edge, length = chains.edges[owner], chains.edges[owner + 1] - chains.edges[owner]
        read = bases[edge : edge + length]
        anchors = chains.anchors[chains.firsts[owner] : chains.firsts[owner + 1]]
        found, block = out.edits[edits:], blocks
        if _is_stray(read, text, anchors, -1, table, found):
            anchors = anchors[1:]
        if _is_stray(read, text, anchors, 1, table, found):
            anchors = anchors[:-1]
        # numba's int() would keep the anchors' 32 bits.
        read_at, at = int(np.int64(anchors[0, READ])), int(np.int64(anchors[0, TEXT]))
        room = min(read_at, LONGEST_END)
        before = text[max(at - room - BAND, 0) : at]
        used, passed, count = _fill(read[read_at - room : read_at], before, -1, table, found, 0)
        _move(found[:count], at - len(before), edge + read_at - room)
        first, read_first = at - passed, read_at - used
        out.blocks[block, START], out.blocks[block, READ_START] = first, edge + read_first
        # An alignment stays within one turn, though the read of a circle may go round again.
        limit = min(first + size, len(text))
        for anchor in anchors:
            if anchor[TEXT] >= limit:
                break
            between, skipped = read[read_at : anchor[READ]], text[at : anchor[TEXT]]
            if len(skipped) - len(between) >= SHORTEST_INTRON:
                out.blocks[block, END], out.blocks[block, READ_END] = at, edge + read_at
                block += 1
                out.blocks[block, START] = anchor[TEXT]
                out.blocks[block, READ_START] = edge + anchor[READ]
            elif len(between) or len(skipped):
                done, count = count, _fill(between, skipped, 0, table, found, count)[2]
                _move(found[done:count], at, edge + read_at)
            matched = min(anchor[LENGTH], limit - anchor[TEXT])
            read_at, at = anchor[READ] + matched, anchor[TEXT] + matched
        after, done = text[at : min(at + LONGEST_END + BAND, limit)], count
        rest = read[read_at : read_at + LONGEST_END]
        used, passed, count = _fill(rest, after, 1, table, found, count)
        _move(found[done:count], at, edge + read_at)
        out.blocks[block, END], out.blocks[block, READ_END] = at + passed, edge + read_at + used

        aligned = read_at + used - read_first
        if not index.circular:  # What hangs over a contig's end had no chance.
            length -= max(read_first - (first - size), 0)
            length -= max(len(read) - read_at - (2 * size - at), 0)
        errors = SHORT_ERRORS if len(read) <= LONGEST_SHORT_READ else LONG_ERRORS
        if aligned >= LEAST_ALIGNED * min(length, size) and count <= errors * aligned:
            for row in range(blocks, block + 1):
                out.blocks[row, OWNER] = owner
            for row in range(count):
                found[row, OWNER] = owner
            blocks, edits = block + 1, edits + count
    return blocks, edits


@inner
def _is_stray(
    read: np.ndarray,
    text: np.ndarray,
    anchors: np.ndarray,
    way: int,
    table: np.ndarray,
    scratch: np.ndarray,
) -> bool:
    """Whether the last anchor (1) or the first (-1) needs an intron, and the read does not.

    Bases between two errors match somewhere in a genome by chance.
    """
    if len(anchors) < 2:
        return False
    one, other = (anchors[-2], anchors[-1]) if way > 0 else (anchors[0], anchors[1])
    if other[TEXT] - other[READ] - one[TEXT] + one[READ] < SHORTEST_INTRON:
        return False
    if way > 0:
        read_at, at = one[READ] + one[LENGTH], one[TEXT] + one[LENGTH]
        rest, beyond = read[read_at : read_at + LONGEST_END], text[at : at + LONGEST_END + BAND]
        wanted = other[READ] - read_at + other[LENGTH] * 2 // 3
    else:
        rest = read[max(other[READ] - LONGEST_END, 0) : other[READ]]
        beyond = text[max(other[TEXT] - LONGEST_END - BAND, 0) : other[TEXT]]
        wanted = other[READ] - one[READ] - one[LENGTH] // 3
    return _fill(rest, beyond, way, table, scratch, 0)[0] >= wanted


@inner
def _move(edits: np.ndarray, along_text: int, along_read: int) -> None:
    for edit in edits:
        edit[START], edit[END] = edit[START] + along_text, edit[END] + along_text
        edit[READ_START] += along_read
        edit[READ_END] += along_read


@inner
def _fill(
    read: np.ndarray, text: np.ndarray, way: int, table: np.ndarray, edits: np.ndarray, count: int
) -> tuple[int, int, int]:
    """Align two stretches whole if `way` is 0. Else go right (1) or left (-1) while that gains.

    Returns the bases used of each, and the new count of edits.
    """
    lean = 0 if way else len(text) - len(read)
    low, high = min(lean, 0) - BAND, max(lean, 0) + BAND
    best, rows, columns = 0, 0, 0
    # Cell (i, j) is at [i, j - i - low + 1], with a border cell on each side.
    for i in range(len(read) + 1):
        first, last, top = max(i + low, 0), min(i + high, len(text)), _NEVER
        if first > last:
            break
        for state in range(3):
            table[state, i, first - i - low] = table[state, i, last - i - low + 2] = _NEVER
        for j in range(first, last + 1):
            k = j - i - low + 1
            along_text = max(table[_PAIR, i, k - 1] - OPEN, table[_TEXT_ONLY, i, k - 1]) - EXTEND
            along_read, score = _NEVER, _NEVER if j else 0
            if i:
                along_read = table[_PAIR, i - 1, k + 1] - OPEN
                along_read = max(along_read, table[_READ_ONLY, i - 1, k + 1]) - EXTEND
                score = table[_PAIR, i - 1, k] + _pair(read, text, i, j, way) if j else _NEVER
            score = max(score, along_text, along_read)
            table[_PAIR, i, k], top = score, max(top, score)
            table[_TEXT_ONLY, i, k], table[_READ_ONLY, i, k] = along_text, along_read
            if score > best:
                best, rows, columns = score, i, j
        if way and top < best - DROP:
            break
    if not way:
        rows, columns = len(read), len(text)
    return rows, columns, _trace(read, text, way, table, low, rows, columns, edits, count)


@inner
def _pair(read: np.ndarray, text: np.ndarray, i: int, j: int, way: int) -> int:
    one, other = (read[-i], text[-j]) if way < 0 else (read[i - 1], text[j - 1])
    if one == _UNKNOWN:
        return 0
    return MATCH if one == other else -MISMATCH


@inner
def _trace(
    read: np.ndarray,
    text: np.ndarray,
    way: int,
    table: np.ndarray,
    low: int,
    i: int,
    j: int,
    edits: np.ndarray,
    count: int,
) -> int:
    """Add the edits of the path that ends in cell (i, j)."""
    while i or j:
        k, from_i, from_j = j - i - low + 1, i, j
        pair = _pair(read, text, i, j, way) if i and j else _NEVER
        if pair != _NEVER and table[_PAIR, i, k] == table[_PAIR, i - 1, k] + pair:
            i, j = i - 1, j - 1
            if pair >= 0:
                continue
        elif table[_PAIR, i, k] == table[_TEXT_ONLY, i, k]:
            while table[_TEXT_ONLY, i, k] != table[_PAIR, i, k - 1] - OPEN - EXTEND:
                j, k = j - 1, k - 1
            j -= 1
        else:
            while table[_READ_ONLY, i, k] != table[_PAIR, i - 1, k + 1] - OPEN - EXTEND:
                i, k = i - 1, k + 1
            i -= 1
        if count < len(edits):
            edit, count = edits[count], count + 1
            edit[START], edit[END], edit[READ_START], edit[READ_END] = j, from_j, i, from_i
            if way < 0:
                edit[START], edit[END] = len(text) - from_j, len(text) - j
                edit[READ_START], edit[READ_END] = len(read) - from_i, len(read) - i
    return count
