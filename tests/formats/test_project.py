import io
import json
import tracemalloc
import zipfile
from pathlib import Path

import pytest

from cristae.curation import ModelUsed, Status
from cristae.curation.prediction_packing import unpack_annotation, unpack_groundwork
from cristae.curation.project import Project
from cristae.curation.project_file import (
    VERSION,
    Contents,
    is_project,
    pack_project,
    project_records,
    unpack_project,
)
from cristae.curation.project_view import View
from cristae.errors import InputError
from cristae.genome import IntronGroup, Span
from cristae.genome.correction import Correction
from cristae.genome.translation import translate
from cristae.hints import Scale
from support.curating import COB, COX1, COX1_PROTEIN, SIZE, document, record, sequence
from support.read_sets import other_annotation, read_set
from support.recoded import ATP9, NAD1, PROTEINS, recoded_record

VERSION_1 = Path(__file__).parent / "projects" / "version-1.cristae"
VERSION_2 = VERSION_1.with_stem("version-2")
VERSION_3 = VERSION_1.with_stem("version-3")
VERSION_4 = VERSION_1.with_stem("version-4")
VERSION_5 = VERSION_1.with_stem("version-5")
VERSION_6 = VERSION_1.with_stem("version-6")
VERSION_7 = VERSION_1.with_stem("version-7")
"""Never to be made again: they stand for the files that users have."""


def changed(change):
    with zipfile.ZipFile(io.BytesIO(pack_project(Contents((document(),))))) as archive:
        header = json.loads(archive.read("project.json"))
    change(header)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("project.json", json.dumps(header))
    return buffer.getvalue()


def test_a_version_1_project_opens_whole():
    first, second = unpack_project(VERSION_1.read_bytes(), VERSION_1).documents
    assert first.record().features[:3] == record().features[:3]
    assert first.header == record().header
    assert first.find(COX1).get("translation") == COX1_PROTEIN
    assert first.find(COX1).shape.groups == (IntronGroup.ONE, IntronGroup.TWO)
    assert first.find(COB).status is Status.DOUBTFUL
    assert [str(pin) for pin in first.pins] == ["forbid intron 1 of cox1"]
    assert [(hint.group, hint.span) for hint in first.hints] == [("drawn", Span(100, 330))]
    assert first.bonuses.weights == {first.hints[0]: 0.5}
    assert (first.bonuses.scale, first.bonuses.off) == (Scale.SQRT, {"ends"})
    assert first.reference == record().genes
    assert first.model == ModelUsed("yeast", "0" * 64)
    assert (second.genome.name, second.genome.circular) == ("line", False)
    assert second.model.packed == b"stands for a model"


def test_a_version_2_project_opens_whole():
    (opened,) = unpack_project(VERSION_2.read_bytes(), VERSION_2).documents
    genome = opened.genome
    assert (genome.sequence, genome.nuclear, genome.code) == (sequence(), True, 1)
    assert genome.repeats == (Span(700, 760), Span(800, 820))
    assert (opened.as_mitochondrial, opened.model) == ((True, 4), ModelUsed("fly", "0" * 64))
    assert [gene.exons for gene in opened.genes] == [gene.exons for gene in record().genes]
    assert [(hint.group, hint.span) for hint in opened.hints] == [("est", Span(100, 330))]
    assert opened.bonuses.groups == {"est": 2.5}
    (depth,) = opened.signals
    assert (depth.name, depth.values.tolist()) == ("depth", list(range(SIZE)))


def test_a_version_3_project_opens_whole():
    (opened,) = unpack_project(VERSION_3.read_bytes(), VERSION_3).documents
    assert opened.record().features[:-2] == recoded_record().features
    assert translate(opened.find(ATP9), opened.genome) == PROTEINS["atp9"] + "*"
    assert [each.name for each in opened.features] == ["nad3", "atp9", "nad1", "orf19", "trnA"]
    assert [each.verbatim for each in opened.features] == [True] * 4 + [False]
    assert opened.find(NAD1).status is Status.ACCEPTED
    assert opened.rna_library == ModelUsed("mine", "0" * 64, b"stands for a library")


def test_a_version_4_project_opens_whole():
    (opened,) = unpack_project(VERSION_4.read_bytes(), VERSION_4).documents
    assert opened.record() == record()
    assert opened.reads == (read_set(),)
    assert opened.imported == (other_annotation(opened.genome),)
    assert opened.corrections == (Correction(205, "", "T", "lost from a run"),)


