"""The whole annotation: protein genes with the RNAs, ORFs and intron names that go with them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from cristae.annotation import warnings
from cristae.annotation.apart import Apart, JoinedGene
from cristae.annotation.control_region import control_region
from cristae.annotation.editing import NO_STOP_SEEN, edits_of, lacks_its_stop, with_edits
from cristae.annotation.warnings import unknown_bases
from cristae.genome import (
    Clade,
    Feature,
    Gene,
    GeneticCode,
    Genome,
    Part,
    Qualifier,
    Record,
    Span,
    gene_features,
    genetic_code,
)
from cristae.genome.feature_genes import as_predicted, cds_of, with_unusual_start
from cristae.genome.runs import Gap, extents, is_skip
from cristae.genome.soundness import ASSUMED_CODE
from cristae.genome.suspicion import broken_places, slip_of, with_suspected
from cristae.hints.reads import ReadSet
from cristae.models import Model
from cristae.orfs import OpenFrame, Orf, call_orfs, intron_names
from cristae.orfs.calling import classed
from cristae.rna import IntronCore, RibosomalRna, Rna

ORF_NAME = re.compile("orf[0-9]+")
_NOTHING_APART = Apart()
_SLIPPAGE = (("ribosomal_slippage", None), ("note", "frameshift mechanism unknown"))
"""As GenBank has the nad3 of birds and turtles."""


def orfs_beside(
    genome: Genome,
    genes: Sequence[Gene],
    rnas: Sequence[Rna],
    frames: Sequence[OpenFrame],
    barred: Sequence[Span] = (),
) -> tuple[Orf, ...]:
    """The decoded genes that have no name but their length, and then the ORFs that they leave."""
    shapes = [Gene(rna.name, rna.strand, rna.exons) for rna in rnas]
    decoded = classed(
        genome, [gene for gene in genes if ORF_NAME.fullmatch(gene.name)], frames, shapes
    )
    return (*decoded, *call_orfs(genome, _code(genome), frames, genes, shapes, barred))


def whole_record(
    genome: Genome,
    clade: Clade,
    genes: Sequence[Gene],
    rnas: Sequence[Rna] = (),
    cores: Sequence[IntronCore] = (),
    frames: Sequence[OpenFrame] = (),
    *,
    barred: Sequence[Span] = (),
    proteins: bool = True,
    gaps: bool = True,
    apart: Apart = _NOTHING_APART,
    model: Model | None = None,
    reads: Sequence[ReadSet] = (),
) -> Record:
    """Everything in order of position. Without `proteins`, of `genes` only the ORFs are kept.

    No ORF is added on the `barred` spans. With a `model`, RNA edits are predicted, or taken from
    the `reads`.
    """
    genes = [_by_own_length(gene) for gene in genes]
    joined = [each for each in apart.genes if each.is_ours]
    hosts = [*genes, *(each.cds.gene for each in joined if each.cds.gene)]
    orfs = orfs_beside(genome, hosts, rnas, frames, [*barred, *apart.taken]) if frames else ()
    described: dict[Gene, list[Qualifier]] = {gene: [] for gene in genes if proteins}
    described |= {orf.gene: list(_orf_qualifiers(genome, orf)) for orf in orfs}
    ordered = sorted(described, key=lambda gene: gene.span)
    groups = [_protein_features(genome, clade, gene, described[gene]) for gene in ordered]
    spelt = [gene.cds(genome) for gene in ordered]
    if proteins:
        groups += [_joined_features(genome, clade, each) for each in joined]
        spelt += [each.gene.cds(each.contig) for each in joined]
    groups = _recoded(genome, model, groups, spelt, reads)
    groups += [[_in_full(genome, mark)] for mark in apart.marks] if proteins else []
    groups += [_rna_features(genome, rna, cores) for rna in rnas]
    groups += [[as_predicted(gap, genome)] for gap in warnings.gaps(genome)] if gaps else []
    if proteins and (control := control_region(genome, clade, hosts, rnas)):
        groups.append([as_predicted(control, genome)])
    groups.sort(key=lambda group: group[0].span)
    features = tuple(feature for group in groups for feature in group)
    return Record(genome, features=features)


def _code(genome: Genome) -> GeneticCode:
    return genetic_code(genome.code or ASSUMED_CODE)


def _by_own_length(gene: Gene) -> Gene:
    """A relative's orf312 lends its name to its match, which may have another length."""
    if not ORF_NAME.fullmatch(gene.name):
        return gene
    whole_stop = not gene.partial_stop and not (gene.coding_length - gene.phase) % 3
    return replace(gene, name=f"orf{(gene.coding_length - gene.phase) // 3 - whole_stop}")


