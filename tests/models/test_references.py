import random

import numpy as np
import pytest

from cristae.models.references import References, sketch

COLUMNS = np.arange(400)


def residues(seed, like=None, share=1.0):
    rng = random.Random(seed)
    return np.array(
        [rng.randrange(20) if like is None or rng.random() < share else like[n] for n in COLUMNS],
        np.uint8,
    )


def references(proteins, ends):
    sketches = np.array([sketch(COLUMNS, each) for each in proteins])
    return References(sketches, np.array(ends), np.ones(len(ends)))


@pytest.mark.parametrize("share", [0.05, 0.3, 0.9])
def test_the_distance_of_two_sketches_counts_the_columns_that_differ(share):
    ratios = []
    for seed in range(20):
        one = residues(seed)
        other = residues(seed + 100, one, share)
        distance = ((sketch(COLUMNS, one) - sketch(COLUMNS, other)) ** 2).sum() / 2
        ratios.append(distance / (one != other).sum())
    assert np.mean(ratios) == pytest.approx(1, abs=0.1)
    assert np.std(ratios) < 0.2


def test_the_nearest_reference_has_the_say_on_a_start_and_a_length():
    own = residues(0)
    proteins = [residues(1, own, 0.05), *(residues(n, own, 0.6) for n in range(2, 7))]
    known = references(proteins, [(30, 5, 420), *[(8, 5, 398)] * 5])
    kinship = known.kinship(sketch(COLUMNS, own), len(COLUMNS))
    near, common = np.subtract(*known.chances(kinship, 0, np.array([30, 8])))
    assert near > 1 > -1 > common
    assert np.subtract(*known.chances(kinship, 1, np.array([5, 40]))) == pytest.approx(0, abs=1e-6)
    assert known.usual_lengths(kinship, 0.1) == (420, 420)


def test_tables_that_do_not_match_are_refused():
    with pytest.raises(ValueError, match="wrong size"):
        references([residues(0)], [(1, 1, 9), (2, 2, 9)])
