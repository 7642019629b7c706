from pathlib import Path

import pytest

from cristae import read_hmm
from support.hmm_manual import COMMANDS, ISLANDS


@pytest.fixture
def run(tmp_path, cristae):
    Path("islands.hmm").write_text(ISLANDS)
    Path("x.fa").write_text(">x\nATATTAGCGCGCNGCGCGTATAAT\n")
    return cristae


def test_the_commands_in_the_manual_run_and_recover_the_model(run):
    outcomes = [run(command) for command in COMMANDS]
    assert [outcome.code for outcome in outcomes] == [0] * 7
    assert "condition: met" in outcomes[0].out
    _, _, alone, labelled = outcomes[4].out.splitlines()[1].split("\t")
    assert float(labelled) < float(alone) < 0
    fitted = read_hmm("fitted.hmm")
    assert fitted.emissions[0].table[0] == pytest.approx([0.4, 0.1, 0.1, 0.4], abs=0.02)
    assert fitted.boxes[0].length.shape == "smoothed"
    assert Path("island.bedgraph").read_text().splitlines()[-1].split("\t")[2] == "20000"


@pytest.mark.parametrize("method", ["viterbi", "posterior", "nbest", "annotation"])
def test_each_method_finds_the_island(run, method):
    assert run(f"hmm decode islands.hmm x.fa --method {method} -o out.bed").code == 0
    rows = Path("out.bed").read_text().splitlines()[1:]
    assert rows == ["x\t0\t6\tsea", "x\t6\t18\tisland", "x\t18\t24\tsea"]


def test_outputs_have_their_own_coordinates(run):
    assert "x\tcristae\tisland\t7\t18\t" in run("hmm decode islands.hmm x.fa").out
    assert (
        run("hmm decode islands.hmm x.fa --method nbest -n 3 --format labels").out.count(">x") == 3
    )
    rows = [row.split("\t") for row in run("hmm posterior islands.hmm x.fa").out.splitlines()]
    assert rows[0] == ["sequence", "position", "sea", "island"] and rows[-1][:2] == ["x", "24"]
    assert float(rows[12][3]) > 0.9 > float(rows[1][3])


def test_a_sequence_with_no_header_is_named_after_its_file(run):
    Path("bare.txt").write_text("ATATTA\n")
    assert run("hmm score islands.hmm bare.txt").out.splitlines()[1].startswith("bare\t6\t-")


@pytest.mark.parametrize("command", ["score", "posterior"])
def test_no_cell_of_a_table_is_a_formula(run, command):
    Path("x.fa").write_text(">=1+1\nATATTA\n")
    assert run(f"hmm {command} islands.hmm x.fa").out.splitlines()[1].startswith("'=1+1\t")


def test_states_are_counted_under_their_own_names_and_keep_their_labels(run):
    Path("one.hmm").write_text(ISLANDS.replace(" emits", " label=same emits"))
    Path("x.bed").write_text("x 6 18 island")
    line = "hmm train one.hmm x.fa --labels x.bed --background sea --states --method counting"
    assert run(f"{line} --pseudocount 0 -o new.hmm").code == 0
    trained = read_hmm("new.hmm")
    assert trained.labels == ("same",)
    assert trained.transitions["sea"]["island"] == pytest.approx(1 / 11)


def test_check_warns_of_a_state_that_no_path_uses(run):
    Path("idle.hmm").write_text(ISLANDS + "state lost emits=poor\nfrom lost sea 1")
    assert "no whole path passes through lost" in run("hmm check idle.hmm").err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("decode x.fa x.fa", "x.fa, line 1: an HMM file begins"),
        ("decode islands.hmm x.fa -o x.fa", "this is an input"),
        ("train islands.hmm x.fa -o islands.hmm", "this is an input"),
        ("decode islands.hmm x.fa --method nbest -n 0 -o out", "limit of 100"),
        ("decode islands.hmm x.fa -n 2", "for --method nbest"),
        ("posterior islands.hmm x.fa --label land", "not a label"),
        ("train islands.hmm x.fa --method counting", "needs --labels"),
        ("train islands.hmm x.fa --pseudocount nan", "pseudocount"),
        ("lengths islands.hmm --box sea", "either --lengths"),
        ("lengths islands.hmm --box sea --lengths x.fa", "x.fa, line 1: a length is"),
        ("sample islands.hmm -o out", "a length is needed"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(run, line, cause):
    code, out, err = run(f"hmm {line}")
    assert (code, out) == (2, "") and cause in err
    assert not Path("out").exists() and Path("islands.hmm").read_text() == ISLANDS
