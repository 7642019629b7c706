"""What MFannot, exonerate and miniprot wrote for baker's yeast, as evidence."""

import re

import pytest

from cristae import read_hints, read_records
from support.real import DATA, genbank, in_gff3, recorded

FORMATS = DATA / "formats"


@pytest.fixture(scope="module")
def genome():
    return read_records(FORMATS / "NC_001224.fa")[0].genome


@pytest.mark.parametrize("file", ["mfannot.new", "mfannot.tbl", "exonerate.txt", "miniprot.gff3"])
def test_no_right_gene_is_spoilt(file, genome, annotate):
    def right(*options):
        found = in_gff3(annotate(genome.sequence, *options, name="NC_001224"), len(genome)).loci
        return {each.name for each in found if each in known and each.kind == "CDS"}

    known = recorded(genbank("yeasts", "NC_001224")).loci
    assert right("--hints", FORMATS / file) >= right() > {"atp9"}


@pytest.mark.parametrize("file", ["mfannot.new", "mfannot.tbl"])
def test_nothing_of_an_annotation_is_left_out(file, genome):
    found = read_hints(FORMATS / file, [genome])
    assert not found.report.dropped
    assert len(found.features[genome.name]) == found.report.read
    assert {"CDS", "tRNA", "rRNA"} <= {each.kind for each in found.features[genome.name]}
    assert {"cox1", "orf777", "rnl"} <= {each.name for each in found.features[genome.name]}


def test_miniprots_paf_gives_the_hints_of_its_gff(genome, tmp_path):
    gff = FORMATS / "miniprot.gff3"
    paf = tmp_path / "miniprot.paf"
    paf.write_text("".join(re.findall(r"^##PAF\t(.*\n)", gff.read_text(), re.MULTILINE)))
    patterns = (
        {hint.intervals for hint in read_hints(path, [genome]).hints[genome.name]}
        for path in (paf, gff)
    )
    introns = [{part for own in each for part in own if part.phase is None} for each in patterns]
    assert introns[0] == introns[1] != set()
