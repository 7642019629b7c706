"""Faults made in a gene that spells a profile's consensus, from prediction to check and export."""

from dataclasses import replace
from functools import cache

import pytest
from Bio import SeqIO
from Bio.Seq import reverse_complement, translate

from cristae import Annotator, Gene, Genome, Record, Span, Strand, read_records
from cristae.curation import Document
from cristae.curation.checks import problems
from cristae.curation.checks.problem import Reason
from support.proteins import CLOSED, consensus, spelled

PROTEIN = "M" + consensus("cob")[1:]
CDS = spelled(PROTEIN) + "TAA"
FLANK = CLOSED * 4
START = len(FLANK)
RUN = CDS.index("TTTTT", 500)
CODON = RUN - RUN % 3
FAULTS = {
    "lost": CDS[:RUN] + CDS[RUN + 1 :],
    "gained": CDS[:RUN] + "T" + CDS[RUN:],
    "stop": CDS[:CODON] + "TAA" + CDS[CODON + 3 :],
}
INTRON = "TAAACAAAAT" + "AAACTAAAACTAAACCTTAAAGAAC" * 45 + "TATAATAAAATG"
"""Of group I, with stops in every frame."""

every_way = pytest.mark.parametrize(
    ("flipped", "origin"), [(False, 0), (True, 0), (False, START + RUN), (True, START + 100)]
)


def genome_of(gene, flipped=False, origin=0, code=4):
    dna = FLANK + gene + FLANK
    dna = dna[origin:] + dna[:origin]
    return Genome("g", reverse_complement(dna) if flipped else dna, code=code)


@cache
def annotated(genome, model="fungi"):
    return Annotator(model).annotate(genome)


def cob(prediction):
    (gene,) = (each for each in prediction.weighed_genes if each.name == "cob")
    return gene


def bases_of(gene, dna):
    joined = "".join((dna * 2)[exon.start : exon.end] for exon in gene.exons)
    return joined if gene.strand > 0 else reverse_complement(joined)


def test_an_intact_gene_draws_no_report():
    prediction = annotated(genome_of(CDS))
    assert cob(prediction).exons == (Span(START, START + len(CDS)),)
    assert prediction.annotation.frameshifts == prediction.annotation.warnings == ()


@every_way
@pytest.mark.parametrize("kind", FAULTS)
def test_a_broken_gene_stays_whole_is_unsure_and_is_named_with_the_place(kind, flipped, origin):
    genome = genome_of(FAULTS[kind], flipped, origin)
    prediction, size = annotated(genome), len(genome)
    gene, (shift,) = cob(prediction), prediction.annotation.frameshifts
    assert len(gene.span) == len(FAULTS[kind])
    assert all(len(gap) <= 2 for gap in gene.introns)
    assert gene.confidence.gene <= 0.5
    place = (START + RUN - origin) % size
    apart = (shift.position - (size - place if flipped else place)) % size
    assert (shift.kind.value, min(apart, size - apart) <= 9) == (kind, True)
    (warning,) = prediction.annotation.warnings
    assert warning.startswith("cob has ")
    assert f" {shift.position + 1:,}," in warning


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize("kind", FAULTS)
def test_the_proposed_correction_opens_the_frame(kind, flipped):
    genome = genome_of(FAULTS[kind], flipped)
    (shift,) = annotated(genome).annotation.frameshifts
    dna = genome.sequence[: shift.span.start] + shift.bases + genome.sequence[shift.span.end :]
    dna = (reverse_complement(dna) if flipped else dna)[START:-START]
    protein = translate(dna, table=4, cds=True)
    assert sum(a != b for a, b in zip(protein, PROTEIN, strict=True)) <= (kind == "stop")


def test_the_stops_of_a_wrong_code_are_not_read_through():
    codons = (CDS[at : at + 3] for at in range(0, len(CDS), 3))
    dna = "".join("TGA" if codon == "TGG" else codon for codon in codons)
    assert annotated(genome_of(dna, code=1)).annotation.frameshifts == ()


