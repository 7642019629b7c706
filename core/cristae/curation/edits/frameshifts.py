"""The curator's three choices at a suspected frameshift or in-frame stop.

Each is one step, which first makes the whole gene a curated one. `described` has the predicted
features, as `promote` takes them.
"""

from collections.abc import Iterable, Sequence

from cristae.curation import structure
from cristae.curation.companions import requalified, reshaped
from cristae.curation.document import Change, Document
from cristae.curation.edits.adoption import curated_for, promote
from cristae.curation.edits.bases import replace_bases
from cristae.curation.edits.features import stored
from cristae.curation.remedies import change_of, placed_to_mend, support_text
from cristae.errors import EditError
from cristae.genome import Feature, Genome, Span
from cristae.genome.feature_genes import retranslated
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.genome.replacement import Replacement
from cristae.genome.runs import is_skip
from cristae.genome.suspicion import suspected_places, with_suspected
from cristae.hints.reads import Mismatch

_BROKEN_BY = {True: "contains an in-frame stop codon", False: "contains a frameshift"}
"""The note of a pseudogene, by whether a stop breaks it."""


def correct_frameshift(
    document: Document,
    shift: Frameshift,
    change: Replacement,
    reason: str = "",
    described: Sequence[Feature] = (),
) -> Change:
    """The bases are an error, which `change` corrects. `remedy_for` proposes one."""
    document, cds = with_whole_gene(document, shift, described)
    done = replace_bases(document, placed_to_mend(shift, change) or change, reason)
    kept = any(each.id == cds.id for each in done.document.features)
    return Change(f"{done.name}, in {cds.name}", done.document, cds.id if kept else None)


def mark_real_frameshift(
    document: Document, shift: Frameshift, described: Sequence[Feature] = ()
) -> Change:
    """The ribosome slips there, or reads on through the stop."""
    document, cds = with_whole_gene(document, shift, described)
    genome = document.genome
    others = [place for place in suspected_places(cds, genome) if not _same(place, shift, genome)]
    new = with_suspected(cds, genome, others)
    if shift.kind is not ShiftKind.STOP:
        new = new.with_qualifier("ribosomal_slippage", None)
    what = "stop" if shift.kind is ShiftKind.STOP else "frameshift"
    title = f"Mark the {what} in {cds.name} as real"
    return stored(document, retranslated(new, genome, document.clade), title)


def mark_pseudogene(
    document: Document, shift: Frameshift, described: Sequence[Feature] = ()
) -> Change:
    """The gene is broken. It keeps its extent and its introns, and has no protein."""
    document, cds = with_whole_gene(document, shift, described)
    genome, runs = document.genome, list(cds.runs)
    for at, run in enumerate(runs):
        for index in reversed(range(len(run.introns))):
            if is_skip(run.introns[index]):
                runs[at] = structure.intron_removed(genome, runs[at], index)
    plain = with_suspected(cds, genome, ()).without("ribosomal_slippage", "transl_except")
    said = (*plain.qualifiers, ("pseudo", None), ("note", _BROKEN_BY[shift.kind is ShiftKind.STOP]))
    new = reshaped(requalified(plain, said, document), runs, document)
    return stored(document, new, f"Mark {cds.name} as a pseudogene")


def follow_reads(
    document: Document,
    mismatch: Mismatch,
    shifts: Iterable[Frameshift] = (),
    described: Sequence[Feature] = (),
) -> Change:
    """Correct the genome to what the reads have. The gene of a shift that this mends is whole."""
    change, reason = change_of(mismatch, document.genome), support_text(mismatch)
    if change.was != mismatch.genome_bases:
        raise EditError("the sequence has changed since that was listed")
    for shift in shifts:
        if placed_to_mend(shift, change):
            return correct_frameshift(document, shift, change, reason, described)
    return replace_bases(document, change, reason)


def with_whole_gene(
    document: Document, shift: Frameshift, described: Sequence[Feature] = ()
) -> tuple[Document, Feature]:
    """The document with the gene curated at its whole length, and that feature."""
    if not (gene := shift.gene):
        raise EditError(f"the whole of {shift.name} is not known; correct its bases by hand")
    old = curated_for(document, gene)
    if old and any(run.exons == gene.exons for run in old.runs):
        return document, old
    _, document, id = promote(document, gene, described)
    assert id is not None
    return document, document.find(id)


def _same(place: Span, shift: Frameshift, genome: Genome) -> bool:
    return bool(genome.overlap(place, shift.place))
