"""Protein genes."""

from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from itertools import pairwise

from cristae.genome.codes import GeneticCode
from cristae.genome.location import Span, Strand
from cristae.genome.sequence import Genome


class IntronGroup(Enum):
    """The two kinds of self-splicing intron."""

    ONE = "I"
    TWO = "II"


@dataclass(frozen=True)
class Confidence:
    """Posterior probabilities that a gene, and each exon and intron from the left, is exact.

    `reason` says in words what is odd about the gene, if that lowered its confidence.
    """

    gene: float
    exons: tuple[float, ...]
    introns: tuple[float, ...]
    reason: str = ""


@dataclass(frozen=True)
class Gene:
    """A coding sequence, its stop codon included.

    Exons run from left to right on either strand, unwrapped from the leftmost, which begins on
    the genome. `groups` has one entry an intron in the same order, None where unknown. `phase`
    is the number of bases before the first whole codon. Genes are equal when their names and
    structures are.
    """

    name: str
    strand: Strand
    exons: tuple[Span, ...]
    groups: tuple[IntronGroup | None, ...] = field(default=(), compare=False)
    phase: int = 0
    partial_start: bool = False
    partial_stop: bool = False
    confidence: Confidence | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if not self.exons:
            raise ValueError(f"{self.name} has no exon")
        if any(left.end >= right.start for left, right in pairwise(self.exons)):
            raise ValueError(
                f"the exons of {self.name} must run left to right, with introns between"
            )
        if self.phase not in (0, 1, 2):
            raise ValueError(f"the phase of {self.name} must be 0, 1 or 2")
        if not self.groups:
            object.__setattr__(self, "groups", (None,) * (len(self.exons) - 1))
        if len(self.groups) != len(self.exons) - 1:
            raise ValueError(f"{self.name} needs one group for each intron")

    @cached_property
    def span(self) -> Span:
        return Span(self.exons[0].start, self.exons[-1].end)

    @property
    def introns(self) -> tuple[Span, ...]:
        return tuple(Span(left.end, right.start) for left, right in pairwise(self.exons))

    @property
    def coding_length(self) -> int:
        return sum(map(len, self.exons))

    @property
    def phases(self) -> tuple[int, ...]:
        """For each exon from the left, the bases before its first whole codon, from its 5' end."""
        phases, phase = [], self.phase
        for exon in self.exons[:: self.strand]:
            phases.append(phase)
            phase = (phase - len(exon)) % 3
        return tuple(phases[:: self.strand])

    def cds(self, genome: Genome) -> str:
        return "".join(genome.fetch(exon, self.strand) for exon in self.exons[:: self.strand])

    def protein(self, genome: Genome, code: GeneticCode) -> str:
        """The translation, with M for any start codon and without the final stop."""
        cds = self.cds(genome)[self.phase :]
        protein = code.translate(cds).removesuffix("*")
        return "M" + protein[1:] if cds[:3] in code.starts and not self.partial_start else protein

    def shifted(self, distance: int, genome: Genome) -> "Gene":
        """Moved along the genome: by minus the new origin, to follow a rotation."""
        distance = genome.wrap(self.span.start + distance) - self.span.start
        return replace(self, exons=tuple(exon.shifted(distance) for exon in self.exons))

    def mirrored(self, genome: Genome) -> "Gene":
        """The same gene on the reverse complement."""
        return replace(
            self,
            strand=self.strand.opposite,
            exons=tuple(exon.mirrored(len(genome)) for exon in reversed(self.exons)),
            groups=self.groups[::-1],
            confidence=None,
        ).shifted(0, genome)


def ends_in_an_intron(genome: Genome, gene: Gene, host: Gene) -> bool:
    """True of a free-standing ORF, and of one that begins with its host's first exons."""
    last = gene.span.end - 1 if gene.strand is Strand.FORWARD else gene.span.start
    return any(genome.overlap(Span(last, last + 1), intron) for intron in host.introns)


def structure_of(gene: Gene) -> tuple[object, ...]:
    """A key that genes share when they are equal but for their names."""
    return gene.strand, gene.exons, gene.phase, gene.partial_start, gene.partial_stop
