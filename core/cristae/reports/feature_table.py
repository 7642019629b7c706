"""The facts of a feature that a paper's table of genes has. Positions count from 1."""

from typing import NamedTuple

from cristae.curation.transfer import anticodon
from cristae.formats.cells import span_cells
from cristae.genome import Feature, Genome
from cristae.genome.marks import mark_title
from cristae.genome.runs import Gap
from cristae.genome.translation import short_stop


class FeatureFacts(NamedTuple):
    """What does not apply is empty, or None for a number.

    `start` is the leftmost base on either strand, and lies beyond `end` over the origin. `strand`
    is "both" for a gene in pieces on both. `length` counts spliced bases, and `residues` leaves
    the stop out. Codons are as the genome spells them, and an open end has none. A stop that the
    poly(A) tail completes is `T--` or `TA-`.
    """

    name: str
    kind: str
    strand: str
    start: int
    end: int
    length: int
    residues: int | None
    start_codon: str
    stop_codon: str
    anticodon: str
    introns: int
    status: str
    product: str


def facts_of(feature: Feature, genome: Genome) -> FeatureFacts:
    strands = {part.strand for part in feature.parts}
    start, end = span_cells(feature.span, genome)
    length = sum(len(part.span) for part in feature.parts if not part.between)
    residues = (length - feature.phase - (not feature.partial_stop)) // 3
    return FeatureFacts(
        mark_title(feature) or feature.name,
        feature.kind,
        feature.strand.symbol if len(strands) == 1 else "both",
        start,
        end,
        length,
        residues if feature.codes else None,
        *(_end_codons(feature, genome) if feature.codes else ("", "")),
        anticodon(genome, feature) if feature.kind == "tRNA" else "",
        # A skipped or re-read base is no intron.
        sum(gap in (Gap.INTRON, Gap.TRANS) for gap in feature.gaps),
        feature.status.value,
        feature.get("product"),
    )


def _end_codons(cds: Feature, genome: Genome) -> tuple[str, str]:
    bases = cds.bases(genome)
    start = "" if cds.partial_start or cds.parts[0].remote else bases[cds.phase :][:3]
    if cds.partial_stop or cds.parts[-1].remote:
        return start, ""
    whole = cds.local_parts == cds.parts
    return start, bases[-((whole and short_stop(cds, genome)) or 3) :].ljust(3, "-")
