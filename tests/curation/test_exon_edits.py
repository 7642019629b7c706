import pytest

from cristae.curation import edits
from cristae.curation.coordinates import format_coordinates
from cristae.errors import EditError
from cristae.genome import Span, Strand
from support.curating import (
    COB,
    COX1,
    COX1_PROTEIN,
    ODD,
    ORF,
    TRNA,
    assert_in_step,
    document,
    locations,
)


def cds(view, change, id=COX1):
    assert_in_step(change.document)
    back = view.back(change)
    return back.find(id).location(back.genome)


def test_moving_an_edge_moves_the_companions_and_the_translation(view):
    change = edits.move_edge(view.document, COX1, 1, view.at(257), left=view.left(False))
    back = view.back(change)
    assert change.name == "Move the 3' end of exon 2 of cox1"
    assert locations(back, COX1) == [
        "gene 91..340",
        "mRNA join(91..160,201..257,301..340)",
        "CDS join(101..160,201..257,301..330)",
        "exon 91..160",
        "intron 161..200",
        "exon 201..257",
        "intron 258..300",
        "exon 301..340",
    ]
    assert back.find(COX1).get("translation") == COX1_PROTEIN.replace("G", "", 1)
    assert back.find(COX1).get("home_made") == "a=b; c"
    assert back.find(COX1).companions[3].get("note") == "group IB"


def test_the_gene_and_mrna_grow_once_the_cds_passes_their_ends(view):
    first = view.index(0, 3)
    change = edits.move_edge(view.document, COX1, first, view.at(70), left=view.left(True))
    assert locations(view.back(change), COX1)[:2] == [
        "gene 71..340",
        "mRNA join(71..160,201..260,301..340)",
    ]


def test_an_intron_moves_whole(view):
    change = edits.move_intron(view.document, COX1, view.index(0, 2), view.span(163, 203).start)
    assert cds(view, change) == "join(101..163,204..260,301..330)"


def test_introns_and_exons_come_and_go(view):
    start = view.document
    added = edits.add_intron(start, COX1, view.span(220, 241))
    assert cds(view, added) == "join(101..160,201..220,242..260,301..330)"
    numbers = [m.get("number") for m in view.back(added).find(COX1).companions[2:]]
    assert numbers == ["1", "1", "2", "2", "3", "3", "4"]
    assert (
        cds(view, edits.remove_intron(start, COX1, view.index(1, 2))) == "join(101..160,201..330)"
    )
    assert cds(view, edits.remove_exon(start, COX1, 1)) == "join(101..160,301..330)"
    inner = edits.add_exon(start, COX1, view.span(270, 273))
    assert cds(view, inner) == "join(101..160,201..260,271..273,301..330)"
    outer = edits.add_exon(start, COX1, view.span(30, 36))
    assert cds(view, outer) == "join(31..36,101..160,201..260,301..330)"


def test_splitting_keeps_both_frames_and_merging_restores_the_gene(view):
    split = edits.split(view.document, COX1, view.at(231))
    second = split.document.find(split.subject)
    assert cds(view, split) == "join(101..160,201..231)"
    assert cds(view, split, second.id) == "join(<232..260,301..330)"
    assert second.get("translation") == "G" * 9 + "P" * 9
    assert not second.has("protein_id")
    for kept, gone in ((COX1, second.id), (second.id, COX1)):
        merged = edits.merge(split.document, kept, gone)
        assert cds(view, merged, kept) == "join(101..160,201..260,301..330)"
        assert merged.document.find(kept).get("translation") == COX1_PROTEIN
        assert len(merged.document.features) == len(view.document.features)


def test_starts_run_from_the_stop_upstream_through_the_gene(view):
    starts = edits.starts(view.document, COX1)
    assert [(start.codon, start.shift) for start in starts] == [
        ("ATG", 9),
        ("ATG", 0),
        ("ATG", -30),
    ]
    earlier, later = (edits.choose_start(view.document, COX1, s.position) for s in starts[::2])
    assert cds(view, earlier) == "join(92..160,201..260,301..330)"
    assert later.document.find(COX1).get("translation") == COX1_PROTEIN[10:]


