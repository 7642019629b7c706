"""Finding DNA motifs and peptides, on both strands and across the origin."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from Bio.Data.IUPACData import ambiguous_dna_values

from cristae.errors import InputError
from cristae.genome.bases import IUPAC, codon_numbers, encode, reverse_complement
from cristae.genome.codes import AMINO_ACIDS, GeneticCode
from cristae.genome.gene import Gene
from cristae.genome.location import Span, Strand
from cristae.genome.sequence import Genome

MOST_HITS = 10_000
"""A search stops here, for a motif of one letter would match a third of the genome."""

_READINGS = {letter: set(ambiguous_dna_values[letter]) for letter in IUPAC}
_BASES = {
    letter: f"[{''.join(other for other in IUPAC if _READINGS[other] <= _READINGS[letter])}]"
    for letter in IUPAC
}
_RESIDUES = {letter: letter for letter in AMINO_ACIDS} | {
    "B": "[DN]",
    "Z": "[EQ]",
    "J": "[IL]",
    "X": "[^*]",
    "*": r"\*",
}


@dataclass(frozen=True, order=True)
class Stretch:
    """Bases of one strand: one span, or several from left to right with introns between."""

    spans: tuple[Span, ...]
    strand: Strand = Strand.FORWARD
    gene: Gene | None = field(default=None, compare=False)

    @property
    def span(self) -> Span:
        return Span(self.spans[0].start, self.spans[-1].end)

    def dna(self, genome: Genome) -> str:
        return "".join(genome.fetch(span, self.strand) for span in self.spans[:: self.strand])


def coding_stretch(genome: Genome, gene: Gene, start: int, end: int) -> Stretch:
    """Where the bases from `start` to `end` of a gene's CDS lie. It begins on the genome."""
    if gene.strand is Strand.REVERSE:
        start, end = gene.coding_length - end, gene.coding_length - start
    spans, before = [], 0
    for exon in gene.exons:
        low, high = max(start - before, 0), min(end - before, len(exon))
        if low < high:
            spans.append(Span(exon.start + low, exon.start + high))
        before += len(exon)
    turn = genome.wrap(spans[0].start) - spans[0].start
    return Stretch(tuple(span.shifted(turn) for span in spans), gene.strand, gene)


def find_motif(genome: Genome, motif: str, most: int = MOST_HITS) -> list[Stretch]:
    """Matches of IUPAC letters from the left, overlapping ones included.

    An ambiguous base of the genome matches only if all its readings do. A motif that is its own
    reverse complement is reported on the forward strand alone.
    """
    motif = _letters(motif.upper().replace("U", "T"), _BASES, "an IUPAC base")
    if len(motif) > len(genome):
        return []
    text = _unrolled(genome, len(motif), Strand.FORWARD)
    strands = {reverse_complement(motif): Strand.REVERSE} | {motif: Strand.FORWARD}
    hits = [
        Stretch((Span(at, at + len(motif)),), strand)
        for letters, strand in strands.items()
        for at in islice(_matches(letters, _BASES, text), most)
    ]
    return sorted(hits)[:most]


def find_peptide(
    genome: Genome,
    code: GeneticCode,
    peptide: str,
    genes: Iterable[Gene] = (),
    most: int = MOST_HITS,
) -> list[Stretch]:
    """Matches in the six frames and in the genes' spliced proteins, from the left, each once.

    X is any amino acid, B, Z and J are the usual pairs, and * is a stop.
    """
    peptide = _letters(peptide.upper(), _RESIDUES, "an amino acid")
    size, hits = 3 * len(peptide), []
    for gene in genes:
        protein = gene.protein(genome, code)
        protein = protein.ljust((gene.coding_length - gene.phase) // 3, "*")
        for at in _matches(peptide, _RESIDUES, protein):
            first = gene.phase + 3 * at
            hits.append(coding_stretch(genome, gene, first, first + size))
    for strand in Strand if size <= len(genome) else ():
        text = _unrolled(genome, size, strand)
        residues = _residue_at_each_base(text, code)
        for frame in range(3):
            for at in islice(_matches(peptide, _RESIDUES, residues[frame::3]), most):
                first = frame + 3 * at
                left = first if strand is Strand.FORWARD else len(text) - first - size
                hits.append(Stretch((Span(left, left + size),), strand))
    # Of equal hits the first is kept, which is the one that knows its gene.
    return sorted(dict.fromkeys(hits))[:most]


def _letters(text: str, alphabet: dict[str, str], kind: str) -> str:
    """Without the spaces and line breaks of pasted text."""
    text = "".join(text.split())
    if not text:
        raise InputError("there is nothing to search for")
    if stray := next((letter for letter in text if letter not in alphabet), None):
        raise InputError(f"{stray!r} is not {kind}")
    return text


def _matches(letters: str, alphabet: dict[str, str], text: str) -> Iterator[int]:
    pattern = "".join(alphabet[letter] for letter in letters)
    return (found.start() for found in re.finditer(f"(?={pattern})", text))


def _unrolled(genome: Genome, size: int, strand: Strand) -> str:
    """Text that holds each stretch of `size` bases once."""
    return genome.fetch(Span(0, len(genome) + (size - 1) * genome.circular), strand)


def _residue_at_each_base(dna: str, code: GeneticCode) -> str:
    letters = np.frombuffer(f"{code.letters}X".encode(), np.uint8)[codon_numbers(encode(dna))]
    # Some ambiguous codons, such as GCN, still name one amino acid.
    unknown = np.flatnonzero(letters == ord("X"))
    codons = [dna[at : at + 3] for at in unknown.tolist()]
    meanings = {codon: ord(code.translate(codon)) for codon in set(codons)}
    letters[unknown] = [meanings[codon] for codon in codons]
    return letters.tobytes().decode()
