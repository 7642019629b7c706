import pytest

from cristae import Genome
from cristae.genome import Feature
from cristae.reports.feature_table import facts_of
from support import curating

GENOME = Genome("g", "CCTAAGG" + "ATAGCTGCTT" + "GG" + "ATGAAA", code=5)


def test_a_spliced_gene_counts_only_its_exons():
    document = curating.document()
    facts = facts_of(document.find(curating.COX1), document.genome)
    assert facts == (
        "cox1",
        "CDS",
        "+",
        101,
        330,
        150,
        49,
        "ATG",
        "TAA",
        "",
        2,
        "unreviewed",
        "oxidase",
    )


def test_a_trna_has_its_anticodon_and_no_codons():
    document = curating.document()
    facts = facts_of(document.find(curating.TRNA), document.genome)
    assert facts.anticodon == curating.sequence()[432:435]
    assert (facts.residues, facts.start_codon, facts.stop_codon) == (None, "", "")


@pytest.mark.parametrize(
    ("location", "expected"),
    [
        ("8..17", ("+", 8, 17, 10, 3, "ATA", "T--")),
        ("<8..>16", ("+", 8, 16, 9, 3, "", "")),
        ("complement(3..11)", ("-", 3, 11, 9, 2, "CTA", "TTA")),
        ("join(20..25,1..3)", ("+", 20, 3, 9, 2, "ATG", "CCT")),
    ],
)
def test_short_stops_open_ends_the_reverse_strand_and_the_origin(location, expected):
    facts = facts_of(Feature.parse("CDS", location, GENOME), GENOME)
    assert facts[2:9] == expected and not facts.introns
