"""RNA genes and intron cores, and the features that describe them."""

from dataclasses import dataclass, field
from itertools import pairwise

from Bio.SeqUtils import seq3

from cristae.genome import Feature, IntronGroup, Part, Span, Strand
from cristae.genome.gene import Confidence

RRNA_PRODUCTS = {
    "rns": "small subunit ribosomal RNA",
    "rnl": "large subunit ribosomal RNA",
    "rrn5": "5S ribosomal RNA",
}
_NUMBERS = {("L", "g"): 1, ("L", "a"): 2, ("S", "t"): 1, ("S", "a"): 2}
"""By the anticodon's last base, as MITOS has them: L1 reads CUN, L2 UUR, S1 AGN and S2 UCN."""


def exons_around(span: Span, intron: Span | None) -> tuple[Span, ...]:
    return (Span(span.start, intron.start), Span(intron.end, span.end)) if intron else (span,)


@dataclass(frozen=True)
class TransferRna:
    """`amino_acid` is one letter, and `anticodon` is DNA in lower case, from 5' to 3'.

    `anticodon_at` counts the spliced bases before it from the 5' end. `anticodon_location` is
    INSDC's text for it, kept because only the genome knows where the origin is. `score` is in bits.
    If `numbered`, the name tells the two leucines and serines apart. `edited` is the anticodon
    after RNA editing, if it has any. `lineage` is that of the model that found it.
    """

    amino_acid: str
    anticodon: str
    strand: Strand
    span: Span
    anticodon_at: int
    anticodon_location: str
    score: float = field(compare=False)
    numbered: bool = False
    edited: str = ""
    intron: Span | None = None
    lineage: str = field(default="", compare=False)

    @property
    def name(self) -> str:
        number = _NUMBERS.get((self.amino_acid, self.anticodon[2]), "") if self.numbered else ""
        return f"trn{self.amino_acid}{number}({self.anticodon})"

    @property
    def introns(self) -> tuple[Span, ...]:
        return (self.intron,) if self.intron else ()

    @property
    def exons(self) -> tuple[Span, ...]:
        return exons_around(self.span, self.intron)

    def feature(self) -> Feature:
        residue = seq3(self.amino_acid)
        anticodon = f"(pos:{self.anticodon_location},aa:{residue},seq:{self.anticodon})"
        qualifiers = [("gene", self.name), ("product", f"tRNA-{residue}"), ("anticodon", anticodon)]
        if self.edited:
            qualifiers.append(("note", f"the anticodon is taken to be edited to {self.edited}"))
        parts = tuple(Part(exon, self.strand) for exon in self.exons)
        return Feature("tRNA", parts[:: self.strand], tuple(qualifiers))


@dataclass(frozen=True)
class RibosomalRna:
    """rns, rnl or rrn5. Exons and `groups` run from left to right, unwrapped as a Gene's are.

    An end is uncertain where neither the profile's match nor a neighbour settles it, and partial
    only where a linear sequence cuts the gene. `score` is in bits. `confidence` is the chance that
    both ends are within 30 bases of where a curator would put them.
    """

    name: str
    strand: Strand
    exons: tuple[Span, ...]
    groups: tuple[IntronGroup | None, ...]
    uncertain_start: bool
    uncertain_end: bool
    score: float = field(compare=False)
    partial_start: bool = False
    partial_stop: bool = False
    confidence: float = field(default=1.0, compare=False)

    @property
    def span(self) -> Span:
        return Span(self.exons[0].start, self.exons[-1].end)

    @property
    def introns(self) -> tuple[Span, ...]:
        return tuple(Span(left.end, right.start) for left, right in pairwise(self.exons))

    @property
    def doubt(self) -> str:
        """In words, or empty if no end is in doubt."""
        start = self.uncertain_start and not self.partial_start
        end = self.uncertain_end and not self.partial_stop
        if start and end:
            return "both ends are estimated"
        return f"the {5 if start else 3}' end is estimated" if start or end else ""

    def feature(self) -> Feature:
        left, right = (self.partial_start, self.partial_stop)[:: self.strand]
        parts = tuple(
            Part(
                exon, self.strand, left and exon == self.exons[0], right and exon == self.exons[-1]
            )
            for exon in self.exons
        )
        qualifiers = [("gene", self.name), ("product", RRNA_PRODUCTS[self.name])]
        qualifiers += [("note", self.doubt)] if self.doubt else []
        each = (self.confidence,) * len(parts)
        sure = Confidence(self.confidence, each, each[1:], self.doubt)
        return Feature("rRNA", parts[:: self.strand], tuple(qualifiers), confidence=sure)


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
