"""What to call the genomes of a set."""

import re
from collections import Counter
from collections.abc import Sequence

from cristae.curation.document import Document

_BINOMIAL = re.compile(r"\[?[A-Z][a-z]+\]? (?:(?:sp|cf|aff)\. \S+|[a-z][a-z-]{2,})\b")
_NO_EPITHETS = ("mitochondri", "complete", "genome", "contig", "circular", "assembly", "sequence")


def titles_of(documents: Sequence[Document]) -> list[str]:
    """What to call each genome: its organism, with the sequence's name where that is needed."""
    organisms = list(map(_organism, documents))
    counts = Counter(organisms)
    return [
        organism if organism and counts[organism] == 1 else f"{organism} {each.genome.name}".strip()
        for each, organism in zip(documents, organisms, strict=True)
    ]


def _organism(document: Document) -> str:
    """The stated one, or else a binomial that begins the description, as in NCBI's FASTA."""
    if document.organism:
        return document.organism
    found = _BINOMIAL.match(document.genome.description)
    return found[0] if found and not found[0].split()[1].startswith(_NO_EPITHETS) else ""