def test_a_version_5_project_opens_with_its_contigs_linked():
    documents = unpack_project(VERSION_5.read_bytes(), VERSION_5).documents
    others = [[other.sequence[:4] for other in each.contigs] for each in documents]
    assert others == [["AACC"], ["ACGT"], []]


def test_a_version_6_project_opens_with_its_steps_and_view_but_not_its_old_prediction(tmp_path):
    project = Project.open(VERSION_6, recovery=tmp_path)
    cox1 = document().find(COX1).gene
    assert project.view == View(0, Span(100, 400), cox1, "stands for a layout")
    assert (project.documents[1].absent, project.documents[1].file_name) == ({"rps3"}, "second.fa")
    stale = project.documents[1], project.predictions[project.histories[1]]
    assert (unpack_annotation(*stale), unpack_groundwork(*stale)) == (None, None)
    assert project.redo()[1].document.model.packed == b"stands for a model"
    assert [list(project.undo()) for _ in range(4)] == [[1], [0, 1], [0], []]
    assert project.documents[0] == document()


def test_a_version_7_project_opens_with_its_sample_and_authors(tmp_path):
    project = Project.open(VERSION_7, recovery=tmp_path)
    (own,) = project.documents
    assert own.sample == (("strain", "S 1"), ("bioproject", "PRJNA1"))
    assert (own.submitter.authors, own.submitter.city) == ((("Surname", "Given"),), "Zürich")
    assert [list(project.undo()) for _ in range(3)] == [[0], [0], []]
    assert project.documents[0] == document()


def test_each_version_has_a_kept_project():
    assert len(list(VERSION_1.parent.glob("version-*.cristae"))) == VERSION


def test_a_project_gives_its_records_under_any_name(tmp_path):
    path = tmp_path / "renamed.dat"
    path.write_bytes(pack_project(Contents((document(),))))
    assert is_project(path)
    assert not is_project(__file__)
    assert project_records(path) == [record()]


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (lambda h: h.update(version=VERSION + 1, documents="new"), "from a newer release"),
        (lambda h: h.update(format="other"), "not a Cristae project"),
        (lambda h: h.update(documents=[]), "has no genome"),
        (lambda h: h.pop("version"), "'version' is missing"),
        (lambda h: h["documents"][0].pop("genome"), "damaged"),
        (lambda h: h["documents"][0].update(next_id="7"), "expected int"),
        (lambda h: h["documents"][0].update(next_id=2**70), "too large"),
        (lambda h: h["documents"][0]["genome"].update(repeats=[[0, 10**15]]), "is not on ring"),
        (lambda h: h["documents"][0].update(next_id=2), "an id of its own"),
        (lambda h: h["documents"][0]["genome"].update(sequence="ACGT"), "is not on ring"),
        (lambda h: h["documents"][0]["genome"].update(sequence="AC*"), "not a base"),
    ],
)
def test_wrong_contents_are_refused_with_the_reason(change, why):
    with pytest.raises(InputError, match=f"^work.cristae: .*{why}"):
        unpack_project(changed(change), "work.cristae")


def test_a_member_is_never_unpacked_beyond_its_stated_size_or_by_another_method():
    def packed(method):
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", method) as archive:
            archive.writestr("project.json", " " * 30_000_000)
            archive.getinfo("project.json").file_size = 100
        return buffer.getvalue()

    lying = packed(zipfile.ZIP_DEFLATED)
    tracemalloc.start()
    with pytest.raises(InputError, match="damaged"):
        unpack_project(lying, "work")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000
    with pytest.raises(InputError, match="packed in an unknown way"):
        unpack_project(packed(zipfile.ZIP_BZIP2), "work")


def test_a_file_that_is_cut_or_has_a_wrong_byte_never_opens_as_something_else():
    contents = Contents((document(),))
    data, refused = pack_project(contents), 0
    for at in range(0, len(data), 5):
        with pytest.raises(InputError, match="work"):
            unpack_project(data[:at], "work")
        try:
            flipped = data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :]
            assert unpack_project(flipped, "work") == contents
        except InputError:
            refused += 1
    assert refused > len(data) / 10
