"""The profile HMM that HMMER's builder estimates from aligned sequences."""

from collections.abc import Sequence

import numpy as np
from pyhmmer import easel, plan7


def build_hmm(
    builder: plan7.Builder, name: str, rows: Sequence[str], matches: np.ndarray | None = None
) -> plan7.HMM:
    """`matches` marks the match columns, for a builder whose architecture is "hand"."""
    sequences = [easel.TextSequence(name=str(n), sequence=row) for n, row in enumerate(rows)]
    alignment, alphabet = easel.TextMSA(name=name, sequences=sequences), builder.alphabet
    if matches is not None:
        alignment.reference = "".join(np.where(matches, "x", "."))
    return builder.build_msa(alignment.digitize(alphabet), plan7.Background(alphabet))[0]
