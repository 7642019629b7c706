"""The Problems list of a document. It is quick enough to make afresh after every edit."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from cristae.annotation.analysis import Analysis
from cristae.curation import edits
from cristae.curation.checklist.presence import family_named, is_fragment, stand_ins
from cristae.curation.checks.frameshifts import frameshift_problems
from cristae.curation.checks.genes import gene_problems
from cristae.curation.checks.problem import Fix, Problem, Reason
from cristae.curation.checks.rnas import missing_rrnas, trna_problems
from cristae.curation.document import Document
from cristae.curation.edits.adoption import curated_for
from cristae.genome import Gene, Span
from cristae.genome.sequence import wrapped
from cristae.genome.soundness import LONGEST_SHARE, SHORTEST_SHARE

MOST_AMBIGUOUS = 50
"""Stretches that are listed singly, outside exons. A draft may have thousands."""

_OF_THE_FRAME = (Reason.BROKEN_FRAME, Reason.INNER_STOP, Reason.NO_STOP, Reason.LENGTH)
_AMBIGUOUS = re.compile("[^ACGT]+(?:[ACGT]{1,30}[^ACGT]+)*")


def problems(
    document: Document, analysis: Analysis | None = None, predicted: Sequence[Gene] = ()
) -> tuple[Problem, ...]:
    """In order along the genome. Lengths and the code are judged only with an analysis.

    A nuclear genome is not held to the mitochondrial families and RNAs.
    """
    genome = document.genome
    code = document.code.number
    found = [
        problem
        for each in document.features
        for problem in gene_problems(genome, document.clade, each)
    ]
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
    current = analysis and analysis.genome.sequence == genome.sequence
    alignments = analysis.alignments if analysis and current else ()
    shifts = list(frameshift_problems(document, alignments, predicted))
    found = [each for each in found if not any(_restates(document, each, s) for s in shifts)]
    found += shifts
    return tuple(sorted(found, key=lambda problem: problem.span.start))


def _restates(document: Document, problem: Problem, shift: Problem) -> bool:
    """Whether a problem would go if its gene were made whole across the frameshift."""
    whole = shift.frameshift and shift.frameshift.gene
    if not whole or problem.subject != shift.subject or shift.subject is None:
        return False
    if problem.reason is Reason.JUNCTION:
        return all(wrapped(intron, document.genome) != problem.span for intron in whole.introns)
    unchanged = any(run.exons == whole.exons for run in document.find(shift.subject).runs)
    if unchanged:
        return problem.reason is Reason.INNER_STOP and problem.span == shift.span
    return problem.reason in _OF_THE_FRAME


def _odd_lengths(document: Document, analysis: Analysis) -> Iterator[Problem]:
    usual = defaultdict(list)
    for profile in analysis.model.profiles:
        usual[profile.family].append(len(profile) + 1)
    clade = analysis.model.clade
    for each in document.features:
        name = each.name
        if each.codes and each.runs and name in usual and not clade.family(name).length_varies:
            length = sum(run.coding_length for run in each.runs) // 3 - (not each.partial_stop)
            least = 0 if each.partial_start or each.partial_stop else SHORTEST_SHARE
            if not any(least <= length / size <= LONGEST_SHARE for size in usual[name]):
                text = f"{name} has {length:,} residues, and its family about {usual[name][0]}"
                yield Problem(Reason.LENGTH, text, each.span, each.id)


def _missing(document: Document, predicted: Sequence[Gene]) -> Iterator[Problem]:
    # A pseudogene is accounted for, though it is not among the genes.
    clade = document.clade
    named = (family_named(each, clade) for each in document.features if not is_fragment(each))
    present = set(filter(None, named))
    present |= {each.name for each in clade.families if stand_ins(each.name, present)}
    found = {gene.name: gene for gene in sorted(predicted, key=lambda gene: gene.coding_length)}
    for family in (each.name for each in clade.families if each.name not in present):
        if not (gene := found.get(family)) or not document.genome.holds(gene.span):
            if clade.family(family).universal:
                whole = Span(0, len(document.genome))
                yield Problem(Reason.MISSING_GENE, f"there is no {family}", whole)
        elif (there := curated_for(document, gene)) and there.name not in clade:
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
        if (gene := each.gene) and gene.name in document.clade:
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
        if each.codes and each.bases(genome).strip("ACGT"):
            own = [s for s in stretches if any(genome.overlap(s, p.span) for p in each.local_parts)]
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
