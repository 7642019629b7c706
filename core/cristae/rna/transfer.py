"""Finding tRNAs: cloverleaves under a trained model, and ARAGORN's where the model has none."""

from collections.abc import Iterable, Iterator, Sequence

import pyaragorn

from cristae.genome import Gene, Genome, Part, Span, Strand
from cristae.genome.bases import CODONS
from cristae.genome.clade import Clade
from cristae.genome.feature_location import format_location
from cristae.progress import Progress, silent
from cristae.rna.candidates import SURE, TrnaCandidate, amino_acids_read, find_candidates
from cristae.rna.claims import Claims
from cristae.rna.genes import TransferRna
from cristae.rna.library import RnaLibrary
from cristae.rna.packing import packed_in
from cristae.rna.shapes import REACH
from cristae.rna.strands import RnaStrand

CLEAR, FEWEST_CLEAR = 16.0, 7
"""Bits that chance seldom gives, and how many tRNAs need them for the rest of the set to be
expected. Comb jellies and arrow worms have lost nearly all of theirs."""
SHARED_BASES = 10
"""The most that two tRNAs overlap, unless they are weighed as a set."""
ARAGORN_ENERGY = 104.0
"""ARAGORN's own threshold is 100. Its calls just above that are mostly false in AT-rich DNA."""
SHORTEST_GENOME = 40
"""No shape is shorter."""


def find_trnas(
    genome: Genome, clade: Clade, library: RnaLibrary, progress: Progress = silent
) -> tuple[TransferRna, ...]:
    """From left to right, named under the genome's code. Of calls that overlap, the best stays.

    `search.find_rnas` does better in a packed genome, for it knows the other genes.
    """
    progress("Finding tRNAs", 0.0)
    return TrnaSearch(genome, clade, library).among(())


class TrnaSearch:
    """A genome's folds, from which the tRNAs are chosen. `lineage` is that of the best model."""

    def __init__(
        self, genome: Genome, clade: Clade, library: RnaLibrary, genes: Sequence[Gene] = ()
    ) -> None:
        self._genome, self._clade = genome, clade
        self._candidates: list[TrnaCandidate] = []
        if len(genome) >= SHORTEST_GENOME:
            models = library.cloverleaves_for(clade)
            self._candidates = find_candidates(genome, clade, models, genes)
            if not models or not (clade.packed or clade.plausible_trna > SURE):
                self._candidates += _by_aragorn(genome, clade)
        self.lineage = self._candidates[0].lineage if self._candidates else ""

    def among(self, genes: Sequence[Gene]) -> tuple[TransferRna, ...]:
        """From left to right. `genes` are the places of the protein genes and the rRNAs."""
        genome, clade = self._genome, self._clade
        if clade.packed:
            chosen = _chosen(genome, (each for each in self._candidates if each.score >= SURE))
            chosen += packed_in(genome, self._candidates, chosen, genes, clade.plausible_trna)
            if len(clear := [each for each in chosen if each.score >= CLEAR]) < FEWEST_CLEAR:
                chosen = clear
        else:
            chosen = _chosen(genome, self._candidates)
        return tuple(sorted(map(self._named, chosen), key=lambda trna: trna.span))

    def _named(self, call: TrnaCandidate) -> TransferRna:
        genome, span, strand, at = self._genome, call.span, call.strand, call.at
        start = span.start + at if strand is Strand.FORWARD else span.end - at - 3
        written = genome.fetch(Span(start, start + 3), strand)
        return TransferRna(
            call.amino_acid,
            written.lower(),
            strand,
            span,
            at,
            format_location([Part(Span(start, start + 3), strand)], genome),
            call.score,
            numbered=self._clade.numbered_trnas,
            edited="" if call.read == written else call.read.lower(),
            intron=call.intron,
            lineage=call.lineage,
        )


def _by_aragorn(genome: Genome, clade: Clade) -> Iterator[TrnaCandidate]:
    """It knows the bacterial kind of tRNA, of which a model may have seen few."""
    reading = RnaStrand(genome, Strand.FORWARD, 2 * REACH)
    letters = dict(zip(CODONS, amino_acids_read(genome.code or clade.usual_code), strict=True))
    genes = pyaragorn.RNAFinder(tmrna=False, linear=True).find_rna(reading.dna)
    for gene in sorted(genes, key=lambda gene: -gene.energy):
        if gene.energy >= ARAGORN_ENERGY and gene.anticodon_length == 3:
            (span,) = reading.placed(Span(gene.begin - 1, gene.end))
            strand, at = Strand(gene.strand), gene.anticodon_offset - 1
            anticodon = genome.fetch(span, strand)[at : at + 3]
            if letters.get(anticodon, "*") != "*" and genome.holds(span):
                yield TrnaCandidate(SURE, span, strand, at, letters[anticodon], anticodon)


def _chosen(genome: Genome, calls: Iterable[TrnaCandidate]) -> list[TrnaCandidate]:
    """An earlier call has the right of way."""
    claims, seen, chosen = Claims(genome), set(), []
    for call in calls:
        wanted = call.score >= SURE or call.isotype not in seen
        if wanted and max(claims.overlaps(call.span), default=0) <= SHARED_BASES:
            claims.add(call.span)
            seen.add(call.isotype)
            chosen.append(call)
    return chosen
