"""A sample of reads as text of its own: a line a read, which is a JSON list.

    [strand, [start, end, start, end, ...], [position, genome's bases, read's bases, ...]]

Long reads have a hundred mismatches each, and as objects those would be most of a project.
"""

import json
from functools import lru_cache

from cristae.curation.project_text import Held
from cristae.genome import Span, Strand
from cristae.hints.reads import AlignedRead, Mismatch

_MOST_KEPT = 32
"""Samples whose text is kept for the next save: a few libraries on each of a few genomes."""


@lru_cache(maxsize=_MOST_KEPT)
def pack_sample(sample: Held) -> bytes:
    return "".join(map(_line, sample.items)).encode()


def _line(read: AlignedRead) -> str:
    edges = [int(edge) for block in read.blocks for edge in (block.start, block.end)]
    changes = [x for m in read.mismatches for x in (int(m.position), m.genome_bases, m.read_bases)]
    return json.dumps([int(read.strand), edges, changes], separators=(",", ":")) + "\n"


def unpack_sample(data: bytes) -> tuple[AlignedRead, ...]:
    """Raises TypeError or ValueError if it is damaged."""
    return tuple(_read(*json.loads(line)) for line in data.splitlines())


def _read(strand: int, edges: list, changes: list) -> AlignedRead:
    positions, olds, news = (changes[at::3] for at in range(3))
    if not edges or {*map(type, edges + positions)} != {int} or {*map(type, olds + news)} - {str}:
        raise TypeError("a read is not in the form of one")
    blocks = tuple(Span(*pair) for pair in zip(edges[::2], edges[1::2], strict=True))
    mismatches = tuple(Mismatch(*each) for each in zip(positions, olds, news, strict=True))
    return AlignedRead(blocks, Strand(strand), mismatches)
