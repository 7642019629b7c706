import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from cristae_workbench.cli import main


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(scope="session")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    for seed, name in enumerate("abc"):
        options = f"--name {name} --seed {seed} --genes cob,cox2 --orfs 0 --introns 2 --spacer 150"
        with pytest.raises(SystemExit, match="0"):
            main(["simulate", "-o", str(folder), *options.split()])
    return folder


@pytest.fixture
def cristae(samples, tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder whose `in` has the simulated genomes a, b and c."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CRISTAE_DEBUG", "1")
    shutil.copytree(samples, Path("in"))

    def run(line, *more):
        capsys.readouterr()
        with pytest.raises(SystemExit) as ending:
            main([*line.split(), *more])
        return Outcome(ending.value.code, *capsys.readouterr())

    return run
