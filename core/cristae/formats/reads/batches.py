"""A library's reads, batch by batch, with what is wrong in its files put into words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from cristae.alignment.reads.batch import Batch
from cristae.errors import InputError, LimitError
from cristae.formats.reads import parsing
from cristae.formats.reads.bam import DAMAGED, LARGEST_RECORD, BamReader
from cristae.formats.reads.cram import cram_as_sam
from cristae.formats.reads.detection import ReadFile, ReadFormat
from cristae.formats.reads.mates import Library
from cristae.formats.reads.parsing import Fault
from cristae.formats.reads.streams import Stream
from cristae.formats.text import located
from cristae.genome import Genome

_PARSERS = {
    ReadFormat.FASTQ: (parsing.fastq, b"\n"),
    ReadFormat.FASTA: (parsing.fasta, b"\n>"),
    ReadFormat.SAM: (parsing.sam, b"\n"),
    ReadFormat.BAM: (parsing.bam, b""),
    ReadFormat.CRAM: (parsing.sam, b""),
}
"""Each format's kernel, and the bytes that end its last record."""
_FAULTS = {
    Fault.NO_TITLE: "a read of FASTQ must begin with @",
    Fault.NO_BASE: "a read has a character that is no base",
    Fault.QUALITIES: "a read has not as many qualities as bases, as if it were cut short",
    Fault.COLUMNS: "a line of SAM has at least 11 columns, and a number in the second",
    Fault.LENGTHS: DAMAGED,
}


class LibraryReader:
    """`total` counts the reads given so far, and `left_out` the other records, by cause."""

    def __init__(self, library: Library, genomes: Sequence[Genome]) -> None:
        self.total = 0
        self.left_out: Counter[str] = Counter()
        self._files, self._genomes = library.files, genomes
        self._streams = [file.stream() for file in library.files]

    @property
    def done(self) -> float:
        return sum(stream.done for stream in self._streams) / len(self._streams)

    def batches(self) -> Iterator[Batch]:
        each = list(map(self._of_file, self._files, self._streams))
        bare = self._files[0].format in (ReadFormat.FASTQ, ReadFormat.FASTA)
        for batch in self._of_mates(each) if each[1:] else _interleaved(*each) if bare else each[0]:
            self.total += batch.size
            yield batch

    def _of_file(self, file: ReadFile, stream: Stream) -> Iterator[Batch]:
        parse, ending = _PARSERS[file.format]
        textual = file.format not in (ReadFormat.BAM, ReadFormat.CRAM)
        rest, line, left_out = b"", 1, np.zeros(len(parsing.LEFT_OUT), np.int64)
        with located(file.path):
            for piece in chain(self._pieces(file, stream), [None]):
                data = np.frombuffer(rest + (ending if piece is None else piece), np.uint8)
                out = parsing.room_for(data)
                reads, used, lines, fault = parse(data, out, left_out)
                rest, line = data[used:].tobytes(), line + lines
                cut = piece is None and rest.strip(b">") != b""
                if fault or cut:
                    cause = f"the {file.format} file is cut short, in the middle of a read"
                    raise InputError(
                        cause if cut else _FAULTS[Fault(fault)], line=line if textual else None
                    )
                if len(rest) > LARGEST_RECORD:
                    raise LimitError(
                        f"a read takes over {LARGEST_RECORD // 2**20} MiB, which is the limit"
                    )
                yield Batch(
                    out.bases, out.edges[: reads + 1], out.second[:reads], out.names[:reads]
                )
        self.left_out += dict(zip(parsing.LEFT_OUT, left_out.tolist(), strict=True))

    def _pieces(self, file: ReadFile, stream: Stream) -> Iterator[bytes]:
        if file.format is ReadFormat.CRAM:
            return cram_as_sam(stream, self._genomes, self.left_out)
        pieces = stream.pieces()
        return BamReader(pieces).rest() if file.format is ReadFormat.BAM else pieces

    def _of_mates(self, files: Sequence[Iterator[Batch]]) -> Iterator[Batch]:
        """Both files are read in step, so that mates that do not match are seen at once."""
        waiting, matched = [np.empty(0, np.int64)] * 2, 0
        while True:
            behind = int(len(waiting[0]) > len(waiting[1]))
            if (batch := next(files[behind], None)) is None:
                break
            waiting[behind] = np.append(waiting[behind], batch.names)
            both = min(map(len, waiting))
            if (unlike := np.flatnonzero(waiting[0][:both] != waiting[1][:both])).size:
                raise self._unmatched(f"read {matched + unlike[0] + 1:,} has another name in each")
            waiting, matched = [names[both:] for names in waiting], matched + both
            yield batch._replace(second=np.full(batch.size, bool(behind)))
        if len(waiting[1 - behind]) or any(batch.size for batch in files[1 - behind]):
            name = self._files[behind].path.name
            raise self._unmatched(f"{name} ends after {matched:,} reads, and the other goes on")

    def _unmatched(self, cause: str) -> InputError:
        first, second = self._files
        return InputError(
            f"its mates do not match those of {second.path.name}: {cause}. "
            "If these are two libraries, give them names that do not look like a pair's",
            first.path,
        )


def _interleaved(batches: Iterator[Batch]) -> Iterator[Batch]:
    """A read with the name of the one before it is its mate."""
    last = np.array([-1])
    for batch in batches:
        names = np.append(last, batch.names)
        last = names[-1:]
        yield batch._replace(second=batch.second | (names[1:] == names[:-1]))
