"""What to call the genomes of a set."""

import re
from collections import Counter
from collections.abc import Sequence

from cristae.curation.document import Document
from cristae.formats.names import UNKNOWN_ORGANISM

_BINOMIAL = re.compile(
    r"\[?[A-Z][a-z]+\]? (?:(?:sp|cf|aff)\b\.? \S+|(?:x )?[a-z][a-z-]{2,}\b(?![=:]))"
)
_PREFIX = re.compile(r"(?:[A-Z][A-Za-z_]*: |[A-Z]{1,6} ?[0-9]{5,}(?:\.[0-9]+)? )*")
"""A database's flags, such as TPA_asm: and UNVERIFIED:, or an accession."""
_NO_TAXA = re.compile(
    r"\b(?:mito\w*|mtdna|complete|partial|genome|contig|scaffold|node|chromosome|circular\w*|"
    r"linear|assembl\w*|sequence|consensus|final|draft|polished|sample|isolate|strain|reads|"
    r"length|unknown|test|new|old|reference|from|with|the|and)s?\b",
    re.IGNORECASE,
)
"""The words of assemblers and of file names that look like a genus or an epithet."""
_ACCESSION = re.compile(r"[A-Z]{1,6}_?[0-9]{5,}")


def titles_of(documents: Sequence[Document]) -> list[str]:
    """What to call each genome: its organism, with the sequence's name where that is needed.

    An assembler's contig_1 tells nothing, so it goes by its file's name, unless all share that.
    """
    one_file = len(documents) > 1 and len({each.file_name for each in documents}) == 1
    leads = [organism_of(each) or ("" if one_file else _sample(each)) for each in documents]
    counts = Counter(leads)

    def title(lead: str, name: str) -> str:
        if lead and counts[lead] == 1:
            return lead
        return _spaced(name) if lead and lead in _spaced(name) else f"{lead} {name}".strip()

    return [title(lead, each.genome.name) for lead, each in zip(leads, documents, strict=True)]


def with_short_genus(title: str) -> str:
    """As "F. culmorum", if it begins with a binomial."""
    if not (found := _BINOMIAL.match(title)) or _NO_TAXA.search(found[0]):
        return title
    return f"{title.lstrip('[')[0]}. {title.partition(' ')[2]}"


def organism_of(document: Document) -> str:
    """The stated one, or else a binomial that begins its description, name or file's name."""
    if document.organism not in ("", UNKNOWN_ORGANISM):
        return document.organism
    genome = document.genome
    for text in map(_spaced, (genome.description, genome.name, _stem(document.file_name))):
        prefix = _PREFIX.match(text)
        found = _BINOMIAL.match(text, prefix.end() if prefix else 0)
        if found and not _NO_TAXA.search(found[0]):
            return found[0]
    return ""


def _sample(document: Document) -> str:
    """The file's name, unless the sequence's own says as much."""
    name, stem = document.genome.name, _stem(document.file_name)
    return "" if _ACCESSION.match(name) or stem in name else stem


def _stem(file: str) -> str:
    return re.sub(r"(?:\.[A-Za-z][A-Za-z0-9]{0,4})?(?:\.(?:gz|bz2|xz))?$", "", file, count=1)


def _spaced(text: str) -> str:
    """But for the underscore of TPA_asm: and its like, which is in no name."""
    return re.sub(r"_(?![A-Za-z]+:)|\|", " ", text)
