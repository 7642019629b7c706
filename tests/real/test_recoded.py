"""Real genes that are not read straight through, against the proteins that their records state."""

import pytest

from cristae import read_records
from cristae.curation import Document, edits
from cristae.curation.checks import problems
from cristae.curation.checks.problem import Reason
from cristae.genome.translation import edited_bases, translate
from support.real import DATA

OF_THE_FRAME = {Reason.BROKEN_FRAME, Reason.INNER_STOP, Reason.NO_STOP, Reason.TRANSLATION}


def opened(name, code):
    document = Document.of(read_records(DATA / f"{name}.gb")[0])
    genes = {each.name: each for each in document.features[::-1] if each.codes}
    return edits.set_code(document, code).document, genes


@pytest.mark.parametrize(
    ("record", "code", "name", "runs", "edited"),
    [
        ("plants/NC_001284", 1, "nad1", 3, False),
        ("plants/NC_001284", 1, "nad5", 3, False),
        ("plants/NC_037304", 1, "cob", 1, True),
        ("plants/GQ856148", 1, "nad1", 3, True),
        ("animals/EF122793", 2, "nad3", 1, False),
    ],
)
def test_the_protein_is_the_stated_one_and_survives_an_edit_there_and_back(
    record, code, name, runs, edited
):
    document, genes = opened(record, code)
    cds, genome = genes[name], document.genome
    assert (len(cds.runs), bool(edited_bases(cds, genome))) == (runs, edited)
    assert translate(cds, genome).removesuffix("*") == cds.get("translation")
    assert not [p for p in problems(document) if p.subject == cds.id and p.reason in OF_THE_FRAME]
    edge = min(run.span for run in cds.runs).start
    broken = edits.move_edge(document, cds.id, 0, edge - 1, left=True).document
    assert [p for p in problems(broken) if p.subject == cds.id and p.reason in OF_THE_FRAME]
    back = edits.move_edge(broken, cds.id, 0, edge, left=True).document.find(cds.id)
    assert [c.parts for c in back.members[:1]] == [c.parts for c in cds.members[:1]]
    assert (back.parts, back.get("translation")) == (cds.parts, cds.get("translation"))
