from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import pytest

from cristae.annotation.analysis import Analysis
from cristae.annotation.predict import predict
from cristae.curation import Document, edits, prediction
from cristae.curation.disputes.finding import find_disputes
from cristae.curation.disputes.siding import take_side
from cristae.curation.disputes.thresholds import HIGHEST_BONUS, thresholds
from cristae.errors import EditError
from cristae.genome import Span, Strand
from cristae.hints import Hint, Interval, Label, Labelling
from cristae.hints.reads import Junction, Mismatch
from cristae.reports.disputes import statement, support_text
from cristae_workbench.request import Request, load
from support import curating, read_sets
from support.cases import solved_case
from support.curating import COX1
from support.enumeration import respects

LABELS = {
    "e": Label.EXON,
    "i": Label.INTRON,
    "x": Label.INTERGENIC,
    "g": Label.EXON | Label.INTRON,
    "u": Label.EXON | Label.INTERGENIC,
}


def hint(text, group="mine", weight=1.0, name="", strand=Strand.FORWARD):
    """From edges with labels between them, as "150 e 160 i 200"."""
    words = text.split()
    edges = list(map(int, words[::2]))
    parts = (
        Interval(Span(start, end), LABELS[label], None if label == "x" else strand)
        for start, end, label in zip(edges, edges[1:], words[1::2], strict=False)
    )
    return Hint(tuple(parts), group, weight, name=name)


def ring(*hints, origin=0, flipped=False, **fields):
    """The curated circle, whose cox1 is 100..160, 200..260, 300..330."""
    document = replace(curating.document(), model=prediction.model_used("fungi"), **fields)
    document = edits.add_hints(document, hints, {each.group: 2.0 for each in hints}).document
    document = edits.set_sought(edits.move_origin(document, origin).document, ()).document
    return edits.reverse_complement(document).document if flipped else document


def judge(document, **options):
    made = prediction.predict(document, prediction.analyse(document))
    return made, find_disputes(document, made, **options)


def said(found):
    return [statement(place.chief, found.genome) for place in found.places]


def sided(document, made, testimony):
    return take_side(document, made.decoding, testimony, partial(statement, genome=made.genome))


CLAIMS = {
    "cox1 starts 9 bases earlier": "90 x 91 e 160 i 200 e 260 i 300 e 330 x 331",
    "cox1 starts 30 bases later": "129 x 130 e 150",
    "cox1 starts at least 6 bases earlier": "94 e 150",
    "cox1 intron 1 begins 3 bases later": "150 e 163 i 200 e 210",
    "cox1 lacks intron 2": "240 e 320",
    "cox1 lacks exon 2": "150 e 160 i 300 e 310",
    "cox1 has an intron of 30 bases": "205 e 215 i 245 e 255",
    "cox1 has an exon of 3 bases in intron 2": "255 e 260 i 280 e 283 i 300 e 305",
    "cox1 intron 2 is not spliced out": "250 u 270",
    "cox1: 18 bases of exon 2 are in an intron": "203 e 209 g 221 i 239 g 251 e 257",
    "cox1: 10 bases of exon 1 are in no gene": "120 x 130",
    "orf19 is a gene, of 19 codons": "749 x 750 e 810 x 811",
    "an intron of 40 bases lies here, outside any gene": "750 e 760 i 800 e 810",
}


@pytest.mark.parametrize(("origin", "flipped"), [(0, False), (0, True), (97, False), (270, True)])
def test_each_kind_of_claim_is_put_in_words_on_either_strand_and_over_the_origin(origin, flipped):
    hints = [hint(text, f"g{number}") for number, text in enumerate(CLAIMS.values())]
    document = ring(*hints, origin=origin, flipped=flipped)
    made, _ = judge(document)
    for own, words in zip(document.hints, CLAIMS, strict=True):
        assert said(find_disputes(replace(document, hints=(own,)), made)) == [words]


def test_hints_that_say_one_thing_make_one_row_and_the_strongest_place_is_first():
    _, found = judge(
        ring(
            hint("90 x 91 e 160 i 200 e 260 i 300 e 330 x 331", "other", 0.1),
            hint("94 e 150", "other"),
            hint("90 x 91 e 120", "second"),
            hint("120 e 163 i 200 e 260 i 300 e 320", "second", 3),
            hint("150 e 166 i 200 e 210", "other"),
            hint("250 e 260 i 300 e 310", "other"),
        )
    )
    junction, start = found.places
    assert said(found) == ["cox1 intron 1 begins 3 bases later", "cox1 starts 9 bases earlier"]
    assert [each.source for each in junction.testimonies] == ["second", "other"]
    assert statement(junction.of("other"), found.genome) == "cox1 intron 1 begins 6 bases later"
    assert (start.worth, len(start.of("other").hints)) == (pytest.approx(4.2), 2)
    assert [tally.disagree for tally in found.tallies.values()] == [2, 2]


