"""Edits of the genome as a whole."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from cristae.curation.document import Change, Document
from cristae.errors import EditError
from cristae.genome import Feature, Gene, Genome
from cristae.genome.correction import Correction
from cristae.genome.feature_genes import retranslated, with_translation
from cristae.genome.translation import is_spelt
from cristae.hints import Hint, Pin

_Placed = TypeVar("_Placed", Gene, Feature, Hint, Pin, Correction)


def set_code(document: Document, number: int) -> Change:
    """Every CDS is translated afresh, but for one with an /exception and a protein of its own."""
    genome = replace(document.genome, code=number)

    # The clade that the code names, if no model or lineage names one.
    clade = replace(document, genome=genome).clade

    def recoded(cds: Feature) -> Feature:
        if cds.kind != "CDS":
            return cds
        own = cds.has("exception") and not (
            is_spelt(cds, genome) and with_translation(cds, document.genome) == cds
        )
        cds = cds.with_qualifier("transl_table", str(number))
        if own:
            return cds
        return retranslated(cds, genome, clade) if cds.runs else cds.without("translation")

    new = replace(document, genome=genome, features=tuple(map(recoded, document.features)))
    return Change(f"Use genetic code {number}", new)


def set_topology(document: Document, *, circular: bool) -> Change:
    """Hints, pins and reference genes over the origin rest while the genome is linear."""
    if circular and document.genome.nuclear:
        raise EditError("a nuclear model reads every sequence as linear")
    genome = replace(document.genome, circular=circular)
    crossing = [
        each.name
        for each in document.features
        if not all(genome.holds(p.span) for m in each.members for p in m.local_parts)
    ]
    if crossing and not circular:
        raise EditError(
            f"the origin lies in {', '.join(crossing)}; move it before making the genome linear"
        )
    placed = (_with_members(each, lambda m: m.placed(genome)) for each in document.features)
    new = replace(document, genome=genome, features=tuple(placed))
    return Change(f"Make {genome.name} {genome.topology}", new)


def set_organism(document: Document, organism: str) -> Change:
    """In the source features and the header too."""
    if not (organism := " ".join(organism.split())):
        raise EditError("an organism's name cannot be empty")
    features = tuple(
        each.with_qualifier("organism", organism) if each.kind == "source" else each
        for each in document.features
    )
    fields = tuple(
        (key, "\n".join([organism, *text.split("\n")[1:]]) if key == "ORGANISM" else text)
        for key, text in document.header.fields
    )
    header = replace(document.header, fields=fields)
    new = replace(document, organism=organism, features=features, header=header)
    return Change("Name the organism", new)


def move_origin(document: Document, origin: int) -> Change:
    """The base at `origin` becomes the first."""
    if not document.genome.circular:
        raise EditError(f"{document.genome.name} is linear, so its origin cannot move")
    origin = document.genome.wrap(origin)
    genome, title = document.genome.rotated(origin), f"Move the origin to {origin + 1:,}"

    def move(thing: _Placed) -> _Placed:
        return thing.shifted(-origin, genome)

    if not origin:
        return Change(title, document)
    signals = tuple(each.rotated(origin) for each in document.signals)
    reads = tuple(each.rotated(origin, document.genome) for each in document.reads)
    return Change(title, replace(_moved(document, genome, move), signals=signals, reads=reads))


def reverse_complement(document: Document) -> Change:
    genome = document.genome.reverse_complement()
    # What rests over the origin of a linear genome must be right once it is a circle again.
    circle = replace(genome, circular=True)

    def move(thing: _Placed) -> _Placed:
        return thing.mirrored(genome if isinstance(thing, Feature | Correction) else circle)

    signals = tuple(each.mirrored() for each in document.signals)
    reads = tuple(each.mirrored(document.genome) for each in document.reads)
    new = replace(_moved(document, genome, move), signals=signals, reads=reads)
    return Change("Reverse-complement", new)


def _moved(document: Document, genome: Genome, move: Callable) -> Document:
    def moved(feature: Feature) -> Feature:
        # The old order went by the old positions, so the ranks are dropped.
        return _with_members(feature, lambda member: replace(move(member), rank=0))

    weights = {move(hint): weight for hint, weight in document.bonuses.weights.items()}
    return replace(
        document,
        genome=genome,
        features=tuple(map(moved, document.features)),
        hints=tuple(map(move, document.hints)),
        bonuses=replace(document.bonuses, weights=weights),
        pins=tuple(map(move, document.pins)),
        reference=tuple(map(move, document.reference)),
        imported=tuple(
            replace(each, features=tuple(map(move, each.features))) for each in document.imported
        ),
        corrections=tuple(sorted(map(move, document.corrections))),
    )


def _with_members(feature: Feature, change: Callable[[Feature], Feature]) -> Feature:
    return replace(change(feature), companions=tuple(map(change, feature.companions)))
