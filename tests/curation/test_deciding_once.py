"""Questions, the one queue and the offers of a set, on genomes with known right answers."""

from dataclasses import replace

import pytest

from cristae.curation import Status, edits
from cristae.curation.genome_set.decisions import (
    decided,
    decided_for_all,
    decision_in,
    verdict_of,
    without_feature,
)
from cristae.curation.genome_set.members import Member
from cristae.curation.genome_set.questions import Topic
from cristae.curation.genome_set.review import SetReview
from cristae.reports.answers import question_text, worded_answers
from support.genome_sets import ACCEPTOR, EARLY, Relative, predicting

KIN = [
    Relative("a"),
    Relative("b", reverse=True),
    Relative("c", origin=300),
    Relative("d", reverse=True, origin=500),
]


def questions(review, index):
    reviewed, row = review.row_of(index, review.members[index].genes[0])
    return reviewed, reviewed.questions[row]


def answered(review, index, answer):
    reviewed, (question, *_) = questions(review, index)
    return decided(review.members[index], verdict_of(reviewed, question, answer)).document


def curated(document):
    return [(each.gene.exons, each.status) for each in document.features]


def followed(review, index, document):
    offers = decision_in(review, index, document).offers()
    changes = decided_for_all(review.members, (each.verdict for each in offers if each.advised))
    return {at: curated(change.document) for at, change in changes.items()}


def listed(review):
    return [(item.topic, sorted(item.indices)) for item in review.items if item.questions]


def test_the_same_doubt_is_one_item_whichever_answer_leads_and_the_worst_comes_first():
    a, b, c, d = KIN
    flipped = c.member(c.gene(EARLY, chance=0.6), c.gene(chance=0.35))
    junction = d.member(d.gene(chance=0.3), d.gene(acceptor=ACCEPTOR - 12, chance=0.2))
    members = [a.unsure_of_its_start(), b.unsure_of_its_start(), flipped, junction]
    review = SetReview([*members, Relative("e").member()])
    assert listed(review) == [(Topic.SPLICING, [3]), (Topic.START, [0, 1, 2]), (Topic.PLAIN, [4])]
    assert question_text(questions(review, 3)[1][0]) == "cox3: which junction for intron 1?"


def test_a_question_is_put_in_words_counts_and_percentages():
    review = SetReview([KIN[0].unsure_of_its_start(), *(each.member() for each in KIN[1:])])
    (question,) = questions(review, 0)[1]
    assert question_text(question) == "cox3: which start?"
    assert [each[:3] for each in worded_answers(question, review.members[0], None, last=True)] == [
        ("ATG 228", "70%", "as in 3 of 3 relatives (none accepted)"),
        ("ATG 204", "25%", "8 residues longer than any relative"),
    ]


def test_a_sure_gene_is_asked_about_if_its_relatives_start_elsewhere():
    early = [each.member(each.gene(EARLY, chance=0.99)) for each in KIN[1:]]
    review = SetReview([KIN[0].member(), *early])
    assert listed(review)[0] == (Topic.START, [0])
    assert curated(answered(review, 0, 1)) == [(KIN[0].gene(EARLY).exons, Status.ACCEPTED)]


@pytest.mark.parametrize("source", range(4))
@pytest.mark.parametrize("answer", [0, 1])
def test_an_answer_is_offered_on_either_strand_and_over_the_origin(source, answer):
    review = SetReview([each.unsure_of_its_start() for each in KIN])
    expected = {
        at: [((each.gene(EARLY) if answer else each.gene()).exons, Status.ACCEPTED)]
        for at, each in enumerate(KIN)
        if at != source
    }
    assert followed(review, source, answered(review, source, answer)) == expected


@pytest.mark.parametrize("source", range(4))
@pytest.mark.parametrize("change", [{"start": EARLY}, {"acceptor": ACCEPTOR - 12}])
def test_a_correction_by_hand_is_carried_to_sure_genes_and_accepts_none(source, change):
    review = SetReview([each.member() for each in KIN])
    document = edits.promote(review.members[source].document, KIN[source].gene(**change)).document
    assert followed(review, source, document) == {
        at: [(each.gene(**change).exons, Status.UNREVIEWED)]
        for at, each in enumerate(KIN)
        if at != source
    }


