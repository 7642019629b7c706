"""Keeps a feature, its companions and its translation in step. Every edit of one comes here."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.curation.document import Document
from cristae.curation.structure import fused, nearest
from cristae.formats.coding import group_in
from cristae.genome import Feature, Gene, Genome, IntronGroup, Part, Qualifier, Span, genetic_code
from cristae.genome.feature_genes import OF_THE_GENE, retranslated
from cristae.genome.grouping import TRANSCRIBED
from cristae.genome.runs import is_skip, parts_of
from cristae.genome.splicing import splicing_rule

_OF_ALL = ("gene", "locus_tag", "pseudo", "pseudogene")
_INTRON_NAME = re.compile(r"\w+P[0-9]+")
_CHANGE_THE_PROTEIN = ("pseudo", "pseudogene", "transl_except", "exception")


def created(kind: str, shape: Gene, qualifiers: Iterable[Qualifier], document: Document) -> Feature:
    """A new feature. A CDS or an RNA gets a gene feature, and one for each intron."""
    feature = Feature(kind, parts_of([shape]), tuple(qualifiers), gene_name=shape.name)
    shared = tuple(each for each in feature.qualifiers if each[0] in OF_THE_GENE)
    gene = Feature("gene", (Part(shape.span, shape.strand),), shared)
    companions = (gene,) if kind in TRANSCRIBED else ()
    return reshaped(replace(feature, companions=companions, verbatim=False), [shape], document)


def reshaped(old: Feature, runs: Sequence[Gene], document: Document) -> Feature:
    """With other exons, strands, frame or open ends. `runs` are from 5' to 3'."""
    genome = document.genome
    runs = [_with_groups(run, genome) for run in runs]
    new = old.with_runs(runs, genome)
    if new.kind == "CDS":
        new = retranslated(new, genome, document.clade)
    elif new.has("anticodon") and not _has_anticodon(new, old, genome):
        new = new.without("anticodon")
    before = old.runs or runs
    inner = [each for each in old.companions if _is_inner(each, before, genome)]
    outer = [_followed(each, before, runs, genome) for each in old.companions if each not in inner]
    if new.kind not in TRANSCRIBED:
        return replace(new, companions=tuple(outer))
    return replace(new, companions=(*outer, *_exons_and_introns(old, inner, runs, genome)))


def requalified(old: Feature, qualifiers: Iterable[Qualifier], document: Document) -> Feature:
    """With these qualifiers. Companions follow in those that they share."""
    new = replace(old, qualifiers=tuple(qualifiers))
    changed = {key for key, _ in {*new.qualifiers} ^ {*old.qualifiers}}
    if "trans_splicing" in changed:
        new = new.placed(document.genome)
    if new.kind == "CDS" and changed.intersection(_CHANGE_THE_PROTEIN):
        if new.runs:
            new = retranslated(new, document.genome, document.clade)
        elif new.pseudo:
            new = new.without("translation")
    shared = {
        "gene": (*OF_THE_GENE, "trans_splicing"),
        "mRNA": (*_OF_ALL, "product", "trans_splicing"),
    }
    companions = []
    for each in old.companions:
        for key in (key for key in shared.get(each.kind, _OF_ALL) if key in changed):
            each = each.with_values(key, [value for name, value in new.qualifiers if name == key])
        companions.append(each)
    return replace(new, companions=tuple(companions))


def _with_groups(run: Gene, genome: Genome) -> Gene:
    rules = (splicing_rule(genome, intron, run.strand) for intron in run.introns)
    groups = tuple(known or rule for known, rule in zip(run.groups, rules, strict=True))
    return replace(run, groups=groups, confidence=None)


def _is_inner(companion: Feature, runs: Sequence[Gene], genome: Genome) -> bool:
    """Whether it is an exon or an intron of a run. The half of a trans-spliced intron is not."""
    if companion.kind not in ("exon", "intron"):
        return False
    span = companion.span
    return len(runs) == 1 or any(2 * genome.overlap(span, run.span) > len(span) for run in runs)


def _laid(feature: Feature, runs: Sequence[Gene], spans: Sequence[Span], genome: Genome) -> Feature:
    """The feature on spans of one of the runs. An end is open where the gene's own is."""
    ends = parts_of(runs)
    strand = next((r.strand for r in runs if genome.overlap(r.span, spans[0])), runs[0].strand)

    def part(span: Span) -> Part:
        first, last = (span.start, span.end)[::strand]
        start = ends[0].open_start and first == (ends[0].span.start, ends[0].span.end)[::strand][0]
        stop = ends[-1].open_stop and last == (ends[-1].span.start, ends[-1].span.end)[::strand][1]
        return Part(span, strand).opened(start=start, stop=stop)

    return replace(feature, parts=tuple(map(part, spans[::strand]))).placed(genome)


