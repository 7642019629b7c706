"""The three choices at a suspected frameshift, and the correction that reads propose."""

from dataclasses import replace

import numpy as np
import pytest

from cristae.curation import Document, edits, export
from cristae.curation.outcomes import outcomes
from cristae.curation.remedies import Basis, remedy_for
from cristae.errors import EditError
from cristae.formats.records import read_records
from cristae.formats.writing import write
from cristae.genome import Feature, Gene, Genome, Record, Span, Strand, cds_of
from cristae.genome.bases import reverse_complement
from cristae.genome.frameshift import Frameshift, ShiftKind
from cristae.genome.replacement import Replacement
from cristae.genome.suspicion import suspected_places, with_suspected
from cristae.hints.reads import DEPTH, Mismatch, Molecule, ReadSet, Strandedness

GOOD = "C" * 30 + "ATG" + "GCT" * 9 + "AAAAAA" + "GGT" * 3 + "TAT" + "GGT" * 5 + "TAA" + "C" * 30
PROTEIN = "M" + "A" * 9 + "KKGGGY" + "G" * 5
FAULTS = {
    ShiftKind.LOST: (GOOD[:60] + GOOD[61:], [(30, 63), (65, 95)], (63, 65), (64, 65, "AA")),
    ShiftKind.GAINED: (GOOD[:60] + "A" + GOOD[60:], [(30, 66), (67, 97)], (66, 67), (66, 67, "")),
    ShiftKind.STOP: (GOOD[:77] + "A" + GOOD[78:], [(30, 96)], (75, 78), (77, 78, "T")),
}
"""The sequence, the whole gene's exons, the place, and the correction."""


def faulty(kind, flipped=False, origin=0):
    """A bare document, its suspected shift, and the predicted feature."""
    sequence, exons, place, (start, end, bases) = FAULTS[kind]
    size = len(sequence)

    def moved(start, end):
        left = ((size - end if flipped else start) - origin) % size
        return Span(left, left + end - start)

    genome = Genome("g", sequence, code=4)
    gene = Gene("nad5", Strand.FORWARD, tuple(Span(*each) for each in exons))
    if flipped:
        genome, gene = genome.reverse_complement(), gene.mirrored(genome)
        bases = reverse_complement(bases)
    genome, gene = genome.rotated(origin), gene.shifted(-origin, genome)
    shift = Frameshift("nad5", moved(*place), gene.strand, kind, moved(start, end), bases, gene)
    predicted = with_suspected(cds_of(gene, genome), genome, [shift.place])
    return Document(genome), shift, [predicted]


def with_reads(document, *mismatches, depth=40, molecule=Molecule.DNA):
    packed = np.full(len(document.genome), depth, DEPTH).tobytes()
    reads = ReadSet("r", molecule, Strandedness.UNSTRANDED, 9, 9, packed, (), mismatches)
    return replace(document, reads=(reads,))


every_way = pytest.mark.parametrize(
    ("flipped", "origin"), [(False, 0), (True, 0), (False, 64), (True, 61), (False, 76)]
)


@every_way
@pytest.mark.parametrize("kind", ShiftKind)
def test_correcting_leaves_a_plain_gene(kind, flipped, origin):
    document, shift, described = faulty(kind, flipped, origin)
    remedy = remedy_for(document, shift)
    (outcome,) = outcomes(document, remedy.change, described)
    assert outcome.summary == "nad5 has 21 residues, in one open frame"
    done = edits.correct_frameshift(document, shift, remedy.change, described=described)
    cds = done.document.find(done.subject)
    assert (len(cds.parts), cds.get("translation")) == (1, PROTEIN)
    assert {key for key, _ in cds.qualifiers} == {
        "gene", "product", "codon_start", "transl_table", "translation"
    }  # fmt: skip
    assert (reverse_complement(GOOD) if flipped else GOOD) in done.document.genome.sequence * 2
    assert "differs from the file that was opened" in export.correction_notice(done.document)


@every_way
@pytest.mark.parametrize("kind", ShiftKind)
def test_a_real_one_is_written_as_genbank_has_it(kind, flipped, origin, tmp_path):
    document, shift, described = faulty(kind, flipped, origin)
    assert suspected_places(described[0], document.genome) == (shift.place,)
    done = edits.mark_real_frameshift(document, shift, described).document
    write([done.record()], tmp_path / "a.gb")
    record = read_records(tmp_path / "a.gb")[0]
    (cds,) = [each for each in record.features if each.kind == "CDS"]
    assert (
        cds.shape.exons == shift.gene.exons and record.genome.sequence == document.genome.sequence
    )
    assert not any(map(cds.has, ("note", "artificial_location")))
    assert cds.has("transl_except" if kind is ShiftKind.STOP else "ribosomal_slippage")
    assert "*" not in cds.get("translation") and cds.get("translation").endswith("G" * 5)
    assert export.correction_notice(done) == ""


@pytest.mark.parametrize("kind", ShiftKind)
def test_a_pseudogene_keeps_its_whole_extent_and_has_no_protein(kind):
    document, shift, _ = faulty(kind)
    short = Gene("nad5", Strand.FORWARD, (Span(30, 60),))
    done = edits.mark_pseudogene(edits.promote(document, short).document, shift).document
    (cds,) = done.features
    assert [(each.pseudo, [p.span for p in each.parts]) for each in cds.members] == [
        (True, [shift.gene.span])
    ] * 2
    assert not any(map(cds.has, ("translation", "transl_except", "artificial_location")))


