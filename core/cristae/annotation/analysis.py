"""All that is known of a genome before bonuses come into it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from cristae.alignment.proteins import Alignment
from cristae.annotation.apart import Apart
from cristae.annotation.cache import Results
from cristae.annotation.description import whole_record
from cristae.annotation.fit_words import NOTHING_FOUND, POOR_FIT
from cristae.annotation.groundwork import Groundwork
from cristae.annotation.kinds import FeatureKind
from cristae.annotation.warnings import gene_warnings, sequence_warnings
from cristae.decoding import Decoding, Lattice
from cristae.genome import Gene, Genome, Record, Span
from cristae.hints import Hint, Label
from cristae.hints.reads import ReadSet
from cristae.models import Model
from cristae.orfs import OpenFrame
from cristae.phylogeny.scoring import Conservation
from cristae.rna import IntronCore, Rna


@dataclass(frozen=True, eq=False)
class Analysis:
    """The lattice, and the evidence behind its hints.

    `code_chosen` and `model_chosen` tell whether each was picked from the sequence.
    `better_code` is a code that fits far better than the stated one, if there is one.
    `rnas`, `cores` and `frames` are empty unless `features` asks for them. `protein_alignments`
    are those of the user's proteins. `comparison` has the relatives' alignment, tree and rates.
    `accepted_hints` are those that related genomes' accepted genes gave. `stages` lets a later
    analysis reuse this one's work. `apart` has what the decoder cannot hold, such as trans-spliced
    genes. `poor_fit` is whether the genome is far from all that the model was trained on.
    `reads` tell which bases are edited. `groundwork` has a mitochondrion's slow searches.
    """

    lattice: Lattice
    alignments: tuple[Alignment, ...] = ()
    aligner_hints: tuple[Hint, ...] = ()
    code_chosen: bool = False
    model_chosen: bool = False
    better_code: int | None = None
    features: frozenset[FeatureKind] = frozenset({FeatureKind.PROTEINS})
    rnas: tuple[Rna, ...] = ()
    cores: tuple[IntronCore, ...] = ()
    frames: tuple[OpenFrame, ...] = field(default=(), repr=False)
    protein_alignments: tuple[Alignment, ...] = ()
    comparison: Conservation | None = field(default=None, repr=False)
    library_warnings: tuple[str, ...] = ()
    stages: Results = field(default_factory=dict, repr=False)
    accepted_hints: tuple[Hint, ...] = ()
    apart: Apart = field(default_factory=Apart, repr=False)
    poor_fit: bool = False
    reads: tuple[ReadSet, ...] = field(default=(), repr=False)
    groundwork: Groundwork | None = field(default=None, repr=False)

    @property
    def genome(self) -> Genome:
        """With its genetic code filled in."""
        return self.lattice.genome

    @property
    def model(self) -> Model:
        return self.lattice.model

    @property
    def conservation(self) -> np.ndarray | None:
        """For each base, the share of the relatives that have it too. None without relatives."""
        return self.comparison.conservation if self.comparison else None

    @property
    def warnings(self) -> tuple[str, ...]:
        warnings = []
        if self.model.profiles and not (self.alignments or self.apart.genes):
            warnings.append(NOTHING_FOUND)
        elif self.poor_fit:
            warnings.append(
                f"{POOR_FIT}: its proteins are far from those that the model {self.model.name} "
                "knows, so genes may be missing or wrong, and the genetic code too"
            )
        if better := self.better_code:
            code = self.genome.code
            warnings.append(f"genetic code {code} fits poorly; code {better} fits better")
        warnings += [each.doubt for each in self.apart.genes if each.doubt]
        warnings += self.library_warnings
        if self.comparison:
            warnings += self.comparison.warnings
        return (*warnings, *sequence_warnings(self.genome, self.alignments, self.model.clade))

    def warnings_about(self, genes: Sequence[Gene]) -> tuple[str, ...]:
        """What is amiss with one decoding's genes, beyond `warnings`."""
        return tuple(gene_warnings(self.genome, self.alignments, genes, self.model.clade))

    def record(
        self,
        genes: Sequence[Gene],
        organism: str = "",
        *,
        decoding: Decoding | None = None,
        gaps: bool = True,
    ) -> Record:
        """One decoding's genes, with or without their confidences, and every other feature.

        Given the `decoding`, no ORF is added where a hint that it heeds says there is no gene.
        """
        off = decoding.bonuses.off if decoding else ()
        record = whole_record(
            self.genome,
            self.model.clade,
            genes,
            self.rnas,
            self.cores,
            self.frames,
            barred=_intergenic(decoding) if decoding else (),
            proteins=FeatureKind.PROTEINS in self.features,
            gaps=gaps,
            apart=self.apart,
            model=self.model,
            reads=[each for each in self.reads if each.name not in off],
        )
        return replace(record, organism=organism, model=self.model.name)


def _intergenic(decoding: Decoding) -> list[Span]:
    # The bonus is looked up last, for that hashes the hint, and there may be 100,000.
    return [
        part.span
        for hint in decoding.respected_hints
        for part in hint.intervals
        if part.label is Label.INTERGENIC and decoding.bonuses.of(hint) > 0
    ]
