"""Ungapped matches between two sequences: words in common, extended while they score."""

from dataclasses import dataclass

import numpy as np

from cristae.genome import Genome, Span, Strand
from cristae.genome.bases import UNKNOWN_BASE, encode
from cristae.kernel import kernel

WORD = 10
"""Bases. Genes that are 75% identical share such a word every 70 bases or so."""
COMMONEST_WORD = 60
"""A word with more copies is low in complexity, and seeds nothing."""
IDENTITY = 0.8
"""What the scores of DNA expect of a true match."""
DROP = 8.0
"""Nats under its best at which an extension gives up."""
MOST_MATCHES = 50_000
"""On a strand. The strongest are kept."""
FIRST, SECOND, LENGTH, SAME, SCORE = range(5)
"""A match's columns: its starts, its length, the letters that are the same, and whole nats."""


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
    """Both strands. With no `second`, a genome's repeats, without its match to itself."""
    other = second or first
    texts = other.sequence, other.reverse_complement().sequence
    one = encode(first.sequence)
    rows = {s: dna_matches(one, encode(text)) for s, text in zip(Strand, texts, strict=True)}
    if second is None:
        forward = rows[Strand.FORWARD]
        rows[Strand.FORWARD] = forward[forward[:, FIRST] != forward[:, SECOND]]
    return Matches(rows, len(other))


def dna_matches(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Those that chance would give about once, at the sequences' own share of A and T."""
    counts = np.bincount(np.concatenate([first, second]), minlength=5)[:4] + 1.0
    shares = (counts + counts[::-1]) / (2 * counts.sum())
    table = np.full((5, 5), np.log((1 - IDENTITY) / (1 - shares @ shares)))
    table[range(4), range(4)] = np.log(IDENTITY / shares)
    least = float(np.log(len(first) * len(second)))
    return extended_words(first, second, table, WORD, UNKNOWN_BASE, least)


def extended_words(
    first: np.ndarray, second: np.ndarray, table: np.ndarray, word: int, letters: int, least: float
) -> np.ndarray:
    """Matches that score `least`. Only the first `letters` numbers can be part of a word."""
    if min(len(first), len(second)) < word:
        return np.empty((0, 5), np.int64)
    ones, others = _words(first, word, letters), _words(second, word, letters)
    order = np.argsort(others, kind="stable")
    begins, ends = (np.searchsorted(others[order], ones, side) for side in ("left", "right"))
    ends = np.where((ones < 0) | (ends - begins > COMMONEST_WORD), begins, ends)
    found = np.empty((min(int((ends - begins).sum()), 20 * MOST_MATCHES), 5), np.int64)
    found = found[: _extend(first, second, table, order, begins, ends, least, found)]
    return found[np.argsort(-found[:, SCORE], kind="stable")[:MOST_MATCHES]]


def _words(text: np.ndarray, word: int, letters: int) -> np.ndarray:
    windows = np.lib.stride_tricks.sliding_window_view(text, word)
    return np.where((windows < letters).all(axis=1), windows @ letters ** np.arange(word), -1)


@kernel
def _extend(
    first: np.ndarray,
    second: np.ndarray,
    table: np.ndarray,
    order: np.ndarray,
    begins: np.ndarray,
    ends: np.ndarray,
    least: float,
    found: np.ndarray,
) -> int:
    covered, count = np.zeros(len(first) + len(second), np.int64), 0
    for i in range(len(begins)):
        for hit in range(begins[i], ends[i]):
            offset = order[hit] - i
            floor = max(covered[offset + len(first)], -offset)
            if i < floor:
                continue
            best, score, end = 0.0, 0.0, i
            for at in range(i, min(len(first), len(second) - offset)):
                score += table[first[at], second[at + offset]]
                if score > best:
                    best, end = score, at + 1
                elif score < best - DROP:
                    break
            score, start = best, i
            for at in range(i - 1, floor - 1, -1):
                score += table[first[at], second[at + offset]]
                if score > best:
                    best, start = score, at
                elif score < best - DROP:
                    break
            if best >= least and count < len(found):
                covered[offset + len(first)], same = end, 0
                for at in range(start, end):
                    same += first[at] == second[at + offset]
                found[count, FIRST], found[count, SECOND] = start, start + offset
                found[count, LENGTH], found[count, SAME] = end - start, same
                found[count, SCORE] = int(best)
                count += 1
    return count
