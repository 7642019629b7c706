"""Where another program's annotation differs from the genes as they stand.

Its hints leave out what is probably wrong, such as an end that is no stop, and all its RNAs.
Whoever reconciles several annotators wants to see those too.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from cristae.curation.disputes.claims import Claim, claims_of
from cristae.curation.disputes.gene_map import GeneMap
from cristae.genome import Clade, Gene, Genome, Span
from cristae.genome.spellings import family_meant
from cristae.hints import Hint, Interval, Label
from cristae.hints.imported import ImportedAnnotation

COMPLETE = 0.7
"""An annotation with this share of a kind's genes sought them all, so what it lacks is a claim."""

_RNAS = ("tRNA", "rRNA")


class Compared:
    """`standing` has the kind of each gene. Only conserved proteins, tRNAs and rRNAs count."""

    def __init__(
        self,
        annotation: ImportedAnnotation,
        standing: Mapping[Gene, str],
        genome: Genome,
        clade: Clade,
    ) -> None:
        self.source, self._genome = next(iter(annotation.groups), annotation.name), genome
        self._standing = {g: k for g, k in standing.items() if k in _RNAS or g.name in clade}
        self._own = {
            run: each.kind
            for each in annotation.features
            if each.kind in _RNAS
            or (each.codes and family_meant(clade, each.gene_name or each.name))
            for run in each.local_runs
            if genome.holds(run.span)
        }
        self._twins = {run: self._twin(run, kind) for run, kind in self._own.items()}

    def claims(self) -> Iterator[Claim]:
        for run, twin in self._twins.items():
            genes, pattern = GeneMap(self._genome, [twin] if twin else []), _unframed(run)
            # The pieces of a gene, as MITOS gives them, say nothing of where it ends.
            if twin and list(self._twins.values()).count(twin) > 1:
                pattern = replace(pattern, opens=False, closes=False)
            for claim in claims_of(pattern, genes):
                yield replace(claim, kind=self._own[run])
        met = set(self._twins.values())
        for kind in ("CDS", *_RNAS):
            genes_of_kind = [gene for gene, own in self._standing.items() if own == kind]
            lacking = [gene for gene in genes_of_kind if gene not in met]
            if len(lacking) <= (1 - COMPLETE) * len(genes_of_kind):
                yield from (self._absence(gene, kind) for gene in lacking)

    def upholds(self, claim: Claim) -> bool:
        """Whether it has that place as it stands."""
        runs = [run for run, twin in self._twins.items() if twin and twin == claim.target]
        if not runs or claim.absent:
            return bool(runs)
        breaks = GeneMap(self._genome, runs).breaks(_unframed(self._twins[runs[0]] or runs[0]))
        own = GeneMap(self._genome, [claim.target or runs[0]])
        breaks += (each for run in runs for each in own.breaks(_unframed(run)))
        return not any(self._genome.overlap(each, claim.pattern.span) for each in breaks)

    def _twin(self, run: Gene, kind: str) -> Gene | None:
        def shared(gene: Gene) -> int:
            return self._genome.overlap(gene.span, run.span)

        alike = (g for g, own in self._standing.items() if own == kind and g.strand is run.strand)
        near = (g for g in alike if 2 * shared(g) > min(len(g.span), len(run.span)))
        return max(near, key=lambda g: shared(g) / max(len(g.span), len(run.span)), default=None)

    def _absence(self, gene: Gene, kind: str) -> Claim:
        """At the middle of its longest exon, which no neighbour overlaps."""
        exon = max(gene.exons, key=len)
        middle = Span(exon.start + len(exon) // 3, exon.end - len(exon) // 3)
        pattern = Hint((Interval(middle, Label.INTERGENIC),), "").shifted(0, self._genome)
        claim = next(claims_of(pattern, GeneMap(self._genome, [gene])))
        return replace(claim, kind=kind, absent=True)


def _unframed(gene: Gene) -> Hint:
    """An end that moves by a base is one difference, and not another frame throughout."""
    whole = Hint.of_gene(gene, "")
    return replace(whole, intervals=tuple(replace(each, phase=None) for each in whole.intervals))
