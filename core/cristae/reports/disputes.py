"""The places where evidence and annotation disagree, in words and as a table."""

import math
from collections.abc import Iterator, Mapping

from cristae.curation.disputes.claims import Claim
from cristae.curation.disputes.gene_map import Segment, whole_introns
from cristae.curation.disputes.values import Dispute, Disputes, Tally, Testimony, Threshold
from cristae.curation.remedies import bases_text
from cristae.curation.structure import ordinal
from cristae.formats.cells import span_cells, tab_separated
from cristae.genome import Gene, Genome, Span, Strand
from cristae.genome.sequence import wrapped
from cristae.hints import Label
from cristae.hints.reads import Mismatch
from cristae.reports.changes import CLAIMED, clauses, structure_text
from cristae.reports.wording import counted

COLUMNS = "genome start end gene evidence_says source support bonus wins_at opposed_by others"
ReportRow = tuple[float, tuple[object, ...]]
_CODON = 3
_AFTER_A_NAME = ("starts", "ends", "has", "lacks", "intron", "is")
_MEANINGS = {
    Label.EXON: "coding",
    Label.INTRON: "in an intron",
    Label.INTERGENIC: "in no gene",
    Label.EXON | Label.INTRON: "in a gene",
    Label.INTRON | Label.INTERGENIC: "not coding",
    Label.EXON | Label.INTERGENIC: "in no intron",
}


def gene_name(testimony: Testimony) -> str:
    return testimony.gene.name if testimony.gene else ""


def claim_text(testimony: Testimony, genome: Genome) -> str:
    """What follows the gene's name, if there is one: "starts 9 bases earlier"."""
    says = testimony.says
    if isinstance(says, Mismatch):
        edit = "C to U" if says.genome_bases in "CG" else "U to C"
        return _mismatch_text(says) + (f", as if edited from {edit}" if testimony.edited else "")
    if says.absent:
        return "is not in this annotation"
    if says.outcome and not says.gene and says.kind != "CDS":
        return f"is a {says.kind}, of {counted(says.outcome.coding_length, 'base')}"
    if says.gene and says.outcome:
        return structure_text(genome, says.gene, says.outcome, CLAIMED)
    if says.outcome:
        return f"is a gene, of {counted(says.outcome.coding_length // 3 - 1, 'codon')}"
    return _loose_text(says)


def statement(testimony: Testimony, genome: Genome) -> str:
    """With the gene's name."""
    name, words = gene_name(testimony), claim_text(testimony, genome)
    follows = words.startswith(_AFTER_A_NAME)
    return f"{name}{' ' if follows else ': '}{words}" if name else words


def place_of(testimony: Testimony, genome: Genome) -> Span:
    """The bases that its words are about, beginning on the genome."""
    says, span = testimony.says, testimony.span
    if isinstance(says, Claim) and says.gene and says.outcome:
        span = next((each.span for each in clauses(genome, says.gene, says.outcome)), span)
    elif isinstance(says, Claim) and says.outcome:
        span = says.outcome.span
    elif isinstance(says, Claim) and says.absent and says.target:
        span = says.target.span
    return wrapped(span, genome)


def support_text(testimony: Testimony) -> str:
    if testimony.reads:
        own, depth = testimony.reads
        return f"{own:,} of {counted(depth, 'read')} ({own / max(depth, 1):.0%})"
    return counted(len(testimony.hints), "hint") if testimony.hints else "its annotation"


def threshold_text(testimony: Testimony, threshold: Threshold | None) -> str:
    """Rounded up, so that the bonus that is shown is enough."""
    if testimony.predicted:
        return "predicted already"
    if threshold is None:
        return ""
    if threshold.found:
        return f"{math.floor(100 * threshold.bonus + 1) / 100:.2f}"
    return f"not up to {math.floor(100 * threshold.bonus) / 100:g}"


def tally_text(tally: Tally) -> str:
    return f"{tally.agree:,} agree, {tally.disagree:,}{'+' if tally.cut_short else ''} disagree"


