"""Which of many sequences hold a conserved mitochondrial gene."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from cristae.alignment.proteins.diagonals import Diagonals
from cristae.alignment.proteins.scan import UNITS, residue_scores
from cristae.genome import genetic_code
from cristae.genome.bases import UNKNOWN_BASE, codon_numbers, encode
from cristae.genome.codes import STOP_RESIDUE
from cristae.helpers import cores
from cristae.models import Model, Profile
from cristae.progress import Progress, silent

FAMILIES = ("cox1", "cox2", "cox3", "cob", "nad1", "nad4", "nad5", "atp6")
"""Long, well conserved, and spread over a genome, so that few of its contigs have none."""
LEAST_MATCH = 28.0
"""Nats of an ungapped match. Chance gives about one in 100 million bases."""

_BATCH, _SHARED = 1_000_000, 3000
"""Bases scanned at once, and those by which two parts of a longer sequence overlap."""
_SPACER = "N" * 3 * 40
_CODE, _STOP, _UNKNOWN = 4, -2.0, -4.0
"""A stop may be an amino acid in the true code. Unknown codons cost, so no match spans contigs."""
_MOST_THREADS = 8


class Match(NamedTuple):
    """The profile's columns from `column` on."""

    family: str
    column: int
    length: int
    score: float


def screen(
    sequences: Sequence[str], model: Model, progress: Progress = silent
) -> dict[int, list[Match]]:
    """The matches of each sequence that has any, by its index."""
    profiles = list(filter(None, map(model.profile_of, FAMILIES)))
    batches, found = list(_batches(sequences)), defaultdict(list)
    pool = ThreadPoolExecutor(min(cores(), _MOST_THREADS))
    try:
        for done, matches in enumerate(pool.map(partial(_scan, sequences, profiles), batches)):
            progress("Looking for mitochondrial genes", done / len(batches))
            for index, match in matches:
                found[index].append(match)
    finally:
        pool.shutdown(cancel_futures=True)
    return dict(found)


def _batches(sequences: Iterable[str]) -> Iterator[list[tuple[int, int]]]:
    """Each part is a sequence's index, and where it begins in that."""
    batch, size = [], 0
    for index, bases in enumerate(sequences):
        for start in range(0, len(bases), _BATCH):
            batch.append((index, start))
            if (size := size + min(len(bases) - start, _BATCH) + len(_SPACER)) >= _BATCH:
                yield batch
                batch, size = [], 0
    if batch:
        yield batch


def _scan(
    sequences: Sequence[str], profiles: Sequence[Profile], batch: list[tuple[int, int]]
) -> list[tuple[int, Match]]:
    parts = [sequences[index][start : start + _BATCH + _SHARED] for index, start in batch]
    ends = np.cumsum([len(part) + len(_SPACER) for part in parts])
    text = _SPACER.join(parts).encode("ascii", "replace").upper().replace(b"U", b"T")
    bases, found = encode(text.decode()), []
    turned = np.where(bases < UNKNOWN_BASE, 3 - bases, bases)[::-1]
    readings = [genetic_code(_CODE).residues[codon_numbers(each)] for each in (bases, turned)]
    for profile in profiles:
        diagonals = _diagonals(profile)
        for backward, frame in np.ndindex(2, 3):
            residues = readings[backward][frame::3].copy()
            for first, column, length, score in diagonals.matches(residues).tolist():
                middle = frame + 3 * first + 3 * length // 2
                part = int(ends.searchsorted(len(bases) - middle if backward else middle))
                found.append((batch[part][0], Match(profile.family, column, length, score / UNITS)))
    return found


def _diagonals(profile: Profile) -> Diagonals:
    """Against the family's own make-up, so that neither neighbours nor runs of A and T count."""
    usual = np.log(np.exp(profile.emissions[0]).mean(axis=0))
    scores = residue_scores(profile.emissions[0], usual, _STOP)
    scores[STOP_RESIDUE + 1] = _UNKNOWN
    return Diagonals(np.rint(scores * UNITS), int(LEAST_MATCH * UNITS))