def test_no_frameshift_leads_to_a_start_codon_where_genes_may_lack_one():
    """As in insects, whose cox1 begins with CGA."""
    gene = "ATGAAAAAAAC" + "CGA" + CDS[3:]
    assert annotated(genome_of(gene, code=5), "animal").annotation.frameshifts == ()


@pytest.mark.parametrize("format", ["gb", "embl", "gff3", "tbl"])
@pytest.mark.parametrize("kind", FAULTS)
def test_a_written_gene_is_still_suspected_when_it_is_read(kind, format, tmp_path):
    prediction = annotated(genome_of(FAULTS[kind], True, START + 100))
    prediction.write(path := tmp_path / f"g.{format}")
    (record,) = read_records(path)
    assert not any(each.has("exception") for each in record.features)
    (problem,) = (each for each in problems(Document.of(record)) if each.subject is not None)
    assert problem.span == prediction.annotation.frameshifts[0].place


@pytest.mark.parametrize("kind", FAULTS)
def test_the_written_protein_is_whole(kind, tmp_path):
    (path,) = annotated(genome_of(FAULTS[kind])).write(tmp_path / "g.faa")
    protein = str(SeqIO.read(path, "fasta").seq)
    assert (protein[:100], protein[-100:]) == (PROTEIN[:100], PROTEIN[-100:])
    assert "*" not in protein


def found_in(kind, *edges):
    """The problems of a record whose cob has these edges, counted from its start."""
    genome = genome_of(FAULTS[kind])
    exons = (Span(START + a, START + b) for a, b in zip(edges[::2], edges[1::2], strict=True))
    record = Record(genome, (Gene("cob", Strand.FORWARD, tuple(exons)),))
    prediction = annotated(genome)
    found = problems(Document.of(record), prediction.analysis, prediction.weighed_genes)
    return [each for each in found if each.subject is not None]


@pytest.mark.parametrize("kind", FAULTS)
def test_a_record_that_ends_at_the_fault_or_runs_through_it_has_that_one_problem(kind):
    reason = Reason.IN_FRAME_STOP if kind == "stop" else Reason.FRAMESHIFT
    for end, words in ((CODON + 3, "cut short"), (len(FAULTS[kind]), "unmarked")):
        (problem,) = found_in(kind, 0, end)
        assert (problem.reason, words in problem.message) == (reason, True)
        assert abs(problem.span.start - START - RUN) <= 9
        assert len(problem.frameshift.gene.span) == len(FAULTS[kind])


def test_a_records_false_intron_is_exposed_and_its_marked_skip_is_not():
    (problem,) = found_in("lost", 0, CODON - 30, CODON + 32, len(CDS) - 1)
    assert "an intron of 62 bases bridges it" in problem.message
    assert found_in("gained", 0, RUN, RUN + 1, len(CDS) + 1) == []


def with_introns(*places):
    pieces = zip((0, *places), (*places, len(CDS)), strict=True)
    return INTRON.join(CDS[start:end] for start, end in pieces)


@every_way
@pytest.mark.parametrize("size", range(3, 7))
def test_an_exon_of_a_few_bases_is_found(size, flipped, origin):
    first = next(at for at in range(450, 700) if CDS[at - 1] == CDS[at + size - 1] == "T")
    genome = genome_of(with_introns(first, first + size), flipped, origin)
    gene = cob(annotated(genome))
    assert [len(intron) for intron in gene.introns] == [len(INTRON)] * 2
    protein = translate(bases_of(gene, genome.sequence), table=4, cds=True)
    assert sum(a != b for a, b in zip(protein, PROTEIN, strict=True)) <= 1
    assert gene.confidence.gene < 0.95
    assert gene.confidence.reason.startswith(f"exon 2 has only {size} bases")


def test_none_is_invented_where_a_codon_is_gone_beside_a_short_intron():
    first = CDS.index("T", 404) + 1
    short = INTRON[:400] + INTRON[-12:]
    genome = replace(genome_of(CDS[:first] + short + CDS[first + 3 :]), circular=False)
    assert len(cob(annotated(genome)).introns) == 1
