import random
import re
from dataclasses import replace

import pytest

from cristae import Annotator, Gene, Genome, Record, Span, Strand, genetic_code, read_records
from cristae.annotation.grading import scores_in
from cristae.annotation.result import Grade, score_of
from cristae.genome import cds_of
from cristae.orfs import OpenFrame, OrfClass
from cristae.orfs.profiles import Match
from cristae.reports.grades import score_sentence, score_text
from cristae.rna import TransferRna
from support.small_genome import with_trnas

GENOME = Genome("g", "".join(random.Random(1).choices("ACGT", [3, 2, 2, 3], k=200_000)), code=4)


def orf_score(residues, bits=None, product=OrfClass.LAGLIDADG.value):
    gene = Gene(f"orf{residues}", Strand.FORWARD, (Span(0, 3 * residues + 3),))
    frame = OpenFrame(gene.span, gene.strand, "", bits and Match(OrfClass.LAGLIDADG, bits, 0, 9))
    cds = cds_of(gene, GENOME, [("product", product)])
    (score,) = scores_in(Record(GENOME, features=(cds,)), (), [frame])
    return score


def test_the_expected_frames_are_as_many_as_random_dna_has():
    strands = GENOME.sequence, GENOME.reverse_complement().sequence
    proteins = (genetic_code(4).translate(dna[at:]) for dna in strands for at in range(3))
    counted = sum(len(re.findall(r"[^*]{60,}\*", each)) for each in proteins)
    assert orf_score(60).expected == pytest.approx(counted, rel=0.15)


def test_an_orf_is_strong_by_its_length_or_by_a_good_match():
    scores = orf_score(100), orf_score(100, 30.0), orf_score(100, 120.0), orf_score(400)
    assert [each.grade for each in scores] == ["weak", "weak", "strong", "strong"]
    assert [score_text(each) for each in scores[2:]] == ["strong, 120 bits", "strong, E <0.001"]


def test_a_match_in_a_part_of_the_frame_that_the_orf_lacks_does_not_count():
    assert orf_score(100, 120.0, "hypothetical protein").bits is None


def test_a_trna_that_only_aragorn_found_claims_no_bits():
    trna = TransferRna("K", "ttt", Strand.FORWARD, Span(0, 70), 33, "34..36", 50.0)
    rnas = [replace(trna, score=bits) for bits in (50.0, 12.0, 28.0)]
    scores = scores_in(Record(GENOME), rnas, ())
    assert list(map(score_text, scores)) == ["strong, 50 bits", "weak, 12 bits", "weak"]
    assert "ARAGORN" in score_sentence(scores[2])


def test_an_annotation_scores_its_trnas_and_orfs_and_no_gene(tmp_path):
    genome = read_records(with_trnas(tmp_path))[0].genome
    annotation = Annotator(features="all").annotate(genome).annotation
    scored = {f.name: s for f in annotation.described if (s := score_of(annotation, f))}
    assert {name[:3] for name in scored} == {"trn", "orf"} and annotation.pieced == ()
    assert scored["trnK(ttt)"].grade is Grade.STRONG
