"""Files that the release of each format wrote. They are never made again.

The models were trained on simulated genomes. Each new version of a format adds a file here.
"""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from cristae import Annotator, Hint, Interval, Label, Scale, Span, load_model, read_records
from cristae.formats.evidence.bonuses import read_preset
from cristae.formats.rna_library import read_library
from cristae.formats.trained.archives import MODEL_FILE
from cristae.formats.trained.shipped import clade_of_model
from cristae.hints import Bonuses
from cristae.rna import find_cores, find_rrnas, find_trnas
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


@pytest.mark.parametrize(
    ("version", "animal", "end"), [(1, True, 430), (2, True, 430), (1, None, 507), (2, False, 507)]
)
def test_an_old_model_ends_a_gene_at_a_trna_if_it_was_an_animals(version, animal, end, tmp_path):
    path = tmp_path / "old.model"
    with (
        zipfile.ZipFile(STORED / "version-2-animal.model") as old,
        zipfile.ZipFile(path, "w") as new,
    ):
        header = json.loads(old.read("model.json")) | {"version": version, "animal": animal}
        new.writestr("model.json", json.dumps({k: v for k, v in header.items() if v is not None}))
        for name in set(old.namelist()) - {"model.json"}:
            new.writestr(name, old.read(name))
    [gene] = Annotator(path).annotate(read_records(STORED / "animal.fa")[0].genome).genes
    assert (gene.name, gene.exons) == ("nad4L", (Span(153, end),))


def test_a_version_3_model_keeps_the_family_that_it_learnt_and_finds_it():
    model = load_model(STORED / "version-3.model")
    family = model.clade.family("abc1")
    assert (family.product, family.synonyms, family.length) == ("invented protein", ("xyz9",), 75)
    [gene] = Annotator(model).annotate(read_records(STORED / "genome.fa")[0].genome).genes
    assert (gene.name, gene.exons[-1]) == ("abc1", Span(1503, 1722))


def test_a_version_4_model_keeps_its_references_ranking_and_calibration():
    model = load_model(STORED / "version-4.model")
    assert model.profiles[0].references.ends[:, 2].tolist() == [76, 71, 75, 76]
    assert (model.ranking[0], model.trust[-2]) == (0.609, 0.253)
    [gene] = Annotator(model).annotate(read_records(STORED / "genome.fa")[0].genome).genes
    assert (gene.name, gene.exons[-1]) == ("atp9", Span(1503, 1722))


def test_a_version_5_model_keeps_its_start_codons_edits_and_plastid_words():
    model = load_model(STORED / "version-5.model")
    [profile] = model.profiles
    assert (profile.references.starts.tolist(), profile.edits.shape) == (
        [14],
        (len(profile), 26),
    )
    assert (model.editing[0], model.plastid.shape[1], model.clade.edits_rna) == (-3, 2, True)
    [gene] = Annotator(model).annotate(read_records(STORED / "genome.fa")[0].genome).genes
    assert (gene.name, gene.exons[-1]) == ("atp9", Span(1503, 1722))


@pytest.mark.parametrize(
    ("file", "name", "families"),
    [("1", "fungi", 74), ("2", "nuclear", 0), ("2-animal", "animals", 74), ("3", "version-3", 16)],
)
def test_the_clade_of_every_version_is_read_from_the_header(file, name, families):
    path = STORED / f"version-{file}.model"
    clade = clade_of_model(path.read_bytes())
    assert (clade.name, len(clade.families)) == (name, families)
    assert clade == load_model(path).clade


def test_a_shipped_models_clade_is_read_without_numba():
    program = (
        "import sys; from cristae.formats.trained.shipped import clade_of_model;"
        "print(clade_of_model('animal').name, 'numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).split() == [
        b"animals",
        b"False",
    ]


@pytest.mark.parametrize(("animal", "scores"), [(False, [63.19, 568.16]), (True, [61.29, 565.07])])
def test_a_version_1_rna_library_scores_as_its_release_did(animal, scores):
    library = read_library(STORED / "version-1.rna")
    genome = read_records(STORED / "rnas.fa")[0].genome
    trnas = find_trnas(genome, animal=animal, library=library)
    rnas = trnas + find_rrnas(genome, animal=animal, library=library)
    assert [each.score for each in rnas] == pytest.approx(scores, abs=0.01)
    assert [core.span for core in find_cores(genome, library)] == [Span(1020, 1250)]


def test_a_version_2_rna_library_keeps_the_group_of_each_model():
    library = read_library(STORED / "version-2.rna")
    assert [each.group for each in (*library.cloverleaves, *library.ribosomal)] == ["algae"] * 2


def test_a_version_3_rna_library_keeps_its_lineages_and_whose_core_each_is():
    library = read_library(STORED / "version-3.rna")
    assert [each.lineage for each in (*library.cloverleaves, *library.ribosomal)] == ["Ulva"] * 2
    assert [each.organisms for each in library.cores] == ["algae"]


def test_a_version_1_preset_sets_bonuses_switches_weights_and_the_scale():
    exon = (Interval(Span(100, 160), Label.EXON),)
    hints = Hint(exon, "reads", number=1), Hint(exon, "reads", number=2), Hint(exon, "my proteins")
    bonuses = read_preset(STORED / "version-1.bonuses").over(Bonuses({"reads": 9}), hints)
    assert (bonuses.scale, bonuses.groups["my proteins"]) == (Scale.SQRT, -0.25)
    assert list(map(bonuses.of, hints)) == [1.5, 0.75, 0]
