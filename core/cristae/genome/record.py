"""A genome with what its file says about it."""

from dataclasses import dataclass

from cristae.genome.gene import Gene
from cristae.genome.sequence import Genome


@dataclass(frozen=True)
class Record:
    """`genes` are the protein genes. Those of a conserved family carry the family's name."""

    genome: Genome
    genes: tuple[Gene, ...] = ()
    organism: str = ""

    @property
    def genus(self) -> str:
        """The organism's first word, or the sequence's name where there is no organism."""
        return self.organism.split()[0].strip("[]'") if self.organism.strip() else self.genome.name
