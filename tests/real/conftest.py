from functools import cache

import pytest

from cristae_workbench.cli import main
from support.real import DATA


@pytest.fixture(scope="session", autouse=True)
def _real_genomes():
    if not DATA.is_dir():
        pytest.skip("there are no real genomes in ../shared/data")


@pytest.fixture(scope="session")
def run():
    def command(*arguments):
        with pytest.raises(SystemExit) as ending:
            main(list(map(str, arguments)))
        assert ending.value.code == 0

    return command


@pytest.fixture(scope="session")
def annotate(run, tmp_path_factory):
    """From bases alone to the path of a GFF3 file, which has a feature table beside it."""

    @cache
    def annotated(dna, *options, name="genome"):
        folder = tmp_path_factory.mktemp("real")
        (folder / "genome.fa").write_text(f">{name}\n{dna}\n")
        run("annotate", folder / "genome.fa", "-o", folder, "--format", "gff3,tbl", *options)
        return folder / "genome.gff3"

    return annotated
