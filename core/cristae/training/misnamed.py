"""Genes that records give the wrong family, as many algae and oomycetes call their tatC secY."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from cristae.alignment.proteins.protein_alignment import align_protein
from cristae.genome import Clade
from cristae.training.examples import Example
from cristae.training.profiles import train_profiles

WORD, SHARED_WORDS, LIKE_LENGTH = 6, 0.1, 0.75
"""Two proteins are of one family if they share this much, and differ no more in their lengths."""
LEAST_SCORE, LEAST_RATE = 25.0, 0.12
"""Nats, and nats a column, for a protein to be like those. nad4 scores less as a nad5."""
MOST_SPREAD = 40
"""A word that more proteins have is not followed up, which keeps the search quick."""


def renamed(examples: Sequence[Example], clade: Clade) -> list[Example]:
    """Where close proteins go by two families, they and their like take the commoner name."""
    examples = list(examples)
    for names, disputed in _disputed(examples).items():
        cases = [
            replace(each, genes=tuple(replace(g, name=names[0]) for g in own), further=())
            for number, each in enumerate(examples)
            if (own := [g for g in each.genes if (number, g.exons) in disputed])
        ]
        if not (profiles := train_profiles(cases, clade)):
            continue
        least = max(LEAST_SCORE, LEAST_RATE * len(profiles[0]))
        alike = [
            [
                gene
                for gene in each.genes
                if gene.name in names
                and align_protein(each.protein(gene), profiles[0]).score >= least
            ]
            for each in examples
        ]
        votes = Counter(gene.name for own in alike for gene in own)
        name = max(names, key=votes.__getitem__)
        examples = [
            replace(each, genes=tuple(replace(g, name=name) if g in own else g for g in each.genes))
            for each, own in zip(examples, alike, strict=True)
        ]
    return examples


def _disputed(examples: Sequence[Example]) -> dict[tuple[str, ...], set[object]]:
    """For two families, the example and exons of each gene that is close to one of the other."""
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
    disputed: dict[tuple[str, ...], set[object]] = {}
    for (one, other), count in shared.items():
        short, long = sorted(genes[n][1].coding_length // 3 for n in (one, other))
        if count >= SHARED_WORDS * long and short >= LIKE_LENGTH * long:
            pair = tuple(sorted((names[one], names[other])))
            disputed.setdefault(pair, set()).add((genes[one][0], genes[one][1].exons))
    return dict(sorted(disputed.items()))
