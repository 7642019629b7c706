"""Training a library, and its file."""

import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from typer.testing import CliRunner

from cristae import Genome, InputError, Record, Span, Strand
from cristae.formats.insdc.genbank_writing import format_genbank
from cristae.formats.trained.rna_library import pack_library, read_library, unpack_library
from cristae.formats.trained.shipped import shipped_rna_library
from cristae.genome import Feature, Gene, IntronGroup, Part
from cristae.genome.clade import general_clade
from cristae.rna import find_cores, find_rrnas, find_trnas
from cristae.training.rna import train_library
from cristae_workbench.cli.app import app


def invented(make, ancestor, genus):
    """A tRNA, a mutant of a made-up rns, and a gene with a group I intron."""
    rns = "".join(make.spacer(1) if make.random.random() < 0.1 else base for base in ancestor)
    intron = make.spacer(50) + make.core(IntronGroup.ONE) + make.spacer(49) + "G"
    dna = make.spacer(100) + make.trna("GTC") + make.spacer(127) + rns + make.spacer(100)
    dna += "ATG" + "GCT" * 19 + intron + "GCT" * 19 + "TAA" + make.spacer(100)
    features = (
        Feature("tRNA", (Part(Span(100, 173)),), (("product", "tRNA-Asp"),)),
        Feature("rRNA", (Part(Span(300, 800)),), (("product", "12S ribosomal RNA"),)),
    )
    exons = Span(900, 960), Span(960 + len(intron), 1020 + len(intron))
    genes = (Gene("cox1", Strand.FORWARD, exons),)
    return Record(Genome(genus, dna, code=4), genes, f"{genus} ficta", features)


def test_a_library_trained_at_the_command_line_finds_the_rnas_of_a_stranger(make, tmp_path):
    ancestor = make.spacer(500)
    *records, stranger = (invented(make, ancestor, f"Genus{k}") for k in range(9))
    source, output = tmp_path / "records.gb", tmp_path / "my.rna"
    source.write_text(format_genbank(records))
    result = CliRunner().invoke(app, ["train", str(source), "--kind", "rna", "-o", str(output)])
    assert result.exit_code == 0, result.output
    library, genome = read_library(output), stranger.genome
    assert [len(part) for part in (library.cloverleaves, library.ribosomal, library.cores)] == [
        1
    ] * 3
    (trna,) = find_trnas(genome, animal=False, library=library)
    (rns,) = find_rrnas(genome, animal=False, library=library)
    (core,) = find_cores(genome, library)
    assert (trna.span, rns.span) == (Span(100, 173), Span(300, 800))
    assert genome.overlap(core.span, stranger.genes[0].introns[0]) == len(core.span)


def test_a_clade_has_its_own_models_first_and_else_those_of_the_group_that_it_names(make):
    algae, shipped = replace(general_clade(), name="algae"), shipped_rna_library()
    ancestor = make.spacer(500)
    own = train_library([invented(make, ancestor, f"Genus{k}") for k in range(3)], clade=algae)
    both = replace(shipped, ribosomal=shipped.ribosomal + own.ribosomal)
    assert [(each.name, each.group) for each in both.ribosomal_for(algae)] == [
        ("rns", "algae"),
        ("rnl", "fungi"),
    ]
    assert [each.group for each in both.cloverleaves_for(algae)] == ["fungi"]
    assert [each.group for each in own.cloverleaves_for(algae)] == ["algae"]


def test_records_with_nothing_to_learn_from_are_refused(make):
    with pytest.raises(InputError, match="no tRNAs, rRNAs or intron cores"):
        train_library([Record(Genome("g", make.spacer(500)))])


def test_a_library_survives_its_file_byte_for_byte():
    data = pack_library(shipped_rna_library())
    assert pack_library(unpack_library(data, "x")) == data


def with_member(name, content):
    packed = io.BytesIO()
    source = zipfile.ZipFile(io.BytesIO(pack_library(shipped_rna_library())))
    with zipfile.ZipFile(packed, "w") as archive:
        for member in source.namelist():
            archive.writestr(member, content if member == name else source.read(member))
    return packed.getvalue()


@pytest.mark.parametrize(
    "array", [np.zeros(3), np.full(64, 999), np.full(64, np.nan), np.array([{}], object)]
)
def test_a_damaged_table_is_refused(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    with pytest.raises(InputError, match="damaged"):
        unpack_library(with_member("0.npy", buffer.getvalue()), "x.rna")


def test_other_files_are_refused_with_the_cause(tmp_path):
    newer = with_member("library.json", json.dumps({"format": "cristae-rna", "version": 4}))
    with pytest.raises(InputError, match="newer release"):
        unpack_library(newer, "x.rna")
    with pytest.raises(InputError, match="not an RNA library"):
        unpack_library(b">a\nACGT\n", "x.rna")
    with pytest.raises(InputError, match="cannot read"):
        read_library(tmp_path / "absent.rna")
