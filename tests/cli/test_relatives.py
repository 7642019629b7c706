from pathlib import Path

from cristae import read_records

LINE = "annotate in/a.fa --features proteins --bonus conservation=10 -o out --resume"


def write_alignment(step):
    bases = read_records("in/a.fa")[0].genome.sequence
    other = "".join(base if n % step else "G" for n, base in enumerate(bases))
    Path("all.aln").write_text(f">a\n{bases}\n>kin\n{other}\n")
    Path("kin.fa").write_text(f">kin\n{other}\n")


def test_resume_notices_the_alignment_the_tree_and_the_relatives(cristae):
    def resumed(options):
        outcome = cristae(f"{LINE} {options}")
        assert outcome.code == 0, outcome.err
        return "earlier run" in outcome.err

    write_alignment(20)
    Path("t.nwk").write_text("(a:0.1,kin:0.1);")
    assert not resumed("--alignment all.aln --tree t.nwk")
    assert resumed("--alignment all.aln --tree t.nwk")
    Path("t.nwk").write_text("(a:0.1,kin:0.3);")
    assert not resumed("--alignment all.aln --tree t.nwk")
    assert not resumed("--relatives kin.fa")
    write_alignment(25)
    assert not resumed("--alignment all.aln --tree t.nwk")
    assert not resumed("--relatives kin.fa")


def test_the_bonus_weighs_the_relatives(cristae):
    write_alignment(20)
    line = "annotate in/a.fa --features proteins"
    plain = cristae(line).out
    assert cristae(f"{line} --relatives kin.fa").out == plain
    assert cristae(f"{line} --relatives kin.fa --bonus conservation=-500").out not in ("", plain)


def test_idle_options_are_refused_and_inputs_protected(cristae):
    write_alignment(20)
    Path("t.nwk").write_text("(a:0.1,kin:0.1);")
    for options, cause in (
        ("--bonus conservation=10", "--relatives"),
        ("--tree t.nwk", "a tree needs"),
        ("--relatives kin.fa --alignment all.aln", "not both"),
        ("--relatives kin.fa --summary kin.fa", "is an input"),
    ):
        outcome = cristae(f"annotate in/a.fa {options}")
        assert outcome.code == 2 and cause in outcome.err
