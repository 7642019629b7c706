"""Genomes join and leave an open project."""

from functools import partial

import pytest

from cristae.curation import edits
from cristae_workbench.request import Request
from cristae_workbench.state.workspace import Workspace


def fasta(folder, *names):
    for size, name in enumerate(names, 100):
        (folder / f"{name}.fa").write_text(f">{name}\n{'ATTAC' * size}\n")
    return tuple(folder / f"{name}.fa" for name in names)


def names(space):
    return "".join(each.genome.name for each in space.project.documents)


@pytest.fixture
def space(tmp_path):
    space = Workspace(recovery=tmp_path)
    space.storage.open(Request(fasta(tmp_path, *"abcd"), model="fungi", code=4))
    space.annotations.complete(lambda: None)
    yield space
    space.storage.close(discard=True)


@pytest.mark.parametrize(
    ("gone", "left", "shown"), [([0], "bcd", "c"), ([1, 2], "ad", "d"), ([2, 3], "ab", "b")]
)
def test_what_is_kept_by_index_follows_a_removal(space, gone, left, shown):
    space.storage.choose_record(2)
    space.storage.remove(gone)
    assert (names(space), space.study.genome.name, space.latest.genome.name) == (left, shown, shown)
    assert (space.storage.file_name, space.storage.modified) == (f"{shown}.fa", True)
    assert "".join(each.annotation.record.genome.name for each in space.genome_set.members) == left


def test_the_last_genome_is_never_removed(space):
    refusals = []
    space.refused.connect(refusals.append)
    space.storage.remove(range(4))
    assert names(space) == "abcd"
    assert "last one" in refusals[0]


def test_the_steps_of_the_other_genomes_outlast_a_removal(space):
    space.storage.change_all(partial(edits.set_organism, organism="Every one"))
    space.perform(partial(edits.set_organism, organism="First one"))
    space.storage.remove([0])
    space.undo()
    assert [each.organism for each in space.project.documents] == ["", "", ""]
    assert not space.project.to_undo


def test_a_bad_file_among_the_added_fails_alone(space, tmp_path):
    failures = []
    space.failed.connect(lambda _, error: failures.append(str(error)))
    (tmp_path / "bad.fa").write_text("no sequence")
    first, twice, last = fasta(tmp_path, *"eaf")
    space.storage.add([first, tmp_path / "bad.fa", twice, tmp_path / "absent.fa", last])
    assert (names(space), len(space.genome_set.members)) == ("abcdef", 6)
    (told,) = failures
    assert all(part in told for part in ("bad.fa", "absent.fa", "named a already", "2 genomes"))
