"""exonerate's GFF dumps and vulgar lines, amid whatever else it printed."""

import re
from collections.abc import Iterator, Sequence

from cristae.errors import InputError
from cristae.formats.evidence.gff import EvidenceRow, evidence_row
from cristae.formats.evidence.match import (
    FRAMESHIFT,
    Block,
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
_IN_EXONS, _OUTSIDE_EXONS = set("MCGSF"), set("53IN")


def read_exonerate(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    """A match for each alignment. GFF is preferred to vulgar, for only it has the identity."""
    if not GFF_ROW.search(text):
        yield from each_line(text, lambda line, number: _vulgar(line, number, ledger))
        return
    alignments: list[list[EvidenceRow]] = []
    found = each_line(text, lambda x, n: evidence_row(x, n, ledger) if GFF_ROW.match(x) else None)
    for row in found:
        # A model without introns prints a similarity row and nothing else.
        if row.kind == "gene" or not alignments or alignments[-1][-1].kind == "similarity":
            alignments.append([])
        alignments[-1].append(row)
    for rows in alignments:
        if any("frameshifts" in row.attributes for row in rows):
            ledger.drop(FRAMESHIFT)
        else:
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
    # Align has a block's start on the genome, and then in the query.
    first = rows[-1].attributes.get("align", "").split()
    return EvidenceMatch(
        gene.sequence,
        gene.line,
        spliced(blocks, gene.strand, 0 if protein else None),
        gene.strand if protein else None,
        name=gene.attributes.get("sequence") or gene.attributes.get("query", ""),
        identity=real(gene.attributes.get("identity", "100")) / 100,
        gaps=gaps * (3 if protein else 1) / sum(end - start for start, end in blocks),
        from_start=protein and first[1:2] in ([], ["1"]),
        aligned=True,
        transcript=not (protein or coding),
    )


def _vulgar(line: str, number: int, ledger: Ledger) -> EvidenceMatch | None:
    if not line.startswith("vulgar:"):
        return None
    cells = cells_of(" ".join(line.split()), 13, "vulgar")
    _, query, query_start, _, query_strand, target, start, end, way, _, *steps = cells
    if len(steps) % 3:
        raise InputError("vulgar's operations each have a letter and two lengths")
    strand = strand_of(way) or Strand.FORWARD
    protein = query_strand == "."
    at, gaps = whole(start), 0
    blocks: list[Block] = []
    for letter, own, length in zip(steps[::3], steps[1::3], steps[2::3], strict=True):
        if letter not in _IN_EXONS | _OUTSIDE_EXONS:
            raise InputError(f"{letter[:40]!r} is not an operation of vulgar")
        after = at + strand * whole(length)
        if letter in _IN_EXONS and after != at:
            blocks.append((min(at, after), max(at, after)))
        skipped = whole(own) * (3 if protein else 1) + whole(length)
        gaps += skipped if letter == "G" else 0
        at = after
    if at != whole(end) or not blocks:
        raise InputError(f"the operations end at {at}, and the alignment at {end}")
    if "F" in steps[::3]:
        ledger.drop(FRAMESHIFT)
        return None
    return EvidenceMatch(
        target,
        number,
        spliced(blocks, strand, 0 if protein else None),
        strand if protein else None,
        name=query,
        gaps=gaps / sum(b - a for a, b in blocks),
        from_start=protein and whole(query_start) == 0,
        aligned=True,
        transcript=not protein,
    )
