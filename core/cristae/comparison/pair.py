"""Predicting the genes of two related regions at once."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, takewhile

import numpy as np

from cristae.alignment.dna import LENGTH, SCORE
from cristae.comparison.matches import Matches, dna_matches
from cristae.comparison.sides import Side, TokenKind, code_of, free_side, require_mitochondrial
from cristae.comparison.states import MOVES, UNIT, PairTable, machine_for
from cristae.comparison.stones import band_through, chains, lap_of, stones_of
from cristae.comparison.viterbi import best_path
from cristae.genome import Gene, Genome, Span, Strand
from cristae.models import Model
from cristae.models.reading import Reading
from cristae.progress import Progress, portion, silent

FLANK = 600
"""Bases beyond a shared region's outer matches, for the ends of genes are the least conserved."""
WEAKEST_REGION = 100.0
"""Nats. A conserved tRNA scores less, and the shortest protein gene about this."""
MOST_REGIONS = 30
"""On each strand."""
LARGEST_RECTANGLE = 16_000_000
"""Cells between two matches of a region: 4 kb of unrelated DNA in both, and a second's work."""
LONGEST_OVERLAP = 30
"""Coding bases that two predicted genes may share."""


@dataclass(frozen=True)
class GenePair:
    """Two aligned genes. `score` is in nats; `identity` is the share of identical residues."""

    first: Gene
    second: Gene
    score: float
    identity: float


def align_regions(
    first: Genome, second: Genome, model: Model, *, banded: bool = True
) -> tuple[GenePair, ...]:
    """The genes on the forward strands of two related regions."""
    require_mitochondrial(model)
    one, other = (Reading(each, Span(0, len(each)), Strand.FORWARD) for each in (first, second))
    stones = np.empty((0, 2), np.int64)
    if banded:
        for _, chain in islice(chains(dna_matches(one.bases, other.bases)), 1):
            stones = stones_of(chain)
    return tuple(_aligned((first, second), (one, other), stones, model, silent))


def predict_pairs(
    first: Genome, second: Genome, matches: Matches, model: Model, progress: Progress = silent
) -> tuple[GenePair, ...]:
    """The genes of the regions that two genomes share, on both strands."""
    require_mitochondrial(model)
    progress("Finding shared regions", 0.0)
    regions = _shared_regions(first, second, matches)
    found: list[GenePair] = []
    for number, (chain, strand) in enumerate(regions):
        report = portion(progress, number / len(regions), (number + 1) / len(regions))
        starts, ends = chain[0, :LENGTH] - FLANK, chain[-1, :LENGTH] + chain[-1, LENGTH] + FLANK
        one, other = map(Span, starts.tolist(), ends.tolist())
        other = other if strand is Strand.FORWARD else other.mirrored(len(second))
        stones = stones_of(chain) - starts
        for way, part in ((Strand.FORWARD, 0.0), (Strand.REVERSE, 0.5)):
            readings = Reading(first, one, way), Reading(second, other, Strand(way * strand))
            placed = stones if way is Strand.FORWARD else ends - starts - stones
            half = portion(report, part, part + 0.5)
            found += _aligned((first, second), readings, placed, model, half)
    kept = sorted(_without_rivals(found, first, second), key=lambda pair: pair.first.span)
    return tuple(named_pair(pair, f"pair{number}") for number, pair in enumerate(kept, 1))


def _shared_regions(
    first: Genome, second: Genome, matches: Matches
) -> list[tuple[np.ndarray, Strand]]:
    """Chains, the best first. One between places that both have better partners is a repeat."""
    laps, found = (lap_of(first), lap_of(second)), []
    for strand in Strand:
        best = islice(chains(matches.rows[strand], laps), MOST_REGIONS)
        for _, chain in takewhile(lambda each: each[0] >= WEAKEST_REGION, best):
            gaps = chain[1:, :LENGTH] - chain[:-1, :LENGTH] - chain[:-1, [LENGTH]]
            parts = np.split(chain, np.flatnonzero(gaps.prod(axis=1) > LARGEST_RECTANGLE) + 1)
            found += [(part, strand) for part in parts if part[:, SCORE].sum() >= WEAKEST_REGION]
    taken, regions = (np.zeros(len(first), bool), np.zeros(len(second), bool)), []
    for chain, strand in sorted(found, key=lambda each: -each[0][:, SCORE].sum()):
        ones, others = (
            np.arange(chain[0, side], chain[-1, side] + chain[-1, LENGTH]) % len(genome)
            for side, genome in enumerate((first, second))
        )
        others = others if strand is Strand.FORWARD else len(second) - 1 - others
        if not (taken[0][ones].all() and taken[1][others].all()):
            taken[0][ones] = taken[1][others] = True
            regions.append((chain, strand))
    return regions


