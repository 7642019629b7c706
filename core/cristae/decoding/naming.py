"""Names for decoded genes, from the named hints that they overlap."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from cristae.genome import Gene, Genome
from cristae.hints import Hint, Label
from cristae.hints.respect import interval_states

LEAST_SHARE = 0.25
"""A hint names a gene only if they share this much of the gene's coding bases, in frame."""


class Namer:
    """Gives a gene the name of the hint that covers most of it, or else `orf<residues>`.

    `by_place` makes that `g<leftmost base>`, for a chromosome has many genes of each length.
    """

    def __init__(self, genome: Genome, hints: Sequence[Hint], *, by_place: bool = False) -> None:
        self._genome, self._by_place = genome, by_place
        self._hints = [(hint.span, hint) for hint in hints if hint.name]
        self._known: dict[Gene, Gene] = {}

    def named(self, gene: Gene) -> Gene:
        if (named := self._known.get(gene)) is None:
            named = self._known[gene] = replace(gene, name=self._name(gene))
        return named

    def _name(self, gene: Gene) -> str:
        size, span = len(self._genome), gene.span
        exons = Hint.of_gene(gene, "").intervals[::2]
        shared: Counter[str] = Counter()
        for turn in (0, -size, size) if self._genome.circular else (0,):
            for extent, hint in self._hints:
                if extent.start + turn >= span.end or extent.end + turn <= span.start:
                    continue
                bases = 0
                for part in hint.intervals:
                    for exon in exons if part.label is Label.EXON else ():
                        start = max(exon.span.start, part.span.start + turn)
                        end = min(exon.span.end, part.span.end + turn)
                        if start < end and interval_states(part, turn) & interval_states(exon):
                            bases += end - start
                shared[hint.name] = max(shared[hint.name], bases)
        for name, bases in shared.most_common(1):
            if bases >= LEAST_SHARE * gene.coding_length:
                return name
        if self._by_place:
            return f"g{span.start + 1}"
        return f"orf{gene.coding_length // 3 - (not gene.partial_stop)}"
