"""The Problems list of a document. It is quick enough to make afresh after every edit."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from cristae.annotation.annotator import Analysis
from cristae.curation import edits
from cristae.curation.checks.genes import gene_problems
from cristae.curation.checks.problem import Fix, Problem, Reason
from cristae.curation.checks.rnas import missing_rrnas, trna_problems
from cristae.curation.document import Document
from cristae.curation.edits.adoption import curated_for
from cristae.genome import FAMILIES, Gene, Span, family_of

SHORTEST_SHARE, LONGEST_SHARE = 0.7, 1.4
"""Of the family's profile. Beyond them a CDS is a fragment, or runs on into an intron."""
VARIABLE = frozenset({"rps3"})
"""Families whose length says nothing: it varies severalfold among fungi."""
UNIVERSAL = ("atp6", "cob", "cox1", "cox2", "cox3")
"""Families that every fungus and nearly every animal has. Others count once they are predicted."""
MOST_AMBIGUOUS = 50
"""Stretches that are listed singly, outside exons. A draft may have thousands."""

_AMBIGUOUS = re.compile("[^ACGT]+(?:[ACGT]{1,30}[^ACGT]+)*")


def problems(
    document: Document, analysis: Analysis | None = None, predicted: Sequence[Gene] = ()
) -> tuple[Problem, ...]:
    """In order along the genome. Lengths and the code are judged only with an analysis.

    A nuclear genome is not held to the mitochondrial families and RNAs.
    """
    genome = document.genome
    code = document.code.number
    found = [problem for each in document.features for problem in gene_problems(genome, each)]
    if not genome.nuclear:
        found += [*_missing(document, predicted), *_repeated(document)]
    found += _ambiguous(document)
    if not genome.nuclear:
        found += trna_problems(document)
        found += missing_rrnas(document, analysis.rnas if analysis else ())
    if analysis:
        found += _odd_lengths(document, analysis)
        if (better := analysis.better_code) and analysis.genome.code == code:
            fix = Fix(f"Use code {better}", partial(edits.set_code, number=better))
            text = f"genetic code {code} fits poorly; code {better} fits better"
            found.append(Problem(Reason.WRONG_CODE, text, Span(0, len(genome)), None, fix))
    return tuple(sorted(found, key=lambda problem: problem.span.start))


def _odd_lengths(document: Document, analysis: Analysis) -> Iterator[Problem]:
    usual = {profile.family: len(profile) + 1 for profile in analysis.model.profiles}
    for each in document.features:
        if (gene := each.gene) and gene.name in usual and gene.name not in VARIABLE:
            length, expected = gene.coding_length // 3 - (not gene.partial_stop), usual[gene.name]
            least = 0 if gene.partial_start or gene.partial_stop else SHORTEST_SHARE
            if not least <= length / expected <= LONGEST_SHARE:
                text = f"{gene.name} has {length:,} residues, and its family about {expected}"
                yield Problem(Reason.LENGTH, text, gene.span, each.id)


def _missing(document: Document, predicted: Sequence[Gene]) -> Iterator[Problem]:
    # A pseudogene or a trans-spliced gene is accounted for, though it is not among the genes.
    present = {family_of(each.name) for each in document.features if each.kind == "CDS"}
    present |= {family_of(each.name) for each in document.features if each.pseudo}
    found = {gene.name: gene for gene in sorted(predicted, key=lambda gene: gene.coding_length)}
    for family in (family for family in FAMILIES if family not in present):
        if not (gene := found.get(family)) or not document.genome.holds(gene.span):
            if family in UNIVERSAL:
                whole = Span(0, len(document.genome))
                yield Problem(Reason.MISSING_GENE, f"there is no {family}", whole)
        elif (there := curated_for(document, gene)) and there.name not in FAMILIES:
            fix = Fix(f"Name it {family}", partial(edits.rename, id=there.id, name=family))
            text = f"there is no {family}, but {there.name} is where it is predicted"
            yield Problem(Reason.MISSING_GENE, text, there.span, there.id, fix)
        else:
            take = Fix("Take the prediction", partial(edits.promote, gene=gene))
            text = f"there is no {family}, but one is predicted"
            yield Problem(Reason.MISSING_GENE, text, gene.span, None, None if there else take)


def _repeated(document: Document) -> Iterator[Problem]:
    seen: dict[str, list[Gene]] = {}
    for each in document.features:
        if (gene := each.gene) and gene.name in FAMILIES:
            if earlier := seen.setdefault(gene.name, []):
                twin = Fix("Delete the duplicate", partial(edits.delete, id=each.id))
                text = f"{gene.name} is also at {earlier[0].span.start + 1:,}"
                fix = twin if gene in earlier else None
                yield Problem(Reason.REPEATED_GENE, text, gene.span, each.id, fix)
            earlier.append(gene)


def _ambiguous(document: Document) -> Iterator[Problem]:
    genome = document.genome
    stretches, touched = _ambiguous_stretches(genome.sequence), set()
    for each in document.features if stretches else ():
        if each.gene and each.gene.cds(genome).strip("ACGT"):
            own = [s for s in stretches if any(genome.overlap(s, e) for e in each.gene.exons)]
            touched.update(own)
            text = f"{each.name} has ambiguous bases in its exons"
            yield Problem(Reason.AMBIGUOUS_BASES, text, own[0], each.id)
    others = [stretch for stretch in stretches if stretch not in touched]
    for number, stretch in enumerate(others[:MOST_AMBIGUOUS], 1):
        count = len(stretch) - sum(map(genome.fetch(stretch).count, "ACGT"))
        text = f"{count:,} ambiguous base{'s' * (count > 1)}"
        if number == MOST_AMBIGUOUS < len(others):
            text += f", and {len(others) - number:,} more such stretches further on"
        yield Problem(Reason.AMBIGUOUS_BASES, text, stretch)


@lru_cache(maxsize=16)
def _ambiguous_stretches(sequence: str) -> tuple[Span, ...]:
    return tuple(Span(*found.span()) for found in _AMBIGUOUS.finditer(sequence))
