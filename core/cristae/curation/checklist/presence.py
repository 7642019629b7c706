"""What a feature says of the presence of a gene. The checks and the checklist both ask here."""

import re
from collections.abc import Collection, Iterable

from cristae.genome import Clade, Feature
from cristae.genome.marks import is_fragment, is_plastid

SUBUNITS = {
    "rns": re.compile(r"rns|rrnS|ssu|small|s-rRNA|1[2589] ?S|rrn1[2589]", re.IGNORECASE),
    "rnl": re.compile(r"rnl|rrnL|lsu|large|l-rRNA|2[13568] ?S|rrn2[13568]", re.IGNORECASE),
}
HALVES = {"ccmF": ("ccmFN", "ccmFC"), "ccmFN": ("ccmFN1", "ccmFN2")}
"""Genes that some genomes have as two."""

_EITHER_SUBUNIT = re.compile(r"16 ?S|rrn16", re.IGNORECASE)
"""An animal's large rRNA, and the small one of a genome that has a 23S."""


def family_named(feature: Feature, clade: Clade) -> str | None:
    """The family of which it is a CDS, a pseudogene or a fragment."""
    counts = feature.kind == "CDS" or feature.pseudo or is_fragment(feature)
    if not counts or is_plastid(feature):
        return None
    return clade.family_of(feature.gene_name or feature.name)


def stand_ins(family: str, present: Collection[str]) -> tuple[str, ...]:
    """The genes that are present in its place: its two halves, or one that it is half of."""
    if halves := HALVES.get(family):
        found = [(half,) if half in present else _halves_in(half, present) for half in halves]
        if all(found):
            return tuple(name for names in found for name in names)
    whole = next((name for name, halves in HALVES.items() if family in halves), None)
    if whole is None:
        return ()
    return (whole,) if whole in present else tuple(_wholes_in(whole, present))


def subunits(features: Iterable[Feature]) -> dict[str, list[Feature]]:
    """The rRNAs that are rns, and those that are rnl."""
    found: dict[str, list[Feature]] = {name: [] for name in SUBUNITS}
    either = []
    for each in features:
        if each.kind == "rRNA" and not is_plastid(each):
            words = f"{each.name} {each.get('product')}"
            if name := next((n for n, p in SUBUNITS.items() if p.search(words)), None):
                found[name].append(each)
            elif _EITHER_SUBUNIT.search(words):
                either.append(each)
    found["rns" if found["rnl"] and not found["rns"] else "rnl"] += either
    return found


def _halves_in(family: str, present: Collection[str]) -> tuple[str, ...]:
    halves = HALVES.get(family, ())
    return halves if all(half in present for half in halves) else ()


def _wholes_in(family: str, present: Collection[str]) -> list[str]:
    return [name for name, halves in HALVES.items() if family in halves and name in present]
