import hashlib

import pytest

from cristae import Gene, Genome, Span, Strand, genetic_code
from cristae.annotation.description import whole_record
from cristae.curation import Document, edits
from cristae.genome.clade import general_clade
from cristae.orfs import intron_names
from cristae.orfs.references import REFERENCES
from support.proteins import CLOSED, mutated, protein, spelled

COX1 = REFERENCES["cox1"]


def spliced(text, cuts, name="cox1", *, skipped=0, reverse=False):
    """With introns after the given numbers of coding bases."""
    cds, dna, exons = spelled(text) + "TAA", "", []
    for start, end in zip([skipped, *cuts], [*cuts, len(cds)], strict=True):
        exons.append(Span(len(dna), len(dna) + end - start))
        dna += cds[start:end] + CLOSED
    genome = Genome("g", dna, code=4)
    gene = Gene(name, Strand.FORWARD, tuple(exons), (), -skipped % 3, bool(skipped))
    if reverse:
        genome, gene = genome.reverse_complement(), gene.mirrored(genome)
    return genome, gene


def names(*given, **options):
    """In reading order."""
    genome, gene = spliced(*given, **options)
    return intron_names(genome, genetic_code(4), gene)[:: gene.strand]


def edited_names(moves, reverse):
    """Of cox3, after each move of an end of its first or second intron by some bases onward."""
    genome, gene = spliced(REFERENCES["cox3"], [334, 640], "cox3", reverse=reverse)
    document = Document.of(whole_record(genome, general_clade(), [gene]))
    for number, end, bases in moves:
        (cds,) = document.features
        index, left = (1 - number if reverse else number), (end == "acceptor") != reverse
        intron = cds.gene.introns[index]
        position = (intron.end if left else intron.start) + bases * gene.strand
        document = edits.move_edge(document, cds.id, index + left, position, left=left).document
    introns = (each for each in document.features[0].companions if each.kind == "intron")
    return [each.get("standard_name") for each in introns]


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize(
    ("moves", "expected"),
    [
        ([(1, "acceptor", 15)], [334, 640]),
        ([(0, "acceptor", 1)], [334, 640]),
        ([(1, "donor", -15)], [334, 625]),
        ([(0, "acceptor", 1), (1, "donor", -3), (0, "acceptor", -1)], [334, 637]),
    ],
)
def test_a_name_follows_only_the_exon_before_its_intron(moves, expected, reverse):
    assert edited_names(moves, reverse) == [f"cox3P{number}" for number in expected]


@pytest.mark.parametrize("reverse", [False, True])
def test_the_number_is_the_coding_base_before_the_intron_in_each_phase(reverse):
    assert names(COX1, [240, 386, 709], reverse=reverse) == ("cox1P240", "cox1P386", "cox1P709")


def test_a_relative_with_insertions_and_deletions_has_the_same_names():
    text = mutated(COX1, 0.25, 1)
    other = protein(9, 2) + text[:180] + text[185:]
    assert names(other, [386 + 27, 709 + 27 - 15]) == ("cox1P386", "cox1P709")


def test_a_gene_without_its_beginning_has_the_same_names():
    assert names(COX1, [709], skipped=500) == ("cox1P709",)


def test_a_gene_of_no_family_has_no_names():
    assert names(COX1, [240, 386], "orf528") == ("", "")


def test_the_references_never_change_for_published_names_depend_on_them():
    text = "".join(f"{family}:{REFERENCES[family]}" for family in sorted(REFERENCES))
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "efb573ea33a532f6"