def test_an_open_start_keeps_its_frame_when_it_moves(view):
    marked = edits.set_partial(view.document, COX1, start=True, stop=False).document
    change = edits.move_edge(marked, COX1, view.index(0, 3), view.at(104), left=view.left(True))
    assert cds(view, change) == "join(<105..160,201..260,301..330)"
    assert change.document.find(COX1).get("translation") == COX1_PROTEIN[2:]


def test_shown_coordinates_read_back(view):
    marked = edits.set_partial(view.document, COX1, start=False, stop=True).document
    text = format_coordinates(marked.genome, marked.find(COX1).shape)
    assert edits.set_coordinates(marked, COX1, text).document == marked


@pytest.mark.parametrize(
    ("text", "location"),
    [
        ("10-40, 60 \u2013 90", "join(10..40,60..90)"),
        ("join(10..40,160..190)", "join(10..40,160..190)"),
        ("complement(<10..>40)", "complement(<10..>40)"),
        ("880..20; 50..70", "join(880..900,1..20,50..70)"),
        ("join(880..900,1..20)", "join(880..900,1..20)"),
    ],
)
def test_typed_coordinates(text, location):
    edited = edits.set_coordinates(document(), TRNA, text).document
    assert edited.find(TRNA).location(edited.genome) == location
    assert not edited.find(TRNA).has("anticodon")
    assert_in_step(edited)


def test_a_trna_takes_an_intron_and_keeps_its_anticodon():
    edited = edits.add_intron(document(), TRNA, Span(440, 450)).document
    assert locations(edited, TRNA) == [
        "gene 401..470",
        "tRNA join(401..440,451..470)",
        "intron 441..450",
    ]
    assert edited.find(TRNA).get("anticodon") == "(pos:433..435,aa:Lys)"


def test_a_stop_is_completed_by_polyadenylation_only_under_an_animal_code():
    short = edits.move_edge(document(), COX1, 2, 328, left=False).document
    assert not short.find(COX1).has("transl_except")
    animal = edits.set_code(short, 5).document
    assert animal.find(COX1).get("transl_except") == "(pos:328,aa:TERM)"
    whole = edits.move_edge(animal, COX1, 2, 330, left=False).document
    assert not whole.find(COX1).has("transl_except")


@pytest.mark.parametrize(
    ("edit", "why"),
    [
        (lambda d: edits.move_edge(d, COX1, 0, 200, left=False), "would meet"),
        (lambda d: edits.move_edge(d, COX1, 0, 160, left=True), "no base left"),
        (lambda d: edits.move_edge(d, COX1, 3, 10, left=True), "no such exon"),
        (lambda d: edits.reshape(d, ODD, d.find(COB).shape), "is in 2 pieces"),
        (lambda d: edits.move_edge(d, 99, 0, 10, left=True), "no longer there"),
        (lambda d: edits.add_intron(d, COX1, Span(150, 170)), "inside one exon"),
        (lambda d: edits.add_exon(d, COX1, Span(150, 170)), "overlaps"),
        (lambda d: edits.remove_exon(d, COB, 0), "only this exon"),
        (lambda d: edits.split(d, COX1, 100), "inside it"),
        (lambda d: edits.merge(d, COX1, COB), "opposite strands"),
        (lambda d: edits.merge(d, ORF, TRNA), "is a tRNA"),
        (lambda d: edits.choose_start(d, COX1, 101), "no start codon in frame at 102"),
        (lambda d: edits.starts(d, TRNA), "no start codon"),
        (lambda d: edits.set_coordinates(d, COB, "ten..20"), "'ten' is not a position"),
        (lambda d: edits.set_coordinates(d, COB, ""), "FIRST..LAST"),
        (lambda d: edits.set_coordinates(d, COB, "1..1,000"), "1,000 is not on ring"),
        (lambda d: edits.set_coordinates(d, COB, "1..50, 40..90"), "out of order"),
        (
            lambda d: edits.move_edge(
                edits.set_topology(d, circular=False).document, COB, 0, 901, left=False
            ),
            "off the sequence",
        ),
    ],
)
def test_an_impossible_edit_says_why(edit, why):
    with pytest.raises(EditError, match=why):
        edit(document())


def test_the_strand_can_be_typed():
    edited = edits.set_coordinates(document(), COB, "601..690", strand=Strand.FORWARD).document
    assert locations(edited, COB) == ["CDS 601..690"]
    assert_in_step(edited)
