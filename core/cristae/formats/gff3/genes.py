"""Genes from the rows of a GFF3 file."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from cristae.errors import InputError
from cristae.formats.coding import group_in, unwrapped_exons, with_groups
from cristae.formats.gff3.text import GffRow
from cristae.genome import Gene, Genome, IntronGroup, Span, Strand, genetic_code
from cristae.genome.clade import Clade, clade_for
from cristae.genome.sequence import wrapped
from cristae.genome.spellings import NAMING, family_meant

_STRANDS = {strand.symbol: strand for strand in Strand}
_USUAL_CODE = 4
"""For telling a gene's ends where no code is stated: it has the commonest starts and stops."""


class Transcript(NamedTuple):
    """A gene under its file's name for it, with the rows of its CDS."""

    gene: Gene
    product: str
    rows: list[GffRow]


def transcripts_of(rows: Sequence[GffRow], genome: Genome) -> list[Transcript]:
    """The genes that the rows of one sequence describe."""
    by_id: dict[str, list[GffRow]] = defaultdict(list)
    children: dict[str, list[GffRow]] = defaultdict(list)
    groups: dict[Span, IntronGroup | None] = {}
    for row in rows:
        if row.get("ID"):
            by_id[row.get("ID")].append(row)
        if row.kind in ("CDS", "stop_codon"):
            for key in row.parents or [row.get("ID") or f"line {row.line}"]:
                children[key].append(row)
        elif row.kind.endswith("intron"):
            note = f"group {row.get('group')} {row.kind} {row.get('Note')}"
            groups[span_of(row, genome)] = group_in(note)
    found = []
    for key, family in children.items():
        parents = [row for row in by_id[key] if row.kind != "CDS"]
        grandparents = [row for one in parents[:1] for name in one.parents for row in by_id[name]]
        above = parents + grandparents
        for cds in _split_by_id(family):
            if gene := _gene(cds, above, genome, groups):
                product = _first_value("product", cds + above)
                gene = replace(gene, name=_name(cds, above, clade_for((), genome.code)))
                found.append(Transcript(with_groups(gene, genome, groups), product, cds))
    return found


def _split_by_id(rows: list[GffRow]) -> list[list[GffRow]]:
    """One parent may have several CDS that differ in product, as a gene and its intron ORFs do."""
    by_id: dict[str, list[GffRow]] = defaultdict(list)
    for row in rows:
        by_id[row.get("ID")].append(row)
    products = {row.get("product") for row in rows if row.kind == "CDS"}
    return list(by_id.values()) if len(products) > 1 else [rows]


def _first_value(key: str, rows: Sequence[GffRow]) -> str:
    return next((row.get(key) for row in rows if row.get(key)), "")


def _name(cds: list[GffRow], above: list[GffRow], clade: Clade) -> str:
    if name := _first_value("gene", cds + above):
        return name
    names = [row.get(key) for key in ("Name", "ID") for row in above[::-1] + cds[:1]]
    names = [row.get("Target").split(" ")[0] for row in cds[:1]] + names + cds[0].parents
    if known := next(filter(clade.family_of, names), None):
        return known
    labels = (*names, *(row.get(key) for key in NAMING for row in cds[:1] + above))
    meant = (family_meant(clade, label) for label in labels)
    return next(filter(None, meant), None) or next(filter(None, names), "")


def span_of(row: GffRow, genome: Genome) -> Span:
    """Beginning on the genome, whether the row is wrapped (900 to 20) or unwrapped."""
    end = row.last if row.last >= row.first else max(row.last + len(genome), row.first)
    span = Span(row.first - 1, end)
    if span.start < 2 * len(genome):
        span = wrapped(span, genome)
    if not genome.holds(span):
        raise _outside(row, genome)
    return span


def _outside(row: GffRow, genome: Genome) -> InputError:
    return InputError(
        f"{row.first}..{row.last} is not on {genome.name}, which is {genome.topology} "
        f"and has {len(genome)} bases",
        line=row.line,
    )


