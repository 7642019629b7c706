import csv
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from cristae import Annotator, load_model, read_records
from cristae.curation import Document
from cristae.curation.project_file import Contents, pack_project
from cristae.formats.records import read_annotated
from cristae.formats.trained.orf_profiles import read_orf_profiles
from cristae.formats.writing import format_records, write
from cristae.genome import Status
from cristae_workbench.cli.batch import pieces
from support.proteins import CLOSED, labelled_record, mutated, protein, spelled

QUICK = "--features proteins --model yeast"


def join(target, names="abc", extra=""):
    Path(target).write_text("".join(Path(f"in/{name}.fa").read_text() for name in names) + extra)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


def summary(folder="out"):
    with Path(folder, "summary.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.fixture
def predicted(monkeypatch):
    """The names of the records that are annotated. Set `fails` to make one raise."""

    class Names(list):
        fails = ("", None)

    names, real = Names(), pieces.annotate_subject

    def predict(annotator, subject, **options):
        if subject.genome.name == names.fails[0]:
            raise names.fails[1]
        names.append(subject.genome.name)
        return real(annotator, subject, **options)

    monkeypatch.setattr(pieces, "annotate_subject", predict)
    return names


def test_processes_give_the_same_files_as_one_writer_would(cristae):
    join("all.fa")
    line = f"annotate all.fa in/a.fa {QUICK} --format gff3,gb,embl,tbl,faa,fna,review"
    assert cristae(f"{line} -o one").code == cristae(f"{line} -o two --jobs 2").code == 0
    assert contents("one") == contents("two")
    records = [Annotator("yeast").record(each.genome) for each in read_records("all.fa")]
    for ending in ("gb", "embl", "tbl", "fsa", "faa", "fna"):
        assert Path(f"one/all.{ending}").read_text() == format_records(records, ending)
    assert Path("one/all.gff3").read_text().count("##gff-version") == 1


def test_a_bad_record_fails_alone_and_the_summary_says_so(cristae):
    join("all.fa", "ab", f">bad\nAC-GT\n>=1+1\n{spelled(protein(30, 0))}\n")
    outcome = cristae(f"annotate all.fa missing.fa -o out {QUICK}")
    assert outcome.code == 2 and "bad has '-'" in outcome.err
    assert "warning" not in outcome.err and "no conserved gene in 1 record" in outcome.err
    rows = summary()
    assert [(row["genome"], row["status"]) for row in rows] == [
        *((name, "done") for name in ("a", "b", "'=1+1")),
        *[("", "failed")] * 2,
    ]
    assert rows[0]["found"] == "cob,cox2" and "cox1" in rows[0]["missing"]
    assert 0 <= float(rows[0]["least_confidence"]) <= 1
    assert rows[2]["code"] == rows[0]["code"]


def test_a_fault_in_one_record_fails_alone_with_exit_code_1(cristae, predicted, monkeypatch):
    join("all.fa")
    monkeypatch.delenv("CRISTAE_DEBUG")
    predicted.fails = "b", ZeroDivisionError()
    assert cristae(f"annotate all.fa -o out {QUICK}").code == 1
    assert [row["status"] for row in summary()] == ["done", "failed", "done"]


def test_a_run_resumes_within_a_file_and_redoes_only_what_changed(cristae, predicted):
    join("all.fa")
    line = f"annotate all.fa {QUICK} -o"
    cristae(line, "whole")
    predicted.fails = "c", KeyboardInterrupt()
    assert cristae(line, "out").code and not contents("out")
    predicted.fails = "", None

    def redone(*more):
        predicted.clear()
        assert cristae(line, "out", "--resume", *more).code == 0
        return "".join(predicted)

    assert redone() == "c" and contents("out") == contents("whole")
    assert redone() == "" and contents("out") == contents("whole")
    Path("out/all.gff3").write_text("spoilt")
    assert redone() == "abc" and contents("out") == contents("whole")
    assert redone("--bonus", "genes=3") == "abc"


@pytest.mark.skipif(os.name != "posix", reason="signals a process group")
def test_ctrl_c_leaves_no_output_no_traceback_and_no_worker(cristae):
    dna = Path("in/a.fa").read_text().partition("\n")[2]
    Path("many.fa").write_text("".join(f">g{number}\n{dna}" for number in range(300)))
    command = [sys.executable, "-m", "cristae_workbench", "annotate", "many.fa", "-o", "out"]
    command += ["-j", "2", *QUICK.split()]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A shell's background job ignores Ctrl-C, and its children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        assert "[1/300] g0" in run.stderr.readline()
        os.killpg(run.pid, signal.SIGINT)
        # The pipe closes only once every worker has gone too.
        said = run.communicate(timeout=60)[1]
    assert run.returncode and "Traceback" not in said
    assert not contents("out") and not list(Path("out").rglob("*.tmp"))


def test_records_whose_names_would_give_the_same_ids_get_different_ones(cristae):
    dna = Path("in/a.fa").read_text().partition("\n")[2]
    Path("all.fa").write_text("".join(f">{name}\n{dna}" for name in ("x|1", "x_1", "x_1_cob")))
    rows = [line.split("\t") for line in cristae(f"annotate all.fa {QUICK}").out.splitlines()]
    ids = [row[8].split(";")[0] for row in rows if row[2:3] in (["gene"], ["region"])]
    assert len(ids) == len(set(ids)) >= 9


def test_features_choose_what_is_written(cristae):
    assert "gene=cob" not in cristae("annotate in/a.fa --features trnas,orfs").out
    assert "not 'trna'" in cristae("annotate in/a.fa --features trna").err
    assert "add -o DIR" in cristae("annotate in/a.fa --resume").err


def test_the_users_proteins_name_a_gene_outside_the_families(cristae):
    text = protein(200, 0)
    Path("g.fa").write_text(f">g [mgcode=4]\n{CLOSED * 4}ATG{spelled(text)}TAA{CLOSED * 4}\n")
    Path("mine.faa").write_text(f">dpo\nM{mutated(text, 0.2, 0)}\n")
    assert "gene=dpo" in cristae(f"annotate g.fa {QUICK} --proteins mine.faa").out
    assert "looks like DNA" in cristae("annotate g.fa --proteins g.fa").err


def test_train_makes_orf_profiles(cristae):
    products = [("GIY-YIG endonuclease", mutated(protein(160, 0), 0.3, n)) for n in range(3)]
    write([labelled_record("r", products)], "r.gb")
    assert cristae("train r.gb --kind orfs -o my.orfs").code == 0
    assert [kind.name for kind, _ in read_orf_profiles("my.orfs").profiles] == ["GIY_YIG"]


def test_train_takes_only_the_accepted_genes_of_a_project(cristae):
    document = Document.of(read_annotated("in/a.gff3")[0])
    Path("p.cristae").write_bytes(pack_project(Contents((document,))))
    assert "no accepted gene" in cristae("train p.cristae -o m").err
    features = tuple(
        replace(each, status=Status.ACCEPTED) if each.name == "cob" else each
        for each in document.features
    )
    Path("p.cristae").write_bytes(pack_project(Contents((replace(document, features=features),))))
    assert cristae("train p.cristae -o m").code == 0
    assert [profile.family for profile in load_model("m").profiles] == ["cob"]
