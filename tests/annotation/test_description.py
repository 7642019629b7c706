"""The whole annotation, from parts made by hand, and the warnings about drafts."""

import io
import random
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from Bio import SeqIO

from cristae import Annotator, Gene, Genome, Span, Strand, format_gff3, load_model, read_records
from cristae.alignment.overlaps import end_overlap
from cristae.alignment.proteins import Alignment, Candidate
from cristae.annotation.description import whole_record
from cristae.annotation.model_choice import Assembly, choose
from cristae.annotation.warnings import gene_warnings, sequence_warnings
from cristae.evaluation.simulation import simulate
from cristae.formats.writing import format_records, write
from cristae.genome import Confidence, IntronGroup
from cristae.genome.clade import general_clade, shipped_clade
from cristae.orfs import OpenFrame, OrfClass
from cristae.orfs.profiles import Match
from cristae.orfs.references import REFERENCES
from cristae.rna import RibosomalRna, TransferRna
from support.proteins import CLOSED, protein, spelled

FORWARD = Strand.FORWARD


def random_dna(length, seed=0):
    return "".join(random.Random(seed).choices("ACGT", k=length))


@pytest.fixture
def whole():
    """cob with an ORF in frame in its intron, an rnl with an intron, a tRNA and a gap."""
    cds, inner = "ATG" + spelled(REFERENCES["cob"][1:]) + "TAA", protein(120, 0)
    dna = cds[:393] + spelled(inner) + "TAA" + CLOSED + cds[393:]
    end = len(dna)
    genome = Genome("g", dna + random_dna(700) + "N" * 20 + CLOSED, code=4)
    sure = Confidence(0.9, (0.9, 1.0), (0.95,))
    cob = Gene("cob", FORWARD, (Span(0, 393), Span(816, end)), (IntronGroup.ONE,), confidence=sure)
    frame = OpenFrame(
        Span(0, 756), FORWARD, "M" * 131 + inner, Match(OrfClass.LAGLIDADG, 99.0, 140, 240)
    )
    exons = Span(end + 10, end + 200), Span(end + 400, end + 600)
    rnl = RibosomalRna("rnl", Strand.REVERSE, exons, (IntronGroup.ONE,), True, False, 99.0)
    place = f"{end + 644}..{end + 646}"
    trna = TransferRna("W", "tca", FORWARD, Span(end + 610, end + 682), 33, place, 50.0)
    return whole_record(genome, general_clade(), [cob], [trna, rnl], (), [frame])


def test_gff3_has_every_kind_of_row_and_the_orf_is_not_named_after_its_host(whole):
    rows = [line.split("\t") for line in format_gff3([whole]).splitlines()[2:]]
    assert {"gene", "mRNA", "CDS", "intron", "tRNA", "rRNA", "gap"} <= {row[2] for row in rows}
    coding = [(row[3], row[5], "gene=cob;" in row[8]) for row in rows if row[2] == "CDS"]
    assert coding == [("1", "0.900", True), ("817", "1.000", True), ("394", ".", False)]
    first, second = (row[8] for row in rows if row[2] == "intron")
    assert "Name=cobP393" in first and "group=I" in first and "group=I" in second


@pytest.mark.parametrize("ending", ["gb", "embl", "gff3"])
def test_every_feature_survives_an_export(whole, tmp_path, ending):
    def facts(record):
        keys = "gene", "product", "standard_name", "anticodon", "translation", "note"
        kept = (each for each in record.features if each.kind not in ("source", "exon"))
        return {(each.kind, each.parts, *map(each.get, keys)) for each in kept}

    [back] = read_records(write([whole], tmp_path / f"g.{ending}")[0])
    assert back.genes == whole.genes
    assert facts(back) == facts(whole)


def test_the_other_formats_have_the_orf_and_the_rnas(whole):
    proteins = {
        each.id: each.seq
        for each in SeqIO.parse(io.StringIO(format_records([whole], "faa")), "fasta")
    }
    assert proteins == {"g_cob": REFERENCES["cob"], "g_orf120": protein(120, 0)}
    table = format_records([whole], "tbl")
    for text in (
        "<394\t756\tCDS",
        "product\tLAGLIDADG endonuclease",
        "\ttRNA",
        "\trRNA",
        "cobP393",
    ):
        assert text in table


