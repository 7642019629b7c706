"""Telling a file of reads by its first bytes. No kernels."""

import re
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import islice
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.reads.bam import BamReader
from cristae.formats.reads.streams import BAM_MARK, CRAM_MARK, Stream
from cristae.formats.text import FilePath, located
from cristae.genome import Genome
from cristae.genome.sequence import LONGEST_GENOME

HEAD = 2**20
"""Bytes that tell a file's kind."""
MANY_RECORDS, LONGEST_SHORT_RECORD = 100, 1000
"""A FASTA file that begins with so many records, none of them longer, is no assembly."""
FEW_RECORDS, GENOME_BASES = 10, 10_000
"""One with fewer records, of which one is this long, holds no reads."""
SHORTEST_READ = 19
"""Bases. A FASTA file with nothing longer has nothing that could be aligned."""

_FASTQ = re.compile(
    r"@.*\n(?:[A-Za-z.*=-]*\n)+\+|@(?!(?:HD|SQ|RG|PG|CO)\s).*\n[ACGTUNacgtun]+\s*\Z"
)
_SAM_HEADER = re.compile(r"@(?:HD|SQ|RG|PG|CO)\s+[A-Za-z]")
_SAM_ROW = re.compile(r"\S+\s+[0-9]+\s+\S+\s+[0-9]+\s+[0-9]+\s+(?:\*|(?:[0-9]+[MIDNSHP=X])+)\s")
_LETTERS = re.compile(r"[A-Za-z*]*|[ACGTUNacgtun\s]*")
_NAME_OF_A_READ = re.compile(
    r"(?i)read|[SED]RR[0-9]+\.|[0-9a-f]{8}-[0-9a-f]{4}-|m[0-9]+\w*/[0-9]+/|(?:[^\s:]+:){4,}[0-9]"
)
_TITLE_OF_A_GENOME = re.compile(r"(?i)complete genome|mitochondrion|topology=|circular=")


class ReadFormat(StrEnum):
    FASTQ = "FASTQ"
    FASTA = "FASTA"
    SAM = "SAM"
    BAM = "BAM"
    CRAM = "CRAM"


@dataclass(frozen=True)
class ReadFile:
    """`head` is the beginning of a text. `data` is all of a pipe, which can be read only once."""

    path: Path
    format: ReadFormat
    head: str = field(default="", repr=False)
    data: bytes | None = field(default=None, repr=False)

    def stream(self) -> Stream:
        return Stream(self.path, self.data)


def is_reads(path: FilePath) -> bool:
    """Whether a file that nobody has called evidence holds reads. Only its head is read.

    A FASTA file may as well hold contigs, so its records must be many and short, or named as reads.
    """
    file = read_file(path)
    if file is None or file.format is not ReadFormat.FASTA:
        return file is not None
    records = _records(file.head)
    if not _is_dna(records):
        return False
    if len(records) >= MANY_RECORDS and all(len(s) <= LONGEST_SHORT_RECORD for _, s in records):
        return True
    return len(records) > 1 and all(_NAME_OF_A_READ.match(title) for title, _ in records)


def read_file(path: FilePath, data: bytes | None = None) -> ReadFile | None:
    """None unless it is in a format of reads, as any FASTA file is. Of a pipe, give the `data`."""
    path, first = Path(path), b""
    if data is None and not path.is_file():
        return None
    # A small piece where a large one fails: what is wrong with reads is told when they are read.
    for size in (HEAD, 2**10):
        with suppress(InputError), closing(Stream(path, data).pieces(size)) as pieces:
            first = first or next(pieces, b"")
    if first.startswith((BAM_MARK, CRAM_MARK + b"\x02", CRAM_MARK + b"\x03", CRAM_MARK + b"\x04")):
        kind = ReadFormat.BAM if first.startswith(BAM_MARK) else ReadFormat.CRAM
        return ReadFile(path, kind, data=data)
    head = re.sub(r"[ \t\r]*\n", "\n", first.decode("latin-1")).lstrip()
    if _FASTQ.match(head):
        return ReadFile(path, ReadFormat.FASTQ, head, data)
    if _SAM_HEADER.match(head) or _SAM_ROW.match(head):
        return ReadFile(path, ReadFormat.SAM, head, data)
    if head.startswith(">"):
        sequences = [sequence for _, sequence in _records(head)]
        if any(sequences) and all(map(_LETTERS.fullmatch, sequences[:FEW_RECORDS])):
            return ReadFile(path, ReadFormat.FASTA, head, data)
    return None


def to_be_aligned(file: ReadFile, genomes: Sequence[Genome]) -> bool:
    """Whether Cristae aligns a file's reads. If not, it has an aligner's word for them.

    That is so on nuclear DNA, whose introns aligners know, and for alignments with no bases.
    """
    nuclear = any(each.nuclear or len(each) > LONGEST_GENOME for each in genomes)
    if file.format in (ReadFormat.SAM, ReadFormat.BAM):
        return not nuclear and _has_bases(file)
    if file.format is ReadFormat.FASTA:
        if all(len(sequence) < SHORTEST_READ for _, sequence in _records(file.head)):
            return False
        _require_reads(file)
    if nuclear:
        cause = (
            f"on nuclear DNA, give reads as SAM or BAM from a spliced aligner, not {file.format}"
        )
        raise InputError(cause, file.path)
    return True


def _has_bases(file: ReadFile) -> bool:
    if file.format is ReadFormat.BAM:
        with located(file.path), closing(file.stream().pieces(2**16)) as pieces:
            found = [each.length > 0 for each in islice(BamReader(pieces).records(), MANY_RECORDS)]
    else:
        rows = (line.split() for line in file.head.split("\n") if not line.startswith("@"))
        found = [row[9] != "*" for row in rows if len(row) > 9]
    return any(found) or not found


def _require_reads(file: ReadFile) -> None:
    """Refuse a FASTA file of proteins or of genomes."""
    records = _records(file.head)
    if not _is_dna(records):
        cause = "this holds proteins, not reads; give it with --proteins, or File > Load proteins"
        raise InputError(cause, file.path)
    title, longest = max(records, key=lambda record: len(record[1]))
    few = (
        len(records) < FEW_RECORDS
        and len(file.head) < HEAD // 2
        and not _NAME_OF_A_READ.match(title)
    )
    if len(longest) >= GENOME_BASES and (few or _TITLE_OF_A_GENOME.search(title)):
        cause = "this holds a genome, not reads; give a relative's with --relatives"
        raise InputError(f"{cause}, or its proteins with --proteins", file.path)


def _records(head: str) -> list[tuple[str, str]]:
    entries = (entry.partition("\n") for entry in ("\n" + head).split("\n>")[1:])
    return [(title, sequence.replace("\n", "")) for title, _, sequence in entries]


def _is_dna(records: Sequence[tuple[str, str]]) -> bool:
    letters = "".join(sequence for _, sequence in records).upper()
    return sum(map(letters.count, "ACGTUN")) >= 0.9 * len(letters)
