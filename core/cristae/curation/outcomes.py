"""What a correction would do to the proteins, for the curator to see before it is made."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from cristae.curation.document import Document
from cristae.curation.renumbering import REACH, renumbered_feature
from cristae.genome import Feature, Genome
from cristae.genome.replacement import Replacement, common_ends
from cristae.genome.runs import is_skip
from cristae.genome.translation import short_stop, translate

_FLANK = 20
"""Residues that are shown on each side of the first that changes."""


class Outcome(NamedTuple):
    """`before` and `after` are the protein around the first residue that changes."""

    summary: str
    sound: bool
    before: str = ""
    after: str = ""


def outcomes(document: Document, change: Replacement, features: Iterable[Feature]) -> list[Outcome]:
    """One for each feature that it would remove, and each protein whose bases it changes."""
    after = replace(document, genome=change.result, features=(), signals=(), reads=())
    found = []
    for old in features:
        if change.distance(old.span.start, old.span.end) > REACH:
            continue
        if not (new := renumbered_feature(old, change, after)):
            found.append(Outcome(f"{old.name} is removed", sound=False))
        elif old.codes and _reading(new, after.genome) != _reading(old, document.genome):
            found.append(_outcome(old, new, document.genome, after.genome))
    return found


def _reading(cds: Feature, genome: Genome) -> tuple[str, int]:
    return cds.bases(genome), len(cds.parts)


def _outcome(old: Feature, new: Feature, before: Genome, after: Genome) -> Outcome:
    was, now = translate(old, before), translate(new, after)
    protein, flaws = now.removesuffix("*"), []
    if stops := protein.count("*"):
        flaws.append(f"{stops:,} inner stop{'s' if stops > 1 else ''}")
    if not new.partial_stop and not now.endswith("*") and not short_stop(new, after):
        spare = (len(new.bases(after)) - new.phase) % 3
        flaws.append("a broken frame" if spare else "no stop codon")
    if not new.partial_start and was.startswith("M") and not now.startswith("M"):
        flaws.append("no start codon")
    if not new.has("ribosomal_slippage") and any(is_skip(i) for r in new.runs for i in r.introns):
        flaws.append("a frameshift left")
    state = f"with {' and '.join(flaws)}" if flaws else "in one open frame"
    summary = f"{new.name} has {len(protein):,} residues, {state}"
    if was == now and len(old.parts) == len(new.parts):
        return Outcome(f"{summary}, and its protein is the same", not flaws)
    first = common_ends(was, now)[0]
    shown = slice(max(first - _FLANK, 0), first + _FLANK + 1)
    return Outcome(summary, not flaws, was[shown], now[shown])
