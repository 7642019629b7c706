from dataclasses import replace

import pytest

from cristae.curation import Document, History, Status, edits
from cristae.errors import CristaeError, EditError
from cristae.formats.records import read_records
from cristae.formats.writing import write
from cristae.genome import Confidence, Gene, Record, Span, Strand
from cristae.hints import Hint, Interval, Label, Labelling, Pin
from support.curating import (
    COB,
    COX1,
    COX1_PROTEIN,
    ORF,
    TRNA,
    assert_in_step,
    document,
    locations,
    record,
)


def bare():
    return Document.of(Record(record().genome))


def sure(gene, probability):
    return replace(gene, confidence=Confidence(probability, (), ()))


def test_an_opened_record_exports_untouched():
    assert document().record() == record()
    assert [len(each.companions) for each in document().features] == [0, 7, 0, 1, 0, 0]


def test_an_edit_leaves_the_other_features_and_their_order_alone():
    edited = edits.move_edge(document(), COB, 0, 603, left=True).document.record()
    assert edited.features[:-1] == record().features[:-1]
    assert edited.header == record().header
    assert len(edited.features) == len(record().features)


def test_new_features_are_exported_by_position_with_their_gene():
    shape = Gene("rns", Strand.REVERSE, (Span(340, 360), Span(370, 390)))
    created = edits.create(document(), "rRNA", shape, [("product", "small\nsubunit")])
    features = created.document.record().features
    assert [each.kind for each in features[10:14]] == ["gene", "rRNA", "intron", "gene"]
    assert features[11].qualifiers == (("gene", "rns"), ("product", "small subunit"))
    assert edits.delete(created.document, created.subject).document.record() == record()


def test_names_and_marks_reach_the_companions_but_not_an_introns_orf():
    edited = edits.rename(document(), COX1, "ND2").document
    edited = edits.set_qualifier(edited, COX1, "product", ["other"]).document
    edited = edits.set_pseudo(edited, COX1, True).document
    gene = edited.find(COX1)
    assert gene.name == "nad2"
    assert {(m.get("gene"), m.has("pseudo")) for m in gene.members} == {("ND2", True)}
    assert gene.members[1].get("product") == "other"
    assert not gene.has("translation")
    assert edited.find(ORF) == document().find(ORF)
    restored = edits.set_pseudo(edited, COX1, False).document
    assert restored.find(COX1).get("translation") == COX1_PROTEIN


def test_a_recoded_codon_counts_until_it_leaves_the_frame():
    edited = edits.set_qualifier(document(), COX1, "transl_except", ["(pos:201..203,aa:Sec)"])
    assert edited.document.find(COX1).get("translation")[19:22] == "AUG"
    cut = edits.remove_exon(edited.document, COX1, 1).document.find(COX1).feature
    assert not cut.has("transl_except")
    assert cut.get("translation") == COX1_PROTEIN.replace("G", "")


def test_accepting_makes_a_gene_once_and_keeps_what_was_said_of_it(view):
    gene = view.document.find(COX1).shape
    made = edits.accept(edits.delete(view.document, COX1).document, gene)
    assert made.document.find(made.subject).status is Status.ACCEPTED
    assert [m.kind for m in made.document.find(made.subject).members] == [
        "gene", "CDS", "intron", "intron",
    ]  # fmt: skip
    assert edits.accept(made.document, gene).document == made.document
    shorter = edits.remove_exon(view.document, COX1, 1).document.find(COX1).shape
    promoted = edits.promote(view.document, shorter)
    assert (promoted.subject, promoted.document.find(COX1).shape) == (COX1, shorter)
    assert promoted.document.find(COX1).get("protein_id") == "X1.1"
    assert_in_step(promoted.document)


def test_accepting_the_confident_never_changes_a_curated_gene():
    cox1, orf, cob = record().genes
    mine = edits.remove_exon(edits.promote(bare(), cox1).document, 1, 1).document
    change = edits.accept_confident(mine, [sure(cox1, 1), sure(orf, 0.5), sure(cob, 0.99)])
    assert change.name == "Accept 1 confident gene"
    assert change.document.features[0] == mine.features[0]
    assert change.document.genes[1:] == (cob,)
    with pytest.raises(EditError, match="no gene"):
        edits.accept_confident(change.document, [sure(cob, 1)])


def test_a_hint_becomes_a_gene_or_mends_the_gene_under_it(view):
    gene = view.document.find(COX1).shape
    without = edits.delete(view.document, COX1).document
    made = edits.promote_hint(without, Hint.of_gene(gene, "reads"))
    assert made.document.find(made.subject).shape == gene
    left = view.span(248, 309).start
    labels = ((0, 3, Label.EXON), (3, 58, Label.INTRON), (58, 61, Label.EXON))
    junction = Hint(
        tuple(Interval(Span(left + a, left + b), what) for a, b, what in labels), "reads"
    )
    mended = view.back(edits.promote_hint(view.document, junction))
    assert locations(mended, COX1)[2] == "CDS join(101..160,201..251,307..330)"


