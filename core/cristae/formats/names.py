"""Names of sequences: keeping them distinct, and matching those of one file with another's."""

import re
from collections.abc import Iterable, Sequence

from cristae.errors import InputError
from cristae.genome import Genome, Record

UNKNOWN_ORGANISM = "unidentified"
"""The name in NCBI's taxonomy, for a format that demands one."""

_MOST_LISTED = 10
_ACCESSION = re.compile(r"[A-Z]{1,6}_?[0-9]{5,}")
_VERSION = re.compile(r"\.[0-9]+$")


def require_distinct(names: Iterable[tuple[str, int]]) -> None:
    """Refuse a repeated name among pairs of a name and its line."""
    first: dict[str, int] = {}
    for name, line in names:
        if first.setdefault(name, line) != line:
            raise InputError(f"the name {name!r} is repeated from line {first[name]}", line=line)


def matching_name(name: str, known: Sequence[str]) -> str | None:
    """The same name, or else the only one that differs in an accession's version suffix."""
    if name in known:
        return name
    bare = _VERSION.sub("", name)
    close = [other for other in known if _VERSION.sub("", other) == bare]
    if bare != name and not _ACCESSION.fullmatch(bare):
        close = [other for other in close if other == bare]  # contig.1 is not contig.2
    return close[0] if len(close) == 1 else None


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

    def claim(self, genome: Genome, name: str) -> str:
        plain = identifier = re.sub(r"[^A-Za-z0-9_.-]", "_", f"{genome.name}_{name or 'orf'}")
        while identifier in self._taken:
            self._copies[plain] = self._copies.get(plain, 1) + 1
            identifier = f"{plain}_{self._copies[plain]}"
        self._taken.add(identifier)
        return identifier


def one_word(name: str) -> str:
    return "_".join(name.split())
