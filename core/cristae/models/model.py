"""Everything that training produces."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from cristae.genome import genetic_code
from cristae.genome.clade import Clade, general_clade
from cristae.models.content import ContentModel
from cristae.models.features import CrfFeature, EditFeature, StructureFeature, TrustFeature
from cristae.models.introns import (
    SELF_SPLICING,
    SPLICEOSOMAL,
    IntronKind,
    segments_for,
    signals_for,
)
from cristae.models.lengths import LengthModel, Segment
from cristae.models.profile import Profile
from cristae.models.signals import Signal, SignalModel


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """An immutable trained model, safe to share between threads.

    `codes` counts the training genomes by genetic code. `start_codons` is log P(codon) by codon
    number. `weights` follows CrfFeature, and `bonuses` has the default for each of the aligner's
    hint groups. `provenance` says what it was trained on. `clade` has the gene families, and the
    rules that differ between groups. A `nuclear` model has the spliceosome's introns, and neither
    profiles nor families. `ranking` follows StructureFeature, and `trust` TrustFeature. Without
    them the aligner's order stands, and a gene's confidence is its posterior probability.
    `editing` follows EditFeature. `plastid` has hashes of words that mark DNA from the plastid.
    """

    name: str
    codes: Mapping[int, int]
    content: ContentModel
    signals: Mapping[Signal, SignalModel]
    start_codons: np.ndarray
    lengths: Mapping[Segment, LengthModel]
    profiles: tuple[Profile, ...]
    weights: np.ndarray
    bonuses: Mapping[str, float]
    provenance: str = ""
    clade: Clade = field(default_factory=general_clade)
    nuclear: bool = False
    ranking: np.ndarray | None = None
    trust: np.ndarray | None = None
    editing: np.ndarray | None = None
    plastid: np.ndarray | None = None

    def __post_init__(self) -> None:
        needed = {*signals_for(self.introns), *segments_for(self.introns)}
        if not needed <= {*self.signals, *self.lengths}:
            raise ValueError("a signal or a length model is missing")
        if self.weights.shape != (len(CrfFeature),) or self.start_codons.shape != (64,):
            raise ValueError("the weights or the start codons have the wrong size")
        for table, features in (
            (self.ranking, StructureFeature),
            (self.trust, TrustFeature),
            (self.editing, EditFeature),
        ):
            if table is not None and table.shape != (len(features),):
                raise ValueError("the ranking, the trust or the editing has the wrong size")
        if self.plastid is not None and self.plastid.shape[1:] != (2,):
            raise ValueError("the plastid's words have the wrong size")
        if not self.codes or min(self.codes.values()) < 1:
            raise ValueError("the model has no genetic code")
        for number in self.codes:
            genetic_code(number)

    def __repr__(self) -> str:
        return f"<Model {self.name}: {len({each.family for each in self.profiles})} families>"

    @property
    def introns(self) -> tuple[IntronKind, ...]:
        return (SPLICEOSOMAL,) if self.nuclear else SELF_SPLICING

    def profile_of(self, family: str) -> Profile | None:
        """That of the whole family. Any further ones, each for some of its proteins, follow it."""
        return next((each for each in self.profiles if each.family == family), None)

    @property
    def usual_code(self) -> int:
        return max(self.codes, key=self.codes.__getitem__)
