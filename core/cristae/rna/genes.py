"""RNA genes and intron cores, and the features that describe them."""

from dataclasses import dataclass, field
from itertools import pairwise

from Bio.SeqUtils import seq3

from cristae.genome import Feature, IntronGroup, Part, Span, Strand

RRNA_PRODUCTS = {"rns": "small subunit ribosomal RNA", "rnl": "large subunit ribosomal RNA"}


@dataclass(frozen=True)
class TransferRna:
    """`amino_acid` is one letter, and `anticodon` is DNA in lower case, from 5' to 3'.

    `anticodon_at` counts the bases before it from the 5' end. `anticodon_location` is INSDC's
    text for it, kept because only the genome knows where the origin is. `score` is in bits.
    """

    amino_acid: str
    anticodon: str
    strand: Strand
    span: Span
    anticodon_at: int
    anticodon_location: str
    score: float = field(compare=False)

    @property
    def name(self) -> str:
        return f"trn{self.amino_acid}({self.anticodon})"

    @property
    def exons(self) -> tuple[Span, ...]:
        return (self.span,)

    def feature(self) -> Feature:
        residue = seq3(self.amino_acid)
        anticodon = f"(pos:{self.anticodon_location},aa:{residue},seq:{self.anticodon})"
        qualifiers = ("gene", self.name), ("product", f"tRNA-{residue}"), ("anticodon", anticodon)
        return Feature("tRNA", (Part(self.span, self.strand),), qualifiers)


@dataclass(frozen=True)
class RibosomalRna:
    """rns or rnl. Exons and `groups` run from left to right, unwrapped as a Gene's are.

    An end is uncertain where the profile's match stops short of it. `score` is in bits.
    """

    name: str
    strand: Strand
    exons: tuple[Span, ...]
    groups: tuple[IntronGroup | None, ...]
    uncertain_start: bool
    uncertain_end: bool
    score: float = field(compare=False)

    @property
    def span(self) -> Span:
        return Span(self.exons[0].start, self.exons[-1].end)

    @property
    def introns(self) -> tuple[Span, ...]:
        return tuple(Span(left.end, right.start) for left, right in pairwise(self.exons))

    def feature(self) -> Feature:
        left, right = (self.uncertain_start, self.uncertain_end)[:: self.strand]
        parts = tuple(
            Part(
                exon, self.strand, left and exon == self.exons[0], right and exon == self.exons[-1]
            )
            for exon in self.exons
        )
        qualifiers = ("gene", self.name), ("product", RRNA_PRODUCTS[self.name])
        return Feature("rRNA", parts[:: self.strand], qualifiers)


@dataclass(frozen=True)
class IntronCore:
    """The conserved elements of a self-splicing intron, from left to right. `score` is in bits."""

    group: IntronGroup
    strand: Strand
    elements: tuple[Span, ...]
    score: float = field(compare=False)

    @property
    def name(self) -> str:
        return f"group {self.group.value} core"

    @property
    def span(self) -> Span:
        return Span(self.elements[0].start, self.elements[-1].end)


Rna = TransferRna | RibosomalRna
