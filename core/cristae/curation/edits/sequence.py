"""Edits of the genome as a whole."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from cristae.curation.curated import Curated, Member
from cristae.curation.document import Change, Document
from cristae.curation.grouping import shape_of
from cristae.curation.translation import retranslated
from cristae.errors import EditError
from cristae.genome import Gene, Genome, genetic_code
from cristae.genome.feature import GenomeFeature
from cristae.hints import Hint, Pin

_Placed = TypeVar("_Placed", Gene, GenomeFeature, Hint, Pin)


def set_code(document: Document, number: int) -> Change:
    """Every CDS is translated afresh, but for those whose /exception says that it cannot be."""
    genome = replace(document.genome, code=number)

    def recoded(curated: Curated) -> Curated:
        cds = curated.feature
        if cds.kind != "CDS":
            return curated
        cds = cds.with_qualifier("transl_table", str(number))
        if curated.shape and not cds.has("exception"):
            cds = replace(retranslated(cds, curated.shape, genome), parts=cds.parts)
        elif cds.has("translation") and not cds.has("exception"):
            cds = _retranslated_whole(cds, genome)
        return replace(curated, main=replace(curated.main, feature=cds))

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
        if not all(genome.holds(p.span) for m in each.members for p in m.feature.local_parts)
    ]
    if crossing and not circular:
        raise EditError(
            f"the origin lies in {', '.join(crossing)}; move it before making the genome linear"
        )

    def placed(curated: Curated) -> Curated:
        new = _with_features(curated, lambda m: replace(m, feature=m.feature.placed(genome)))
        return new if new.shape else replace(new, shape=shape_of(new.feature, genome))

    new = replace(document, genome=genome, features=tuple(map(placed, document.features)))
    return Change(f"Make {genome.name} {genome.topology}", new)


def set_organism(document: Document, organism: str) -> Change:
    """In the source features and the header too."""
    if not (organism := " ".join(organism.split())):
        raise EditError("an organism's name cannot be empty")
    features = tuple(
        replace(
            each, main=replace(each.main, feature=each.feature.with_qualifier("organism", organism))
        )
        if each.kind == "source"
        else each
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
    return Change(title, replace(_moved(document, genome, move), signals=signals))


def reverse_complement(document: Document) -> Change:
    genome = document.genome.reverse_complement()
    # What rests over the origin of a linear genome must be right once it is a circle again.
    circle = replace(genome, circular=True)

    def move(thing: _Placed) -> _Placed:
        return thing.mirrored(genome if isinstance(thing, GenomeFeature) else circle)

    signals = tuple(each.mirrored() for each in document.signals)
    return Change("Reverse-complement", replace(_moved(document, genome, move), signals=signals))


def _moved(document: Document, genome: Genome, move: Callable) -> Document:
    def moved(curated: Curated) -> Curated:
        # The old order went by the old positions, so the ranks are dropped.
        new = _with_features(curated, lambda member: Member(move(member.feature)))
        stays = new.feature == curated.feature  # As the source feature does.
        return new if stays else replace(new, shape=new.shape and move(new.shape))

    weights = {move(hint): weight for hint, weight in document.bonuses.weights.items()}
    return replace(
        document,
        genome=genome,
        features=tuple(map(moved, document.features)),
        hints=tuple(map(move, document.hints)),
        bonuses=replace(document.bonuses, weights=weights),
        pins=tuple(map(move, document.pins)),
        reference=tuple(map(move, document.reference)),
    )


def _with_features(curated: Curated, change: Callable[[Member], Member]) -> Curated:
    companions = tuple(map(change, curated.companions))
    return replace(curated, main=change(curated.main), companions=companions)


def _retranslated_whole(cds: GenomeFeature, genome: Genome) -> GenomeFeature:
    """For a CDS that no run of exons describes, such as a trans-spliced one."""
    if cds.has("transl_except") or len(cds.local_parts) < len(cds.parts):
        return cds.without("translation")
    assert genome.code is not None
    code, dna = genetic_code(genome.code), cds.bases(genome)[int(cds.get("codon_start") or 1) - 1 :]
    protein = code.translate(dna).removesuffix("*")
    keeps_start = dna[:3] in code.starts and cds.get("translation").startswith("M")
    return cds.with_qualifier("translation", "M" + protein[1:] if keeps_start else protein)
