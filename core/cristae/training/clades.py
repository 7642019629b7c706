"""A group's clade, learnt from its records: which families it has, and what they are called."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from cristae.genome import Gene, Record
from cristae.genome.clade import Clade, Family, general_clade, spelling
from cristae.genome.soundness import LONGEST_SHARE, SHORTEST_SHARE, is_whole

LEAST_PRESENCE, LEAST_GENERA = 0.2, 2
"""What makes a named gene a family. A rarer one is a plasmid's, or one submitter's name."""
UNIVERSAL_PRESENCE = 0.95
"""At which a new family is expected in every genome. A record in twenty leaves a gene out."""
LOST_PRESENCE = 0.5
"""Below it, a family that is universal elsewhere is not so in this group."""
ODD_LENGTHS = 0.25
"""With this share of its genes far from the usual length, a family's length says nothing."""
WITH_INTRONS = 0.2
"""The share of records with an intron at which introns are sought, as they must be in corals."""

_SYMBOL = re.compile(r"[A-Za-z]{2,5}[0-9]{0,3}[A-Za-z]{0,2}[0-9]?")
_UNNAMED = re.compile(r"^(orf|urf|hyp|cds|gene|$)|hypothetical|unknown|unidentified|unnamed", re.I)


class _Sighting(NamedTuple):
    record: int
    name: str
    product: str


def learn_clade(records: Sequence[Record], name: str, start: Clade | None = None) -> Clade:
    """`start`, with the further families that the records share, and measured on them.

    By default it starts from the shipped clade of most records. It keeps that clade's name unless
    it gains a family.
    """
    start = start or starting_clade(records)
    added = tuple(_new_families(records, start))
    clade = replace(start, families=start.families + added)
    if added:
        clade = replace(clade, name=name, taxa=(), own_codes=())
    clade, families = measured(clade, records), []
    lengths = _lengths(clade, records)
    for family in clade.families:
        if family.name in start:
            lost = family.presence < LOST_PRESENCE
            families.append(replace(family, universal=family.universal and not lost))
        else:
            shares = [length / family.length for length in lengths[family.name]]
            odd = sum(not SHORTEST_SHARE <= share <= LONGEST_SHARE for share in shares)
            universal = family.presence >= UNIVERSAL_PRESENCE
            varies = odd > ODD_LENGTHS * len(shares)
            families.append(replace(family, universal=universal, length_varies=varies))
    spliced = sum(
        any(gene.introns and is_whole(each.genome, gene, clade) for gene in _members(clade, each))
        for each in records
    )
    introns = clade.introns or spliced > WITH_INTRONS * len(records)
    return replace(clade, families=tuple(families), introns=introns)


def starting_clade(records: Sequence[Record]) -> Clade:
    """The shipped clade of most records. One with no lineage counts only if its code tells."""
    votes = Counter[Clade]()
    for record in records:
        clade = record.clade
        if record.header.taxonomy or clade.own_codes:
            votes[clade] += 1
    return max(votes, key=votes.__getitem__, default=general_clade())


def measured(clade: Clade, records: Sequence[Record]) -> Clade:
    """With each family's presence and length as they are in the records, and nothing else new."""
    lengths = _lengths(clade, records)
    present = Counter(name for each in records for name in {g.name for g in _members(clade, each)})
    families = (
        replace(
            family,
            presence=round(present[family.name] / max(len(records), 1), 2),
            length=round(median(lengths[family.name] or [0])),
        )
        for family in clade.families
    )
    return replace(clade, families=tuple(families))


def _members(clade: Clade, record: Record) -> list[Gene]:
    return [gene for gene in map(clade.named, record.genes) if gene.name in clade]


def _lengths(clade: Clade, records: Sequence[Record]) -> dict[str, list[int]]:
    """The residues of each family's whole genes."""
    lengths = defaultdict(list)
    for record in records:
        for gene in _members(clade, record):
            if is_whole(record.genome, gene, clade):
                lengths[gene.name].append(max((gene.coding_length - 1) // 3, 1))
    return lengths


def _new_families(records: Sequence[Record], start: Clade) -> Iterator[Family]:
    for sightings in sorted(_by_gene(records, start), key=lambda each: spelling(each[0].name)):
        holders = {each.record for each in sightings}
        genera = {records[number].genus for number in holders}
        names = Counter(each.name for each in sightings)
        symbols = [name for name, _ in names.most_common() if _SYMBOL.fullmatch(name)]
        if (
            symbols
            and len(genera) >= LEAST_GENERA
            and len(holders) >= LEAST_PRESENCE * len(records)
        ):
            # Of tatc, TATC and tatC, the last is how the gene is written.
            alike = [name for name in symbols if spelling(name) == spelling(symbols[0])]
            name = min(alike, key=lambda each: (each.isupper(), each.islower()))
            others = {spelling(each): each for each in names if spelling(each) != spelling(name)}
            product = _commonest_product(sightings) or f"{name[0].upper()}{name[1:]} protein"
            yield Family(name, product, tuple(sorted(others.values())))


def _by_gene(records: Sequence[Record], start: Clade) -> list[list[_Sighting]]:
    """Two names mean one gene if they have the same product, and no record has both."""
    by_name = defaultdict(list)
    for number, record in enumerate(records):
        for name, product in _unclaimed(record, start):
            by_name[spelling(name)].append(_Sighting(number, name, product))
    genes: list[list[_Sighting]] = []
    by_product: dict[str, list[_Sighting]] = {}
    for sightings in sorted(by_name.values(), key=len, reverse=True):
        product = spelling(_commonest_product(sightings))
        same = by_product.setdefault(product, sightings) if product else sightings
        if {each.record for each in same}.isdisjoint(each.record for each in sightings):
            same += sightings
        else:
            genes.append(sightings)
    return genes


def _commonest_product(sightings: Sequence[_Sighting]) -> str:
    products = Counter(each.product for each in sightings if not _UNNAMED.search(each.product))
    return max(products, key=products.__getitem__, default="")


def _unclaimed(record: Record, clade: Clade) -> Iterator[tuple[str, str]]:
    """The name and product of each whole, named gene of no family, but for the ORFs of introns."""
    genome = record.genome
    products = {cds.gene.exons: cds.get("product") for cds in record.features if cds.gene}
    whole = [gene for gene in record.genes if is_whole(genome, gene, clade)]
    introns = [(gene, intron) for gene in whole for intron in gene.introns]
    for gene in whole:
        product = " ".join(products.get(gene.exons, "").split())
        if (
            not (clade.family_of(gene.name) or _UNNAMED.search(gene.name))
            and f"{gene.name}{product}".isprintable()
            and not any(host is not gene and genome.overlap(gene.span, i) for host, i in introns)
        ):
            yield gene.name, product
