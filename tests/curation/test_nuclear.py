from dataclasses import replace

import pytest

from cristae.curation import Document, edits, prediction
from cristae.curation.checks.audit import audit
from cristae.errors import EditError
from support.curating import document, nuclear_model_in, small_regions
from support.nuclear import chromosome


def test_a_nuclear_model_makes_a_circle_a_line_until_it_is_dropped(tmp_path):
    nuclear = prediction.with_model(
        document(), prediction.model_used(nuclear_model_in(tmp_path))
    ).document
    assert (nuclear.genome.nuclear, nuclear.genome.circular, nuclear.genome.code) == (
        True,
        False,
        1,
    )
    with pytest.raises(EditError, match="linear"):
        edits.set_topology(nuclear, circular=True)
    back = prediction.with_model(nuclear, None).document
    assert (back.genome, back.genes) == (document().genome, document().genes)


def test_a_chromosome_is_audited_alike_whole_and_in_stretches(tmp_path, monkeypatch):
    arm = chromosome(100, genes=20)
    lacking = Document.of(replace(arm, genes=arm.genes[::2]))

    def found():
        result = audit(lacking, prediction.model_used(nuclear_model_in(tmp_path)))
        assert result.problems == ()
        return [(each.span, each.curated is None) for each in result.disagreements]

    whole = found()
    assert sum((gene.span, True) in whole for gene in arm.genes[1::2]) >= 7
    small_regions(monkeypatch)
    assert found() == whole
