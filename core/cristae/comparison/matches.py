"""Ungapped matches between two sequences, for dot plots and chains."""

from dataclasses import dataclass

import numpy as np

from cristae.alignment.dna import FIRST, SCORE, SECOND, SeedIndex, Seeding
from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import encode

WORD = 10
"""Bases. Genes that are 75% identical share such a word every 70 bases or so."""
COMMONEST_WORD = 60
"""A word with more copies is low in complexity, and seeds nothing."""
IDENTITY = 0.8
"""What the scores of DNA expect of a true match."""
MOST_MATCHES = 50_000
"""On a strand. The strongest are kept."""
_MOST_SOUGHT = 20 * MOST_MATCHES
"""Bounds the memory that two repetitive sequences take."""
_SEEDING = Seeding(WORD, COMMONEST_WORD)


@dataclass(frozen=True, eq=False)
class Matches:
    """By strand, a row a match. On the reverse strand SECOND counts on the reverse complement."""

    rows: dict[Strand, np.ndarray]
    second_size: int

    def __len__(self) -> int:
        return sum(map(len, self.rows.values()))

    def lines(self, strand: Strand) -> np.ndarray:
        """x1, y1, x2, y2 of each match, with the first genome along x, and its percent identity."""
        x, y, length, same, _ = self.rows[strand].T
        y = y if strand is Strand.FORWARD else self.second_size - y
        return np.column_stack([x, y, x + length, y + length * int(strand), 100 * same / length])

    def partner(self, span: Span, first: Genome) -> tuple[float, Strand] | None:
        """Where a span's middle falls in the second genome, by the match that has most of it."""
        best, found, turns = 0.0, None, (0, len(first)) if first.circular else (0,)
        for strand in Strand:
            x1, y1, x2, _, identity = self.lines(strand).T
            for turn in turns if len(x1) else ():
                start, end = span.start - turn, span.end - turn
                shared = (np.minimum(x2, end) - np.maximum(x1, start)) * identity
                if shared[at := shared.argmax()] > best:
                    middle = float(y1[at] + strand * ((start + end) / 2 - x1[at]))
                    best, found = shared[at], (middle, strand)
        return found


def find_matches(first: Genome, second: Genome | None = None) -> Matches:
    """The matches on both strands. With no `second`, a genome's repeats."""
    other = second or first
    texts = other.sequence, other.reverse_complement().sequence
    one = encode(first.sequence)
    rows = {s: dna_matches(one, encode(text)) for s, text in zip(Strand, texts, strict=True)}
    if second is None:
        forward = rows[Strand.FORWARD]
        rows[Strand.FORWARD] = forward[forward[:, FIRST] != forward[:, SECOND]]
    return Matches(rows, len(other))


def dna_matches(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The matches that chance gives once at most, at the sequences' own share of A and T."""
    counts = np.bincount(np.concatenate([first, second]), minlength=5)[:4] + 1.0
    shares = (counts + counts[::-1]) / (2 * counts.sum())
    table = np.full((5, 5), np.log((1 - IDENTITY) / (1 - shares @ shares)))
    table[range(4), range(4)] = np.log(IDENTITY / shares)
    least = float(np.log(len(first) * len(second)))
    return strongest(SeedIndex(second, _SEEDING), first, table, least)


def strongest(index: SeedIndex, query: np.ndarray, table: np.ndarray, least: float) -> np.ndarray:
    """The rows of the best MOST_MATCHES that score `least`, the best first."""
    rows = index.matches(query, table, least, _MOST_SOUGHT).rows
    return rows[np.argsort(-rows[:, SCORE], kind="stable")[:MOST_MATCHES]]
