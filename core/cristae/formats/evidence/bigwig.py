"""Coverage in bigWig, as deepTools and UCSC's programs write it.

No library reads it here: pybigtools aborts the process on a damaged file.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from cristae.errors import InputError, LimitError
from cristae.formats.evidence.match import Ledger
from cristae.formats.evidence.signals import Measurement
from cristae.formats.text import MOST_LINES, FilePath

_MARKS = {b"\x26\xfc\x8f\x88": "<", b"\x88\x8f\xfc\x26": ">"}
"""With the order of bytes that each means."""
_BEDGRAPH, _VARIABLE, _FIXED = 1, 2, 3
_LARGEST_BLOCK = 1 << 20
"""Bytes. One has at most 65,535 stretches of 12."""


def is_bigwig(path: FilePath) -> bool:
    with suppress(OSError):
        if Path(path).is_file():  # Looking into a pipe would use up its bytes.
            with Path(path).open("rb") as file:
                return file.read(4) in _MARKS
    return False


def read_bigwig(path: FilePath, ledger: Ledger) -> Iterator[Measurement]:
    """Only the stretches of the ledger's genomes are unpacked, so the file may be of any size."""
    try:
        with Path(path).open("rb") as file:
            yield from _measurements(_BigWig(file), ledger)
    except (struct.error, zlib.error, OverflowError, KeyError, OSError):
        raise InputError("this bigWig file is damaged or cut short") from None


class _BigWig:
    """A tree of names, and a tree that locates the packed blocks of stretches."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._order = file, _MARKS[file.read(4)]
        self._names, self._index, self._packed = self._next("4xQ8xQ20xI")

    def sequences(self) -> Iterator[tuple[str, int, int]]:
        """Each one's name, number and length."""
        self._go_to(self._names)
        (width,) = self._next("8xI20x")
        for name, number, length in self._leaves(self._names + 32, f"{width}s", "II"):
            yield name.rstrip(b"\0").decode(errors="replace"), number, length

    def stretches(self, wanted: set[int]) -> Iterator[tuple[int, int, int, float]]:
        """Each one's sequence, start, end and value."""
        for first, last, place, size in self._leaves(self._index + 48, "I4xI4x", "QQ"):
            if any(first <= number <= last for number in wanted):
                self._go_to(place)
                block = self._file.read(min(size, _LARGEST_BLOCK))
                if self._packed:
                    unpacker = zlib.decompressobj()
                    block = unpacker.decompress(block, _LARGEST_BLOCK)
                    if not unpacker.eof:
                        raise zlib.error
                yield from self._in_block(block)

    def _in_block(self, block: bytes) -> Iterator[tuple[int, int, int, float]]:
        number, first, step, span, kind, count = struct.unpack_from(
            f"{self._order}II4xIIBxH", block
        )
        item = struct.Struct(self._order + {_BEDGRAPH: "IIf", _VARIABLE: "If", _FIXED: "f"}[kind])
        for index in range(count):
            *edges, value = item.unpack_from(block, 24 + index * item.size)
            start = edges[0] if edges else first + index * step
            yield number, start, edges[1] if edges[1:] else start + span, value

    def _leaves(self, root: int, key: str, value: str) -> Iterator[tuple[Any, ...]]:
        waiting, seen = [root], set()
        while waiting:
            if (node := waiting.pop()) in seen:
                raise struct.error
            seen.add(node)
            self._go_to(node)
            is_leaf, count = self._next("BxH")
            items = [self._next(key + (value if is_leaf else "Q")) for _ in range(count)]
            if is_leaf:
                yield from items
            else:
                waiting += [item[-1] for item in reversed(items)]

    def _go_to(self, place: int) -> None:
        self._file.seek(min(place, 1 << 62))

    def _next(self, layout: str) -> tuple[Any, ...]:
        form = struct.Struct(self._order + layout)
        return form.unpack(self._file.read(min(form.size, _LARGEST_BLOCK)))


def _measurements(file: _BigWig, ledger: Ledger) -> Iterator[Measurement]:
    names = {}
    for name, number, length in file.sequences():
        if (genome := ledger.find(name)) is None:
            ledger.claim(name, None)
        elif length != len(genome):
            raise InputError(f"the coverage is of {length} bases of {name}, not {len(genome)}")
        else:
            names[number] = name
    for count, (number, start, end, value) in enumerate(file.stretches(set(names))):
        if count >= MOST_LINES:
            raise LimitError(f"there are more stretches than the limit of {MOST_LINES:,}")
        if number in names and math.isfinite(value):
            yield Measurement(names[number], None, start, end, value)
