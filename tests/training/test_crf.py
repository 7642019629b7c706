from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.special import logsumexp

from cristae import Gene, Span, Strand, load_model
from cristae.alignment.proteins import align_families
from cristae.decoding.likelihood import Likelihood
from cristae.evaluation.simulation import simulate
from cristae.training import train_model, trainer
from cristae.training.crf import Case, objective, parameters_of, train_parameters
from cristae.training.examples import examples_from
from cristae.training.self_training import LEAST_CONFIDENCE, model_labelled
from support.cases import solved_case

FAMILIES = ("atp9", "cob", "cox2")


@cache
def record(seed):
    sample = simulate(
        load_model("yeast"), seed=seed, name=f"s{seed}", families=FAMILIES, orfs=0, introns=2
    )
    return replace(sample.record, organism=f"Genus{seed % 3} species{seed}")


@cache
def cases():
    model = load_model("yeast")
    examples = examples_from([record(seed) for seed in range(3)])
    return [Case(each, model, align_families(each.genome, model)) for each in examples]


def without_groups(annotation):
    return {gene._replace(groups=()) for gene in annotation}


@pytest.mark.parametrize("free", [None, ()], ids=["other genes allowed", "no other gene"])
@pytest.mark.parametrize("seed", range(60))
def test_the_likelihood_and_its_gradient_are_those_of_enumeration(seed, free):
    case = solved_case(seed)
    known = without_groups(case.annotations[len(case.annotations) * 2 // 3])
    genes = [
        Gene("g", Strand(g.strand), tuple(Span(*exon) for exon in g.exons), (), *g[3:])
        for g in known
    ]
    others = map(without_groups, case.annotations)
    agrees = np.array([known <= each if free is None else known == each for each in others])
    scores = case.scores()
    everything = np.exp(scores - logsumexp(scores))
    difference = agrees * everything / everything[agrees].sum() - everything

    earnings = np.array([case.bonuses.of(hint) for hint in case.lattice.hints])
    found = Likelihood(case.lattice, genes, free).evaluate(case.lattice.model.weights, earnings)
    assert found.log_likelihood == pytest.approx(np.log(everything[agrees].sum()), abs=1e-6)
    assert found.by_feature == pytest.approx(difference @ case.features, abs=1e-6)
    assert found.by_hint == pytest.approx(difference @ case.respected, abs=1e-6)


def test_the_gradient_agrees_with_finite_differences():
    prior = parameters_of(load_model("yeast"))
    at, step = 0.2 * prior, 1e-4
    gradient = objective(cases(), prior, at)[1]
    differences = [
        (objective(cases(), prior, at + nudge)[0] - objective(cases(), prior, at - nudge)[0])
        / (2 * step)
        for nudge in step * np.eye(len(at))
    ]
    assert np.abs(gradient - objective([], prior, at)[1]).max() > 1
    assert gradient == pytest.approx(differences, rel=2e-3, abs=2e-3)


def test_training_makes_the_known_genes_likelier_on_the_whole_lattice():
    model = load_model("yeast")
    poor = parameters_of(model) * np.append(np.ones(len(model.weights)), np.full(4, 0.3))
    narrowed = [Case(e, model, align_families(e.genome, model)) for e in examples_from([record(0)])]
    trained = train_parameters(narrowed * 2, poor)
    before, after = (cases()[0].evaluate(parameters)[0] for parameters in (poor, trained))
    assert after > before + 1


def test_no_genome_is_aligned_with_profiles_that_saw_its_genus(monkeypatch):
    seen, real = {}, trainer.train_parts

    def train_parts(examples, name, like=None):
        model = real(examples, name, like)
        seen[model] = {example.genus for example in examples}
        return model

    monkeypatch.setattr(trainer, "train_parts", train_parts)
    held = trainer.hold_out(examples_from([record(seed) for seed in range(5)]), load_model("yeast"))
    assert len(held) == 5
    assert all(each.example.genus not in seen[each.model] for each in held)


def test_one_genus_gives_a_model_that_says_its_weights_are_untrained():
    assert "untrained" in train_model([record(0), record(3)], "few").provenance


def test_self_training_keeps_confident_genes_of_strangers_only():
    known = examples_from([record(0)])
    genomes = [record(seed).genome for seed in range(4)]
    labelled = model_labelled(load_model("yeast"), genomes, known)
    assert labelled
    assert "s0" not in {example.genome.name for example in labelled}
    assert all(g.confidence.gene >= LEAST_CONFIDENCE for each in labelled for g in each.genes)
