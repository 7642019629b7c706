"""Posteriors, alternatives and explanations, each against a list of all annotations."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.special import softmax

from cristae.decoding import Lattice, alternatives, explain, review_queue, shortfall
from cristae.genome import Confidence, Gene, Genome, IntronGroup, Span, Strand
from cristae.hints import Hint, Pin
from cristae.models import CrfFeature
from support.cases import solved_case
from support.enumeration import random_model, structure

SEEDS = range(90)


def gene_of(found):
    exons = tuple(Span(*exon) for exon in found.exons)
    return Gene("g", Strand(found.strand), exons, (), *found[3:])


def some_genes(case, count=6):
    genes = sorted({gene for annotation in case.annotations for gene in annotation})
    return list(map(gene_of, genes[:: len(genes) // count + 1]))


def coding(gene, size):
    """Each coding base, with its strand and its place in the codon."""
    bases = [base for a, b in gene.exons for base in range(a, b)][:: gene.strand]
    return {(base % size, gene.strand, (n - gene.phase) % 3) for n, base in enumerate(bases)}


def sites(gene, size):
    edges = [edge % size if size else edge for exon in gene.exons for edge in exon]
    roles = ["junction"] * len(edges)
    roles[0], roles[-1] = (gene.partial_start, gene.partial_stop)[:: gene.strand]
    return [(at, n % 2, roles[n], gene.strand) for n, at in enumerate(edges)]


def placements(genome, gene, index):
    """The places of one intron that leave the spliced text as it is."""
    (a, b), (c, d) = gene.exons[index : index + 2]
    text = genome.sequence * 3
    moves = range(a - b + 1, d - c)
    spliced = text[a:b] + text[c:d]
    return {(b + m, c + m) for m in moves if text[a : b + m] + text[c + m : d] == spliced}


def introns(gene):
    return [(left[1], right[0]) for left, right in pairwise(gene.exons)]


def counts_as(genome, found, gene):
    ends = [(g.exons[0][0], g.exons[-1][1], len(g.exons), g.strand, g[3:]) for g in (found, gene)]
    return ends[0] == ends[1] and all(
        intron in placements(genome, gene, n) for n, intron in enumerate(introns(found))
    )


def exactly(annotation, gene):
    return any(each[:2] + each[3:] == gene[:2] + gene[3:] for each in annotation)


def bare(gene):
    return structure(replace(gene, groups=(IntronGroup.ONE,) * len(gene.introns)))


@pytest.mark.parametrize("seed", SEEDS)
def test_labels_and_hints_have_the_probabilities_of_enumeration(seed):
    case = solved_case(seed)
    chances, size = softmax(case.scores()), len(case.lattice.genome)
    posterior = case.lattice.decode(case.bonuses).posterior()
    labels = np.zeros((3, size))
    for chance, annotation in zip(chances, case.annotations, strict=True):
        kinds = np.full(size, 2)
        for gene in annotation:
            kinds[np.arange(gene.exons[0][0], gene.exons[-1][1]) % size] = 1
            kinds[[base for base, *_ in coding(gene, size)]] = 0
        labels[kinds, np.arange(size)] += chance
    assert np.array(posterior.labels) == pytest.approx(labels, abs=1e-6)
    assert posterior.hints == pytest.approx(chances @ case.respected, abs=1e-8)


@pytest.mark.parametrize("seed", SEEDS)
def test_genes_and_their_parts_have_the_probabilities_of_enumeration(seed):
    case = solved_case(seed)
    genome, posterior = case.lattice.genome, case.lattice.decode(case.bonuses).posterior()
    size, wrap = len(genome), len(genome) * genome.circular
    mass = Counter()
    for chance, annotation in zip(softmax(case.scores()), case.annotations, strict=True):
        mass.update(dict.fromkeys(annotation, chance))

    def total(test):
        return pytest.approx(min(sum(p * test(g) for g, p in mass.items()), 1), abs=1e-8)

    for gene in some_genes(case):
        own, sure = bare(gene), posterior.confidence(gene)
        assert sure.gene == total(lambda g, own=own: counts_as(genome, g, own))
        for site, chance in zip(sites(own, wrap), posterior.sites(gene), strict=True):
            assert chance == total(lambda g, site=site: site in sites(g, wrap))
        for index, chance in enumerate(sure.introns):
            same = {(a % size, b - a, own.strand) for a, b in placements(genome, own, index)}
            assert chance == total(
                lambda g, same=same: sum((a % size, b - a, g.strand) in same for a, b in introns(g))
            )
        assert min(sure.exons + sure.introns) >= sure.gene - 1e-9
        if len(own.exons) > 1:
            lefts = {a for a, _ in placements(genome, own, 0)}
            assert sure.exons[0] == total(
                lambda g, own=own, lefts=lefts: (
                    len(g.exons) > 1
                    and g.exons[0][1] in lefts
                    and sites(g, wrap)[0] == sites(own, wrap)[0]
                    and {b for b in coding(g, size) if b[0] == own.exons[0][0]} <= coding(own, size)
                )
            )


@pytest.mark.parametrize("seed", SEEDS)
def test_posterior_decoding_expects_the_fewest_wrong_sites(seed):
    case = solved_case(seed)
    wrap = len(case.lattice.genome) * case.lattice.genome.circular
    used = [
        [s for gene in annotation for s in sites(gene, wrap)] for annotation in case.annotations
    ]
    mass = Counter()
    for chance, own in zip(softmax(case.scores()), used, strict=True):
        mass.update(dict.fromkeys(own, chance))
    gains = [sum(2 * mass[site] - 1 for site in own) for own in used]
    decoding = case.lattice.decode(case.bonuses).posterior().decode()
    found = case.annotations.index(frozenset(map(structure, decoding.genes)))
    assert gains[found] == pytest.approx(max(gains), abs=1e-4)
    assert decoding.score == pytest.approx(case.scores()[found])


@pytest.mark.parametrize("seed", SEEDS)
def test_alternatives_are_the_best_distinct_structures(seed):
    case = solved_case(seed)
    genome, scores = case.lattice.genome, case.scores()
    decoding, best = case.lattice.decode(case.bonuses), {}
    for index in np.argsort(-scores):
        for gene in case.annotations[index]:
            best.setdefault(gene, scores.max() - scores[index])
    for gene in some_genes(case, 2):
        own, distinct = coding(bare(gene), len(genome)), {}
        for other, loss in best.items():
            if own & coding(other, len(genome)):
                lengths = tuple(b - a for a, b in introns(other))
                text = genome.sequence * 3
                slid = tuple(
                    next(m for m in range(a, -99, -1) if text[m - 1] != text[m - 1 + b - a])
                    for a, b in introns(other)
                )
                ends = other.exons[0][0], other.exons[-1][1], other.strand, other[3:]
                distinct.setdefault((ends, lengths, slid), loss)
        found = alternatives(decoding, gene, 6)
        assert [each.loss for each in found] == pytest.approx(list(distinct.values())[:6], abs=1e-7)
        assert [best[structure(each.gene)] for each in found] == pytest.approx(
            [each.loss for each in found], abs=1e-7
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_an_explanation_adds_up_to_the_difference_from_the_best_rival_annotation(seed):
    case = solved_case(seed)
    scores, decoding = case.scores(), case.lattice.decode(case.bonuses)
    size, gene = len(decoding.genome), next(iter(decoding.genes), None)
    chosen = case.annotations.index(frozenset(map(structure, decoding.genes)))
    for rival in [*some_genes(case, 3), *[None] * bool(gene)]:
        why = explain(decoding, gene, rival)
        if rival:
            fits = [exactly(annotation, bare(why.rival)) for annotation in case.annotations]
        else:
            own = coding(bare(gene), size)
            fits = [not any(own & coding(g, size) for g in each) for each in case.annotations]
        ranked = np.where(fits, scores, -np.inf)
        assert (why.obstacle, why.missing) == ("", ())
        assert why.margin == pytest.approx(scores.max() - ranked.max(), abs=1e-7)
        margins = np.zeros(len(CrfFeature))
        for term in why.terms:
            if isinstance(term.source, CrfFeature):
                margins[term.source] = term.margin
        tied = case.features[ranked > ranked.max() - 1e-9]
        expected = (case.features[chosen] - tied) * case.lattice.model.weights
        assert np.abs(expected - margins).max(axis=1).min() < 1e-7


@pytest.mark.parametrize("seed", SEEDS)
def test_a_hints_shortfall_is_the_loss_of_the_best_annotation_that_respects_it(seed):
    case = solved_case(seed)
    scores, decoding = case.scores(), case.lattice.decode(case.bonuses)
    expected = [
        pytest.approx(scores.max() - scores[kept > 0].max(), abs=1e-7) if kept.any() else None
        for kept in case.respected.T
    ]
    assert [shortfall(decoding, index) for index in range(len(expected))] == expected


@pytest.mark.parametrize("seed", range(30))
def test_a_pinned_gene_is_certain_and_has_no_alternative(seed):
    case = solved_case(seed)
    whole = [g for g in some_genes(case, 20) if not g.partial_start and not g.partial_stop]
    for gene in whole[:2]:
        decoding = case.lattice.decode(case.bonuses, [Pin.gene(gene)])
        posterior = decoding.posterior()
        assert posterior.confidence(gene).gene == pytest.approx(1, abs=1e-6)
        assert gene.exons in [each.exons for each in posterior.decode().genes]
        assert alternatives(decoding, gene, 3)[0].loss == pytest.approx(0, abs=1e-6)
        assert "pin" in explain(decoding, gene, None).obstacle


@pytest.fixture(scope="module")
def strict():
    """A decoding with one gene, under a model whose junctions never pass their thresholds."""
    model = random_model(0)
    signals = {
        kind: signal if kind.value == "start" else replace(signal, threshold=99.0)
        for kind, signal in model.signals.items()
    }
    genome = Genome("g", "CCATGAAATCCCCCGAAATAACCTAACC", circular=False, code=1)
    return Lattice(genome, replace(model, signals=signals)).decode()


def forward(*exons):
    return Gene("r", Strand.FORWARD, tuple(Span(*exon) for exon in exons))


def test_a_rival_is_scored_with_the_sites_that_the_lattice_lacks(strict):
    rival = forward((2, 8), (15, 21))
    why = explain(strict, forward((2, 26)), rival)
    assert why.missing == ("the donor at 8", "the acceptor at 16")
    counts = CrfFeature.GROUP_I_INTRONS, CrfFeature.GROUP_II_INTRONS
    (intron,) = [term for term in why.terms if term.source in counts]
    assert intron.rival == pytest.approx(strict.lattice.model.weights[intron.source])
    assert [(d.span.start, d.own, d.rival) for d in why.differences] == [
        (8, "exon", "intron"),
        (15, "exon", "exon in another frame"),
        (21, "exon", "intergenic"),
    ]
    assert strict.posterior().confidence(rival).gene == 0


@pytest.mark.parametrize(
    ("exons", "cause"),
    [
        ([(5, 26)], "begins with AAA"),
        ([(2, 21)], "19 coding bases"),
        ([(2, 11)], "ends with TCC"),
        ([(2, 8), (18, 27)], "stop codon inside, at 19"),
        ([(2, 4), (17, 21)], "fewer than 3"),
    ],
)
def test_a_rival_that_is_no_gene_is_refused_with_the_reason(strict, exons, cause):
    why = explain(strict, None, forward(*exons))
    assert cause in why.obstacle
    assert not why.terms


def test_the_queue_has_the_least_sure_first_and_counts_parts_from_the_start():
    sure = replace(forward((0, 9)), confidence=Confidence(0.9, (0.9,), ()))
    exons = Span(20, 26), Span(30, 36), Span(40, 46)
    chances = Confidence(0.4, (0.5, 0.5, 0.8), (0.5, 0.8))
    unsure = Gene("u", Strand.REVERSE, exons, confidence=chances)
    first, second = review_queue([sure, unsure, forward((50, 59))])
    assert first == (unsure, 0.4, "intron 2", Span(26, 30))
    assert second.gene == sure


def test_a_rival_inside_an_intron_is_scored_at_the_cost_of_its_host():
    genome = Genome("g", "CCATGAAACCCATGCCCTAACCCAAATAACC", circular=False, code=1)
    host, nested = forward((2, 8), (23, 29)), forward((11, 20))
    lattice = Lattice(genome, random_model(0), [Hint.of_gene(host, "known", weight=99)])
    why = explain(lattice.decode(), None, nested)
    assert why.host.exons == host.exons
    assert why.host in why.displaced
    assert why.differences == ((nested.span, "intron of r", "exon"),)
