"""Where the splicing rules and the frame put a junction that another program gave."""

from typing import NamedTuple

from cristae.formats.evidence.match import CODON, SHORTEST_INTRON, Block, Piece
from cristae.genome import GeneticCode, Genome, IntronGroup, Span, Strand, genetic_code
from cristae.genome.soundness import STANDARD_CODE
from cristae.genome.splicing import Rule, SplicePair, rule_of_ends

FARTHEST_MOVE = 15
"""Bases. An aligner that found both exons is seldom off by more than two codons."""
MOST_CHANGES, MOST_NUCLEAR_CHANGES = 1, 3
"""Residues that a move may change. One place in twenty fits group I by chance, but only one in
two hundred fits GT-AG."""

_COMMON_CODE = 4
"""For a mitochondrion whose code is not yet known: its stops are those that the codes share."""
_RARITY: dict[Rule, int] = {IntronGroup.TWO: 1, SplicePair.GC_AG: -1}
"""Changed residues that a rule makes up for, by how seldom chance fits it beside true introns."""
_PAIRS = {pair.value: pair for pair in SplicePair}
_DONOR_BASES = 5


class Strandwise(NamedTuple):
    """A genome along one strand. The reverse strand's positions are negated, so that they rise."""

    genome: Genome
    strand: Strand

    @property
    def code(self) -> GeneticCode:
        usual = STANDARD_CODE if self.genome.nuclear else _COMMON_CODE
        return genetic_code(self.genome.code or usual)

    def turned(self, pieces: tuple[Piece, ...]) -> tuple[Piece, ...]:
        """From the genome's positions to the strand's, or back."""
        if self.strand is Strand.FORWARD:
            return pieces
        return tuple((-end, -start, label, phase) for start, end, label, phase in pieces[::-1])

    def bases(self, start: int, end: int) -> str:
        if end <= start:
            return ""
        span = Span(start, end) if self.strand is Strand.FORWARD else Span(-end, -start)
        return self.genome.fetch(span, self.strand)

    def is_silent(self, intron: Block, moved: Block) -> bool:
        """Whether two introns of one length leave the same transcript."""
        left, right = sorted((intron, moved))
        return self.bases(left[0], right[0]) == self.bases(left[1], right[1])

    def rule(self, donor: int, acceptor: int) -> Rule | None:
        head, tail = self.bases(donor - 1, donor + _DONOR_BASES), self.bases(acceptor - 2, acceptor)
        if self.genome.nuclear:
            return _PAIRS.get(f"{head[1:3]}-{tail}")
        return rule_of_ends(head, tail[-1])


def placed(
    dna: Strandwise, before: Piece, after: Piece, gain: int = 0, *, trusted: bool = False
) -> Block | None:
    """The intron between two exons that fits a rule and changes their protein least.

    The exons together `gain` so many bases, for residues that the aligner left out or used twice.
    A `trusted` intron that fits a rule stays. None if no place will do, or two do equally well.
    """
    (first, donor, _, phase), (acceptor, last, _, _) = before, after
    if trusted and not gain and dna.rule(donor, acceptor):
        return donor, acceptor
    twice = max(-gain, 0)
    start = max(first, donor - twice - FARTHEST_MOVE - CODON)
    start += 0 if phase is None else (first + phase - start) % CODON - CODON
    end = min(last, acceptor + twice + FARTHEST_MOVE + 2 * CODON)
    read = str if phase is None else dna.code.translate
    aligned = dna.bases(start, donor - twice), "N" * abs(gain), dna.bases(acceptor + twice, end)
    known = read("".join(aligned))
    options = []
    for move in range(-twice - FARTHEST_MOVE, max(gain, 0) + FARTHEST_MOVE + 1):
        left, right = donor + move, acceptor + move - gain
        inside = first < left <= right - SHORTEST_INTRON and right < last
        if inside and (rule := dna.rule(left, right)):
            spelt = read(dna.bases(start, left) + dna.bases(right, end))
            pairs = zip(known, spelt, strict=False)
            new = [own for old, own in pairs if old != own and (old != "X" or own == "*")]
            if "*" not in new:
                options.append((len(new) - _RARITY.get(rule, 0), abs(move), left, right))
    options.sort()
    if not options:
        return None
    cost, _, left, right = options[0]
    # Silent slides are one transcript, so the nearest will do.
    transcripts = {
        dna.bases(start, own[2]) + dna.bases(own[3], end) for own in options if own[0] == cost
    }
    most = MOST_NUCLEAR_CHANGES if dna.genome.nuclear else MOST_CHANGES
    return (left, right) if cost <= most and len(transcripts) == 1 else None