def _gene(
    rows: list[GffRow], above: list[GffRow], genome: Genome, introns: dict[Span, IntronGroup | None]
) -> Gene | None:
    """The nameless gene of one transcript's rows, or None if a gene cannot hold them."""
    cds = {span_of(row, genome): row for row in rows if row.kind == "CDS"}
    if not cds or len({row.strand for row in rows}) > 1 or any(map(_is_irregular, rows + above)):
        return None
    if rows[0].strand not in _STRANDS:
        raise InputError(f"a CDS is on strand + or -, not {rows[0].strand!r}", line=rows[0].line)
    leftmost = min(cds.values(), key=lambda row: row.first)
    if leftmost.first > len(genome):
        raise _outside(leftmost, genome)
    for row in rows:
        if row.phase not in ("0", "1", "2", "."):
            raise InputError(f"a phase is 0, 1 or 2, not {row.phase!r}", line=row.line)
        # Some programs leave the stop codon out of the CDS, and give it a row.
        if not any(genome.overlap(span_of(row, genome), span) for span in cds):
            cds[span_of(row, genome)] = row
    shapes = (_shape(order, cds, above, genome) for order in _orders(cds, above, genome))
    genes = [gene for gene in shapes if gene]
    return max(genes, key=lambda gene: _support(gene, genome, introns), default=None)


def _is_irregular(row: GffRow) -> bool:
    return (
        row.kind == "pseudogene"
        or row.get("pseudo").lower() == "true"
        or "trans-splicing" in row.get("exception")
    )


def _orders(cds: dict[Span, GffRow], above: list[GffRow], genome: Genome) -> list[list[Span]]:
    """The left-to-right orders that the pieces may have, the likelier first.

    Wrapped coordinates do not say which gap between pieces lies outside the gene. It is the one
    before the parent's first base, or else the widest.
    """
    size = len(genome)
    if not genome.circular or any(row.first > size for row in cds.values()):
        return [sorted(cds, key=lambda span: cds[span].first)]
    pieces = sorted(cds)
    widest = max(range(len(pieces)), key=lambda k: (pieces[k].start - pieces[k - 1].end) % size)
    by_gap = pieces[widest:] + pieces[:widest]
    if not above:
        return [by_gap, pieces]
    left = max(row.first for row in above if row.get("ID") == above[0].get("ID")) - 1
    return [sorted(pieces, key=lambda span: (span.start - left) % size), by_gap]


def _support(
    gene: Gene, genome: Genome, introns: dict[Span, IntronGroup | None]
) -> tuple[bool, bool]:
    """Whether the file lists the gene's introns, and whether both its ends look like ends.

    One end would not do: under code 4, one codon in eight is a start.
    """
    code = genetic_code(genome.code or _USUAL_CODE)
    cds = gene.cds(genome)
    spans = [wrapped(span, genome) for span in gene.introns]
    starts = gene.partial_start or cds[:3] in code.starts
    stops = gene.partial_stop or cds[-3:] in code.stops
    return bool(spans) and all(span in introns for span in spans), starts and stops


def _shape(
    order: list[Span], cds: dict[Span, GffRow], above: list[GffRow], genome: Genome
) -> Gene | None:
    exons = unwrapped_exons(order, genome)
    if exons is None:
        return None
    left, right = cds[order[0]], cds[order[-1]]
    strand = _STRANDS[left.strand]
    ends = (
        any(row.get("start_range") for row in [left, *above] if row.first == left.first),
        any(row.get("end_range") for row in [right, *above] if row.last == right.last),
    )
    phase = (left if strand is Strand.FORWARD else right).phase
    partial_start, partial_stop = ends[::strand]
    return Gene("", strand, exons, (), int(phase.replace(".", "0")), partial_start, partial_stop)