@pytest.mark.skipif(not shutil.which("gt"), reason="needs GenomeTools")
def test_the_gff3_is_valid(whole):
    text = format_gff3([whole])
    done = subprocess.run(["gt", "gff3validator"], input=text, text=True, capture_output=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("tail", ["T", "TA"])
def test_a_stop_that_the_poly_a_tail_completes_is_exported_as_such(tail, tmp_path):
    genome = Genome("g", f"ATGCCCGGG{tail}CCCCCC", code=5)
    gene = Gene("cox2", FORWARD, (Span(0, 9 + len(tail)),))
    record = whole_record(genome, general_clade(), [gene])
    for ending in ("gb", "gff3"):
        [back] = read_records(write([record], tmp_path / f"g.{ending}")[0])
        [cds] = (each for each in back.features if each.kind == "CDS")
        assert (back.genes, cds.get("translation")) == ((gene,), "MPG")
        assert cds.get("transl_except") == f"(pos:{'10' if tail == 'T' else '10..11'},aa:TERM)"


def test_an_overlap_of_the_ends_is_measured_even_with_errors_and_only_warned_of_on_a_circle():
    dna = random_dna(3000)
    assert end_overlap(Genome("g", dna)) == 0
    assert end_overlap(Genome("g", "AT" * 30 + dna + "AT" * 30)) == 0
    assert end_overlap(Genome("g", dna + dna[:21])) == 21
    assert end_overlap(Genome("g", dna + dna[:9] + dna[10:200] + dna[202:500])) in range(497, 501)
    assert "last 77 bases" in next(sequence_warnings(Genome("g", dna + dna[:77]), ()))
    assert not list(sequence_warnings(Genome("g", dna + dna[:77], circular=False), ()))


def aligned(start, columns):
    gene = Gene("nad5", FORWARD, (Span(start, start + 300),))
    candidate = Candidate(gene, 200.0, np.array(columns), np.zeros(100), np.zeros(100))
    return Alignment("nad5", 600, (candidate,))


def test_pieces_of_a_family_draw_a_warning_and_copies_do_not():
    genome, first = Genome("g", random_dna(3000), False), aligned(0, range(100))
    assert "do not join into one gene" in next(
        sequence_warnings(genome, [first, aligned(900, range(200, 300))])
    )
    assert not list(sequence_warnings(genome, [first, aligned(900, range(100))]))


def test_a_long_genome_rich_in_gc_draws_a_warning_unless_it_has_the_plant_model():
    genome, found = Genome("g", random_dna(160_000), False), [aligned(0, range(100))]
    assert "use the model plant" in next(sequence_warnings(genome, found))
    assert not list(sequence_warnings(genome, found, shipped_clade("plants")))
    poor = replace(genome, sequence=genome.sequence.replace("C", "A"))
    assert not list(sequence_warnings(poor, found))


def test_a_lost_family_and_unknown_bases_draw_warnings():
    genome, found = (
        Genome("g", random_dna(100) + "N" * 12 + random_dna(900)),
        aligned(0, range(100)),
    )
    assert "nad5 aligns well at 1-300" in next(gene_warnings(genome, [found], []))
    *_, warning = gene_warnings(genome, [found], [found.best.gene])
    assert "ambiguous bases" in warning
    [cds] = (
        f
        for f in whole_record(genome, general_clade(), [found.best.gene]).features
        if f.kind == "CDS"
    )
    assert cds.get("note").endswith("junctions: 12")


@pytest.fixture(scope="module")
def simulated():
    options = {"families": ("cob", "cox1"), "orfs": 0, "introns": 0, "code": 3}
    return simulate(load_model("yeast"), seed=1, **options).record


def test_a_contig_follows_its_assembly_unless_it_clearly_disagrees(simulated):
    models = [load_model("fungi"), load_model("yeast")]
    empty, bare = Genome("e", random_dna(400)), replace(simulated.genome, code=None)
    assert choose(empty, models, Assembly("yeast", 22))[:2] == (models[1], 22)
    assert choose(replace(empty, code=4), models, Assembly("yeast", 22)).code == 4
    assert choose(bare, models, Assembly("yeast", 1)).code == 3
    assert Annotator("yeast").assembly([empty, bare]) == Assembly("yeast", 3)


def test_a_gene_cut_by_a_contigs_end_is_partial_or_on_a_circle_draws_a_warning(simulated):
    [gene] = (each for each in simulated.genes if each.name == "cox1")
    middle, dna = (gene.span.start + gene.span.end) // 2, simulated.genome.sequence
    for piece, side in ((dna[:middle], 1), (dna[middle:], 0)):
        record = Annotator("yeast").record(Genome("contig", piece, False, 3))
        [half] = (each for each in record.genes if each.name == "cox1")
        assert (half.partial_start, half.partial_stop)[:: half.strand][side]
        warnings = Annotator("yeast").analyse(Genome("contig", piece, True, 3)).warnings
        assert any("cox1 breaks off" in each for each in warnings)
    assert not Annotator("yeast").analyse(simulated.genome.rotated(middle)).warnings


def test_searches_are_reused_and_a_change_of_proteins_is_not_missed(simulated):
    annotator, genome = Annotator("yeast", features="proteins,orfs"), simulated.genome
    first = annotator.analyse(genome)
    assert first.frames and not Annotator("yeast").analyse(genome, earlier=first).frames
    assert annotator.analyse(genome, earlier=first).lattice is first.lattice
    second = annotator.analyse(genome, proteins={"cob": REFERENCES["cob"]}, earlier=first)
    assert second.frames is first.frames and second.alignments is first.alignments
    assert "proteins" in second.lattice.groups and "proteins" not in first.lattice.groups
