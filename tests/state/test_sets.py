"""A project's genomes are predicted once, follow each other's accepted genes, and reopen."""

import queue
import zipfile
from dataclasses import replace

import pytest

from cristae import read_records
from cristae.annotation import groundwork
from cristae.curation import Document, edits, export, prediction, project_predictions
from cristae.genome import Span
from cristae_workbench.cli import main
from cristae_workbench.request import EXAMPLE, Request
from cristae_workbench.state.predicting import survey
from cristae_workbench.state.workspace import Workspace
from support.proteins import CLOSED, consensus, mutated, spelled

HEAD = "NKYFSIN"


def dna(distance, seed):
    """A cob with two starts."""
    protein = mutated(consensus(), distance, seed)
    return f"{CLOSED}TAAATG{spelled(HEAD)}ATG{spelled(protein)}TAA{CLOSED}"


@pytest.fixture
def opened(tmp_path):
    spaces = []

    def run(*paths, post=None, **options):
        spaces.append(space := Workspace(post, tmp_path / "recovery"))
        space.failed.connect(lambda _, error: pytest.fail(repr(error)))
        space.storage.open(Request(paths, **options))
        return space

    yield run
    for space in spaces:
        space.stop()
        space.storage.close(discard=True)


@pytest.fixture
def files(tmp_path):
    """Three close relatives, and a distant genome."""
    for seed, distance in enumerate((0.02, 0.02, 0.02, 0.35)):
        (tmp_path / f"g{seed}.fa").write_text(f">g{seed}\n{dna(distance, seed)}\n")
    return sorted(tmp_path.glob("g?.fa"))


@pytest.fixture
def space(opened, files):
    return completed(opened(*files, model="fungi"))


@pytest.fixture
def searches(monkeypatch):
    """The names of the genomes that are searched from now on."""
    names, real = [], groundwork._families

    def search(genome, *more, **options):
        names.append(genome.name)
        return real(genome, *more, **options)

    monkeypatch.setattr(groundwork, "_families", search)
    return names


def completed(space):
    space.annotations.complete(lambda: None)
    return space


def saved(space, tmp_path):
    space.storage.save(tmp_path / "set.cristae")
    return tmp_path / "set.cristae"


def starts(space):
    return [each.annotation.genes[0].span.start for each in space.genome_set.members]


def accept_the_other_start(space):
    """With a bonus that settles the matter. Gives that start."""
    (gene,) = space.genes
    early = len(CLOSED) + 3
    start = early + 3 * len(HEAD) + 3 if gene.span.start == early else early
    bonuses = space.latest.bonuses.updated({"accepted": 60})
    space.storage.change_all(lambda each: edits.set_bonuses(each, bonuses))
    completed(space)
    other = replace(gene, exons=(Span(start, gene.span.end),))
    assert space.perform(lambda each: edits.accept(each, other))
    return start


def test_relatives_follow_an_accepted_gene_by_themselves_until_it_is_undone(space, searches):
    before = starts(space)
    start = accept_the_other_start(space)
    assert (space.annotations.waiting, starts(space)) == ([1, 2], before)
    assert [len(each.done) for each in space.project.histories] == [2, 1, 1, 1]
    assert starts(completed(space)) == [before[0], start, start, before[3]] != before
    space.undo()
    assert (starts(completed(space)), searches) == (before, [])


def test_a_removed_genome_is_followed_no_more(space):
    before = starts(space)
    accept_the_other_start(space)
    space.storage.remove([0])
    assert starts(completed(space)) == before[1:]


def test_the_switch_ends_the_following_and_the_command_resumes_it(space):
    start = accept_the_other_start(space)
    space.storage.choose_record(1)
    assert (space.genes[0].span.start, space.change_log.news) == (start, None)
    assert space.study.own_groups == ("accepted",)
    space.tune(space.bonuses.switched("accepted", on=False))
    assert space.genes[0].span.start != start
    space.storage.share_accepted()
    assert space.genes[0].span.start == start


def test_a_genome_follows_its_nearest_relative_alone(opened, tmp_path):
    for name, bases in (("far", dna(0.06, 1)), ("near", dna(0, 0)), ("new", dna(0.01, 2))):
        (tmp_path / f"{name}.fa").write_text(f">{name}\n{bases}\n")
    space = opened(*sorted(tmp_path.glob("*.fa")), model="fungi", code=4)
    for index in (0, 1):
        space.storage.choose_record(index)
        space.perform(lambda each: edits.accept(each, space.genes[0]))
    ((family, protein),) = space.project.documents[2].followed
    assert (family, protein.endswith(consensus())) == ("cob", True)


