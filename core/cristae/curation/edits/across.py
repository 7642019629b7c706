"""The exons of a trans-spliced CDS that goes on in other records of its genome."""

from dataclasses import replace

from cristae.curation.document import Change, Document
from cristae.curation.edits.features import stored
from cristae.errors import EditError, InputError
from cristae.genome import Feature, Genome, Part
from cristae.genome.feature_genes import as_trans_spliced
from cristae.genome.feature_location import parse_location
from cristae.genome.remote import implied_edits, whole_bases
from cristae.genome.runs import extents
from cristae.genome.translation import edit_at

_Base = tuple[str, int, int]
"""Another record's name or none, a position and a strand."""


def set_parts(document: Document, id: int, text: str) -> Change:
    """From an INSDC location such as `join(101..250,chr2:31..90)`. Edited bases stay edited."""
    old, genome, code = document.find(id), document.genome, document.code
    try:
        parts = parse_location(text, genome)
    except InputError as error:
        raise EditError(error.cause) from None
    new = as_trans_spliced(replace(old, parts=parts, groups=()), genome)
    if not old.codes or parts[0].remote or any(part.between or part.vague for part in parts):
        raise EditError(
            "only a CDS that begins on this record can go on in another, at exact places"
        )
    if (bases := whole_bases(new, genome, document.contigs)) is None:
        names = ", ".join(f"{each.name} ({len(each):,} bases)" for each in document.contigs)
        raise EditError(f"a part is on no record of this genome; the others are: {names or 'none'}")

    before, places = whole_bases(old, genome, document.contigs), _bases(old, genome)
    edited = {places[at] for at in (before and implied_edits(old, before, code)) or ()}
    edited |= {("", each.span.start, each.strand) for each in old.companions if edit_at(each)}
    pairs = zip(bases, _bases(new, genome), strict=True)
    read = "".join("T" if base == "C" and place in edited else base for base, place in pairs)
    protein = code.translate(read[new.phase :]).removesuffix("*")
    if read[:3] in code.starts and not new.partial_start:
        protein = "M" + protein[1:]
    new = replace(new.with_qualifier("translation", protein), companions=_companions(new, genome))
    return stored(document, new, f"Set the coordinates of {old.name}")


def _bases(cds: Feature, genome: Genome) -> list[_Base]:
    return [
        (part.remote, at if part.remote else genome.wrap(at), part.strand)
        for part in cds.parts
        for at in range(part.span.start, part.span.end)[:: part.strand]
    ]


def _companions(cds: Feature, genome: Genome) -> tuple[Feature, ...]:
    """The gene on the new parts, the introns that are on this record, and the edit sites."""
    places = {"gene": extents(cds.parts, cds.gaps), "mRNA": cds.parts}
    kept = [
        replace(each, parts=tuple(places[each.kind])).with_qualifier("trans_splicing", None)
        if each.kind in places
        else each
        for each in cds.companions
        if each.kind not in ("exon", "intron")
    ]
    name = tuple(each for each in cds.qualifiers if each[0] == "gene")
    introns = (
        Feature("intron", (Part(span, run.strand),), name, rank=cds.rank)
        for run in cds.local_runs
        for span in run.introns[:: run.strand]
    )
    return tuple(each.placed(genome) for each in (*kept, *introns))
