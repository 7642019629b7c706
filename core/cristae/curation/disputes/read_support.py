"""What reads say beyond their hints: how many back a claim, and which bases they contradict."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from cristae.curation.disputes.claims import Claim
from cristae.curation.disputes.gene_map import whole_introns
from cristae.curation.disputes.standing import StandingGenes
from cristae.curation.disputes.values import Testimony
from cristae.curation.document import Document
from cristae.curation.remedies import FEWEST_READS, well_supported
from cristae.genome import Feature, Genome, Span, Strand
from cristae.genome.translation import edit_at
from cristae.hints import Label
from cristae.hints.reads import Mismatch, Molecule, ReadSet

_EDITS = {Strand.FORWARD: {"C", "T"}, Strand.REVERSE: {"G", "A"}}
"""C to U or U to C, as the forward strand has it."""
_NATS_A_READ, _MOST_READS = 4.0, 10
"""Ranks a wrong base among the hints, as a junction with so many reads would rank."""


def read_support(genome: Genome, reads: ReadSet, claim: Claim) -> tuple[int, int] | None:
    """The reads of the claim's weakest junction, and all that tell how that place is spliced."""
    junctions = [reads.junction_at(intron, genome) for intron in whole_introns(claim.pattern)]
    if junctions:
        own = min(junctions, key=lambda each: each.reads)
        rivals = (
            each.reads
            for each in reads.junctions
            if 2 * genome.overlap(each.span, own.span) > max(len(each.span), len(own.span))
        )
        return (own.reads, sum(rivals) + own.unspliced) if own.reads else None
    gene, segment = claim.widest.segment.gene, claim.widest.segment
    if gene and segment.label is Label.INTRON and Label.EXON in claim.widest.interval.label:
        own = reads.junction_at(gene.introns[segment.number], genome)
        return own.unspliced, own.unspliced + own.reads
    return None


def wrong_bases(
    document: Document,
    wanted: Callable[[Span], bool],
    standing: StandingGenes,
    reads: Iterable[ReadSet],
    predicted: Iterable[Feature] = (),
) -> list[list[Testimony]]:
    """Those that most reads contradict, and those that RNA editing explains, unless it is noted.

    It may be noted in one of the `predicted` features, which are those that are not curated.
    """
    features = (*document.features, *predicted)
    noted = {site.span.start for each in features for site in each.members if edit_at(site)}
    places: defaultdict[int, list[Testimony]] = defaultdict(list)
    for library in reads:
        for mismatch in library.mismatches:
            bases = {mismatch.position, *range(mismatch.position, mismatch.end)}
            if bases <= noted or not wanted(Testimony.span_of(mismatch)):
                continue
            testimony = _of_mismatch(library, mismatch, standing)
            if well_supported(mismatch) or (testimony.edited and mismatch.reads >= FEWEST_READS):
                places[mismatch.position].append(testimony)
    return list(places.values())


def _of_mismatch(library: ReadSet, mismatch: Mismatch, standing: StandingGenes) -> Testimony:
    segment = standing.segment_at(Testimony.span_of(mismatch))
    gene = segment.gene
    feature = standing.features.get(gene) if gene else None
    coding = segment.label is Label.EXON and (not feature or feature.codes)
    swap = {mismatch.genome_bases, mismatch.read_bases}
    return Testimony(
        library.name,
        mismatch,
        _NATS_A_READ * min(mismatch.reads, _MOST_READS) * mismatch.share,
        gene=gene,
        feature=feature,
        reads=(mismatch.reads, mismatch.depth),
        edited=bool(
            library.molecule is Molecule.RNA and gene and coding and swap == _EDITS[gene.strand]
        ),
    )
