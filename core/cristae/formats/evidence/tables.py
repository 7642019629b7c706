"""Formats with an alignment or a transcript on each line: PSL, BLAST's table and BED."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from statistics import fmean
from typing import NamedTuple

from cristae.errors import InputError
from cristae.formats.evidence.codon_blocks import CodonBlock, exons_of
from cristae.formats.evidence.loosening import MOST_GAIN, MOST_OVERLAP
from cristae.formats.evidence.match import (
    CODON,
    EXON,
    SHORTEST_INTRON,
    Basis,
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
from cristae.genome import Feature, Part, Span, Strand
from cristae.genome.clade import general_clade
from cristae.genome.feature_location import LONGEST_CIS
from cristae.genome.spellings import family_meant, with_family

BLAST_SLACK = 9
"""BLAST knows no introns, and a transcript's hit runs a few bases into them."""
WORST_EXPECTATION = 1e-3
"""By default BLAST lists hits of which chance gives ten."""

_NOT_CODING = {
    "tRNA": r"trn[A-Z][12]?\b.*|trn[A-Z][12]?_[0-9].*",
    "rRNA": r"(rrn[LS5]|rn[ls])(\b|_).*",
    "rep_origin": r"O[HL](\b|_).*",
}
"""By the names that MITOS gives them."""
_PSL_HEADER = ("#", "psLayout", "match", "-----", "track ", "browser ")
_BLAST_COLUMNS = (0, 1, 2, 3, 6, 7, 8, 9)
_BLAST_FIELDS = (
    "query (?:id|acc|gi)", "subject (?:id|acc|gi)", "% identity", "alignment length",
    r"q\. start", r"q\. end", r"s\. start", r"s\. end",
)  # fmt: skip


