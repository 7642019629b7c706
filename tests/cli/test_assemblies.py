"""From an assembler's output: picking the mitochondrial contigs, and mending them."""

import gzip
import random
import subprocess
import sys
from pathlib import Path

import pytest
from Bio.Seq import reverse_complement

from cristae import read_records
from cristae_workbench import contigs
from cristae_workbench.cli.batch.journal import RunJournal
from cristae_workbench.request import EXAMPLE

MITO = read_records(EXAMPLE)[0].genome.sequence


def dna(size, seed):
    return "".join(random.Random(seed).choices("ACGT", k=size))


def mutated(bases, rate, seed=0):
    rng = random.Random(seed)
    return "".join(b if rng.random() > rate else rng.choice(["", "AC", *"ACGT"]) for b in bases)


def fasta(name, **records):
    Path(name).write_text("".join(f">{title}\n{bases}\n" for title, bases in records.items()))


def sequences(path):
    return {r.genome.name: r.genome for r in read_records(path)}


@pytest.fixture
def small_is_whole(monkeypatch):
    monkeypatch.setattr(contigs, "LONGEST_GENOME", 100_000)


def test_a_whole_assembly_gives_its_mitochondrion_and_says_why(cristae, small_is_whole):
    nuclear = {f"NODE_{n}_length_30000_cov_20.0": dna(30_000, n) for n in range(3, 9)}
    fasta(
        "all.fa",
        **{"NODE_1_length_9_cov_21.0": dna(400_000, 1) + MITO, **nuclear},
        **{"NODE_2_length_9_cov_19.0": MITO, "NODE_9_length_9_cov_900.0": MITO + MITO[:55]},
    )
    Path("all.fa.gz").write_bytes(gzip.compress(Path("all.fa").read_bytes()))
    code, _, err = cristae("annotate all.fa.gz -o out --features proteins")
    assert (code, list(sequences("out/all.gff3"))) == (0, ["NODE_9_length_9_cov_900.0"])
    assert "an assembly of 9 sequences" in err
    assert "cox1, cox2, cox3, cob, atp6; a circle; depth 900.0, where the assembly's is 21.0" in err
    (chromosome,), (copy,) = (
        [e for e in err.splitlines() if e[5] == n and "left" in e] for n in "12"
    )
    assert "so few genes in so much DNA" in chromosome and "has depth 900.0" in copy
    assert "NODE_9_length_9_cov_900.0\tcox1" in cristae("checklist all.fa").out
    named = cristae("annotate all.fa --features proteins --contigs NODE_2_length_9_cov_19.0").out
    assert {line.split()[0] for line in named.splitlines()[2:]} == {"NODE_2_length_9_cov_19.0"}
    assert "there is no sequence x; there are NODE_1" in cristae("annotate all.fa --contigs x").err


def test_the_pieces_of_a_mitochondrion_are_all_taken_as_linear(cristae, small_is_whole):
    half = len(MITO) // 2
    fasta("all.fa", n=dna(200_000, 1), a=MITO[:half], b=reverse_complement(MITO[half:]))
    assert cristae("annotate all.fa -o out --features proteins").code == 0
    taken = sequences("out/all.gff3")
    assert {name: each.circular for name, each in taken.items()} == {"a": False, "b": False}


def test_a_set_of_genomes_is_no_assembly_and_nuclear_dna_is_an_error(cristae, small_is_whole):
    fasta("set.fa", **{f"g{n}": MITO for n in range(5)}, empty=dna(500, 1))
    assert len(contigs.contigs_in(Path("set.fa")).records) == 6
    fasta("none.fa", a=dna(90_000, 1), b=dna(90_000, 2))
    code, out, err = cristae("annotate none.fa")
    assert (code, out) == (2, "")
    assert "of its 2 sequences with 180,000 bases, none looks mitochondrial" in err


