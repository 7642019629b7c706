"""A CDS that goes on in other records. Only its own record lists its edit sites."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from cristae.genome.codes import GeneticCode
from cristae.genome.feature import Feature
from cristae.genome.sequence import Genome


def records_named(feature: Feature) -> list[str]:
    """The other records that have a part of it, from 5' to 3'."""
    return list(dict.fromkeys(part.remote for part in feature.parts if part.remote))


def whole_bases(feature: Feature, genome: Genome, others: Iterable[Genome]) -> str | None:
    """Its spliced sequence, or None if a part is on none of these genomes."""
    by_name = {other.name: other for other in others} | {"": genome}
    held = (p.remote in by_name and by_name[p.remote].holds(p.span) for p in feature.parts)
    if not all(held):
        return None
    return "".join(by_name[part.remote].fetch(part.span, part.strand) for part in feature.parts)


def implied_edits(cds: Feature, bases: str, code: GeneticCode) -> list[int] | None:
    """The fewest Cs that must be U for its bases to spell its /translation. None if none do."""
    protein = cds.get("translation") + ("" if cds.partial_stop else "*")
    if (len(bases) - cds.phase) // 3 != len(protein):
        return None
    edits: list[int] = []
    for number, residue in enumerate(protein):
        first = cds.phase + 3 * number
        ways = (
            way
            for way, codon in _edited_forms(bases[first : first + 3])
            if residue in ("X", code.translate(codon))
        )
        if (way := next(ways, None)) is None and number:  # Any start is read as M.
            return None
        edits += (first + at for at in way or ())
    return edits


def _edited_forms(codon: str) -> Iterator[tuple[tuple[int, ...], str]]:
    places = [at for at, base in enumerate(codon) if base == "C"]
    for count in range(len(places) + 1):
        for way in combinations(places, count):
            yield way, "".join("T" if at in way else base for at, base in enumerate(codon))