def _followed(
    companion: Feature, old: Sequence[Gene], new: Sequence[Gene], genome: Genome
) -> Feature:
    """A gene, an mRNA or the intron of a trans-splice, where the new runs have it."""
    if companion.kind not in ("gene", "mRNA", "intron"):
        return companion
    if len(old) == len(new) == 1:
        spans = (new[0].span,) if companion.kind == "gene" else new[0].exons
        return _laid(companion, new, _with_flanks(companion, spans, old[0], new[0], genome), genome)
    pairs = list(zip(old, new, strict=False))
    alike = len(old) == len(new) and all(genome.overlap(a.span, b.span) for a, b in pairs)
    whole = all(any(genome.overlap(p.span, run.span) for p in companion.parts) for run in old)
    if whole and companion.kind == "mRNA":
        return replace(companion, parts=parts_of(new)).placed(genome)
    if whole and companion.kind == "gene" and not alike:
        extents = [replace(run, exons=(run.span,), groups=()) for run in new]
        return replace(companion, parts=parts_of(extents)).placed(genome)
    # Otherwise it moves with each end that it shares with a run.
    moves = {
        genome.wrap(was): now - was
        for before, after in (pairs if alike else ())
        for was, now in ((before.span.start, after.span.start), (before.span.end, after.span.end))
    }

    def moved(part: Part) -> Part:
        start, end = (at + moves.get(genome.wrap(at), 0) for at in (part.span.start, part.span.end))
        return part.at(Span(start, end)) if start < end and not part.remote else part

    return replace(companion, parts=tuple(map(moved, companion.parts))).placed(genome)


def _with_flanks(
    feature: Feature, spans: Sequence[Span], old: Gene, new: Gene, genome: Genome
) -> Sequence[Span]:
    """The spans, and what the feature had beyond the old ends, such as untranslated regions."""
    own = feature.shape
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


def _exons_and_introns(
    old: Feature, spare: list[Feature], runs: Sequence[Gene], genome: Genome
) -> list[Feature]:
    """From 5' to 3'. Each takes over from the one of `spare` that it overlaps most."""
    wanted: list[tuple[str, int, Span, IntronGroup | None, Gene]] = []
    has_exons, number = any(each.kind == "exon" for each in spare), 0
    for run in runs:
        introns = list(zip(run.introns, run.groups, strict=True))[:: run.strand]
        for index, exon in enumerate(run.exons[:: run.strand]):
            number += 1
            if has_exons:
                wanted.append(("exon", number, exon, None, run))
            for span, group in introns[index : index + 1]:
                if not (old.kind == "CDS" and is_skip(span)):
                    wanted.append(("intron", number, span, group, run))
    names = tuple(each for each in old.qualifiers if each[0] in _OF_ALL)
    companions, rank, titles = [], old.rank, _intron_names(old, runs, genome)
    for kind, number, span, group, run in wanted:
        shares = {each: genome.overlap(each.span, span) for each in spare if each.kind == kind}
        heir = max(shares, key=shares.__getitem__) if any(shares.values()) else None
        if heir:
            spare.remove(heir)
            feature, rank = heir, heir.rank
            if kind == "exon" and old.shape:
                span = _with_flanks(feature, [span], old.shape, run, genome)[0]
        else:
            feature = Feature(kind, (Part(span),), names, rank=rank)
        if feature.has("number") or not heir:
            feature = feature.with_qualifier("number", str(number))
        if kind == "intron" and titles:
            feature = feature.with_values("standard_name", filter(None, [titles[number - 1]]))
        if group:
            feature = _with_group(feature, group, fresh=not heir)
        companions.append(_laid(feature, runs, [span], genome))
    return companions


def _intron_names(old: Feature, runs: Sequence[Gene], genome: Genome) -> Sequence[str | None]:
    """From 5' to 3', if the gene had names by position, for those go stale as an intron moves."""
    named = [each for each in old.companions if _INTRON_NAME.fullmatch(each.get("standard_name"))]
    if not (old.kind == "CDS" and genome.code and named and len(runs) == 1):
        return ()
    # Here, because it brings the engine with it.
    from cristae.orfs.intron_names import donor_of, names_after_edit

    known = {donor_of(genome, each.span, each.strand): each.get("standard_name") for each in named}
    return names_after_edit(genome, genetic_code(genome.code), runs[0], known)[:: runs[0].strand]


def _with_group(intron: Feature, group: IntronGroup, *, fresh: bool) -> Feature:
    """A note that names the other group is replaced; one such as "group IB" stays."""
    note = f"group {group.value} intron"
    notes = [value for key, value in intron.qualifiers if key == "note"]
    notes = [each if group_in(each or "") in (None, group) else note for each in notes]
    return intron.with_values("note", [note] if fresh else notes) if fresh or notes else intron


def _has_anticodon(feature: Feature, old: Feature, genome: Genome) -> bool:
    place = feature.get("anticodon").partition("pos:")[2].partition(",aa")[0]
    try:
        codon = Feature.parse("anticodon", place, genome)
    except ValueError:
        return True  # Text that names no place cannot go out of step.
    shared = sum(genome.overlap(a.span, b.span) for a in codon.parts for b in feature.parts)
    return feature.strand is old.strand and shared == codon.spliced_length
