"""The correction to propose at a suspected frameshift, and what the reads say of it."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from cristae.curation.document import Document
from cristae.curation.renumbering import REACH, renumbered_gene
from cristae.genome import Gene, Genome, genetic_code
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.genome.replacement import Replacement
from cristae.genome.runs import is_skip
from cristae.genome.soundness import ASSUMED_CODE
from cristae.hints.reads import Mismatch, Molecule, ReadSet

FEWEST_READS = 3
"""Fewer may share a sequencer's error by chance."""
LEAST_DEPTH = 5
"""Reads that must cover a place to confirm it. Long reads miscount a run about half of the time,
and five of them all do so in one case in thirty."""
DOUBTING_SHARE = 0.2
"""Of the reads. Fewer than this are ordinary errors in a run, and do not tell against the rest."""
CONFIRMED_FLANK = 30
"""Bases on each side of a suspected place that the reads must cover, for it is known no better."""
_MOST_SPELT = 12
"""Bases that are written out in a line of words. More are counted."""


class Basis(Enum):
    """What a proposal rests on."""

    PROTEINS = auto()
    READS = auto()
    DIVIDED_READS = auto()
    AGAINST_READS = auto()


@dataclass(frozen=True)
class Remedy:
    """`support` is a clause, such as "38 of 40 reads have one more A"."""

    change: Replacement
    basis: Basis
    support: str


def remedy_for(document: Document, shift: Frameshift) -> Remedy:
    """What DNA reads have near the place, if that mends the gene, or else the likeliest change."""
    genome, place = document.genome, shift.place
    guess = Replacement(genome, shift.span.start, len(shift.span), shift.bases).exact
    libraries = [each for each in document.reads if each.molecule is not Molecule.RNA]
    near = [
        (mismatch, change)
        for library in libraries
        for mismatch in library.mismatches
        if mismatch.share >= DOUBTING_SHARE
        and (change := change_of(mismatch, genome)).distance(place.start, place.end) <= REACH
    ]
    for mismatch, change in sorted(near, key=lambda each: -each[0].share):
        if mismatch.reads >= FEWEST_READS and (mending := placed_to_mend(shift, change)):
            basis = Basis.READS if well_supported(mismatch) else Basis.DIVIDED_READS
            return Remedy(mending, basis, support_text(mismatch))
    guess = placed_to_mend(shift, guess) or guess
    if not libraries:
        return Remedy(guess, Basis.PROTEINS, "no DNA reads are loaded, so this is a guess")
    if bearing := [mismatch for mismatch, change in near if _bears_on(shift, change)]:
        mismatch = max(bearing, key=lambda each: each.share)
        said = f"{support_text(mismatch)} at {mismatch.position + 1:,}"
        return Remedy(guess, Basis.PROTEINS, f"{said}, which does not settle it")
    depth = _depth(libraries, shift, genome)
    if depth < LEAST_DEPTH:
        return Remedy(guess, Basis.PROTEINS, "too few reads cover the place, so this is a guess")
    if any(
        guess.distance(c.position, c.position + len(c.now)) <= REACH for c in document.corrections
    ):
        return Remedy(guess, Basis.PROTEINS, "bases were corrected nearby, so this is a guess")
    what = "stop" if shift.kind is ShiftKind.STOP else "frameshift"
    said = f"the reads confirm the genome here, at least {depth:,} deep, so the {what} is real"
    return Remedy(guess, Basis.AGAINST_READS, said)


def well_supported(mismatch: Mismatch) -> bool:
    """Whether most of the reads have it, and enough of them."""
    return mismatch.reads >= FEWEST_READS and 2 * mismatch.reads > mismatch.depth


def change_of(mismatch: Mismatch, genome: Genome) -> Replacement:
    return Replacement(genome, mismatch.position, len(mismatch.genome_bases), mismatch.read_bases)


def mismatches_like(reads: ReadSet, change: Replacement) -> list[Mismatch]:
    """Those that would give the same sequence as the change."""
    alike = {
        (change.genome.wrap(each.start), each.count, each.bases)
        for each in (change.exact.equivalents() if reads.mismatches else ())
    }
    return [m for m in reads.mismatches if (m.position, len(m.genome_bases), m.read_bases) in alike]


def support_for(document: Document, change: Replacement) -> str:
    """That of the reads which have the change. Empty if none do."""
    found = [each for reads in document.reads for each in mismatches_like(reads, change)]
    return support_text(max(found, key=lambda each: each.reads)) if found else ""


def support_text(mismatch: Mismatch) -> str:
    """As "38 of 40 reads have one more A". The bases are those of the forward strand."""
    own, theirs = mismatch.genome_bases, mismatch.read_bases
    if own and theirs:
        what = f"{bases_text(theirs)} for {bases_text(own)}"
    elif len(own + theirs) == 1:
        what = f"one more {theirs}" if theirs else f"one {own} fewer"
    else:
        what = f"{bases_text(theirs)} more" if theirs else f"{bases_text(own)} fewer"
    return f"{mismatch.reads:,} of {mismatch.depth:,} reads have {what}"


def correction_text(change: Replacement) -> str:
    """As "insert A after 1,200", numbered as the genome is before it."""
    was, now, size = bases_text(change.was), bases_text(change.bases), len(change.genome)
    if not change.count:
        return f"insert {now} " + (f"after {change.start:,}" if change.start else "before 1")
    at = f"at {change.start % size + 1:,}"
    return f"replace {was} with {now} {at}" if change.bases else f"delete {was} {at}"


def bases_text(bases: str) -> str:
    return bases if len(bases) <= _MOST_SPELT else f"{len(bases):,} bases"


def placed_to_mend(shift: Frameshift, change: Replacement) -> Replacement | None:
    """The same change at a place where it rids the gene of a flaw, or None if there is none.

    A run of one letter may reach into an intron, where a base more would do the gene no good.
    """
    gene, place = shift.gene, shift.place
    if not gene or change.distance(place.start, place.end) > REACH:
        return None
    before = _flaws(gene, change.genome)
    nearest = min(change.exact.equivalents(), key=lambda c: c.distance(place.start, place.end))
    for each in (change, nearest):
        new = renumbered_gene(gene, each)
        in_frame = new and not (new.coding_length - gene.coding_length) % 3
        if new and in_frame and _flaws(new, each.result) < before:
            return each
    return None


def _flaws(gene: Gene, genome: Genome) -> int:
    protein = gene.protein(genome, genetic_code(genome.code or ASSUMED_CODE))
    return protein.count("*") + sum(map(is_skip, gene.introns))


def _bears_on(shift: Frameshift, change: Replacement) -> bool:
    return bool(change.growth % 3) or change.touches(shift.place)


def _depth(libraries: list[ReadSet], shift: Frameshift, genome: Genome) -> int:
    """The least around the place."""
    around = np.arange(shift.place.start - CONFIRMED_FLANK, shift.place.end + CONFIRMED_FLANK)
    depths = (
        e.coverage.take(around, mode="wrap" if genome.circular else "clip") for e in libraries
    )
    return int(np.sum(list(depths), axis=0).min())
