import json
from dataclasses import replace
from pathlib import Path

import pytest

from cristae import Hint, read_records
from cristae.formats.evidence.hints import format_hints
from cristae.formats.fasta import format_genomes
from cristae.formats.insdc.genbank_writing import format_genbank
from cristae.formats.records import read_genes
from cristae.formats.trained.model import write_model
from cristae.genome import gene_features
from support.nuclear import chromosome, small_model

ARM = chromosome(300, 30, "arm")


def write_genbank(path, records):
    whole = [
        replace(r, features=tuple(f for g in r.genes for f in gene_features(g, r.genome)))
        for r in records
    ]
    Path(path).write_text(format_genbank(whole))


@pytest.fixture(autouse=True)
def files(cristae):
    write_model(small_model(), "small.model")
    Path("arm.fa").write_text(format_genomes([replace(ARM.genome, circular=True)]))
    write_genbank("arm.gb", [ARM])
    hints = [replace(Hint.of_gene(gene, "known"), name="") for gene in ARM.genes]
    Path("arm.hints").write_text(format_hints({"arm": hints}))


def test_a_nuclear_model_is_trained_and_judged_on_all_genes(cristae):
    write_genbank("loci.gb", [chromosome(seed, name=f"l{seed}") for seed in range(25)])
    trained = cristae("train loci.gb --kind nuclear -o own.model")
    assert trained.code == 0
    assert "25 genes of 25 records; content of order" in trained.err
    judged = json.loads(cristae("evaluate arm.gb --model own.model --json").out)
    assert judged["gene"]["reference"] == 30
    assert judged["exon"]["sensitivity"] > 0.7


def test_a_long_sequence_gives_the_same_files_in_stretches(cristae, monkeypatch):
    line = "annotate arm.fa --model small.model --hints arm.hints --bonus known=3 --format gff3,faa"
    whole = cristae(f"{line} -o whole --respected whole/r.hints")
    monkeypatch.setattr("cristae.annotation.predict.STRETCH", 16_000)
    monkeypatch.setattr("cristae.annotation.predict.MARGIN", 5_000)
    parts = cristae(f"{line} -o parts --respected parts/r.hints")
    assert (whole.code, whole.err) == (0, parts.err)
    assert "linear, code 1" in whole.err
    for name in ("arm.gff3", "arm.faa", "r.hints"):
        assert Path("whole", name).read_text() == Path("parts", name).read_text()
    assert len(read_genes("parts/arm.gff3", [ARM.genome])["arm"]) >= 28


def test_a_nuclear_record_is_not_called_a_mitochondrion(cristae):
    assert cristae("annotate arm.fa --model fly -o out --format gb,tbl").code == 0
    for name in ("arm.gb", "arm.tbl", "arm.fsa"):
        assert "mitochondrion" not in Path("out", name).read_text()
    assert not read_records("out/arm.gb")[0].genome.circular


def test_tune_fits_a_bonus_locus_by_locus(cristae):
    done = cristae("tune arm.gb --model fly --hints arm.hints --bonus known=0 -o tuned")
    assert done.code == 0
    assert "Tuning on 3 of 3 loci" in done.err
    name, bonus = Path("tuned/fitted.bonuses").read_text().splitlines()[-1].split()
    assert name == "known" and float(bonus) > 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate --model fly -o out", "fly is nuclear"),
        ("annotate arm.fa --model fly --proteins p.faa", "miniprot"),
        ("train in --kind nuclear -o m", "at least 10 whole genes"),
    ],
)
def test_what_a_nuclear_model_cannot_do_is_refused(cristae, line, cause):
    Path("p.faa").write_text(">p\n" + "MKLVFEQPIL" * 9 + "\n")
    done = cristae(line)
    assert done.code == 2
    assert cause in done.err
