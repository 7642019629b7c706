import random

import numpy as np
import pytest

from cristae.alignment.multiple import GAP, partners, side_by_side

RESIDUES = "ACDEFGHIKLMNPQRSTVWY"


def descendant(ancestor, letters, rng, changed):
    """With, for each of its letters, the ancestor's that it came from, or None."""
    cut, added = rng.randrange(40, 100), rng.randrange(180, 240)
    origins = [at for at in range(rng.randrange(10), len(ancestor)) if not cut <= at < cut + 6]
    origins[added:added] = [None] * 9
    kept = (at is not None and rng.random() > changed for at in origins)
    spelt = (
        ancestor[at] if k else rng.choice(letters) for at, k in zip(origins, kept, strict=True)
    )
    return "".join(spelt), origins


@pytest.mark.parametrize(
    ("letters", "changed"), [(RESIDUES, 0.03), (RESIDUES, 0.4), ("ACGT", 0.02), ("ACGT", 0.2)]
)
def test_letters_of_one_origin_share_a_column_and_every_letter_is_there_once(letters, changed):
    rng = random.Random(3)
    ancestor = "".join(rng.choices(letters, k=300))
    rows = [(ancestor, range(300)), *(descendant(ancestor, letters, rng, changed) for _ in "abcde")]
    places = side_by_side([text for text, _ in rows], protein=letters == RESIDUES)
    for (text, origins), own in zip(rows, places, strict=True):
        assert own[own != GAP].tolist() == list(range(len(text)))
        pairs = [(origins[at], top) for at, top in zip(own, places[0], strict=True) if at != GAP]
        right = sum(origin == top for origin, top in pairs if origin is not None)
        assert right >= 0.96 * sum(origin is not None for origin in origins)


def test_what_the_centre_lacks_at_its_start_ends_together():
    core = "KLIVTHWFDEYRGNPQAS" * 2
    places = side_by_side([core, "WWCC" + core, "CC" + core], protein=True)
    assert places[:, :5].tolist() == [[GAP] * 4 + [0], [0, 1, 2, 3, 4], [GAP, GAP, 0, 1, 2]]


def test_swapped_blocks_and_empty_sequences_keep_their_order():
    rng = random.Random(1)
    one, other = ("".join(rng.choices(RESIDUES, k=size)) for size in (60, 40))
    found = partners(one + other, other + one, protein=True)
    assert found[40:].tolist() == list(range(60))
    assert np.all(np.diff(found[found != GAP]) > 0)
    assert side_by_side([one, ""], protein=True)[1].tolist() == [GAP] * 60
