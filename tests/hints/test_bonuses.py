import math

import pytest

from cristae.errors import InputError
from cristae.genome import Span, Strand
from cristae.hints import Bonuses, Hint, Interval, Label, Scale

FOUR = tuple(Interval(Span(at, at + 1), Label.EXON) for at in range(4))
HINT = Hint(FOUR, "est", weight=0.5)


@pytest.mark.parametrize(("scale", "earned"), [("none", -1.5), ("sqrt", -3), ("int", -6)])
def test_a_hint_earns_bonus_times_weight_times_scale(scale, earned):
    assert Bonuses({"est": -3}, Scale(scale)).of(HINT) == earned


def test_a_group_that_is_off_earns_nothing_and_keeps_its_bonus():
    off = Bonuses({"est": 2}).switched("est", on=False).updated({"est": 4})
    assert (off.of(HINT), off.switched("est", on=True).of(HINT)) == (0, 2)


def test_reweighting_changes_one_hint_and_can_be_undone():
    plain = Bonuses({"est": 2})
    changed = plain.reweighted(HINT, 3)
    assert (changed.of(HINT), changed.of(Hint(FOUR, "est"))) == (6, 2)
    assert changed.reweighted(HINT, HINT.weight) == plain


def test_a_group_with_no_bonus_is_named():
    with pytest.raises(InputError, match="'est' has no bonus"):
        Bonuses({"protein": 1}).of(HINT)


@pytest.mark.parametrize("value", [math.nan, math.inf, -1e7])
def test_a_bonus_is_a_moderate_number(value):
    with pytest.raises(InputError, match="the bonus of 'est' must be a number"):
        Bonuses({"est": value})


def test_malformed_hints_are_refused_when_made():
    with pytest.raises(ValueError, match="adjoin"):
        Hint(FOUR[::2], "est")
    with pytest.raises(ValueError, match="finite"):
        Hint(FOUR, "est", math.nan)
    with pytest.raises(ValueError, match="only an exon"):
        Interval(Span(0, 3), Label.INTRON, Strand.FORWARD, 0)
