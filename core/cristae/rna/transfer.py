"""Finding tRNAs: cloverleaves under a trained model, and ARAGORN's where the model has none."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import pyaragorn

from cristae.genome import Gene, Genome, Part, Span, Strand
from cristae.genome.bases import CODONS
from cristae.genome.clade import Clade
from cristae.genome.feature_location import format_location
from cristae.progress import Progress, silent
from cristae.rna.candidates import SURE, TrnaCandidate, amino_acids_read, find_candidates
from cristae.rna.claims import Claims
from cristae.rna.genes import TransferRna, exons_around
from cristae.rna.library import CloverleafModel, RnaLibrary
from cristae.rna.packing import packed_in
from cristae.rna.shapes import REACH
from cristae.rna.split_trnas import split_candidates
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
    """A genome's folds, from which the tRNAs are chosen."""

    def __init__(
        self, genome: Genome, clade: Clade, library: RnaLibrary, genes: Sequence[Gene] = ()
    ) -> None:
        self._genome, self._clade = genome, clade
        models = library.cloverleaves_for(clade)
        enough = len(genome) >= SHORTEST_GENOME
        self._candidates = _candidates(genome, clade, models, genes) if enough else []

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
        places = [n for exon in call.exons for n in range(exon.start, exon.end)][::strand]
        own = sorted(places[at : at + 3])
        inside = call.intron if own[2] - own[0] > 2 else None
        pieces = exons_around(Span(own[0], own[2] + 1), inside)[::strand]
        written = "".join(genome.fetch(piece, strand) for piece in pieces)
        return TransferRna(
            call.amino_acid,
            written.lower(),
            strand,
            span,
            at,
            format_location([Part(piece, strand) for piece in pieces], genome),
            call.score,
            numbered=self._clade.numbered_trnas,
            edited="" if call.read == written else call.read.lower(),
            intron=call.intron,
            lineage=call.lineage,
        )


def _candidates(
    genome: Genome, clade: Clade, models: Sequence[CloverleafModel], genes: Sequence[Gene]
) -> list[TrnaCandidate]:
    """In the order of their right of way."""
    readings = [RnaStrand(genome, strand, REACH) for strand in Strand]
    letters = amino_acids_read(genome.code or clade.usual_code)
    found = find_candidates(readings, clade, models, genes)
    if clade.introns and models:
        split = [each for r in readings for each in split_candidates(r, models[0], letters, found)]
        found = sorted(found + split, key=lambda each: -each.score)
    # ARAGORN's calls count as SURE, and in a packed genome it adds none.
    if not models or not (clade.packed or clade.plausible_trna > SURE):
        found += _by_aragorn(genome, dict(zip(CODONS, letters, strict=True)))
    return found


def _by_aragorn(genome: Genome, letters: Mapping[str, str]) -> Iterator[TrnaCandidate]:
    """It knows the bacterial kind of tRNA, of which a model may have seen few."""
    reading = RnaStrand(genome, Strand.FORWARD, 2 * REACH)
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
        if wanted and all(n <= SHARED_BASES for exon in call.exons for n in claims.overlaps(exon)):
            for exon in call.exons:
                claims.add(exon)
            seen.add(call.isotype)
            chosen.append(call)
    return chosen
