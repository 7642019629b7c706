"""The window, the command line and the library write the same files."""

import errno
import os
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest
from Bio import SeqIO

import cristae
from cristae.curation import edits
from cristae.curation.project_file import read_documents
from cristae.decoding.lattice import Posterior
from cristae.formats.trained.rna_library import write_library
from cristae.rna import RnaLibrary
from cristae_workbench.cli import main
from support.rnas import rns, spacer, trna
from support.windows import answer, go_to, press

EXPORTS = {
    "gb": "Export GenBank",
    "embl": "Export EMBL",
    "gff3": "Export GFF3",
    "tbl": "Export feature table",
    "faa": "Export proteins",
    "fna": "Export CDS",
}


def run(line):
    with pytest.raises(SystemExit) as ending:
        main(line.split())
    return ending.value.code


def text(name):
    return Path(name).read_text()


def rows(name):
    return text(name).partition("##FASTA")[0]


def coding(name):
    """The number of CDS in each record."""
    return [sum(f.type == "CDS" for f in r.features) for r in SeqIO.parse(name, "genbank")]


@pytest.fixture
def pair(new_window, pick, tmp_path, monkeypatch, example, plain_gene):
    """A window on asm.fsa, whose two records each have a conserved gene and RNAs."""
    monkeypatch.chdir(tmp_path)
    gene = example.fetch(plain_gene.span, plain_gene.strand)
    first = spacer(1) + trna("TTT") + spacer(2) + gene + spacer(3) + rns() + "N" * 120 + spacer(4)
    second = spacer(5) + gene + spacer(6) + trna("GAA") + spacer(7)
    Path("asm.fsa").write_text(f">one\n{first}\n>two\n{second}\n")
    window = new_window()
    pick(window, "Open", tmp_path / "asm.fsa")
    return window


@pytest.fixture
def begun(pair, plain_gene):
    """With the gene of the first record accepted, and saved."""
    go_to(pair, plain_gene.name)
    pair.workspace.editor.promote_selection()
    pair.workspace.storage.save(Path("p.cristae"))
    return pair


@pytest.mark.parametrize("ending", EXPORTS)
def test_a_prediction_is_the_same_from_the_window_a_project_and_annotate(pair, pick, ending):
    pair.workspace.storage.save(Path("p.cristae"))
    pick(pair, EXPORTS[ending], f"window.{ending}")
    assert run(f"convert p.cristae -o project.{ending}") == 0
    assert run(f"annotate asm.fsa -o out --format {ending}") == 0
    assert text(f"window.{ending}") == text(f"project.{ending}")
    assert rows(f"window.{ending}") == text(f"out/asm.{ending}") != ""


@pytest.mark.parametrize("ending", EXPORTS)
def test_the_librarys_result_writes_what_annotate_does(tmp_path, monkeypatch, ending):
    monkeypatch.chdir(tmp_path)
    assert run("simulate -o . --name s --genes cob,cox2 --introns 1 --spacer 150") == 0
    assert run(f"annotate s.fa -o out --format {ending}") == 0
    result = cristae.Annotator(features="all").annotate(cristae.read_records("s.fa")[0].genome)
    assert result.write(f"mine.{ending}")[0] == Path(f"mine.{ending}")
    assert rows(f"mine.{ending}") == text(f"out/s.{ending}") != ""
    assert result.format(ending) == text(f"mine.{ending}")


def test_promoting_a_gene_changes_no_score_and_no_id(begun, pick):
    pick(begun, "Export GFF3", "all.gff3")
    answer(begun, "Include")
    pick(begun, "Export GFF3", "own.gff3")
    answer(begun, "Curated only")
    assert run("annotate asm.fsa -o out") == 0
    assert run("convert p.cristae -o cli.gff3 --predicted") == 0
    assert rows("all.gff3") == rows("cli.gff3") == text("out/asm.gff3")
    assert set(rows("own.gff3").splitlines()) - set(rows("all.gff3").splitlines()) <= {
        line for line in rows("own.gff3").splitlines() if "\tregion\t" in line
    }
    assert re.search(r"\tCDS\t\d+\t\d+\t[01]\.\d{3}\t", text("own.gff3"))


def test_a_locus_tag_and_another_spelling_change_no_score_and_no_id(begun, pick, plain_gene):
    def scored(name):
        cells = (line.split("\t") for line in rows(name).splitlines() if "\t" in line)
        return [(each[2], each[5], each[8].split(";")[0]) for each in cells]

    assert run("annotate asm.fsa -o out") == 0
    begun.workspace.editor.change(partial(edits.set_qualifier, key="locus_tag", values=["T_1"]))
    begun.workspace.editor.change(partial(edits.rename, name=plain_gene.name.upper()))
    pick(begun, "Export GFF3", "all.gff3")
    answer(begun, "Include")
    assert scored("all.gff3") == scored("out/asm.gff3")
    tagged = [f for f in cristae.read_records("all.gff3")[0].features if f.get("locus_tag")]
    assert [(f.kind, f.name) for f in tagged] == [
        (k, plain_gene.name.upper()) for k in ("gene", "CDS")
    ]


