"""Keeps a feature, its companions and its translation in step. Every edit of one comes here."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.curation.curated import Curated, Member
from cristae.curation.grouping import TRANSCRIBED
from cristae.curation.structure import fused, nearest
from cristae.curation.translation import retranslated
from cristae.formats.coding import group_in
from cristae.genome import Gene, Genome, IntronGroup, Span, genetic_code
from cristae.genome.feature import GenomeFeature, Qualifier
from cristae.genome.feature_genes import gene_of
from cristae.genome.feature_location import Part
from cristae.genome.splicing import splicing_rule

_OF_ALL = ("gene", "locus_tag", "pseudo", "pseudogene")
_OF_THE_GENE = (*_OF_ALL, "gene_synonym", "old_locus_tag")
_INTRON_NAME = re.compile(r"\w+P[0-9]+")
_CHANGE_THE_PROTEIN = ("pseudo", "pseudogene", "transl_except", "exception")


def created(
    id: int, kind: str, shape: Gene, qualifiers: Iterable[Qualifier], genome: Genome, rank: int
) -> Curated:
    """A new feature. A CDS or an RNA gets a gene feature, and one for each intron."""
    feature = GenomeFeature(kind, (Part(shape.span),), tuple(qualifiers))
    shared = tuple(each for each in feature.qualifiers if each[0] in _OF_THE_GENE)
    gene = Member(GenomeFeature("gene", (Part(shape.span, shape.strand),), shared), rank)
    companions = (gene,) if kind in TRANSCRIBED else ()
    return reshaped(Curated(id, Member(feature, rank), shape, companions), shape, genome)


def reshaped(curated: Curated, shape: Gene, genome: Genome) -> Curated:
    """With other exons, strand, frame or open ends."""
    rules = (splicing_rule(genome, intron, shape.strand) for intron in shape.introns)
    groups = tuple(known or rule for known, rule in zip(shape.groups, rules, strict=True))
    shape = replace(shape, groups=groups, confidence=None)
    old, feature = curated.shape or shape, curated.feature
    if feature.kind == "CDS":
        feature = retranslated(feature, shape, genome)
    elif feature.has("anticodon") and not _has_anticodon(feature, shape, genome):
        feature = feature.without("anticodon")
    feature = _laid(feature, shape, shape.exons, genome)
    companions = [
        replace(member, feature=_followed(member.feature, old, shape, genome))
        for member in curated.companions
        if member.feature.kind in ("gene", "mRNA")
    ]
    if feature.kind in TRANSCRIBED:
        companions += _exons_and_introns(curated, old, shape, genome)
    main = replace(curated.main, feature=feature)
    return replace(curated, main=main, shape=shape, companions=tuple(companions))


def requalified(curated: Curated, feature: GenomeFeature, genome: Genome) -> Curated:
    """With the qualifiers of `feature`. Companions follow in those that they share."""
    changed = {
        key
        for key, _ in {*feature.qualifiers} ^ {*curated.feature.qualifiers}
        if key in (*_OF_THE_GENE, *_CHANGE_THE_PROTEIN, "product")
    }
    if feature.kind == "CDS" and changed.intersection(_CHANGE_THE_PROTEIN):
        if curated.shape:
            feature = replace(retranslated(feature, curated.shape, genome), parts=feature.parts)
        elif feature.has("pseudo") or feature.has("pseudogene"):
            feature = feature.without("translation")
    companions = []
    for member in curated.companions:
        own = member.feature
        shared = {"gene": _OF_THE_GENE, "mRNA": (*_OF_ALL, "product")}.get(own.kind, _OF_ALL)
        for key in (key for key in shared if key in changed):
            own = with_values(own, key, [v for k, v in feature.qualifiers if k == key])
        companions.append(replace(member, feature=own))
    main = replace(curated.main, feature=feature)
    return replace(curated, main=main, companions=tuple(companions))


def with_values(feature: GenomeFeature, key: str, values: Sequence[str | None]) -> GenomeFeature:
    """With a qualifier for each value, where the first of that key was."""
    keys, others = [name for name, _ in feature.qualifiers], feature.without(key).qualifiers
    at = keys.index(key) if key in keys else len(keys)
    return replace(feature, qualifiers=(*others[:at], *((key, v) for v in values), *others[at:]))


def _laid(
    feature: GenomeFeature, shape: Gene, spans: Sequence[Span], genome: Genome
) -> GenomeFeature:
    """The feature on these spans. An end that it shares with the shape is open if that is."""
    left, right = (shape.partial_start, shape.partial_stop)[:: shape.strand]
    parts = tuple(
        Part(
            span,
            shape.strand,
            left and span.start == shape.span.start,
            right and span.end == shape.span.end,
        )
        for span in spans[:: shape.strand]
    )
    return replace(feature, parts=parts).placed(genome)


def _followed(feature: GenomeFeature, old: Gene, new: Gene, genome: Genome) -> GenomeFeature:
    spans = (new.span,) if feature.kind == "gene" else new.exons
    return _laid(feature, new, _with_flanks(feature, spans, old, new, genome), genome)


def _with_flanks(
    feature: GenomeFeature, spans: Sequence[Span], old: Gene, new: Gene, genome: Genome
) -> Sequence[Span]:
    """The spans, and what the feature had beyond the old ends, such as untranslated regions."""
    own = gene_of(feature, genome)
    if not own or old.strand is not new.strand or not genome.overlap(old.span, new.span):
        return spans

    def beside(gene: Gene, other: Span) -> list[Span]:
        middle = (gene.span.start + gene.span.end) // 2
        turn = nearest(genome, middle, (other.start + other.end) // 2) - middle
        return [exon.shifted(turn) for exon in gene.exons]

    before = beside(old, new.span)
    start, end = before[0].start, before[-1].end
    edges = [(span.start, span.end) for span in spans]
    for piece in beside(own, Span(start, end)):
        if piece.start < min(start, new.span.start) and spans[0].start == new.span.start:
            edges.append(
                (
                    piece.start,
                    min(piece.end, new.span.start) if piece.end < start else new.span.start,
                )
            )
        if piece.end > max(end, new.span.end) and spans[-1].end == new.span.end:
            edges.append(
                (max(piece.start, new.span.end) if piece.start > end else new.span.end, piece.end)
            )
    whole = [Span(*pair) for pair in fused(edges)]
    return whole if whole[-1].end - whole[0].start <= len(genome) else spans


def _exons_and_introns(curated: Curated, old: Gene, new: Gene, genome: Genome) -> list[Member]:
    """From 5' to 3'. Each takes over from the old one that it overlaps most."""
    spare = [each for each in curated.companions if each.feature.kind in ("exon", "intron")]
    wanted: list[tuple[str, int, Span, IntronGroup | None]] = []
    introns = list(zip(new.introns, new.groups, strict=True))[:: new.strand]
    has_exons = any(each.feature.kind == "exon" for each in spare)
    for number, exon in enumerate(new.exons[:: new.strand], 1):
        wanted += [("exon", number, exon, None)] * has_exons
        wanted += [("intron", number, *intron) for intron in introns[number - 1 : number]]
    names = tuple(each for each in curated.feature.qualifiers if each[0] in _OF_ALL)
    members, rank, titles = [], curated.main.rank, _intron_names(curated, new, genome)
    for kind, number, span, group in wanted:
        shares = {m: genome.overlap(m.feature.span, span) for m in spare if m.feature.kind == kind}
        heir = max(shares, key=shares.__getitem__) if any(shares.values()) else None
        if heir:
            spare.remove(heir)
            feature, rank = heir.feature, heir.rank
            if kind == "exon":
                span = _with_flanks(feature, [span], old, new, genome)[0]
        else:
            feature = GenomeFeature(kind, (Part(span),), names)
        if feature.has("number") or not heir:
            feature = feature.with_qualifier("number", str(number))
        if kind == "intron" and titles:
            title = titles[number - 1]
            feature = with_values(feature, "standard_name", [title] if title else [])
        if group:
            feature = _with_group(feature, group, fresh=not heir)
        members.append(Member(_laid(feature, new, [span], genome), rank))
    return members


def _intron_names(curated: Curated, new: Gene, genome: Genome) -> Sequence[str | None]:
    """From 5' to 3', if the gene had names by position, for those go stale as an intron moves."""
    old = (each.feature.get("standard_name") for each in curated.companions)
    if not (curated.kind == "CDS" and genome.code and any(map(_INTRON_NAME.fullmatch, old))):
        return ()
    from cristae.orfs import intron_names  # Here, because it brings the engine with it.

    return intron_names(genome, genetic_code(genome.code), new)[:: new.strand]


def _with_group(intron: GenomeFeature, group: IntronGroup, *, fresh: bool) -> GenomeFeature:
    """A note that names the other group is replaced; one such as "group IB" stays."""
    note = f"group {group.value} intron"
    notes = [value for key, value in intron.qualifiers if key == "note"]
    notes = [each if group_in(each or "") in (None, group) else note for each in notes]
    return with_values(intron, "note", [note] if fresh else notes) if fresh or notes else intron


def _has_anticodon(feature: GenomeFeature, shape: Gene, genome: Genome) -> bool:
    place = feature.get("anticodon").partition("pos:")[2].partition(",aa")[0]
    try:
        codon = GenomeFeature.parse("anticodon", place, genome)
    except ValueError:
        return True  # Text that names no place cannot go out of step.
    shared = sum(genome.overlap(part.span, exon) for part in codon.parts for exon in shape.exons)
    return shape.strand is feature.strand and shared == sum(len(p.span) for p in codon.parts)
