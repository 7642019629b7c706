"""What a report says of one genome. It needs no other, so any process may make it."""

from collections import Counter
from typing import NamedTuple

from cristae.reports.paper import page, tables
from cristae.reports.paper.bar_charts import rscu_chart
from cristae.reports.paper.composition import codon_usage
from cristae.reports.paper.genome_map import genome_map
from cristae.reports.paper.parts import FigureOptions, ReportPart
from cristae.reports.paper.repeats import RepeatKind, repeats_of
from cristae.reports.paper.specimens import Contig, Specimen
from cristae.reports.paper.trna_sheet import trna_sheet

_MOST_REPEATS = 50
"""On the page, the longest. The table has them all."""


class GenomePart(NamedTuple):
    part: ReportPart
    repeats: Counter[RepeatKind]


def genome_part(specimen: Specimen, options: FigureOptions, deferred: bool) -> GenomePart:
    part, repeats = ReportPart(options, deferred), Counter[RepeatKind]()
    for contig in specimen.contigs:
        repeats += _add_contig(part, contig)
    uses = codon_usage(specimen)
    part.tables["codons"] = list(tables.codon_rows(specimen, uses))
    if any(each.uses for each in uses):
        part.html.append(page.subheading("Codon usage"))
        part.add_figure(f"{specimen.id}.rscu", rscu_chart(uses, specimen.caption), "RSCU")
        _show(part, "codons", part.tables["codons"])
    return GenomePart(part, repeats)


def _add_contig(part: ReportPart, contig: Contig) -> Counter[RepeatKind]:
    member, repeats = contig.member, repeats_of(contig.member.genome)
    drawing = genome_map(member, contig.name, circular=part.options.circular)
    part.add_figure(f"{contig.id}.map", drawing, f"The map of {contig.name}")
    own = {
        "genomes": [tables.genome_row(contig)],
        "genes": list(tables.gene_rows(contig)),
        "composition": list(tables.composition_rows(contig)),
        "repeats": list(tables.repeat_rows(contig, repeats)),
    }
    for name, rows in own.items():
        part.tables.setdefault(name, []).extend(rows)
    for name in ("genes", "composition"):
        part.html.append(page.subheading(name.capitalize()))
        _show(part, name, own[name])
    if sheet := trna_sheet(member):
        part.html.append(page.subheading("tRNAs"))
        part.add_figure(f"{contig.id}.trnas", sheet, f"The folds of the tRNAs of {contig.name}")
    if repeats:
        longest = sorted(repeats, key=lambda each: -len(each.span))[:_MOST_REPEATS]
        title = (
            "Repeats"
            if len(longest) == len(repeats)
            else f"The {len(longest)} longest of {len(repeats):,} repeats"
        )
        part.html.append(page.subheading(title))
        _show(part, "repeats", list(tables.repeat_rows(contig, longest)))
    return Counter(each.kind for each in repeats)


def _show(part: ReportPart, name: str, rows: tables.Table) -> None:
    """Without the column that names the genome."""
    part.html.append(page.table([row[1:] for row in (tables.HEADERS[name], *rows)]))
