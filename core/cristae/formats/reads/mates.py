"""Which two files of reads hold the mates of one library. No kernels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.reads.detection import ReadFile, ReadFormat, read_file
from cristae.formats.text import FilePath, stem_of

_BARE = (ReadFormat.FASTQ, ReadFormat.FASTA)
_MATE = re.compile(r"(\S*?)(?:/([12])(?:\s|$)|\s+([12]):[YN]:)")
_MATE_IN_A_FILE_NAME = re.compile(
    r"(?i)(?:(?<=[._-])(?:read)?|R)([12])(?=P?(?:[._-]|$))|(?<![a-z])(forward|reverse|fwd|rev|left|right)(?![a-z])"
)
_FIRST_MATES = ("1", "forward", "fwd", "left")


@dataclass(frozen=True)
class Library:
    """One file, or two with the first and the second mates. `stem` names their hints."""

    files: tuple[ReadFile, ...]
    stem: str


def paired(paths: Sequence[Path]) -> dict[Path, Path | None]:
    """Each file of evidence with that of its second mates, if it has one, which is then no key.

    Mates are told by their files' names, or else by their own.
    """
    files = [file for file in map(read_file, paths) if file and file.format in _BARE]
    mates: dict[Path, Path] = {}
    for pairing in (_by_file_names, _by_read_names, _by_marks):
        for first, second in permutations(files, 2):
            free = {first.path, second.path}.isdisjoint({*mates, *mates.values()})
            if free and pairing(first, second):
                mates[first.path] = second.path
    return {path: mates.get(path) for path in paths if path not in mates.values()}


def library_of(first: ReadFile, mates: FilePath | None = None) -> Library:
    if mates is None:
        return Library((first,), _stem(first))
    second = read_file(mates)
    if second is None or first.format not in _BARE or second.format not in _BARE:
        raise InputError(f"this and {first.path.name} are not two files of FASTQ or FASTA", mates)
    return Library((first, second), _by_file_names(first, second) or _stem(first))


def _by_file_names(first: ReadFile, second: ReadFile) -> str:
    """What two names such as run_R1 and run_R2 share, or nothing."""
    one, other = _stem(first), _stem(second)
    (_, mate), (_, other_mate) = _mate_mark(first), _mate_mark(second)
    if first.path.parent != second.path.parent or (mate and mate == other_mate):
        return ""
    for a in _MATE_IN_A_FILE_NAME.finditer(one):
        for b in _MATE_IN_A_FILE_NAME.finditer(other):
            firsts = [(each[1] or each[2]).lower() in _FIRST_MATES for each in (a, b)]
            rest = one[: a.start()], one[a.end() :]
            if firsts == [True, False] and rest == (other[: b.start()], other[b.end() :]):
                return (rest[0].rstrip("._-") + rest[1].removeprefix("P")).strip("._-") or "reads"
    return ""


def _by_read_names(first: ReadFile, second: ReadFile) -> bool:
    return _by_marks(first, second) and _mate_mark(first)[0] == _mate_mark(second)[0]


def _by_marks(first: ReadFile, second: ReadFile) -> bool:
    """First mates and second ones were meant as a pair, even if they then do not match."""
    return (_mate_mark(first)[1], _mate_mark(second)[1]) == ("1", "2")


def _mate_mark(file: ReadFile) -> tuple[str, str]:
    """The first read's name and which mate it says that it is, or two empty words."""
    found = _MATE.match(file.head[1:].partition("\n")[0])
    return (found[1], found[2] or found[3]) if found else ("", "")


def _stem(file: ReadFile) -> str:
    return stem_of(re.sub(r"(?i)(?<=.)\.(bz2|xz|bgz)$", "", file.path.name))
