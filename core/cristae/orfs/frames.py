"""Every long open reading frame of a genome, with its class. No prediction changes these."""

import re
from dataclasses import dataclass, replace

import numpy as np

from cristae.genome import GeneticCode, Genome, Span, Strand
from cristae.genome.bases import codon_numbers, encode
from cristae.genome.codes import AMINO_ACIDS
from cristae.orfs.profiles import Match, OrfProfiles

SHORTEST_CLASSED = 70
"""Residues: one LAGLIDADG or GIY-YIG domain. A shorter match is a decayed remnant."""
LONGEST_FRAME = 30_000
"""Residues. Only a simple repeat stays open for longer, and HMMER refuses 100,000."""

_LETTERS = np.frombuffer(f"{AMINO_ACIDS}*X".encode(), np.uint8)
_GAP = re.compile("X{3,}")
"""A run of N may hide a stop, so no frame is open across one."""


@dataclass(frozen=True)
class OpenFrame:
    """From just after one stop codon to the end of the next. `protein` leaves the stop out."""

    span: Span
    strand: Strand
    protein: str
    match: Match | None = None

    def tail(self, residue: int, genome: Genome) -> Span:
        """The bases from one residue to the end of the stop, beginning on the genome."""
        start, size = self.span.start, len(self.span) - 3 * residue
        start = genome.wrap(start + 3 * residue if self.strand is Strand.FORWARD else start)
        return Span(start, start + size)


def open_frames(genome: Genome, code: GeneticCode, profiles: OrfProfiles) -> tuple[OpenFrame, ...]:
    frames = frames_of(genome, code, SHORTEST_CLASSED)
    matches = profiles.matches([frame.protein for frame in frames])
    return tuple(replace(f, match=match) for f, match in zip(frames, matches, strict=True))


def frames_of(genome: Genome, code: GeneticCode, shortest: int) -> list[OpenFrame]:
    """Those of at least so many residues, without their classes."""
    return [frame for strand in Strand for frame in _on_strand(genome, code, strand, shortest)]


def stop_of(genome: Genome, span: Span, strand: Strand) -> tuple[Strand, int]:
    """A key that the ORFs of one frame share: their strand and their last base."""
    return strand, genome.wrap(span.end - 1 if strand is Strand.FORWARD else span.start)


def _on_strand(genome: Genome, code: GeneticCode, strand: Strand, shortest: int) -> list[OpenFrame]:
    size = len(genome)
    # A circle is read twice, and a frame counts where its stop ends in the second turn.
    lead = size * genome.circular
    dna = genome.fetch(Span(0, size + lead), strand)
    letters = _LETTERS[code.residues].take(codon_numbers(encode(dna)))
    frames = []
    for offset in range(3):
        own = letters[offset::3].tobytes()
        stops = np.flatnonzero(letters[offset::3] == ord("*"))
        counts, ends = np.diff(stops, prepend=-1) - 1, offset + 3 * stops + 3
        long = (ends > lead) & (counts >= shortest)
        for stop, count, end in np.column_stack((stops, counts, ends))[long].tolist():
            stretch = own[stop - count : stop].decode()
            protein = _GAP.split(stretch)[-1]
            length = 3 * len(protein) + 3
            if shortest <= len(protein) <= LONGEST_FRAME and length <= size:
                start = genome.wrap(end - length if strand is Strand.FORWARD else size - end)
                frames.append(OpenFrame(Span(start, start + length), strand, protein))
    return frames
