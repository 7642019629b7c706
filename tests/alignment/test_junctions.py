import random
from dataclasses import replace
from itertools import product

import pytest
from Bio.Seq import Seq

from cristae import load_model
from cristae.alignment.proteins.junctions import (
    IntronEnd,
    junction_of,
    rival_junctions,
    sites_near,
)
from cristae.genome import Gene, Genome, IntronGroup, Span, Strand, genetic_code
from cristae.models import Signal

CODE, SIZE = genetic_code(4), 400
DNA = "".join(random.Random(3).choices("ACGT", (3, 1, 2, 3), k=SIZE))
GENOME = Genome("g", DNA)


@pytest.fixture(scope="module")
def model():
    """With thresholds low enough that random DNA has candidates, whatever was trained."""
    shipped = load_model("fungi")
    signals = {kind: replace(each, threshold=-6.0) for kind, each in shipped.signals.items()}
    return replace(shipped, signals=signals)


def by_hand(model, name, position, strand):
    signal = model.signals[Signal(name)]
    text = DNA if strand > 0 else str(Seq(DNA).reverse_complement())
    first = (position if strand > 0 else SIZE - position) + signal.offset
    bases = ["ACGT".index(text[(first + i) % SIZE]) for i in range(len(signal.parents))]
    return sum(
        signal.tables[i, bases[a], bases[b], bases[i]] - signal.background[bases[i]]
        for i, (a, b) in enumerate(signal.parents)
    )


def translated(exons, strand):
    cds = Seq("".join((DNA * 2)[start:end] for start, end in exons))
    cds = cds if strand > 0 else cds.reverse_complement()
    return str(cds[: len(cds) // 3 * 3].translate(4)) + "." * (len(cds) % 3)


@pytest.mark.parametrize(
    ("place", "strand", "end"), list(product((2, 200, 398), Strand, IntronEnd))
)
def test_sites_are_the_boundaries_that_pass_the_threshold(model, place, strand, end):
    scores = {
        (at, group): by_hand(model, f"{end.value} {group.value}", at, strand)
        for at, group in product(range(place - 30, place + 31), IntronGroup)
    }
    expected = {key: score for key, score in scores.items() if score >= -6}
    sites = sites_near(GENOME, model, place, strand, end)
    assert {(site.position, site.group): site.score for site in sites} == pytest.approx(expected)


def test_no_site_lies_beyond_a_linear_end(model):
    sites = sites_near(Genome("g", DNA, False), model, 3, Strand.FORWARD, IntronEnd.DONOR)
    assert min(site.position for site in sites) > 0


@pytest.mark.parametrize(("start", "strand", "extra"), list(product((10, 340), Strand, (0, 1))))
def test_rivals_keep_or_mend_the_frame_and_tell_what_the_protein_does(model, start, strand, extra):
    left, right, end = start + 20, start + 150, start + 220 + extra
    gene = Gene("g", strand, (Span(start, left), Span(right, end)))
    protein = translated([(start, left), (right, end)], strand)
    rivals = rival_junctions(GENOME, model, CODE, gene, 0, most=1000)
    found = {(rival.intron.start, rival.intron.end): rival for rival in rivals}
    names = ("donor", "acceptor")[::strand]

    def signals(ends, group):
        pairs = zip(names, ends, strict=True)
        return [by_hand(model, f"{name} {group}", at, strand) for name, at in pairs]

    for a, b in product(range(start + 1, left + 31), range(right - 30, right + 31)):
        if (b - a - 130) % 3 not in (0, extra) or (a, b) == (left, right):
            assert (a, b) not in found
        elif (a, b) not in found:
            assert all(min(signals((a, b), group)) < -6 for group in ("I", "II"))
    assert rivals
    for (a, b), rival in found.items():
        new = translated([(start, a), (b, end)], strand)
        assert rival.gene.exons == (Span(start, a), Span(b, end))
        assert rival.score == pytest.approx(max(sum(signals((a, b), g)) for g in ("I", "II")))
        assert rival.changes_protein == (new.rstrip(".") != protein.rstrip("."))
        assert rival.gains_stop == (new[:-1].count("*") > protein[:-1].count("*"))
        assert rival.mends_frame == (protein.endswith(".") and not new.endswith("."))
    own = junction_of(GENOME, model, CODE, gene, 0)
    assert own.donor_score == pytest.approx(signals((left, right), own.group.value)[::strand][0])
    assert (own.gene, own.changes_protein) == (gene, False)


def test_with_no_candidates_the_rivals_are_weaker_sites_that_fit_a_rule(model):
    signals = {kind: replace(each, threshold=1e9) for kind, each in model.signals.items()}
    genome = Genome("g", "ACT" * 30 + "AAG" * 60)
    gene = Gene("g", Strand.FORWARD, (Span(0, 45), Span(180, 240)))
    rivals = rival_junctions(genome, replace(model, signals=signals), CODE, gene, 0)
    assert {
        genome.sequence[r.intron.start - 1] + genome.sequence[r.intron.end - 1] for r in rivals
    } == {"TG"}


def test_a_silent_slide_onto_the_rule_is_always_a_rival(model):
    genome = Genome("g", "ATGAAAGGT" + "C" + "A" * 80 + "G" + "CCATAA", circular=False)
    gene = Gene("g", Strand.FORWARD, (Span(0, 10), Span(92, 97)))
    (rival,) = rival_junctions(genome, model, CODE, gene, 0, most=0)
    assert (rival.intron, rival.rule) == (Span(9, 91), IntronGroup.ONE)
    assert not rival.changes_protein
