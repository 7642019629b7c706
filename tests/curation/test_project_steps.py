from dataclasses import replace

from cristae import Genome
from cristae.curation import Change, Document
from cristae.curation.project import Project


def project_of(tmp_path):
    return Project([Document(Genome(name, "ACGT" * 9)) for name in "abc"], recovery=tmp_path)


def name(project, organism, *indices):
    documents = project.documents
    return project.apply(
        {n: Change(organism, replace(documents[n], organism=organism)) for n in indices}
    )


def organisms(project):
    return [each.organism for each in project.documents]


def test_steps_in_any_genomes_are_undone_newest_first_and_each_as_a_whole(tmp_path):
    project, seen = project_of(tmp_path), []
    for organism, indices in (("x", [0, 1]), ("y", [2]), ("z", [1, 2]), ("w", [0])):
        seen.append(organisms(project))
        assert name(project, organism, *indices)
    last = organisms(project)
    for expected in reversed(seen):
        assert project.undo()
        assert organisms(project) == expected
    assert project.undo() == {}
    for expected in [*seen[1:], last]:
        assert project.redo()
        assert organisms(project) == expected


def test_a_new_step_leaves_no_half_of_an_undone_one_to_redo(tmp_path):
    project = project_of(tmp_path)
    name(project, "x", 0, 1)
    project.undo()
    assert not name(project, "", 1)
    assert set(project.to_redo) == {0, 1}
    name(project, "y", 1)
    assert project.redo() == {}
    assert organisms(project) == ["", "y", ""]
