"""What a report says of its genomes together. Rows are in the order of the tree."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from cristae.curation.genome_set.gene_order import GeneOrder
from cristae.curation.genome_set.intron_sites import IntronTable
from cristae.reports.paper import page, row_figures, tables
from cristae.reports.paper.alignments import GeneAlignment
from cristae.reports.paper.bar_charts import gene_chart
from cristae.reports.paper.breakpoints import breakpoint_distances, signed_order
from cristae.reports.paper.composition import Composition
from cristae.reports.paper.divergence import divergence
from cristae.reports.paper.parts import FigureOptions, ReportPart
from cristae.reports.paper.repeats import RepeatKind
from cristae.reports.paper.row_figures import Rows
from cristae.reports.paper.specimens import Contig, Specimen
from cristae.reports.paper.trees import RowTree

MOST_IN_A_MATRIX = 60
"""Sequences. The breakpoint distances of more are only a table."""


@dataclass(frozen=True)
class OrderedSet:
    specimens: Sequence[Specimen]
    tree: RowTree | None
    options: FigureOptions

    @property
    def rows(self) -> Rows:
        return Rows([each.caption for each in self.specimens], self.tree)

    @property
    def contigs(self) -> list[Contig]:
        return [contig for each in self.specimens for contig in each.contigs]


def composition_part(genomes: OrderedSet) -> ReportPart:
    texts = ("".join(c.member.genome.sequence for c in each.contigs) for each in genomes.specimens)
    wholes, part = list(map(Composition.of, texts)), ReportPart(genomes.options)
    columns: dict[str, Sequence[float | None]] = {
        "Length (kb)": [each.length / 1000 for each in wholes],
        "GC (%)": [100 * (each.gc or 0) for each in wholes],
        "AT skew": [each.at_skew for each in wholes],
        "GC skew": [each.gc_skew for each in wholes],
    }
    drawing = row_figures.bars_figure(genomes.rows, columns)
    part.add_figure("composition", drawing, "The length, GC share and skews of each genome")
    return part


def order_part(genomes: OrderedSet) -> ReportPart:
    contigs, part = genomes.contigs, ReportPart(genomes.options)
    order = GeneOrder.of([each.member for each in contigs])
    pairs = zip(contigs, order.rows, strict=True)
    signed = [signed_order(row, circular=each.member.genome.circular) for each, row in pairs]
    distances, rows = breakpoint_distances(signed), iter(order.rows)
    part.tables["order"] = tables.order_table(contigs, order.rows)
    part.tables["breakpoints"] = tables.matrix_table([each.name for each in contigs], distances)
    if order.first:
        text = (
            f"Each genome is turned so that {order.first.name} reads to the right, and a circle "
            "begins there. A tRNA has the letter of its amino acid. ORFs are left out."
        )
        part.html.append(page.paragraph(text))
    by_genome = [list(islice(rows, len(each.contigs))) for each in genomes.specimens]
    part.add_figure("order", row_figures.order_figure(genomes.rows, by_genome), "Gene orders")
    if 1 < len(contigs) <= MOST_IN_A_MATRIX:
        own = genomes.rows
        if len(contigs) > len(genomes.specimens):
            own = Rows([Specimen((each,)).caption for each in contigs], None)
        part.html.append(page.subheading("Breakpoint distances"))
        part.add_figure("breakpoints", row_figures.distance_figure(own, distances), "Distances")
    return part


def intron_part(genomes: OrderedSet) -> ReportPart:
    contigs, part = genomes.contigs, ReportPart(genomes.options)
    table = IntronTable.of([each.member for each in contigs])
    rows = iter(table.rows)
    by_genome = [
        {site: intron for row in islice(rows, len(each.contigs)) for site, intron in row.items()}
        for each in genomes.specimens
    ]
    part.tables["introns"] = tables.site_table(genomes.specimens, table.sites, by_genome)
    listed = (
        row for pair in zip(contigs, table.rows, strict=True) for row in tables.intron_rows(*pair)
    )
    part.tables["intron_list"] = list(listed)
    if table.sites:
        text = "P386 follows base 386 of the reference gene, and i386 that of its first holder."
        part.html.append(page.paragraph(text))
        drawing = row_figures.intron_figure(genomes.rows, table.sites, by_genome)
        part.add_figure("introns", drawing, "Genomes against the sites of their introns")
    else:
        part.html.append(page.paragraph("No named gene has an intron."))
    return part


def divergence_part(genomes: OrderedSet, genes: Sequence[GeneAlignment]) -> ReportPart:
    part, codes = ReportPart(genomes.options), {each.id: each.code for each in genomes.specimens}
    found = [divergence(each, codes) for each in genes if len(each.rows) > 1]
    part.tables["divergence"] = tables.divergence_table(found)
    if not found:
        part.html.append(page.paragraph("These need a protein gene that two genomes have."))
        return part
    names = [each.gene for each in found]
    rates = {
        "Ka": [e.ka for e in found],
        "Ks": [e.ks for e in found],
        "Ka/Ks": [e.ratio for e in found],
    }
    part.add_figure("kaks", gene_chart(names, rates), "Ka, Ks and their ratio, by gene")
    drawing = gene_chart(names, {"Nucleotide diversity": [each.diversity for each in found]})
    part.add_figure("diversity", drawing, "Nucleotide diversity by gene")
    text = "Ka and Ks leave out pairs with different genetic codes, and saturated pairs."
    part.html += page.paragraph(text), page.table(part.tables["divergence"])
    return part


def repeat_part(genomes: OrderedSet, counts: Sequence[Counter[RepeatKind]]) -> ReportPart:
    part = ReportPart(genomes.options)
    columns = {kind.capitalize(): [each[kind] for each in counts] for kind in RepeatKind}
    part.add_figure("repeats", row_figures.bars_figure(genomes.rows, columns), "Repeats by kind")
    return part
