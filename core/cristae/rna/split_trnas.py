"""tRNAs with a self-splicing intron in the anticodon loop: halves that fold once joined."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cristae.genome import Span
from cristae.genome.bases import BASES, CODONS, UNKNOWN_BASE, codon_numbers
from cristae.rna.candidates import TrnaCandidate
from cristae.rna.drawing import PAIRS
from cristae.rna.folding import fold
from cristae.rna.library import CloverleafModel
from cristae.rna.shapes import REACH
from cristae.rna.spliced import SHORTEST_INTRON, intron_signals
from cristae.rna.strands import RnaStrand

LEAST_SPLIT = 55.0
"""Bits. Far more pairs of halves are tried than places, so chance gives more than a plain fold."""
LONGEST_INTRON = 3000
"""Bases. That of the plastids' trnK, which holds matK, has about 2,500."""
HEADS, TAILS = range(33, 41), range(9, 26)
"""Bases of the first exon, and those of the second that come before the T arm."""
MOST_ARMS = 200
"""T arms that are tried on one strand. A genome has a few dozen, unless it is all repeats."""

_T_ARM = re.compile("GTTC[AG]A[ACGT][CT]C(?=[ACGT]{12})")
"""From the last of the stem's five pairs."""
_T_ARM_LENGTH, _END = 17, 25
"""From the T arm's first base to the acceptor stem, and to the tRNA's end."""
_PAIRED = np.array([[a + b in PAIRS for a in BASES + "N"] for b in BASES + "N"])


def split_candidates(
    reading: RnaStrand,
    model: CloverleafModel,
    letters: Sequence[str],
    whole: Sequence[TrnaCandidate],
) -> Iterator[TrnaCandidate]:
    """One for each T arm that no good `whole` fold explains. `letters` are by anticodon."""
    genome, dna = reading.genome, reading.dna
    taken = [each.span for each in whole if each.score >= LEAST_SPLIT]
    arms = (each.start() - 4 for each in _T_ARM.finditer(dna) if each.start() in reading.own)
    paired = (
        at for at in arms if sum(dna[at + k] + dna[at + 16 - k] in PAIRS for k in range(4)) > 2
    )
    for arm in islice(paired, MOST_ARMS):
        (place,) = reading.placed(Span(arm, arm + _T_ARM_LENGTH))
        if not any(genome.overlap(place, span) for span in taken):
            yield from islice(_joined(reading, model, letters, arm), 1)


def _halves(bases: np.ndarray) -> Iterator[tuple[Span, Span]]:
    """The exons that close the acceptor stem and the anticodon's, around an intron of a rule.

    The second ends with the bases, and has its T arm at LONGEST_INTRON.
    """
    partners = bases[-2:-9:-1]
    stems = sliding_window_view(bases[: LONGEST_INTRON - SHORTEST_INTRON - max(HEADS)], 8)
    closing = (_PAIRED[stems[:, :7], partners].sum(axis=1) >= 6) & (stems[:, 7] == BASES.index("T"))
    grid = np.flatnonzero(closing)[:, None] + np.array(HEADS)
    opens, closes = (np.isfinite(each[:2]) for each in intron_signals(bases))
    rungs, acceptors = np.arange(5), LONGEST_INTRON - np.array(TAILS)
    fitting = (opens[:, grid, None] & closes[:, None, None, acceptors]).any(axis=0)
    rows, heads, tails = np.nonzero(fitting)
    donors, acceptors = grid[rows, heads], acceptors[tails]
    # The loop has 7 bases, of which the intron leaves up to 5 to the second exon.
    after = np.arange(6)[:, None]
    left, right = donors[:, None, None] + after - 8, acceptors[:, None, None] + after
    stem = (_PAIRED[bases[left - rungs], bases[right + rungs]].sum(axis=2) >= 4).any(axis=1)
    edges = np.array([donors - HEADS[0] - heads, donors, acceptors]).T[stem]
    for start, donor, acceptor in edges.tolist():
        yield Span(start, donor), Span(acceptor, len(bases))


def _joined(
    reading: RnaStrand, model: CloverleafModel, letters: Sequence[str], arm: int
) -> Iterator[TrnaCandidate]:
    """From the best down."""
    first = arm - LONGEST_INTRON
    stretch = reading.between(first, arm + _END)
    if not (halves := list(_halves(stretch))):
        return
    width = 2 * REACH + max(HEADS)
    rows = np.full((len(halves), width), UNKNOWN_BASE, np.uint8)
    for row, (head, tail) in zip(rows, halves, strict=True):
        row[REACH + max(HEADS) - len(head) :][: len(head) + len(tail)] = np.concatenate(
            [stretch[exon.start : exon.end] for exon in (head, tail)]
        )
    junction, bases = REACH + max(HEADS), np.pad(rows.ravel(), (0, REACH))
    places = (width * np.arange(len(halves))[:, None] + junction + np.arange(-5, 1)).ravel()
    folds = fold(
        bases, model, reading.background, anticodons=places, least_arm=0, least=LEAST_SPLIT
    )
    for each in sorted(folds, reverse=True):
        head, tail = halves[each.anticodon // width]
        number = int(codon_numbers(bases[each.anticodon : each.anticodon + 3])[0])
        left, right = reading.placed(head.shifted(first), tail.shifted(first))
        span, intron = Span(left.start, right.end), Span(left.end, right.start)
        fills = each.end - each.start == len(head) + len(tail)
        if fills and letters[number] != "*" and reading.genome.holds(span):
            place = span, reading.strand, each.anticodon % width - junction + len(head)
            read = letters[number], CODONS[number]
            yield TrnaCandidate(each.score, *place, *read, model.lineage, intron)
