"""Whether a curated gene has lost residues that its family keeps, and its prediction has."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

import numpy as np

from cristae.alignment.proteins.protein_alignment import GAP, align_protein
from cristae.curation import edits
from cristae.curation.checks.problem import Fix, Problem, Reason
from cristae.curation.document import Document
from cristae.curation.edits.adoption import curated_for
from cristae.curation.structure import base_at
from cristae.genome import Gene, Genome, Span, genetic_code
from cristae.genome.sequence import wrapped
from cristae.genome.soundness import ASSUMED_CODE
from cristae.models import Model, Profile
from cristae.models.profile import MATCH_DELETE

_USUAL = 0.9
"""A column is conserved if this share of the family's proteins has a residue there, ..."""
_ALIKE = 0.3
"""... and this share the commonest one. A random residue has a twentieth."""


def lost_residues(genome: Genome, profile: Profile, old: Gene, new: Gene) -> list[int]:
    """The indices in the old protein of conserved residues that the new one lacks.

    There are none if the new one has gained as many in other columns.
    """
    code = genetic_code(genome.code or ASSUMED_CODE)
    had, has = (_conserved(each.protein(genome, code), profile) for each in (old, new))
    lost = [residue for column, residue in had.items() if column not in has]
    return lost if len(has) < len(had) else []


def loss_text(count: int) -> str:
    return f"{count:,} conserved residue{'s' if count > 1 else ''}"


def loss_problems(document: Document, model: Model, predicted: Sequence[Gene]) -> Iterator[Problem]:
    genome = document.genome
    for gene in predicted:
        profile = model.profile_of(gene.name)
        cds = curated_for(document, gene) if profile and genome.holds(gene.span) else None
        if not (profile and cds and cds.gene) or cds.gene.exons == gene.exons:
            continue
        if (cds.gene.coding_length - gene.coding_length) % 3:
            continue  # A broken frame loses all that follows, and is a problem already.
        if lost := lost_residues(genome, profile, gene, cds.gene):
            offsets = gene.phase + 3 * lost[0], gene.phase + 3 * lost[-1] + 2
            low, high = sorted(base_at(gene, offset) for offset in offsets)
            text = f"{cds.name} lacks {loss_text(len(lost))} that the predicted gene has"
            fix = Fix("Use the prediction", partial(edits.promote, gene=gene))
            span = wrapped(Span(low, high + 1), genome)
            yield Problem(Reason.LOST_RESIDUES, text, span, cds.id, fix)


@lru_cache(maxsize=256)
def _conserved(protein: str, profile: Profile) -> dict[int, int]:
    """For each conserved column that the protein fills with a favoured residue, that residue."""
    found = align_protein(protein, profile)
    favoured = np.frombuffer(found.matches.encode(), np.uint8) != ord(" ")
    kept = favoured & (found.residues != GAP) & _conserved_columns(profile)[found.columns]
    return dict(zip(found.columns[kept].tolist(), found.residues[kept].tolist(), strict=True))


@lru_cache(maxsize=128)
def _conserved_columns(profile: Profile) -> np.ndarray:
    begun = np.exp(profile.entries).cumsum() / np.exp(profile.entries).sum()
    unended = np.exp(profile.exits)[::-1].cumsum()[::-1] / np.exp(profile.exits).sum()
    skipped = np.append(0, np.exp(profile.transitions[:-1, MATCH_DELETE]))
    usual = np.minimum.reduce([begun, unended, 1 - skipped]) >= _USUAL
    return usual & (np.exp(profile.emissions[0].max(axis=1)) >= _ALIKE)
