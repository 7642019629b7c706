"""The curator's accepted genes of related genomes, as evidence of where a gene begins and ends."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from cristae.alignment.proteins.alignment import Alignment
from cristae.genome import Gene, Genome, Span, Strand, genetic_code
from cristae.genome.soundness import ASSUMED_CODE
from cristae.hints import Hint
from cristae.hints.accepted import ACCEPTED as ACCEPTED

TIP = 12
"""Residues at an end that are compared."""
LEAST_IDENTITY = 0.5
"""Of those. Below it, a relative says nothing of that end."""
_WORD = 4


def accepted_hints(
    genome: Genome, alignments: Iterable[Alignment], accepted: Sequence[tuple[str, str]]
) -> Iterator[Hint]:
    """`accepted` has proteins, each after its family. Only the nearest to a gene has a say.

    Of the alignment's structures, that which begins most like it gives a hint for its start codon,
    and that which ends most like it one for its stop. The weight is the identity of those ends.
    """
    code = genetic_code(genome.code or ASSUMED_CODE)
    for alignment in alignments:
        if not (others := [protein for family, protein in accepted if family == alignment.family]):
            continue
        proteins = {each.gene: each.gene.protein(genome, code) for each in alignment.candidates}
        own = _words(proteins[alignment.best.gene])
        nearest = max(others, key=lambda other: len(own & _words(other)))
        for start, tip in ((True, slice(1, TIP + 1)), (False, slice(None, -TIP - 1, -1))):
            identities = {
                gene: sum(a == b for a, b in zip(protein[tip], nearest[tip], strict=False)) / TIP
                for gene, protein in proteins.items()
                if not (gene.partial_start if start else gene.partial_stop)
            }
            gene = max(identities, key=identities.__getitem__, default=None)
            if gene and identities[gene] >= LEAST_IDENTITY:
                yield replace(_end(genome, gene, start), weight=round(identities[gene], 3))


def _words(protein: str) -> set[str]:
    return {protein[at : at + _WORD] for at in range(len(protein) - _WORD + 1)}


def _end(genome: Genome, gene: Gene, start: bool) -> Hint:
    left = gene.span.start if start == (gene.strand is Strand.FORWARD) else gene.span.end - 3
    codon = Hint.of_gene(gene, ACCEPTED).clipped(Span(left, left + 3))
    return replace(codon, name="").shifted(0, genome)
