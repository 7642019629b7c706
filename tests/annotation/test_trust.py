"""Confidence is lowered by what is odd about a gene, however sure the decoder is."""

import random
from dataclasses import replace

import numpy as np
import pytest

from cristae import Annotator, Gene, Genome, Span, Strand, load_model
from cristae.annotation.trust import Trust
from cristae.decoding.calibration import calibrated
from cristae.genome import Confidence
from cristae.models.features import TrustFeature
from cristae.training.trust import RECORD_ERRORS, Verdict, train_trust
from support.proteins import CLOSED, consensus, protein, spelled


def planted(text):
    cds = f"ATG{spelled(text)}TAA"
    genome = Genome("g", CLOSED + cds + CLOSED, code=4)
    return genome, Gene("cob", Strand.FORWARD, (Span(len(CLOSED), len(CLOSED) + len(cds)),))


def judged(text, probability=1.0):
    genome, gene = planted(text)
    return Trust(genome, load_model("fungi"), ())(gene, probability)


def test_a_usual_gene_with_no_rival_is_sure_and_has_nothing_odd():
    confidence, reason = judged(consensus())
    assert confidence > 0.99
    assert reason == ""


def test_confidence_rises_with_the_posterior():
    confidences = [judged(consensus(), each)[0] for each in (0.01, 0.3, 0.6, 0.9, 0.999)]
    assert confidences == sorted(set(confidences))


@pytest.mark.parametrize("kept", [slice(230), slice(150, None)], ids=["head", "tail"])
def test_a_truncated_gene_is_never_sure(kept):
    confidence, reason = judged(consensus()[kept])
    assert confidence < 0.9
    assert reason.startswith((f"it has {len(consensus()[kept]) + 1} residues", "it lacks"))


def test_a_stretch_of_other_residues_is_named_and_lowers_the_confidence():
    text = consensus()
    confidence, reason = judged(text[:120] + protein(60, 1) + text[180:])
    first, last = (int(word) for word in reason.split() if word.isdigit())
    assert confidence < 0.95
    assert abs(first - 122) < 12 > abs(last - 181)


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize(("junction", "doubted"), [(101, True), (200, False)])
def test_residues_that_are_missing_at_a_junction_tell_of_a_short_exon(junction, doubted, backward):
    cds = f"ATG{spelled(consensus()[:100] + consensus()[102:])}TAA"
    intron, cut = "TAAT" * 300, 3 * junction
    genome = Genome("g", cds[:cut] + intron + cds[cut:], code=4)
    gene = Gene("cob", Strand.FORWARD, (Span(0, cut), Span(cut + len(intron), len(genome))))
    if backward:
        genome, gene = genome.reverse_complement(), gene.mirrored(genome)
    confidence, reason = Trust(genome, load_model("fungi"), ())(gene, 1.0)
    assert (confidence < 0.95) == doubted
    assert reason.startswith("it lacks 2 usual residues at intron 1") == doubted


def test_a_gene_of_no_family_keeps_its_posterior():
    genome, gene = planted(protein(120, 2))
    assert Trust(genome, load_model("fungi"), ())(replace(gene, name="orf121"), 0.7) == (0.7, "")


def test_a_prediction_carries_the_confidence_and_its_reason():
    genome, _ = planted(consensus()[:230])
    [gene] = Annotator("fungi").annotate(genome).posterior().genes
    assert gene.confidence.gene < 0.9
    assert gene.confidence.reason


def test_a_gene_and_its_rival_are_together_no_more_than_certain():
    genome, gene = planted(protein(60, 3))
    rival = replace(gene, exons=(Span(gene.span.start + 9, gene.span.end),))
    chances = {gene: 0.7, rival: 0.3}
    both = [
        calibrated(
            genome,
            each,
            [gene],
            lambda one: Confidence(chances[one], (chances[one],), ()),
            lambda one, chance: (chance**0.1, ""),
        )
        for each in chances
    ]
    assert both[0].gene == pytest.approx(0.7**0.1)
    assert both[0].gene + both[1].gene == pytest.approx(1)
    assert all(each.exons[0] >= each.gene for each in both)


def test_training_recovers_the_weights_that_made_the_verdicts():
    rng, verdicts = random.Random(0), []
    for _ in range(6000):
        features = np.zeros(len(TrustFeature))
        odds, odd = rng.gauss(1, 3), rng.choice([0, 0, 1, 2])
        features[[TrustFeature.CONSTANT, TrustFeature.POSTERIOR]] = 1, odds
        features[TrustFeature.ODD_LENGTH] = odd
        chance = np.exp(-0.6 * odd) / (1 + np.exp(0.5 - 0.7 * odds))
        verdicts.append(Verdict(features, rng.random() < chance * (1 - RECORD_ERRORS), 1.0))
    found = train_trust(verdicts)
    kinds = [TrustFeature.CONSTANT, TrustFeature.POSTERIOR, TrustFeature.ODD_LENGTH]
    assert found[kinds] == pytest.approx([-0.5, 0.7, 0.6], abs=0.12)
