"""Formats with an alignment or a transcript on each line: PSL, BLAST's table and BED."""

import re
from collections.abc import Iterator

from cristae.errors import InputError
from cristae.formats.evidence.match import (
    EXON,
    SHORTEST_INTRON,
    Block,
    EvidenceMatch,
    Ledger,
    cells_of,
    each_line,
    real,
    spliced,
    strand_of,
    whole,
    wholes,
)
from cristae.genome import Genome, Span, Strand

BLAST_SLACK = 9
"""BLAST knows no introns, and runs a few codons into them. These are whole codons."""
BLAT_BLUR = 9
"""BLAT aligns a protein in whole codons, so it cannot place an intron that splits one."""
MOST_UNALIGNED = 4
"""Residues missing at a junction. More are probably a small exon that BLAT did not find."""

_PSL_HEADER = ("#", "psLayout", "match", "-----", "track ", "browser ")
_BLAST_COLUMNS = (0, 1, 2, 3, 6, 7, 8, 9)
_BLAST_FIELDS = (
    "query (?:id|acc|gi)", "subject (?:id|acc|gi)", "% identity", "alignment length",
    r"q\. start", r"q\. end", r"s\. start", r"s\. end",
)  # fmt: skip


def read_psl(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    return each_line(text, lambda line, number: _psl(line, number, ledger), _PSL_HEADER)


def _psl(line: str, number: int, ledger: Ledger) -> EvidenceMatch:
    cells = cells_of(line, 21, "PSL")[-21:]  # UCSC's tables put a bin first.
    same, different, repeats, _, _, inserted = map(whole, cells[:6])
    ways, size, start, end = cells[8], whole(cells[14]), whole(cells[15]), whole(cells[16])
    lengths, firsts, starts = map(wholes, cells[18:21])
    if not len(lengths) == len(firsts) == len(starts) == whole(cells[17]):
        raise InputError(f"there should be {cells[17]} block sizes and starts")
    strand = strand_of(ways[1:] or "+") or Strand.FORWARD
    backward = strand is Strand.REVERSE
    # Only its last block's end shows that a line counts in residues.
    protein = len(ways) > 1 and starts[-1] + 3 * lengths[-1] == (size - start if backward else end)
    unit = 3 if protein else 1
    blocks = [(at, at + unit * length) for at, length in zip(starts, lengths, strict=True)]
    skips = [after - block[1] for block, after in zip(blocks, starts[1:], strict=False)]
    short = [skip for skip in skips if skip < SHORTEST_INTRON]
    genome = ledger.find(cells[13])
    placed = None
    if genome and genome.nuclear and protein:
        unaligned = [b - a - n for a, n, b in zip(firsts, lengths, firsts[1:], strict=False)]
        placed = _on_splice_sites(genome, strand, blocks, unaligned)
    blocks = placed or blocks
    if backward:
        blocks = [(size - b, size - a) for a, b in blocks]
    aligned = max(same + different + repeats, 1)
    return EvidenceMatch(
        cells[13],
        number,
        spliced(blocks, strand, 0 if protein and not any(skip % 3 for skip in short) else None),
        strand if protein else None,
        name=cells[9],
        identity=(same + repeats) / aligned,
        gaps=(inserted + sum(short) / unit) / aligned,
        from_start=protein and whole(cells[11]) == 0 and whole(cells[12]) >= whole(cells[10]) - 1,
        aligned=not protein,
        transcript=not protein,
        blur=BLAT_BLUR if protein and not placed else 0,
    )


def _on_splice_sites(
    genome: Genome, strand: Strand, blocks: list[Block], unaligned: list[int]
) -> list[Block] | None:
    """A protein's exons, counted along its strand, if each intron can be made GT-AG or GC-AG.

    The two exons at a junction gain just the codons of the residues that are unaligned there.
    GT comes before GC, and then the smallest move.
    """

    def word(at: int) -> str:
        span = Span(at, at + 2)
        place = span if strand is Strand.FORWARD else span.mirrored(len(genome))
        return genome.fetch(place, strand)

    exons = blocks[:1]
    for (start, end), residues in zip(blocks[1:], unaligned, strict=True):
        first, last = exons.pop()
        if start - last < SHORTEST_INTRON:
            exons.append((first, end))
            continue
        if not 0 <= residues <= MOST_UNALIGNED:
            return None
        gain = 3 * residues
        moves = sorted(range(-BLAT_BLUR, gain + BLAT_BLUR + 1), key=lambda by: abs(2 * by - gain))
        introns = [
            (donor, acceptor)
            for opening in ("GT", "GC")
            for donor, acceptor in ((last + by, start + by - gain) for by in moves)
            if first < donor <= acceptor - SHORTEST_INTRON and acceptor < end
            if word(donor) == opening and word(acceptor - 2) == "AG"
        ]
        if not introns:
            return None
        exons += [(first, introns[0][0]), (introns[0][1], end)]
    return exons


def read_blast(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    """Formats 6 and 7. The genome may be the subject, or as in blastx the query."""
    columns = _blast_columns(text)

    def hit(line: str, number: int) -> EvidenceMatch:
        cells = cells_of(line, max(columns) + 1, "BLAST's table")
        other, name, identity, aligned, *places = (cells[column].strip() for column in columns)
        other_first, other_last, first, last = (whole(place, 1) for place in places)
        if ledger.find(name) is None and ledger.find(other) is not None:
            name, other = other, name
            first, last, other_first, other_last = other_first, other_last, first, last
        length = whole(aligned, 1)
        bases, others = abs(last - first) + 1, abs(other_last - other_first) + 1
        translated = bases > length
        protein = translated and others <= length
        filled = bases / (3 if translated else 1) + others / (3 if others > length else 1)
        return EvidenceMatch(
            name,
            number,
            ((min(first, last) - 1, max(first, last), EXON, 0 if protein else None),),
            (Strand.FORWARD if first < last else Strand.REVERSE) if protein else None,
            name=other,
            identity=real(identity) / 100,
            gaps=2 - filled / length,
            from_start=protein and other_first == 1,
            slack=BLAST_SLACK,
        )

    return each_line(text, hit)


def _blast_columns(text: str) -> tuple[int, ...]:
    stated = re.search(r"^# Fields: (.*)", text, re.MULTILINE)
    if not stated:
        return _BLAST_COLUMNS
    fields = [field.strip().lower() for field in stated[1].split(",")]
    found = [[i for i, f in enumerate(fields) if re.match(key, f)] for key in _BLAST_FIELDS]
    if not all(found):
        raise InputError(
            "the fields must include qseqid, sseqid, pident, length, qstart, qend, sstart and send",
            line=text.count("\n", 0, stated.start()) + 1,
        )
    return tuple(places[0] for places in found)


def read_bed(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    """A match for each row, or for its thick part if it has one. BED states no frame."""
    return each_line(text, _bed, ("#", "track ", "browser "))


def _bed(line: str, number: int) -> EvidenceMatch:
    cells = cells_of(line, 3, "BED")
    start, end = whole(cells[1]), whole(cells[2])
    strand = strand_of(cells[5]) if len(cells) > 5 else None
    blocks = [(start, end)]
    if len(cells) > 9:
        lengths, offsets = map(wholes, cells_of(line, 12, "BED with blocks")[10:12])
        if not len(lengths) == len(offsets) == whole(cells[9]):
            raise InputError(f"there should be {cells[9]} block sizes and starts")
        blocks = [(start + at, start + at + n) for at, n in zip(offsets, lengths, strict=True)]
    low, high = map(whole, cells[6:8]) if len(cells) > 7 else (0, 0)
    thick = [(max(a, low), min(b, high)) for a, b in blocks if max(a, low) < min(b, high)]
    name = cells[3] if len(cells) > 3 else ""
    pieces = spliced(thick or blocks)
    return EvidenceMatch(
        cells[0].strip(), number, pieces, strand, name, from_start=bool(thick), transcript=not thick
    )
