"""Genes that records give the wrong family, as some oomycetes call their tatC secY."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from cristae.alignment.proteins.protein_alignment import align_protein
from cristae.genome import Clade, Gene
from cristae.training.examples import Example
from cristae.training.profiles import train_profiles

WORD, SHARED_WORDS, LIKE_LENGTH = 6, 0.1, 0.75
"""Two proteins are of one family if they share this much, and differ no more in their lengths."""
MOST_SPREAD = 40
"""A word that more proteins have is not followed up, which keeps the search quick."""


def renamed(examples: Sequence[Example], clade: Clade) -> list[Example]:
    """Where close proteins go by two families, each takes the one whose other proteins it fits.

    If a family has no others, the commoner name wins.
    """
    disputed = _disputed(examples)
    families = {name for names in disputed.values() for name in names}
    if not families:
        return list(examples)
    rest = [
        replace(each, genes=tuple(g for g in each.genes if (n, g) not in disputed), further=())
        for n, each in enumerate(examples)
    ]
    kept = tuple(family for family in clade.families if family.name in families)
    profiles = train_profiles(rest, replace(clade, families=kept))

    usual = Counter(gene.name for _, gene in disputed)

    def named(number: int, gene: Gene) -> Gene:
        if not (votes := disputed.get((number, gene))):
            return gene
        rivals = [each for each in profiles if each.family in votes]
        if {each.family for each in rivals} != votes:
            return replace(gene, name=max(votes, key=usual.__getitem__))
        protein = examples[number].protein(gene)
        return replace(gene, name=max(rivals, key=lambda p: align_protein(protein, p).score).family)

    return [
        replace(each, genes=tuple(named(number, gene) for gene in each.genes))
        for number, each in enumerate(examples)
    ]


def _disputed(examples: Sequence[Example]) -> dict[tuple[int, Gene], set[str]]:
    """By example and gene, the families that it and its close proteins go by."""
    genes = [(number, gene) for number, each in enumerate(examples) for gene in each.genes]
    holders = defaultdict(list)
    for index, (number, gene) in enumerate(genes):
        protein = examples[number].protein(gene)
        for word in {protein[at : at + WORD] for at in range(len(protein) - WORD + 1)}:
            holders[word].append(index)
    names = [gene.name for _, gene in genes]
    shared = Counter(
        (one, other)
        for own in holders.values()
        if 1 < len(own) <= MOST_SPREAD and any(names[n] != names[own[0]] for n in own)
        for one in own
        for other in own
        if names[one] != names[other]
    )
    disputed: dict[tuple[int, Gene], set[str]] = {}
    for (one, other), count in shared.items():
        short, long = sorted(genes[n][1].coding_length // 3 for n in (one, other))
        if count >= SHARED_WORDS * long and short >= LIKE_LENGTH * long:
            disputed.setdefault(genes[one], {names[one]}).add(names[other])
    return disputed
