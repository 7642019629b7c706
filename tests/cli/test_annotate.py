import re
from pathlib import Path

import pytest
from Bio import SeqIO


def rows(text, kind):
    cells = (line.split("\t") for line in text.splitlines())
    return [row for row in cells if row[2:3] == [kind]]


def names(folder):
    return sorted(path.name for path in Path(folder).glob("*.gff3"))


def test_the_formats_agree_with_each_other(cristae):
    outcome = cristae("annotate in/a.fa -o out --format gff3,faa,fna")
    assert (outcome.code, outcome.out) == (0, "")
    genes = rows(Path("out/a.gff3").read_text(), "gene")
    proteins, sequences = (
        list(SeqIO.parse(f"out/a.{ending}", "fasta")) for ending in ("faa", "fna")
    )
    assert len(genes) == len(proteins) >= 2
    code = int(re.search(r"code (\d+)", outcome.err)[1])
    assert [p.seq for p in proteins] == [s.seq.translate(code, cds=True) for s in sequences]


def test_the_code_and_model_are_reported_as_chosen_or_given(cristae):
    Path("bare.txt").write_text(Path("in/a.fa").read_text().partition("\n")[2])
    chosen = cristae("annotate bare.txt")
    assert re.search(r"circular, code \d+ \(chosen\), model \w+ \(chosen\)", chosen.err)
    given = cristae("annotate in/a.fa --code 3 --model fungi --topology linear")
    assert "linear, code 3 (given), model fungi (given)" in given.err
    assert rows(given.out, "region")[0][8] == "ID=a;topology=linear;transl_table=3;model=fungi"


def test_several_records_share_a_file_whatever_the_jobs(cristae):
    Path("all.fa").write_text("".join(Path(f"in/{name}.fa").read_text() for name in "abc"))
    serial = cristae("annotate all.fa").out
    assert [row[0] for row in rows(serial, "region")] == ["a", "b", "c"]
    assert cristae("annotate all.fa --jobs 3").out == serial


def test_a_bad_file_fails_alone_even_with_hints_for_it(cristae):
    Path("in/b.fa").write_text(">b\nACGT\nAC-GT\n")
    line = "annotate in/b.fa in/a.fa -o out --hints in/a.hints --hints in/b.hints --bonus reads=1"
    outcome = cristae(line)
    assert (outcome.code, names("out")) == (2, ["a.gff3"])
    assert "b.fa, line 3: b has '-' at position 7" in outcome.err


def test_inputs_with_one_stem_keep_their_own_results(cristae):
    Path("in/b.fa").rename("A.fasta")
    Path("in/c.fa").rename("a_2.fa")
    outcome = cristae("annotate in/a.fa A.fasta a_2.fa -o out")
    made = {name: rows(Path("out", name).read_text(), "region")[0][0] for name in names("out")}
    assert made == {"a.gff3": "a", "A_3.gff3": "b", "a_2.gff3": "c"}
    assert "named A_3" in outcome.err


@pytest.mark.parametrize("options", ["-o . --format fna", "--respected ./in/../a.fna"])
def test_an_input_is_never_overwritten(cristae, options):
    before = Path("in/a.fa").rename("a.fna").read_text()
    outcome = cristae(f"annotate a.fna {options}")
    assert (outcome.code, Path("a.fna").read_text()) == (2, before)
    assert "this is an input" in outcome.err


def test_a_bonus_decides_whether_a_hint_is_respected(cristae):
    size = len(SeqIO.read("in/a.fa", "fasta"))
    Path("empty.hints").write_text(f"7 nothing 1 - 1 x {size + 1}\n")
    Path("b.txt").write_text("nothing 100000\n")
    line = "annotate in/a.fa --hints empty.hints --bonuses b.txt --respected r.hints"
    assert not rows(cristae(line).out, "gene")
    assert Path("r.hints").read_text() == f">a\n7 nothing 1 - 1 x {size + 1}\n"
    assert rows(cristae(line, "--bonus", "nothing=0,5").out, "gene")
    assert "nothing" not in Path("r.hints").read_text()


def test_the_reads_of_the_example_change_its_genes(cristae):
    trusted, distrusted = (
        [row[3:5] for row in rows(cristae(f"annotate --example --bonus reads={b}").out, "CDS")]
        for b in (500, -500)
    )
    assert trusted != distrusted


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("annotate", "try --example"),
        ("annotate [red]x[/b].fa", "[red]x[/b].fa: there is no such file"),
        ("annotate in/a.fa in/b.fa", "add -o DIR"),
        ("annotate in/a.fa -o in/b.fa", "a folder is needed"),
        ("annotate in/a.fa -o o --respected o/a.gff3", "--respected names a file"),
        ("annotate in/a.fa --format bed", "not 'bed'"),
        ("annotate in/a.fa --code 0", "no genetic code 0"),
        ("annotate in/a.fa --model in/b.fa", "b.fa"),
        ("annotate in/a.fa --model moss", "shipped models"),
        ("annotate in/a.fa --bonus genes", "GROUP=VALUE"),
        ("annotate in/a.fa --bonus genes=nan", "must be a number"),
        ("annotate in/a.fa --bonus gens=1", "no hint is in the group 'gens'"),
        ("annotate in/a.fa --hints in/a.hints", "'reads' has no bonus"),
        ("annotate in/a.fa --hints in/b.hints", "line 1: these hints are for 'b'"),
        ("annotate in/a.fa --jobs 0", "--jobs"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(cristae, line, cause):
    outcome = cristae(line)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err
