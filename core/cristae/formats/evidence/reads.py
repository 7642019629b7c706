"""Reads as another program aligned them: the spliced ones as matches, and all as coverage.

This is for nuclear DNA, and for SAM or BAM with no bases. `formats.reads` aligns all others anew.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cristae.errors import InputError
from cristae.formats.evidence.match import (
    SHORTEST_INTRON,
    Block,
    EvidenceMatch,
    Ledger,
    cells_of,
    each_line,
    spliced,
    whole,
)
from cristae.formats.reads.bam import BamReader
from cristae.formats.reads.detection import ReadFormat, read_file
from cristae.formats.reads.streams import Stream
from cristae.formats.text import FilePath
from cristae.genome import Genome, Strand
from cristae.hints.expression import ExpressionSignal

ANCHOR = 16
"""Bases kept of a read's outer exons, so that the reads over one junction merge into one hint.

It is more than an intron may slide.
"""
UNSPLICED = "not spliced, so used only as coverage"

_CIGAR = re.compile(r"([0-9]{1,9})([MIDNSHP=X])")
_UNMAPPED, _REVERSED, _SECONDARY = 0x4, 0x10, 0x100
_MOST_LOST = 0.05
"""The share of its bases by which a long read's errors may shorten it."""
_FLAGS = {
    _UNMAPPED: "not mapped",
    _SECONDARY: "a secondary alignment",
    0x200: "failed quality checks",
    0x400: "marked as a duplicate",
}
_TAGS = ("NM:i:", "XS:A:", "ts:A:")


class Read(NamedTuple):
    """`tags` has the values of NM, XS and ts, by the names and types that SAM gives them."""

    sequence: str
    line: int | None
    flag: int
    start: int
    cigar: str
    tags: dict[str, str]


def is_bam(path: FilePath) -> bool:
    """A pipe can be read only once, and is taken for text."""
    file = read_file(path)
    return file is not None and file.format is ReadFormat.BAM


def sam_reads(text: str, ledger: Ledger) -> Iterator[Read]:
    def read(line: str, number: int) -> Read | None:
        if line.startswith("@"):
            header = dict(re.findall(r"\s(SN|LN):(\S+)", line)) if line.startswith("@SQ") else {}
            if len(header) == 2:
                _require_length(header["SN"], whole(header["LN"]), ledger)
            return None
        cells = cells_of(line, 11, "SAM")
        tags = {cell[:5]: cell[5:] for cell in cells[11:] if cell.startswith(_TAGS)}
        return Read(cells[2], number, whole(cells[1]), whole(cells[3]) - 1, cells[5], tags)

    return each_line(text, read)


def paf_reads(text: str, ledger: Ledger) -> Iterator[Read]:
    """minimap2's. Without a CIGAR, only an alignment that has no room for an intron can be used."""

    def read(line: str, number: int) -> Read | None:
        cells = cells_of(line, 12, "PAF")
        if cells[4] == "*":
            return Read("", number, _UNMAPPED, 0, "*", {})
        _require_length(cells[5], whole(cells[6]), ledger)
        start, end = whole(cells[7]), whole(cells[8])
        tags = {cell[:5]: cell[5:].strip() for cell in cells[12:]}
        skipped = end - start - (whole(cells[3]) - whole(cells[2]))
        if "cg:Z:" not in tags and skipped >= max(SHORTEST_INTRON, _MOST_LOST * (end - start)):
            ledger.drop("spliced, but with no CIGAR to say where; run minimap2 with -c")
            return None
        flag = _REVERSED if cells[4] == "-" else 0
        flag |= _SECONDARY if tags.get("tp:A:") == "S" else 0
        return Read(cells[5], number, flag, start, tags.get("cg:Z:", f"{end - start}M"), tags)

    return each_line(text, read)


def bam_reads(path: FilePath, ledger: Ledger) -> Iterator[Read]:
    file = BamReader(Stream(Path(path)).pieces())
    for name, length in file.lengths.items():
        _require_length(name, length, ledger)
    for each in file.records():
        yield Read(each.sequence, None, each.flag, each.start, each.cigar, each.tags)


