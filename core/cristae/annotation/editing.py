"""C-to-U editing of predicted genes: the sites, the exception and the edited protein."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from cristae.alignment.proteins.edit_sites import cytosines, edited_places
from cristae.genome import Feature, Genome, Part, Span, genetic_code
from cristae.genome.codes import EDITED_START, EDITED_STOPS
from cristae.genome.translation import C_TO_U, EDITING
from cristae.models import Model

_cytosines = lru_cache(maxsize=512)(cytosines)
"""Each decoding is described afresh, and few of its genes are new."""


def predicted_edits(
    genome: Genome, model: Model, genes: Sequence[tuple[Feature, str]]
) -> list[list[int]]:
    """For each CDS of a genome, which comes with its bases, the places there that are edited."""
    if model.editing is None:
        return [[] for _ in genes]
    code = genetic_code(genome.code or model.usual_code)
    found = {
        number: _cytosines(bases[cds.phase :], profile, code)
        for number, (cds, bases) in enumerate(genes)
        if (profile := model.profile_of(cds.gene_name or "")) and profile.edits.size
    }
    places = dict(zip(found, edited_places(list(found.values()), model.editing), strict=True))
    return [
        sorted({*(at + cds.phase for at in places.get(number, ())), *_at_the_ends(cds, bases)})
        for number, (cds, bases) in enumerate(genes)
    ]


def _at_the_ends(cds: Feature, bases: str) -> Iterator[int]:
    if not cds.partial_start and bases.startswith(EDITED_START):
        yield 1
    if not cds.partial_stop and bases.endswith(EDITED_STOPS):
        yield len(bases) - 3


def with_edits(
    genome: Genome, cds: Feature, bases: str, places: Sequence[int]
) -> tuple[Feature, list[Feature]]:
    """The CDS with its exception and edited protein, and a feature for each site on this genome."""
    if not places:
        return cds, []
    assert genome.code
    letters = list(bases)
    for at in places:
        letters[at] = "T"
    protein = genetic_code(genome.code).translate("".join(letters[cds.phase :])).removesuffix("*")
    protein = protein if cds.partial_start else "M" + protein[1:]
    cds = cds.with_qualifier("exception", EDITING)
    cds = cds.with_qualifier("translation", protein.replace("*", "X"))
    said = ("gene", cds.get("gene")), ("note", C_TO_U)
    sites, before = [], 0
    for part in cds.parts:
        span = part.span
        for into in (at - before for at in places if 0 <= at - before < len(span)):
            at = genome.wrap(span.start + into if part.strand > 0 else span.end - 1 - into)
            if not part.remote:
                sites.append(Feature("misc_feature", (Part(Span(at, at + 1), part.strand),), said))
        before += len(span)
    return cds, sites
