"""From an assembler's contig to a circle as databases have it: once round, from the usual gene."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from cristae.alignment.overlaps import Seam, first_seam, seams_from
from cristae.annotation.analysis import Analysis
from cristae.annotation.annotator import Annotator
from cristae.annotation.predict import Prediction
from cristae.curation import edits
from cristae.curation.document import Change, Document
from cristae.genome import Clade, Feature, Genome, Span, Strand
from cristae.genome.grouping import TRANSCRIBED
from cristae.rna import TransferRna

SOUGHT = ("proteins", "trnas", "rrnas")
"""The features that the annotator of `mend` needs."""
VERTEBRATE_CODE = 2
FIRST_GENES = {"Vertebrata": "trnF", "Hexapoda": "trnI", "fungi": "rnl"}
"""By the lineage of the tRNAs, or else by the model: the gene that most records begin with."""
OTHER_FIRST_GENES = ("cox1", "cob", "cox3", "cox2")
"""In every other group the first of these is, and it stands in for a gene that is missing."""

_SYNONYMS = {"rrnl": "rnl", "rrns": "rns", "16s": "rnl", "12s": "rns"}
_OF_A_WHOLE_GENOME = 3
"""Of OTHER_FIRST_GENES. The smallest genomes, of apicomplexans, have no more."""
_TIE = 200
"""Bases that decide between copies of one length, so that the old origin has no say."""


def mend(
    document: Document, annotator: Annotator, first: str = "", *, close: bool = True
) -> Change:
    """Trim ends that overlap, then turn it so that the gene `first`, or the usual one, begins it.

    With `close`, a linear contig whose ends overlap becomes a circle. One that stays linear is only
    turned to that gene's strand. The change is named after what was done, or says that nothing was.
    """
    size, done = len(document.genome), []
    while (document.genome.circular or close) and (seam := first_seam(document.genome)):
        document = _trimmed(document, seam)
    if trimmed := size - len(document.genome):
        done.append(f"trim {trimmed:,} repeated bases")
    prediction = annotator.annotate(document.genome)
    if (gene := _first_gene(document, prediction, first)) is None:
        return Change(_sentence(done, f"it has no {first or 'usual gene'} to begin with"), document)
    # A contig is read as a circle unless it says otherwise, and turning it would join its ends.
    genes = {each.name for each in prediction.annotation.record.features if each.codes}
    whole = trimmed or len(genes.intersection(OTHER_FIRST_GENES)) >= _OF_A_WHOLE_GENOME
    head, name = gene.parts[0].head, gene.name.partition("(")[0]
    if gene.strand is Strand.REVERSE:
        document = edits.reverse_complement(document).document
        head = len(document.genome) - 1 - head
        done.append("reverse-complement")
    if whole and document.genome.circular and document.genome.wrap(head):
        document = edits.move_origin(document, head).document
        done.append(f"begin at {name}")
    lack = f"it has no {first}" if first and not _is_named(gene, first, document.clade) else ""
    if document.genome.circular and not whole:
        lack = "it may be a part of a genome, so its origin stays"
    return Change(_sentence(done, lack), document)


def _sentence(done: Sequence[str], lack: str) -> str:
    text = ", ".join(done) or "nothing to mend"
    return f"{text[0].upper()}{text[1:]}{f'; {lack}' if lack else ''}"


def _trimmed(document: Document, found: Seam) -> Document:
    """Cut where the fewest curated features are cut. The others in the lost bases have twins."""
    genome = document.genome
    spans = [each.span for each in document.features if each.kind != "source"]
    turn = found.end - found.first
    places = {
        span.end % turn for span in spans if span.end > turn or span.start < len(genome) - turn
    }
    others = (next(seams_from(genome, found, place), None) for place in sorted(places))

    def cuts(seam: Seam) -> int:
        return sum(span.start < at < span.end for span in spans for at in seam)

    first, end = min([found, *filter(None, others)], key=cuts)
    circle = edits.set_topology(document, circular=True).document
    count = len(genome) - end + first
    return edits.correct_bases(circle, end, count, "", "the ends of the contig overlap").document


def _first_gene(document: Document, prediction: Prediction, asked: str) -> Feature | None:
    """As it is curated, or else as it is predicted from the sequence alone."""
    genome = document.genome
    predicted = [f for f in prediction.annotation.record.features if f.kind in TRANSCRIBED]
    clade = prediction.analysis.model.clade
    for name in filter(None, (asked, _usual(prediction.analysis), *OTHER_FIRST_GENES)):
        copies = [f for f in predicted if _is_named(f, name, clade) and not f.parts[0].remote]
        if copies:
            gene = max(copies, key=lambda each: (each.spliced_length, _opening(each, genome)))
            curated = (each for each in document.features if _is_same(each, gene, genome))
            return replace(gene, parts=next(curated, gene).parts)
    return None


def _usual(analysis: Analysis) -> str:
    if analysis.genome.code == VERTEBRATE_CODE:
        return FIRST_GENES["Vertebrata"]
    lineages = Counter(each.lineage for each in analysis.rnas if isinstance(each, TransferRna))
    lineage = max(lineages, key=lineages.__getitem__, default="")
    return FIRST_GENES.get(lineage) or FIRST_GENES.get(analysis.model.name, "")


def _is_named(feature: Feature, name: str, clade: Clade) -> bool:
    own, wanted = feature.name.lower(), (clade.family_of(name) or name).lower()
    return _SYNONYMS.get(wanted, wanted) in (own, own.partition("(")[0])


def _is_same(curated: Feature, gene: Feature, genome: Genome) -> bool:
    shared = genome.overlap(curated.span, gene.span)
    alike = (curated.kind, curated.strand) == (gene.kind, gene.strand)
    return alike and 2 * shared > max(len(curated.span), len(gene.span))


def _opening(gene: Feature, genome: Genome) -> str:
    head = gene.parts[0].head
    span = (
        Span(head, head + _TIE)
        if gene.strand is Strand.FORWARD
        else Span(head + 1 - _TIE, head + 1)
    )
    return genome.fetch(span, gene.strand)
