"""What a curated tRNA says of itself, and how its bases fold."""

import re
from dataclasses import replace
from functools import lru_cache

from Bio.Data.IUPACData import protein_letters_3to1

from cristae.errors import InputError
from cristae.formats.trained.shipped import shipped_rna_library
from cristae.genome import Clade, Feature, Genome, genetic_code
from cristae.genome.bases import CODONS, reverse_complement
from cristae.genome.feature_location import parse_location
from cristae.rna.drawing import Cloverleaf, cloverleaf

LONGEST_FOLDED = 200
"""Bases. No tRNA comes near it, and a fold takes longer with each."""
EDITED_ANTICODONS = frozenset({("CAT", "I"), ("GCC", "D")})
"""Those that are modified to read another codon than their bases would, with its amino acid."""

_PLACE = re.compile(r"pos\s*:(.*?),\s*aa\s*:", re.DOTALL)
_RESIDUE = re.compile(r"(?:aa\s*:\s*|tRNA-f?)([A-Za-z]{3})")
_NAME = re.compile(r"trnf?([A-Z])[0-9]?(?:[-(_]([ACGTUacgtu]{3})\b)?")
_LETTER = re.compile("([ACDEFGHIKLMNPQRSTVWY])[12]?")


def amino_acid(trna: Feature) -> str:
    """One letter, from the product, the anticodon or the name. Empty if none tells it."""
    for key in ("product", "anticodon", "gene"):
        if found := _RESIDUE.search(trna.get(key)):
            return str(protein_letters_3to1.get(found[1].capitalize(), ""))
    found = _NAME.match(trna.name) or _LETTER.fullmatch(trna.name)
    return found[1] if found else ""


def amino_acid_read(genome: Genome, anticodon: str) -> str:
    """That of the codon which it pairs with. Empty with no anticodon, or no genetic code."""
    return genetic_code(genome.code).translate(reverse_complement(anticodon)) if genome.code else ""


def anticodon(genome: Genome, trna: Feature) -> str:
    """The bases at the stated place, or else those in the name. Empty if there are neither."""
    if trna.shape and (at := anticodon_at(genome, trna)) is not None:
        return trna.shape.cds(genome)[at : at + 3]
    found = _NAME.match(trna.name)
    return (found[2] or "").upper().replace("U", "T") if found else ""


def folded_anticodon(genome: Genome, trna: Feature, clade: Clade | None = None) -> str:
    """Where its best cloverleaf has one. Empty if it does not fold."""
    leaf = fold_of(genome, trna, clade)
    return "" if not leaf or leaf.anticodon_at is None else leaf.dna[leaf.anticodon_at :][:3]


def anticodon_at(genome: Genome, trna: Feature) -> int | None:
    """The count of bases before the place that /anticodon states, if that is in the tRNA."""
    shape, found = trna.shape, _PLACE.search(trna.get("anticodon"))
    if not (shape and found and shape.coding_length <= LONGEST_FOLDED):
        return None
    try:
        parts = parse_location(found[1], genome)
    except InputError:
        return None
    stated = {genome.wrap(at) for part in parts for at in range(part.span.start, part.span.end)}
    own = [genome.wrap(at) for each in shape.exons for at in range(each.start, each.end)]
    own = own[:: shape.strand]
    places = (at for at in range(len(own) - 2) if own[at] in stated)
    return next((at for at in places if set(own[at : at + 3]) == stated), None)


@lru_cache(maxsize=256)
def fold_of(genome: Genome, trna: Feature, clade: Clade | None = None) -> Cloverleaf | None:
    """None for a feature that is no tRNA, or is too long or too irregular to fold.

    With a `clade`, only its own models are tried, which is many times as fast, and an anticodon
    that is not stated is one for the tRNA's amino acid.
    """
    if trna.kind != "tRNA" or not trna.shape or trna.shape.coding_length > LONGEST_FOLDED:
        return None
    library, anticodons = shipped_rna_library(), set[str]()
    if clade:
        library = replace(library, cloverleaves=tuple(library.cloverleaves_for(clade)))
        letter, code = amino_acid(trna), genetic_code(genome.code or clade.usual_code)
        anticodons = {reverse_complement(c) for c in CODONS if code.translate(c) == letter}
        anticodons |= {bases for bases, read in EDITED_ANTICODONS if read == letter}
    dna = trna.shape.cds(genome)
    return cloverleaf(dna, library, anticodon_at(genome, trna), anticodons=anticodons)
