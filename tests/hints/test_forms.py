import pytest

from cristae import Gene, Genome, Hint, Span, Strand
from cristae.hints import Labelling
from cristae.hints.forms import as_combined, as_intervals, as_points, merged

GENOME = Genome("g", "A" * 60)
GENE = Gene("cob", Strand.REVERSE, (Span(50, 58), Span(64, 74)))
HINT = Hint.of_gene(GENE, "reads", weight=6.0)


@pytest.mark.parametrize(("form", "count"), [(as_intervals, 3), (as_points, 24)])
def test_the_pieces_share_the_weight_and_fit_the_same_gene_over_the_origin(form, count):
    pieces = form(GENOME, [HINT])
    assert len(pieces) == count
    assert sum(piece.weight for piece in pieces) == pytest.approx(6)
    assert all(GENOME.holds(piece.span) for piece in pieces)
    assert all(Labelling(GENOME, [GENE]).first_break(piece) is None for piece in pieces)


def test_an_unshared_weight_goes_whole_to_each_piece():
    for form, count in ((as_intervals, 3), (as_combined, 4), (as_points, 24)):
        assert [piece.weight for piece in form(GENOME, [HINT], shared=False)] == [6] * count


def test_unshared_points_make_up_for_the_bases_that_a_step_skips():
    points = as_points(GENOME, [HINT], step=1000, shared=False)
    assert [point.weight for point in points] == [24, 24, 18, 18, 30, 30]


def test_a_step_keeps_the_edges_of_each_interval():
    bases = {point.span.start for point in as_points(GENOME, [HINT], step=1000)}
    assert bases == {50, 57, 58, 3, 4, 13}


def test_identical_hints_merge_into_one_weight():
    assert [hint.weight for hint in merged([HINT, HINT, HINT.clipped(Span(50, 60))])] == [12, 6]