def test_an_edited_gene_keeps_its_id_and_loses_only_its_own_score(begun, pick, plain_gene):
    begun.workspace.selection.step_part(1, edges=True)
    begun.workspace.edges.nudge(3)
    pick(begun, "Export GFF3", "all.gff3")
    answer(begun, "Include")
    cells = (line.split("\t") for line in rows("all.gff3").splitlines() if "\tgene\t" in line)
    scores = {each[8].split(";")[0]: each[5] for each in cells}
    assert scores[f"ID=one_{plain_gene.name}"] == "." != scores[f"ID=two_{plain_gene.name}"]


def test_curated_only_leaves_out_the_predictions_of_every_record(begun, pick, capsys):
    pick(begun, "Export GenBank", "window.gb")
    assert "trnF(gaa)" in answer(begun, "Curated only")
    assert run("convert p.cristae -o cli.gb") == 0
    assert "features that are not curated (2) are left out" in capsys.readouterr().err
    assert coding("window.gb") == [1, 0]
    assert text("window.gb") == text("cli.gb")


def test_check_takes_a_project(begun, capsys):
    assert run("check p.cristae") == 0
    assert re.findall(r"^(\w+) \(p.cristae", capsys.readouterr().out, re.M) == ["one", "two"]


def test_a_table_never_replaces_the_input(pair, pick, messages, capsys):
    before = text("asm.fsa")
    pair.menus.by_id["export.only_shown"].trigger()
    pick(pair, "Export feature table", "asm.tbl")
    assert "this is an input" in messages(pair)[0].text()
    assert run("convert asm.fsa -o asm.tbl") == 2
    assert "this is an input" in capsys.readouterr().err
    assert (text("asm.fsa"), Path("asm.tbl").exists()) == (before, False)


def test_a_table_replaces_anothers_sequences_only_when_told_to(pair, pick, capsys):
    Path("x.fsa").write_text(">other\nACGTACGT\n")
    assert run("convert asm.fsa -o x.tbl") == 2
    assert "x.fsa: this has other sequences" in capsys.readouterr().err
    pick(pair, "Export feature table", "x.tbl")
    assert "x.fsa, which exists already" in answer(pair, "Cancel")
    assert (text("x.fsa"), Path("x.tbl").exists()) == (">other\nACGTACGT\n", False)
    pick(pair, "Export feature table", "x.tbl")
    answer(pair, "Replace")
    assert [each.id for each in SeqIO.parse("x.fsa", "fasta")] == ["one", "two"]


@pytest.mark.parametrize("failing", [1, 2])
def test_a_full_disk_leaves_the_old_table_with_the_old_sequences(
    pair, pick, messages, monkeypatch, failing
):
    for ending in ("tbl", "fsa"):
        Path(f"x.{ending}").write_text("old")
    pick(pair, "Export feature table", "x.tbl")
    calls = []

    def fsync(_):
        calls.append(None)
        if len(calls) == failing:
            calls.clear()
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)
    answer(pair, "Replace")
    assert "No space left" in messages(pair)[0].text()
    assert run("convert asm.fsa -o x.tbl") == 2
    assert text("x.tbl") == text("x.fsa") == "old"
    assert not list(Path().glob(".cristae-*"))


def test_an_rna_library_serves_the_window_its_project_and_annotate(pair, pick, messages):
    assert "rns" in {each.name for each in pair.workspace.proposals}
    write_library(RnaLibrary("empty"), "empty.rna")
    pick(pair, "Use RNA library", "empty.rna")
    assert "has no model of tRNAs or rRNAs" in pair.status.warning.text()
    pick(pair, "Export GenBank", "window.gb")
    pair.workspace.storage.save(Path("p.cristae"))
    assert run("annotate asm.fsa -o out --format gb --rna-library empty.rna") == 0
    Path("empty.rna").write_text("no library")
    assert run("convert p.cristae -o project.gb") == 0
    assert text("window.gb") == text("out/asm.gb") == text("project.gb")
    assert "rRNA" not in text("window.gb")
    assert run("annotate asm.fsa --rna-library empty.rna") == 2
    pick(pair, "Use RNA library", "empty.rna")
    assert "RNA library" in answer(pair, "OK")
    press(pair, "Ctrl+Shift+F9")
    assert "rns" in {each.name for each in pair.workspace.proposals}
    assert read_documents("p.cristae")[1].rna_library.name == "empty"


def test_posterior_decoding_holds_for_the_records_that_are_not_shown(pair, pick, monkeypatch):
    real = Posterior.decode

    def renaming(posterior):
        """The two ways seldom differ, and where they do depends on the model."""
        found = real(posterior)
        return replace(found, genes=tuple(replace(g, name="marked") for g in found.genes))

    monkeypatch.setattr(Posterior, "decode", renaming)
    pick(pair, "Export CDS", "viterbi.fna")
    pair.workspace.choose_decoding(True)
    for shown in (0, 1):
        pair.workspace.storage.choose_record(shown)
        pick(pair, "Export CDS", f"{shown}.fna")
    pair.workspace.storage.save(Path("p.cristae"))
    assert run("annotate asm.fsa -o out --format fna --posterior") == 0
    assert run("convert p.cristae -o project.fna --posterior") == 0
    assert text("0.fna") == text("1.fna") == text("out/asm.fna") == text("project.fna")
    assert {"one_marked", "two_marked"} <= set(SeqIO.index("0.fna", "fasta"))
    assert "marked" not in text("viterbi.fna")
