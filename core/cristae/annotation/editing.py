"""C-to-U editing of predicted genes: the sites, the exception and the edited protein."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins.edit_sites import cytosines, edited_places
from cristae.annotation.read_edits import Place, ReadEdits
from cristae.genome import Feature, Genome, Part, Span, Strand, genetic_code
from cristae.genome.codes import EDITED_START, EDITED_STOPS
from cristae.genome.translation import C_TO_U, EDITING, SEEN_IN_READS
from cristae.hints.reads import ReadSet
from cristae.models import Model

NO_STOP_SEEN = "RNA reads do not show the edit that would make its stop codon"

_cytosines = lru_cache(maxsize=512)(cytosines)
"""Each decoding is described afresh, and few of its genes are new."""


class Edit(NamedTuple):
    """`at` counts the bases of the CDS before it. Its `place` is 0 if it is on another record."""

    at: int
    place: Place
    seen: bool = False


def edits_of(
    genome: Genome, model: Model, genes: Sequence[tuple[Feature, str]], reads: Sequence[ReadSet]
) -> list[list[Edit]]:
    """For each CDS, which comes with its bases: as RNA reads have it, and elsewhere as predicted.

    Genes that overlap share their sites, as a record's reader will take them to. No site makes a
    stop inside a gene, for it is the curator who must then move the gene's end.
    """
    if not model.clade.edits_rna:
        return [[] for _ in genes]
    evidence, code = ReadEdits(reads), genetic_code(genome.code or model.usual_code)
    places = [_places(cds, genome) for cds, _ in genes]
    likely = predicted_edits(genome, model, genes)
    ends = {own[at] for gene, own in zip(genes, places, strict=True) for at in _at_the_ends(*gene)}
    sites = evidence.usual | {
        place
        for offsets, own in zip(likely, places, strict=True)
        for at in offsets
        if (place := own[at]) and not evidence.refute(place, at_an_end=place in ends)
    }
    for (cds, bases), own in zip(genes, places, strict=True):
        found = {at: place for at, place in enumerate(own) if place in sites}
        edited, last = _edited(bases, found), len(bases) - 3
        for at, place in found.items():
            first = at - (at - cds.phase) % 3
            if first < last and edited[first : first + 3] in code.stops:
                sites.discard(place)
    return [
        [
            Edit(at, place, place in evidence.seen)
            for at, place in enumerate(own)
            if (place in sites if place else at in offsets)
        ]
        for offsets, own in zip(likely, places, strict=True)
    ]


def _places(cds: Feature, genome: Genome) -> list[Place]:
    """That of each base from 5' to 3', and 0 for one on another record."""
    places: list[Place] = []
    for part in cds.parts:
        own = np.arange(part.span.start, part.span.end)[:: part.strand] % len(genome) + 1
        places += (own * (0 if part.remote else int(part.strand))).tolist()
    return places


def _edited(bases: str, offsets: Iterable[int]) -> str:
    letters = list(bases)
    for at in offsets:
        letters[at] = "T"
    return "".join(letters)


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
    genome: Genome, cds: Feature, bases: str, edits: Sequence[Edit]
) -> tuple[Feature, list[Feature]]:
    """The CDS with its exception and edited protein, and a feature for each site on this genome."""
    if not edits:
        return cds, []
    assert genome.code
    edited = _edited(bases, (each.at for each in edits))[cds.phase :]
    protein = genetic_code(genome.code).translate(edited).removesuffix("*")
    protein = protein if cds.partial_start else "M" + protein[1:]
    cds = cds.with_qualifier("exception", EDITING)
    cds = cds.with_qualifier("translation", protein.replace("*", "X"))
    sites = [
        Feature(
            "misc_feature",
            (Part(Span(abs(place) - 1, abs(place)), Strand(np.sign(place))),),
            (("gene", cds.get("gene")), ("note", SEEN_IN_READS if seen else C_TO_U)),
        )
        for _, place, seen in edits
        if place
    ]
    return cds, sites


def lacks_its_stop(cds: Feature, bases: str, edits: Sequence[Edit]) -> bool:
    """Whether it ends in a codon that only an edit would make a stop, and has no such edit."""
    last = len(bases) - 3
    return last in _at_the_ends(cds, bases) and all(each.at != last for each in edits)
