"""Stand-ins for other insects' proteins: each gene's own, changed at random and aligned back.

The errors in the hints are then a real aligner's. The rates are chosen, and fitted to nothing.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from evidence_sources import aligned

from cristae import Hint, Record, genetic_code, read_hints
from cristae.comparison.substitution import residue_scores
from cristae.formats.evidence import Filters
from cristae.genome.codes import AMINO_ACIDS

IDENTITIES = 0.4, 0.8
"""A protein's mean identity is uniform between these."""
BLOCK, EVENNESS = 25, 4
"""Each block of so many residues draws its own identity, from a beta of this concentration."""
INDEL_SHARE, LONGEST_INDEL = 0.02, 6
"""Of the changes, so many are insertions, and as many are deletions."""


def diverged(protein: str, rng: random.Random) -> Iterator[str]:
    """Substitutions follow the odds of BLOSUM62."""
    count = len(AMINO_ACIDS)
    odds = np.exp(residue_scores()[:count, :count]) * (1 - np.eye(count))
    mean, at = rng.uniform(*IDENTITIES), 0
    identities = [rng.betavariate(EVENNESS * mean, EVENNESS * (1 - mean)) for _ in protein[::BLOCK]]
    while at < len(protein):
        if rng.random() < identities[at // BLOCK] or protein[at] not in AMINO_ACIDS:
            yield protein[at]
        elif (kind := rng.random()) < INDEL_SHARE:
            yield from (*rng.choices(AMINO_ACIDS, k=rng.randint(1, LONGEST_INDEL)), protein[at])
        elif kind < 2 * INDEL_SHARE:
            at += rng.randrange(LONGEST_INDEL)
        else:
            yield from rng.choices(AMINO_ACIDS, odds[AMINO_ACIDS.index(protein[at])])
        at += 1


def relative_alignments(locus: Record, cache: Path) -> Path:
    """The file of exonerate's alignments to the locus, which `cache` keeps for the next run."""
    (gene,), genome = locus.genes, locus.genome
    protein = gene.protein(genome, genetic_code(1)).rstrip("*")
    changed = "".join(diverged(protein, random.Random(genome.name)))
    return aligned("exonerate", genome, {"q": changed}, cache / f"fly-{genome.name}.txt")


def relative_hints(locus: Record, group: str, cache: Path, *, exact: bool) -> Sequence[Hint]:
    """Imported as a user's would be."""
    path, genome = relative_alignments(locus, cache), locus.genome
    hints = read_hints(path, [genome], filters=Filters(exact=exact)).hints[genome.name]
    return [replace(hint, group=group) for hint in hints]
