"""Features from the rows of a GFF3 file, Cristae's own or another program's."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from cristae.formats.coding import group_in, require_frame
from cristae.formats.gff3.genes import Transcript, span_of
from cristae.formats.gff3.terms import IMPLIED, KEY, LOCATION, PIECE_OF, kind_of, qualifiers_of
from cristae.formats.gff3.text import GffRow
from cristae.formats.proteins import under_own_code
from cristae.formats.text import located
from cristae.genome import Feature, Genome, Part, Qualifier, Span, Strand, cds_of
from cristae.genome.clade import clade_for
from cristae.genome.sequence import wrapped

_OF_THE_RECORD = ("topology", "transl_table", "model", "molecule", "division", "date", "header")


def is_exact(row: GffRow) -> bool:
    """Whether Cristae wrote the row for a feature, so that nothing about it need be inferred."""
    return KEY in row.attributes or IMPLIED in row.attributes


def is_region(row: GffRow, genome: Genome) -> bool:
    whole = (row.first, row.last) == (1, len(genome))
    return whole and row.kind in ("region", "chromosome", "contig") and not is_exact(row)


def features_of(
    rows: Sequence[GffRow], transcripts: Sequence[Transcript], genome: Genome
) -> tuple[Feature, ...]:
    """The features in the file's order. `transcripts` are those among the rows not exact."""
    # An implied CDS has the line of its gene, and follows that.
    found = {(each.rows[0].line, True): _cds(each, genome) for each in transcripts}
    used = {row.line for each in transcripts for row in each.rows if row.kind == "CDS"}
    children: dict[str, list[GffRow]] = defaultdict(list)
    groups: dict[tuple[str, str], list[GffRow]] = defaultdict(list)
    for row in rows:
        for parent in row.parents:
            children[parent].append(row)
        # INSDC has no key for a start or stop codon: the CDS says where they are.
        taken = row.kind == "CDS" and row.line in used
        if taken or row.get(IMPLIED) or row.kind in ("start_codon", "stop_codon"):
            continue
        name = row.get(PIECE_OF) or row.get("ID") or (row.kind == "CDS" and row.get("Parent"))
        groups[row.kind, name or f"line {row.line}"].append(row)
    for group in groups.values():
        row = group[0]
        with located(line=row.line):
            below = children[row.get("ID")]
            feature = _exact(group, genome) if is_exact(row) else _inferred(group, below, genome)
            if feature:
                require_frame(feature)  # Here a bad CDS can still be told by its line.
                found[row.line, row.kind == "CDS"] = feature
    return tuple(found[line] for line in sorted(found))


def _exact(rows: list[GffRow], genome: Genome) -> Feature:
    row = rows[0]
    qualifiers = tuple(qualifiers_of(row))
    parts = _parts(rows, genome)
    if row.get(LOCATION):
        stated = Feature.parse(row.get(KEY), row.get(LOCATION), genome, qualifiers)
        spans = {wrapped(part.span, genome) for part in stated.local_parts}
        # If someone has since moved the rows, they count and the attribute does not.
        if not spans or spans == {part.span for part in parts}:
            return stated
    return Feature(row.get(KEY), parts, qualifiers).placed(genome)


def _parts(rows: list[GffRow], genome: Genome) -> tuple[Part, ...]:
    def part(row: GffRow, left: bool, right: bool) -> Part:
        strand = Strand.REVERSE if row.strand == "-" else Strand.FORWARD
        opens = left and bool(row.get("start_range")), right and bool(row.get("end_range"))
        return Part(span_of(row, genome), strand, *opens)

    if all(row.get("part").isdecimal() for row in rows):
        rows = sorted(rows, key=lambda row: row.get("part").zfill(12))
    elif len({row.strand for row in rows}) == 1 and "trans-splic" not in rows[0].get("exception"):
        rows = sorted(rows, key=lambda row: row.first)
        # Wrapped halves of one stretch over the origin: the last row is the left one.
        halves = len(rows) == 2 and (rows[0].first, rows[1].last) == (1, len(genome))
        if halves and genome.circular and not is_exact(rows[0]):
            rows.reverse()
        parts = [part(row, row is rows[0], row is rows[-1]) for row in rows]
        return tuple(parts[:: parts[0].strand])
    return tuple(part(row, True, True) for row in rows)