def test_sources_that_have_the_place_as_annotated_oppose_a_claim():
    _, found = judge(
        ring(
            hint("150 e 163 i 200 e 210"),
            hint("155 e 160 i 200 e 205", "same"),
            hint("170 i 190", "indifferent"),
            hint("250 e 260 i 300 e 310", "elsewhere"),
        )
    )
    (place,) = found.places
    assert place.chief.opponents == ("same",)


@pytest.mark.parametrize(("weight", "listed"), [(0.05, 0), (0.5, 1), (1, 1)])
def test_a_light_hint_that_its_own_source_outweighs_is_no_disagreement(weight, listed):
    annotated = hint("155 e 160 i 200 e 205", weight=0.3 if weight < 1 else 5)
    _, found = judge(ring(annotated, hint("150 e 163 i 200 e 210", weight=weight)))
    assert len(found.places) == listed


@pytest.mark.parametrize("flipped", [False, True])
def test_a_lone_start_codon_is_called_one(flipped):
    _, found = judge(ring(replace(hint("270 e 273"), opens=True), flipped=flipped))
    assert said(found) == ["cox1: a gene starts here, in intron 2"]


def test_a_long_wrong_intron_does_not_swallow_the_places_inside_it():
    _, found = judge(ring(hint("40 e 50 i 390 e 395"), hint("150 e 163 i 200 e 210", weight=2)))
    assert len(found.places) == 2


def test_an_orf_in_an_intron_answers_for_its_own_hints_and_no_others():
    _, found = judge(ring(hint("164 x 165 e 195 x 196"), hint("140 e 170 i 200 e 210", "long")))
    assert said(found) == ["cox1 intron 1 begins 10 bases later"]
    assert found.tallies["mine"][:2] == (1, 0)


def test_evidence_that_is_switched_off_says_nothing_and_too_much_is_cut_short():
    hints = [hint(f"{at} x {at + 2}", weight=at) for at in range(104, 154, 10)]
    document = ring(*hints)
    made, found = judge(document, most_hints=2)
    assert [place.chief.span.start for place in found.places] == [144, 134]
    assert found.tallies["mine"].cut_short
    for bonuses, count in (
        (document.bonuses.reweighted(hints[0], 0), 4),
        (document.bonuses.switched("mine", on=False), 0),
    ):
        off = replace(document, bonuses=bonuses)
        assert len(find_disputes(off, prediction.predict(off, made.analysis)).places) == count


def test_reads_give_their_counts_and_a_wrong_base_is_corrected():
    library = read_sets.read_set()
    junctions = (*library.junctions[:2], Junction(Span(260, 300), Strand.FORWARD, 3))
    bases = (
        Mismatch(120, "T", "A", 36, 40),
        Mismatch(650, "", "T", 30, 60),
        Mismatch(660, "", "T", 31, 60),
    )
    library = replace(library, junctions=junctions, mismatches=bases)
    spliced = hint("254 e 257 i 300 e 303", library.name)
    # Unstranded reads give the annotated intron on the other strand too.
    turned = hint("157 e 160 i 200 e 203", library.name, strand=Strand.REVERSE)
    document = ring(spliced, turned, reads=(library,))
    made, found = judge(document)
    assert [(words, support_text(p.chief)) for words, p in zip(said(found), found.places)] == [  # noqa: B905
        ("cox1: the reads have A where the genome has T", "36 of 40 reads (90%)"),
        ("cob: the reads have T here, which the genome lacks", "31 of 60 reads (52%)"),
        ("cox1 intron 2 begins 3 bases earlier", "12 of 16 reads (75%)"),
    ]
    after = sided(document, made, found.places[0].chief).change.document
    assert after.genome.sequence[120] == "A"
    assert len(judge(after)[1].places) == 2


def test_a_c_that_rna_reads_have_as_t_is_noted_as_edited_and_the_genome_stays():
    library = replace(read_sets.read_set(), mismatches=(Mismatch(104, "C", "T", 10, 40),))
    document = ring(reads=(library,))
    made, found = judge(document)
    assert said(found) == [
        "cox1: the reads have T where the genome has C, as if edited from C to U"
    ]
    after = sided(document, made, found.places[0].chief).change.document
    assert after.genome == document.genome
    assert after.find(COX1).get("translation").startswith("MV")
    assert not judge(after)[1].places


