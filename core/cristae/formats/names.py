"""Names of sequences: keeping them distinct, and matching those of one file with another's."""

import re
from collections.abc import Iterable, Sequence

from cristae.errors import InputError
from cristae.genome import Record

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


def gene_ids(records: Sequence[Record]) -> list[list[str]]:
    """For each record, an ID for each gene: unique over all, and needing no escape anywhere."""
    taken = {record.genome.name for record in records}

    def claim(text: str) -> str:
        plain = identifier = re.sub(r"[^A-Za-z0-9_.-]", "_", text)
        copy = 1
        while identifier in taken:
            copy += 1
            identifier = f"{plain}_{copy}"
        taken.add(identifier)
        return identifier

    return [
        [claim(f"{record.genome.name}_{gene.name or 'orf'}") for gene in record.genes]
        for record in records
    ]
