"""Files as text: the one place that deals with compression, encodings and line ends."""

import codecs
import errno
import gzip
import io
import os
import re
import shutil
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from cristae.errors import CristaeError, InputError, LimitError
from cristae.formats.temporaries import temporary_in

FilePath = str | os.PathLike[str]
Content = str | bytes | Iterable[str]

LARGEST_FILE = 256 * 2**20
"""Bytes, packed or unpacked: room for a nuclear chromosome, but not for a file of reads."""
MOST_LINES = 10_000_000
"""Twice those of the largest FASTA file. A line takes a few hundred bytes while it is read."""

_CHUNK = 2**20
_GZIP = b"\x1f\x8b"
_AS_TEXT = "give plain or gzipped text"
_OTHER_KINDS = {
    rb"PK\x03\x04.{26}project\.json": "a Cristae project; export it with `cristae convert`",
    rb"PK\x03\x04.{26}model\.json": "a Cristae model; give it with --model",
    rb"PK\x03\x04": f"a zip archive or an office document; {_AS_TEXT}",
    rb"BZh9": f"compressed with bzip2; {_AS_TEXT}",
    rb"\xfd7zXZ": f"compressed with xz; {_AS_TEXT}",
    rb"\x28\xb5\x2f\xfd": f"compressed with zstd; {_AS_TEXT}",
    rb"\x26\xfc\x8f\x88": "bigWig; give it uncompressed, as evidence",
    rb"\xeb\xf2\x89\x87": "bigBed; convert it to BED with bigBedToBed",
    rb"\x09.{4}SnapGene": "SnapGene's own format; export it from there as GenBank",
}
# UTF-32 comes first, for its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Windows-1252 is Latin-1 with more punctuation, but it leaves five bytes undefined.
_LEGACY = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_NOT_LATIN = re.compile(r"([\udca1-\udcff])(?!\1{3})[\udca1-\udcff]{3}")
"""Four accents in a row: two Chinese or Korean characters, or a word in Cyrillic or Greek."""


def read_text(path: FilePath) -> str:
    """A file's text with \\n for line ends, whatever its encoding, and gzipped or not."""
    text = _decode(_read_bytes(path), path)
    # Joining files leaves byte-order marks in mid-text, and DOS tools end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    # NCBI separates the titles in one FASTA header with Ctrl-A.
    text = text.replace("\x01", " ")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        cause = f"line {line} has the control character {control[0]!r}"
        raise InputError(f"this is a binary file, not text: {cause}", path)
    if not text or text.isspace():
        raise InputError("the file is empty", path)
    require_within(text.count("\n"), MOST_LINES, "lines", path)
    return text if text.isascii() else _with_legacy_letters(text, path)


def require_within(count: int, limit: int, what: str, path: FilePath | None = None) -> None:
    if count > limit:
        raise LimitError(f"there are {count:,} {what}, over the limit of {limit:,}", path)


def read_up_to(stream: io.BufferedIOBase, most: int) -> bytes:
    """More than `most` bytes only if there are more. One read would set aside room for them all."""
    data = io.BytesIO()
    while data.tell() <= most and (chunk := stream.read(_CHUNK)):
        data.write(chunk)
    return data.getvalue()


def numbered_lines(text: str, first: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, each with its number and without trailing space."""
    for number, line in enumerate(text.split("\n"), first):
        if line := line.rstrip():
            yield number, line


def stem_of(path: FilePath) -> str:
    """A file's name without its ending: `yeast` for both yeast.fa and yeast.fa.gz."""
    return Path(re.sub(r"(?i)(?<=.)\.gz$", "", Path(path).name)).stem


@contextmanager
def located(path: FilePath | None = None, line: int | None = None) -> Iterator[None]:
    """Add the file and the line to an InputError that does not yet name them."""
    try:
        yield
    except InputError as error:
        raise type(error)(error.cause, error.path or path, error.line or line) from None


def write_atomically(path: FilePath, data: Content) -> None:
    """Write a whole file, text as UTF-8, or leave what was there as it was.

    Text that is given in pieces is never all in memory.
    """
    write_together({Path(path): data})


def write_together(files: Mapping[Path, Content]) -> None:
    """Files that belong together. None replaces an old one until all are on the disk."""
    with ExitStack() as stack:
        for path, data in files.items():
            stack.enter_context(_staged(path, data))


@contextmanager
def _staged(path: Path, data: Content) -> Iterator[None]:
    """Writes beside the file on entry, and takes its place on an exit without an error."""
    pieces = [data] if isinstance(data, str | bytes) else data
    content = (p.encode(errors="replace") if isinstance(p, str) else p for p in pieces)
    try:
        if path.exists() and not path.is_file():
            # Pipes and devices cannot be replaced, and a folder fails with the right message.
            with path.open("wb") as file:
                file.writelines(content)
            yield
            return
        target = Path(os.path.realpath(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        temporary = temporary_in(target.parent)
        try:
            with temporary.open("xb") as file:
                file.writelines(content)
                file.flush()
                os.fsync(file.fileno())
            # There may be no old file, and some file systems have no permissions to keep.
            with suppress(OSError):
                shutil.copymode(target, temporary)
            yield
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise CristaeError(f"{path}: cannot be written: {error.strerror or error}") from error


def _read_bytes(path: FilePath) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = read_up_to(file, LARGEST_FILE)
    except FileNotFoundError:
        raise InputError("there is no such file", path) from None
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(path) else error.strerror  # noqa: PTH112
        raise InputError(f"cannot be read: {cause}", path) from None
    if data.startswith(_GZIP) and len(data) <= LARGEST_FILE:
        try:
            data = read_up_to(gzip.GzipFile(fileobj=io.BytesIO(data)), LARGEST_FILE)
        except (OSError, EOFError, zlib.error):
            raise InputError("the gzip file is damaged or cut short", path) from None
    if len(data) > LARGEST_FILE:
        raise LimitError(f"holds more than the limit of {LARGEST_FILE / 2**20:g} MiB", path)
    for mark, kind in _OTHER_KINDS.items():
        if re.match(mark, data, re.DOTALL):
            raise InputError(f"this is {kind}", path)
    return data


def _decode(data: bytes, path: FilePath) -> str:
    if encoding := wide_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            raise InputError(f"this is a binary file, or damaged {encoding} text", path) from None
    return data.removeprefix(codecs.BOM_UTF8).decode(errors="surrogateescape")


def _with_legacy_letters(text: str, path: FilePath) -> str:
    """Byte by byte, so that one Latin-1 letter pasted into UTF-8 spoils no other."""
    if found := _NOT_LATIN.search(text):
        cause = "this is neither UTF-8 nor Latin-1, but perhaps GBK; save the file as UTF-8"
        raise InputError(cause, path, text.count("\n", 0, found.start()) + 1)
    return re.sub("[\udc80-\udcff]+", lambda run: run[0].translate(_LEGACY), text)


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if a file that begins with these bytes is in one of them."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero beside nearly every character.
    for encoding, high_bytes in (("utf-16-le", data[1:2048:2]), ("utf-16-be", data[:2048:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None
