"""Correcting bases. The oracle gives each base a name, and sees where the names end up."""

import random
from dataclasses import replace

import numpy as np
import pytest
from Bio.Seq import Seq
from Bio.SeqFeature import Location

from cristae.curation import Document, History, edits
from cristae.curation.signals import SignalTrack
from cristae.errors import EditError
from cristae.genome import Feature, Gene, Genome, Record, Span, Strand
from cristae.genome.correction import Correction
from cristae.genome.record import Header
from cristae.hints import Hint, Interval, Label, Pin
from cristae.hints.imported import ImportedAnnotation
from cristae.hints.reads import DEPTH, Mismatch, Molecule, ReadSet, Strandedness
from cristae.hints.respect import Labelling
from support import curating
from support.curating import COX1, SIZE, TRNA, View


def reads_of(size, *mismatches, depth=None):
    depths = np.full(size, 40) if depth is None else depth
    packed = depths.astype(DEPTH).tobytes()
    return ReadSet("dna", Molecule.DNA, Strandedness.UNSTRANDED, 99, 99, packed, (), mismatches)


def furnished(view):
    """With something of every kind that has a place. A signal and the depth name each base."""
    document = view.document
    hints = tuple(Hint.of_gene(gene, "mine") for gene in document.genes)
    names = np.arange(SIZE)
    return replace(
        document,
        hints=hints,
        bonuses=document.bonuses.reweighted(hints[0], 7.0),
        pins=(Pin.gene(document.genes[0], required=False), Pin.gene(document.genes[-1])),
        signals=(SignalTrack("names", "", False, names.astype("<f4").tobytes()),),
        reads=(reads_of(SIZE, depth=names),),
        imported=(
            ImportedAnnotation("theirs", (), (replace(document.find(TRNA), companions=()),)),
        ),
    )


def positions(location, size):
    return [at for part in Location.fromstring(location, size, True).parts for at in part]


def covered(span, size):
    return [at % size for at in range(span.start, span.end)]


def random_edit(rng, document):
    """Near an edge or the origin as often as not. It differs from the old bases at both ends."""
    size, old = len(document.genome), document.genome.sequence * 2
    parts = [part.span for f in document.features for m in f.members for part in m.parts]
    edge = rng.choice([0, 0, *rng.sample([e for s in parts for e in (s.start, s.end)], 4)])
    start = (edge + rng.randint(-4, 2) if rng.random() < 0.7 else rng.randrange(size)) % size
    while True:
        count = rng.choice([0, 0, 1, 1, 2, 3, 7])
        bases, was = "".join(rng.choices("ACGT", k=rng.randint(0, 4))), old[start : start + count]
        if (was or bases) and was[:1] != bases[:1] and was[-1:] != bases[-1:]:
            return start, count, bases


def named_bases(sequence, start, count, bases):
    """Each new base's letter, its old position or None, and the old positions that it goes with."""
    size = len(sequence)
    cells = [[(letter, at, {at})] for at, letter in enumerate(sequence)]
    for n in range(count):
        at = (start + n) % size
        cells[at] = [(letter, at, {at}) for letter in bases[n : n + 1]]
    if count:
        last = (start + count - 1) % size
        cells[last] += [(letter, None, {last}) for letter in bases[count:]]
    else:
        cells[start][:0] = [(letter, None, {start, (start - 1) % size}) for letter in bases]
    return [base for cell in cells for base in cell]


