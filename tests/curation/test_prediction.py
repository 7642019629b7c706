"""With the shipped yeast model. Nothing here depends on its getting a gene exactly right."""

from dataclasses import replace
from functools import cache

import pytest

from cristae import Annotator, load_model
from cristae.curation import Document, ModelUsed, edits, prediction
from cristae.curation.checks import problems
from cristae.curation.checks.audit import disagreements
from cristae.curation.checks.problem import Reason
from cristae.curation.forecast import forecast
from cristae.curation.project import Project
from cristae.decoding.differences import flaw
from cristae.errors import PinConflictError
from cristae.evaluation.simulation import simulate
from cristae.formats.trained.model import write_model
from cristae.genome import Record
from cristae.hints import Hint, Pin


@cache
def started():
    """A document whose curated genes are the predicted ones, and its analysis."""
    options = {"families": ("cob", "cox1"), "orfs": 0, "introns": 3, "spacer": 200, "code": 3}
    genome = simulate(load_model("yeast"), seed=1, **options).record.genome
    document = Document.of(Record(genome), model=prediction.model_used("yeast"))
    analysis = prediction.analyse(document)
    for gene in prediction.decode(document, analysis).genes:
        document = edits.accept(document, gene).document
    return document, analysis


def spliced():
    return max(started()[0].features, key=lambda each: len(each.shape.exons))


def test_a_drawn_hint_reuses_the_alignments_and_gives_the_same_result():
    document, analysis = started()
    assert prediction.analyse(document, analysis).lattice is analysis.lattice
    drawn = edits.draw_hint(document, Hint.of_gene(spliced().shape, "").intervals).document
    quick, slow = prediction.analyse(drawn, analysis), prediction.analyse(drawn)
    assert quick.alignments is analysis.alignments
    assert quick.lattice.hints == slow.lattice.hints
    assert drawn.hints[0] in prediction.decode(drawn, quick).respected_hints


def test_alignments_are_not_reused_for_another_sequence_code_or_model():
    document, analysis = started()
    genome = document.genome
    others = genome.rotated(5), replace(genome, code=4), replace(genome, circular=False)
    for annotator, other in [
        *(("yeast", each) for each in others),
        ("fungi", genome),
    ]:
        fresh = Annotator(annotator).analyse(other, earlier=analysis)
        assert fresh.alignments is not analysis.alignments
    chosen = Annotator().analyse(genome, earlier=analysis)
    assert chosen.model_chosen and not analysis.model_chosen


@pytest.mark.parametrize("flipped", [False, True])
def test_the_gene_settles_around_a_corrected_edge_and_a_second_correction_replaces_it(flipped):
    document, analysis = started()
    id = spliced().id
    if flipped:
        document = edits.reverse_complement(document).document
        analysis = prediction.analyse(document)
    edge = document.find(id).shape.exons[0].end
    for position in (edge - 4, edge - 7):
        moved = edits.move_edge(document, id, 0, position, left=False).document
        settled = prediction.settle_edge(moved, analysis, id, 0, left=False)
        document = settled.adopted.document
        assert settled.pinned.document.features == moved.features
        assert len(document.pins) == 1
        assert position in [document.genome.wrap(exon.end) for exon in settled.gene.exons]
        assert document.find(id).shape.exons == settled.gene.exons
        assert flaw(document.genome, settled.gene) == ""


def test_pins_that_conflict_with_a_correction_are_named():
    document, analysis = started()
    gene = spliced().shape
    forbidden = edits.add_pin(document, Pin.site(gene, 0, left=False, required=False)).document
    with pytest.raises(PinConflictError, match=r"forbid the .*; require intron"):
        prediction.settle_intron(forbidden, analysis, spliced().id, 0)


