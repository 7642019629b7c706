"""The gene features of a submission: one for each gene, under a name and a tag of its own."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from cristae.genome import Feature, Genome, Record
from cristae.genome.grouping import TRANSCRIBED
from cristae.genome.runs import extents
from cristae.genome.translation import edit_at

MOST_NESTED = 4
"""Genes within one gene. NCBI warns of more."""
_IN_A_GENE = TRANSCRIBED | {"mRNA", "exon", "intron"}


def with_distinct_genes(record: Record, tags: Iterator[str] | None = None) -> Record:
    """A later copy of a name gets -2, -3 and so on. `tags` replace any locus tags.

    The ORFs in a gene that holds too many lose their gene features, and keep their names as
    /standard_name.
    """
    genome, features = record.genome, _with_gene_features(record, tagged=tags is not None)
    genes = {at: each for at, each in enumerate(features) if each.kind == "gene"}
    owners = {
        at: at if at in genes else _owner(each, genes, genome) for at, each in enumerate(features)
    }
    orfs = {
        owner
        for at, owner in owners.items()
        if owner is not None and features[at].codes and features[at].gene_name not in record.clade
    }
    hosts = _crowded_orfs(genes, orfs, genome, any_strand=tags is None)
    names = dict(zip(genes, _distinct([each.get("gene") for each in genes.values()]), strict=True))
    kept = sorted((at for at in genes if at not in hosts), key=lambda at: genes[at].span)
    tagged = dict(zip(kept, tags, strict=False)) if tags else {}

    def named(feature: Feature, owner: int | None) -> Feature:
        if tags:
            feature = feature.without("locus_tag", "old_locus_tag")
        if owner is None:
            return _without_gene(feature)
        if owner in hosts:
            feature = feature.without("gene", "locus_tag")
            feature = feature.with_values("standard_name", filter(None, [names[owner]]))
            owner = hosts[owner]
        elif feature.has("gene"):
            feature = feature.with_qualifier("gene", names[owner])
        return feature.with_qualifier("locus_tag", tagged[owner]) if tags else feature

    left = (named(each, owners[at]) for at, each in enumerate(features) if at not in hosts)
    return replace(record, features=tuple(left))


def _with_gene_features(record: Record, *, tagged: bool) -> list[Feature]:
    """A CDS or an RNA that names a gene, or is to be tagged, needs one."""
    genes = {at: each for at, each in enumerate(record.features) if each.kind == "gene"}
    features = []
    for each in record.features:
        needs = each.kind in TRANSCRIBED and (tagged or each.get("gene") or each.get("locus_tag"))
        if needs and _owner(each, genes, record.genome) is None:
            parts = extents(each.parts, each.gaps)
            parts[0] = parts[0].opened(start=each.partial_start, stop=parts[0].open_stop)
            shared = ("gene", "locus_tag", "pseudo", "pseudogene", "trans_splicing")
            said = tuple(q for q in each.qualifiers if q[0] in shared)
            features.append(Feature("gene", tuple(parts), said))
            genes[-len(features)] = features[-1]
        features.append(each)
    return features


def _owner(feature: Feature, genes: dict[int, Feature], genome: Genome) -> int | None:
    """The smallest gene that holds it, among those that it names if it names any."""
    if feature.kind not in _IN_A_GENE and not edit_at(feature):
        return None
    key = "locus_tag" if feature.get("locus_tag") else "gene"
    name = feature.get(key)
    around = (
        at
        for at, gene in genes.items()
        if (not name or gene.get(key) == name) and _holds(gene, feature, genome)
    )
    return min(around, key=lambda at: genes[at].spliced_length, default=None)


def _holds(gene: Feature, inner: Feature, genome: Genome, *, any_strand: bool = False) -> bool:
    return all(
        any(
            (any_strand or own.strand is part.strand)
            and genome.overlap(own.span, part.span) == len(part.span)
            for own in gene.parts
        )
        for part in inner.parts
    )


def _crowded_orfs(
    genes: dict[int, Feature], orfs: set[int], genome: Genome, *, any_strand: bool
) -> dict[int, int]:
    """The gene of each ORF that lies in a gene with too many, with that gene.

    An ORF on the other strand cannot share that gene's locus tag.
    """
    hosts: dict[int, int] = {}
    # No gene of fewer bases can hold so many.
    for at in (at for at in genes if at not in orfs and genes[at].spliced_length > 1000):
        others = (other for other in genes if other != at)
        inner = [n for n in others if _holds(genes[at], genes[n], genome, any_strand=True)]
        if len(inner) > MOST_NESTED:
            own = (n for n in inner if any_strand or _holds(genes[at], genes[n], genome))
            hosts |= {n: at for n in own if n in orfs}
    return hosts


def _distinct(names: Sequence[str]) -> list[str]:
    """NCBI takes names that differ only in case for the same."""
    taken, seen, distinct = {name.lower() for name in names}, Counter[str](), []
    for name in names:
        seen[name.lower()] += 1
        if name and seen[name.lower()] > 1:
            name = next(new for n in count(2) if (new := f"{name}-{n}").lower() not in taken)
            taken.add(name.lower())
        distinct.append(name)
    return distinct


def _without_gene(feature: Feature) -> Feature:
    """A fragment, say, is no part of the gene that it is named after. Its note names that."""
    name = feature.get("gene")
    if name and name not in feature.get("note"):
        feature = replace(feature, qualifiers=(*feature.qualifiers, ("note", name)))
    return feature.without("gene", "locus_tag")
