from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from cristae.errors import InputError
from cristae.formats.evidence.bonuses import format_bonuses, read_bonuses
from cristae.formats.evidence.hints import format_hints, read_hints
from cristae.genome import Genome, Span, Strand
from cristae.hints import Hint, Interval, Label

seeded = settings(
    derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
names = st.text() | st.sampled_from(["12", "1,5", "nan", "my rna", "#a", '"', "a=b", "\ufeff"])
numbers = st.floats(-1e6, 1e6)


@st.composite
def hints(draw):
    start = draw(st.integers(0, 299))
    ends = draw(st.sets(st.integers(start + 1, start + 300), min_size=1, max_size=4))
    intervals = []
    for span in pairwise([start, *sorted(ends)]):
        label, strand = Label(draw(st.integers(1, 7))), draw(st.sampled_from([None, *Strand]))
        phase = draw(st.sampled_from([None, 0, 1, 2])) if strand and Label.EXON in label else None
        intervals.append(Interval(Span(*span), label, strand, phase))
    rest = names, numbers, st.booleans(), st.booleans(), names, st.integers(0, 10**6)
    return Hint(tuple(intervals), *map(draw, rest))


@seeded
@given(st.lists(hints(), max_size=3))
def test_any_hints_read_back_equal(write, genome, some):
    written = {"chrM": tuple(some), "a b#": ()}
    back = read_hints(write(format_hints(written)), [genome, Genome("a b#", "ACGT")])
    assert (back.hints, back.bonuses) == (written, {})


@pytest.mark.parametrize(
    "text",
    [
        ">chrM\n7 2.5 2 - 4 e 20 i 31\n8 est 1 - 100 x 301\n",
        "# made up\n> chrM.1 a title\n 7\t2,5   2\t-  4 E 20 I 31 # sure\n8 est 1 - 100 X 301",
        "7 +25e-1 2 \u2013 4 e 20 i 31\n8 est 1 - 100 x 301\n",
    ],
)
def test_numeric_bonuses_become_weights_in_a_group_named_after_the_file(text, write, genome):
    found = read_hints(write(text, "my rna.hints"), [genome])
    spliced = Interval(Span(3, 19), Label.EXON), Interval(Span(19, 30), Label.INTRON)
    assert found.hints["chrM"] == (
        Hint(spliced, "my rna", 2.5, number=7),
        Hint((Interval(Span(99, 300), Label.INTERGENIC),), "est", number=8),
    )
    assert found.bonuses == {"my rna": 1.0}


@pytest.mark.parametrize(
    "line",
    ["1 est 2 - 4 e 20 i 31", '2 "12" 2 - 290 e-2 305 ei+ 320 weight=0.5 name="orf 1" ends=left'],
)
def test_a_line_is_written_as_it_was_read(line, write, genome):
    text = f">chrM\n{line}\n"
    assert format_hints(read_hints(write(text), [genome]).hints) == text


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (">chrX", "'chrX', which is not among the sequences: chrM, line"),
        ("1 g 1 - 301 e 305", "covers 301..304, past the end of chrM, which has 300"),
        ("1 g 1 - 10 e 311", "more than one turn"),
        ("1 NaN 1 - 1 e 5", "a bonus must be a number"),
        ("1 1e99 1 - 1 e 5", "a bonus must be a number"),
        ("1 g 1 - 1 e 5 weight=inf", "a weight must be a number"),
        ("1 2 1 - 1 e 5 weight=3", "not both"),
        ("1 1 - 1 e 5", "a hint is a number, a bonus or group"),
        ("1 g 2 - 1 e 5", "count of intervals is 2, but 1 follow"),
        ("1 g 1 - 1 e", "needs a first base and a label"),
        ("1 g 1 - 0 e 5", "count from 1"),
        ("1 g 1 - 5 e 5", "must rise"),
        ("1 g 1 - 1.5 e 5", "whole number"),
        ("1 g 1 - 1 q 5", "'q' is not a label"),
        ("1 g 1 - 1 i+0 5", "only an exon"),
        ("1 g 1 - 1 e 5 ends=top", "left, right or both"),
        ("1 g 1 - 1 e 5 colour=red", "none of"),
        ('1 "g 1 - 1 e 5', "not closed"),
    ],
)
def test_a_bad_hint_is_refused_with_its_line(line, message, write, genome):
    with pytest.raises(InputError, match=f"input.txt, line 3: .*{message}"):
        read_hints(write(f">chrM\n\n{line}\n"), [genome, Genome("line", "ACGT")])


def test_a_hint_cannot_run_off_a_linear_genome(write, genome):
    with pytest.raises(InputError, match="past the end"):
        read_hints(write("1 g 1 - 290 e 302"), [replace(genome, circular=False)])


def test_hints_for_one_of_several_genomes_must_say_which(write, genome):
    with pytest.raises(InputError, match=r"line 1: a >name line must come first.*chrM, b"):
        read_hints(write("1 g 1 - 1 e 5"), [genome, Genome("b", "ACGT")])


@seeded
@given(st.dictionaries(names, numbers, max_size=4))
def test_any_bonuses_read_back_equal(write, groups):
    assert read_bonuses(write(format_bonuses(groups))) == groups


def test_a_bonus_file_may_have_tabs_comments_and_decimal_commas(write):
    text = "# tuned\nest\t1,5\n  protein    -2 # distrusted\n"
    assert read_bonuses(write(text)) == {"est": 1.5, "protein": -2}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("est", "the group 'est' has no bonus"),
        ("est nan", "the bonus of 'est' must be a number"),
        ("est 1,000.5", "must be a number"),
        ("my est 1", "double quotes"),
        ("first 2", "repeated from line 1"),
    ],
)
def test_a_bad_bonus_is_refused_with_its_line(line, message, write):
    with pytest.raises(InputError, match=f"input.txt, line 2: .*{message}"):
        read_bonuses(write(f"first 1\n{line}\n"))
