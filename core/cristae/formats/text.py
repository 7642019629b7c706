"""Files as text: the one place that deals with compression, encodings and line ends."""

import codecs
import errno
import gzip
import io
import os
import re
import secrets
import shutil
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cristae.errors import CristaeError, InputError, LimitError

FilePath = str | os.PathLike[str]

LARGEST_FILE = 256 * 2**20
"""Bytes, packed or unpacked: room for a nuclear chromosome, but not for a file of reads."""

_GZIP = b"\x1f\x8b"
_OTHER_ARCHIVES = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"BZh9": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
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
    if not text.strip():
        raise InputError("the file is empty", path)
    return text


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


def write_atomically(path: FilePath, data: str | bytes | Iterable[str]) -> None:
    """Write a whole file, text as UTF-8, or leave what was there as it was.

    Text that is given in pieces is never all in memory.
    """
    pieces = [data] if isinstance(data, str | bytes) else data
    content = (p.encode(errors="replace") if isinstance(p, str) else p for p in pieces)
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            # Pipes and devices cannot be replaced, and a folder fails with the right message.
            with target.open("wb") as file:
                file.writelines(content)
        else:
            _replace(Path(os.path.realpath(target)), content)
    except OSError as error:
        raise CristaeError(f"{path}: cannot be written: {error.strerror or error}") from error


def _replace(target: Path, content: Iterable[bytes]) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    temporary = target.with_name(f".cristae-{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.writelines(content)
            file.flush()
            os.fsync(file.fileno())
        # There may be no old file, and some file systems have no permissions to keep.
        with suppress(OSError):
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def _read_bytes(path: FilePath) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", path) from None
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(path) else error.strerror  # noqa: PTH112
        raise InputError(f"cannot be read: {cause}", path) from None
    if data.startswith(_GZIP) and len(data) <= LARGEST_FILE:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(LARGEST_FILE + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError("the gzip file is damaged or cut short", path) from None
    if len(data) > LARGEST_FILE:
        raise LimitError(f"holds more than the limit of {LARGEST_FILE / 2**20:g} MiB", path)
    for mark, kind in _OTHER_ARCHIVES.items():
        if data.startswith(mark):
            raise InputError(f"this is {kind}; give plain or gzipped text", path)
    return data


def _decode(data: bytes, path: FilePath) -> str:
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            raise InputError(f"this is a binary file, or damaged {encoding} text", path) from None
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode()
    except UnicodeDecodeError:
        # Byte by byte, so that one Latin-1 letter pasted into UTF-8 spoils no other.
        return data.decode(errors="surrogateescape").translate(_LEGACY)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero beside nearly every character.
    for encoding, high_bytes in (("utf-16-le", data[1:2048:2]), ("utf-16-be", data[:2048:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None
