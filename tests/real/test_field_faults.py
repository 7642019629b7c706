"""Real sequence with a lost base, a mini-exon or another origin, through the command line."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from Bio import SeqIO

from cristae import read_records
from cristae.alignment.overlaps import end_overlap
from support.real import DATA

TEMPLATE = Path(__file__).with_name("submitter.sbt")


@pytest.fixture
def annotated(run, tmp_path, capsys):
    """The exons of each gene, counted from 1, and the warnings."""

    def result(path, formats="gb"):
        run("annotate", path, "-o", tmp_path, "--format", formats)
        exons = {
            each.qualifiers["gene"][0]: [(part.start + 1, part.end) for part in each.location.parts]
            for each in SeqIO.read(tmp_path / f"{path.stem}.gb", "genbank").features
            if each.type == "CDS"
        }
        return exons, re.findall("warning: (.*)", capsys.readouterr().err)

    return result


@pytest.mark.parametrize(
    ("name", "start", "end", "place"), [("nad5", 12337, 14147, 13001), ("cob", 14747, 15886, 15701)]
)
def test_a_gene_that_lost_a_base_is_whole_and_reported(annotated, name, start, end, place):
    exons, (warning,) = annotated(DATA / "field" / f"lost-base-{name}.fa")
    assert (exons[name][0][0], exons[name][-1][1]) == (start, end)
    near = re.search(f"{name} has a frameshift near ([0-9,]+),", warning)
    assert abs(int(near[1].replace(",", "")) - place) <= 30


@pytest.mark.parametrize("path", ["field/rotated-circle.fa", "animals/NC_001328.gb"])
def test_a_whole_circle_draws_no_warning(annotated, path):
    assert annotated(DATA / path)[1] == []


@pytest.mark.parametrize(
    ("size", "exons"),
    [
        (3, [(19596, 20303), (21820, 21822), (22833, 23714)]),
        (6, [(19596, 20307), (21824, 21829), (22840, 23714)]),
    ],
)
def test_a_mini_exon_is_found(annotated, size, exons):
    assert annotated(DATA / "field" / f"mini-exon-{size}.fa")[0]["cox1"] == exons


@pytest.mark.skipif(
    not (shutil.which("gt") and shutil.which("tbl2asn")), reason="needs GenomeTools and tbl2asn"
)
def test_the_validators_accept_a_lost_base_an_extra_one_and_a_stop(annotated, tmp_path):
    dna = str(SeqIO.read(DATA / "animals" / "NC_012920.gb", "genbank").seq)
    # In nad5, nad4 and cox1.
    dna = f"{dna[:6503]}TAA{dna[6506:11300]}C{dna[11300:13000]}{dna[13001:]}"
    (tmp_path / "in").mkdir()
    (path := tmp_path / "in" / "faulty.fa").write_text(f">faulty\n{dna}\n")
    assert sum(" has a" in each for each in annotated(path, "gb,gff3,tbl")[1]) == 3
    options = {"cwd": tmp_path, "text": True, "capture_output": True, "check": True}
    assert subprocess.run(["gt", "gff3validator", "faulty.gff3"], **options).stderr == ""
    subprocess.run(
        ["tbl2asn", "-t", TEMPLATE, "-i", "faulty.fsa", "-a", "s", "-V", "vb"], **options
    )
    findings = (tmp_path / "faulty.val").read_text().splitlines()
    # nad1 ends in TA, as in its record. tbl2asn takes the tRNA's first base for the stop's last.
    findings = [line for line in findings if not re.search("Unparsed transl_ex.*subunit 1 ", line)]
    assert [line for line in findings if "FEATURE: CDS" in line or "REJECT" in line] == []


FIELD = DATA / "field"


@pytest.mark.parametrize("file", ["gene-exon", "gene-only", "phase-one", "name-cds"])
def test_other_programs_gff_gives_cox2(run, tmp_path, file):
    run("convert", FIELD / f"{file}.gff", "--genome", FIELD / "cox2.fa", "-o", tmp_path / "a.faa")
    protein = SeqIO.read(tmp_path / "a.faa", "fasta")
    assert (protein.id, len(protein), "*" in protein.seq) == ("sample1_cox2", 227, False)


@pytest.mark.parametrize(
    ("file", "reasons"),
    [
        *((name, set()) for name in ("star.gb", "label.gb", "copy-suffix.gb", "no-id.embl")),
        ("nad3-skipped-base.gb", set()),
        ("partial-inside.gb", {"open-end", "lost-residues"}),
    ],
)
def test_other_programs_records_have_only_their_true_problems(run, capsys, file, reasons):
    run("check", FIELD / file, "--json")
    problems = json.loads(capsys.readouterr().out)["records"][0]["problems"]
    assert {each["reason"] for each in problems} - {"missing-gene"} == reasons
    assert "nad3" in file or not any("no cox2" in each["message"] for each in problems)


@pytest.mark.parametrize(
    ("record", "first"), [("animals/NC_012920", "trnF"), ("yeasts/NC_001224", "cox1")]
)
def test_a_real_contig_is_mended_to_its_clades_first_gene(run, tmp_path, record, first):
    dna = SeqIO.read(DATA / f"{record}.gb", "genbank").seq
    turned = (dna[5000:] + dna[:5127]).reverse_complement()
    (tmp_path / "c.fa").write_text(f">a\n{dna}\n>b\n{turned}\n")
    run("annotate", tmp_path / "c.fa", "--mend", "--format", "gb", "-o", tmp_path / "out")
    one, other = SeqIO.parse(tmp_path / "out" / "c.gb", "genbank")
    gene = next(each for each in other.features if each.type == "gene" and not each.location.start)
    assert (one.seq, len(one), gene.location.strand) == (other.seq, len(dna), 1)
    assert gene.qualifiers["gene"][0].startswith(first)


@pytest.mark.parametrize("record", ["NC_007893", "NC_031821"])
def test_duplicated_genes_and_tandem_repeats_at_the_origin_are_no_overlap(record):
    assert end_overlap(read_records(DATA / "animals" / f"{record}.gb")[0].genome) == 0
