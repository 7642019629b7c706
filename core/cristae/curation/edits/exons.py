"""Edits of where a feature lies. They serve proteins, RNAs and any other kind alike.

The exons and introns of a gene in several runs are counted run by run, from the leftmost run.
"""

from collections.abc import Sequence
from dataclasses import replace

from cristae.curation import structure
from cristae.curation.companions import requalified, reshaped
from cristae.curation.coordinates import parse_runs
from cristae.curation.document import Change, Document
from cristae.curation.edits.across import set_parts
from cristae.curation.edits.features import create, delete, runs_to_edit, stored
from cristae.curation.frames import Start, in_frame_starts
from cristae.curation.structure import find_part, part_title
from cristae.errors import EditError
from cristae.genome import Gene, Genome, Span, Strand
from cristae.genome.feature_genes import DERIVED, retranslated
from cristae.genome.remote import records_named
from cristae.genome.runs import Gap, parts_of
from cristae.genome.translation import edit_at

_IDENTITY = ("ID", "Parent", "Name", "protein_id", "locus_tag", "old_locus_tag", "db_xref")
"""Qualifiers that name one feature, and so can be neither shared nor merged."""
_REPEATABLE = ("note", "transl_except")


def reshape(
    document: Document, id: int, shape: Gene, title: str = "", run: int | None = None
) -> Change:
    """Take the exons, strand, frame and open ends of `shape`. The name and qualifiers stay.

    Of a gene in several runs, `shape` takes the place of the one with this index from the 5' end.
    """
    runs = runs_to_edit(document, id)
    if run is None and len(runs) > 1:
        raise EditError(f"{runs[0].name} is in {len(runs)} pieces; edit those, or delete it first")
    runs[run or 0] = shape
    return _with_runs(document, id, runs, title)


def move_edge(document: Document, id: int, exon: int, position: int, *, left: bool) -> Change:
    runs = runs_to_edit(document, id)
    at, index = find_part(runs, "exon", exon)
    new = structure.edge_moved(document.genome, runs[at], index, position, left=left)
    end = "5'" if left == (new.strand is Strand.FORWARD) else "3'"
    title = f"Move the {end} end of {part_title(runs, at, 'exon', index)} of {new.name}"
    return reshape(document, id, new, title, at)


def move_intron(document: Document, id: int, intron: int, position: int) -> Change:
    """Move both ends together, so that the left one is at `position`."""
    runs = runs_to_edit(document, id)
    at, index = find_part(runs, "intron", intron)
    new = structure.intron_moved(document.genome, runs[at], index, position)
    title = f"Move {part_title(runs, at, 'intron', index)} of {new.name}"
    return reshape(document, id, new, title, at)


def set_coordinates(
    document: Document, id: int, text: str, *, strand: Strand | None = None
) -> Change:
    """From text such as `101..250, 1301..1420`, or an INSDC location; see `coordinates`."""
    old = document.find(id)
    if document.contigs and (":" in text or records_named(old)):
        return set_parts(document, id, text)
    runs_to_edit(document, id)
    runs = parse_runs(text, document.genome, old, strand)
    return _with_runs(document, id, runs, f"Set the coordinates of {old.name}")


def add_intron(document: Document, id: int, span: Span) -> Change:
    """One or two bases in a CDS are no intron, but are skipped by the ribosome."""
    runs = runs_to_edit(document, id)
    at = _nearest_run(document.genome, runs, span)
    new = structure.intron_added(document.genome, runs[at], span)
    return reshape(document, id, new, f"Add an intron to {new.name}", at)


def remove_intron(document: Document, id: int, intron: int) -> Change:
    runs = runs_to_edit(document, id)
    at, index = find_part(runs, "intron", intron)
    new = structure.intron_removed(document.genome, runs[at], index)
    title = f"Remove {part_title(runs, at, 'intron', index)} of {new.name}"
    return reshape(document, id, new, title, at)


def add_exon(document: Document, id: int, span: Span) -> Change:
    runs = runs_to_edit(document, id)
    at = _nearest_run(document.genome, runs, span)
    new = structure.exon_added(document.genome, runs[at], span)
    return reshape(document, id, new, f"Add an exon to {new.name}", at)


def remove_exon(document: Document, id: int, exon: int) -> Change:
    runs = runs_to_edit(document, id)
    at, index = find_part(runs, "exon", exon)
    title = f"Remove {part_title(runs, at, 'exon', index)} of {runs[at].name}"
    if len(runs) > 1 and not runs[at].introns:
        del runs[at]
    else:
        runs[at] = structure.exon_removed(document.genome, runs[at], index)
    return _with_runs(document, id, runs, title)


