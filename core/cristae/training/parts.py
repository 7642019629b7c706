"""A model's generative parts, with the weights that make it an ordinary gene finder."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cristae.alignment.proteins.hinting import ENDS, EXONS, GENES, JUNCTIONS
from cristae.genome.clade import Clade, clade_for
from cristae.genome.soundness import ASSUMED_CODE
from cristae.models import CrfFeature, Model
from cristae.training.content import train_content, train_start_codons
from cristae.training.editing import UNTRAINED_EDITING
from cristae.training.examples import Example
from cristae.training.lengths import train_lengths
from cristae.training.profiles import train_profiles
from cristae.training.signals import train_signals

UNTRAINED_WEIGHTS = {
    **dict.fromkeys(CrfFeature, 1.0),
    CrfFeature.CODING_CONTENT: 0.1,
    CrfFeature.CODING_BASES: 0.0,
    CrfFeature.INTRON_CONTENT: 0.0,
    CrfFeature.INTRON_BASES: 0.0,
    CrfFeature.START_OTHER_THAN_ATG: 0.0,
    CrfFeature.START_AFTER_AN_ATG: 0.0,
    CrfFeature.GENES: -8.0,
    CrfFeature.GROUP_I_INTRONS: -2.0,
    CrfFeature.GROUP_II_INTRONS: -3.0,
    CrfFeature.OVERLAPS: 0.0,
    CrfFeature.OVERLAPPING_BASES: -0.1,
    CrfFeature.PARTIAL_ENDS: -5.0,
    CrfFeature.INCOMPLETE_STOPS: 0.0,
    CrfFeature.INTRONS: 0.0,
}
"""Log-probabilities count once. Content counts less, for it takes intron ORFs for exons."""
UNTRAINED_BONUSES = {GENES: 20.0, JUNCTIONS: 8.0, EXONS: 8.0, ENDS: 4.0}


def train_parts(
    examples: Sequence[Example], name: str, like: Model | None = None, clade: Clade | None = None
) -> Model:
    """With `like`, signals and lengths take its kinds instead of choosing their own.

    The clade is by default that of `like`, or else the one that the commonest code marks.
    """
    start_codons = train_start_codons(examples)
    codes = Counter(example.genome.code or ASSUMED_CODE for example in examples)
    clade = clade or (like.clade if like else clade_for((), codes.most_common(1)[0][0]))
    return Model(
        name=name,
        codes=dict(codes),
        content=train_content(examples),
        signals=train_signals(examples, start_codons, dict(like.signals) if like else None),
        start_codons=start_codons,
        lengths=train_lengths(examples, dict(like.lengths) if like else None),
        profiles=train_profiles(examples, clade),
        weights=np.array([UNTRAINED_WEIGHTS[feature] for feature in CrfFeature]),
        bonuses=UNTRAINED_BONUSES,
        clade=clade,
        editing=UNTRAINED_EDITING if clade.edits_rna else None,
    )
