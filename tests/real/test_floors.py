"""Floors of accuracy on real genomes, from bare sequence.

The shipped models were trained on these genomes. So the floors guard against regressions, and are
no figures of accuracy: benchmarks/ has those.
Each floor lies a little under what was measured. Raise it after a gain.

A sample is evenly spaced over its folder's accessions, whatever the result. A rebuilt genome
differs from NCBI's record of it, so fetched data may not meet the floors.
"""

import re
from collections import Counter

import pytest
from Bio import SeqIO
from Bio.Seq import Seq

from support.real import DATA, evenly_spaced, genbank, in_gff3, recorded, sample, scores

# Percentages: the least sensitivity, and the least precision.
FLOORS = {
    "yeasts": {
        "proteins": (98, 98),
        "exact proteins": (90, 90),
        "introns": (92, 92),
        "tRNAs": (95, 95),
        "rRNAs": (100, 100),
        "code": (100, 100),
    },
    "moulds": {
        "proteins": (98, 97),
        "exact proteins": (81, 80),
        "introns": (92, 87),
        "tRNAs": (95, 97),
        "rRNAs": (90, 90),
        "code": (100, 100),
    },
    "fungi": {
        "proteins": (98, 97),
        "exact proteins": (72, 71),
        "introns": (62, 53),
        "code": (60, 60),
    },
    "animals": {
        "proteins": (98, 98),
        "exact proteins": (80, 80),
        "tRNAs": (97, 98),
        "rRNAs": (95, 95),
        "code": (100, 100),
    },
    "protists": {
        "proteins": (98, 98),
        "exact proteins": (86, 86),
        "tRNAs": (94, 94),
        "rRNAs": (80, 100),
        "code": (75, 75),
    },
    "plants": {
        "proteins": (98, 98),
        "exact proteins": (89, 89),
        "introns": (94, 91),
        "code": (100, 100),
        "tRNAs": (93, 93),
        "rRNAs": (80, 100),
    },
}
ALL_RIGHT = {"exact proteins": (100, 100), "introns": (100, 100)}
BAKERS_YEAST = "yeasts", "NC_001224"


def shortfalls(counts, floors):
    """A measure with nothing to count falls short too."""
    return {
        (measure, side): f"{counts[measure, 'right']} of {total}, under {floor}%"
        for measure, pair in floors.items()
        for side, floor in zip(("recorded", "predicted"), pair, strict=True)
        if not (total := counts[measure, side]) or 100 * counts[measure, "right"] < floor * total
    }


def against(record, gff3):
    return scores(str(record.seq), recorded(record), in_gff3(gff3, len(record)))


@pytest.mark.parametrize("folder", FLOORS)
def test_a_sample_of_each_folder_meets_its_floors(folder, annotate):
    counts = Counter()
    for record in sample(folder):
        counts.update(against(record, annotate(str(record.seq))))
    assert shortfalls(counts, FLOORS[folder]) == {}


@pytest.mark.parametrize(
    ("options", "measure"),
    [
        ("--model animal", "proteins"),
        ("--bonus genes=0 --bonus junctions=0 --bonus exons=0 --bonus ends=0", "introns"),
        ("--code 4", "code"),
        ("--features proteins", "tRNAs"),
    ],
)
def test_a_wrong_setting_falls_short(options, measure, annotate):
    record = genbank(*BAKERS_YEAST)
    counts = against(record, annotate(str(record.seq), *options.split()))
    assert (measure, "recorded") in shortfalls(counts, FLOORS["yeasts"])


def test_unannotated_fungi_get_the_genes_that_every_fungus_has(annotate):
    with (DATA / "unannotated" / "fungi.fa").open() as file:
        genomes = evenly_spaced(sorted(SeqIO.parse(file, "fasta"), key=lambda each: each.id), 5)
    kinds = Counter()
    for genome in genomes:
        code, loci = in_gff3(annotate(str(genome.seq)), len(genome))
        assert {"cob", "cox1", "cox2", "cox3", "rRNA"} <= {locus.name for locus in loci}, genome.id
        kinds.update(locus.kind for locus in loci)
        for gene in (locus for locus in loci if locus.kind == "CDS"):
            bases = Seq("".join(genome.seq[at] for at in gene.bases))
            protein = (bases if gene.strand > 0 else bases.complement()).translate(code)
            assert protein.find("*") == len(protein) - 1, (genome.id, gene.name)
    assert kinds >= Counter(CDS=69, tRNA=84, rRNA=10)


def test_another_strain_agrees_with_its_published_gff(annotate):
    dna = str(SeqIO.read(DATA / "formats" / "SK1.fa", "fasta").seq).upper()
    published = in_gff3(DATA / "formats" / "SK1.gff", len(dna))
    assert shortfalls(scores(dna, published, in_gff3(annotate(dna), len(dna))), ALL_RIGHT) == {}


@pytest.mark.parametrize(
    ("file", "exact"), [("exonerate.txt", 100), ("miniprot.gff3", 100), ("mfannot.new", 100)]
)
def test_another_programs_partly_wrong_evidence_spoils_no_intron(file, exact, annotate, tmp_path):
    record, respected = genbank(*BAKERS_YEAST), tmp_path / "respected.hints"
    options = "--hints", DATA / "formats" / file, "--respected", respected
    counts = against(record, annotate(str(record.seq), *options, name=record.name))
    assert shortfalls(counts, {**ALL_RIGHT, "exact proteins": (exact, exact)}) == {}
    assert re.search(rf"^\d+ {file.partition('.')[0]} ", respected.read_text(), re.MULTILINE)


def test_a_masterfile_keeps_its_genes_in_their_places(run, tmp_path):
    run("convert", DATA / "formats" / "mfannot.new", "-o", tmp_path / "mfannot.gff3")
    counts = against(genbank(*BAKERS_YEAST), tmp_path / "mfannot.gff3")
    floors = {"proteins": (100, 100), "introns": (91, 100), "tRNAs": (100, 96), "rRNAs": (100, 100)}
    assert shortfalls(counts, floors) == {}
