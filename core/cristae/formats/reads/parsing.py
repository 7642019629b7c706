"""Kernels that take the whole records off the front of some bytes, and keep their bases."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from cristae.alignment.reads.batch import Batch
from cristae.kernel import inner

_UNKNOWN, _SPACE, _STRAY = 4, 5, 6
_CODES = np.full(256, _STRAY, np.uint8)
_CODES[list(b"BDEFHIJKLMNOPQRSVWXYZbdefhijklmnopqrsvwxyz.=*-")] = _UNKNOWN
_CODES[list(b"ACGTUacgtu")] = (0, 1, 2, 3, 3) * 2
_CODES[list(b" \t\r\n\x1a")] = _SPACE
_NIBBLES = np.full(16, _UNKNOWN, np.uint8)
_NIBBLES[[1, 2, 4, 8]] = range(4)
_LF, _TAB, _BLANK, _AT, _PLUS, _TITLE, _STAR, _ZERO, _ONE, _TWO, _COLON = b"\n\t @+>*012:"
_BEFORE_A_MATE = tuple(b"/._-")
_SLASH = _BEFORE_A_MATE[0]

_REVERSED, _SECOND, _COPY, _FAILED, _DUPLICATE = 0x10, 0x80, 0x900, 0x200, 0x400
LEFT_OUT = (
    "a further alignment of the same read",
    "failed quality checks",
    "marked as a duplicate",
    "has no bases",
)


class Fault(IntEnum):
    NONE = 0
    NO_TITLE = 1
    NO_BASE = 2
    QUALITIES = 3
    COLUMNS = 4
    LENGTHS = 5


class Parsed(NamedTuple):
    """How many records were kept, and the bytes and lines that were used up before any fault."""

    reads: int
    used: int
    lines: int
    fault: int


def room_for(data: np.ndarray) -> Batch:
    """Enough for any records in these bytes. Memory that is not written to costs nothing."""
    most = len(data) // 2 + 1
    edges = np.empty(most + 1, np.int64)
    edges[0] = 0
    bases = np.empty(2 * len(data), np.uint8)
    return Batch(bases, edges, np.empty(most, np.bool_), np.empty(most, np.int64))


@inner
def _line_end(data: np.ndarray, at: int) -> int:
    while at < len(data) and data[np.uint64(at)] != _LF:
        at += 1
    return at


@inner
def _copy(data: np.ndarray, start: int, end: int, bases: np.ndarray, filled: int) -> int:
    """Add the bases of a line. Returns the new count, or -1 if it holds what is no base."""
    worst = 0
    for offset in range(end - start):
        code = _CODES[data[np.uint64(start + offset)]]
        bases[np.uint64(filled + offset)], worst = code, max(worst, code)
    if worst < _SPACE:
        return filled + end - start
    for code in bases[filled : filled + end - start]:
        bases[filled] = code
        filled += code != _SPACE
    return -1 if worst == _STRAY else filled


@inner
def _name(data: np.ndarray, start: int, end: int, out: Batch, read: int) -> None:
    """Hash the first word of a title without its mate's number, and see if that is 2."""
    stop = start
    while stop < end and data[np.uint64(stop)] > _BLANK:
        stop += 1
    second = stop + 2 < end and data[stop + 1] == _TWO and data[stop + 2] == _COLON
    if stop - start > 2 and _ONE <= data[stop - 1] <= _TWO and data[stop - 2] in _BEFORE_A_MATE:
        second |= data[stop - 1] == _TWO and data[stop - 2] == _SLASH
        stop -= 2
    name = 0
    for at in range(start, stop):
        name = name * 1_000_003 + data[np.uint64(at)]
    out.names[read], out.second[read] = name, second


@inner
def fastq(data: np.ndarray, out: Batch, left_out: np.ndarray) -> Parsed:
    """A record's bases and qualities may each take several lines."""
    reads, used, lines = 0, 0, 0
    while used < len(data):
        if _CODES[data[used]] == _SPACE:
            used, lines = used + 1, lines + (data[used] == _LF)
            continue
        if data[used] != _AT:
            return Parsed(reads, used, lines, Fault.NO_TITLE.value)
        end = _line_end(data, used)
        _name(data, used + 1, end, out, reads)
        filled, own = out.edges[reads], 1
        while end + 1 < len(data) and data[end + 1] != _PLUS:
            start, end = end + 1, _line_end(data, end + 1)
            filled = _copy(data, start, end, out.bases, filled)
            if filled < 0:
                return Parsed(reads, used, lines + own, Fault.NO_BASE.value)
            own += 1
        end, lacking = _line_end(data, end + 1), filled - out.edges[reads]
        own += 1
        while lacking > 0 and end < len(data):
            start, end, own = end + 1, _line_end(data, end + 1), own + 1
            last = min(end, len(data))
            while last > start and data[last - 1] <= _BLANK:
                last -= 1
            lacking -= last - start
        if end >= len(data):
            break
        if lacking:
            return Parsed(reads, used, lines, Fault.QUALITIES.value)
        reads, used, lines = reads + 1, end + 1, lines + own
        out.edges[reads] = filled
    return Parsed(reads, used, lines, Fault.NONE.value)


