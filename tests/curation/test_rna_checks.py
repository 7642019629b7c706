from dataclasses import replace

import pytest

from cristae.annotation.kinds import FeatureKind
from cristae.curation import Document, edits
from cristae.curation.checks import problems
from cristae.curation.checks.problem import Reason
from cristae.curation.document import EVERY_KIND
from cristae.errors import EditError
from cristae.genome import Feature, Genome, Record
from cristae.genome.bases import reverse_complement
from support.rnas import trna


def annotated(dna, kind, qualifiers, code=4, place="11..{}"):
    genome = Genome("g", "A" * 10 + dna + "A" * 10, code=code)
    feature = Feature.parse(kind, place.format(10 + len(dna)), genome, qualifiers)
    return Document.of(Record(genome, features=(feature,)))


def reasons(document):
    return {each.reason for each in problems(document) if each.subject}


@pytest.mark.parametrize(
    ("anticodon", "residue", "code", "fits"),
    [("TCA", "Trp", 4, True), ("TCA", "Trp", 1, False), ("TAG", "Thr", 3, True),
     ("TAG", "Thr", 4, False), ("CAT", "Ile", 4, True)],
)  # fmt: skip
def test_an_anticodon_is_read_under_the_genomes_code(anticodon, residue, code, fits):
    said = [("anticodon", f"(pos:44..46,aa:{residue})")]
    forward = annotated(trna(anticodon), "tRNA", said, code)
    for document in (forward, edits.reverse_complement(forward).document):
        assert reasons(document) == (set() if fits else {Reason.ANTICODON})


def test_a_trna_must_fold_and_have_a_usual_length():
    assert reasons(annotated("AC" * 36, "tRNA", [])) == {Reason.NO_FOLD}
    assert reasons(annotated(trna("TTT")[:30], "tRNA", [])) == {Reason.LENGTH}
    backward = reverse_complement(trna("TTT"))
    assert not reasons(
        annotated(backward, "tRNA", [("gene", "trnK(uuu)")], 4, "complement(11..{})")
    )


def test_a_circle_with_one_rrna_lacks_the_other():
    document = annotated("ACGT" * 50, "rRNA", [("product", "12S ribosomal RNA")])
    messages = [each.message for each in problems(document)]
    assert "there is no rnl" in messages
    assert "there is no rns" not in messages


def test_an_orf_needs_a_legal_start_and_no_inner_stop():
    orf = annotated("CCCGCTTAAGCTGCTTAA", "CDS", [("gene", "orf5")])
    assert reasons(orf) == {Reason.NO_START, Reason.INNER_STOP}


@pytest.mark.parametrize("tail", ["T", "TA"])
def test_only_an_animals_stop_may_be_completed_by_polyadenylation(tail):
    dna = "ATG" + "GCT" * 20 + tail
    assert not reasons(annotated(dna, "CDS", [], code=5))
    assert Reason.BROKEN_FRAME in reasons(annotated(dna, "CDS", [], code=4))


def test_a_document_can_seek_only_what_the_annotator_knows():
    assert set(FeatureKind) == EVERY_KIND
    document = annotated("ACGT", "misc_feature", [])
    with pytest.raises(EditError, match="genes"):
        edits.set_sought(document, ["genes"])
    with pytest.raises(ValueError, match="cannot predict"):
        replace(document, sought=frozenset())
