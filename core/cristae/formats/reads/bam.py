"""BAM's header, and where its records say that they lie, with no outside library."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from cristae.errors import InputError

DAMAGED = "the BAM file is damaged or cut short"
LARGEST_RECORD = 64 * 2**20
"""Bytes, in any format of reads: ten times the longest read yet sequenced."""

_FIXED = struct.Struct("<iiBBHHHIiii")
_NUMBERS = {
    ord(tag): struct.Struct(f"<{code}") for tag, code in zip("cCsSiIf", "bBhHiIf", strict=True)
}


class BamRecord(NamedTuple):
    """`sequence` is the name of what it is aligned to, or `*`. `tags` has those of one value."""

    sequence: str
    flag: int
    start: int
    cigar: str
    length: int
    tags: dict[str, str]


class BamReader:
    """Takes the unpacked bytes. `lengths` has those of the header's sequences, by name."""

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces, self._data, self._at = pieces, b"", 0
        self._take(4)
        self._take(self._count())
        self._names, self.lengths = [], {}
        for _ in range(self._count()):
            self._names.append(self._take(self._count())[:-1].decode(errors="replace"))
            self.lengths[self._names[-1]] = int.from_bytes(self._take(4), "little")

    def rest(self) -> Iterator[bytes]:
        """The bytes of the records."""
        yield self._data[self._at :]
        yield from self._pieces

    def records(self) -> Iterator[BamRecord]:
        while self._holds(1):
            try:
                yield self._record(self._take(self._count()))
            except (struct.error, LookupError, ValueError):
                raise InputError(DAMAGED) from None

    def _record(self, data: bytes) -> BamRecord:
        number, start, named, _, _, count, flag, length, *_ = _FIXED.unpack_from(data)
        at = _FIXED.size + named
        steps = struct.unpack_from(f"<{count}I", data, at)
        cigar = "".join(f"{step >> 4}{'MIDNSHP=X'[step & 15]}" for step in steps)
        tags = _tags(data, at + 4 * count + (length + 1) // 2 + length)
        return BamRecord(
            self._names[number] if number >= 0 else "*", flag, start, cigar or "*", length, tags
        )

    def _count(self) -> int:
        if (count := int.from_bytes(self._take(4), "little")) > LARGEST_RECORD:
            raise InputError(DAMAGED)
        return count

    def _take(self, size: int) -> bytes:
        if not self._holds(size):
            raise InputError(DAMAGED)
        self._at += size
        return self._data[self._at - size : self._at]

    def _holds(self, size: int) -> bool:
        while len(self._data) - self._at < size and (piece := next(self._pieces, b"")):
            self._data, self._at = self._data[self._at :] + piece, 0
        return len(self._data) - self._at >= size


def _tags(data: bytes, at: int) -> dict[str, str]:
    """By name and type as SAM writes them, such as `NM:i:`."""
    tags = {}
    while at < len(data):
        name, kind, at = data[at : at + 2].decode("latin-1"), data[at + 2], at + 3
        if kind in b"ZH":
            at = data.index(0, at) + 1
        elif kind in b"B":
            at += 5 + _NUMBERS[data[at]].size * int.from_bytes(data[at + 1 : at + 5], "little")
        elif kind in b"A":
            tags[f"{name}:A:"], at = chr(data[at]), at + 1
        else:
            (value,), at = _NUMBERS[kind].unpack_from(data, at), at + _NUMBERS[kind].size
            tags[f"{name}:{'f' if kind in b'f' else 'i'}:"] = str(value)
    return tags
