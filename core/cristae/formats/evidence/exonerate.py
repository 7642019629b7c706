"""exonerate's GFF dumps and vulgar lines, amid whatever else it printed."""

import re
from collections.abc import Iterator, Sequence

from cristae.errors import InputError
from cristae.formats.evidence.codon_blocks import CodonBlock, Step, exons_of, walked
from cristae.formats.evidence.gff import EvidenceRow, evidence_row
from cristae.formats.evidence.match import (
    CODON,
    Basis,
    EvidenceMatch,
    Ledger,
    cells_of,
    each_line,
    real,
    spliced,
    strand_of,
    whole,
)
from cristae.formats.text import located
from cristae.genome import Strand

GFF_ROW = re.compile(r"^ *\S+[ \t]+exonerate:\S+[ \t]", re.MULTILINE)
_ALIGN = re.compile(r"\bAlign\s+([0-9]+)\s+([0-9]+)\s+([0-9]+)")
"""A block's start on the genome and in the query, and its length in bases."""


def read_exonerate(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    """A match for each alignment. GFF is preferred to vulgar, for only it has the identity."""
    if not GFF_ROW.search(text):
        yield from each_line(text, _vulgar)
        return
    alignments: list[list[EvidenceRow]] = []

    def row_of(line: str, number: int) -> EvidenceRow | None:
        if not GFF_ROW.match(line):
            return None
        row = evidence_row(line, number, ledger)
        # The key is repeated for each block, and a row keeps only the first of a key.
        blocks = " ".join(map(" ".join, _ALIGN.findall(line)))
        return row._replace(attributes={**row.attributes, "align": blocks})

    for row in each_line(text, row_of):
        # A model without introns prints a similarity row and nothing else.
        if row.kind == "gene" or not alignments or alignments[-1][-1].kind == "similarity":
            alignments.append([])
        alignments[-1].append(row)
    for rows in alignments:
        with located(line=rows[0].line):
            yield _dump(rows)


def _dump(rows: Sequence[EvidenceRow]) -> EvidenceMatch:
    gene = rows[0]
    coding, exons = ([row for row in rows if row.kind == kind] for kind in ("cds", "exon"))
    blocks = [(row.start, row.end) for row in coding or exons or rows[-1:]]
    protein = "protein" in gene.source
    gaps = sum(
        whole(row.attributes.get(key, "0")) for row in exons for key in ("insertions", "deletions")
    )
    aligns = list(map(whole, rows[-1].attributes["align"].split()))
    pieces, gains = spliced(blocks, gene.strand, 0 if protein else None), tuple[int, ...]()
    if any("frameshifts" in row.attributes for row in rows) or not (coding or exons):
        if protein and gene.strand and aligns:
            pieces, gains = exons_of(_codon_blocks(aligns, gene.strand), gene.strand)
        else:
            pieces = spliced(blocks)
    return EvidenceMatch(
        gene.sequence,
        gene.line,
        pieces,
        gene.strand if protein else None,
        name=gene.attributes.get("sequence") or gene.attributes.get("query", ""),
        identity=real(gene.attributes.get("identity", "100")) / 100,
        gaps=gaps * (3 if protein else 1) / sum(end - start for start, end in blocks),
        from_start=protein and aligns[1:2] in ([], [1]),
        aligned=True,
        transcript=not (protein or coding),
        basis=Basis.PROTEIN if protein else None,
        gains=gains,
    )


def _codon_blocks(aligns: Sequence[int], strand: Strand) -> Iterator[CodonBlock]:
    """A start is one more than the boundary at which its block begins, on either strand."""
    for at, residue, length in zip(aligns[::3], aligns[1::3], aligns[2::3], strict=True):
        start, end = sorted((at - 1, at - 1 + strand * max(length, 1)))
        yield CodonBlock(start, end, residue - 1, residue - 1 + length // CODON)


def _vulgar(line: str, number: int) -> EvidenceMatch | None:
    if not line.startswith("vulgar:"):
        return None
    cells = cells_of(" ".join(line.split()), 13, "vulgar")
    _, query, query_start, _, query_strand, target, start, end, way, _, *steps = cells
    if len(steps) % 3:
        raise InputError("vulgar's operations each have a letter and two lengths")
    strand = strand_of(way) or Strand.FORWARD
    protein = query_strand == "."
    walk = map(Step, steps[::3], map(whole, steps[1::3]), map(whole, steps[2::3]))
    residue = whole(query_start) if protein else None
    pieces, gains, gaps = walked(walk, whole(start), whole(end), residue, strand)
    return EvidenceMatch(
        target,
        number,
        pieces,
        strand if protein else None,
        name=query,
        gaps=gaps,
        from_start=residue == 0,
        aligned=True,
        transcript=not protein,
        basis=Basis.PROTEIN if protein else None,
        gains=gains,
    )
