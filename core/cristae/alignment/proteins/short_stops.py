"""Stops that are made in the transcript: by the poly(A) tail, or by editing a C to U.

An animal's transcript is cut at each tRNA, and a gene ends there if its last bases are T or TA.
Places are distances from a gene's start, along its strand.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cristae.alignment.proteins.alignment import Alignment
from cristae.alignment.proteins.neighbours import Neighbour
from cristae.alignment.proteins.paths import Candidate
from cristae.genome import Clade, Gene, Genome, Span, Strand, genetic_code
from cristae.genome.codes import EDITED_STOPS
from cristae.genome.soundness import ASSUMED_CODE

SLACK, WIDE_SLACK = 3, 9
"""Bases by which a tRNA's predicted 5' end is likely to miss the cut, and by which it may."""
LEAST_KEPT, LEAST_OWN = 0.8, 0.5
"""Of a gene's bases. A tRNA further inside is a false one, but atp6 may begin deep in atp8."""
RUN_ON, NEAR_THE_END = 36, 15
"""With no tRNA to go by, a gene that runs far past its profile's end is cut near that end."""
LONGEST_OVERLAP = 90
"""A full stop this far inside the next gene may be the true one, on a transcript of both."""
EDITED_REACH = 45
"""Bases from the profile's end within which an edit may make the stop."""
MOST_ENDS = 6


def with_short_stops(
    genome: Genome, clade: Clade, alignments: Sequence[Alignment], trnas: Sequence[Neighbour]
) -> tuple[Alignment, ...]:
    """The alignments, with each structure ended in the likeliest way that the clade allows.

    The other ways become their `other_ends`, for the ranking to weigh.
    """
    if not (clade.cut_at_trnas or clade.edits_rna):
        return tuple(alignments)
    genes = [(each.best.gene.span, each.best.gene.strand) for each in alignments]
    return tuple(
        _Ender(genome, clade, each, genes[:n] + genes[n + 1 :], trnas).ended()
        for n, each in enumerate(alignments)
    )


class _Ender:
    def __init__(
        self,
        genome: Genome,
        clade: Clade,
        alignment: Alignment,
        genes: Sequence[Neighbour],
        trnas: Sequence[Neighbour],
    ) -> None:
        self.genome, self.clade, self.alignment = genome, clade, alignment
        self.genes, self.trnas = genes, trnas

    def ended(self) -> Alignment:
        known: dict[tuple[int, int, bool], list[int]] = {}
        distinct: dict[Gene, Candidate] = {}
        for candidate in self.alignment.candidates:
            gene, tail = candidate.gene, _intact_tail(self.genome, candidate)
            size = len(gene.span)
            # Most structures differ in their starts alone.
            end = gene.span.end if gene.strand is Strand.FORWARD else gene.span.start
            key = end, (size - tail) % 3, gene.partial_stop
            if key not in known:
                known[key] = [kept - size for kept in self._ends(candidate, tail)]
            first, *others = [each for each in known[key] if size + each > tail + 3] or [0]
            others = [each for each in others if each or not gene.partial_stop]
            own = resized(self.genome, candidate, first, tuple(each - first for each in others))
            distinct.setdefault(own.gene, own)
        return replace(self.alignment, candidates=tuple(distinct.values()))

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
        expected += 3 * (self.alignment.columns - int(candidate.columns[-1])) + 1
        runs_on = gene.partial_stop or len(dna) - expected > RUN_ON
        if self.clade.edits_rna:
            near = (
                at for at in range(tail + 6, len(dna) + 1, 3) if abs(at - expected) <= EDITED_REACH
            )
            cuts = _nearest((at for at in near if dna[at - 3 : at] in EDITED_STOPS), expected)
            likely, others = cuts[:1] if runs_on else [], cuts
        else:
            likely, others = self._cuts(gene, dna, tail, expected, runs_on=runs_on)
        # Of those that keep the same codons, the first stands for all.
        by_codon: dict[int, int] = {}
        for at in (*likely, len(span), *others):
            by_codon.setdefault((at - tail - 1) // 3, at)
        return list(by_codon.values())[:MOST_ENDS]

    def _cuts(
        self, gene: Gene, dna: str, tail: int, expected: int, *, runs_on: bool
    ) -> tuple[list[int], list[int]]:
        """Where a poly(A) tail is likely to end the gene, if anywhere, and where else it may."""
        genome, span, forward = self.genome, gene.span, gene.strand is Strand.FORWARD

        def near(place: int, slack: int) -> list[int]:
            within = range(max(place - slack, tail + 4), min(place + slack + 1, len(dna)))
            ends = (at for at in within if dna[at - (at - tail) % 3 : at] in ("T", "TA"))
            # A whole stop is cut short only if the next gene begins exactly there.
            return _nearest((at for at in ends if at < len(dna) - 2 or at == place), place)

        def first_of(
            neighbours: Iterable[Neighbour], kept: float = LEAST_KEPT, *, any_strand: bool = False
        ) -> list[int]:
            places = (
                genome.wrap(other.start - span.start if forward else span.end - other.end)
                for other, strand in neighbours
                if any_strand or strand is gene.strand
            )
            return sorted(at for at in places if kept * len(dna) <= at < len(dna) + SLACK)[:1]

        likely = [cut for at in first_of(self.trnas) for cut in near(at, SLACK)][:1]
        others = [c for at in first_of(self.trnas, any_strand=True) for c in near(at, WIDE_SLACK)]
        by_length = [at for at in near(expected, NEAR_THE_END) if at < len(dna) - 2]
        for at in first_of(self.genes, LEAST_OWN):
            if not gene.partial_stop and len(dna) - at <= LONGEST_OVERLAP:
                if self.clade.traits(gene.name).overlaps:
                    return likely, []
                runs_on = False
            others += [cut for cut in near(at, SLACK) if cut < len(dna) - 2]
        return likely or (by_length[:1] if runs_on else []), others + by_length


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


def resized(
    genome: Genome, candidate: Candidate, change: int, other_ends: tuple[int, ...] = ()
) -> Candidate:
    """With its last exon longer by `change` bases, and so with a stop."""
    if not change:
        return replace(candidate, other_ends=other_ends) if other_ends else candidate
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
        candidate.score,
        candidate.columns[inside],
        positions[inside] + short.span.start - start,
        candidate.gains[inside],
        tuple(replace(each, gene=short) for each in candidate.frameshifts),
        other_ends,
    )
