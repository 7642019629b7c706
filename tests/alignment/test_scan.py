"""The anchor scan against sums over every stretch of every diagonal."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from Bio.Seq import reverse_complement, translate

from cristae.alignment.proteins.scan import LEAST_ANCHOR, Frames, find_anchors
from cristae.genome import Genome, Strand, genetic_code
from cristae.models import Profile
from cristae.models.profile import REACH

RESIDUES = "ACDEFGHIKLMNPQRSTVWY"
CODE = genetic_code(4)


def profile_of(emissions):
    flat = np.zeros(len(emissions))
    return Profile(
        family="random",
        emissions=emissions[None],
        transitions=np.zeros((len(flat), 7)),
        entries=flat,
        exits=flat,
        introns=np.zeros((len(flat), 3, 2)),
        landmarks=np.array([0, len(flat) - 1]),
        reaches=np.zeros((1, 2, REACH)),
    )


def scanned(genome, tables):
    frames = Frames(genome)
    profiles = [profile_of(odds + frames.background(CODE)) for odds in tables]
    return find_anchors(frames, profiles, CODE)


def random_case(seed, circular):
    """The log-odds are whole numbers, which the scan's rounding leaves as they are."""
    rng = np.random.default_rng(seed)
    dna = "".join(rng.choice(list("ACGTN"), 200 + seed, p=[0.3, 0.19, 0.2, 0.3, 0.01]))
    unit = np.ceil(LEAST_ANCHOR / 13)
    tables = [unit * rng.integers(-5, 6, (columns, 20)) for columns in (14, 1, 9)]
    return Genome("random", dna, circular), tables


def every_stretch(genome, odds):
    """Scores by strand, first base, first column and length."""
    scores = {}
    for strand in Strand:
        dna = genome.sequence if strand > 0 else reverse_complement(genome.sequence)
        dna *= 1 + genome.circular
        codons = [dna[at : at + 3] for at in range(len(dna) - 2)]
        letters = ["X" if "N" in codon else translate(codon, table=4) for codon in codons]
        for start, column in product(range(len(genome)), range(len(odds))):
            total = 0
            for step, letter in enumerate(letters[start::3][: len(odds) - column]):
                if letter == "*":
                    break
                total += 0 if letter == "X" else odds[column + step, RESIDUES.index(letter)]
                scores[strand, start, column, step + 1] = total
    return scores


def best_by_diagonal(genome, scores):
    best = {}
    for (strand, start, column, _), score in scores.items():
        diagonal = strand, genome.wrap(start - 3 * column)
        if score >= LEAST_ANCHOR:
            best[diagonal] = max(score, best.get(diagonal, score))
    return best


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_anchors_have_their_true_scores_and_hold_the_best_of_every_diagonal(seed, circular):
    genome, tables = random_case(seed, circular)
    found = scanned(genome, tables)
    for odds, anchors in zip(tables, found, strict=True):
        truth, claimed = every_stretch(genome, odds), {each[:4]: each.score for each in anchors}
        assert claimed.items() <= truth.items()
        assert min(claimed.values(), default=LEAST_ANCHOR) >= LEAST_ANCHOR
        assert best_by_diagonal(genome, claimed) == best_by_diagonal(genome, truth)
    assert {anchor.strand for anchor in found[0]} == set(Strand)


def test_a_match_crosses_the_origin_of_a_circle_and_stops_at_the_end_of_a_line():
    odds = np.full((8, 20), -LEAST_ANCHOR)
    odds[range(8), [RESIDUES.index(letter) for letter in "MWHCYDEK"]] = np.ceil(LEAST_ANCHOR / 2)
    circle = Genome("split", "TACGACGAAAAA" + "C" * 100 + "ATGTGGCACTGC")
    [[whole]], [halves] = scanned(circle, [odds]), scanned(replace(circle, circular=False), [odds])
    assert whole[:4] == (Strand.FORWARD, 112, 0, 8)
    assert sorted(half[1:4] for half in halves) == [(0, 4, 4), (112, 0, 4)]


@pytest.mark.parametrize("dna", ["A", "AT", "N" * 50])
def test_a_sequence_without_a_known_codon_has_no_anchor(dna):
    assert scanned(Genome("bare", dna, circular=False), [np.full((9, 20), 9.0)]) == [[]]
