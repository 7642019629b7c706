"""The evidence that has a disputed place as it is annotated."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from cristae.curation.disputes.claims import Claim, compatible
from cristae.curation.disputes.gene_map import GeneMap
from cristae.genome import Genome, Span
from cristae.hints import Hint

_BIN = 512
"""Things are compared only with those in the same stretches of this many bases."""


def bins_of(genome: Genome, spans: Iterable[Span]) -> set[int]:
    pieces = (piece for span in spans for piece in genome.pieces(span))
    return {at for each in pieces for at in range(each.start // _BIN, each.end // _BIN + 1)}


class Opposition:
    """Finds the hints that rule a claim out, and agree with the genes there.

    `libraries` names the groups that come from reads.
    """

    def __init__(
        self, genes: GeneMap, groups: Mapping[str, Sequence[Hint]], libraries: Collection[str]
    ) -> None:
        self._genes, self._groups, self._libraries = genes, groups, libraries
        self._binned: dict[str, defaultdict[int, list[Hint]]] = {}

    def sources(self, claim: Claim, but: Collection[str]) -> tuple[str, ...]:
        """Reads come first."""
        found = (g for g in self._groups if g not in but and any(self._hints(claim, g)))
        return tuple(sorted(found, key=lambda group: group not in self._libraries))

    def outweighs(self, claim: Claim, hint: Hint) -> bool:
        """Whether a light hint is only its source's second guess.

        An imported junction that fits no splicing rule comes with such a hint for one that does.
        """
        if hint.weight >= 1 or hint.group in self._libraries:
            return False
        return sum(each.weight for each in set(self._hints(claim, hint.group))) > hint.weight

    def _hints(self, claim: Claim, group: str) -> Iterator[Hint]:
        genome = self._genes.genome
        if group not in self._binned:
            self._binned[group] = defaultdict(list)
            for hint in self._groups[group]:
                for at in bins_of(genome, [hint.span]):
                    self._binned[group][at].append(hint)
        near = (hint for at in bins_of(genome, claim.breaks) for hint in self._binned[group][at])
        return (hint for hint in near if self._opposes(hint, claim))

    def _opposes(self, hint: Hint, claim: Claim) -> bool:
        genome, span = self._genes.genome, claim.pattern.span
        if not genome.overlap(hint.span, span) or compatible(genome, hint, claim.pattern):
            return False
        if any(genome.overlap(each, span) for each in self._genes.breaks(hint)):
            return False
        # Reads say nothing against an intron that slides, for the RNA is the same.
        outcome = claim.outcome if hint.group in self._libraries else None
        return not (outcome and GeneMap(genome, [outcome]).splices_alike(hint))
