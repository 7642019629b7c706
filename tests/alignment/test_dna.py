"""Seed and extend, against a search that tries every pair of places."""

import random
from itertools import accumulate, product

import numpy as np
import pytest

from cristae.alignment.dna import DROP, SeedIndex, Seeding, words
from cristae.genome.bases import encode


def furthest(scores):
    """The length and score of the best prefix, among those before the first drop."""
    sums = [0, *accumulate(scores)]
    dropped = [n for n in range(1, len(sums)) if sums[n] < max(sums[:n]) - DROP]
    reached = sums[: min(dropped, default=len(sums))]
    return reached.index(max(reached)), max(reached)


def brute_force(query, target, table, seeding, least):
    offsets = range(seeding.word) if isinstance(seeding.word, int) else seeding.word

    def spelled(text):
        return [[text[at + n] for n in offsets] for at in range(len(text) - offsets[-1])]

    ours, theirs, found = spelled(query), spelled(target), []
    for shift in range(-len(query), len(target)):
        pairs = {
            i: (a, target[i + shift])
            for i, a in enumerate(query)
            if i + shift >= 0 and i + shift < len(target)
        }
        passed = 0
        for i, word in enumerate(ours):
            if i < passed or not 0 <= i + shift < len(theirs) or theirs[i + shift] != word:
                continue
            if max(word) >= seeding.letters or theirs.count(word) > seeding.commonest:
                continue
            behind = [n for n in reversed(pairs) if n < i and (n >= passed or not seeding.disjoint)]
            back, left = furthest(table[pairs[n]] for n in behind)
            on, right = furthest(table[pairs[n]] for n in pairs if n >= i)
            if left + right >= least:
                same = sum(len(set(pairs[n])) == 1 for n in range(i - back, i + on))
                found.append((i, [i - back, i - back + shift, back + on, same, left + right]))
                passed = i + on
            if not seeding.disjoint:
                passed = i + on - 1
    return [row for _, row in sorted(found, key=lambda each: each[0])]


@pytest.mark.parametrize("disjoint", [True, False])
@pytest.mark.parametrize("word", [1, 4, (0, 1, 3, 4), 9])
def test_matches_are_those_of_a_brute_force_search(word, disjoint):
    rng, total = random.Random(f"{word} {disjoint}"), 0
    for _ in range(40):
        target = rng.choices(range(5), [6, 3, 3, 6, 1], k=rng.randrange(90))
        query = []
        for _ in range(rng.randrange(4)):
            piece = target[rng.randrange(45) :][: rng.randrange(50)]
            query += [rng.randrange(5) if rng.random() < 0.15 else base for base in piece]
        # Halves add up exactly, and meet the drop and the threshold exactly too.
        table = np.array([[-rng.randrange(1, 9) / 2 for _ in range(5)] for _ in range(5)])
        table[range(4), range(4)] = [rng.randrange(1, 5) / 2 for _ in range(4)]
        seeding, least = Seeding(word, rng.choice([1, 3, 99]), 4, disjoint), rng.randrange(1, 12)
        expected = brute_force(query, target, table, seeding, least)
        index = SeedIndex(np.array(target, np.uint8), seeding)
        found = index.matches(np.array(query, np.uint8), table, least)
        assert found.rows.tolist() == [[*row[:4], int(row[4])] for row in expected]
        assert found.scores.tolist() == [row[4] for row in expected]
        first = index.matches(np.array(query, np.uint8), table, least, most=2)
        assert first.rows.tolist() == found.rows[:2].tolist()
        total += len(expected)
    assert total >= 10


def test_words_are_numbered_in_alphabetical_order():
    spelled = ["".join(each) for each in product("ACGTN", repeat=3)]
    assert words(encode("".join(spelled)), 3)[::3].tolist() == list(range(125))


def test_a_long_spaced_word_does_not_overflow():
    assert words(encode("TA" * 20), range(0, 40, 2), 4).tolist() == [4**20 - 1, 0]


def test_a_text_shorter_than_a_word_has_none():
    assert not len(words(encode("ACG"), 4))