def others_text(place: Dispute, shown: Testimony, genome: Genome) -> str:
    """What the other sources say of the same place."""
    own = statement(shown, genome)
    others = ((each, statement(each, genome)) for each in place.testimonies if each is not shown)
    return "; ".join(
        f"{each.source} ({support_text(each)}): {'the same' if words == own else words}"
        for each, words in others
    )


def dispute_rows(
    disputes: Disputes, thresholds: Mapping[Testimony, Threshold], bonuses: Mapping[str, float]
) -> Iterator[ReportRow]:
    """Each place's worth, and its cells under COLUMNS."""
    genome = disputes.genome
    for place in disputes.places:
        chief, span = place.chief, place_of(place.chief, genome)
        weighed = isinstance(chief.says, Claim) and chief.hints
        yield place.worth, (
            genome.name,
            *span_cells(span, genome),
            gene_name(chief),
            claim_text(chief, genome),
            chief.source,
            support_text(chief),
            f"{bonuses[chief.source]:g}" if weighed else "",
            threshold_text(chief, thresholds.get(chief)),
            ", ".join(chief.opponents),
            others_text(place, chief, genome),
        )  # fmt: skip


def disputes_table(rows: list[ReportRow]) -> str:
    """From the `dispute_rows` of one genome, or of each stretch of a chromosome."""
    return tab_separated(COLUMNS, (cells for _, cells in sorted(rows, key=lambda row: -row[0])))


def _mismatch_text(mismatch: Mismatch) -> str:
    """On the forward strand, as the tracks and the correction have it."""
    own, read = bases_text(mismatch.genome_bases), bases_text(mismatch.read_bases)
    if own and read:
        return f"the reads have {read} where the genome has {own}"
    if read:
        return f"the reads have {read} here, which the genome lacks"
    return f"the reads lack the genome's {own}"


def _loose_text(claim: Claim) -> str:
    """For a claim that does not say, to the base, what the gene would be."""
    widest, introns = claim.widest, whole_introns(claim.pattern)
    segment, label = widest.segment, widest.interval.label
    if widest.agrees:
        forward = (claim.gene.strand if claim.gene else widest.interval.strand) is Strand.FORWARD
        left = claim.pattern.opens and claim.breaks[0].start == claim.pattern.span.start
        return f"a gene {'starts' if left == forward else 'ends'} here"
    pattern, strand = claim.pattern, widest.interval.strand
    if strand and pattern.opens != pattern.closes and len(pattern.span) <= _CODON:
        verb = "starts" if pattern.opens == (strand is Strand.FORWARD) else "ends"
        return f"a gene {verb} here, {_part_text(claim, segment, 'in')}"
    if len(introns) == 1:
        where = "" if claim.gene or segment.gene else ", outside any gene"
        return f"an intron of {counted(len(introns[0]), 'base')} lies here{where}"
    if segment.gene and label == Label.EXON | Label.INTERGENIC and segment.label is Label.INTRON:
        return f"{ordinal(segment.gene, 'intron', segment.number)} is not spliced out"
    if claim.gene and label is Label.EXON and not segment.gene:
        return _overhang_text(claim, claim.gene)
    meaning = _MEANINGS[label]
    if segment.gene and segment.label in label:
        turned = widest.interval.strand not in (None, segment.gene.strand)
        meaning += " on the other strand" if turned else " in another frame"
    size = widest.end - widest.start
    verb = "is" if size == 1 else "are"
    return f"{counted(size, 'base')} {_part_text(claim, segment)} {verb} {meaning}"


def _part_text(claim: Claim, segment: Segment, word: str = "of") -> str:
    if gene := segment.gene:
        part = ordinal(gene, "exon" if segment.label is Label.EXON else "intron", segment.number)
        return f"{word} {part}" if gene == claim.named_gene else f"{word} {part} of {gene.name}"
    return "between genes"


def _overhang_text(claim: Claim, gene: Gene) -> str:
    """For coding bases that run on from an end of the gene, without saying how far."""
    widest, span = claim.widest, claim.pattern.span
    left = widest.start - span.start < span.end - widest.end
    distance = counted(widest.end - widest.start, "base")
    if left == (gene.strand is Strand.FORWARD):
        return f"starts at least {distance} earlier"
    return f"ends at least {distance} later"
