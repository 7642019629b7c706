"""Sequences aligned by FAMSA, and the profile HMM that HMMER's builder estimates from them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyfamsa
from pyhmmer import easel, plan7


def aligned(sequences: Sequence[str], **options: Any) -> list[str]:
    """Each sequence with its gaps, in the order given. `options` are those of FAMSA's aligner."""
    if len(sequences) == 1:
        return list(sequences)
    named = [pyfamsa.Sequence(b"%d" % n, each.encode()) for n, each in enumerate(sequences)]
    rows = pyfamsa.Aligner(threads=1, guide_tree="upgma", **options).align(named)
    return [row.sequence.decode() for row in sorted(rows, key=lambda row: int(row.id))]


def build_hmm(
    builder: plan7.Builder, name: str, rows: Sequence[str], matches: np.ndarray | None = None
) -> plan7.HMM:
    """`matches` marks the match columns, for a builder whose architecture is "hand"."""
    sequences = [easel.TextSequence(name=str(n), sequence=row) for n, row in enumerate(rows)]
    alignment, alphabet = easel.TextMSA(name=name, sequences=sequences), builder.alphabet
    if matches is not None:
        alignment.reference = "".join(np.where(matches, "x", "."))
    return builder.build_msa(alignment.digitize(alphabet), plan7.Background(alphabet))[0]