def test_a_curated_gene_that_was_cut_short_is_made_whole():
    document, shift, _ = faulty(ShiftKind.LOST)
    short = Feature.parse("CDS", "31..72", document.genome, [("gene", "nad5"), ("note", "mine")])
    document = Document.of(Record(document.genome, None, "", [short]))
    done = edits.follow_reads(document, Mismatch(60, "", "A", 38, 40), [shift]).document
    (cds,) = done.features
    assert (cds.get("translation"), cds.get("note")) == (PROTEIN, "mine")
    assert done.corrections[0].reason == "38 of 40 reads have one more A"


def test_one_frameshift_may_be_real_while_another_stays_suspected():
    genome = Genome("g", GOOD[:39] + "C" + GOOD[39:66] + "C" + GOOD[66:], code=4)
    gene = Gene("nad5", Strand.FORWARD, (Span(30, 39), Span(40, 67), Span(68, 98)))
    first, second = (
        Frameshift("nad5", gap, gene.strand, ShiftKind.GAINED, gap, "", gene)
        for gap in gene.introns
    )
    described = [with_suspected(cds_of(gene, genome), genome, gene.introns)]
    done = edits.mark_real_frameshift(Document(genome), first, described).document
    assert suspected_places(done.features[0], genome) == (second.place,)
    turned = edits.reverse_complement(edits.move_origin(done, 50).document).document
    assert suspected_places(turned.features[0], turned.genome) == (Span(110, 111),)
    mended = edits.correct_frameshift(done, second, Replacement(genome, 67, 1, "")).document
    (cds,) = mended.features
    assert cds.location(mended.genome) == "join(31..39,41..97)" and cds.has("ribosomal_slippage")
    assert not any(map(cds.has, ("note", "artificial_location")))


@pytest.mark.parametrize(
    ("kind", "mismatch", "basis", "words"),
    [
        ("lost", Mismatch(60, "", "A", 38, 40), Basis.READS, "38 of 40 reads have one more A"),
        ("lost", Mismatch(71, "", "C", 38, 40), Basis.READS, "38 of 40 reads have one more C"),
        ("gained", Mismatch(60, "A", "", 30, 40), Basis.READS, "30 of 40 reads have one A fewer"),
        ("stop", Mismatch(75, "T", "C", 40, 40), Basis.READS, "40 of 40 reads have C for T"),
        ("lost", Mismatch(60, "", "A", 12, 40), Basis.DIVIDED_READS, "12 of 40 reads have"),
        ("lost", Mismatch(60, "A", "", 38, 40), Basis.PROTEINS, "does not settle it"),
        ("lost", Mismatch(60, "", "A", 3, 40), Basis.AGAINST_READS, "the frameshift is real"),
        (
            "stop",
            Mismatch(40, "C", "T", 40, 40),
            Basis.AGAINST_READS,
            "40 deep, so the stop is real",
        ),
    ],
)
def test_reads_propose_only_what_mends_the_gene(kind, mismatch, basis, words):
    document, shift, _ = faulty(ShiftKind(kind))
    remedy = remedy_for(with_reads(document, mismatch), shift)
    assert remedy.basis is basis and words in remedy.support
    old = document.genome.sequence
    theirs = old[: mismatch.position] + mismatch.read_bases + old[mismatch.end :]
    from_reads = basis in (Basis.READS, Basis.DIVIDED_READS)
    assert remedy.change.sequence == (theirs if from_reads else GOOD)


@pytest.mark.parametrize("reads", [{"depth": 4}, {"molecule": Molecule.RNA}])
def test_few_reads_and_those_of_rna_confirm_nothing(reads):
    document, shift, _ = faulty(ShiftKind.LOST)
    assert remedy_for(with_reads(document, **reads), shift).basis is Basis.PROTEINS


def test_a_base_is_added_where_its_run_lies_in_the_exon():
    """The reads put it first in the run, which is in the intron."""
    genome = Genome("g", GOOD[:60] + "GT" * 20 + "AAA" + GOOD[61:], code=4)
    gene = Gene("nad5", Strand.FORWARD, (Span(30, 60), Span(103, 106), Span(108, 138)))
    place = gene.introns[1]
    shift = Frameshift("nad5", place, gene.strand, ShiftKind.LOST, place, "AAA", gene)
    done = edits.follow_reads(Document(genome), Mismatch(100, "", "A", 9, 9), [shift]).document
    assert done.features[0].location(done.genome) == "join(31..60,104..139)"
    assert done.features[0].get("translation") == PROTEIN


def test_a_correction_that_would_break_a_gene_says_so_first():
    document = edits.promote(
        Document(Genome("g", GOOD, code=4)), Gene("nad5", Strand.FORWARD, (Span(30, 96),))
    ).document

    def summary(*change):
        found = outcomes(document, Replacement(document.genome, *change), document.features)
        return [(each.summary, each.sound) for each in found]

    assert summary(77, 1, "A") == [("nad5 has 21 residues, with 1 inner stop", False)]
    assert summary(60, 1, "") == [("nad5 has 21 residues, with a broken frame", False)]
    assert summary(25, 75, "") == [("nad5 is removed", False)]
    assert summary(5, 1, "") == []


def test_a_mismatch_of_another_sequence_is_refused():
    with pytest.raises(EditError, match="has changed"):
        edits.follow_reads(faulty(ShiftKind.LOST)[0], Mismatch(5, "G", "A", 9, 9))