def test_the_export_and_the_converted_project_have_the_followed_start(space, tmp_path):
    start = accept_the_other_start(space)
    path = saved(space, tmp_path)
    exported = export.records_of(
        completed(space).annotations.sources(only_shown=False), predicted=True
    )
    with pytest.raises(SystemExit, match="0"):
        main(["convert", str(path), "--predicted", "-o", str(tmp_path / "set.gb")])
    assert [each.genes for each in read_records(tmp_path / "set.gb")] == [r.genes for r in exported]
    assert exported[1].genes[0].span.start == start


def test_a_project_reopens_where_it_was_left_with_no_search(space, opened, searches, tmp_path):
    space.storage.choose_record(2)
    space.selection.choose(space.genes[0])
    space.viewport.show(Span(100, 400))
    space.view_keeper.keep_layout(lambda: "my panels", pytest.fail)
    assert not space.storage.modified
    again, layouts = opened(saved(space, tmp_path)), []
    again.view_keeper.keep_layout(str, layouts.append)
    again.storage.open(Request((tmp_path / "set.cristae",)))
    assert (again.record_index, again.viewport.span) == (2, Span(100, 400))
    assert (again.selected, layouts) == (space.selected, ["my panels"])
    again.settled.emit()
    assert (again.annotations.waiting, starts(again)) == ([], starts(space))
    again.storage.choose_record(3)
    assert (searches, again.storage.modified) == ([], False)


def test_a_prediction_that_was_behind_when_saved_is_not_taken_for_current(space, opened, tmp_path):
    before, start = starts(space), accept_the_other_start(space)
    again = opened(saved(space, tmp_path))
    seen = []
    again.annotations.surveyed.connect(
        lambda: seen.append((again.annotations.of(1), again.annotations.last_of(1)))
    )
    assert starts(completed(again))[1] == start
    assert (seen[0][0], seen[0][1].genes[0].span.start) == (None, before[1])


def test_another_releases_predictions_are_made_again(
    space, opened, searches, tmp_path, monkeypatch
):
    path = saved(space, tmp_path)
    monkeypatch.setattr(project_predictions, "release_digest", lambda: "another")
    assert starts(completed(opened(path))) == starts(space)
    assert searches == ["g0", "g1", "g2", "g3"]


@pytest.mark.parametrize("damaged", ["annotation", "groundwork", "digests"])
def test_damaged_predictions_are_made_again(space, opened, tmp_path, damaged):
    with zipfile.ZipFile(path := saved(space, tmp_path)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data[:-9] if damaged in name else data)
    assert starts(completed(opened(path))) == starts(space)


def test_the_set_waits_for_a_drag_to_rest(space):
    drag, more = object(), space.bonuses.updated({"genes": 9})
    changes = {n: edits.set_bonuses(each, more) for n, each in enumerate(space.project.documents)}
    space.journal.enter(changes, drag)
    assert space.annotations.waiting == [1, 2, 3]
    space.settled.emit()
    assert space.annotations.waiting == [2, 3]


def test_other_processes_predict_the_same(space, opened, files, monkeypatch):
    monkeypatch.setattr(survey, "_WORTH_PROCESSES", 0)
    mail = queue.SimpleQueue()
    live = opened(*files, post=mail.put, model="fungi")
    live.annotations.processes = 2
    while not live.annotation:
        mail.get(timeout=60)()
    monkeypatch.setattr(prediction, "analyse", None)  # This process is to predict nothing more.
    live.settled.emit()
    while live.annotations.surveyor.activity:
        mail.get(timeout=60)()
    assert [live.annotations.of(n).record for n in range(4)] == [
        space.annotations.of(n).record for n in range(4)
    ]


def test_kept_searches_give_the_annotation_that_fresh_ones_do(opened, searches, tmp_path):
    space = opened(example=True)
    again = opened(saved(space, tmp_path))
    assert len(searches) == 1
    assert again.annotation.record.features == space.annotation.record.features
    assert repr(again.annotation.rivals) == repr(space.annotation.rivals)
    assert repr(again.study.analysis.rnas) == repr(space.study.analysis.rnas)


def test_a_file_of_whole_genomes_is_a_set_and_one_of_their_parts_an_assembly(tmp_path):
    (record,) = read_records(EXAMPLE)
    bases, half = record.genome.sequence, len(record.genome) // 2
    (tmp_path / "set.fa").write_text(f">a\n{bases}\n>b\n{bases[half:]}{bases[:half]}\n")
    (tmp_path / "parts.fa").write_text(f">a\n{bases[:half]}\n>b\n{bases[half:]}\n")
    for name, is_assembly in (("set.fa", False), ("parts.fa", True)):
        documents = prediction.as_contigs(list(map(Document.of, read_records(tmp_path / name))))
        assert [bool(each.assembly) for each in documents] == [is_assembly] * 2
