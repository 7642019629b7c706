"""Names of sequences: keeping them distinct, and matching those of one file with another's."""

import re
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import TypeVar

from anyascii import anyascii

from cristae.errors import InputError
from cristae.formats.text import stem_of
from cristae.genome import Genome, Record

MOST_RECORDS = 500_000
"""In one file: several times the contigs of a poor assembly of a fungus."""
UNKNOWN_ORGANISM = "unidentified"
"""The name in NCBI's taxonomy, for a format that demands one."""
LONGEST_NAME = 50
"""Letters of a sequence's name that NCBI's validator takes."""
LONGEST_MADE = 20
"""Letters of a name that is made for NCBI. A longer one may run into the length on a LOCUS line."""

OnError = Callable[[InputError], None] | None
"""Takes the error of one record among several, which is then left out."""
Entry = TypeVar("Entry")

_MOST_LISTED = 10
_LEGAL = re.compile("[A-Za-z0-9][A-Za-z0-9_.-]*")
_ACCESSION = re.compile(r"[A-Z]{1,6}_?[0-9]{5,}")
_BEFORE_A_GENE = re.compile("_(?=[A-Za-z])")
_VERSION = re.compile(r"\.[0-9]+$")


def distinct_records(
    entries: Iterable[tuple[int, Entry]], parse: Callable[[Entry], Record], on_error: OnError
) -> list[Record]:
    """The record of each entry, given with its line. If none is good, the first error is raised."""
    records, errors = [], []
    for line, entry in entries:
        try:
            records.append((parse(entry), line))
        except InputError as error:
            errors.append(error)
    if errors and not (on_error and records):
        raise errors[0]
    require_distinct((record.genome.name, line) for record, line in records)
    if on_error:
        for each in errors:
            on_error(each)
    return [record for record, _ in records]


def require_distinct(names: Iterable[tuple[str, int]]) -> None:
    """Refuse a repeated name among pairs of a name and its line."""
    first: dict[str, int] = {}
    for name, line in names:
        if first.setdefault(name, line) != line:
            raise InputError(f"the name {name!r} is repeated from line {first[name]}", line=line)


def name_matcher(known: Iterable[str]) -> Callable[[str], str | None]:
    """Finds the same name, or else the only one that differs in an accession's version suffix."""
    versions: dict[str, set[str]] = {}
    for other in known:
        versions.setdefault(_VERSION.sub("", other), set()).add(other)

    def match(name: str) -> str | None:
        close = versions.get(bare := _VERSION.sub("", name), set())
        if name in close:
            return name
        if bare != name and not _ACCESSION.fullmatch(bare):
            close = close & {bare}  # contig.1 is not contig.2
        return next(iter(close)) if len(close) == 1 else None

    return match


def listing(names: Iterable[str]) -> str:
    """Names for a message, cut short if there are many."""
    every = list(names)
    more = f" and {len(every) - _MOST_LISTED} more" if len(every) > _MOST_LISTED else ""
    return ", ".join(every[:_MOST_LISTED]) + more or "none"


class Identifiers:
    """Hands out IDs that are unique over some records, and need no escape anywhere."""

    def __init__(self, records: Sequence[Record]) -> None:
        self._taken = {record.genome.name for record in records}
        self._copies: dict[str, int] = {}
        self._prefixes = {record.genome.name: record.id_prefix for record in records}

    def claim(self, genome: Genome, name: str) -> str:
        prefix = self._prefixes.get(genome.name) or genome.name
        plain = identifier = _plain(f"{prefix}_{name or 'orf'}")
        while identifier in self._taken:
            self._copies[plain] = self._copies.get(plain, 1) + 1
            identifier = f"{plain}_{self._copies[plain]}"
        self._taken.add(identifier)
        return identifier


def id_prefixes(names: Sequence[str]) -> list[str]:
    """For sequences that are written apart and then joined: prefixes that keep their IDs apart."""
    # A sequence named a_cox1 has the ID that the cox1 of a sequence named a would get.
    taken = {n[: at.start()] for n in map(_plain, names) for at in _BEFORE_A_GENE.finditer(n)}
    prefixes = []
    for name in map(_plain, names):
        prefix, copy = name, 1
        while prefix in taken:
            copy += 1
            prefix = f"{name}.{copy}"
        taken.add(prefix)
        prefixes.append(prefix)
    return prefixes


def legal_names(records: Sequence[Record]) -> list[str]:
    return submitted_names([record.genome.name for record in records])


def submitted_names(names: Sequence[str], longest: int = LONGEST_NAME) -> list[str]:
    """Those under which NCBI takes these sequences. A legal one stays, if it is the first."""
    kept = [is_legal(name, longest) for name in names]
    wanted = [n if ok else _legal(n, LONGEST_MADE) for n, ok in zip(names, kept, strict=True)]
    return distinct_names(wanted, longest, kept)


def unique_titles(sequences: Sequence[tuple[str, str]]) -> list[str]:
    """For pairs of a name and its file's. A name that is repeated gives way to the file's stem,
    or follows that if the file has other sequences too.
    """
    names, files = (Counter(pair[at] for pair in sequences) for at in (0, 1))

    def title(name: str, file: str) -> str:
        stem = one_word(stem_of(file))
        return (
            name if names[name] == 1 or not file else f"{stem}_{name}" if files[file] > 1 else stem
        )

    return [title(*each) for each in sequences]


def is_legal(name: str, longest: int = LONGEST_NAME) -> bool:
    return len(name) <= longest and bool(_LEGAL.fullmatch(name))


def distinct_names(
    names: Sequence[str], longest: int = LONGEST_NAME, kept: Sequence[bool] = ()
) -> list[str]:
    """Legal names that differ in more than their case. Those to be `kept` choose first."""
    found: dict[int, str] = {}
    taken: set[str] = set()
    for at in sorted(range(len(names)), key=lambda at: not (kept and kept[at])):
        name = first = names[at] if is_legal(names[at], longest) else _legal(names[at], longest)
        copies = count(2)
        while name.lower() in taken:
            ending = f"_{next(copies)}"
            name = first[: longest - len(ending)] + ending
        taken.add(name.lower())
        found[at] = name
    return [found[at] for at in range(len(names))]


def _legal(name: str, longest: int) -> str:
    """Long names often differ only at their ends, so one that is cut ends in a checksum."""
    plain = re.sub("_+", "_", _plain(anyascii(name))).strip("_.-") or "sequence"
    if len(plain) <= longest:
        return plain
    return f"{plain[: longest - 5].rstrip('_.-')}_{zlib.crc32(name.encode()) % 16**4:04x}"


def _plain(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9_.-]", "_", text)


def one_word(name: str) -> str:
    return "_".join(name.split())
