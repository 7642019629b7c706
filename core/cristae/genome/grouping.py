"""Between a record's flat list of features, and genes that each hold their companions."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from cristae.genome.clade import Clade
from cristae.genome.feature import Feature
from cristae.genome.location import Span
from cristae.genome.sequence import Genome
from cristae.genome.translation import edit_at

TRANSCRIBED = frozenset({"CDS", "tRNA", "rRNA", "ncRNA", "tmRNA", "misc_RNA", "precursor_RNA"})
"""The kinds that have companions."""
_COMPANIONS = ("gene", "mRNA", "exon", "intron")


def grouped(features: Sequence[Feature], genome: Genome, clade: Clade) -> tuple[Feature, ...]:
    """Each gene, mRNA, exon, intron and edit site under the CDS or RNA that it belongs to.

    Every feature is ranked by its place in the list, and is otherwise untouched. Only an edit
    site can be there twice, for overlapping genes share it.
    """
    every = [replace(each, rank=rank) for rank, each in enumerate(features)]
    owners = [each for each in every if each.kind in TRANSCRIBED]
    owned: defaultdict[int, list[Feature]] = defaultdict(list)
    alone = []
    starts, ends = np.array([(o.span.start, o.span.end) for o in owners], int).reshape(-1, 2).T

    def near(span: Span) -> list[Feature]:
        ahead, behind = (starts - span.start) % len(genome), (span.start - starts) % len(genome)
        return [owners[n] for n in np.flatnonzero((ahead < len(span)) | (behind < ends - starts))]

    for each in every:
        if edit_at(each):
            hosts = [owner.rank for owner in near(each.span) if _edits(each, owner, genome)]
        else:
            rivals = near(each.span) if each.kind in _COMPANIONS else ()
            claims = [(c, -o.rank) for o in rivals if (c := _claim(o, each, genome, clade))]
            hosts = [-max(claims)[1]] if claims else []
        for host in hosts:
            owned[host].append(each)
        if not hosts:
            alone.append(each)
    return tuple(replace(each, companions=tuple(owned[each.rank])) for each in alone)


def flattened(features: Iterable[Feature]) -> tuple[Feature, ...]:
    """The features and their companions by rank, and those of one rank by position."""
    rows = [(member, owner) for owner in features for member in owner.members]
    rows.sort(key=lambda row: (row[0].rank, row[1].kind != "source", row[1].span, row[1].id))
    flat, owners = [], dict[Feature, Feature]()
    for member, owner in rows:
        is_site = member is not owner and edit_at(member)
        member = replace(member, id=0, rank=0, companions=())
        if is_site and owners.setdefault(member, owner) is not owner:
            continue
        flat.append(replace(member, status=owner.status, verbatim=owner.verbatim))
    return tuple(flat)


def _has_shape(companion: Feature) -> bool:
    """Most have one plain part, and building their shapes would be much of the work."""
    part, *others = companion.parts
    odd = others or part.remote or part.between or part.vague or companion.has("trans_splicing")
    return not odd or companion.shape is not None


def _edits(site: Feature, owner: Feature, genome: Genome) -> bool:
    if owner.predicted and not owner.has("exception"):
        return False
    return owner.kind == "CDS" and owner.offset_of(site.span.start, genome) is not None


def _claim(
    owner: Feature, other: Feature, genome: Genome, clade: Clade
) -> tuple[float, ...] | None:
    """How well a companion fits an owner, or None if it is not the owner's.

    An intron's ORF often has its host's /gene, so the place decides among those of one name.
    """
    if other.kind == "mRNA" and owner.kind != "CDS":
        return None
    if all(part.strand is not other.strand for part in owner.parts):
        return None
    spans = [owner.span]
    if other.kind in ("exon", "intron"):
        inner = [s for run in owner.runs for s in (run.exons, run.introns)[other.kind == "intron"]]
        spans = inner if owner.shape else spans + inner
    fit = max(
        (genome.overlap(span, other.span) / max(len(span), len(other.span)) for span in spans),
        default=0.0,
    )
    keys = (key for key in ("gene", "locus_tag") if owner.get(key) and other.get(key))
    names = [owner.get(key) == other.get(key) for key in keys]
    if fit < 1 and not (any(names) or (not names and fit > 0.5)):
        return None
    if not fit or (owner.shape and not _has_shape(other)):
        return None
    return fit == 1, sum(names), owner.gene_name in clade, fit
