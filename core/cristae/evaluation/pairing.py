"""Which gene of one annotation stands for which gene of another."""

from collections.abc import Iterable, Sequence

from cristae.evaluation.accuracy import same_structure
from cristae.genome import Gene, Genome


def shared_bases(genome: Genome, one: Gene, other: Gene) -> int:
    """How many bases are coding in both genes, on the same strand."""
    if one.strand is not other.strand or not genome.overlap(one.span, other.span):
        return 0
    return sum(genome.overlap(a, b) for a in one.exons for b in other.exons)


def counterpart(genome: Genome, gene: Gene, others: Iterable[Gene]) -> Gene | None:
    """The gene that shares most with this one. A neighbour's few shared bases do not count."""
    shares = {other: shared_bases(genome, gene, other) for other in others}
    near = [o for o, n in shares.items() if 10 * n >= min(o.coding_length, gene.coding_length)]
    return max(near, key=lambda o: (same_structure(genome, gene, o), shares[o]), default=None)


def disagreements(
    genome: Genome, predicted: Sequence[Gene], reference: Sequence[Gene]
) -> list[tuple[Gene | None, Gene | None]]:
    """Pairs of a predicted gene and a reference gene that differ. None stands for no gene."""
    pairs: list[tuple[Gene | None, Gene | None]] = [
        (counterpart(genome, known, predicted), known) for known in reference
    ]
    paired = {gene for gene, _ in pairs}
    pairs += [(g, counterpart(genome, g, reference)) for g in predicted if g not in paired]
    differing = [(a, b) for a, b in pairs if not (a and b and same_structure(genome, a, b))]
    return sorted(differing, key=lambda pair: min(gene.span for gene in pair if gene))


def change_of(lost: Iterable[Gene], gained: Iterable[Gene]) -> str:
    """In words, as "cox1 changes, orf90 appears"."""
    old, new = [gene.name for gene in lost], [gene.name for gene in gained]
    verbs = {(True, True): "changes", (True, False): "goes", (False, True): "appears"}
    names = dict.fromkeys([*old, *new])
    return ", ".join(f"{name} {verbs[name in old, name in new]}" for name in names)
