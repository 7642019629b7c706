from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cristae.genome import Gene, Genome, Span, Strand
from cristae.hints import Hint, Interval, Label, Labelling, Pin

seeded = settings(derandomize=True, deadline=None, max_examples=150)
SIZE = 31  # Not a multiple of three, so that frames change over the origin.
CIRCLE = Genome("m", "A" * SIZE)


@st.composite
def genes(draw):
    count, shift = 2 * draw(st.integers(1, 3)), draw(st.integers(0, SIZE - 1))
    edges = sorted(draw(st.sets(st.integers(0, SIZE), min_size=count, max_size=count)))
    edges = [edge - edges[0] + shift for edge in edges]
    exons = tuple(map(Span, edges[::2], edges[1::2]))
    return Gene("g", draw(st.sampled_from(Strand)), exons, phase=draw(st.integers(0, 2)))


@st.composite
def simple_hints(draw):
    start, label = draw(st.integers(0, SIZE - 1)), Label(draw(st.integers(1, 7)))
    strand = draw(st.sampled_from([None, *Strand]))
    phase = draw(st.sampled_from([None, 0, 1, 2])) if strand and Label.EXON in label else None
    return Hint(
        (Interval(Span(start, start + draw(st.integers(1, 8))), label, strand, phase),), "h"
    )


def bases_of(gene):
    """Label, strand and place in its codon of each base, found by walking the gene 5' to 3'."""
    place = -gene.phase
    for at in range(gene.span.start, gene.span.end)[:: gene.strand]:
        if any(exon.start <= at < exon.end for exon in gene.exons):
            yield at % SIZE, Label.EXON, gene.strand, place % 3
            place += 1
        else:
            yield at % SIZE, Label.INTRON, gene.strand, None


def agrees(part, at, bases):
    here = [base[1:] for base in bases if base[0] == at % SIZE]
    if not here:
        return Label.INTERGENIC in part.label
    walked = at - part.span.start if part.strand is Strand.FORWARD else part.span.end - 1 - at
    return any(
        label in part.label
        and part.strand in (None, strand)
        and (part.phase is None or place in (None, (walked - part.phase) % 3))
        for label, strand, place in here
    )


def respects(annotation, hint):
    return Labelling(CIRCLE, annotation).first_break(hint) is None


@seeded
@given(st.lists(genes(), max_size=2), simple_hints())
def test_the_first_break_is_the_first_base_that_disagrees(annotation, hint):
    bases = [base for gene in annotation for base in bases_of(gene)]
    broken = range(hint.span.start, hint.span.end)
    expected = next((at for at in broken if not agrees(hint.intervals[0], at, bases)), None)
    assert Labelling(CIRCLE, annotation).first_break(hint) == expected


@seeded
@given(genes(), genes())
def test_only_a_gene_itself_respects_its_hint(gene, other):
    hint = Hint.of_gene(gene, "h")
    assert respects([gene], hint)
    assert respects([other], hint) == (other == gene)
    assert not respects([replace(gene, phase=(gene.phase + 1) % 3)], hint)


@seeded
@given(genes(), st.data())
def test_a_gene_respects_any_part_of_its_hint(gene, data):
    start = data.draw(st.integers(gene.span.start, gene.span.end - 1))
    span = Span(start, data.draw(st.integers(start + 1, gene.span.end)))
    part = Hint.of_gene(gene, "h").clipped(span)
    assert (part.span, part.opens) == (span, start == gene.span.start)
    assert respects([gene], part)


@seeded
@given(genes(), simple_hints(), st.integers(0, SIZE))
def test_respect_survives_rotation_and_reversal(gene, simple, distance):
    for hint in (simple, Hint.of_gene(gene, "h")):
        before = respects([gene], hint)
        assert respects([gene.shifted(distance, CIRCLE)], hint.shifted(distance, CIRCLE)) == before
        assert respects([gene.mirrored(CIRCLE)], hint.mirrored(CIRCLE)) == before


@pytest.mark.parametrize("strand", Strand)
def test_a_pin_holds_its_own_part_and_leaves_the_rest_free(strand):
    gene = Gene("cob", strand, (Span(2, 8), Span(14, 20)))
    later_junction = replace(gene, exons=(Span(2, 8), Span(17, 20)))
    later_end = replace(gene, exons=(Span(2, 8), Span(14, 23)))
    pins = [
        (Pin.gene(gene), [False, False]),
        (Pin.exon(gene, 0), [True, True]),
        (Pin.intron(gene, 0), [False, True]),
        (Pin.site(gene, 1, left=True), [False, True]),
        (Pin.site(gene, 1, left=False), [True, False]),
    ]
    for pin, expected in pins:
        assert respects([gene], pin.pattern)
        assert [respects([g], pin.pattern) for g in (later_junction, later_end)] == expected


def test_pins_are_titled_in_reading_order():
    gene = Gene("cob", Strand.REVERSE, (Span(0, 3), Span(6, 9), Span(12, 15)))
    assert str(Pin.exon(gene, 0, required=False)) == "forbid exon 3 of cob"
    assert str(Pin.site(gene, 2, left=True)) == "require the donor of intron 1 of cob"
    assert str(Pin.site(gene, 0, left=True)) == "require the stop of cob"
