"""Curated genes that end at a frameshift or stop, bridge it with a false intron, or suspect one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from cristae.alignment.proteins import Alignment, Candidate
from cristae.alignment.proteins.spliced import SHORTEST_INTRON
from cristae.annotation.frameshifts import frameshift_at, proposed
from cristae.curation.checks.problem import Problem, Reason
from cristae.curation.document import Document
from cristae.curation.edits.adoption import curated_for
from cristae.curation.structure import grafted
from cristae.errors import EditError
from cristae.genome import Feature, Gene, Genome, Span
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.genome.runs import Gap, is_skip
from cristae.genome.splicing import fitted_rule, slid_to_rules
from cristae.genome.suspicion import broken_places, suspected_places
from cristae.genome.translation import is_spelt, translate
from cristae.hints import Hint

NEAR = 90
"""Bases. A mark or an intron this close to a break is its annotator's answer to it."""
LEAST_SHARED = 0.5
"""A CDS that has less of the aligned codons on one side of a break has lost that side."""


def frameshift_problems(
    document: Document, alignments: Sequence[Alignment], predicted: Sequence[Gene] = ()
) -> Iterator[Problem]:
    """Without the alignments of its genome, only those that its features mark as suspected."""
    genome, known = document.genome, proposed(alignments)
    for cds in (each for each in document.features if each.codes):
        for place in suspected_places(cds, genome):
            run = next((run for run in cds.runs if genome.overlap(run.span, place)), None)
            if run:
                yield _problem(cds, frameshift_at(genome, run, place, known), "")
    for each in alignments:
        best = next((own for own in each.candidates if own.gene in predicted), each.best)
        found = curated_for(document, best.gene) if best.frameshifts else None
        if not (found and found.codes and is_spelt(found, genome)):
            continue
        for shift in best.frameshifts:
            if not is_marked(genome, found, shift) and (
                fault := _fault(genome, found, best, shift)
            ):
                whole = _whole_at(genome, found, best, shift)
                yield _problem(found, replace(shift, name=found.name, gene=whole), fault)


def _problem(cds: Feature, shift: Frameshift, fault: str) -> Problem:
    reason = Reason.IN_FRAME_STOP if shift.kind is ShiftKind.STOP else Reason.FRAMESHIFT
    text = f"{shift.message}; {fault}" if fault else shift.message
    return Problem(reason, text, shift.place, cds.id, None, shift)


def _is_near(genome: Genome, span: Span, shift: Frameshift) -> bool:
    return bool(genome.overlap(span, Span(shift.place.start - NEAR, shift.place.end + NEAR)))


def is_marked(genome: Genome, cds: Feature, shift: Frameshift) -> bool:
    """Whether the CDS skips or re-reads bases near there, or recodes that stop."""
    if shift.kind is ShiftKind.STOP:
        offsets = [cds.offset_of(at, genome) for at in (shift.place.start, shift.place.end - 1)]
        first = min((offset for offset in offsets if offset is not None), default=-1) - cds.phase
        if first >= 0 and first % 3 == 0 and translate(cds, genome)[first // 3 :][:1] not in "*":
            return True
    ends = (part.span.end if part.strand > 0 else part.span.start for part in cds.parts)
    return any(
        gap in (Gap.SKIP, Gap.REREAD) and _is_near(genome, Span(end, end + 1), shift)
        for gap, end in zip(cds.gaps, ends, strict=False)
    )


def _fault(genome: Genome, cds: Feature, best: Candidate, shift: Frameshift) -> str:
    """What the CDS does about the break. Nothing, if a sound intron of its own explains it."""
    for run in cds.runs:
        for intron in slid_to_rules(genome, run).introns:
            short = len(intron) < SHORTEST_INTRON
            if not is_skip(intron) and _is_near(genome, intron, shift):
                if short:
                    return (
                        f"an intron of {len(intron)} bases bridges it, too short to splice itself"
                    )
                if genome.overlap(intron, shift.place) and not fitted_rule(
                    genome, intron, run.strand
                ):
                    return "an intron that fits no splicing rule bridges it"
    sides = _shared(genome, cds, best, shift)
    whole = all(sum(kept for _, kept in side) >= LEAST_SHARED * len(side) for side in sides)
    spans_all = all(cds.offset_of(int(at), genome) is not None for at in best.positions[[0, -1]])
    has_it = cds.offset_of(shift.position, genome) is not None
    if has_it and ((spans_all and not whole) or "*" in translate(cds, genome)[:-1]):
        return "the CDS runs through it unmarked"
    return "" if whole else "the CDS is cut short there"


def _shared(
    genome: Genome, cds: Feature, best: Candidate, shift: Frameshift
) -> tuple[list[tuple[int, bool]], ...]:
    """The aligned codons to the left and to the right of a break, from it outwards.

    Each is its position, and whether the CDS has it in frame.
    """
    start = best.gene.span.start
    place = start + genome.wrap(shift.position - start)
    codons = []
    for position in sorted(best.positions.tolist()):
        offset = cds.offset_of(position, genome, shift.strand)
        codons.append((position, offset is not None and (offset - cds.phase) % 3 == 0))
    left = [each for each in reversed(codons) if each[0] < place - 2]
    return left, [each for each in codons if each[0] > place + 2]


def _whole_at(genome: Genome, cds: Feature, best: Candidate, shift: Frameshift) -> Gene:
    """The curated gene, with the aligner's exons only as far from the break as they are needed."""
    aligned = replace(best.gene, name=cds.name)
    left, right = (
        next((position for position, kept in side if kept), end)
        for side, end in zip(
            _shared(genome, cds, best, shift), (aligned.span.start, aligned.span.end), strict=True
        )
    )
    with suppress(EditError):
        if cds.gene:
            part = Hint.of_gene(aligned, "").clipped(Span(left, right)).shifted(0, genome)
            whole = grafted(genome, cds.gene, part)
            if shift.place in broken_places(genome, whole) and _stays_open(genome, whole, best):
                return whole
    return aligned


def _stays_open(genome: Genome, gene: Gene, best: Candidate) -> bool:
    """Whether it has no stop inside but the aligner's."""
    stops = {place for place in broken_places(genome, gene) if not is_skip(place)}
    return stops <= {each.place for each in best.frameshifts}
