"""Stops that are made in the transcript: by the poly(A) tail, or by editing a C to U.

An animal's transcript is cut at each tRNA, and a gene ends there if its last bases are T or TA.
Places are distances from a gene's start, along its strand.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.alignment.proteins.alignment import Alignment
from cristae.alignment.proteins.neighbours import Neighbour, gap_after
from cristae.alignment.proteins.paths import Candidate
from cristae.genome import Clade, Gene, Genome, Span, Strand, genetic_code
from cristae.genome.codes import EDITED_STOPS
from cristae.genome.soundness import ASSUMED_CODE

SLACK = 3
"""Bases by which a tRNA's predicted 5' end may miss the cut."""
LEAST_KEPT = 0.8
"""Of a gene's bases. A tRNA further inside is a false one."""
RUN_ON, NEAR_THE_END = 36, 12
"""With no tRNA to go by, a gene that runs far past its profile's end may be cut near that end."""
LONGEST_OVERLAP = 90
"""A full stop this far inside the next gene is the true one: the two share a transcript."""
EDITED_REACH = 45
"""Bases from the profile's end within which an edit may make the stop."""
RIVAL_LOSS = 0.5
"""Nats by which each further reading of an end trails, until the ranking weighs them."""
MOST_VARIED = 8
"""Structures that keep every reading of their end. The others keep the likeliest."""


def with_short_stops(
    genome: Genome, clade: Clade, alignments: Sequence[Alignment], trnas: Sequence[Neighbour]
) -> tuple[Alignment, ...]:
    """The alignments, with each structure ended in the ways that the clade allows."""
    if not (clade.cut_at_trnas or clade.edits_rna):
        return tuple(alignments)
    genes = [(each.best.gene.span, each.best.gene.strand) for each in alignments]
    return tuple(
        _Ender(genome, clade, each.columns, genes[:n] + genes[n + 1 :], trnas).ended(each)
        for n, each in enumerate(alignments)
    )


class _Ender:
    def __init__(
        self,
        genome: Genome,
        clade: Clade,
        columns: int,
        genes: Sequence[Neighbour],
        trnas: Sequence[Neighbour],
    ) -> None:
        self.genome, self.clade, self.columns = genome, clade, columns
        self.genes, self.trnas = genes, trnas

    def ended(self, alignment: Alignment) -> Alignment:
        known: dict[tuple[int, int, bool], list[int]] = {}
        distinct: dict[Gene, Candidate] = {}
        for rank, candidate in enumerate(alignment.candidates):
            gene, tail = candidate.gene, _intact_tail(self.genome, candidate)
            # Most structures differ in their starts alone.
            end = gene.span.end if gene.strand is Strand.FORWARD else gene.span.start
            key = end, (len(gene.span) - tail) % 3, gene.partial_stop
            if key not in known:
                known[key] = [kept - len(gene.span) for kept in self._ends(candidate, tail)]
            changes = [each for each in known[key] if len(gene.span) + each > tail + 3] or [0]
            for order, change in enumerate(changes[: None if rank < MOST_VARIED else 1]):
                own = _resized(self.genome, candidate, change, RIVAL_LOSS * order)
                distinct.setdefault(own.gene, own)
        candidates = sorted(distinct.values(), key=lambda each: -each.score)
        return replace(alignment, candidates=tuple(candidates))

    def _ends(self, candidate: Candidate, tail: int) -> list[int]:
        """The lengths that the gene's span may have, the likeliest first."""
        genome, gene = self.genome, candidate.gene
        span, forward = gene.span, gene.strand is Strand.FORWARD
        # An alignment with no stop ends at its last residue, so the cut may lie just beyond.
        more = 2 * RUN_ON if gene.partial_stop else 0
        read = Span(span.start, span.end + more) if forward else Span(span.start - more, span.end)
        dna = genome.fetch(read, gene.strand)
        if (stop := genetic_code(genome.code or ASSUMED_CODE).translate(dna[tail:]).find("*")) >= 0:
            dna = dna[: tail + 3 * stop + 3]
        last = int(candidate.positions[-1])
        expected = last - span.start if forward else span.end - 1 - last
        expected += 3 * (self.columns - int(candidate.columns[-1])) + 1
        runs_on = gene.partial_stop or len(dna) - expected > RUN_ON
        if self.clade.edits_rna:
            stops = range(tail + 6, len(dna) + 1, 3)
            near = [at for at in stops if abs(at - expected) <= EDITED_REACH]
            cuts = _nearest((at for at in near if dna[at - 3 : at] in EDITED_STOPS), expected)
            return [*cuts[:1], len(span), *cuts[1:3]] if runs_on else [len(span), *cuts[:2]]

        def cuts_near(place: int, slack: int) -> list[int]:
            within = range(max(place - slack, tail + 4), min(place + slack + 1, len(dna)))
            ends = (at for at in within if dna[at - (at - tail) % 3 : at] in ("T", "TA"))
            # A whole stop is cut short only if the tRNA begins exactly there.
            return _nearest((at for at in ends if at < len(dna) - 2 or at == place), place)

        fives = (
            genome.wrap(trna.start - span.start if forward else span.end - trna.end)
            for trna, strand in self.trnas
            if strand is gene.strand
        )
        for five in sorted(at for at in fives if LEAST_KEPT * len(dna) <= at < len(dna) + SLACK):
            if cuts := cuts_near(five, SLACK):
                return cuts[:1] if cuts[0] >= len(dna) - 2 else [cuts[0], len(span)]
        own_strand = [each for each in self.genes if each[1] is gene.strand]
        gap = gap_after(genome, span.end if forward else span.start, gene.strand, own_strand)
        if not gene.partial_stop and -LONGEST_OVERLAP <= gap < 0:
            return [len(span)]
        cuts = [at for at in cuts_near(expected, NEAR_THE_END) if at < len(dna) - 2][:2]
        return [*cuts, len(span)] if runs_on else [len(span), *cuts]


def _nearest(places: Iterable[int], to: int) -> list[int]:
    return sorted(places, key=lambda at: abs(at - to))


def _intact_tail(genome: Genome, candidate: Candidate) -> int:
    """The place of the first whole codon after the gene's last intron or break."""
    gene, span = candidate.gene, candidate.gene.span
    forward = gene.strand is Strand.FORWARD
    passed = len(span) - len(gene.exons[-1 if forward else 0])
    for place in (each.place for each in candidate.frameshifts):
        into = genome.wrap(place.start - span.start if forward else span.end - place.end)
        passed = max(passed, into + len(place))
    return passed + (len(span) - gene.coding_length - passed) % 3


def _resized(genome: Genome, candidate: Candidate, change: int, loss: float) -> Candidate:
    """With its last exon longer by `change` bases, and so with a stop."""
    if not change:
        return replace(candidate, score=candidate.score - loss) if loss else candidate
    gene = candidate.gene
    if gene.strand is Strand.FORWARD:
        exons = *gene.exons[:-1], Span(gene.exons[-1].start, gene.span.end + change)
    else:
        exons = Span(gene.span.start - change, gene.exons[0].end), *gene.exons[1:]
    start, positions = exons[0].start, candidate.positions
    inside = (start <= positions) & (positions < exons[-1].end)
    short = replace(gene, exons=exons, partial_stop=False)
    short = short if genome.wrap(start) == start else short.shifted(0, genome)
    return Candidate(
        short,
        candidate.score - loss,
        candidate.columns[inside],
        positions[inside] + short.span.start - start,
        candidate.gains[inside],
        tuple(replace(each, gene=short) for each in candidate.frameshifts),
    )