@pytest.mark.parametrize("seed", range(60))
def test_everything_stays_on_the_bases_that_it_had(seed):
    rng = random.Random(seed)
    old = furnished(View(rng.random() < 0.5, rng.choice([0, 100, 130, 160, 329, 433, 650])))
    edit = random_edit(rng, old)
    new, named = edits.correct_bases(old, *edit).document, named_bases(old.genome.sequence, *edit)
    size = len(named)

    def followed(places):
        return [at for at, (_, _, hosts) in enumerate(named) if hosts <= set(places)]

    assert new.genome.sequence == "".join(letter for letter, _, _ in named)
    pairs = [(f, new.find(f.id)) for f in old.features]
    pairs = [pair for a, b in pairs for pair in zip(a.members, b.members, strict=True)]
    for before, after in [*pairs, (old.imported[0].features[0], new.imported[0].features[0])]:
        want = followed(positions(before.location(old.genome), SIZE))
        assert sorted(positions(after.location(new.genome), size)) == want
        assert after.strand is before.strand
    for before, after in zip(old.reference, new.reference, strict=True):
        for one, other in zip(before.exons, after.exons, strict=True):
            assert sorted(covered(other, size)) == followed(covered(one, SIZE))
    patterns = [[*d.hints, *(pin.pattern for pin in d.pins)] for d in (old, new)]
    for before, after in zip(*patterns, strict=True):
        for one, other in zip(before.intervals[::2], after.intervals[::2], strict=True):
            assert sorted(covered(other.span, size)) == followed(covered(one.span, SIZE))
    assert new.bonuses.weights == {new.hints[0]: 7.0}
    sources = [np.nan if at is None else at for _, at, _ in named]
    np.testing.assert_array_equal(new.signals[0].values, sources)
    outside = [n for n, (_, at, _) in enumerate(named) if at and (at - edit[0]) % SIZE >= edit[1]]
    assert [new.reads[0].coverage[n] for n in outside] == [sources[n] for n in outside]
    said = (each.find(TRNA).get("anticodon") for each in (old, new))
    anticodons = [text.removeprefix("(pos:").removesuffix(",aa:Lys)") for text in said if text]
    want = followed(positions(anticodons[0], SIZE))
    assert [sorted(positions(each, size)) for each in anticodons[1:]] == [want][: len(want)]
    for cds in (each for each in new.features if each.has("translation")):
        dna = Location.fromstring(cds.location(new.genome), size, True).extract(
            Seq(new.genome.sequence)
        )
        spelt = str(dna[: len(dna) // 3 * 3].translate(4))
        assert cds.get("translation")[1:] == spelt.removesuffix("*")[1:]


@pytest.mark.parametrize("seed", range(20))
def test_taking_back_every_correction_in_any_order_gives_the_first_sequence(seed):
    rng = random.Random(seed)
    document, first = curating.document(), curating.sequence()
    for _ in range(8):
        if (step := rng.random()) < 0.15:
            document = edits.reverse_complement(document).document
            first = str(Seq(first).reverse_complement())
        elif step < 0.3:
            document = edits.move_origin(document, rng.choice([1, 2, 101, 160])).document
        else:
            start, count, bases = random_edit(rng, document)
            start = start if rng.random() < 0.5 else rng.randint(-3, 3)
            if (document.genome.sequence * 2)[start % len(document.genome) :][:count] != bases:
                document = edits.correct_bases(document, start, count, bases).document
        twice = document.genome.sequence * 2
        assert all(twice[c.position :].startswith(c.now) for c in document.corrections)
    while document.corrections:
        document = edits.take_back_correction(document, rng.choice(document.corrections)).document
    assert len(document.genome) == SIZE and document.genome.sequence in first * 2


@pytest.mark.parametrize("circular", [True, False])
@pytest.mark.parametrize(
    "edit", [(0, 0, "GG"), (SIZE, 0, "GG"), (0, 2, ""), (SIZE - 2, 2, ""), (SIZE - 1, 1, "NN")]
)
def test_a_correction_at_either_end_is_taken_back_exactly(circular, edit):
    old = edits.set_topology(curating.document(), circular=circular).document
    new = edits.correct_bases(old, *edit).document
    start, count, bases = edit
    text = old.genome.sequence
    assert new.genome.sequence == text[:start] + bases + text[start + count :]
    assert new.features[0].location(new.genome) == f"1..{len(new.genome)}"
    assert edits.take_back_correction(new, *new.corrections).document == old


def test_a_correction_is_one_step_that_names_the_bases():
    history = History(old := curating.document())
    history.apply(edits.correct_bases(old, 103, 6, "gcu Gc T a", "by hand"))
    assert history.done == ("Insert A after 109",)
    assert history.document.corrections == (Correction(109, "", "A", "by hand"),)
    history.undo()
    assert history.document == old


def test_bases_added_at_the_end_of_a_replaced_range_belong_to_it():
    old = curating.document()
    longer = edits.correct_bases(old, 327, 3, "TAAGGG").document
    assert longer.find(COX1).span == Span(100, 333)
    assert edits.correct_bases(old, 100, 3, "CCCATG").document.find(COX1).span == Span(100, 333)
    assert edits.correct_bases(old, 330, 0, "GGG").document.find(COX1).span == Span(100, 330)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ((5, 1, "A-"), "'-' is not a base"),
        ((100, 3, "atg"), "would change no base"),
        ((0, SIZE, ""), "no base left"),
        ((SIZE - 1, 2, "A"), "not all on ring"),
        ((SIZE + 1, 0, "A"), "not all on ring"),
        ((-1, 1, "A"), "not all on ring"),
    ],
)
def test_a_correction_that_cannot_be_made_says_why(edit, cause):
    line = edits.set_topology(curating.document(), circular=False).document
    with pytest.raises(EditError, match=cause):
        edits.correct_bases(line, *edit)


