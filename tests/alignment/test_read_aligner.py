"""Single reads: the sieve, the chains and the bases between their anchors."""

import random
from dataclasses import replace

import numpy as np
import pytest
from Bio.Align import PairwiseAligner

from cristae.alignment.reads import gaps
from cristae.alignment.reads.chains import chain
from cristae.alignment.reads.index import index_of
from cristae.alignment.reads.pileup import Pileup
from cristae.alignment.reads.sieve import Sieve
from cristae.genome import Genome, Span, Strand
from support.sequencing import batch_of, dna, findings, misread, tiles, turned

GENOME = Genome("chrM", dna(random.Random(1), 3000))
TWICE = GENOME.sequence * 2


def spelled(read, genome=GENOME):
    """The bases that an alignment stands for, on the forward strand."""
    text = ""
    for block in read.blocks:
        bases = list((genome.sequence * 3)[block.start : block.end])
        for each in read.mismatches:
            for at in range(max(each.position, block.start), min(each.end, block.end)):
                bases[at - block.start] = bases[at - block.start][:-1]
            if block.start <= each.position < block.end:
                at = each.position - block.start
                bases[at] = each.read_bases + bases[at]
        text += "".join(bases)
    return text


def test_the_sieve_passes_any_19_bases_of_either_strand_and_few_other_reads():
    chance = random.Random(2)
    own = [TWICE[at : at + 19] for at in range(2900, 3100)]
    own = [dna(chance, chance.randrange(9)) + each + dna(chance, 30) for each in own]
    reads = [*own, *map(turned, own), *(dna(chance, 150) for _ in range(1000))]
    passing = Sieve([GENOME]).passing(batch_of(reads)).tolist()
    assert passing[:400] == list(range(400))
    assert len(passing) < 430


@pytest.mark.parametrize("seed", range(40))
def test_an_alignment_spells_its_read_and_scores_as_the_best_one(seed):
    chance = random.Random(seed)
    start = chance.choice([chance.randrange(3000), 2900])
    source = TWICE[start : start + chance.choice([150, 600])]
    bases = source[:20] + misread(chance, source[20:-20], 0.015, 0.008) + source[-20:]
    strand = chance.choice(list(Strand))
    (read,) = findings(GENOME, [bases if strand > 0 else turned(bases)]).reads.sample
    assert (read.blocks, read.strand) == ((Span(start, start + len(source)),), strand)
    assert spelled(read) == bases

    score = gaps.MATCH * (len(source) - sum(len(each.genome_bases) for each in read.mismatches))
    for each in read.mismatches:
        size = abs(len(each.genome_bases) - len(each.read_bases))
        score -= gaps.OPEN + gaps.EXTEND * size if size else gaps.MISMATCH
    oracle = PairwiseAligner(
        match_score=gaps.MATCH,
        mismatch_score=-gaps.MISMATCH,
        open_gap_score=-gaps.OPEN - gaps.EXTEND,
        extend_gap_score=-gaps.EXTEND,
    )
    assert score == oracle.score(source, bases)


def test_depth_is_that_of_the_reads_sources_also_over_the_origin():
    chance, depth, reads = random.Random(3), np.zeros(3000, int), []
    for _ in range(500):
        start, length = chance.randrange(3000), chance.randrange(36, 250)
        depth[np.arange(start, start + length) % 3000] += 1
        reads.append(chance.choice([str, turned])(TWICE[start : start + length]))
    assert findings(GENOME, reads).reads.coverage.tolist() == depth.tolist()


def test_a_contig_has_no_origin_to_cross_and_keeps_what_hangs_over_its_end():
    (read,) = findings(replace(GENOME, circular=False), [TWICE[2940:3040]]).reads.sample
    assert read.blocks == (Span(2940, 3000),)


@pytest.mark.parametrize("tail", ["A" * 90, "AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC"])
def test_a_tail_or_an_adapter_is_no_part_of_the_alignment(tail):
    start = next(at for at in range(500, 900) if TWICE[at + 59 : at + 62] == "CCC")
    bases = TWICE[start : start + 60] + tail
    sample = findings(GENOME, [bases, turned(bases)]).reads.sample
    assert [(read.blocks, read.mismatches) for read in sample] == [
        ((Span(start, start + 60),), ())
    ] * 2


def test_a_nuclear_read_with_a_scrap_of_the_genome_is_left_out():
    chance = random.Random(4)
    scraps = [dna(chance, 50) + TWICE[at : at + 50] + dna(chance, 50) for at in range(0, 900, 30)]
    assert findings(GENOME, [TWICE[:100], *scraps]).reads.aligned == 1


def test_the_copies_of_a_repeat_share_its_reads():
    genome = Genome("chrM", TWICE[:1000] + TWICE[200:600] + TWICE[1000:2000])
    depth = findings(genome, tiles(TWICE[200:600], step=1)).reads.coverage
    assert depth[400] + depth[1200] == 100
    assert min(depth[400], depth[1200]) > 30


def test_unknown_bases_are_no_differences():
    (read,) = findings(GENOME, [f"{TWICE[:40]}NN{TWICE[42:100]}"]).reads.sample
    assert (read.blocks, read.mismatches) == ((Span(0, 100),), ())


@pytest.mark.parametrize("circular", [True, False])
@pytest.mark.parametrize("sequence", ["ACGT", "N" * 50, "AT" * 200, "A" * 300, TWICE[:40]])
def test_odd_genomes_and_reads_stay_within_their_bounds(sequence, circular):
    reads = ["", "A", "N" * 80, "A" * 200, "AT" * 100, sequence, sequence * 9]
    index = index_of(Genome("odd", sequence, circular))
    blocks, _ = gaps.align(index, chain(index, batch_of(reads), np.arange(len(reads))))
    assert all(0 < end - start <= len(sequence) for _, start, end, _, _ in blocks)


def test_the_sample_is_bounded_and_the_same_in_any_order():
    def sample(order):
        pileup = Pileup(GENOME)
        for part in np.array_split(order, 5):
            batch = batch_of([reads[n] for n in part], names=part * 7_777_777)
            pileup.add(batch, np.arange(len(part)))
        return sorted(read.bases for read in pileup.sampler.reads)

    reads = tiles(TWICE[:1100], step=1) * 4
    one = sample(np.arange(len(reads)))
    assert one == sample(np.random.default_rng(0).permutation(len(reads)))
    assert 200 <= len(one) <= 300