def _require_length(name: str, length: int, ledger: Ledger) -> None:
    genome = ledger.find(name)
    if genome is not None and len(genome) != length:
        raise InputError(f"the reads were mapped to {length} bases of {name}, not {len(genome)}")


class Pileup:
    """Counts the coverage of the reads that pass through `matches`."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._steps: dict[str, list[int]] = {}

    def matches(self, reads: Iterable[Read]) -> Iterator[EvidenceMatch]:
        for read in reads:
            cause = next((cause for bit, cause in _FLAGS.items() if read.flag & bit), None)
            if cause or read.cigar == "*":
                self._ledger.drop(cause or _FLAGS[_UNMAPPED])
            elif (genome := self._ledger.claim(read.sequence, read.line)) is not None:
                try:
                    match = self._add(read, genome)
                except InputError as error:
                    raise InputError(error.cause, line=read.line) from None
                if match:
                    yield match
                else:
                    self._ledger.drop(UNSPLICED)

    def signals(self) -> dict[str, ExpressionSignal]:
        return {
            name: ExpressionSignal(
                np.cumsum(steps[:-1]).reshape(2, -1).sum(axis=0).astype(np.float32)
            )
            for name, steps in self._steps.items()
        }

    def _add(self, read: Read, genome: Genome) -> EvidenceMatch | None:
        offsets, columns, gaps = _shape(read.cigar)
        blocks = [(read.start + start, read.start + end) for start, end in offsets]
        size, end = len(genome), blocks[-1][1]
        if not 0 <= read.start < size or end > size + (read.start if genome.circular else 0):
            cause = f"a read at {read.start + 1}..{end} is past the end of {genome.name}"
            raise InputError(f"{cause}, which has {size} bases")
        if genome.name not in self._steps:
            self._steps[genome.name] = [0] * (2 * size + 1)
        steps = self._steps[genome.name]
        for start, end in blocks:
            steps[start] += 1
            steps[end] -= 1
        if len(blocks) == 1:
            return None
        blocks[0] = max(blocks[0][0], blocks[0][1] - ANCHOR), blocks[0][1]
        blocks[-1] = blocks[-1][0], min(blocks[-1][1], blocks[-1][0] + ANCHOR)
        pieces = spliced(blocks)
        if len(pieces) == 1:
            return None
        return EvidenceMatch(
            read.sequence,
            read.line,
            pieces,
            _strand(read),
            identity=1 - whole(read.tags.get("NM:i:", "0")) / columns,
            gaps=gaps / columns,
            aligned=True,
            transcript=True,
        )


def _strand(read: Read) -> Strand | None:
    """XS is relative to the genome, and minimap2's ts to the read."""
    ways = {"+": Strand.FORWARD, "-": Strand.REVERSE}
    own = ways.get(read.tags.get("ts:A:", ""))
    if own and read.flag & _REVERSED:
        own = own.opposite
    return ways.get(read.tags.get("XS:A:", ""), own)


@lru_cache(maxsize=4096)
def _shape(cigar: str) -> tuple[tuple[Block, ...], int, int]:
    """The blocks from the read's start, the alignment's columns, and how many are gaps."""
    blocks, start, at, columns, gaps = [], 0, 0, 0, 0
    for digits, letter in _CIGAR.findall(cigar):
        length = int(digits)
        if letter == "N":
            blocks.append((start, at))
            start = at + length
        at += length if letter in "MDN=X" else 0
        columns += length if letter in "MID=X" else 0
        gaps += length if letter in "ID" else 0
    blocks = [(a, b) for a, b in (*blocks, (start, at)) if a < b]
    if _CIGAR.sub("", cigar) or not blocks:
        raise InputError(f"{cigar[:40]!r} is not the CIGAR of an alignment")
    return tuple(blocks), columns, gaps