def _aligned(
    genomes: tuple[Genome, Genome],
    readings: tuple[Reading, Reading],
    stones: np.ndarray,
    model: Model,
    progress: Progress,
) -> Iterator[GenePair]:
    one, other = (
        free_side(reading, code_of(genome, model), model, guided=False)
        for genome, reading in zip(genomes, readings, strict=True)
    )
    band = band_through(stones, *map(len, readings))
    path = best_path(machine_for(one, other, model, guided=False), band, progress=progress)
    for steps in gene_steps(path):
        first, second = (gene_along(steps, n, readings[n], genomes[n]) for n in range(2))
        if genomes[0].holds(first.span) and genomes[1].holds(second.span):
            yield GenePair(first, second, *judged(steps, one, other))


def gene_steps(path: np.ndarray | None) -> Iterator[np.ndarray]:
    """The steps of each gene on a path, from its start codon to its stop."""
    if path is not None:
        kinds = np.array([move.first.kind.value for move in MOVES])[path[:, 0]]
        starts, stops = (
            np.flatnonzero(kinds == kind.value) for kind in (TokenKind.START, TokenKind.STOP)
        )
        yield from (path[start : stop + 1] for start, stop in zip(starts, stops, strict=True))


def gene_along(steps: np.ndarray, side: int, reading: Reading, genome: Genome) -> Gene:
    """The gene that steps make of the first sequence (side 0) or the second."""
    edges, groups = [], []
    for number, at in steps[:, [0, 1 + side]].tolist():
        token = MOVES[number].second if side else MOVES[number].first
        if token.kind in (TokenKind.START, TokenKind.ACCEPTOR):
            edges.append(at)
        elif token.kind in (TokenKind.DONOR, TokenKind.STOP):
            edges.append(at + token.coding)
            groups.append(token.group)
    strand, exons = reading.strand, tuple(map(reading.on_genome, edges[::2], edges[1::2]))
    return Gene("pair", strand, exons[::strand], tuple(groups[:-1][::strand])).shifted(0, genome)


def judged(steps: np.ndarray, first: Side, second: Side) -> tuple[float, float]:
    """A gene pair's score, and the share of its columns of whole codons with the same residue."""
    paired = steps[np.array([move.table is PairTable.CODONS for move in MOVES])[steps[:, 0]]]
    gaps = np.array([move.first.coding != move.second.coding for move in MOVES])[steps[:, 0]]
    one = first.code.residues[first.codons[paired[:, 1]]]
    same = one == second.code.residues[second.codons[paired[:, 2]]]
    return float(steps[:, 3].sum() / UNIT), float(same.sum() / max(len(same) + gaps.sum(), 1))


def _without_rivals(pairs: Iterable[GenePair], first: Genome, second: Genome) -> list[GenePair]:
    def clash(genome: Genome, one: Gene, other: Gene) -> bool:
        return sum(genome.overlap(a, b) for a in one.exons for b in other.exons) > LONGEST_OVERLAP

    kept: list[GenePair] = []
    for pair in sorted(pairs, key=lambda each: -each.score):
        if not any(
            clash(first, pair.first, old.first) or clash(second, pair.second, old.second)
            for old in kept
        ):
            kept.append(pair)
    return kept


def named_pair(pair: GenePair, name: str) -> GenePair:
    return replace(
        pair, first=replace(pair.first, name=name), second=replace(pair.second, name=name)
    )
