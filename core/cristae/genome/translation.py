"""The protein of a CDS, with the codons and bases that are read otherwise than they are written."""

import re
from typing import NamedTuple

from Bio.Data.IUPACData import protein_letters_3to1_extended

from cristae.errors import InputError
from cristae.genome.codes import genetic_code
from cristae.genome.feature import Feature
from cristae.genome.feature_location import parse_location
from cristae.genome.location import Strand
from cristae.genome.sequence import Genome

EDITING, C_TO_U = "RNA editing", "C to U RNA editing"
"""INSDC's /exception, and the usual note of a site."""
SEEN_IN_READS = f"{C_TO_U}, seen in RNA reads"
"""The note of a site that is more than a prediction."""

_EXCEPT = re.compile(r"\(\s*pos\s*:(.*),\s*aa\s*:\s*(\w+)\s*\)", re.DOTALL)
_EDIT = re.compile(r"\b([ACGTU]) ?(?:to|->|-to-) ?([ACGTU])\b.*\bedit", re.IGNORECASE)
_RARE = re.compile("minor", re.IGNORECASE)
"""An edit that few transcripts have is no part of the protein."""


class Recoding(NamedTuple):
    """`letter` is read at `at`: a residue at a codon, or a base at a base of the transcript."""

    at: int
    letter: str


def translate(cds: Feature, genome: Genome) -> str:
    """A letter for each codon, with * for a stop, even one that the poly(A) tail completes.

    Edited bases and the codons of /transl_except are read as the feature says.
    """
    if genome.code is None:
        raise InputError(f"{genome.name} has no genetic code, so it cannot be translated")
    code, bases = genetic_code(genome.code), transcript(cds, genome)[cds.phase :]
    letters = list(code.translate(bases))
    if bases[:3] in code.starts and not cds.partial_start:
        letters[0] = "M"
    for key, value in cds.qualifiers:
        if key == "transl_except" and (recoding := recoded_codon(value, cds, genome)):
            letters[recoding.at : recoding.at + 1] = recoding.letter
    return "".join(letters)


def transcript(feature: Feature, genome: Genome) -> str:
    """The spliced bases after RNA editing, with T for U."""
    bases = feature.bases(genome)
    for index, letter in edited_bases(feature, genome):
        bases = bases[:index] + letter + bases[index + 1 :]
    return bases


def edited_bases(feature: Feature, genome: Genome) -> list[Recoding]:
    """Those of its edit sites that lie in its exons, if its /exception says that it is edited."""
    if "edit" not in feature.get("exception").lower():
        return []
    found, bases = [], feature.bases(genome)
    for site in feature.companions:
        if (change := edit_at(site)) and not _RARE.search(site.get("note")):
            offset = feature.offset_of(site.span.start, genome)
            if offset is not None and bases[offset] == change[0]:
                found.append(Recoding(offset, change[1]))
    return sorted(found)


def edit_at(site: Feature) -> str:
    """The base before and after, as `CT`, if the feature notes the RNA editing of one base."""
    if site.kind not in ("misc_feature", "misc_difference") or len(site.span) > 1:
        return ""
    found = _EDIT.search(" ".join(value or "" for key, value in site.qualifiers if key == "note"))
    return (found[1] + found[2]).upper().replace("U", "T") if found else ""


def is_spelt(cds: Feature, genome: Genome) -> bool:
    """Whether its protein follows from what it says. An /exception with no edit sites hides it."""
    return not cds.has("exception") or bool(edited_bases(cds, genome))


def recoded_codon(value: str | None, cds: Feature, genome: Genome) -> Recoding | None:
    """What a /transl_except says, if it names a codon of the CDS."""
    if not (found := _EXCEPT.fullmatch(value or "")):
        return None
    try:
        part = parse_location(found[1], genome)[0]
    except InputError:
        return None
    # Records often leave the strand out of the place, so the exon's own counts.
    for strand, first in ((Strand.FORWARD, part.span.start), (Strand.REVERSE, part.span.end - 1)):
        if (offset := cds.offset_of(first, genome, strand)) is not None:
            number, spare = divmod(offset - cds.phase, 3)
            name = found[2].capitalize()
            letter = "*" if name == "Term" else protein_letters_3to1_extended.get(name, "X")
            return None if spare else Recoding(number, letter)
    return None


def short_stop(cds: Feature, genome: Genome) -> int:
    """How many bases it has of a stop that a poly(A) tail could complete: 1 for T, 2 for TA."""
    bases = cds.bases(genome)
    spare = (len(bases) - cds.phase) % 3
    return spare if not cds.partial_stop and bases.endswith("TA"[:spare]) else 0
