"""Undo, Redo and the view outlast saving and recovery."""

import json
import random
import zipfile
from dataclasses import replace

import pytest

from cristae.curation import Change, Document, ModelUsed, Status, edits
from cristae.curation.project import Project
from cristae.curation.project_history import MOST_STEPS
from cristae.curation.project_view import View
from cristae.curation.recovery import leftovers
from cristae.genome import Genome, IntronGroup, Span
from support import read_sets
from support.curating import COB, COX1, document


def regrouped(each):
    """Only an intron's group differs, which equality passes over, and the organism."""
    genes = tuple(replace(g, groups=(IntronGroup.TWO,) * len(g.introns)) for g in each.reference)
    return Change("Regroup", replace(each, reference=genes, organism="Regrouped one"))


EDITS = [
    lambda each: edits.set_status(each, COX1, Status.ACCEPTED),
    lambda each: edits.move_origin(each, 77),
    lambda each: edits.set_model(each, ModelUsed("mine", "0" * 64, b"stands for a model")),
    regrouped,
    edits.reverse_complement,
    lambda each: edits.delete(each, COB),
    lambda each: edits.set_sought(each, ["trnas"]),
    lambda each: edits.set_model(each, None),
    lambda each: edits.add_proteins(each, {"mine": "MKV"}),
    lambda each: Change("Drop the reads", replace(each, reads=(), imported=())),
]


def told(project):
    """All of each document, with what equality passes over. A set's repr has no fixed order."""
    return [
        (repr(replace(d, sought={"proteins"})), d.genome.sequence, d) for d in project.documents
    ]


@pytest.fixture
def project(tmp_path):
    return Project([read_sets.document(), document(), document()], recovery=tmp_path / "recovery")


def reopened(project, tmp_path):
    project.save(tmp_path / "p.cristae")
    return Project.open(tmp_path / "p.cristae", recovery=tmp_path / "recovery")


def recovered(project, tmp_path):
    project.close()
    return Project.recover(*leftovers(tmp_path / "recovery"))


@pytest.mark.parametrize("again", [reopened, recovered])
def test_every_step_is_retraced_in_its_order_across_genomes(project, tmp_path, again):
    rng, states = random.Random(3), [told(project)]
    for edit in EDITS:
        indices = {0, rng.randrange(3)} if rng.random() < 0.7 else {rng.randrange(3)}
        if project.apply({n: edit(project.documents[n]) for n in indices}):
            states.append(told(project))
    for _ in range(3):
        project.undo()
    project.view, names = View(2, Span(5, 90), None, "any text"), project.histories[0].done
    opened = again(project, tmp_path)
    assert (opened.view, opened.histories[0].done) == (project.view, names)
    while opened.redo():
        pass
    seen = [told(opened)]
    while opened.undo():
        seen.append(told(opened))
    assert seen[::-1] == states
    opened.close(discard=True)


def test_a_step_after_reopening_is_undone_before_the_kept_ones(project, tmp_path):
    project.apply({0: edits.delete(project.documents[0], COB)})
    opened = reopened(project, tmp_path)
    assert not opened.modified
    opened.apply({1: edits.delete(opened.documents[1], COB)})
    assert [list(opened.undo()) for _ in range(3)] == [[1], [0], []]
    assert opened.modified


def test_only_the_newest_steps_are_kept_and_they_add_little(tmp_path):
    bases = "".join(random.Random(1).choices("ACGT", k=50_000))
    project = Project([Document(Genome("long", bases, code=4))], recovery=tmp_path)
    project.save(tmp_path / "bare.cristae")
    for number in range(MOST_STEPS + 5):
        genome = replace(project.documents[0].genome, sequence=bases[: 49_000 - number])
        project.apply({0: Change("Trim", Document(genome))})
    (history,) = reopened(project, tmp_path).histories
    assert len(history.done) == MOST_STEPS
    assert (tmp_path / "p.cristae").stat().st_size < 1.2 * (
        tmp_path / "bare.cristae"
    ).stat().st_size
    while history.done:
        history.undo()
    assert history.document.genome.sequence == bases[: 49_000 - 4]


def test_a_change_of_view_is_no_unsaved_work(project, tmp_path):
    project.view = View(1, Span(0, 50))
    assert not project.modified
    project.close()
    assert leftovers(tmp_path / "recovery") == []


def _off_the_genome(text):
    steps = json.loads(text)
    steps[0]["undo"][0][1]["genome"] = {"repeats": {"value": [[0, 10**15]]}}
    return json.dumps(steps).encode()


@pytest.mark.parametrize(
    "damage", [lambda _: b"[", lambda _: b"[]", lambda _: b"[" * 10**5, _off_the_genome, None]
)
def test_damaged_steps_and_views_do_not_cost_the_documents(project, tmp_path, damage):
    project.apply({0: edits.delete(project.documents[0], COB)})
    project.view = View(1)
    project.save(path := tmp_path / "p.cristae")
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
        steps = archive.getinfo("history/steps.json")
    if damage:
        members[steps.filename] = damage(members[steps.filename])
        members["view/view.json"] = b'{"shown": 3}'
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in members.items():
                archive.writestr(name, data)
    else:
        data = bytearray(path.read_bytes())
        data[steps.header_offset + 60] ^= 0x55
        path.write_bytes(data)
    opened = Project.open(path, recovery=tmp_path)
    assert (opened.documents, opened.to_undo) == (project.documents, {})
    assert opened.view.shown == (0 if damage else 1)
    assert "Undo are damaged" in opened.losses[0]
