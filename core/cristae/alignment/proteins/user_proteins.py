"""The user's own proteins as evidence: each becomes a profile for the spliced aligner."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache

import numpy as np
from Bio.Align import substitution_matrices

from cristae.alignment.proteins.alignment import Alignment
from cristae.alignment.proteins.families import align_families
from cristae.alignment.proteins.hinting import ENDS, EXONS, GENES, JUNCTIONS, SURE_SCORE, hints_from
from cristae.errors import InputError, LimitError
from cristae.genome import Genome, Span
from cristae.genome.codes import AMINO_ACIDS, STOP_RESIDUE, encode_protein
from cristae.hints import Hint
from cristae.models import Model, Profile
from cristae.models.profile import REACH
from cristae.progress import Progress, silent

PROTEINS, PROTEINS_BONUS = "proteins", 10.0
SHORTEST_PROTEIN, MOST_RESIDUES = 20, 300_000
"""The limit is some sixty mitochondrial proteomes, and takes about 10 s for each 100 kb."""

_SHARES = {GENES: 1.0, JUNCTIONS: 0.5, EXONS: 0.8, ENDS: 0.1}
"""The kinds of hint in one group, in about the proportions of the trained bonuses."""
_HOSTED_SHARE = 0.05
"""Of the bonus, for a protein on a conserved gene. At four times this, right genes are spoilt."""
_MARGIN = 90
"""Bases left off each end of such a protein's exons, for its start may be another."""
_NEIGHBOURLY = 120
"""Bases that two genes may share."""
_SAME_RESIDUE = 0.35
"""Added to BLOSUM62's odds of no change, for a relative is closer than the matrix assumes."""
_TRANSITIONS = (0.98, 0.01, 0.01, 0.3, 0.7, 0.4, 0.6)
_INTRONS_A_CODON = (1.5e-3, 2e-4)
"""Of each group, as in the conserved genes of the yeasts and moulds."""
_END_DECAY, _LANDMARK = 0.2, 10


def align_proteins(
    genome: Genome, model: Model, proteins: Mapping[str, str], progress: Progress = silent
) -> tuple[Alignment, ...]:
    """The best protein at each place. Alignments are named after the proteins."""
    if (size := sum(map(len, proteins.values()))) > MOST_RESIDUES:
        raise LimitError(f"the proteins have {size:,} residues; the limit is {MOST_RESIDUES:,}")
    profiles = tuple(
        _profile(model.clade.family_of(name) or name, protein.upper().removesuffix("*"))
        for name, protein in proteins.items()
        if len(protein) >= SHORTEST_PROTEIN
    )
    return align_families(genome, replace(model, profiles=profiles), progress)


def protein_hints(
    genome: Genome, alignments: Iterable[Alignment], hosts: Iterable[Alignment] = ()
) -> tuple[Hint, ...]:
    """Hints in the group PROTEINS.

    A protein found in an intron of the `hosts` gives none: it would pull that gene apart. One that
    lies on a host gives only its junctions and the middles of its exons, and weakly: the host's
    profile knows the family better, and relatives' records disagree on where genes begin.
    """
    sure = [host for host in hosts if host.best.score >= SURE_SCORE]
    exons = [exon for host in sure for exon in host.best.gene.exons]
    spans = {rival.gene.span for host in sure for rival in host.candidates}
    alone, hosted = [], []
    for each in alignments:
        gene = each.best.gene
        most = min(_NEIGHBOURLY, gene.coding_length / 2)
        if sum(genome.overlap(own, exon) for own in gene.exons for exon in exons) > most:
            hosted.append(each)
        elif all(genome.overlap(gene.span, span) <= most for span in spans):
            alone.append(each)
    hints = [(hint, hint.weight * _SHARES[hint.group]) for hint in hints_from(genome, alone)]
    for hint in hints_from(genome, hosted):
        if hint.group == JUNCTIONS:
            hints.append((hint, hint.weight * _HOSTED_SHARE))
        elif hint.group == EXONS and len(hint.span) > 2 * _MARGIN:
            middle = hint.clipped(Span(hint.span.start + _MARGIN, hint.span.end - _MARGIN))
            hints.append((middle.shifted(0, genome), _HOSTED_SHARE))
    return tuple(
        replace(hint, group=PROTEINS, weight=round(weight, 3), number=number)
        for number, (hint, weight) in enumerate(hints, 1)
    )


def _profile(name: str, protein: str) -> Profile:
    if not protein.isascii():
        raise InputError(f"the protein {name} has letters that are not amino acids")
    residues = np.minimum(encode_protein(protein[1:]), STOP_RESIDUE)
    columns = len(residues)
    ends = np.log(_END_DECAY) - _END_DECAY * np.minimum(np.arange(columns), 80)
    landmark = min(_LANDMARK, columns // 2)
    reach = -np.log1p(np.abs(np.arange(REACH) - landmark)) * 1.5 - 1
    return Profile(
        family=name,
        emissions=_substitutions()[residues][None],
        transitions=np.tile(np.log(_TRANSITIONS), (columns, 1)),
        entries=ends,
        exits=ends[::-1],
        introns=np.tile(np.log(_INTRONS_A_CODON) - np.log(3), (columns, 3, 1)),
        landmarks=np.array([landmark - 1, columns - 1 - landmark]),
        reaches=np.tile(reach, (1, 2, 1)),
    )


@cache
def _substitutions() -> np.ndarray:
    """log P(residue | the protein's residue), with a last row for an unknown one."""
    matrix = substitution_matrices.load("BLOSUM62")
    odds = np.sqrt(2.0) ** np.array([[matrix[a, b] for b in AMINO_ACIDS] for a in AMINO_ACIDS])
    # The frequencies that the matrix implies make each row of odds average 1.
    usual = np.linalg.solve(odds, np.ones(len(odds))).clip(0.01)
    rows = odds * usual
    rows = (1 - _SAME_RESIDUE) * rows / rows.sum(axis=1, keepdims=True)
    return np.log(np.vstack([rows + _SAME_RESIDUE * np.eye(len(odds)), usual / usual.sum()]))
