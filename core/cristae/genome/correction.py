"""Bases of a genome that the curator has corrected."""

from dataclasses import dataclass, replace

from cristae.genome.bases import reverse_complement
from cristae.genome.sequence import Genome


@dataclass(frozen=True, order=True)
class Correction:
    """From `position` on, the forward strand had the bases `was`, and has `now`.

    Either may be empty, and on a circle either may run over the origin. The bases before
    `position` are the same on both sides of a correction. `reason` is for the curator to read.
    """

    position: int
    was: str
    now: str
    reason: str = ""

    def shifted(self, distance: int, genome: Genome) -> "Correction":
        """Moved along the corrected genome: by minus the new origin, to follow a rotation."""
        return replace(self, position=genome.wrap(self.position + distance))

    def mirrored(self, genome: Genome) -> "Correction":
        """The same correction on the reverse complement of the corrected genome."""
        position = genome.wrap(len(genome) - self.position - len(self.now))
        was, now = reverse_complement(self.was), reverse_complement(self.now)
        return Correction(position, was, now, self.reason)