def read_psl(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    return each_line(text, _psl, _PSL_HEADER)


def _psl(line: str, number: int) -> EvidenceMatch:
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
    if backward:
        blocks = [(size - b, size - a) for a, b in blocks]
    pieces, gains = spliced(blocks), tuple[int, ...]()
    if protein:
        own = zip(blocks, firsts, lengths, strict=True)
        pieces, gains = exons_of((CodonBlock(*b, at, at + n) for b, at, n in own), strand)
    aligned = max(same + different + repeats, 1)
    return EvidenceMatch(
        cells[13],
        number,
        pieces,
        strand if protein else None,
        name=cells[9],
        identity=(same + repeats) / aligned,
        gaps=(inserted + sum(short) / unit) / aligned,
        from_start=protein and whole(cells[11]) == 0,
        aligned=not protein,
        transcript=not protein,
        basis=Basis.PROTEIN if protein else None,
        gains=gains,
    )


class _Hit(NamedTuple):
    match: EvidenceMatch
    block: CodonBlock


def read_blast(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    """Formats 6 and 7. The genome may be the subject, or as in blastx the query.

    A protein's hits that follow each other, both in it and in the genome, make one match.
    """
    columns, expectation = _blast_columns(text)

    def hit(line: str, number: int) -> _Hit | None:
        cells = cells_of(line, max(columns) + 1, "BLAST's table")
        other, name, identity, aligned, *places = (cells[column].strip() for column in columns)
        other_first, other_last, first, last = (whole(place, 1) for place in places)
        if ledger.find(name) is None and ledger.find(other) is not None:
            name, other = other, name
            first, last, other_first, other_last = other_first, other_last, first, last
        if any(real(cell) > WORST_EXPECTATION for cell in cells[expectation]):
            ledger.drop(f"an E-value over {WORST_EXPECTATION:g}")
            return None
        length = whole(aligned, 1)
        bases, others = abs(last - first) + 1, abs(other_last - other_first) + 1
        translated = bases > length
        protein = translated and others <= length
        filled = bases / (3 if translated else 1) + others / (3 if others > length else 1)
        block = CodonBlock(min(first, last) - 1, max(first, last), other_first - 1, other_last)
        match = EvidenceMatch(
            name,
            number,
            ((block.start, block.end, EXON, 0 if protein else None),),
            (Strand.FORWARD if first < last else Strand.REVERSE) if protein else None,
            name=other,
            identity=real(identity) / 100,
            gaps=2 - filled / length,
            from_start=protein and other_first == 1,
            slack=0 if protein else BLAST_SLACK,
            basis=Basis.PROTEIN if protein else None,
        )
        return _Hit(match, block)

    proteins: dict[tuple[str, str, Strand], list[_Hit]] = defaultdict(list)
    for each in each_line(text, hit):
        if each.match.strand:
            proteins[each.match.sequence, each.match.name, each.match.strand].append(each)
        else:
            yield each.match
    for (_, _, strand), hits in proteins.items():
        yield from (_joined(chain, strand) for chain in _chains(hits, strand))


def _chains(hits: list[_Hit], strand: Strand) -> list[list[_Hit]]:
    """Each from 5' to 3'. A hit joins the nearest chain that it continues."""

    def follows(before: CodonBlock, after: CodonBlock) -> bool:
        left, right = (before, after)[::strand]
        gain = CODON * (after.first - before.last)
        onward = before.first < after.first and before.last < after.last
        near = left.end < right.end and right.start - left.end <= LONGEST_CIS
        return onward and near and -MOST_OVERLAP <= gain <= MOST_GAIN

    chains: list[list[_Hit]] = []
    for hit in sorted(hits, key=lambda each: each.block)[::strand]:
        chain = next((own for own in reversed(chains) if follows(own[-1].block, hit.block)), [])
        if not chain:
            chains.append(chain)
        chain.append(hit)
    return chains


def _joined(chain: list[_Hit], strand: Strand) -> EvidenceMatch:
    lengths = [hit.block.end - hit.block.start for hit in chain]
    pieces, gains = exons_of((hit.block for hit in chain), strand)
    return chain[0].match._replace(
        pieces=pieces,
        gains=gains,
        identity=fmean([hit.match.identity for hit in chain], lengths),
        gaps=fmean([hit.match.gaps for hit in chain], lengths),
    )


def _blast_columns(text: str) -> tuple[tuple[int, ...], slice]:
    """The places of the fields that are needed, and that of the E-value if there is one."""
    stated = re.search(r"^# Fields: (.*)", text, re.MULTILINE)
    if not stated:
        return _BLAST_COLUMNS, slice(10, 11)
    fields = [field.strip().lower() for field in stated[1].split(",")]
    found = [[i for i, f in enumerate(fields) if re.match(key, f)] for key in _BLAST_FIELDS]
    if not all(found):
        raise InputError(
            "the fields must include qseqid, sseqid, pident, length, qstart, qend, sstart and send",
            line=text.count("\n", 0, stated.start()) + 1,
        )
    at = fields.index("evalue") if "evalue" in fields else len(fields)
    return tuple(places[0] for places in found), slice(at, at + 1)


def read_bed(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    """A match for each row, or for its thick part if it has one. BED states no frame.

    A row of a mitochondrion that is named after a gene, as MITOS writes them, is shown as that
    gene, and gives no hint if it does not code.
    """
    for match in each_line(text, partial(_bed, ledger), ("#", "track ", "browser ")):
        genome, strand, name = ledger.find(match.sequence), match.strand, match.name
        kind = "CDS" if match.basis else ""
        if not kind and strand and genome and not genome.nuclear:
            kind = _kind_named(name)
        if kind and strand:
            exons = [Span(*piece[:2]) for piece in match.pieces if piece[2] is EXON]
            parts = tuple(Part(exon, strand) for exon in exons[::strand])
            feature = with_family(Feature(kind, parts, (("gene", name),)), general_clade())
            ledger.show(match.sequence, feature, hinted=kind == "CDS")
        if kind in ("", "CDS"):
            yield match


def _kind_named(name: str) -> str:
    if family_meant(general_clade(), name):
        return "CDS"
    return next((kind for kind, own in _NOT_CODING.items() if re.fullmatch(own, name)), "")


def _bed(ledger: Ledger, line: str, number: int) -> EvidenceMatch:
    cells = cells_of(line, 3, "BED")
    start, end, genome = whole(cells[1]), whole(cells[2]), ledger.find(cells[0].strip())
    # On a circle, an end before the start lies beyond the origin.
    turn = 0 if end >= start else len(genome) if genome else start
    if turn and genome and not genome.circular:
        raise InputError(f"the end, {end}, is before the start, and {genome.name} is linear")
    end += turn
    strand = strand_of(cells[5]) if len(cells) > 5 else None
    blocks = [(start, end)]
    if len(cells) > 9:
        lengths, offsets = map(wholes, cells_of(line, 12, "BED with blocks")[10:12])
        if not len(lengths) == len(offsets) == whole(cells[9]):
            raise InputError(f"there should be {cells[9]} block sizes and starts")
        blocks = [(start + at, start + at + n) for at, n in zip(offsets, lengths, strict=True)]
    low, high = map(whole, cells[6:8]) if len(cells) > 7 else (0, 0)
    if turn and (low or high):
        low, high = (at + turn if at < start else at for at in (low, high))
    thick = [(max(a, low), min(b, high)) for a, b in blocks if max(a, low) < min(b, high)]
    name = cells[3] if len(cells) > 3 else ""
    pieces = spliced(thick or blocks)
    return EvidenceMatch(
        cells[0].strip(),
        number,
        pieces,
        strand,
        name,
        from_start=bool(thick),
        transcript=not thick,
        basis=Basis.GENE if thick else None,
    )
