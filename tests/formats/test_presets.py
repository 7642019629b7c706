import pytest

from cristae.errors import InputError
from cristae.formats.evidence.bonuses import Preset, format_preset, read_bonuses, read_preset
from cristae.genome import Genome, Span
from cristae.hints import Bonuses, Hint, Interval, Label, Scale

HINT = Hint((Interval(Span(9, 20), Label.EXON),), "my #reads", number=7)
TUNED = Bonuses({"my #reads": 1.5, "ends": -2}, Scale.SQRT, frozenset({"ends"}), {HINT: 0.25})


def test_a_preset_keeps_everything_and_is_still_a_plain_bonus_file(write):
    path = write(format_preset(Preset.of(TUNED)))
    assert read_preset(path).over(Bonuses(), [HINT]) == TUNED
    assert read_bonuses(path) == TUNED.groups


def test_a_weight_never_passes_to_another_hint_of_the_same_number():
    preset, other = Preset.of(TUNED), HINT.shifted(3, Genome("g", "A" * 50))
    assert not preset.over(Bonuses(), [other]).weights
    assert "no hint 7 of 'my #reads' at 10-20" in preset.unmatched([other])[0]
    assert not preset.unmatched([HINT])


@pytest.mark.parametrize("setting", ["scale cube", "off", "weight g 1 5 2", "weight g 1 5-9 x"])
def test_a_bad_setting_is_refused_with_its_line(write, setting):
    with pytest.raises(InputError, match="line 2"):
        read_preset(write(f"g 1\n#cristae {setting}\n"))