def test_taking_a_side_alters_a_curated_gene_at_that_place_alone():
    document = ring(hint("90 x 91 e 160 i 200 e 257 i 300 e 330 x 331"))
    made, found = judge(document)
    (start,) = (place for place in found.places if place.chief.span.start < 100)
    after, caution = sided(document, made, start.chief)
    assert after.document.find(COX1).gene.exons == (Span(91, 160), Span(200, 260), Span(300, 330))
    assert caution == ""
    assert said(judge(after.document)[1]) == ["cox1 intron 2 begins 3 bases earlier"]


def test_a_claim_that_breaks_the_frame_is_taken_with_a_caution():
    document = ring(hint("205 e 215 i 246 e 255"))
    made, found = judge(document)
    after, caution = sided(document, made, found.places[0].chief)
    assert Span(215, 246) in after.document.find(COX1).gene.introns
    assert caution.startswith("cox1 is no sound gene now")


def test_a_second_decision_about_a_place_takes_back_the_first():
    subject = load(Request(example=True))[0]
    document = Document(subject.genome, sought=frozenset({"proteins"}))
    gene = next(g for g in judge(document)[0].genes if g.introns and g.strand is Strand.FORWARD)
    start, end = gene.introns[0].start, gene.introns[0].end
    texts = (f"{start - by - 3} e {start - by} i {end} e {end + 3}" for by in (3, 6))
    hints = [hint(text, group, 0.001) for text, group in zip(texts, "ab", strict=True)]
    document = edits.add_hints(document, hints).document
    for source, by in (("a", 3), ("b", 6)):
        made, found = judge(document)
        document = sided(document, made, found.places[0].of(source)).change.document
        assert len(document.pins) == 1 and not document.features
        assert Span(start - by, end) in [i for g in judge(document)[0].genes for i in g.introns]


def tiny_problems():
    for case in map(solved_case, range(80)):
        lattice = case.lattice
        if any(b[0] - a[1] <= 2 for s in case.annotations for g in s for a, b in pairwise(g.exons)):
            continue  # So short a gap is a frameshift, against which no hint speaks.
        made = predict(Analysis(lattice), case.bonuses)
        document = Document(lattice.genome, hints=lattice.hints, bonuses=case.bonuses)
        yield case, document, made, find_disputes(document, made)


def test_every_broken_hint_is_at_some_place_and_no_other_is():
    broken = 0
    for case, document, made, found in tiny_problems():
        lattice = case.lattice
        own = case.respected[np.argmax(case.scores())]
        against = {
            h for h, held in zip(lattice.hints, own, strict=True) if not held and h.weight > 0
        }
        broken += len(against)
        listed = {h for place in found.places for each in place.testimonies for h in each.hints}
        assert listed <= against
        for each in against:
            assert find_disputes(replace(document, hints=(each,)), made).places
    assert broken > 50


def test_a_threshold_is_where_enumeration_first_agrees():
    reached = 0
    for case, _, made, found in tiny_problems():
        size = len(made.genome)
        every = [each for place in found.places for each in place.testimonies if not each.rivals]
        for each, (bonus, wins) in thresholds(made.decoding, every).items():
            agrees = np.array([respects(g, each.says.pattern, size) for g in case.annotations])

            def margin(at, each=each, agrees=agrees, case=case):
                scores = case.scores(case.bonuses.updated({each.source: at}))
                return scores[agrees].max(initial=-np.inf) - scores[~agrees].max()

            low = case.bonuses.groups[each.source]
            assert all(margin(at) < 1e-6 for at in np.linspace(low, bonus - 1e-4, 30))
            assert margin(bonus + 1e-4) > 0 if wins else bonus == HIGHEST_BONUS
            reached += wins
    assert reached > 10


def test_after_taking_a_side_the_annotation_agrees_or_nothing_has_changed():
    taken = 0
    for _, document, made, found in tiny_problems():
        for each in (place.chief for place in found.places if not place.chief.rivals):
            try:
                after = sided(document, made, each).change.document
            except EditError:
                continue
            genes = after.genes or predict(made.analysis, after.bonuses, after.pins).genes
            pattern = each.says.pattern
            # A curated gene may be left out of frame, with a caution.
            parts = tuple(replace(p, phase=None) if after.genes else p for p in pattern.intervals)
            labelling = Labelling(made.genome, genes)
            assert labelling.first_break(replace(pattern, intervals=parts)) is None
            taken += 1
    assert taken > 30
