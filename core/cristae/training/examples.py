"""Training examples: the conserved genes of records, rid of the records' mistakes."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median

from cristae.errors import InputError
from cristae.genome import Gene, Genome, Record, genetic_code
from cristae.genome.clade import Clade, general_clade
from cristae.genome.soundness import ASSUMED_CODE, LONGEST_SHARE, SHORTEST_SHARE, is_whole
from cristae.genome.splicing import slid_to_rules
from cristae.training.specimens import (
    AgreedJunctions,
    Specimen,
    edits_in,
    listed_edits,
    spliced_specimens,
)

_ALIKE = 0.2
"""Where a family may have several profiles, an odd length is real if two genera agree this well."""


@dataclass(frozen=True)
class Example:
    """`genes` fit their families, and each intron has its group if it fits a splicing rule.

    `doubtful` are the record's other protein genes. Of those, the `odd` are whole genes of a family
    that are far from its usual length. `weight` makes up for crowded genera. `further` has
    the genes that are in no one run, and `edited` the positions of all RNA edits.
    """

    genome: Genome
    genus: str
    genes: tuple[Gene, ...]
    doubtful: tuple[Gene, ...]
    weight: float
    odd: tuple[Gene, ...] = ()
    further: tuple[Specimen, ...] = ()
    edited: frozenset[int] | None = None

    @cached_property
    def specimens(self) -> tuple[Specimen, ...]:
        genome = self.genome
        own = (Specimen(genome, g, edits_in(genome, [g], self.edited)) for g in self.genes)
        return (*own, *self.further)

    @property
    def sound_genes(self) -> tuple[Gene, ...]:
        return tuple(gene for gene in self.genes if all(gene.groups))

    @cached_property
    def judged_genes(self) -> tuple[Gene, ...]:
        """The whole genes whose introns fit the rules, be they of an odd length or not."""
        slid = (slid_to_rules(self.genome, gene) for gene in self.odd)
        return (*self.sound_genes, *(gene for gene in slid if all(gene.groups)))

    def protein(self, gene: Gene) -> str:
        return gene.protein(self.genome, genetic_code(self.genome.code or ASSUMED_CODE))


def examples_from(records: Sequence[Record], clade: Clade | None = None) -> list[Example]:
    """One for each record that has a usable gene of the clade, by default the general one."""
    clade = clade or general_clade()

    def native(name: str) -> bool:
        return name in clade and not clade.family(name).foreign

    named = [list(map(clade.named, record.genes)) for record in records]
    whole = [
        [gene for gene in genes if native(gene.name) and is_whole(record.genome, gene, clade)]
        for record, genes in zip(records, named, strict=True)
    ]
    lengths = defaultdict(list)
    for record, genes in zip(records, whole, strict=True):
        for gene in genes:
            lengths[gene.name].append((gene.coding_length, record.genus))
    usual = {family: median(size for size, _ in own) for family, own in lengths.items()}

    def fits(family: str, length: int) -> bool:
        if SHORTEST_SHARE <= length / usual.get(family, length) <= LONGEST_SHARE:
            return True
        alike = {genus for size, genus in lengths[family] if abs(size - length) <= _ALIKE * length}
        return clade.profiles_for(family) > 1 and len(alike) > 1

    crowds = Counter(record.genus for record in records)
    examples = []
    for record, every, genes in zip(records, named, whole, strict=True):
        genome = replace(record.genome, code=record.genome.code or clade.usual_code)
        fitting = [gene for gene in genes if fits(gene.name, gene.coding_length)]
        if fitting:
            doubtful = tuple(gene for gene in every if gene not in fitting)
            slid = tuple(slid_to_rules(genome, gene) for gene in dict.fromkeys(fitting))
            odd = tuple(gene for gene in genes if gene not in fitting)
            weight = crowds[record.genus] ** -0.5
            edited = listed_edits(record) if clade.edits_rna else None
            spelt = {gene.cds(genome) for gene in genes}
            further = tuple(
                each
                for each in spliced_specimens(record, genome, clade, edited)
                if each.cds not in spelt and fits(each.gene.name, len(each.cds))
            )
            examples.append(
                Example(genome, record.genus, slid, doubtful, weight, odd, further, edited)
            )
    if not examples:
        known = ", ".join(sorted(clade.probes)[:3]) or "those of a clade that has families"
        raise InputError(
            "no record has a complete conserved gene to train on; CDS features need a /gene "
            f"such as {known}"
        )
    return _with_agreed_junctions(examples) if clade.odd_junctions else examples


def _with_agreed_junctions(examples: Sequence[Example]) -> list[Example]:
    agreed = AgreedJunctions([(each.genus, one) for each in examples for one in each.specimens])
    return [
        replace(
            each,
            genes=tuple(agreed.grouped(Specimen(each.genome, gene)).gene for gene in each.genes),
            further=tuple(map(agreed.grouped, each.further)),
        )
        for each in examples
    ]


def folds_by_genus(genera: Sequence[str], count: int) -> list[int]:
    """A fold for each item. A genus stays in one fold, and the folds are as even as that allows."""
    sizes, fold_of = [0] * count, {}
    for genus, members in sorted(Counter(genera).items(), key=lambda item: (-item[1], item[0])):
        fold_of[genus] = sizes.index(min(sizes))
        sizes[fold_of[genus]] += members
    return [fold_of[genus] for genus in genera]
