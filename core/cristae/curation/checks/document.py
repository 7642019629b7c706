"""The Problems list of a document. It is quick enough to make afresh after every edit."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from cristae.annotation.analysis import Analysis
from cristae.annotation.result import Annotation
from cristae.curation import edits
from cristae.curation.checklist.presence import family_named, stand_ins
from cristae.curation.checks.conserved import loss_problems
from cristae.curation.checks.frameshifts import frameshift_problems
from cristae.curation.checks.genes import gene_problems
from cristae.curation.checks.open_ends import open_end_problems
from cristae.curation.checks.problem import Fix, Problem, Reason
from cristae.curation.checks.rnas import missing_rrnas, trna_problems
from cristae.curation.document import Document
from cristae.curation.edits.adoption import curated_for
from cristae.curation.edits.proposals import not_rejected, standing_for
from cristae.genome import Gene, Span
from cristae.genome.marks import is_fragment
from cristae.genome.remote import implied_edits, records_named, whole_bases
from cristae.genome.sequence import wrapped
from cristae.genome.soundness import LONGEST_SHARE, SHORTEST_SHARE
from cristae.genome.splicing import fitted_rule, silent_slides

MOST_AMBIGUOUS = 50
"""Stretches that are listed singly, outside exons. A draft may have thousands."""

_OF_THE_FRAME = (
    Reason.LOST_RESIDUES,
    Reason.BROKEN_FRAME,
    Reason.INNER_STOP,
    Reason.NO_STOP,
    Reason.LENGTH,
)
_AMBIGUOUS = re.compile("[^ACGT]+(?:[ACGT]{1,30}[^ACGT]+)*")


def problems(
    document: Document,
    analysis: Analysis | None = None,
    predicted: Sequence[Gene] = (),
    annotation: Annotation | None = None,
) -> tuple[Problem, ...]:
    """In order along the genome. Lengths and the code are judged only with an analysis.

    A nuclear genome is not held to the mitochondrial families and RNAs. The `annotation` adds the
    predicted genes in pieces, and lets a fix take a gene with all that is said of it.
    """
    genome = document.genome
    code = document.code.number
    found = [
        problem
        for each in document.features
        for problem in gene_problems(genome, document.clade, each)
    ]
    if annotation:
        odd = _odd_by_nature(annotation)
        found = [p for p in found if not (p.reason is Reason.JUNCTION and p.span in odd)]
    if not genome.nuclear:
        found += [*_missing(document, predicted, annotation), *_repeated(document)]
    found += [*_ambiguous(document), *_across_records(document)]
    if not genome.nuclear:
        found += [*trna_problems(document), *open_end_problems(document)]
        found += missing_rrnas(document, analysis.rnas if analysis else ())
    if analysis:
        found += _odd_lengths(document, analysis)
        found += loss_problems(document, analysis.model, predicted)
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


def _odd_by_nature(annotation: Annotation) -> set[Span]:
    """Predicted introns that need fit no rule: in a gene in pieces, or where the clade allows."""
    genes = [run for cds in annotation.pieced for run in cds.local_runs]
    genes += annotation.genes if annotation.clade.odd_junctions else ()
    genome = annotation.record.genome
    return {
        wrapped(intron.shifted(by), genome)
        for gene in genes
        for index, intron in enumerate(gene.introns)
        if not fitted_rule(genome, intron, gene.strand)
        for by in silent_slides(genome, gene, index)
    }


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


def _across_records(document: Document) -> Iterator[Problem]:
    """Another record's bases may have been moved or corrected since its part was named."""
    known = {each.name for each in document.contigs}
    for cds in document.features:
        others, protein = records_named(cds), cds.get("translation")
        if not (cds.codes and protein and others and known.issuperset(others)):
            continue
        bases, span = (
            whole_bases(cds, document.genome, document.contigs),
            (cds.local_runs or [cds])[0].span,
        )
        if "*" in protein:
            yield Problem(Reason.INNER_STOP, f"{cds.name} has an inner stop", span, cds.id)
        elif not bases or implied_edits(cds, bases, document.code) is None:
            where = ", ".join(others)
            text = f"{cds.name} does not spell its protein and a stop with its parts in {where}"
            yield Problem(Reason.TRANSLATION, text, span, cds.id)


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


def _missing(
    document: Document, predicted: Sequence[Gene], annotation: Annotation | None
) -> Iterator[Problem]:
    # A pseudogene is accounted for, though it is not among the genes.
    clade = document.clade
    named = (family_named(each, clade) for each in document.features if not is_fragment(each))
    present = set(filter(None, named))
    present |= {each.name for each in clade.families if stand_ins(each.name, present)}
    found = {gene.name: gene for gene in sorted(predicted, key=lambda gene: gene.coding_length)}
    described = annotation.described if annotation else ()
    pieced = {
        each.name: each for each in not_rejected(document, annotation.pieced if annotation else ())
    }
    for family in (each.name for each in clade.families if each.name not in present):
        text = f"there is no {family}, but one is predicted"
        if cds := pieced.get(family):
            take = Fix("Use the prediction", partial(edits.adopt, proposal=cds))
            free = not standing_for(document, cds)
            yield Problem(
                Reason.MISSING_GENE, text, cds.local_runs[0].span, None, take if free else None
            )
        elif not (gene := found.get(family)) or not document.genome.holds(gene.span):
            if clade.family(family).universal:
                whole = Span(0, len(document.genome))
                yield Problem(Reason.MISSING_GENE, f"there is no {family}", whole)
        elif (there := curated_for(document, gene)) and there.name not in clade:
            fix = Fix(f"Name it {family}", partial(edits.rename, id=there.id, name=family))
            text = f"there is no {family}, but {there.name} is where it is predicted"
            yield Problem(Reason.MISSING_GENE, text, there.span, there.id, fix)
        else:
            take = Fix("Use the prediction", partial(edits.promote, gene=gene, described=described))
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