def test_nothing_is_offered_where_the_start_codon_is_lacking_or_the_gene_is_accepted():
    lacking, done = Relative("x", early_start="CCG").member(), KIN[1].member()
    accepted = Member(edits.accept(done.document, KIN[1].gene()).document, done.annotation)
    review = SetReview([KIN[0].unsure_of_its_start(), lacking, accepted, KIN[2].member()])
    offers = decision_in(review, 0, answered(review, 0, 1)).offers()
    assert [each.verdict.copy.index for each in offers] == [3]


def test_a_correction_that_would_put_a_stop_in_a_relative_is_not_offered():
    spoilt = Relative("b")
    bases = spoilt.genome.sequence
    at = ACCEPTOR - 9
    spoilt.genome = replace(spoilt.genome, sequence=bases[:at] + "TAA" + bases[at + 3 :])
    review = SetReview([KIN[0].member(), spoilt.member(), KIN[2].member()])
    document = edits.promote(review.members[0].document, KIN[0].gene(acceptor=ACCEPTOR - 12))
    assert set(followed(review, 0, document.document)) == {2}


def test_a_gene_with_two_doubts_is_accepted_only_by_the_second_answer():
    def twice_unsure(own):
        rivals = own.gene(EARLY, chance=0.3), own.gene(acceptor=ACCEPTOR - 12, chance=0.1)
        return own.member(own.gene(chance=0.5), *rivals)

    review = SetReview([twice_unsure(KIN[0]), twice_unsure(KIN[3]), KIN[2].unsure_of_its_start()])
    first = answered(review, 0, 0)
    assert (curated(first), [pin.title for pin in first.pins]) == ([], ["the start of cox3"])
    assert followed(review, 0, first) == {1: [], 2: [(KIN[2].gene().exons, Status.ACCEPTED)]}
    review = SetReview([Member(first, review.members[0].annotation), *review.members[1:]])
    assert [each.topic for each in questions(review, 0)[1]] == [Topic.SPLICING]
    assert curated(answered(review, 0, 0)) == [(KIN[0].gene().exons, Status.ACCEPTED)]


def test_a_rejection_is_advised_only_where_the_doubt_is_the_same():
    members = [each.member(each.gene(chance=0.6)) for each in KIN[:2]]
    review = SetReview([*members, KIN[2].member()])
    document = answered(review, 0, 1)
    assert Member(document, members[0].annotation).genes == ()
    offers = decision_in(review, 0, document).offers()
    assert sorted((e.verdict.copy.index, e.verdict.rejected, e.advised) for e in offers) == [
        (1, True, True),
        (2, True, False),
    ]


def doubled(relative):
    """The genome twice over, with a copy of the gene in each half."""
    genome, one = relative.genome, relative.gene(chance=0.6)
    twice = replace(genome, sequence=2 * genome.sequence)
    return predicting(twice, (one, one.shifted(len(genome), twice)))


def test_rejecting_a_spare_copy_is_not_offered_to_a_genome_that_has_one():
    review = SetReview([doubled(KIN[0]), KIN[1].member(KIN[1].gene(chance=0.6)), doubled(KIN[2])])
    offers = decision_in(review, 0, answered(review, 0, 1)).offers()
    assert [(each.verdict.copy.index, each.verdict.rejected) for each in offers] == [(2, True)]


def test_a_gene_that_was_accepted_long_ago_can_still_be_offered():
    own = KIN[0].member()
    document = edits.accept(own.document, KIN[0].gene(EARLY)).document
    review = SetReview([Member(document, own.annotation), KIN[1].member()])
    earlier = without_feature(review, 0, document.features[0].id)
    assert followed(earlier, 0, document) == {1: [(KIN[1].gene(EARLY).exons, Status.ACCEPTED)]}


def test_a_renamed_gene_stays_in_the_queue():
    member = KIN[0].member()
    _, document, id = edits.promote(member.document, KIN[0].gene())
    renamed = Member(edits.rename(document, id, "mystery").document, member.annotation)
    assert "mystery" in [item.name for item in SetReview([renamed]).items if item.questions]
