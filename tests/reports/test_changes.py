from dataclasses import replace

import pytest

from cristae.genome import Gene, Genome, Span, Strand
from cristae.reports.changes import gene_changes
from support.curating import sequence

GENOME = Genome("ring", sequence(), code=4)


def gene(*edges, name="cox1"):
    return Gene(name, Strand.FORWARD, tuple(map(Span, edges[::2], edges[1::2])))


COX1 = gene(100, 160, 200, 260, 300, 330)
CASES = {
    "cox1 starts 9 bases earlier": [gene(91, 160, 200, 260, 300, 330)],
    "cox1 ends 3 bases later": [gene(100, 160, 200, 260, 300, 333)],
    "cox1 loses intron 2": [gene(100, 160, 200, 330)],
    "cox1 gains an intron of 30 bases": [gene(100, 115, 145, 160, 200, 260, 300, 330)],
    "cox1 gains a frameshift": [gene(100, 115, 116, 160, 200, 260, 300, 330)],
    "cox1 intron 1 begins 3 bases later": [gene(100, 163, 200, 260, 300, 330)],
    "cox1 intron 2 ends 6 bases earlier": [gene(100, 160, 200, 260, 294, 330)],
    "cox1 intron 1 lies 4 bases later": [gene(100, 164, 204, 260, 300, 330)],
    "cox1 gains an exon of 3 bases in intron 2": [gene(100, 160, 200, 260, 280, 283, 300, 330)],
    "cox1 loses exon 2": [gene(100, 160, 300, 330)],
    "cox1 loses exon 2 (exon 3 begins 6 bases earlier)": [gene(100, 160, 294, 330)],
    "cox1 gains an exon of 3 bases in intron 2 (exon 2 ends 3 bases earlier)": [
        gene(100, 160, 200, 257, 280, 283, 300, 330)
    ],
    "cox1 starts 30 bases later, loses intron 2": [gene(130, 160, 200, 330)],
    "cox1 is now named cob": [replace(COX1, name="cob")],
    "cox1 removed": [],
    "rps3 added": [COX1, gene(400, 490, name="rps3")],
    "orf79 (was cox1) starts 3 bases later": [gene(103, 160, 200, 260, 300, 330, name="orf79")],
}


@pytest.mark.parametrize("text", CASES)
@pytest.mark.parametrize("origin", [0, 95, 180, 331])
@pytest.mark.parametrize("flipped", [False, True])
def test_a_change_reads_the_same_on_either_strand_and_over_the_origin(text, origin, flipped):
    genome = GENOME.rotated(origin)

    def moved(genes):
        turned = [each.shifted(-origin, genome) for each in genes]
        return [each.mirrored(genome) for each in turned] if flipped else turned

    seen = genome.reverse_complement() if flipped else genome
    assert [each.text for each in gene_changes(seen, moved([COX1]), moved(CASES[text]))] == [text]


def test_a_gene_that_falls_apart_is_one_change_and_one_addition():
    halves = [gene(100, 160, 200, 263), gene(300, 330, name="orf9")]
    assert [each.text for each in gene_changes(GENOME, [COX1], halves)] == [
        "cox1 loses intron 2, ends 67 bases earlier",
        "orf9 added",
    ]


def test_an_intron_that_slides_is_said_to_leave_the_protein_alone():
    genome = Genome("line", "ATGAAAGTTTTTTTTGCCTAA", circular=False, code=4)
    (change,) = gene_changes(genome, [gene(0, 6, 15, 21)], [gene(0, 7, 16, 21)])
    assert change.text == "cox1 intron 1 lies 1 base later (the protein is the same)"
