"""The words that mark DNA from the plastid, from the pieces that records say came from there."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from cristae.alignment.plastid import hashed_words, packed
from cristae.genome import Clade, Feature, Record, Span

LONGEST_PIECE = 30_000
"""Bases. A longer feature is a repeat that only mentions the plastid."""
_MARK = re.compile(r"chloroplast|plastid|\bc[pt]DNA", re.IGNORECASE)


def train_plastid(records: Sequence[Record], clade: Clade) -> np.ndarray | None:
    """None if no record marks such a piece. Words of the mitochondrion's own genes are left out."""
    marked, own = [], [np.zeros(0, np.int64)]
    for record in records:
        spans = list(marked_pieces(record))
        marked += [hashed_words(record.genome.fetch(span))[1] for span in spans]
        for each in record.features if spans else ():
            native = each.kind == "rRNA" or (each.codes and clade.family_of(each.name))
            if native and not any(record.genome.overlap(each.span, span) for span in spans):
                own.append(hashed_words(each.bases(record.genome))[1])
    if not marked:
        return None
    return packed(np.setdiff1d(np.concatenate(marked), np.concatenate(own)))


def marked_pieces(record: Record) -> Iterator[Span]:
    for each in filter(_is_marked, record.features):
        yield from (part.span for part in each.local_parts if len(part.span) <= LONGEST_PIECE)


def _is_marked(feature: Feature) -> bool:
    notes = (text or "" for key, text in feature.qualifiers if key in ("note", "product"))
    return feature.kind != "source" and any(map(_MARK.search, notes))