def split(document: Document, id: int, position: int) -> Change:
    """The 5' part keeps the id and any accessions. The 3' part is new, and is the subject."""
    old, runs = document.find(id), runs_to_edit(document, id)
    at = _nearest_run(document.genome, runs, Span(position, position + 1))
    first, second = structure.halves(document.genome, runs[at], position)
    document = _with_runs(document, id, [*runs[:at], first]).document
    if old.kind != "CDS":
        second = replace(second, phase=0)
    # INSDC allows bases before the first codon only at an open end.
    second = replace(second, partial_start=bool(second.phase))
    if not old.has("gene") and old.name not in document.clade:
        second = replace(second, name="")  # It is named by its product, which is no /gene.
    said = old.without(*_IDENTITY, "trans_splicing").qualifiers
    change = create(document, old.kind, second, said)
    if rest := runs[at + 1 :]:
        change = _with_runs(change.document, document.next_id, [second, *rest])
    return _with_edit_sites(change.document, id, document.next_id)._replace(
        name=f"Split {old.name}"
    )


def _with_edit_sites(document: Document, first: int, second: int) -> Change:
    """The second feature takes over those of the first one's edit sites that lie in it."""
    old, new = document.find(first), document.find(second)
    sites = tuple(
        site
        for site in old.companions
        if edit_at(site) and new.offset_of(site.span.start, document.genome) is not None
    )
    left = replace(old, companions=tuple(each for each in old.companions if each not in sites))
    new = replace(new, companions=new.companions + sites)
    if sites:
        new = retranslated(new, document.genome, document.clade)
    return stored(stored(document, left, "").document, new, "")


def merge(document: Document, id: int, other: int) -> Change:
    """The first keeps its id, name and qualifiers, and gains the notes and keys of the other.

    If either is in several runs, the other's follow its own.
    """
    kept, gone = document.find(id), document.find(other)
    if id == other:
        raise EditError("choose two features to merge")
    if kept.kind != gone.kind:
        raise EditError(f"{kept.name} is a {kept.kind} and {gone.name} is a {gone.kind}")
    runs = [*runs_to_edit(document, id), *runs_to_edit(document, other)]
    if len(runs) == 2:
        runs = [structure.joined(document.genome, *runs)]
    gained = [
        each
        for each in gone.without(*_IDENTITY, *DERIVED, "pseudo", "pseudogene").qualifiers
        if each not in kept.qualifiers and (each[0] in _REPEATABLE or not kept.has(each[0]))
    ]
    renamed = requalified(gone, kept.qualifiers, document)
    inherited = tuple(c for c in renamed.companions if c.kind not in ("gene", "mRNA", "exon"))
    both = reshaped(replace(kept, companions=kept.companions + inherited), runs, document)
    both = requalified(both, (*both.qualifiers, *gained), document)
    return stored(delete(document, other).document, both, f"Merge {kept.name} and {gone.name}")


def starts(document: Document, id: int) -> tuple[Start, ...]:
    """The start codons in a CDS's frame, from 5' to 3', for `choose_start`."""
    if (feature := document.find(id)).kind != "CDS":
        raise EditError(f"{feature.name} is a {feature.kind}, which has no start codon")
    return in_frame_starts(document.genome, runs_to_edit(document, id)[0], document.code)


def choose_start(document: Document, id: int, position: int) -> Change:
    """`position` is the first base of one of the `starts`."""
    name, position = document.find(id).name, document.genome.wrap(position)
    for start in starts(document, id):
        if start.position == position:
            return reshape(document, id, start.gene, f"Start {name} at {position + 1:,}", 0)
    raise EditError(f"{name} has no start codon in frame at {position + 1:,}")


def _with_runs(document: Document, id: int, runs: Sequence[Gene], title: str = "") -> Change:
    old, genome = document.find(id), document.genome
    checked = [
        structure.with_exons(genome, replace(run, name=old.runs[0].name), structure.edges_of(run))
        for run in runs
    ]
    if old.kind != "CDS":
        checked = [replace(run, phase=0) for run in checked]
    new = old
    if len(checked) != len(old.runs):
        # Said first, for it decides how parts that are out of order are laid on a circle.
        apart = replace(old, parts=parts_of(checked)).with_qualifier("trans_splicing", None)
        marked = old.with_values("trans_splicing", [None] if Gap.TRANS in apart.gaps else [])
        new = replace(requalified(old, marked.qualifiers, document), parts=old.parts)
    if checked != list(old.runs):
        new = reshaped(new, checked, document)
    return stored(document, new, title or f"Change the exons of {old.name}")


def _nearest_run(genome: Genome, runs: Sequence[Gene], span: Span) -> int:
    def distance(run: Gene) -> int:
        start = structure.nearest(genome, span.start, run.span.start)
        return max(run.span.start - start, start - run.span.end, 0)

    return min(range(len(runs)), key=lambda at: distance(runs[at]))
