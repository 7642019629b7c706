"""What the model knows of a gene's relatives, for a genome that has none beside it.

Each row is the consensus of a trained profile. None is the copy of a record.
"""

from functools import lru_cache

import numpy as np

from cristae.alignment.dna import composition
from cristae.alignment.proteins.protein_alignment import GAP, align_protein
from cristae.curation.genome_set.rows import SequenceRow
from cristae.genome import Clade
from cristae.genome.bases import codon_numbers, encode
from cristae.genome.codes import AMINO_ACIDS, encode_protein
from cristae.models import Model, Profile
from cristae.models.references import sketch
from cristae.rna import RnaLibrary
from cristae.rna.folding import fold_whole
from cristae.rna.shapes import REACH

NEAREST_KNOWN = 12
"""Training proteins whose starts are counted."""
_BASES = np.array(list("ACGT"))
_LONGEST_TRNA = 200


def protein_lineages(model: Model, family: str) -> list[SequenceRow]:
    """One for each group of like proteins, or else for the whole family."""
    profiles = (each for each in model.profiles if each.family == family)
    rows = {row.letters: row for profile in profiles for row in _consensus_rows(profile)}
    return list(rows.values())


def rrna_lineages(library: RnaLibrary, clade: Clade, name: str) -> list[SequenceRow]:
    lineages = dict.fromkeys(each.lineage for each in library.ribosomal)
    profiles = {each for own in lineages for each in library.ribosomal_for(clade, own)}
    own = (each for each in profiles if each.name == name)
    return list(map(_rna_row, sorted("".join(_BASES[p.emissions.argmax(axis=1)]) for p in own)))


def trna_lineages(library: RnaLibrary, clade: Clade, dna: str) -> list[SequenceRow]:
    """The likeliest bases of its isotype, in the shape that it folds to. N is a free base."""
    if len(dna) > _LONGEST_TRNA:
        return []
    bases, rows = encode(dna), []
    padded, places = np.pad(bases, REACH, constant_values=4), np.arange(len(dna)) + REACH
    for model in library.cloverleaves_for(clade):
        if not (folds := fold_whole(padded, model, composition(bases), places)):
            continue
        best, letters = max(folds), np.full(len(padded), "N")
        anticodon = slice(best.anticodon, best.anticodon + 3)
        sites = model.sites[model.isotypes[codon_numbers(padded[anticodon])[0]]]
        for i, j, slot in best.sites():
            likeliest = sites[slot].argmax() if i != j else 5 * sites[slot].diagonal().argmax()
            letters[[i, j]] = _BASES[list(divmod(likeliest, 4))]
        letters[anticodon] = _BASES[padded[anticodon]]
        rows.append("".join(letters[REACH:-REACH]))
    return list(map(_rna_row, dict.fromkeys(rows)))


def known_starts(row: SequenceRow, profile: Profile) -> list[int]:
    """The letter of the row at which each of the nearest training proteins would begin."""
    found = align_protein(row.own, profile)
    paired = (found.residues != GAP) & (found.columns != GAP)
    if not (profile.references and paired.any()):
        return []
    columns, numbers = found.columns[paired], found.residues[paired]
    own = sketch(columns, encode_protein(row.own)[numbers])
    kinship = profile.references.kinship(own, len(profile)) / profile.references.weights
    near = min(columns.searchsorted(profile.landmarks[0]), len(columns) - 1)
    landmark = row.first + numbers[near] + profile.landmarks[0] - columns[near]
    nearest = np.argsort(-kinship, kind="stable")[:NEAREST_KNOWN]
    return (landmark - profile.references.ends[nearest, 0]).tolist()


@lru_cache(maxsize=256)
def _consensus_rows(profile: Profile) -> list[SequenceRow]:
    """Each begins and ends where most of its proteins do, with X where the profile says nothing."""
    rows, (first, last) = [], profile.landmarks.tolist()
    for group in range(1, len(profile.emissions)) or [0]:
        letters = "".join(AMINO_ACIDS[best] for best in profile.emissions[group].argmax(axis=1))
        head, tail = profile.reaches[group].argmax(axis=1).tolist()
        before = letters[: first + 1].rjust(head, "X")[-max(head, 1) :]
        after = letters[last + 1 :].ljust(tail, "X")[:tail]
        rows.append(SequenceRow.of_protein(f"M{before}{letters[first + 1 : last + 1]}{after}"))
    return rows


def _rna_row(bases: str) -> SequenceRow:
    return SequenceRow(bases, 0, len(bases), protein=False)
