"""Plain-text descriptions of things on the genome. Positions are 1-based and inclusive."""

from collections.abc import Sequence
from itertools import compress, pairwise

from cristae.curation import Status
from cristae.genome import Feature, Gene, Genome
from cristae.genome.marks import mark_title
from cristae.genome.remote import records_named
from cristae.genome.runs import Gap, is_skip
from cristae.genome.search import Stretch
from cristae.genome.translation import SEEN_IN_READS, edited_bases
from cristae.hints import Bonuses, Hint, Label
from cristae.reports.grades import percent_text
from cristae.reports.wording import counted, position_text, span_text
from cristae_workbench.state.groups import group_title
from cristae_workbench.state.predicting.certainty import Assessment
from cristae_workbench.state.predicting.study import Study

STATUS_MARKS = {Status.ACCEPTED: "✓", Status.DOUBTFUL: "?", Status.UNREVIEWED: "○"}
_SAID = ("product", "anticodon", "note")
_CLASSES = {"LAGLIDADG": "LAGLIDADG", "GIY-YIG": "GIY-YIG", "reverse transcriptase": "RT"}
_MOST_INTERVALS = 9
_LONGEST_VALUE = 200


def reason_text(reason: str) -> str:
    """A sentence of what is odd about a gene, if anything is."""
    return reason and f"Less sure because {reason}."


def agreement(gene: Gene, others: Sequence[Gene], genome: Genome) -> str:
    """In a word, how the gene compares with those of the others that it overlaps."""
    if not genome.circular:  # A chromosome has thousands, and this test is much the quicker.
        start, end = gene.span.start, gene.span.end
        others = [o for o in others if o.exons[0].start < end and start < o.exons[-1].end]
    near = [o for o in others if o.strand is gene.strand and genome.overlap(o.span, gene.span)]
    if any(other.exons == gene.exons for other in near):
        return "same"
    if any(other.cds(genome) == gene.cds(genome) for other in near):
        return "slid"
    return "differs" if near else "new"


def gene_text(gene: Gene, study: Study, position: int | None = None) -> str:
    """With the exon or intron at `position`, which is unwrapped like the gene."""
    genome, product = study.genome, study.clade.product_of(gene.name)
    introns = sum(not is_skip(intron) for intron in gene.introns)
    lines = [
        f"{gene.name}: {product}" if product else gene.name,
        f"{span_text(gene.span, genome)}, {gene.strand.name.lower()} strand",
        f"{counted(gene.coding_length // 3, 'codon')}, {counted(introns, 'intron')}",
    ]
    lines += compress(("No start codon", "No stop codon"), (gene.partial_start, gene.partial_stop))
    for kind, spans in (("Exon", gene.exons), ("Intron", gene.introns)):
        for number, span in enumerate(spans[:: gene.strand], 1):
            if position is not None and span.start <= position < span.end:
                group = gene.groups[:: gene.strand][number - 1] if kind == "Intron" else None
                title = "Skipped" if kind == "Intron" and is_skip(span) else f"{kind} {number}"
                lines.append(
                    f"{title}: {span_text(span, genome)}, {counted(len(span), 'base')}"
                    + (f", group {group.value}" if group else "")
                )
    return "\n".join(lines)


def title_of(feature: Feature) -> str:
    """With its kind where the name alone would mislead, as for a lone intron of rnl."""
    if title := mark_title(feature):
        return title
    plain = feature.kind in ("CDS", feature.name) or feature.kind.endswith("RNA")
    name = f"ψ{feature.name}" if feature.pseudo else feature.name
    return name if plain else f"{name} {feature.kind}"


def class_of(feature: Feature) -> str:
    """In short, that of an ORF. Empty if its product states none."""
    product = feature.get("product")
    return next((short for words, short in _CLASSES.items() if words in product), "")


def intron_lines(feature: Feature) -> list[str]:
    """The name and the group of each intron that has either, from 5' to 3'."""
    introns = (each for each in feature.companions if each.kind == "intron")
    said = ((each.get("standard_name"), each.get("note")[:_LONGEST_VALUE]) for each in introns)
    return [f"Intron {n}: {', '.join(filter(None, s))}" for n, s in enumerate(said, 1) if any(s)]


