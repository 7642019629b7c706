"""Reads on the command line, with a simulated genome's true genes as the oracle."""

import gzip
import random
from dataclasses import replace
from pathlib import Path

import pytest

from cristae import Record, write
from cristae_workbench.request import Request, load
from support.sequencing import dna, fastq, misread, tiles, turned, unstranded


@pytest.fixture
def subject(cristae):
    return load(Request((Path("in/a.fa"),), reference=Path("in/a.gff3")))[0]


@pytest.fixture
def reads(subject):
    return [read for gene in subject.reference for read in tiles(gene.cds(subject.genome), step=4)]


def rows(text):
    header, *lines = (line.split("\t") for line in text.splitlines())
    return [dict(zip(header, line, strict=True)) for line in lines]


def test_packed_mates_among_nuclear_reads_give_a_table_of_junctions(cristae, subject, reads):
    chance = random.Random(1)
    reads += [dna(chance, 100) for _ in range(200)]
    for mate, own in ((1, map(turned, reads)), (2, reads)):
        Path(f"run_R{mate}.fq.gz").write_bytes(gzip.compress(fastq(own).encode()))
    outcome = cristae("hints in/a.fa run_R2.fq.gz run_R1.fq.gz --junctions")
    introns = [(i.start + 1, i.end, g.strand.symbol) for g in subject.reference for i in g.introns]
    assert [(int(r["start"]), int(r["end"]), r["strand"]) for r in rows(outcome.out)] == introns
    assert {(row["library"], row["spliced_share"]) for row in rows(outcome.out)} == {
        ("run", "1.000")
    }
    assert "400 left out: not on the genome" in outcome.err
    assert "RNA, stranded (antisense)" in outcome.err


def test_the_bases_of_a_sam_count_and_not_where_it_puts_them(cristae, reads):
    Path("run.fq").write_text(fastq(reads))
    row = "r{}\t16\ta\t7\t60\t50M90N50M\t*\t0\t0\t{}\t*\tXS:A:-\n"
    Path("run.sam").write_text("".join(row.format(n, turned(x)) for n, x in enumerate(reads)))
    hints = cristae("hints in/a.fa run.fq").out
    assert " i" in hints
    assert cristae("hints in/a.fa run.sam").out == hints


def test_reads_find_an_intron_that_the_protein_hides(cristae, subject):
    """It keeps the frame, and lies where the protein is little conserved."""
    gene, genome = subject.reference[0], subject.genome
    flank = dna(random.Random(2), 300)
    cds = gene.cds(genome)
    cut = next(at for at in range(len(cds) - 30, 0, -3) if cds[at - 1] == "T" and cds[at] != "G")
    intron = "GCT" * 19 + "ATG"
    Path("g.fa").write_text(f">g\n{flank}{cds[:cut]}{intron}{cds[cut:]}{turned(flank)[::-1]}\n")
    Path("run.fq").write_text(fastq(unstranded(tiles(flank[-80:] + cds))))
    exon = f"\tCDS\t{300 + cut + len(intron) + 1}\t{300 + len(cds) + len(intron)}\t"
    command = "annotate g.fa --model fungi --features proteins"
    assert exon not in cristae(command).out
    assert exon in cristae(f"{command} --hints run.fq").out


def test_a_base_that_the_assembly_lost_is_listed_and_the_gene_stays_whole(cristae, subject, reads):
    genome, exon = subject.genome, max(subject.reference[0].exons, key=len)
    bases = genome.sequence
    at = next(n for n in range(exon.start + len(exon) // 2, exon.end) if bases[n] != bases[n - 1])
    write([Record(replace(genome, sequence=bases[:at] + bases[at + 1 :]))], "lost.fa")
    Path("run.fq").write_text(fastq(reads))
    (row,) = rows(cristae("hints lost.fa run.fq --mismatches").out)
    assert (row["position"], row["genome_bases"], row["read_bases"]) == (
        str(at + 1),
        ".",
        bases[at],
    )
    assert "frameshift" in cristae("annotate lost.fa --features proteins --hints run.fq").err


def test_each_record_gets_its_own_reads(cristae, subject, reads):
    Path("two.fa").write_text(f">bare\n{dna(random.Random(3), 900)}\n{Path('in/a.fa').read_text()}")
    Path("run.fq").write_text(fastq(reads))
    outcome = cristae("hints two.fa run.fq --junctions")
    assert outcome.out == cristae("hints in/a.fa run.fq --junctions").out
    assert "no read aligns to bare\n" in outcome.err


@pytest.mark.parametrize(("apart", "hinted"), [(0.02, True), (0.07, False)])
def test_reads_of_a_relative_are_warned_of(cristae, subject, apart, hinted):
    chance = random.Random(4)
    genes = [misread(chance, gene.cds(subject.genome), apart) for gene in subject.reference]
    Path("kin.fq").write_text(fastq(read for each in genes for read in tiles(each)))
    outcome = cristae("hints in/a.fa kin.fq")
    assert "warning: a: the reads seem to be of another genome" in outcome.err
    assert (outcome.code, " kin " in outcome.out) == (0, hinted)


def test_bad_reads_end_the_command_with_their_cause(cristae, reads):
    Path("cut.fq").write_text(fastq(reads)[:-50])
    Path("x_1.fq").write_text(fastq(reads))
    Path("x_2.fq").write_text(fastq(reads[1:]))
    Path("other.fq").write_text(fastq(tiles(dna(random.Random(5), 500))))
    for files, cause in [
        ("cut.fq", "cut short"),
        ("x_1.fq --hints x_2.fq", "mates do not match"),
        ("other.fq", "of another genome"),
    ]:
        outcome = cristae(f"annotate in/a.fa --hints {files}")
        assert (outcome.code, outcome.out) == (2, "")
        assert cause in outcome.err
