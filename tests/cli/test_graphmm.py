import math
from pathlib import Path

import pytest

from cristae_workbench import cli
from cristae_workbench.cli import graphmm as script

MODEL = """cristae-hmm 1
tape dna A C G T
emission even
state gap label=N emits=even
state coding label=C emits=even
state spliced label=S emits=even
from begin gap 1
from gap gap 0.9 coding 0.1
from coding coding 0.5 spliced 0.25 gap 0.25
from spliced spliced 0.5 coding 0.5
"""
# The hint's path has these transitions where the plain one has ten of 0.9.
COST = 10 * math.log(0.9) - math.log(0.1 * 0.5**2 * 0.25 * 0.5**2 * 0.5 * 0.5**2 * 0.25)
PLAIN, HINTED = "N" * 20, "NNNNCCCSSSCCCNNNNNNN"
FILES = "-i a.fa -m m.hmm -l l.txt -h h.txt"


def hint(bonus):
    return f">chr\n1 {bonus} 3 - 5 e 8 i 11 e 14\n"


def labels(path="out_graphmm.txt"):
    return "".join(Path(path).read_text().splitlines()[1:])


@pytest.fixture
def graphmm(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CRISTAE_DEBUG", "1")
    texts = {"a.fa": ">chr\n" + "ACGT" * 5, "m.hmm": MODEL, "l.txt": "N x\nC e\nS i\n"}
    for name, text in {**texts, "h.txt": hint(20)}.items():
        Path(name).write_text(text)

    def run(line, main=script.main, **texts):
        for stem, text in texts.items():
            Path(f"{stem}.txt").write_text(text)
        with pytest.raises(SystemExit) as ending:
            main(line.split())
        return ending.value.code, *capsys.readouterr()

    return run


def test_it_is_also_a_command_of_cristae(graphmm):
    code, out, _ = graphmm(f"graphmm -int {FILES}", cli.main, h=hint(3))
    assert (code, out, labels()) == (0, hint(3), HINTED)


def test_by_default_labels_go_to_a_file_and_respected_hints_to_the_console(graphmm):
    assert graphmm("-i a.fa -m m.hmm")[:2] == (0, "") and labels() == PLAIN
    assert graphmm(FILES)[:2] == (0, hint(20)) and labels() == HINTED


@pytest.mark.parametrize(("flag", "factor"), [("", 1), ("-int", 3), ("-sqrt", math.sqrt(3))])
def test_a_hint_is_followed_once_its_scaled_bonus_covers_its_cost(graphmm, flag, factor):
    for change, expected in ((-0.01, PLAIN), (0.01, HINTED)):
        bonus = f"protein {COST / factor + change}\n"
        line = f"{FILES} -b b.txt -o o.txt -r r.txt {flag}"
        assert graphmm(line, h=hint("protein"), b=bonus)[:2] == (0, "")
        assert labels("o.txt") == expected
        assert Path("r.txt").read_text() == (hint("protein") if change > 0 else ">chr\n")


def test_each_sequence_gets_its_own_hints_and_the_ending_picks_the_format(graphmm):
    Path("a.fa").write_text(">other\nACGT\n>chr\n" + "ACGT" * 5)
    assert graphmm(f"{FILES} -o o.bed")[0] == 0
    rows = [x.split() for x in Path("o.bed").read_text().splitlines() if not x.startswith("#")]
    assert rows[:3] == [["other", "0", "4", "N"], ["chr", "0", "4", "N"], ["chr", "4", "7", "C"]]


def test_a_tape_counts_if_it_has_a_file_and_is_left_out_with_a_warning_if_not(graphmm):
    extra = "tape mark 0 1\nemission even tape=dna\nemission no tape=mark\n 0.99 0.01\n"
    model = MODEL.replace("emission even", f"{extra}emission yes tape=mark\n 0.01 0.99")
    model = model.replace("C emits=even", "C emits=yes,even").replace("=even", "=no,even")
    assert graphmm("-i a.fa -i t.txt -m m.txt", m=model, t=">chr\n" + "0" * 15 + "1" * 5)[0] == 0
    assert labels() == "N" * 15 + "C" * 5
    assert "left out: mark" in graphmm("-i a.fa -m m.txt")[2] and labels() == PLAIN


@pytest.mark.parametrize(
    ("line", "texts", "message"),
    [
        (FILES, {"h": hint("rna")}, "h.txt, line 2: the group 'rna' has no bonus"),
        (FILES, {"h": ">chr\n\n1 5 1 - 3 e 22"}, "h.txt, line 3: hint 1 covers 3..21, past the"),
        (FILES, {"h": ">x\n1 5 1 - 3 e 5"}, "h.txt, line 1: these hints are for 'x'"),
        (FILES, {"l": "N x\nQ e"}, "l.txt, line 2: the model has no label 'Q'"),
        (FILES, {"l": "N x\nC N e"}, "l.txt, line 2: the label 'N' is converted twice"),
        (FILES, {"l": "N x\nC exon"}, "l.txt, line 2: 'exon' is not a label"),
        (FILES, {"l": "N x\nC e"}, "l.txt: the model's label S has no hint label"),
        ("-i a.fa -m m.hmm -h h.txt", {}, "label N has no hint label"),
        (f"{FILES} -b b.txt", {"b": "rna nan"}, "b.txt, line 1: the bonus of 'rna'"),
        ("-i a.fa -m l.txt", {}, "l.txt, line 1: an HMM file begins"),
        ("-i s.txt -m m.hmm", {"s": ">a\nAC!T"}, "s.txt, line 1: '!' at position 3"),
        (f"{FILES} -o a.fa", {}, "a.fa: this is an input"),
        (f"{FILES} -r h.txt", {}, "h.txt: this is an input"),
        (f"{FILES} -r out_graphmm.txt", {}, "-o and -r name the same file"),
        (f"{FILES} -int -sqrt", {}, "not allowed with"),
    ],
)
def test_bad_input_exits_2_with_its_place_and_changes_no_file(graphmm, line, texts, message):
    Path("out_graphmm.txt").write_text("earlier")
    code, out, err = graphmm(line, **texts)
    assert (code, out) == (2, "") and message in err
    assert Path("out_graphmm.txt").read_text() == "earlier"
    assert Path("a.fa").read_text().startswith(">chr\nACGT")