def test_what_has_no_base_left_is_dropped():
    old = furnished(View(False, 0))
    assert TRNA not in [f.id for f in edits.correct_bases(old, 395, 80, "").document.features]
    new = edits.correct_bases(old, 160, 40, "").document
    assert curating.locations(new, COX1)[1:3] == [
        "mRNA join(91..220,261..300)",
        "CDS join(101..220,261..290)",
    ]
    assert new.find(COX1).get("translation") == curating.COX1_PROTEIN
    assert "maturase" not in [each.get("product") for each in new.features]
    curating.assert_in_step(new)


GOOD = "C" * 30 + "ATG" + "GCT" * 9 + "AAAAAA" + "GGT" * 9 + "TAA" + "C" * 30
PROTEIN = "M" + "A" * 9 + "KK" + "G" * 9
LOST, GAINED = GOOD[:60] + GOOD[61:], GOOD[:60] + "A" + GOOD[60:]


def small(sequence, *rows, header=None):
    genome = Genome("g", sequence, code=4)
    features = tuple(Feature.parse(kind, at, genome, said) for kind, at, *said in rows)
    return Document.of(Record(genome, None, "", features, header))


def corrected_every_way(document, start, count, bases):
    """On either strand, and with the origin at the error, each turned back afterwards."""
    size = len(document.genome)
    yield edits.correct_bases(document, start, count, bases).document
    turned = edits.reverse_complement(document).document
    other = str(Seq(bases).reverse_complement())
    turned = edits.correct_bases(turned, size - start - count, count, other).document
    yield edits.reverse_complement(turned).document
    moved = edits.correct_bases(edits.move_origin(document, start).document, 0, count, bases)
    yield edits.move_origin(moved.document, -start).document


@pytest.mark.parametrize(
    ("sequence", "place", "edit"),
    [
        (GAINED, "join(31..63,65..97)", (60, 1, "")),
        (GAINED, "join(31..63,65..97)", (63, 1, "")),
        (GAINED, "join(31..45,47..97)", (64, 1, "")),
        (LOST, "join(31..60,63..95)", (60, 0, "A")),
        (LOST, "join(31..60,63..95)", (61, 0, "A")),
        (LOST, "join(31..60,63..95)", (65, 0, "A")),
        (LOST, "join(31..63,63..95)", (60, 0, "A")),
        (LOST, "join(31..63,63..95)", (63, 0, "A")),
    ],
)
def test_a_gene_that_made_up_for_the_error_becomes_plain(sequence, place, edit):
    said = ("gene", "x"), ("ribosomal_slippage", None), ("translation", "MSTALE")
    whole = f"31..{len(sequence) - 30}"
    old = small(sequence, ("gene", whole, said[0]), ("mRNA", place, said[0]), ("CDS", place, *said))
    for new in corrected_every_way(old, *edit):
        assert new.genome.sequence == GOOD
        assert curating.locations(new, 1) == ["gene 31..96", "mRNA 31..96", "CDS 31..96"]
        assert new.find(1).get("translation") == PROTEIN
        assert not new.find(1).has("ribosomal_slippage")


def test_a_real_frameshift_outlasts_a_correction_that_does_not_explain_it():
    old = small(GAINED, ("CDS", "join(31..63,65..97)", ("ribosomal_slippage", None)))
    for edit in ((40, 1, "A"), (42, 0, "GCT"), (10, 1, "")):
        new = edits.correct_bases(old, *edit).document.find(1)
        assert len(new.parts) == 2 and new.has("ribosomal_slippage")


def hint_of(*rows, ends=False):
    parts = (Interval(Span(a, b), label, Strand.FORWARD, phase) for a, b, label, phase in rows)
    return Hint(tuple(parts), "mine", opens=ends, closes=ends)


EXON, INTRON, BETWEEN = Label


