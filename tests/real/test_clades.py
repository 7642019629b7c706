"""Genes of each clade that once came out wrong, and the genomes that a new user tries first."""

import pytest
from Bio import SeqIO

from support.real import DATA, genbank, in_gff3, recorded, scores


@pytest.fixture
def features(run, tmp_path):
    """Of a file's bare sequence, by kind and gene."""

    def annotated(path):
        dna = SeqIO.read(DATA / path, "genbank" if path.endswith(".gb") else "fasta").seq
        (tmp_path / "genome.fa").write_text(f">genome\n{dna}\n")
        run("annotate", tmp_path / "genome.fa", "-o", tmp_path, "--format", "gb")
        return SeqIO.read(tmp_path / "genome.gb", "genbank").features

    return annotated


def unstopped(locus):
    """Records write one poly(A) stop as T, TA or TAA."""
    return locus._replace(bases=locus.bases[: -(len(locus.bases) % 3 or 3)])


def places(features, name, kind="CDS"):
    own = (f for f in features if f.type == kind and f.qualifiers["gene"][0].startswith(name))
    return [[(part.start + 1, part.end) for part in each.location.parts] for each in own]


@pytest.mark.parametrize(
    ("path", "name", "exons"),
    [
        ("field/nad3-extra-base.fa", "nad3", [(10059, 10231), (10233, 10405)]),
        ("animals/NC_012920.gb", "atp8", [(8366, 8572)]),
        ("animals/NC_012920.gb", "nad2", [(4470, 5511)]),
        ("animals/NC_016067.gb", "cox1", [(1494, 3024)]),
        ("protists/NC_001823.gb", "atp1", [(37067, 38605)]),
    ],
)
def test_a_gene_has_its_true_place(features, path, name, exons):
    assert places(features(path), name) == [exons]


def test_an_edited_anticodon_still_makes_a_trna(features):
    assert places(features("field/trnD-gcc.fa"), "trnD", "tRNA") == [[(7518, 7585)]]


def test_one_nad5_holds_two_genes_in_its_intron(features):
    found = features("field/genes-in-nad5-intron.fa")
    [[(_, donor), (acceptor, _)]] = places(found, "nad5")
    for name in ("nad1", "nad3"):
        [[(start, end)]] = places(found, name)
        assert donor < start < end < acceptor


@pytest.mark.parametrize(
    ("folder", "accession"),
    [
        ("animals", "NC_012920"),
        ("animals", "NC_005089"),
        ("animals", "NC_002333"),
        ("animals", "NC_024511"),
        ("yeasts", "NC_001224"),
    ],
)
def test_human_mouse_zebrafish_fly_and_yeast_have_every_protein(folder, accession, annotate):
    record = genbank(folder, accession)
    dna = str(record.seq)
    sides = recorded(record), in_gff3(annotate(dna), len(dna))
    counts = scores(dna, *(side._replace(loci=list(map(unstopped, side.loci))) for side in sides))
    assert counts["exact proteins", "right"] == counts["proteins", "recorded"] >= 8