def recoding_lines(feature: Feature, genome: Genome) -> list[str]:
    """Where a CDS is not read straight through, and how many of its bases are edited."""
    lines = []
    for gap, (part, _) in zip(feature.gaps, pairwise(feature.parts), strict=True):
        if feature.codes and gap not in (Gap.NONE, Gap.INTRON):
            last = part.tail
            place = f"{last + 1:,} of {part.remote}" if part.remote else position_text(last, genome)
            lines.append(f"{gap.value.capitalize()} after {place}")
    if edited := edited_bases(feature, genome):
        seen = sum(site.get("note") == SEEN_IN_READS for site in feature.companions)
        here = " on this record" if records_named(feature) else ""
        lines.append(
            counted(len(edited), "edited base")
            + here
            + (f", {seen} seen in RNA reads" if seen else "")
        )
    return lines


def feature_text(feature: Feature, study: Study, position: int | None = None) -> str:
    genome = study.genome
    if feature.gene:
        lines = [gene_text(feature.gene, study, position)]
    else:
        lines = [mark_title(feature) or feature.name, feature.location(genome)[:_LONGEST_VALUE]]
        ends = "The 5' end is cut off", "The 3' end is cut off"
        lines += compress(ends, (feature.partial_start, feature.partial_stop))
        if feature.confidence and not feature.codes:
            lines.append(f"Both ends together are {percent_text(feature.confidence.gene)} sure")
    lines.append(f"{feature.kind}, {'pseudo, ' if feature.pseudo else ''}{feature.status.value}")
    lines += [*recoding_lines(feature, genome), *intron_lines(feature)]
    said = (each for each in feature.qualifiers if each[0] in _SAID)
    return "\n".join([*lines, *(f"/{key}: {(text or '')[:_LONGEST_VALUE]}" for key, text in said)])


def stretch_text(stretch: Stretch, genome: Genome) -> str:
    text = f"{span_text(stretch.span, genome)} ({stretch.strand.symbol})"
    return f"{text} in {stretch.gene.name}" if stretch.gene else text


def confidence_text(gene: Gene, assessment: Assessment | None, position: int) -> str:
    """The probabilities of the gene, and of the part at `position` and its two edges."""
    if assessment is None or (sure := assessment.confidences.get(gene)) is None:
        return ""
    text, sites = f"\nThe gene is {percent_text(sure.gene)} sure", assessment.sites[gene]
    kinds = ("exon", gene.exons, sure.exons), ("intron", gene.introns, sure.introns)
    for offset, (kind, spans, chances) in enumerate(kinds):
        for index, span in enumerate(spans):
            if span.start <= position < span.end:
                left, right = sites[2 * index + offset : 2 * index + offset + 2]
                text += (
                    f", and this {kind} {percent_text(chances[index])}\n"
                    f"Its left edge is {percent_text(left)} sure, its right {percent_text(right)}"
                )
    return f"{text}\n{reason_text(sure.reason)}".rstrip()


def pieced_text(cds: Feature) -> str:
    """The same for a gene in pieces, whose parts have no probabilities of their own."""
    sure = cds.confidence
    if not sure:
        return ""
    return f"\nThe gene is {percent_text(sure.gene)} sure\n{reason_text(sure.reason)}".rstrip()


def hint_title(hint: Hint) -> str:
    return f"{group_title(hint.group)}: a hint" + (f" for {hint.name}" if hint.name else "")


def following_text(broken_at: int | None, genome: Genome) -> str:
    if broken_at is None:
        return "The prediction follows it"
    return f"The prediction leaves it at {position_text(broken_at, genome)}"


def hint_text(hint: Hint, genome: Genome, bonuses: Bonuses, broken_at: int | None) -> str:
    weight = bonuses.weights.get(hint, hint.weight)
    lines = [
        hint_title(hint),
        following_text(broken_at, genome),
        f"Number {hint.number}, of weight {weight:g}, worth {bonuses.of(hint):.2f} nats",
    ]
    for part in hint.intervals[:_MOST_INTERVALS]:
        labels = " or ".join(str(label.name).lower() for label in Label if label in part.label)
        strand = f" ({part.strand.symbol})" if part.strand else ""
        lines.append(f"{labels}{strand} {span_text(part.span, genome)}")
    if len(hint.intervals) > _MOST_INTERVALS:
        lines.append(f"and {len(hint.intervals) - _MOST_INTERVALS} more")
    return "\n".join(lines)
