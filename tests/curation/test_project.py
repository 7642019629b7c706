import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from cristae.curation import Change, edits
from cristae.curation.project import Project
from cristae.curation.recovery import leftovers
from cristae.errors import CristaeError, ProjectConflictError
from cristae_workbench.request import EXAMPLE
from support.curating import COB, document

EDITOR = """
import os, sys, time
from pathlib import Path
from cristae.curation import edits
from cristae.curation.project import Project

file, recovery, moment = sys.argv[1:]
project = Project.open(file, recovery=Path(recovery))
(history,) = project.histories

def wait(*_):
    print("now", flush=True)
    time.sleep(60)

def half_written(descriptor):
    os.ftruncate(descriptor, 100)
    wait()

history.apply(edits.rename(history.document, 6, "kept"))
project.autosave()
if moment == "save":
    os.fsync = half_written
    project.save()
history.apply(edits.rename(history.document, 6, "too late"))
if moment == "autosave":
    os.fsync = half_written
    project.autosave()
wait()
"""


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "my génome.cristae"
    Project([document()], recovery=tmp_path / "recovery").save(path)
    return path


def opened(file, name=""):
    project = Project.open(file, recovery=file.parent / "recovery")
    if name:
        project.histories[0].apply(edits.rename(project.documents[0], COB, name))
    return project


def name_in(project):
    return project.documents[0].find(COB).name


@pytest.mark.parametrize("moment", ["edit", "autosave", "save"])
def test_work_survives_a_killed_process(file, moment):
    recovery = file.parent / "recovery"
    command = [sys.executable, "-c", EDITOR, str(file), str(recovery), moment]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as editor:
        try:
            assert editor.stdout.readline() == "now\n"
            assert leftovers(recovery) == []
        finally:
            editor.kill()
    assert opened(file).documents == (document(),)
    (leftover,) = leftovers(recovery)
    assert (leftover.project, leftover.genomes) == (file.resolve(), ("ring",))
    recovered = Project.recover(leftover)
    assert (name_in(recovered), recovered.modified) == ("kept", True)
    with pytest.raises(CristaeError, match="open in another window"):
        Project.recover(leftover)
    recovered.save()
    recovered.close()
    assert (name_in(opened(file)), leftovers(recovery)) == ("kept", [])


def test_amending_is_no_step_and_no_unsaved_work(tmp_path):
    project = Project([document()], recovery=tmp_path)
    (history,) = project.histories
    history.apply(edits.delete(history.document, COB))
    project.amend(0, lambda each: edits.set_organism(each, "Other one").document)
    assert history.undo().name == "Delete cob"
    assert (history.document.organism, history.done, project.modified) == ("Other one", (), False)


def test_returning_to_a_known_state_keeps_the_later_steps_for_redo(tmp_path):
    (history,) = Project([document()], recovery=tmp_path).histories
    history.apply(edits.delete(history.document, COB))
    history.return_to(Change("Cancel", document()))
    assert (history.done, history.undone) == ((), ("Delete cob",))
    history.return_to(edits.set_organism(document(), "Other one"))
    assert history.done == ("Name the organism",)


def test_two_windows_cannot_overwrite_each_other_in_silence(file):
    first, second = opened(file, "first"), opened(file, "second")
    first.save()
    with pytest.raises(ProjectConflictError, match="has changed since"):
        second.save()
    assert (name_in(opened(file)), second.modified) == ("first", True)
    second.save(file.with_name("other.cristae"))
    with pytest.raises(ProjectConflictError, match="exists already"):
        second.save(file)
    second.save(file, overwrite=True)
    assert name_in(opened(file)) == "second"


def test_recovered_work_does_not_overwrite_a_later_save(file):
    early = opened(file, "early")
    early.close()
    opened(file, "later").save()
    recovered = Project.recover(*leftovers(file.parent / "recovery"))
    with pytest.raises(ProjectConflictError):
        recovered.save()
    recovered.close(discard=True)
    assert leftovers(file.parent / "recovery") == []


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EROFS, errno.EACCES])
def test_a_failed_write_gives_a_message_and_keeps_the_work(file, monkeypatch, number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    project, before = opened(file, "new"), file.read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fail)
        for write in (project.save, project.autosave):
            with pytest.raises(CristaeError, match=os.strerror(number)):
                write()
    assert (file.read_bytes(), project.modified) == (before, True)
    assert list(file.parent.rglob("*.tmp")) == []
    project.save()
    assert name_in(opened(file)) == "new"


def test_saving_works_where_autosaving_cannot(file):
    project = Project([document()], recovery=file / "under a file")
    project.histories[0].apply(edits.delete(document(), COB))
    with pytest.raises(CristaeError, match="cannot autosave"):
        project.autosave()
    project.save(file, overwrite=True)
    assert opened(file).documents == project.documents


def test_undoing_to_the_saved_state_leaves_nothing_to_recover(file):
    project = opened(file, "new")
    project.autosave()
    project.histories[0].undo()
    assert not project.modified
    project.close()
    assert leftovers(file.parent / "recovery") == []


def test_a_damaged_autosave_is_listed_with_the_reason_and_can_be_discarded(tmp_path):
    Path(tmp_path, "old.cristae").write_bytes(b"PK\x03\x04")
    (leftover,) = leftovers(tmp_path)
    assert "damaged" in leftover.damage
    leftover.discard()
    assert list(tmp_path.iterdir()) == []


def test_the_example_in_the_docs_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("cristae.curation.project.recovery_folder", lambda: tmp_path / "recovery")
    shutil.copy(EXAMPLE, "genome.fa")
    page = (Path(__file__).parents[2] / "docs" / "projects.md").read_text(encoding="utf-8")
    exec(page.split("```python")[1].split("```")[0], {})
    assert "Accept " in capsys.readouterr().out
    assert "cox1" in [gene.name for gene in Project.open("genome.cristae").documents[0].genes]
