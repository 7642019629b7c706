"""What scripts rely on. Names and flags may be added to these lists, and never taken away."""

import inspect
import re
from pathlib import Path

import pytest
import typer

import cristae
from cristae_workbench.cli.app import app

PARAMETERS = {
    "Annotator": "model",
    "Gene": "name strand exons groups phase partial_start partial_stop",
    "Genome": "name sequence circular code description",
    "Hint": "intervals group weight opens closes name number",
    "HmmDecoder": "model",
    "InputError": "cause path line",
    "Interval": "span label strand phase",
    "Record": "genome genes organism",
    "Span": "start end",
    "compare": "genome reference predicted",
    "format_gff3": "records",
    "format_hmm": "model",
    "format_records": "records format",
    "genetic_code": "number",
    "load_model": "name_or_path",
    "read_hints": "path genomes",
    "read_hmm": "path",
    "read_records": "path",
    "sample_hmm": "model length count seed",
    "train_hmm": "model sequences labels counting rounds tolerance pseudocount seed",
    "write": "records path format",
}
MEMBERS = {"Label": "EXON INTRON INTERGENIC", "Scale": "NONE SQRT INT", "Strand": "FORWARD REVERSE"}
DECODING = "--model --hints --bonus --bonuses --scale"
RELATIVES = "--relatives --alignment --tree --curated"
FLAGS = {
    "open": f"{DECODING} --example --code --topology --reference --region --screenshot "
    f"--features --proteins --contigs --rna-library {RELATIVES}",
    "annotate": f"{DECODING} --example --code --topology -o --output --format --respected "
    "-j --jobs --alternatives --reference --posterior --features --proteins --summary --resume "
    "--disagreements --contigs --mend --first-gene "
    f"--rna-library {RELATIVES}",
    "tune": f"{DECODING} -o --output --by --sweep --range --genome --all-genes --accepted "
    "-j --jobs",
    "launcher": "--remove",
    "check": "--genome --model --json -j --jobs",
    "train": "-o --output --name --kind --unannotated --clade --save-clade -j --jobs",
    "evaluate": f"{DECODING} --predictions --folds --genome --all-genes --bare -o --output --json "
    "-j --jobs",
    "simulate": "-o --output --model --seed --name --code --topology --genes --orfs --introns "
    "--spacer --wrong",
    "convert": "-o --output --genome --organism --code --predicted --posterior",
    "hints": "-o --output --form --step --consistent --stats --identity --gaps --splice-signals "
    "--code --topology --bonus --bonuses --scale --model --junctions --mismatches --exact",
    "compare": "-o --output --model --code",
    "submit": "-o --output --samples --to --author --title --email --institution --department "
    "--street --city --state --postal-code --country --locus-tag-prefix --curated-only --validate "
    "--strict --genome -j --jobs --model --code --topology",
    "report": "-o --output --samples --tree --figures --width --dpi --map --curated-only --genome "
    "-j --jobs --model --code --topology --hints",
    "fetch": "-o --output --email --timeout",
    "hmm check": "",
    "hmm decode": "-o --output --method -n --count --format --states",
    "hmm posterior": "-o --output --format --label --states",
    "hmm score": "-o --output --labels --background --states",
    "hmm train": "-o --output --labels --background --method --rounds --tolerance --pseudocount "
    "--seed --states",
    "hmm lengths": "-o --output --box --lengths --labels --background --shape --tail --phases",
    "hmm sample": "-o --output --length -n --count --seed --states",
}
DOCS = Path(__file__).parents[1] / "docs"


def test_the_public_names_are_these_and_all_documented():
    assert set(cristae.__all__) == {*PARAMETERS, *MEMBERS, "CristaeError"}
    assert issubclass(cristae.InputError, cristae.CristaeError)
    page = (DOCS / "library.md").read_text(encoding="utf-8")
    assert [name for name in cristae.__all__ if f"`{name}" not in page] == []
    assert not hasattr(cristae, "no_such_name")


@pytest.mark.parametrize("name", PARAMETERS)
def test_parameters_keep_their_names_and_order(name):
    pinned = PARAMETERS[name].split()
    actual = list(inspect.signature(getattr(cristae, name)).parameters.values())
    assert [parameter.name for parameter in actual[: len(pinned)]] == pinned
    assert all(added.default is not added.empty for added in actual[len(pinned) :])


def test_enums_and_annotate_keep_their_words():
    for name, members in MEMBERS.items():
        assert set(members.split()) <= set(getattr(cristae, name).__members__)
    parameters = inspect.signature(cristae.Annotator.annotate).parameters
    assert {"genome", "hints", "bonuses", "scale"} <= set(parameters)


@pytest.mark.parametrize("command", FLAGS)
def test_commands_keep_their_flags_and_all_are_documented(command):
    found = typer.main.get_command(app)
    for word in command.split():
        found = found.commands[word]
    flags = {flag for parameter in found.params for flag in parameter.opts if flag.startswith("-")}
    assert flags == set(FLAGS[command].split())
    page = (DOCS / "commands.md").read_text(encoding="utf-8")
    assert flags <= set(re.findall(r"--?[a-z][a-z-]*", page))


def test_graphmm_keeps_the_flags_of_the_thesis_and_all_are_documented(capsys):
    with pytest.raises(SystemExit, match="0"):
        app(["graphmm", "--help"])
    flags = re.findall(r"^  (-\w+)", capsys.readouterr().out, re.MULTILINE)
    assert flags == ["-i", "-m", "-o", "-h", "-l", "-r", "-b", "-int", "-sqrt"]
    page = (DOCS / "graphmm.md").read_text(encoding="utf-8")
    assert set(flags) <= set(re.findall(r"`(-\w+)", page))
    parameters = inspect.signature(cristae.HmmDecoder.hinted).parameters
    assert {"sequence", "hints", "conversion", "bonuses", "scale"} <= set(parameters)
