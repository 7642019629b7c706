"""Files that the release of each format wrote. They are never made again.

The models were trained on simulated genomes. Each new version of a format adds a file here.
"""

import json
import zipfile
from pathlib import Path

import pytest

from cristae import Annotator, Hint, Interval, Label, Scale, Span, load_model, read_records
from cristae.formats.evidence.bonuses import read_preset
from cristae.formats.trained.archives import MODEL_FILE
from cristae.hints import Bonuses
from support.nuclear import chromosome

STORED = Path(__file__).with_name("models")


@pytest.mark.parametrize("version", range(1, MODEL_FILE.version + 1))
def test_each_version_of_the_model_format_has_its_file(version):
    with zipfile.ZipFile(STORED / f"version-{version}.model") as archive:
        assert json.loads(archive.read("model.json"))["version"] == version


def test_a_version_1_model_finds_the_gene_that_its_release_found():
    model = load_model(STORED / "version-1.model")
    assert (model.name, model.usual_code, model.nuclear) == ("version-1", 3, False)
    assert model.bonuses == {"genes": 20, "junctions": 8, "exons": 8, "ends": 4}
    [gene] = Annotator(model).annotate(read_records(STORED / "genome.fa")[0].genome).genes
    assert (gene.name, gene.exons[-1]) == ("atp9", Span(1503, 1722))


def test_a_version_2_model_keeps_its_levels_and_finds_a_nuclear_gene_that_it_never_saw():
    model, locus = load_model(STORED / "version-2.model"), chromosome(50)
    assert (model.nuclear, model.content.order, len(model.content.gc_bounds)) == (True, 2, 1)
    [gene] = Annotator(model).annotate(locus.genome).genes
    assert gene.exons == locus.genes[0].exons


def test_a_version_1_preset_sets_bonuses_switches_weights_and_the_scale():
    exon = (Interval(Span(100, 160), Label.EXON),)
    hints = Hint(exon, "reads", number=1), Hint(exon, "reads", number=2), Hint(exon, "my proteins")
    bonuses = read_preset(STORED / "version-1.bonuses").over(Bonuses({"reads": 9}), hints)
    assert (bonuses.scale, bonuses.groups["my proteins"]) == (Scale.SQRT, -0.25)
    assert list(map(bonuses.of, hints)) == [1.5, 0.75, 0]
