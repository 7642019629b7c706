"""Pins against enumeration. The oracle reads a pin as a fact about exons, not as a hint."""

import random
from itertools import islice
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
import pytest

from cristae.errors import PinConflictError
from cristae.genome import Gene, Span, Strand
from cristae.hints import Pin
from support.cases import MOST_ANNOTATIONS, _oracle, solved_case
from support.enumeration import respects, structure

SEEDS = range(120)
KINDS = ("site", "exon", "intron", "gene")


def facts(gene, size):
    """By kind, what can be pinned of a gene, from the left. An edge knows if it ends the gene."""
    places = [edge % size for exon in gene.exons for edge in exon]
    ends = (gene.partial_start, gene.partial_stop)[:: gene.strand]
    roles = [ends[0], *["junction"] * (len(places) - 2), ends[1]]
    edges = [(gene.strand, at, n % 2, roles[n]) for n, at in enumerate(places)]
    return {
        "site": edges,
        "exon": list(zip(edges[::2], edges[1::2], strict=True)),
        "intron": list(zip(edges[1:-1:2], edges[2::2], strict=True)),
        "gene": [tuple(edges)],
    }


class Wish(NamedTuple):
    pin: Pin
    kind: str
    fact: tuple

    def granted(self, annotation, size):
        present = any(self.fact in facts(gene, size)[self.kind] for gene in annotation)
        return present == self.pin.required


def random_wish(rng, genes, size, kind, required, name):
    """None if no whole gene has a part of this kind."""
    parts = [
        (gene, index, fact)
        for gene in sorted(genes)
        for index, fact in enumerate(facts(gene, size)[kind])
        if not (gene.partial_start or gene.partial_stop)
    ]
    if not parts:
        return None
    chosen, index, fact = rng.choice(parts)
    gene = Gene(name, Strand(chosen.strand), tuple(Span(*exon) for exon in chosen.exons))
    if kind == "site":
        pin = Pin.site(gene, index // 2, left=index % 2 == 0, required=required)
    elif kind == "gene":
        pin = Pin.gene(gene, required=required)
    else:
        pin = getattr(Pin, kind)(gene, index, required=required)
    return Wish(pin, kind, fact)


def enumerated(case, wishes):
    """Annotations and scores. Pins name sites and move a circle's cut, so these are taken anew."""
    lattice, patterns = case.lattice, tuple(wish.pin.pattern for wish in wishes)
    genome, cut = lattice.genome, lattice._built_for(patterns)[0].cut
    patterns = tuple(pattern.shifted(0, genome) for pattern in patterns)
    problem = SimpleNamespace(
        genome=genome, model=lattice.model, hints=lattice.hints + patterns, cut=cut
    )
    found = list(islice(_oracle(problem), 20 * MOST_ANNOTATIONS))
    assert len(found) < 20 * MOST_ANNOTATIONS
    hints = [hint.shifted(-cut, genome) for hint in lattice.hints]
    respected = [[respects(genes, hint, len(genome)) for hint in hints] for genes, _ in found]
    anew = case._replace(
        features=np.array([counts for _, counts in found]), respected=np.array(respected, float)
    )
    annotations = [
        [gene._replace(exons=[(a + cut, b + cut) for a, b in gene.exons]) for gene in genes]
        for genes, _ in found
    ]
    return annotations, anew.scores()


def is_ambiguous(wish, annotation, size):
    """A base in two genes counts for both, so a pin on nothing but such bases speaks of neither."""
    span = wish.pin.pattern.span
    bases = [{at % size for at in range(g.exons[0][0], g.exons[-1][1])} for g in annotation]
    pinned = {at % size for at in range(span.start, span.end)}
    return wish.kind == "gene" and sum(pinned <= each for each in bases) > 1


def check_against_enumeration(case, wishes):
    """The best score that the pins allow, or the pins named as clashing; None if ambiguous."""
    size, pins = len(case.lattice.genome), [wish.pin for wish in wishes]
    annotations, scores = enumerated(case, wishes)
    granted = np.array([[wish.granted(each, size) for wish in wishes] for each in annotations])
    if any(is_ambiguous(wish, each, size) for wish in wishes for each in annotations):
        return None
    if granted.all(axis=1).any():
        decoding = case.lattice.decode(case.bonuses, pins)
        assert decoding.score == pytest.approx(scores[granted.all(axis=1)].max(), abs=1e-6)
        assert all(wish.granted(list(map(structure, decoding.genes)), size) for wish in wishes)
        return decoding.score
    with pytest.raises(PinConflictError) as raised:
        case.lattice.decode(case.bonuses, pins)
    named = [number for number, pin in enumerate(pins) if str(pin) in str(raised.value)]
    assert not granted[:, named].all(axis=1).any()
    for spared in named:
        assert granted[:, [other for other in named if other != spared]].all(axis=1).any()
    return named


@pytest.mark.parametrize("required", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_one_pin_gives_the_best_annotation_that_obeys_it(kind, required):
    changed = 0
    for seed in SEEDS:
        case = solved_case(seed)
        best = case.annotations[case.scores().argmax()]
        genes = set().union(*case.annotations) - best if required else best
        size = len(case.lattice.genome)
        if wish := random_wish(random.Random(seed), genes, size, kind, required, "pinned"):
            score = check_against_enumeration(case, [wish])
            changed += score not in (None, pytest.approx(case.scores().max()))
        if changed == 5:
            break
    assert changed == 5


def several_wishes(seed):
    case, rng = solved_case(seed), random.Random(seed)
    genes, size = set().union(*case.annotations), len(case.lattice.genome)
    wishes = (
        random_wish(rng, genes, size, rng.choice(KINDS), rng.random() < 0.55, name)
        for name in ("alpha", "beta", "gamma", "delta")
    )
    return [wish for wish in wishes if wish]


def test_several_pins_all_hold_or_the_conflict_names_just_those_that_clash():
    outcomes = [
        (len(wishes), check_against_enumeration(solved_case(seed), wishes))
        for seed in SEEDS[:35]
        if (wishes := several_wishes(seed))
    ]
    conflicts = [(count, named) for count, named in outcomes if isinstance(named, list)]
    assert sum(len(named) < count for count, named in conflicts) >= 5
    assert len(outcomes) - len(conflicts) >= 5


def test_a_pin_that_no_gene_fits_is_named_alone_and_leaves_the_lattice_as_it_was():
    case = solved_case(1)
    ragged = Pin.gene(Gene("ragged", Strand.FORWARD, (Span(2, 9),)))
    harmless = Pin.gene(Gene("harmless", Strand.REVERSE, (Span(2, 9),)), required=False)
    with pytest.raises(PinConflictError, match=r"^this pin cannot hold: require ragged\."):
        case.lattice.decode(case.bonuses, [harmless, ragged])
    assert case.lattice.decode(case.bonuses).score == pytest.approx(case.scores().max())
