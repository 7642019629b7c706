"""Hints past a limit are refused before the graph is built."""

import random

import pytest

from cristae import Genome, Hint, Interval, Label, Span, load_model
from cristae.decoding import Lattice, automaton
from cristae.errors import LimitError

GENOME = Genome("made", "".join(random.Random(1).choices("ACGT", k=6000)), circular=False)


def hint(*parts):
    return Hint(tuple(Interval(Span(start, end), label) for start, end, label in parts), "made")


@pytest.fixture
def never_built(monkeypatch):
    monkeypatch.setattr(automaton, "_build", lambda *_: pytest.fail("the graph was begun"))


def test_hints_piled_too_deep_are_refused_with_their_number(never_built):
    hints = [hint((start, 4000, Label.EXON)) for start in range(2001)]
    with pytest.raises(LimitError, match="2,001 hints overlap at one place; the limit is 2,000"):
        Lattice(GENOME, load_model("yeast"), hints)


def test_as_many_hints_side_by_side_are_decoded():
    hints = [hint((start, start + 2, Label.INTERGENIC)) for start in range(0, 5000, 2)]
    lattice = Lattice(GENOME, load_model("yeast"), hints)
    assert lattice.decode(lattice.defaults.updated({"made": 100})).respected.all()


def test_hints_that_name_too_many_introns_are_refused(never_built, monkeypatch):
    monkeypatch.setattr(automaton, "MOST_EDGES", 1_000_000)
    hints = [hint((start, start + 100, Label.INTRON)) for start in range(10, 5800)]
    with pytest.raises(LimitError, match="more than 1,000,000 exons and introns"):
        Lattice(GENOME, load_model("yeast"), hints)


def test_an_interval_that_may_be_exon_or_intron_names_no_junction():
    def junctions(*hints):
        sites = Lattice(GENOME, load_model("animal"), hints).trellis.sites
        return set(sites.position[sites.group >= 0].tolist())

    assert junctions(hint((1000, 1500, Label.INTRON))) == {1000, 1500}
    assert not junctions(hint((1000, 1500, Label.EXON | Label.INTRON)))