def test_the_weight_of_an_aligners_hint_survives_its_renumbering():
    document, analysis = started()
    hint = analysis.lattice.hints[0]
    tuned = edits.set_bonuses(document, document.bonuses.reweighted(hint, -7)).document
    moved = edits.move_origin(tuned, hint.span.end + 20).document
    lattice = prediction.analyse(moved).lattice
    ((found, weight),) = prediction.bonuses_for(moved, lattice).weights.items()
    assert (found in lattice.hints, weight, len(found.span)) == (True, -7, len(hint.span))


def test_a_project_decodes_alike_after_the_users_model_is_gone(tmp_path):
    document, analysis = started()
    write_model(replace(load_model("yeast"), name="mine"), tmp_path / "mine.model")
    document = edits.set_model(document, prediction.model_used(tmp_path / "mine.model")).document
    Project([document], recovery=tmp_path).save(tmp_path / "work.cristae")
    (tmp_path / "mine.model").unlink()
    (opened,) = Project.open(tmp_path / "work.cristae", recovery=tmp_path).documents
    again = prediction.analyse(opened)
    assert (again.model.name, prediction.notices(opened)) == ("mine", [])
    assert prediction.decode(opened, again).genes == prediction.decode(document, analysis).genes


@pytest.mark.parametrize(
    ("used", "notice"),
    [(ModelUsed("yeast", "0"), "has changed since"), (ModelUsed("moss", "0"), "cannot use")],
)
def test_a_changed_or_missing_shipped_model_is_said_and_the_document_decodes(used, notice):
    document = replace(started()[0], model=used)
    (said,) = prediction.notices(document)
    assert notice in said
    assert prediction.decode(document, prediction.analyse(document)).genes


def test_open_choices_are_filled_in_from_the_analysis():
    document = Document.of(Record(replace(started()[0].genome, code=None)))
    analysis = prediction.analyse(document)
    chosen = prediction.with_choices(document, analysis)
    assert (chosen.genome, prediction.notices(chosen)) == (analysis.genome, [])
    assert load_model(chosen.model.name) is analysis.model
    assert prediction.analyse(chosen, analysis).lattice is analysis.lattice


def test_a_fragment_and_a_wrong_code_are_problems():
    document, analysis = started()
    gene = next(each for each in document.features if each.name == "cox1")
    first = gene.span.start + 1
    short = edits.set_coordinates(document, gene.id, f"{first}..{first + 29}").document
    assert gene.id in [p.subject for p in problems(short, analysis) if p.reason is Reason.LENGTH]
    standard = edits.set_code(document, 1).document
    found = problems(standard, prediction.analyse(standard))
    (wrong,) = [each for each in found if each.reason is Reason.WRONG_CODE]
    assert wrong.fix.edit(standard).document.genome.code != 1


def test_disagreements_have_their_stretches_a_confidence_and_a_fix():
    document, analysis = started()
    posterior, gene = prediction.decode(document, analysis).posterior(), spliced()
    assert disagreements(document, posterior) == ()
    edge = gene.shape.exons[0].end
    edited = edits.move_edge(document, gene.id, 0, edge + 3, left=False).document
    (found,) = disagreements(edited, posterior)
    assert [(d.span.start, len(d.span), d.own, d.rival) for d in found.differences] == [
        (document.genome.wrap(edge), 3, "exon", "intron")
    ]
    assert found.confidence == posterior.confidence(gene.shape).gene
    assert found.fix.edit(edited).document.genes == document.genes
    (absent,) = disagreements(edits.delete(document, gene.id).document, posterior)
    assert (absent.curated, absent.predicted) == (None, gene.shape)


def test_the_released_forecast_has_proposals_with_negative_ids_that_can_be_adopted():
    document, analysis = started()
    found = forecast(document, analysis, prediction.decode(document, analysis))
    ids = [each.id for each in found.described]
    assert len(set(ids)) == len(ids) > 0 > max(ids)
    assert set(found.proposals) <= set(found.described)
    promoted = edits.promote(Document(document.genome), found.genes[0], found.described).document
    assert [(each.id, each.gene) for each in promoted.features] == [(1, found.genes[0])]
