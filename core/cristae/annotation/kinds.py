"""The kinds of feature that can be predicted."""

from collections.abc import Iterable
from enum import StrEnum

from cristae.errors import InputError


class FeatureKind(StrEnum):
    """What can be predicted. Cores are evidence: they show only as the groups of introns."""

    PROTEINS = "proteins"
    TRNAS = "trnas"
    RRNAS = "rrnas"
    ORFS = "orfs"
    CORES = "cores"


def feature_kinds(words: str | Iterable[str]) -> frozenset[FeatureKind]:
    """From names, or a text that lists them. `all` stands for every kind."""
    names = words.lower().replace(",", " ").split() if isinstance(words, str) else list(words)
    for name in names or [""]:
        if name != "all" and name not in set(FeatureKind):
            raise InputError(
                f"the features are all, or any of {', '.join(FeatureKind)}; not {name!r}"
            )
    return frozenset(FeatureKind if "all" in names else map(FeatureKind, names))
