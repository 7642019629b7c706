"""The shell scripts run in a copy whose setting up does nothing, and whose programs only echo."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs bash")


@pytest.fixture
def run(tmp_path):
    for folder in ("scripts", "benchmarks"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    with (tmp_path / "scripts" / "environment.sh").open("a") as file:
        file.write("prepare_python() { :; }\n")
    (tmp_path / ".venv" / "bin").mkdir(parents=True)
    for name in ("cristae", "python"):
        program = tmp_path / ".venv" / "bin" / name
        program.write_text('#!/bin/sh\nprintf "%s\\t" "$@"; echo\n')
        program.chmod(0o755)

    def script(name, *arguments):
        command = [f"scripts/{name}", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return script


def test_models_are_trained_on_the_marked_records_alone(run, tmp_path):
    assert "yeasts/" in run("make-models", "my data", "tutorial").stderr
    rows = (ROOT / "benchmarks" / "accessions.tsv").read_text().splitlines()[1:]
    records = [f"my data/{row[2]}/{row[0]}.gb" for row in (row.split("\t") for row in rows)]
    for name in (*records, "my data/unannotated/fungi.fa", "tutorial/results/genes.gb.train"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    commands = run("make-models", "my data", "tutorial", "out").stdout.splitlines()
    counts = {
        words[words.index("-o") + 1]: len({*words} & {*records})
        for words in (command.split("\t") for command in commands)
    }
    assert counts == {
        "out/animal.model": 621,
        "out/coral.model": 48,
        "out/protist.model": 111,
        "out/plant.model": 32,
        "out/yeast.model": 56,
        "out/fungi.model": 213,
        "out/mito.rna": 989,
        "out/introns.orfs": 121,
        "out/fly.model": 0,
    }


def test_fetch_data_passes_its_arguments_on(run):
    script, *arguments = run("fetch-data", "my data", "--training").stdout.split("\t")
    assert (Path(script).exists(), arguments) == (True, ["my data", "--training", "\n"])


@pytest.mark.parametrize("name", ["make-models", "make-example"])
def test_help_is_shown_and_nothing_is_rebuilt(name, run):
    done = run(name, "--help")
    assert (done.returncode, "Rebuilds the" in done.stdout, "\t" in done.stdout) == (0, True, False)
