"""Base composition, skews and codon usage."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cristae.curation.genome_set.intron_sites import introns_of
from cristae.curation.genome_set.members import GeneKind, Member
from cristae.genome import Feature, Span, genetic_code
from cristae.genome.bases import BASES, CODONS, encode
from cristae.genome.remote import whole_bases
from cristae.reports.paper.specimens import Specimen


class Composition(NamedTuple):
    """Shares are of the bases that are known, and None if there are none to divide by."""

    length: int
    a: int
    c: int
    g: int
    t: int

    @classmethod
    def of(cls, dna: str) -> "Composition":
        return cls(len(dna), *map(dna.count, BASES))

    def share(self, count: int) -> float | None:
        return _ratio(count, self.a + self.c + self.g + self.t)

    @property
    def gc(self) -> float | None:
        return self.share(self.g + self.c)

    @property
    def at_skew(self) -> float | None:
        return _ratio(self.a - self.t, self.a + self.t)

    @property
    def gc_skew(self) -> float | None:
        return _ratio(self.g - self.c, self.g + self.c)


class CodonUse(NamedTuple):
    """`rscu` is the count over the mean of its amino acid's codons, or 0 if none is used."""

    codon: str
    amino_acid: str
    uses: int
    rscu: float


def compositions(member: Member) -> Iterator[tuple[str, Composition]]:
    """Of the whole, and of each kind of feature that it has, read on its own strand."""
    genome = member.genome
    yield "whole", Composition.of(genome.sequence)
    by_kind = {
        kind: [g.feature for g in member.genes if g.kind is kind and not g.feature.pseudo]
        for kind in GeneKind
    }
    named = [each for each in by_kind[GeneKind.PROTEIN] if each.codes]
    codons = "".join(codon_text(member, each) for each in named)
    parts = {
        "protein genes": "".join(each.bases(genome) for each in named),
        **{f"codon position {at + 1}": codons[at::3] for at in range(3)},
        **{
            f"{kind}s": "".join(each.bases(genome) for each in by_kind[kind])
            for kind in (GeneKind.TRNA, GeneKind.RRNA, GeneKind.ORF)
        },
        "introns": "".join(genome.fetch(i.span, i.gene.feature.strand) for i in introns_of(member)),
        "control region": "".join(each.bases(genome) for each in control_regions(member)),
        "intergenic": _intergenic(member),
    }
    yield from ((part, Composition.of(dna)) for part, dna in parts.items() if dna)


def control_regions(member: Member) -> list[Feature]:
    features = (*member.document.features, *(each.feature for each in member.other_features))
    said = (f for f in features if f.kind == "D-loop" or _is_called_one(f))
    return list({each.span: each for each in said}.values())


def codon_text(member: Member, cds: Feature) -> str:
    """Its whole codons as the genome has them, with any on its other records."""
    bases = whole_bases(cds, member.genome, member.document.contigs) or ""
    return bases[cds.phase : len(bases) - (len(bases) - cds.phase) % 3]


def codon_usage(specimen: Specimen) -> list[CodonUse]:
    """Over the named protein genes, by amino acid and with the stops last."""
    text = "".join(codon_text(member, gene.feature) for member, gene in specimen.proteins())
    counts = Counter(text[at : at + 3] for at in range(0, len(text), 3))
    letters = dict(zip(CODONS, genetic_code(specimen.code).letters, strict=True))
    synonyms, totals = Counter(letters.values()), Counter[str]()
    for codon, letter in letters.items():
        totals[letter] += counts[codon]
    uses = (
        CodonUse(codon, aa, counts[codon], counts[codon] * synonyms[aa] / max(totals[aa], 1))
        for codon, aa in letters.items()
    )
    return sorted(uses, key=lambda each: (each.amino_acid == "*", each.amino_acid, each.codon))


def windows(dna: str, points: int, width: int, *, circular: bool) -> tuple[np.ndarray, np.ndarray]:
    """The share of G and C, and their skew, in a window around each of evenly spaced points."""
    bases = encode(dna)
    g, c, known = (
        window_sums(values, points, width, circular=circular)
        for values in (bases == BASES.index("G"), bases == BASES.index("C"), bases < len(BASES))
    )
    with np.errstate(invalid="ignore"):
        return (g + c) / known, (g - c) / (g + c)


def window_sums(values: np.ndarray, points: int, width: int, *, circular: bool) -> np.ndarray:
    padded = np.pad(values, width, "wrap" if circular else "constant")
    sums = np.concatenate([[0], np.cumsum(padded, dtype=float)])
    starts = np.linspace(0, len(values), points).astype(int) + width - width // 2
    return np.asarray(sums[starts + width] - sums[starts])


def _is_called_one(feature: Feature) -> bool:
    return feature.kind == "misc_feature" and "control region" in feature.get("note").lower()


def _intergenic(member: Member) -> str:
    genome = member.genome
    free = np.ones(len(genome), bool)
    for feature in (*(gene.feature for gene in member.genes), *control_regions(member)):
        spans: list[Span] = [run.span for run in feature.local_runs]
        for span in spans or [part.span for part in feature.local_parts]:
            for piece in genome.pieces(span):
                free[piece.start : piece.end] = False
    return np.frombuffer(genome.sequence.encode(), np.uint8)[free].tobytes().decode()


def _ratio(above: int, below: int) -> float | None:
    return above / below if below else None