@pytest.mark.parametrize(
    ("hint", "keeps_frame"),
    [
        (hint_of((30, 95, EXON, 0), ends=True), True),
        (hint_of((30, 60, EXON, 0), (60, 62, INTRON, None), (62, 95, EXON, 0), ends=True), True),
        (hint_of((30, 45, EXON, 0), (45, 47, INTRON, None), (47, 95, EXON, 0)), True),
        (hint_of((30, 75, EXON, 0), ends=True), False),
        (hint_of((50, 95, EXON, 0), ends=True), False),
        (hint_of((20, 30, BETWEEN, None), (30, 75, EXON, 0), (75, 85, BETWEEN, None)), False),
        (hint_of((20, 30, BETWEEN, None), (30, 75, EXON, None), (75, 85, BETWEEN, None)), False),
        (hint_of((30, 48, EXON, 0), (48, 95, EXON, 2)), True),
        (hint_of((71, 95, EXON, 0)), True),
    ],
)
def test_no_hint_fights_the_corrected_gene(hint, keeps_frame):
    old = replace(small(LOST), hints=(hint,), pins=(Pin("it", hint),))
    for new in corrected_every_way(old, 60, 0, "A"):
        labelling = Labelling(new.genome, [Gene("x", Strand.FORWARD, (Span(30, 96),))])
        for each in (new.hints[0], new.pins[0].pattern):
            assert labelling.first_break(each) is None
            assert any(part.phase is not None for part in each.intervals) == keeps_frame


def test_a_forbidden_gene_does_not_come_to_forbid_the_corrected_one():
    short = Pin.gene(Gene("x", Strand.FORWARD, (Span(30, 75),)), required=False)
    new = edits.correct_bases(replace(small(LOST), pins=(short,)), 60, 0, "A").document
    labelling = Labelling(new.genome, [Gene("x", Strand.FORWARD, (Span(30, 96),))])
    assert labelling.first_break(new.pins[0].pattern) is not None


def test_what_was_said_of_a_changed_base_goes_with_it():
    old = small(
        GOOD[:60] + "TAA" + GOOD[63:100] + "NNNN" + GOOD[104:],
        ("CDS", "31..96", ("transl_except", "(pos:61..63,aa:OTHER)"), ("exception", "RNA editing")),
        ("misc_feature", "35", ("note", "C to U RNA editing")),
        ("tRNA", "2..20", ("anticodon", "(pos:5..7,aa:Gly,seq:ccc)")),
        ("gap", "101..104", ("estimated_length", "4")),
        header=Header((("REFERENCE", "1  (bases 1 to 126)"),)),
    )
    new = edits.correct_bases(old, 60, 1, "A").document
    assert new.find(1).get("translation") == "MV" + PROTEIN[2:]
    new = edits.correct_bases(new, 34, 1, "T").document
    assert not any(map(new.find(1).has, ("transl_except", "exception")))
    assert (new.find(1).companions, new.find(1).get("translation")) == ((), "MV" + PROTEIN[2:])
    new = edits.correct_bases(new, 4, 1, "T").document
    assert new.find(2).get("anticodon") == "(pos:5..7,aa:Gly,seq:tcc)"
    new = edits.correct_bases(new, 100, 1, "").document
    assert new.find(3).get("estimated_length") == "3"
    assert new.header.get("REFERENCE") == "1  (bases 1 to 125)"
    assert len(edits.correct_bases(new, 100, 3, "ACGTA").document.features) == 2


def test_a_gene_with_no_start_keeps_its_frame_when_its_first_bases_go():
    old = small(GOOD, ("CDS", "<34..96", ("codon_start", "1")))
    new = edits.correct_bases(old, 30, 4, "").document.find(1)
    assert (new.phase, new.get("translation")) == (2, PROTEIN[2:])


def test_reads_dispute_whichever_bases_the_genome_does_not_have():
    old = replace(small(LOST), reads=(reads_of(len(LOST), Mismatch(60, "", "A", 38, 40)),))
    new = edits.correct_bases(old, 63, 0, "A").document
    assert new.reads[0].mismatches == (Mismatch(63, "A", "", 2, 40),)
    back = edits.take_back_correction(new, *new.corrections).document
    assert back.reads[0].mismatches == (Mismatch(63, "", "A", 38, 40),)
    against = edits.correct_bases(old, 10, 1, "G").document
    assert Mismatch(10, "G", "C", 40, 40) in against.reads[0].mismatches
