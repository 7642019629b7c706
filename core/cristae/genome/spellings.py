"""A gene's name among the words that annotators and editors put around it."""

import re
from dataclasses import replace

from cristae.genome.clade import Clade
from cristae.genome.feature import Feature

NAMING = ("gene", "label", "Name", "name", "standard_name", "gene_name", "gene_id")
"""The qualifiers in which programs give a name, the likeliest first."""

_PREFIX = re.compile(r"(?:gene|cds|transcript|mrna)[-_: ]", re.IGNORECASE)
_SUFFIX = re.compile(
    r"(?:[-_ ](?:cds|gene|protein|mrna|partial|copy[-_ ]?[0-9]?|[0-9]{1,2}|[a-h])"
    r"| ?\((?:copy |partial)?[0-9]{0,2}\)|\.[0-9])$",
    re.IGNORECASE,
)
_COPY = re.compile(r"[0-9][-_ ][0-9]$")
_MOST_SUFFIXES = 3


def family_meant(clade: Clade, name: str) -> str | None:
    """As `cox2` for `COX2 CDS`, and for MITOS's copy `cox2_0` and its piece `cox2-a`."""
    name = name.strip()
    name = name[found.end() :] if (found := _PREFIX.match(name)) else name
    for _ in range(_MOST_SUFFIXES + 1):
        # Spellings drop separators, and cox1_1 is no cox11.
        if not _COPY.search(name) and (family := clade.family_of(name)):
            return family
        name = _SUFFIX.sub("", name)
    return None


def with_family(feature: Feature, clade: Clade) -> Feature:
    """A CDS goes by its family's name, if its /gene means one."""
    family = family_meant(clade, feature.get("gene")) if feature.kind == "CDS" else None
    return replace(feature, gene_name=family) if family else feature
