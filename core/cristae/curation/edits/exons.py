"""Edits of where a feature lies. They serve proteins, RNAs and any other kind alike."""

from dataclasses import replace

from cristae.curation import structure
from cristae.curation.companions import requalified, reshaped
from cristae.curation.coordinates import parse_coordinates
from cristae.curation.document import Change, Document
from cristae.curation.edits.features import create, delete, shape_to_edit, stored
from cristae.curation.frames import Start, in_frame_starts
from cristae.curation.translation import DERIVED
from cristae.errors import EditError
from cristae.genome import FAMILIES, Gene, Span, Strand

_IDENTITY = ("ID", "Parent", "Name", "protein_id", "locus_tag", "old_locus_tag", "db_xref")
"""Qualifiers that name one feature, and so can be neither shared nor merged."""
_REPEATABLE = ("note", "transl_except")


def reshape(document: Document, id: int, shape: Gene, title: str = "") -> Change:
    """Take the exons, strand, frame and open ends of `shape`. The name and qualifiers stay."""
    old = document.find(id)
    shape = replace(shape, name=old.name, phase=shape.phase * (old.kind == "CDS"))
    shape = structure.with_exons(document.genome, shape, structure.edges_of(shape))
    shape_to_edit(document, id)
    new = old if shape == old.shape else reshaped(old, shape, document.genome)
    return stored(document, new, title or f"Change the exons of {old.name}")


def move_edge(document: Document, id: int, exon: int, position: int, *, left: bool) -> Change:
    old = shape_to_edit(document, id)
    new = structure.edge_moved(document.genome, old, exon, position, left=left)
    end = "5'" if left == (old.strand is Strand.FORWARD) else "3'"
    return reshape(document, id, new, f"Move the {end} end of {_title(old, 'exon', exon)}")


def move_intron(document: Document, id: int, intron: int, position: int) -> Change:
    """Move both ends together, so that the left one is at `position`."""
    old = shape_to_edit(document, id)
    new = structure.intron_moved(document.genome, old, intron, position)
    return reshape(document, id, new, f"Move {_title(old, 'intron', intron)}")


def set_coordinates(
    document: Document, id: int, text: str, *, strand: Strand | None = None
) -> Change:
    """From text such as `101..250, 1301..1420`; see `coordinates.parse_coordinates`."""
    old = shape_to_edit(document, id)
    new = parse_coordinates(text, document.genome, replace(old, strand=strand or old.strand))
    if new.strand is not old.strand:
        new = replace(new, groups=())
    return reshape(document, id, new, f"Set the coordinates of {old.name}")


def add_intron(document: Document, id: int, span: Span) -> Change:
    old = shape_to_edit(document, id)
    new = structure.intron_added(document.genome, old, span)
    return reshape(document, id, new, f"Add an intron to {old.name}")


def remove_intron(document: Document, id: int, intron: int) -> Change:
    old = shape_to_edit(document, id)
    new = structure.intron_removed(document.genome, old, intron)
    return reshape(document, id, new, f"Remove {_title(old, 'intron', intron)}")


def add_exon(document: Document, id: int, span: Span) -> Change:
    old = shape_to_edit(document, id)
    new = structure.exon_added(document.genome, old, span)
    return reshape(document, id, new, f"Add an exon to {old.name}")


def remove_exon(document: Document, id: int, exon: int) -> Change:
    old = shape_to_edit(document, id)
    new = structure.exon_removed(document.genome, old, exon)
    return reshape(document, id, new, f"Remove {_title(old, 'exon', exon)}")


def split(document: Document, id: int, position: int) -> Change:
    """The 5' part keeps the id and any accessions. The 3' part is new, and is the subject."""
    old, shape = document.find(id), shape_to_edit(document, id)
    first, second = structure.halves(document.genome, shape, position)
    document = reshape(document, id, first).document
    if old.kind != "CDS":
        second = replace(second, phase=0)
    # INSDC allows bases before the first codon only at an open end.
    second = replace(second, partial_start=bool(second.phase))
    if not old.feature.has("gene") and old.name not in FAMILIES:
        second = replace(second, name="")  # It is named by its product, which is no /gene.
    change = create(document, old.kind, second, old.feature.without(*_IDENTITY).qualifiers)
    return change._replace(name=f"Split {old.name}")


def merge(document: Document, id: int, other: int) -> Change:
    """The first keeps its id, name and qualifiers, and gains the notes and keys of the other."""
    kept, gone = document.find(id), document.find(other)
    if id == other:
        raise EditError("choose two features to merge")
    if kept.kind != gone.kind:
        raise EditError(f"{kept.name} is a {kept.kind} and {gone.name} is a {gone.kind}")
    genome, own = document.genome, kept.feature
    whole = structure.joined(genome, shape_to_edit(document, id), shape_to_edit(document, other))
    gained = [
        each
        for each in gone.feature.without(*_IDENTITY, *DERIVED, "pseudo", "pseudogene").qualifiers
        if each not in own.qualifiers and (each[0] in _REPEATABLE or not own.has(each[0]))
    ]
    renamed = requalified(gone, replace(gone.feature, qualifiers=own.qualifiers), genome)
    introns = tuple(each for each in renamed.companions if each.feature.kind == "intron")
    both = reshaped(replace(kept, companions=kept.companions + introns), whole, genome)
    feature = replace(both.feature, qualifiers=(*both.feature.qualifiers, *gained))
    both = requalified(both, feature, genome)
    return stored(delete(document, other).document, both, f"Merge {kept.name} and {gone.name}")


def starts(document: Document, id: int) -> tuple[Start, ...]:
    """The start codons in a CDS's frame, from 5' to 3', for `choose_start`."""
    if (curated := document.find(id)).kind != "CDS":
        raise EditError(f"{curated.name} is a {curated.kind}, which has no start codon")
    return in_frame_starts(document.genome, shape_to_edit(document, id), document.code)


def choose_start(document: Document, id: int, position: int) -> Change:
    """`position` is the first base of one of the `starts`."""
    name, position = document.find(id).name, document.genome.wrap(position)
    for start in starts(document, id):
        if start.position == position:
            return reshape(document, id, start.gene, f"Start {name} at {position + 1:,}")
    raise EditError(f"{name} has no start codon in frame at {position + 1:,}")


def _title(gene: Gene, part: str, index: int) -> str:
    return f"{structure.ordinal(gene, part, index)} of {gene.name}"
