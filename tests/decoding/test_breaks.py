"""The lattice with skips and passable stops, against enumeration."""

import random
from functools import cache
from itertools import islice

import numpy as np
import pytest
from Bio.Data.CodonTable import unambiguous_dna_by_id
from Bio.Seq import reverse_complement
from scipy.special import logsumexp

from cristae.decoding import Lattice, sweeps
from cristae.decoding.breaks import across
from cristae.decoding.joints import LONGEST_OVERLAP
from cristae.genome import Gene, Span, Strand
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.hints import Hint, Interval, Label
from support.enumeration import Oracle, random_genome, random_model, structure

SEEDS = range(60)
MOST_ANNOTATIONS = 1500


def random_breaks(rng, genome):
    """As the oracle takes them, and as the aligner gives them. No skip joins a stop together."""
    size, stops = len(genome), unambiguous_dna_by_id[genome.code].stop_codons
    skips, passable, shifts = [], [], []
    for strand in Strand:
        text = genome.sequence if strand > 0 else reverse_complement(genome.sequence)

        def placed(start, end, strand=strand):
            return Span(start, end) if strand > 0 else Span(size - end, size - start)

        for at in rng.sample(range(5, size - 5), 2):
            end, before = at + rng.choice([1, 2]), rng.randrange(3)
            if (text[at - before : at] + text[end:])[:3] not in stops or not before:
                exons = placed(at - 3 - before, at), placed(end, end + 3)
                gene, place = Gene("g", strand, exons[::strand]), placed(at, end)
                skips.append((strand, at, end, before))
                shifts.append(Frameshift("g", place, strand, ShiftKind.GAINED, place, "", gene))
        for at in range(1, size - 3):
            if text[at : at + 3] in stops and rng.random() < 0.5:
                passable.append((strand, at))
                place = placed(at, at + 3)
                shifts.append(Frameshift("g", place, strand, ShiftKind.STOP, place, "NNN"))
    return skips, passable, shifts


@cache
def solved(seed):
    """A lattice, and every annotation with its score."""
    for attempt in range(seed * 1000, seed * 1000 + 1000):
        rng, model = random.Random(attempt), random_model(attempt % 7)
        genome = random_genome(rng, circular=False)
        skips, passable, shifts = random_breaks(rng, genome)
        every = Oracle(genome, model, (), skips, passable).annotations(
            lambda left, right: left.exons[-1][1] - right.exons[0][0] <= LONGEST_OVERLAP
        )
        if 2 < len(found := list(islice(every, MOST_ANNOTATIONS))) < MOST_ANNOTATIONS:
            break
    scores = {frozenset(genes): counts @ model.weights for genes, counts in found}
    return Lattice(genome, model, frameshifts=shifts), scores


@pytest.mark.parametrize("seed", SEEDS)
def test_every_annotation_across_breaks_has_one_path_with_the_right_score(seed):
    lattice, scores = solved(seed)
    decoding = lattice.decode()
    graph, every = decoding.trellis.graph, list(scores.values())
    count, _ = sweeps.forward(graph, sweeps.Scores(*map(np.zeros_like, decoding.scores)))
    assert round(np.exp(count)) == len(scores)
    assert sweeps.forward(graph, decoding.scores)[0] == pytest.approx(logsumexp(every), abs=1e-8)
    assert scores[frozenset(map(structure, decoding.genes))] == pytest.approx(max(every), abs=1e-8)


def test_the_cases_have_skips_and_inner_stops_on_both_strands():
    skipped, read_through = set(), set()
    for lattice, scores in map(solved, SEEDS):
        table = unambiguous_dna_by_id[lattice.genome.code]
        for gene in {gene for genes in scores for gene in genes}:
            cds = "".join(lattice.genome.sequence[a:b] for a, b in gene.exons)
            cds = (cds if gene.strand > 0 else reverse_complement(cds))[gene.phase :]
            if any(cds[at : at + 3] in table.stop_codons for at in range(0, len(cds) - 3, 3)):
                read_through.add(gene.strand)
            if None in gene.groups:
                skipped.add(gene.strand)
    assert skipped == read_through == {1, -1}


def test_a_transcripts_exon_allows_a_skip_but_one_with_a_frame_does_not():
    skips = [(Span(20, 21), Strand.FORWARD)]
    transcribed = Hint((Interval(Span(10, 40), Label.EXON),), "reads")
    labels = [(part.span, part.label) for part in across(transcribed, skips).intervals]
    assert labels == [
        (Span(10, 20), Label.EXON),
        (Span(20, 21), Label.EXON | Label.INTRON),
        (Span(21, 40), Label.EXON),
    ]
    for strand, phase in ((Strand.FORWARD, 0), (Strand.REVERSE, None)):
        other = Hint((Interval(Span(10, 40), Label.EXON, strand, phase),), "proteins")
        assert across(other, skips) == other
