"""A gene as a row of an alignment: its letters, with those before its start."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from cristae.curation.frames import flank_of
from cristae.genome import Feature, Genome, genetic_code
from cristae.genome.runs import Gap
from cristae.genome.soundness import ASSUMED_CODE
from cristae.genome.translation import transcript, translate

_BEYOND = 8
"""Codons that are shown before the stop that closes the frame upstream."""
_RNA_FLANK = 15
_KEPT_ROWS = 16_384
_NO_RESIDUE = re.compile("[^ACDEFGHIKLMNPQRSTVWY*]")


@dataclass(frozen=True, eq=False)
class SequenceRow:
    """`letters[first:end]` is the gene with its stop, and the rest its flanks.

    A protein's letters reach back beyond the stop that closes its frame, so another start leaves
    them as they are. `bases` spell them, if they are known. `introns` has the number of those
    bases before each intron, from 5' to 3'. `starts` are the letters that could begin the gene.
    """

    letters: str
    first: int
    end: int
    protein: bool = True
    bases: str = ""
    introns: tuple[int, ...] = ()
    starts: tuple[int, ...] = ()

    @classmethod
    def of_protein(cls, protein: str) -> "SequenceRow":
        letters = _NO_RESIDUE.sub("X", protein.upper().removesuffix("*")) + "*"
        return cls(letters, 0, len(letters))

    @property
    def width(self) -> int:
        """Bases to a letter."""
        return 3 if self.protein else 1

    @cached_property
    def own(self) -> str:
        """The gene's letters, without its stop."""
        return self.letters[self.first : self.end].removesuffix("*")


@lru_cache(maxsize=_KEPT_ROWS)
def row_of(genome: Genome, feature: Feature) -> SequenceRow:
    """Of a CDS or an RNA."""
    if feature.kind == "CDS" and not (feature.runs and genome.code):
        # It goes on in another record, or has no exact place.
        code = genetic_code(genome.code or ASSUMED_CODE)
        spelt = code.translate(feature.bases(genome)[feature.phase :])
        return SequenceRow.of_protein(feature.get("translation") or spelt)
    return _coding(genome, feature) if feature.kind == "CDS" else _rna(genome, feature)


def _coding(genome: Genome, cds: Feature) -> SequenceRow:
    assert genome.code
    code, own = genetic_code(genome.code), transcript(cds, genome)[cds.phase :]
    flank = "" if cds.partial_start else flank_of(genome, cds.runs[0], upstream=True)
    flank = flank[len(flank) % 3 :]
    lead = code.translate(flank)
    opens = lead.rfind("*") + 1
    cut = max(opens - 1 - _BEYOND, 0)
    lead, bases = lead[cut:], flank[3 * cut :] + own
    read = translate(cds, genome)
    if own[:3] in code.starts:  # It reads as M only while it is the start.
        read = code.translate(own[:3]) + read[1:]
    letters = lead + _NO_RESIDUE.sub("X", read)
    codons = range(opens - cut, len(letters) - 1)
    starts = tuple(at for at in codons if bases[3 * at : 3 * at + 3] in code.starts)
    introns = _introns(cds, 3 * len(lead) - cds.phase)
    return SequenceRow(letters, len(lead), len(letters), True, bases, introns, starts)


def _rna(genome: Genome, rna: Feature) -> SequenceRow:
    own, before, after = rna.bases(genome), "", ""
    if rna.runs:
        before = flank_of(genome, rna.runs[0], upstream=True)[-_RNA_FLANK:]
        after = flank_of(genome, rna.runs[-1], upstream=False)[:_RNA_FLANK]
    bases, first = before + own + after, len(before)
    return SequenceRow(bases, first, first + len(own), False, bases, _introns(rna, first))


def _introns(feature: Feature, before: int) -> tuple[int, ...]:
    places = []
    for gap, (part, _) in zip(feature.gaps, pairwise(feature.parts), strict=True):
        before += len(part.span)
        if gap in (Gap.INTRON, Gap.TRANS):
            places.append(before)
    return tuple(places)
