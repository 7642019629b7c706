"""All that is predicted for a document. It holds no lattice, so that many can be kept."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cristae.annotation.annotator import Analysis
from cristae.curation import prediction
from cristae.curation.curated import Curated
from cristae.curation.document import Document
from cristae.curation.edits.adoption import description_of
from cristae.curation.grouping import grouped
from cristae.curation.regions import in_regions, trusted_part, within
from cristae.decoding import Decoding, Doubt, review_queue
from cristae.genome import Gene, Genome, Record, gene_features
from cristae.progress import Progress, silent


@dataclass(frozen=True, eq=False)
class Forecast:
    """`genes` are the decoded ones, with their confidences, and `record` has every feature.

    `described` has the same features grouped, and `proposals` those of them that were not
    decoded: RNAs, the ORFs that the genes leave room for, and gaps. Of a region, it has only the
    genes of the trusted part.
    """

    document: Document
    genes: tuple[Gene, ...]
    doubts: tuple[Doubt, ...]
    record: Record
    described: tuple[Curated, ...]
    proposals: tuple[Curated, ...]
    warnings: tuple[str, ...]

    def holds_for(self, document: Document) -> bool:
        own = self.document
        same = (own.bonuses, own.pins) == (document.bonuses, document.pins)
        return same and own.evidence == document.evidence


def forecast(document: Document, analysis: Analysis, decoding: Decoding) -> Forecast:
    genes = decoding.posterior().genes
    genome, region = analysis.genome, analysis.lattice.region
    if len(region) < len(genome):
        genes = tuple(g for g in genes if within(g.span, trusted_part(genome, region)))
        record = _genes_alone(genome, genes)
    else:
        record = analysis.record(genes, decoding=decoding)
    described = tuple(replace(each, id=_lasting_id(each)) for each in grouped(record))
    return Forecast(
        document,
        genes,
        review_queue(genes),
        record,
        described,
        _not_decoded(described, genes),
        analysis.warnings_about(genes),
    )


def forecast_afresh(document: Document, progress: Progress = silent) -> Forecast:
    """Analyse and decode. Raises PinConflictError if the pins cannot hold.

    A sequence that is decoded in regions has no prediction until one of them is asked for.
    """
    if in_regions(document):
        return Forecast(document, (), (), _genes_alone(document.genome, ()), (), (), ())
    analysis = prediction.analyse(document, None, progress)
    return forecast(document, analysis, prediction.decode(document, analysis))


def _genes_alone(genome: Genome, genes: tuple[Gene, ...]) -> Record:
    """Without the gaps, the search for which would read the whole chromosome."""
    features = tuple(each for gene in genes for each in gene_features(gene, genome, ()))
    return Record(genome, genes, features=features, predicted=True)


def _not_decoded(described: Sequence[Curated], genes: Sequence[Gene]) -> tuple[Curated, ...]:
    decoded = {known.id for gene in genes if (known := description_of(gene, described))}
    return tuple(each for each in described if each.id not in decoded)


def _lasting_id(feature: Curated) -> int:
    """The same in every forecast, so that a selection outlasts a change of the bonuses."""
    span, kind = feature.span, zlib.crc32(feature.kind.encode())
    return -1 - abs(hash((kind, int(feature.feature.strand), span.start, span.end)))