@inner
def fasta(data: np.ndarray, out: Batch, left_out: np.ndarray) -> Parsed:
    """A record is whole once the next one's `>` is seen."""
    reads, used, lines = 0, 0, 0
    while used < len(data):
        if data[used] != _TITLE:
            used, lines = used + 1, lines + (data[used] == _LF)
            continue
        end = _line_end(data, used)
        _name(data, used + 1, end, out, reads)
        filled, own = out.edges[reads], 1
        while end + 1 < len(data) and data[end + 1] != _TITLE:
            start, end = end + 1, _line_end(data, end + 1)
            filled = _copy(data, start, end, out.bases, filled)
            if filled < 0:
                return Parsed(reads, used, lines + own, Fault.NO_BASE.value)
            own += 1
        if end + 1 >= len(data):
            break
        reads, used, lines = reads + 1, end + 1, lines + own
        out.edges[reads] = filled
    return Parsed(reads, used, lines, Fault.NONE.value)


@inner
def _keep(flag: int, filled: int, out: Batch, read: int, left_out: np.ndarray) -> bool:
    """Finish an aligned record, turned back to how it was sequenced, or count it as left out."""
    start = out.edges[read]
    if flag & (_COPY | _FAILED | _DUPLICATE) or filled == start:
        cause = 0 if flag & _COPY else 1 if flag & _FAILED else 2 if flag & _DUPLICATE else 3
        left_out[cause] += 1
        return False
    if flag & _REVERSED:
        for offset in range((filled - start + 1) // 2):
            left, right = np.uint64(start + offset), np.uint64(filled - 1 - offset)
            one, other = out.bases[left], out.bases[right]
            out.bases[left] = other if other == _UNKNOWN else 3 - other
            out.bases[right] = one if one == _UNKNOWN else 3 - one
    out.edges[read + 1], out.second[read] = filled, flag & _SECOND > 0
    return True


@inner
def sam(data: np.ndarray, out: Batch, left_out: np.ndarray) -> Parsed:
    """Only the name, the flag and the bases are read. Spaces may stand for the tabs."""
    reads, used, lines = 0, 0, 0
    while True:
        end = _line_end(data, used)
        if end >= len(data):
            break
        at, column, flag, filled = used, 0, 0, out.edges[reads]
        while data[used] != _AT and column < 11:
            while at < end and data[np.uint64(at)] <= _BLANK:
                at += 1
            start = at
            while at < end and data[np.uint64(at)] > _BLANK:
                at += 1
            if start == at:
                break
            column += 1
            if column == 2:
                for digit in data[start:at]:
                    if not _ZERO <= digit <= _ZERO + 9:
                        return Parsed(reads, used, lines, Fault.COLUMNS.value)
                    flag = 10 * flag + (digit & 15)
            elif column == 10 and data[start] != _STAR:
                filled = _copy(data, start, at, out.bases, filled)
            elif column == 11 and at - start not in (1, filled - out.edges[reads]):
                return Parsed(reads, used, lines, Fault.QUALITIES.value)
            if filled < 0:
                return Parsed(reads, used, lines, Fault.NO_BASE.value)
        if 0 < column < 11:
            return Parsed(reads, used, lines, Fault.COLUMNS.value)
        if column:
            _name(data, used, end, out, reads)
            reads += _keep(flag, filled, out, reads, left_out)
        used, lines = end + 1, lines + 1
    return Parsed(reads, used, lines, Fault.NONE.value)


@inner
def _number(data: np.ndarray, at: int, size: int) -> int:
    """Little-endian, and without a sign."""
    number = 0
    for offset in range(size):
        number += data[at + offset] * 256**offset
    return number


@inner
def bam(data: np.ndarray, out: Batch, left_out: np.ndarray) -> Parsed:
    """The records that follow the header, as section 4.2 of the SAM specification has them."""
    reads, used = 0, 0
    while used + 36 <= len(data):
        end = used + 4 + _number(data, used, 4)
        if end > len(data):
            break
        named, length = used + 36 + data[used + 12], _number(data, used + 20, 4)
        packed, filled = named + 4 * _number(data, used + 16, 2), out.edges[reads]
        if packed + (length + 1) // 2 + length > end:
            return Parsed(reads, used, 0, Fault.LENGTHS.value)
        for offset in range((length + 1) // 2):
            pair = data[np.uint64(packed + offset)]
            out.bases[np.uint64(filled + 2 * offset)] = _NIBBLES[pair >> 4]
            out.bases[np.uint64(filled + 2 * offset + 1)] = _NIBBLES[pair & 15]
        _name(data, used + 36, named, out, reads)
        reads += _keep(_number(data, used + 18, 2), filled + length, out, reads, left_out)
        used = end
    return Parsed(reads, used, 0, Fault.NONE.value)
