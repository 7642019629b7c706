"""The tables of a report. Each has its header as its first row, and counts positions from 1."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from cristae.curation.genome_set.gene_order import OrderedGene
from cristae.curation.genome_set.intron_sites import Site, SitedIntron, introns_of
from cristae.curation.genome_set.members import GeneKind, Member, StandingGene
from cristae.curation.transfer import amino_acid, amino_acid_read, anticodon, folded_anticodon
from cristae.formats.cells import span_cells
from cristae.genome import Feature, Genome, Span, Status, Strand
from cristae.genome.runs import Gap
from cristae.genome.translation import short_stop
from cristae.reports.paper.composition import CodonUse, Composition, compositions
from cristae.reports.paper.divergence import Divergence
from cristae.reports.paper.repeats import Repeat
from cristae.reports.paper.specimens import Cell, Contig, Specimen, is_unsure, organism_caption

Row = Sequence[Cell]
Table = list[Row]

HEADERS = {
    name: tuple(titles.split())
    for name, titles in {
        "genomes": "genome id organism file length topology code gc_percent at_skew gc_skew "
        "protein_genes trnas rrnas orfs introns unreviewed not_sure",
        "genes": "genome gene strand start end length start_codon stop_codon anticodon introns "
        "gap_to_next kind product status",
        "composition": "genome part length a_percent c_percent g_percent t_percent at_percent "
        "gc_percent at_skew gc_skew",
        "codons": "genome codon amino_acid count rscu",
        "intron_list": "genome gene number site group start end length holds",
        "repeats": "genome kind start end length unit copies other_start other_end identity",
    }.items()
}
"""Those of the tables that each genome adds its own rows to."""


def genome_row(contig: Contig) -> Row:
    member, genome = contig.member, contig.member.genome
    kinds, whole = Counter(each.kind for each in member.genes), Composition.of(genome.sequence)
    counted = (GeneKind.PROTEIN, GeneKind.TRNA, GeneKind.RRNA, GeneKind.ORF)
    return (
        *(contig.name, contig.id, organism_caption(member).text, member.document.file_name),
        *(len(genome), genome.topology, genome.code, _percent(whole.gc)),
        *(_rounded(whole.at_skew), _rounded(whole.gc_skew)),
        *(kinds[each] for each in counted),
        len(introns_of(member)),
        sum(each.status is Status.PREDICTED for each in member.genes),
        sum(map(is_unsure, member.genes)),
    )


def gene_rows(contig: Contig) -> Iterator[Row]:
    """`length` is without introns. A gene in pieces has the place of its first."""
    genome = contig.member.genome
    genes = sorted(contig.member.genes, key=lambda each: _place(each.feature).start)
    spans = [_place(each.feature) for each in genes]
    for gene, span, gap in zip(genes, spans, _gaps(spans, genome), strict=True):
        feature = gene.feature
        yield (
            *(contig.name, gene.name, feature.strand.symbol, *span_cells(span, genome)),
            feature.spliced_length,
            *_codons(feature, genome),
            _anticodon(feature, contig.member) if gene.kind is GeneKind.TRNA else "",
            sum(each in (Gap.INTRON, Gap.TRANS) for each in feature.gaps),
            gap,
            "pseudogene" if feature.pseudo else gene.kind.value,
            feature.get("product"),
            _status(gene),
        )


def composition_rows(contig: Contig) -> Iterator[Row]:
    for part, own in compositions(contig.member):
        shares = (own.share(count) for count in (*own[1:], own.a + own.t, own.g + own.c))
        skews = map(_rounded, (own.at_skew, own.gc_skew))
        yield contig.name, part, own.length, *map(_percent, shares), *skews


def codon_rows(specimen: Specimen, uses: Sequence[CodonUse]) -> Iterator[Row]:
    return ((specimen.name, *each[:3], _rounded(each.rscu)) for each in uses)


def intron_rows(contig: Contig, introns: Mapping[Site, SitedIntron]) -> Iterator[Row]:
    for site, each in introns.items():
        group, ends = (
            each.group.value if each.group else "",
            span_cells(each.span, contig.member.genome),
        )
        held = " ".join(each.held)
        yield (
            contig.name,
            each.gene.name,
            each.number,
            site.name,
            group,
            *ends,
            len(each.span),
            held,
        )


def repeat_rows(contig: Contig, repeats: Sequence[Repeat]) -> Iterator[Row]:
    genome = contig.member.genome
    for kind, span, unit, other, identity in repeats:
        copies = len(span) // len(unit) if unit else 2
        there = span_cells(other, genome) if other else ("", "")
        own = kind.value, *span_cells(span, genome), len(span), unit, copies
        yield contig.name, *own, *there, _percent(identity)


def site_table(
    specimens: Sequence[Specimen], sites: Sequence[Site], rows: Sequence[Mapping[Site, SitedIntron]]
) -> Table:
    """A cell has the intron's length, or 0."""
    lines: Iterator[Row] = (
        (each.name, *(len(row[site].span) if site in row else 0 for site in sites))
        for each, row in zip(specimens, rows, strict=True)
    )
    return [("genome", *(site.name for site in sites)), *lines]


