import json
from pathlib import Path

import pytest

from cristae import load_model
from cristae.formats.insdc.genbank_writing import format_genbank
from support.groups import group_record


def test_a_model_trained_on_a_folder_annotates(cristae):
    assert cristae("train in -o models/m.model --name mine").code == 0
    assert {profile.family for profile in load_model("models/m.model").profiles} == {"cob", "cox2"}
    outcome = cristae("annotate in/a.fa --model models/m.model")
    assert "model mine (given)" in outcome.err
    assert "gene=cox2" in outcome.out


def write_group():
    """Three records to train on, and a stranger that has another name for the new gene."""
    for folder, names in (("group", ["nad12", "nad12", "ND12"]), ("stranger", ["ND12"])):
        Path(folder).mkdir()
        for number, name in enumerate(names, len(folder)):
            genes = {
                "cob": ("cob", "cytochrome b"),
                "cox3": (name, "NADH dehydrogenase subunit 12"),
            }
            Path(folder, f"{number}.gb").write_text(format_genbank([group_record(number, genes)]))


def test_a_new_group_gets_a_model_that_finds_and_scores_its_own_family(cristae):
    write_group()
    assert "profiles of cob, nad12" in cristae("train group -o group.model").err
    assert "gene=nad12" in cristae("annotate stranger/8.gb --model group.model").out
    made = cristae("evaluate stranger --model group.model -o out --json").out
    assert json.loads(made)["gene"]["reference"] == 2
    assert json.loads(made)["base"]["sensitivity"] > 0.9
    assert cristae("evaluate stranger --model group.model --predictions out --json").out == made
    assert json.loads(cristae("evaluate stranger --json").out)["gene"]["reference"] == 1


def test_an_edited_clade_file_is_used_as_it_is_and_a_named_clade_gains_families(cristae):
    write_group()
    assert cristae("train group -o a.model --clade animals --save-clade a.toml").code == 0
    clade = load_model("a.model").clade
    assert (clade.name, clade.cut_at_trnas, "nad12" in clade) == ("a", True, True)
    text = Path("a.toml").read_text().partition("[families.nad12]")[0]
    Path("a.toml").write_text(text.replace("cut_at_trnas = true", "cut_at_trnas = false"))
    assert cristae("train group -o b.model --clade a.toml").code == 0
    clade = load_model("b.model").clade
    assert (clade.name, clade.cut_at_trnas, "nad12" in clade) == ("a", False, False)


def test_a_reference_agrees_with_itself_and_a_lost_file_counts_as_missed(cristae):
    table = cristae("evaluate in --predictions in").out.splitlines()
    assert table[-1].split() == ["gene", "100.0%", "100.0%", "6", "6", "6"]
    Path("some").mkdir()
    Path("some/a.gff3").write_text(Path("in/a.gff3").read_text())
    outcome = cristae("evaluate in --predictions some --json")
    counts = {"sensitivity": 2 / 6, "precision": 1, "right": 2, "reference": 6, "predicted": 2}
    assert json.loads(outcome.out)["intron"] == counts
    assert "no prediction for b" in outcome.err


def test_written_predictions_score_as_they_did_when_made(cristae):
    made = cristae("evaluate in -o out --json --bare --jobs 2")
    assert "(chosen), model" in made.err
    assert json.loads(made.out)["base"]["sensitivity"] > 0.9
    assert cristae("evaluate in --predictions out --json").out == made.out


def test_folds_come_from_genera_or_a_table(cristae):
    Path("folds.csv").write_text("accession,fold\na,1\nb,2\nc,2\n")
    for folds in ("2", "folds.csv"):
        outcome = cristae(f"evaluate in --folds {folds} --json")
        assert [genome["name"] for genome in json.loads(outcome.out)["genomes"]] == ["a", "b", "c"]
        assert "Fold 2 of 2" in outcome.err
        assert outcome.err.count("model cross-validation") == 3


def test_a_bad_reference_fails_alone(cristae):
    Path("in/bad.gb").write_text("")
    outcome = cristae("evaluate in --predictions in")
    assert (outcome.code, outcome.out.splitlines()[0]) == (2, "3 genomes")
    assert "bad.gb: the file is empty" in outcome.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("train in/a.fa -o m", "only sequence"),
        ("train in -o in/a.fa", "this is an input"),
        ("train in -o in", "this is a folder"),
        ("train in -o m --kind nuclear", "at least 10 whole genes"),
        ("train in -o m --clade algae", "the shipped clades are general, fungi, corals, animals"),
        ("train in -o m --clade in/a.fa", "a clade file is TOML"),
        ("train in -o m --clade fungi --kind orfs", "without --clade"),
        ("train in -o m --save-clade m", "a file of its own"),
        ("train in -o m --save-clade in/a.fa", "this is an input"),
        ("evaluate in -o in", "this is an input"),
        ("evaluate in --folds 4", "number of genera, which is 3"),
        ("evaluate in --folds in/a.hints", "accession and fold"),
        ("evaluate in --folds 2 --model yeast", "--model does not apply"),
        ("evaluate in --predictions .", "no file here is named after a reference"),
        ("evaluate in/a.gff3 --predictions in/b.gff3", "no sequence matches"),
        ("simulate -o out --name ../up", "one word"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(cristae, line, cause):
    outcome = cristae(line)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err
