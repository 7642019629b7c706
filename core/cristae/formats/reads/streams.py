"""A file of any size as pieces of bytes, unpacked on the way."""

import bz2
import codecs
import gzip
import io
import lzma
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from cristae.errors import InputError
from cristae.formats.text import wide_encoding

PIECE = 4 * 2**20
"""Bytes at a time: some 12,000 short reads, so that progress and Cancel answer at once."""
BAM_MARK, CRAM_MARK = b"BAM\x01", b"CRAM"

_PACKINGS: dict[bytes, tuple[str, Callable[[IO[bytes]], Any]]] = {
    b"\x1f\x8b": ("gzip", gzip.open),
    b"BZh": ("bzip2", bz2.open),
    b"\xfd7zXZ": ("xz", lzma.open),
}
_BGZF_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
"""The empty block that ends every whole BAM file."""


@dataclass
class Stream:
    """`data` stands for the file where that is a pipe, and has been read. `done` is a share."""

    path: Path
    data: bytes | None = field(default=None, repr=False)
    done: float = 0.0

    def pieces(self, size: int = PIECE) -> Generator[bytes, None, None]:
        """Text comes as UTF-8 with no byte-order mark, and its lines end in LF or CRLF."""
        pieces = self._unpacked(size)
        first = next(pieces, b"")
        binary = first.startswith((BAM_MARK, CRAM_MARK))
        encoding = None if binary else wide_encoding(first)
        decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
        returns = not binary and b"\n" not in first
        piece = first if encoding else first.removeprefix(codecs.BOM_UTF8)
        while piece:
            piece = decoder.decode(piece).encode() if decoder else piece
            yield piece.replace(b"\r", b"\n") if returns else piece
            piece = next(pieces, b"")

    def _unpacked(self, size: int) -> Iterator[bytes]:
        packing = ""
        try:
            with ExitStack() as stack:
                file = self.path.open("rb") if self.data is None else io.BytesIO(self.data)
                stack.enter_context(file)
                length = file.seek(0, io.SEEK_END)
                file.seek(max(length - len(_BGZF_END), 0))
                closed = file.read() == _BGZF_END
                file.seek(0)
                start, stream = file.read(8), file
                file.seek(0)
                for mark, (name, opener) in _PACKINGS.items():
                    if start.startswith(mark):
                        packing, stream = name, stack.enter_context(opener(file))
                while piece := stream.read(size):
                    if not self.done and piece.startswith(BAM_MARK):
                        packing = "BAM" if packing else ""
                    self.done = file.tell() / length
                    yield piece
                if packing == "BAM" and not closed:
                    raise EOFError
        except EOFError:
            raise InputError(f"the {packing} file is cut short; copy it again", self.path) from None
        except (OSError, zlib.error, lzma.LZMAError) as error:
            if isinstance(error, OSError) and error.errno:
                raise InputError(f"cannot be read: {error.strerror}", self.path) from None
            raise InputError(f"the {packing} file is damaged or cut short", self.path) from None