def _orf_qualifiers(genome: Genome, orf: Orf) -> Iterator[Qualifier]:
    if orf.kind:
        yield "product", orf.kind.value
    if orf.host:
        host, index = orf.host
        earlier = host.introns[: index + 1] if host.strand > 0 else host.introns[index:]
        number = sum(not is_skip(gap) for gap in earlier)
        name = intron_names(genome, _code(genome), host)[index]
        place = f"intron {number} of {host.name}" + (f" ({name})" if name else "")
        how = "in frame with the exon before" if orf.in_frame else "free-standing"
        yield "note", f"in {place}; {how}"


def _protein_features(
    genome: Genome, clade: Clade, gene: Gene, qualifiers: list[Qualifier]
) -> list[Feature]:
    if unknown := unknown_bases(genome, gene):
        qualifiers = [*qualifiers, ("note", f"ambiguous bases in exons or junctions: {unknown}")]
    whole, cds, *introns = gene_features(gene, genome, qualifiers, clade)
    if places := broken_places(genome, gene, clade):
        cds = with_suspected(cds, genome, places)
    if slip_of(gene, clade):
        cds = replace(cds, qualifiers=(*cds.qualifiers, *_SLIPPAGE))
    pairs = zip(gene.introns, intron_names(genome, _code(genome), gene), strict=True)
    names = [name for span, name in pairs if not is_skip(span)][:: gene.strand]
    named = (
        intron.with_qualifier("standard_name", name) if name else intron
        for intron, name in zip(introns, names, strict=True)
    )
    return [whole, cds, *named]


def _joined_features(genome: Genome, clade: Clade, joined: JoinedGene) -> list[Feature]:
    cds = joined.cds
    if cds.gene:
        return _protein_features(genome, clade, cds.gene, [])
    name, spliced = ("gene", joined.gene.name), ("trans_splicing", None)
    said = cds_of(joined.gene, joined.contig, [name, spliced], clade).qualifiers
    features = [
        Feature("gene", tuple(extents(cds.parts, cds.gaps)), (name, spliced)),
        replace(cds, qualifiers=said),
    ]
    for number, (one, other) in enumerate(pairwise(cds.parts), 1):
        left, right = (one, other)[:: one.strand]
        if cds.gaps[number - 1] is Gap.INTRON and not (one.remote or other.remote):
            part = Part(Span(left.span.end, right.span.start), one.strand)
            features.append(Feature("intron", (part,), (name, ("number", str(number)))))
    return [_in_full(genome, each) for each in features]


def _recoded(
    genome: Genome,
    model: Model | None,
    groups: list[list[Feature]],
    spelt: Sequence[str],
    reads: Sequence[ReadSet],
) -> list[list[Feature]]:
    """Each gene's features, of which the CDS is the second, with its edits or its unusual start."""
    coding = [(group[1], bases) for group, bases in zip(groups, spelt, strict=True)]
    edits = edits_of(genome, model, coding, reads) if model else [[] for _ in coding]
    recoded, listed = [], set[Span]()
    for (whole, cds, *introns), bases, own in zip(groups, spelt, edits, strict=True):
        if bases[:3] not in _code(genome).starts and all(edit.at != 1 for edit in own):
            cds = with_unusual_start(cds, genome)
        if reads and lacks_its_stop(cds, bases, own):
            cds = replace(cds, qualifiers=(*cds.qualifiers, ("note", NO_STOP_SEEN)))
        cds, sites = with_edits(genome, cds, bases, own)
        sites = [site for site in sites if site.span not in listed]
        listed.update(site.span for site in sites)
        group = [whole, cds, *introns, *sites]
        recoded.append([_in_full(genome, each) for each in group] if own else group)
    return recoded


def _in_full(genome: Genome, feature: Feature) -> Feature:
    """As a prediction that says more than plain GFF3 rows can."""
    return replace(as_predicted(feature, genome), verbatim=True)


def _rna_features(genome: Genome, rna: Rna, cores: Sequence[IntronCore]) -> list[Feature]:
    feature = rna.feature().placed(genome)
    left, right = (feature.parts[0], feature.parts[-1])[:: rna.strand]
    name = ("gene", feature.get("gene"))
    extent = Part(rna.span, rna.strand, left.open_left, right.open_right)
    features = [Feature("gene", (extent,), (name,)), feature]
    groups = rna.groups if isinstance(rna, RibosomalRna) else (None,) * len(rna.introns)
    introns = list(zip(rna.introns, groups, strict=True))[:: rna.strand]
    for number, (span, group) in enumerate(introns, 1):
        inside = (c for c in cores if c.strand is rna.strand and genome.overlap(c.span, span))
        group = group or next((core.group for core in inside), None)
        note = [("note", f"group {group.value} intron")] if group else []
        own = (name, *note, ("number", str(number)))
        features.append(Feature("intron", (Part(span, rna.strand),), own))
    return [as_predicted(each, genome) for each in features]
