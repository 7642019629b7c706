"""Where each family matches a genome, and which other genes its introns may not span."""

from collections.abc import Sequence
from typing import NamedTuple

from cristae.alignment.proteins.loci import Locus, find_loci, on_genome
from cristae.alignment.proteins.scan import Anchor
from cristae.genome import Genome, Span
from cristae.models import Model, Profile

WALL_SCORE = 60.0
"""An anchor this strong is surely a gene, and no other family's intron may span it."""
SAME_PLACE = 0.3
"""Of the weaker alignment's coding bases. nad2, nad4 and nad5 resemble each other."""


class Matches(NamedTuple):
    """Of the profile that suits a family best in this genome."""

    profile: Profile
    anchors: Sequence[Anchor]
    loci: list[Locus]
    walls: list[Span]


def matches_in(genome: Genome, model: Model, anchors: Sequence[Sequence[Anchor]]) -> list[Matches]:
    """One for each family, from the anchors of each of the model's profiles."""
    strong, chosen = _strong_anchors(genome, model, anchors), dict[str, Matches]()
    for profile, own in zip(model.profiles, anchors, strict=True):
        walls = [span for family, span in strong if family != profile.family]
        found = Matches(profile, own, find_loci(genome, own, walls), walls)
        rivals = chosen.get(profile.family, found), found
        chosen[profile.family] = max(rivals, key=lambda each: sum(x.score for x in each.loci[:1]))
    return list(chosen.values())


def span_of(genome: Genome, match: Anchor | Locus) -> Span:
    return on_genome(genome, match.strand, match.start, match.end)


def _strong_anchors(
    genome: Genome, model: Model, anchors: Sequence[Sequence[Anchor]]
) -> list[tuple[str, Span]]:
    """Each family's best anchor, where it is strong and no echo of a stronger one."""
    best = [
        (max(own, key=lambda anchor: anchor.score), profile.family)
        for profile, own in zip(model.profiles, anchors, strict=True)
        if own and not model.clade.traits(profile.family).nests
    ]
    strong: list[tuple[str, Span]] = []
    for anchor, family in sorted(best, key=lambda pair: -pair[0].score):
        span = span_of(genome, anchor)
        echo = any(genome.overlap(span, other) > SAME_PLACE * len(span) for _, other in strong)
        if anchor.score >= WALL_SCORE and not echo:
            strong.append((family, span))
    return strong
