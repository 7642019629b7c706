"""Tables of what libraries of reads show. Positions count from 1."""

from collections.abc import Iterable

from cristae.formats.cells import tab_separated
from cristae.genome import Genome
from cristae.genome.splicing import splicing_rule
from cristae.hints.reads import Junction, ReadSet


def junction_table(libraries: Iterable[tuple[Genome, ReadSet]]) -> str:
    """`start` and `end` are an intron's leftmost and rightmost base."""
    rows = (
        (
            genome.name,
            reads.name,
            each.span.start + 1,
            genome.wrap(each.span.end - 1) + 1,
            each.strand.symbol if each.strand else ".",
            _group(genome, each),
            each.reads,
            each.unspliced,
            f"{each.spliced_share:.3f}",
            each.places,
        )
        for genome, reads in libraries
        for each in reads.junctions
    )
    header = "genome library start end strand group reads unspliced spliced_share places"
    return tab_separated(header, rows)


def mismatch_table(libraries: Iterable[tuple[Genome, ReadSet]]) -> str:
    """Bases that the genome lacks go before the one at `position`."""
    rows = (
        (
            genome.name,
            reads.name,
            each.position + 1,
            each.genome_bases or ".",
            each.read_bases or ".",
            each.reads,
            each.depth,
            each.likely_cause(reads.molecule),
        )
        for genome, reads in libraries
        for each in reads.mismatches
    )
    header = "genome library position genome_bases read_bases reads depth likely_cause"
    return tab_separated(header, rows)


def _group(genome: Genome, junction: Junction) -> str:
    rule = splicing_rule(genome, junction.span, junction.strand) if junction.strand else None
    return rule.value if rule else "."
