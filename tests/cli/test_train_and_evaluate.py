import json
from pathlib import Path

import pytest

from cristae import load_model


def test_a_model_trained_on_a_folder_annotates(cristae):
    assert cristae("train in -o models/m.model --name mine").code == 0
    assert {profile.family for profile in load_model("models/m.model").profiles} == {"cob", "cox2"}
    outcome = cristae("annotate in/a.fa --model models/m.model")
    assert "model mine (given)" in outcome.err
    assert "gene=cox2" in outcome.out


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