def test_a_graph_gives_its_circle_without_the_nuclear_dna_that_it_touches(cristae):
    segments = {"a": (MITO[:9000], 90), "b": (MITO[9000:], 80), "n": (dna(9000, 1), 5)}
    rows = [f"S\t{name}\t{bases}\tdp:i:{depth}" for name, (bases, depth) in segments.items()]
    rows += (f"L\t{one}\t+\t{other}\t+\t0M" for one, other in ("ab", "ba", "an", "na"))
    Path("g.gfa").write_text("\n".join(rows))
    Path("out.gff3").write_text(cristae("annotate g.gfa --contigs mitochondrial").out)
    assert [(g.sequence, g.circular) for g in sequences("out.gff3").values()] == [(MITO, True)]


def test_every_form_of_one_circle_is_mended_to_the_same_sequence(cristae):
    turned = MITO[7000:] + MITO[:7000]
    fasta(
        "forms.fa",
        plain=MITO,
        overlap=turned + turned[:77],
        backward=reverse_complement(turned + turned[:2000]),
        doubled=MITO + mutated(MITO, 0.01),
        more=turned * 2 + turned[:5000],
        **{"stated circular=false": MITO + MITO[:300]},
    )
    code, _, err = cristae("annotate forms.fa --mend -o out --format gff3,faa --features proteins")
    mended = sequences("out/forms.mended.fa")
    (circle,) = {each.sequence for each in mended.values()}
    assert code == 0 and len(mended) == 6 and all(each.circular for each in mended.values())
    assert len(circle) == len(MITO) and (
        circle in MITO * 2 or reverse_complement(circle) in MITO * 2
    )
    assert "overlap: mending: trim 77 repeated bases" in err and "repeat the first" not in err
    for record in read_records("out/forms.gff3"):
        cox1 = next(gene for gene in record.genes if gene.name == "cox1")
        assert (cox1.span.start, cox1.strand) == (0, 1)


def test_evidence_moves_with_the_genome_and_another_gene_may_be_first(cristae):
    before = cristae("annotate --example --format faa --features proteins").out
    assert (
        cristae(
            "annotate --example --first-gene CYTB -o out --format gff3,faa --features proteins"
        ).code
        == 0
    )
    after = Path("out/example.faa").read_text()
    assert sorted(after.split(">")) == sorted(before.split(">"))
    genes = read_records("out/example.gff3")[0].genes
    assert [gene.name for gene in genes if gene.span.start == 0] == ["cob"]


def test_what_may_be_no_circle_keeps_its_ends(cristae):
    assert "so its origin stays" in cristae("annotate in/a.fa --mend -o out").err
    fasta("line.fa", line=MITO + MITO[:300])
    cristae("annotate line.fa --mend --topology linear -o out")
    assert len(sequences("out/line.mended.fa")["line"]) == len(MITO) + 300


def test_an_empty_output_is_no_silent_success(cristae):
    code, _, err = cristae("convert in/a.fa -o a.faa")
    assert (code, Path("a.faa").exists()) == (2, False) and "there is no CDS in a" in err
    assert "has no feature, so its table is empty" in cristae("convert in/a.fa -o a.tbl").err
    err = cristae("annotate in/a.fa -o out --features trnas --format faa").err
    assert "a.faa is empty" in err


def test_a_project_in_the_place_of_another_file_is_named(cristae):
    project = str(next(Path(__file__).parents[1].glob("formats/projects/*.cristae")))
    assert "this is a Cristae project" in cristae("annotate in/a.fa --model", project).err
    assert "this is a Cristae project" in cristae("compare -o out in/a.fa", project).err


def test_a_run_outlives_another_that_clears_their_folder(cristae, monkeypatch):
    keep = RunJournal.keep

    def keep_and_lose(self, key, piece):
        keep(self, key, piece)
        RunJournal(Path("out"), Path("in")).drop([key])

    monkeypatch.setattr(RunJournal, "keep", keep_and_lose)
    assert cristae("annotate in/a.fa in/b.fa -o out --features proteins").code == 0
    assert Path("out/summary.tsv").read_text().count("\tdone\t") == 2


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("buffering", [[], ["-u"]])
def test_a_full_disk_on_standard_output_is_named(buffering):
    hints = EXAMPLE.with_suffix(".hints")
    command = [sys.executable, "-E", *buffering, "-m", "cristae_workbench", "hints", EXAMPLE, hints]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr == "error: standard output cannot be written: No space left on device\n"