def order_table(contigs: Sequence[Contig], orders: Sequence[Sequence[OrderedGene]]) -> Table:
    def signed(each: OrderedGene) -> str:
        return ("-" if each.strand is Strand.REVERSE else "") + "_".join(each.gene.name.split())

    pairs = zip(contigs, orders, strict=True)
    return [("genome", "order"), *((c.name, " ".join(map(signed, own))) for c, own in pairs)]


def matrix_table(names: Sequence[str], matrix: np.ndarray) -> Table:
    return [("genome", *names), *((n, *row) for n, row in zip(names, matrix.tolist(), strict=True))]


def divergence_table(genes: Sequence[Divergence]) -> Table:
    header = "gene", "genomes", "codons", "diversity", "pairs", "ka", "ks", "ka_ks"
    rows = (
        (
            *g[:3],
            _rounded(g.diversity, 5),
            g.pairs,
            *(_rounded(v, 5) for v in (g.ka, g.ks, g.ratio)),
        )
        for g in genes
    )
    return [header, *rows]


def _place(feature: Feature) -> Span:
    return (
        feature.local_runs[0].span
        if Gap.TRANS in feature.gaps and feature.local_runs
        else feature.span
    )


def _gaps(spans: Sequence[Span], genome: Genome) -> Iterator[int | None]:
    """To the next gene that does not lie within it. An overlap is negative.

    A gene that lies within another, such as an intron's ORF, has none.
    """

    def within(at: int) -> bool:
        own = spans[at]
        return any(
            (len(other), at) > (len(own), number) and genome.overlap(own, other) == len(own)
            for number, other in enumerate(spans)
            if other.start <= own.start <= other.end or other.end > len(genome)
        )

    outer = [at for at in range(len(spans)) if not within(at)]
    starts = [spans[at].start for at in outer]
    starts += [starts[0] + len(genome)] if starts and genome.circular else []
    gaps = {at: start - spans[at].end for at, start in zip(outer, starts[1:], strict=False)}
    return map(gaps.get, range(len(spans)))


def _codons(feature: Feature, genome: Genome) -> tuple[str, str]:
    """As the genome has them. A stop that the poly(A) tail completes is T or TA."""
    if not feature.codes:
        return "", ""
    bases, first, last = feature.bases(genome), feature.parts[0], feature.parts[-1]
    start = "" if first.open_start or first.remote else bases[:3]
    spare = 0 if feature.local_parts != feature.parts else short_stop(feature, genome)
    return start, "" if last.open_stop or last.remote else bases[-(spare or 3) :]


def _anticodon(trna: Feature, member: Member) -> str:
    """Where the record states none, that of its fold, if that reads its amino acid."""
    genome = member.genome
    if stated := anticodon(genome, trna):
        return stated
    folded = folded_anticodon(genome, trna, member.clade)
    return folded if amino_acid_read(genome, folded) == amino_acid(trna) else ""


def _status(gene: StandingGene) -> str:
    if gene.status is Status.PREDICTED:
        return "unreviewed, not sure" if is_unsure(gene) else "unreviewed"
    if gene.status is Status.UNREVIEWED:
        return "as annotated" if gene.feature.verbatim else "curated"
    return gene.status.value


def _percent(share: float | None) -> float | None:
    return None if share is None else round(100 * share, 2)


def _rounded(value: float | None, digits: int = 4) -> float | None:
    return None if value is None else round(value, digits) + 0.0  # So that none is -0.0.
