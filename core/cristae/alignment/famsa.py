"""Sequences aligned by FAMSA."""

from collections.abc import Sequence
from typing import Any

import pyfamsa


def aligned(sequences: Sequence[str], **options: Any) -> list[str]:
    """Each sequence with its gaps, in the order given. `options` are those of FAMSA's aligner."""
    if len(sequences) == 1:
        return list(sequences)
    named = [pyfamsa.Sequence(b"%d" % n, each.encode()) for n, each in enumerate(sequences)]
    rows = pyfamsa.Aligner(threads=1, guide_tree="upgma", **options).align(named)
    return [row.sequence.decode() for row in sorted(rows, key=lambda row: int(row.id))]
