"""Where two structures of a gene differ, and why a structure is no gene at all."""

from itertools import compress
from typing import NamedTuple

from cristae.decoding.joints import SHORTEST_EXON
from cristae.genome import Clade, Gene, Genome, Span, genetic_code
from cristae.genome.bases import CODONS
from cristae.genome.codes import EDITED_STOPS
from cristae.genome.sequence import wrapped
from cristae.hints import Hint, Label
from cristae.models import Model
from cristae.models.starts import possible_starts


class Difference(NamedTuple):
    """A stretch, and what each side makes of it: "exon", "intron", "intergenic" and so on."""

    span: Span
    own: str
    rival: str


def differences(genome: Genome, gene: Gene | None, rival: Gene | None) -> tuple[Difference, ...]:
    """Where two genes label bases differently, from the left. Spans begin on the genome."""
    sides = [Hint.of_gene(each, "").intervals if each else () for each in (gene, rival)]
    turn = 0
    if gene and rival and genome.circular:
        turn = round((gene.span.start - rival.span.start) / len(genome)) * len(genome)
    runs = [
        [
            (part.span.shifted(shift), part.label, part.strand, ((part.frame or 0) + shift) % 3)
            for part in side
        ]
        for side, shift in zip(sides, (0, turn), strict=True)
    ]
    edges = sorted({edge for side in runs for span, *_ in side for edge in (span.start, span.end)})
    found: list[Difference] = []
    for span in map(Span, edges, edges[1:]):
        own, other = (
            next(
                (run[1:] for run in side if run[0].start <= span.start < run[0].end),
                (Label.INTERGENIC, None, 0),
            )
            for side in runs
        )
        words = [str(each[0].name).lower() for each in (own, other)]
        if own[0] is other[0]:
            if own[1] is not other[1]:
                words[1] += " on the other strand"
            elif own[0] is Label.EXON and own[2] != other[2]:
                words[1] += " in another frame"
            else:
                continue
        found.append(Difference(wrapped(span, genome), *words))
    return tuple(found)


def flaw(genome: Genome, gene: Gene, model: Model | None = None) -> str:
    """What keeps any lattice from holding the gene, or "" if nothing does.

    The `model` may know of unusual starts, and of stops that editing or a poly(A) tail makes.
    """
    assert genome.code is not None
    code, cds = genetic_code(genome.code), gene.cds(genome)[gene.phase :]
    if not genome.holds(gene.span):
        return "it runs past the end of the sequence"
    open_left, open_right = (gene.partial_start, gene.partial_stop)[:: gene.strand]
    if (open_left and (genome.circular or gene.span.start)) or (
        open_right and (genome.circular or gene.span.end < len(genome))
    ):
        return "it is partial, and only the end of a linear sequence can cut a gene off"
    if min(map(len, gene.exons)) < SHORTEST_EXON:
        return f"it has an exon of fewer than {SHORTEST_EXON} bases"
    starts = {*code.starts, *(compress(CODONS, possible_starts(model, code)) if model else ())}
    if model and not gene.partial_stop:
        cds = _with_its_stop(cds, model.clade, genome.code)
    if not gene.partial_start and (gene.phase or cds[:3] not in starts):
        return f"it begins with {cds[:3]}, which is no start codon in code {genome.code}"
    if not gene.partial_stop and len(cds) % 3:
        return f"its {len(cds):,} coding bases are not a whole number of codons"
    protein = code.translate(cds)
    if (stop := (protein if gene.partial_stop else protein[:-1]).find("*")) >= 0:
        bases = [base for exon in gene.exons for base in range(exon.start, exon.end)]
        at = bases[:: gene.strand][gene.phase + 3 * stop]
        return f"it has a stop codon inside, at {genome.wrap(at) + 1:,}"
    if not gene.partial_stop and not protein.endswith("*"):
        return f"it ends with {cds[-3:]}, which is no stop codon in code {genome.code}"
    return ""


def _with_its_stop(cds: str, clade: Clade, code: int) -> str:
    """As the transcript has it, once it is ready."""
    if spare := len(cds) % 3:
        ends_short = clade.completes_stops(code) and cds.endswith("TA"[:spare])
        return cds + "A" * (3 - spare) if ends_short else cds
    return f"{cds[:-3]}T{cds[-2:]}" if clade.edits_rna and cds.endswith(EDITED_STOPS) else cds
