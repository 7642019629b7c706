"""Carrying one genome's genes over to a relative, with no profiles."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from cristae.alignment.dna import FIRST, LENGTH, SECOND, SeedIndex, Seeding
from cristae.comparison.matches import COMMONEST_WORD, strongest
from cristae.comparison.pair import GenePair, gene_along, gene_steps, judged
from cristae.comparison.sides import code_of, free_side, known_side, require_mitochondrial
from cristae.comparison.states import LONE_INTRON, machine_for
from cristae.comparison.stones import band_through, chains, lap_of, stones_of
from cristae.comparison.substitution import against, residue_scores
from cristae.comparison.viterbi import best_path
from cristae.genome import Gene, Genome, Span, Strand
from cristae.genome.codes import STOP_RESIDUE, encode_protein
from cristae.models import Model
from cristae.models.reading import Reading
from cristae.progress import Progress, silent

_SEEDING = Seeding(3, COMMONEST_WORD, STOP_RESIDUE)
"""Three residues in a row, none of them a stop."""
WEAKEST_MATCH, WEAKEST_LOCUS = 13.0, 18.0
"""Nats. Chance gives a protein a few matches of the first score in a genome, seldom the second."""
WEAKEST_STONE = 25
"""Nats. A weaker match helps to find the locus, but is not trusted to narrow the band."""
FLANK = 5000
"""Bases searched beyond the outer matches: a short end exon may lie behind an intron or two."""
COPY_SHARE, MOST_COPIES = 0.9, 3
"""A locus that scores this share of the best is another copy of the gene."""
LEAST_IDENTITY = 0.25
"""Below it, two proteins of this composition may be unrelated."""


def project_genes(
    source: Genome, genes: Sequence[Gene], target: Genome, model: Model, progress: Progress = silent
) -> tuple[GenePair, ...]:
    """Find the counterparts of a genome's genes in a relative.

    Each pair has a gene of `source` first, and then its counterpart in `target`.
    A gene that is not whole codons from start to stop, or has no counterpart, is in no pair.
    """
    require_mitochondrial(model)
    projector = _Projector(source, target, model)
    best: dict[tuple[Strand, tuple[Span, ...]], GenePair] = {}
    for number, gene in enumerate(genes):
        progress("Projecting genes", number / len(genes))
        for pair in projector.project(gene) if can_be_projected(gene) else ():
            key = pair.second.strand, pair.second.exons
            best[key] = max(best.get(key, pair), pair, key=lambda each: each.score)
    return tuple(sorted(best.values(), key=lambda pair: pair.second.span))


def can_be_projected(gene: Gene) -> bool:
    partial = gene.partial_start or gene.partial_stop or gene.phase or gene.coding_length % 3
    return not partial and min(len(gene.exons[0]), len(gene.exons[-1])) >= 3 < gene.coding_length


class _Projector:
    def __init__(self, source: Genome, target: Genome, model: Model) -> None:
        self._source, self._target, self._model = source, target, model
        self._codes = code_of(source, model), code_of(target, model)
        whole = Span(0, len(target))
        residues = {
            strand: self._codes[1].residues[Reading(target, whole, strand).codons]
            for strand in Strand
        }
        self._table = against(residue_scores(), np.concatenate(list(residues.values())))
        self._frames = {
            strand: [SeedIndex(text[frame::3].copy(), _SEEDING) for frame in range(3)]
            for strand, text in residues.items()
        }

    def project(self, gene: Gene) -> Iterator[GenePair]:
        known, places = known_side(self._source, gene, self._codes[0])
        for strand, chain in self._loci(gene):
            start, end = int(chain[0, SECOND]), int(chain[-1, SECOND] + chain[-1, LENGTH])
            size = len(self._target)
            if self._target.circular:
                flank = min(FLANK, max(size - (end - start), 0) // 2)
                span = Span(start - flank, end + flank)
            else:
                span = Span(max(start - FLANK, 0), min(end + FLANK, size))
            stones = stones_of(chain[chain[:, -1] >= WEAKEST_STONE])
            stones = np.column_stack([places[stones[:, 0]], stones[:, 1] - span.start])
            span = span if strand is Strand.FORWARD else span.mirrored(size)
            reading = Reading(self._target, span, strand)
            free = free_side(reading, self._codes[1], self._model, guided=True)
            band = band_through(stones, len(known.codons) - 1, len(reading))
            path = best_path(machine_for(known, free, self._model, guided=True), band)
            for steps in gene_steps(path):
                found = replace(gene_along(steps, 1, reading, self._target), name=gene.name)
                score, identity = judged(steps, known, free)
                # The known gene's own introns are given, so they are no evidence against the pair.
                score -= LONE_INTRON * len(gene.introns)
                if score > 0 and identity >= LEAST_IDENTITY and self._target.holds(found.span):
                    yield GenePair(gene, found, score, identity)

    def _loci(self, gene: Gene) -> list[tuple[Strand, np.ndarray]]:
        """Chains of the protein's matches, in bases of the CDS and of the target's strand."""
        protein = encode_protein(gene.protein(self._source, self._codes[0]))
        laps, found = (0, lap_of(self._target)), []
        for strand, indexes in self._frames.items():
            frames = []
            for frame, index in enumerate(indexes):
                rows = strongest(index, protein, self._table, WEAKEST_MATCH)
                rows[:, [FIRST, SECOND, LENGTH]] *= 3
                rows[:, SECOND] += frame
                frames.append(rows)
            best = islice(chains(np.vstack(frames), laps), MOST_COPIES)
            found += [(score, strand, chain) for score, chain in best]
        least = max([WEAKEST_LOCUS, *(COPY_SHARE * score for score, _, _ in found)])
        return [(strand, chain) for score, strand, chain in found if score >= least]
