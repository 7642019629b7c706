"""What is predicted apart from the decoder: genes in pieces, fragments and the plastid's DNA."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins.families import Findings
from cristae.alignment.proteins.fragments import Fragment
from cristae.alignment.proteins.hinting import TEMPERATURE
from cristae.alignment.proteins.loci import LONGEST_GAP
from cristae.alignment.proteins.pieces import Pieced
from cristae.alignment.proteins.ranking import ranked
from cristae.alignment.proteins.short_stops import with_short_stops
from cristae.annotation.trust import Trust
from cristae.genome import Confidence, Feature, Gene, Genome, Part, Span
from cristae.genome.feature_genes import as_trans_spliced
from cristae.genome.feature_location import LONGEST_CIS
from cristae.genome.marks import FRAGMENT_NOTE, PART_NOTE, PLASTID_NOTE
from cristae.genome.runs import extents
from cristae.hints import Hint, Label
from cristae.models import Model

MOST_IF_UNHEARD_OF = 0.5
"""The confidence of a gene whose clade is not known to join it so. A misassembly looks the same."""
MOST_IF_JOINED = 0.9
"""That of any other gene in pieces. Another copy of a piece could serve as well."""
_JOINED = "it is joined from pieces that lie far apart, which only RNA can confirm"
_RIVALLED = "it is joined from pieces, and other ends or junctions fit nearly as well"


class JoinedGene(NamedTuple):
    """A CDS with its parts and confidence, and the same gene on the `contig` of its pieces.

    `doubt` is a warning, if its clade is not known to have such a gene.
    """

    cds: Feature
    contig: Genome
    gene: Gene
    doubt: str

    @property
    def is_ours(self) -> bool:
        """Whether it begins on this sequence. Else another sequence's record has the CDS."""
        return not self.cds.parts[0].remote


class Apart(NamedTuple):
    """`marks` are misc_features."""

    genes: tuple[JoinedGene, ...] = ()
    marks: tuple[Feature, ...] = ()

    @property
    def taken(self) -> list[Span]:
        """Where no ORF is to be called."""
        # The mark of a gene's later part spans its introns, which may hold genes.
        marks = (each for each in self.marks if not each.get("note").startswith(PART_NOTE))
        features = (*(each.cds for each in self.genes), *marks)
        return [part.span for each in features for part in each.local_parts]

    def for_the_decoder(self, genome: Genome, hints: Iterable[Hint]) -> tuple[Hint, ...]:
        """Without those that speak of these genes.

        The decoder could respect one only by making up a gene, at the cost of any in the intron.
        """
        if not (runs := [run for each in self.genes for run in each.cds.local_runs]):
            return tuple(hints)
        return tuple(hint for hint in hints if not any(_is_of(run, hint, genome) for run in runs))


def _is_of(run: Gene, hint: Hint, genome: Genome) -> bool:
    """Whether the hint has a gene on the run's exons, or an intron much like one of its own."""
    if not genome.overlap(run.span, hint.span):
        return False
    for part in hint.intervals:
        if Label.INTERGENIC in part.label or part.strand not in (None, run.strand):
            continue
        if Label.EXON in part.label:
            shared = ((genome.overlap(part.span, exon), len(exon)) for exon in run.exons)
            if any(2 * bases > min(size, len(part.span)) for bases, size in shared):
                return True
        elif any(
            2 * genome.overlap(part.span, i) > max(len(i), len(part.span)) for i in run.introns
        ):
            return True
    return False


def set_apart(genome: Genome, model: Model, findings: Findings) -> Apart:
    genes = tuple(_joined(genome, model, each) for each in findings.pieced)
    marks = [
        *(_fragment(each) for each in findings.fragments),
        *(_mark(Part(span), f"{PLASTID_NOTE} DNA") for span in findings.plastid),
        *(mark for each in genes if not each.is_ours for mark in _later_parts(each)),
    ]
    return Apart(genes, tuple(marks))


def _joined(genome: Genome, model: Model, pieced: Pieced) -> JoinedGene:
    contig, clade = pieced.contig, model.clade
    (found,) = ranked(contig, model, with_short_stops(contig, clade, [pieced.alignment], ()), ())
    candidates = [each for each in found.candidates if pieced.placed(each.gene)]
    gene = candidates[0].gene
    odds = np.exp(
        (np.array([each.score for each in candidates]) - candidates[0].score) / TEMPERATURE
    )
    alike = np.array([each.gene.cds(contig) == gene.cds(contig) for each in candidates])
    chance, reason = Trust(contig, model, [found])(gene, float(odds[alike].sum() / odds.sum()))

    declared = clade.traits(gene.name).trans_spliced
    cds = Feature("CDS", pieced.parts_on(genome, gene), gene_name=gene.name).placed(genome)
    longest = LONGEST_CIS if declared else LONGEST_GAP
    if not cds.shape or any(len(intron) > longest for intron in cds.shape.introns):
        cds = as_trans_spliced(cds, genome)
    doubt = ""
    if len(pieced.pieces) > 1:
        rivalled = chance < MOST_IF_JOINED
        reason = reason or (_RIVALLED if rivalled else _JOINED)
        chance = min(chance, MOST_IF_JOINED)
        if not (declared or (cds.shape and clade.introns)):
            how = "across an intron that holds other genes" if cds.shape else "as if trans-spliced"
            reason = f"it is joined {how}, and a misassembly looks the same"
            chance, doubt = min(chance, MOST_IF_UNHEARD_OF), f"{gene.name}: {reason}"
    sure = Confidence(chance, (chance,) * len(gene.exons), (chance,) * len(gene.introns), reason)
    groups = gene.groups[:: cds.strand] if cds.shape else ()
    return JoinedGene(replace(cds, groups=groups, confidence=sure), contig, gene, doubt)


def _later_parts(joined: JoinedGene) -> Iterator[Feature]:
    name, home = joined.gene.name, joined.cds.parts[0].remote
    for part in extents(joined.cds.parts, joined.cds.gaps):
        if not part.remote:
            yield _mark(part, f"{PART_NOTE} {name}, which begins on {home}", name)


def _fragment(fragment: Fragment) -> Feature:
    family, span, strand, foreign = fragment
    if foreign:
        return _mark(Part(span, strand), f"{PLASTID_NOTE} sequence similar to {family}")
    return _mark(Part(span, strand), f"{FRAGMENT_NOTE} {family}", family)


def _mark(part: Part, note: str, gene: str = "") -> Feature:
    named = [("gene", gene)] if gene else []
    return Feature("misc_feature", (part,), (*named, ("note", note)))
