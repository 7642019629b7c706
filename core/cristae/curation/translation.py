"""A CDS feature's protein, with the codons that /transl_except reads otherwise."""

import re
from dataclasses import replace

from Bio.Data.IUPACData import protein_letters_3to1_extended

from cristae.errors import InputError
from cristae.genome import Gene, Genome, Strand, genetic_code
from cristae.genome.feature import GenomeFeature
from cristae.genome.feature_genes import cds_of
from cristae.genome.feature_location import parse_location

DERIVED = ("translation", "codon_start", "transl_table")
"""The qualifiers of a CDS that follow from its exons and the code."""

_ANIMAL_CODES = frozenset({2, 5, 9, 13, 14, 21, 24, 33})
_EXCEPT = re.compile(r"\(\s*pos\s*:(.*),\s*aa\s*:\s*(\w+)\s*\)", re.DOTALL)


def residues(feature: GenomeFeature, gene: Gene, genome: Genome) -> str:
    """A letter for each codon, with * for the stop, even one that polyadenylation completes."""
    assert genome.code is not None
    code, cds = genetic_code(genome.code), gene.cds(genome)[gene.phase :]
    letters = list(code.translate(cds))
    if cds[:3] in code.starts and not gene.partial_start:
        letters[0] = "M"
    for key, value in feature.qualifiers:
        if key == "transl_except" and (recoding := _recoding(value, gene, genome)):
            letters[recoding[0] : recoding[0] + 1] = recoding[1]
    return "".join(letters)


def polyadenylated(gene: Gene, genome: Genome) -> bool:
    """Whether it is an animal's gene that ends in T or TA, which the mRNA's tail makes a stop."""
    spare = (gene.coding_length - gene.phase) % 3
    short = genome.code in _ANIMAL_CODES and spare > 0 and not gene.partial_stop
    return short and gene.cds(genome).endswith("TA"[:spare])


def retranslated(cds: GenomeFeature, gene: Gene, genome: Genome) -> GenomeFeature:
    """The CDS for these exons, with all that follows from them made afresh."""
    # Elsewhere, a gene that ends in T or TA has a broken frame, and no note may hide that.
    may_end_short = genome.code in _ANIMAL_CODES or any(_is_stop(*q) for q in cds.qualifiers)
    kept = [q for q in cds.qualifiers if q[0] != "transl_except" or _recoding(q[1], gene, genome)]
    fresh = cds_of(gene, genome, kept).without(*(k for k in ("gene", "product") if not cds.has(k)))
    if not may_end_short:
        given = {*kept, *(q for q in fresh.qualifiers if q[0] in DERIVED)}
        fresh = replace(fresh, qualifiers=tuple(q for q in fresh.qualifiers if q in given))
    if fresh.has("translation") and genome.code and not fresh.has("exception"):
        protein = residues(fresh, gene, genome).removesuffix("*")
        return fresh.with_qualifier("translation", protein)
    # After RNA editing, the bases do not tell the protein, and the old one no longer fits.
    return fresh.without("translation")


def _is_stop(key: str, value: str | None) -> bool:
    return key == "transl_except" and "TERM" in (value or "")


def _recoding(value: str | None, gene: Gene, genome: Genome) -> tuple[int, str] | None:
    """The codon's number and its letter, if it is a codon of the gene."""
    if not (found := _EXCEPT.fullmatch(value or "")):
        return None
    try:
        span = parse_location(found[1], genome)[0].span
    except InputError:
        return None
    forward, before = gene.strand is Strand.FORWARD, -gene.phase
    for exon in gene.exons[:: gene.strand]:
        into = genome.wrap(span.start - exon.start if forward else exon.end - span.end)
        if 0 <= into < len(exon):
            number, spare = divmod(before + into, 3)
            name = found[2].capitalize()
            letter = "*" if name == "Term" else protein_letters_3to1_extended.get(name, "X")
            return None if spare else (number, letter)
        before += len(exon)
    return None
