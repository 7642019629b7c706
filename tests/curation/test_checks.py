from dataclasses import replace

import pytest

from cristae.curation import Document, edits
from cristae.curation.checks import problems
from cristae.curation.checks.problem import Reason
from cristae.genome import Span
from support.curating import COB, COX1, ORF, TRNA, document, record


def found(document, subject=COX1, **more):
    return {each.reason: each for each in problems(document, **more) if each.subject == subject}


def mutated(at, bases):
    genome = record().genome
    sequence = genome.sequence[:at] + bases + genome.sequence[at + len(bases) :]
    return Document.of(replace(record(), genome=replace(genome, sequence=sequence)))


def test_sound_genes_draw_no_problem(view):
    # The ring's tRNA is random bases, and has problems of its own.
    messages = [each.message for each in problems(view.document) if each.subject != TRNA]
    assert messages == ["there is no atp6", "there is no cox2", "there is no cox3"]


@pytest.mark.parametrize(
    ("exon", "position", "left", "reasons"),
    [
        (0, 103, True, {Reason.NO_START}),
        (2, 324, False, {Reason.NO_STOP}),
        (1, 261, False, {Reason.BROKEN_FRAME, Reason.JUNCTION}),
        (2, 333, False, {Reason.INNER_STOP, Reason.NO_STOP}),
    ],
)
def test_a_wrong_edge_is_reported_and_its_fix_mends_the_gene(view, exon, position, left, reasons):
    index = view.index(exon, 3)
    broken = edits.move_edge(view.document, COX1, index, view.at(position), left=view.left(left))
    reported = found(broken.document)
    assert set(reported) == reasons
    fixes = [each.fix for each in reported.values() if each.fix]
    assert fixes
    for fix in fixes:
        assert fix.edit(broken.document).document.genes == view.document.genes


def test_a_junction_slides_to_its_rule_without_changing_the_protein():
    start = mutated(259, "C")
    slid = edits.move_intron(start, COX1, 1, 259).document
    problem = found(slid)[Reason.JUNCTION]
    assert (problem.span, "protein stays" in problem.fix.title) == (Span(259, 299), True)
    assert problem.fix.edit(slid).document.genes == start.genes


def test_an_inner_stop_has_its_place_and_an_old_translation_is_noticed():
    damaged = mutated(203, "TAA")
    reported = found(damaged)
    assert (reported[Reason.INNER_STOP].span, reported[Reason.INNER_STOP].fix) == (
        Span(203, 206),
        None,
    )
    assert set(found(reported[Reason.TRANSLATION].fix.edit(damaged).document)) == {
        Reason.INNER_STOP
    }
    excused = edits.set_qualifier(damaged, COX1, "transl_except", ["(pos:204..206,aa:Gly)"])
    assert not found(excused.document)
    assert not found(edits.set_pseudo(damaged, COX1, True).document)


def test_a_polyadenylated_stop_is_a_stop():
    animal = edits.set_code(document(), 5).document
    assert not found(edits.move_edge(animal, COX1, 2, 329, left=False).document)


def test_a_gene_at_a_linear_end_is_offered_the_partial_mark():
    linear = edits.set_topology(mutated(0, "CCCTAA"), circular=False).document
    cut = edits.set_coordinates(linear, ORF, "1..6").document
    fixed = found(cut, ORF)[Reason.NO_START].fix.edit(cut).document
    assert fixed.find(ORF).shape.partial_start


def test_missing_and_repeated_genes():
    cob = document().find(COB).shape
    without = edits.delete(document(), COB).document
    (missing,) = [each for each in problems(without, predicted=[cob]) if "cob" in each.message]
    assert (missing.span, missing.fix.edit(without).document.genes[-1]) == (cob.span, cob)
    unnamed = edits.rename(document(), COB, "orf29").document
    fix = found(unnamed, COB, predicted=[cob])[Reason.MISSING_GENE].fix
    assert fix.edit(unnamed).document.find(COB).name == "cob"
    twice = edits.create(document(), "CDS", cob)
    fix = found(twice.document, twice.subject)[Reason.REPEATED_GENE].fix
    assert fix.edit(twice.document).document.features == document().features


def test_ambiguous_bases_are_placed_in_exons_and_out_of_them():
    assert found(mutated(205, "N"))[Reason.AMBIGUOUS_BASES].span == Span(205, 206)
    outside = found(mutated(800, "NNAR"), None)[Reason.AMBIGUOUS_BASES]
    assert (outside.span, outside.message) == (Span(800, 804), "3 ambiguous bases")
