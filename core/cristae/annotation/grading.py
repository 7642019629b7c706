"""The scores of predicted tRNAs and ORFs. `benchmarks/grades.py` holds them against the records."""

import math
from collections.abc import Iterator, Sequence

from cristae.annotation.description import ORF_NAME
from cristae.annotation.result import Grade, Score
from cristae.genome import Gene, Genome, Record, genetic_code
from cristae.genome.soundness import ASSUMED_CODE
from cristae.orfs import OpenFrame
from cristae.orfs.frames import stop_of
from cristae.orfs.profiles import WELL_MATCHED
from cristae.rna import Rna, TransferRna
from cristae.rna.candidates import SURE

RARE_LENGTH = 0.1
"""Chance frames as long as an ORF. Of the ORFs with fewer, most are in the records."""


def scores_in(
    record: Record, rnas: Sequence[Rna], frames: Sequence[OpenFrame]
) -> tuple[Score, ...]:
    """One for each tRNA and ORF of a predicted record, from what their finders left."""
    trnas = (_trna_score(each) for each in rnas if isinstance(each, TransferRna))
    return (*trnas, *(_orf_scores(record, frames) if frames else ()))


def _trna_score(trna: TransferRna) -> Score:
    """A weak one was kept for its place, or because its amino acid had no other."""
    # A call of ARAGORN's has no bits of its own, and was given those of SURE.
    bits = None if trna.score == SURE else trna.score
    grade = Grade.STRONG if trna.score > SURE else Grade.WEAK
    return Score("tRNA", trna.span, trna.strand, grade, bits)


def _orf_scores(record: Record, frames: Sequence[OpenFrame]) -> Iterator[Score]:
    genome, stop_share = record.genome, _stop_share(record.genome)
    matches = {stop_of(genome, each.span, each.strand): each.match for each in frames}
    for cds in record.features:
        if (orf := cds.gene) and ORF_NAME.fullmatch(orf.name):
            match = matches.get(stop_of(genome, orf.span, orf.strand))
            # The match may lie in the part of the frame that an exon has taken.
            bits = match.bits if match and cds.get("product") == match.kind.value else None
            expected = _expected(orf, genome, stop_share)
            strong = expected <= RARE_LENGTH or (bits or 0) >= WELL_MATCHED
            grade = Grade.STRONG if strong else Grade.WEAK
            yield Score("CDS", orf.span, orf.strand, grade, bits, expected)


def _stop_share(genome: Genome) -> float:
    """The share of codons that are stops, in random DNA as rich in A and T as the genome."""
    weak, strong = (sum(map(genome.sequence.count, pair)) + 1 for pair in ("AT", "GC"))
    share = dict.fromkeys("AT", weak) | dict.fromkeys("GC", strong)
    stops = genetic_code(genome.code or ASSUMED_CODE).stops
    return sum(math.prod(share[base] / (2 * (weak + strong)) for base in stop) for stop in stops)


def _expected(orf: Gene, genome: Genome, stop_share: float) -> float:
    """Each stop of either strand ends one frame, which is this long if no other comes sooner."""
    return 2 * len(genome) * stop_share * (1 - stop_share) ** (orf.coding_length // 3 - 1)
