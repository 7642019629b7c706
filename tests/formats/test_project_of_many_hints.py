from dataclasses import replace

from cristae import Genome, Hint, Interval, Label, Span
from cristae.curation import Document
from cristae.curation.project_file import Contents, pack_project, unpack_project


def test_each_save_holds_the_hints_of_its_own_time():
    document = Document(Genome("g", "ACGT" * 500))
    packed = []
    for group in ("one", "two", "three", "one"):
        hints = tuple(Hint((Interval(Span(at, at + 9), Label.EXON),), group) for at in range(1500))
        contents = Contents((replace(document, hints=hints),))
        packed.append(pack_project(contents))
        assert pack_project(contents) == packed[-1]
        assert unpack_project(packed[-1], "g.cristae").documents[0].hints == hints
    assert packed[0] == packed[-1]