def test_a_new_code_translates_every_gene_afresh():
    edited = edits.set_code(document(), 3).document
    assert edited.find(COB).get("translation") == "M" + "T" * 28
    assert edited.find(COB).get("transl_table") == "3"


@pytest.mark.parametrize(
    "edit", [edits.reverse_complement, lambda each: edits.move_origin(each, 230)]
)
def test_everything_follows_the_sequence(edit):
    gene, start = document().find(COX1).shape, document()
    start = edits.draw_hint(start, Hint.of_gene(gene, "").intervals).document
    start = edits.set_bonuses(start, start.bonuses.reweighted(start.hints[0], 3)).document
    start = edits.add_pin(start, Pin.exon(gene, 1)).document
    moved = edit(start).document
    labelling = Labelling(moved.genome, [moved.find(COX1).shape])
    assert moved.genes == moved.reference != start.genes
    assert moved.genes[0].protein(moved.genome, moved.code) == COX1_PROTEIN
    assert labelling.first_break(moved.hints[0]) is None
    assert labelling.first_break(moved.pins[0].pattern) is None
    assert moved.bonuses.weights == {moved.hints[0]: 3}
    assert moved.find(TRNA).get("anticodon") != start.find(TRNA).get("anticodon")
    assert_in_step(moved)


@pytest.mark.parametrize(
    ("edit", "why"),
    [
        (
            lambda d: edits.set_topology(edits.move_origin(d, 650).document, circular=False),
            "in cob",
        ),
        (lambda d: edits.move_origin(edits.set_topology(d, circular=False).document, 5), "linear"),
        (lambda d: edits.set_code(d, 7), "no genetic code 7"),
        (lambda d: edits.set_qualifier(d, COX1, "translation", ["MA"]), "follows from the exons"),
        (lambda d: edits.set_qualifiers(d, COX1, [("codon_start", "2")]), "follows from the exons"),
        (lambda d: edits.set_qualifier(d, COX1, "two words", ["x"]), "no qualifier"),
        (lambda d: edits.rename(d, COX1, " "), "empty"),
        (lambda d: edits.create(d, "no kind", d.genes[0]), "no kind of feature"),
        (lambda d: edits.draw_hint(d, []), "needs an interval"),
        (lambda d: edits.draw_hint(d, [Interval(Span(0, 901), Label.EXON)]), "does not fit"),
        (lambda d: edits.remove_pin(d, Pin.gene(d.genes[0])), "no longer there"),
    ],
)
def test_an_impossible_edit_says_why(edit, why):
    with pytest.raises(CristaeError, match=why):
        edit(document())


def test_history_names_its_steps_and_makes_one_of_a_drag():
    history, drag = History(document()), object()
    for position in (603, 606, 609):
        history.apply(edits.move_edge(history.document, COB, 0, position, left=True), drag)
    dragged = history.document
    history.apply(edits.set_bonuses(dragged, dragged.bonuses.updated({"genes": 2})))
    history.apply(edits.add_pin(history.document, Pin.gene(dragged.genes[0], required=False)))
    assert history.done == (
        "Move the 3' end of exon 1 of cob",
        "Change the bonuses",
        "Forbid cox1",
    )
    history.undo(), history.undo()
    assert history.document == dragged
    history.undo()
    assert history.document == document()
    with pytest.raises(EditError, match="nothing to undo"):
        history.undo()
    assert history.redo().subject == COB
    history.apply(edits.delete(history.document, COB), drag)
    assert (len(history.done), history.undone) == (2, ())


def test_a_drag_that_ends_where_it_began_is_no_step():
    history = History(edits.promote(bare(), record().genes[2]).document)
    for position in (603, 600):
        history.apply(edits.move_edge(history.document, 1, 0, position, left=True), "drag")
    assert history.done == ()


@pytest.mark.parametrize("ending", ["gb", "embl", "gff3"])
def test_an_edited_gene_is_in_step_after_export(view, tmp_path, ending):
    edited = edits.add_intron(view.document, COX1, view.span(220, 241)).document
    write([edited.record()], tmp_path / f"out.{ending}")
    again = Document.of(*read_records(tmp_path / f"out.{ending}"))
    (cox1,) = [each for each in again.features if each.name == "cox1"]
    assert locations(again, cox1.id) == locations(edited, COX1)
    assert cox1.get("translation") == COX1_PROTEIN.replace("G", "", 7)
    assert_in_step(again)
