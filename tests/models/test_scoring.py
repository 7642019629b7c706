"""Signals, content and lengths score as their tables say, and the shipped tables are sound."""

from dataclasses import replace

import numpy as np
import pytest
from Bio.Seq import reverse_complement

from cristae import Genome, Span, Strand, load_model
from cristae.annotation.annotator import SHIPPED_MODELS
from cristae.models import LengthModel, Signal
from cristae.models.content import ORDER
from cristae.models.reading import Reading
from support.enumeration import random_model

DNA = "".join(np.random.default_rng(0).choice(list("ACGTN"), 70, p=[0.24] * 4 + [0.04]))


def bases_at(places, strand, circular):
    """Base numbers along a strand, or None if one is unknown or beyond a line's end."""
    dna = DNA if strand > 0 else reverse_complement(DNA)
    letters = [dna[at % len(dna)] if circular or 0 <= at < len(dna) else "N" for at in places]
    return None if "N" in letters else tuple(map("ACGT".index, letters))


def reading_of(strand, circular):
    return Reading(Genome("random", DNA, circular), Span(0, len(DNA)), strand)


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("strand", Strand)
def test_a_signal_scores_the_log_odds_of_the_known_bases_in_its_window(strand, circular):
    signal = random_model(0).signals[Signal.DONOR_I]
    expected = np.zeros(len(DNA) + 1)
    for site in range(len(DNA) + 1):
        for child, parents in enumerate(signal.parents):
            places = [site + signal.offset + place for place in (*parents, child)]
            if bases := bases_at(places, strand, circular):
                expected[site] += signal.tables[child][bases] - signal.background[bases[-1]]
    assert signal.scores(reading_of(strand, circular).padded) == pytest.approx(expected)


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize("strand", Strand)
def test_content_sums_are_log_odds_against_intergenic_dna_in_each_frame(strand, circular):
    content, steps = random_model(1).content, np.zeros((4, len(DNA) + 1))
    for at in range(len(DNA)):
        if bases := bases_at(range(at - ORDER, at + 1), strand, circular):
            word = int("".join(map(str, bases)), 4)
            tables = [*(content.coding[(at - frame) % 3] for frame in range(3)), content.intron]
            steps[:, at + 1] = [table[word] - content.intergenic[word] for table in tables]
    sums = np.vstack(content.running_scores(reading_of(strand, circular).words))
    assert sums == pytest.approx(steps.cumsum(axis=1))


def test_a_length_beyond_the_head_pays_the_slope_for_each_base():
    model = LengthModel(np.array([-3.0, -1.0, -2.0]), -0.5, "")
    assert model.log_probabilities(np.array([1, 2, 3, 4, 13])).tolist() == [-3, -1, -2, -2.5, -7]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"parents": np.array([[0, 1], [1, 0], [2, 2], [3, 3]])}, "cycle"),
        ({"parents": np.array([[0, 0], [1, 4], [2, 2], [3, 3]])}, "outside its window"),
        ({"offset": 1000}, "too far"),
        ({"tables": np.zeros((3, 4, 4, 4))}, "wrong size"),
    ],
)
def test_a_signal_that_the_kernel_could_not_scan_is_refused(change, cause):
    with pytest.raises(ValueError, match=cause):
        replace(random_model(0).signals[Signal.START], **change)


@pytest.mark.parametrize("name", SHIPPED_MODELS)
def test_the_shipped_distributions_sum_to_one(name):
    model = load_model(name)
    content = model.content.coding, model.content.intron, model.content.intergenic
    rows = [table.reshape(-1, 4) for table in content] + [model.start_codons]
    rows += [signal.tables for signal in model.signals.values()]
    rows += [each.log_probabilities(np.arange(1, 300_000)) for each in model.lengths.values()]
    for logs in rows:
        assert np.exp(logs).sum(axis=-1) == pytest.approx(1)
    for profile in model.profiles:  # Their logarithms are rounded.
        for logs in (profile.emissions, *np.split(profile.transitions, [3, 5], axis=1)):
            assert np.exp(logs).sum(axis=-1) == pytest.approx(1, abs=0.02)