def _cds(transcript: Transcript, genome: Genome) -> Feature:
    gene, product, _ = transcript
    row = next(row for row in transcript.rows if row.kind == "CDS")
    given = Feature("CDS", (Part(gene.span),), tuple(_qualifiers(row)))
    if product and not given.has("product"):
        given = given.with_qualifier("product", product)
    with located(line=row.line):
        cds = cds_of(gene, under_own_code(given, genome), given.qualifiers).placed(genome)
    if given.has("translation"):
        cds = cds.with_qualifier("translation", given.get("translation"))
    if not product and (usual := clade_for((), genome.code).product_of(gene.name)):
        cds = cds.with_qualifier("product", usual)
    return cds


def _qualifiers(row: GffRow) -> list[Qualifier]:
    """Without a Name that adds nothing to the name of its gene."""
    repeats = [("Name", row.get("gene")), ("Name", row.get("standard_name"))]
    if row.kind in ("gene", "mRNA", "CDS"):
        repeats.append(("Name", row.get("ID")))
    return [each for each in qualifiers_of(row) if each not in repeats]


def _inferred(rows: list[GffRow], below: list[GffRow], genome: Genome) -> Feature | None:
    row = rows[0]
    feature = Feature(kind_of(row.kind), _parts(rows, genome), tuple(_qualifiers(row)))
    exons, coding = ([each for each in below if each.kind == kind] for kind in ("exon", "CDS"))
    if is_region(row, genome):
        feature = replace(feature.without(*_OF_THE_RECORD), kind="source")
        return feature if feature.without("organism").qualifiers else None
    if row.kind in ("gene", "pseudogene", "ncRNA_gene"):
        feature = replace(feature, kind="gene")
        name = row.get("gene") or row.get("Name") or (not row.get("locus_tag") and row.get("ID"))
        if name and not feature.has("gene"):
            feature = feature.without("Name").with_qualifier("gene", name)
        if row.kind == "pseudogene":
            feature = feature.with_qualifier("pseudo", None)
    elif row.kind.endswith("intron"):
        if group := group_in(f"group {row.get('group')} {row.kind}"):
            note = ("note", f"group {group.value} intron")
            qualifiers = (*feature.without("group").qualifiers, note)
            feature = replace(feature, kind="intron", qualifiers=qualifiers)
    elif row.kind == "CDS":
        feature = _irregular_cds(feature, rows, genome)
    elif exons and len(rows) == 1:
        # GFF3 gives an RNA's extent, and INSDC its exons.
        feature = replace(feature, parts=_spliced(row, exons, genome))
    elif row.kind == "mRNA" and coding:
        if not feature.without("gene", "product").qualifiers:
            return None  # It only ties the CDS to its gene.
        feature = replace(feature, parts=_spliced(row, coding, genome))
    return feature.placed(genome)


def _spliced(rna: GffRow, exons: list[GffRow], genome: Genome) -> tuple[Part, ...]:
    """The exons in their order along the RNA, whose ends they take."""
    [whole] = _parts([rna], genome)
    if len({row.strand for row in exons}) > 1 or any(row.get("part") for row in exons):
        return _parts(exons, genome)
    spans = sorted(
        span.shifted(len(genome)) if genome.circular and span.start < whole.span.start else span
        for span in (span_of(row, genome) for row in exons)
    )
    if spans[0].start < whole.span.start or spans[-1].end > whole.span.end:
        return _parts(exons, genome)
    spans[0] = Span(whole.span.start, spans[0].end)
    spans[-1] = Span(spans[-1].start, whole.span.end)
    left, right = whole.open_left, whole.open_right
    parts = [Part(s, whole.strand, left and s is spans[0], right and s is spans[-1]) for s in spans]
    return tuple(parts[:: whole.strand])


def _irregular_cds(cds: Feature, rows: list[GffRow], genome: Genome) -> Feature:
    first = next(row for row in rows if span_of(row, genome) == cds.parts[0].span)
    if first.phase in ("1", "2"):
        cds = cds.with_qualifier("codon_start", str(int(first.phase) + 1))
    if "trans-splicing" in cds.get("exception"):
        cds = cds.with_qualifier("trans_splicing", None)
    return cds
