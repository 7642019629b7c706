import hashlib

import pytest

from cristae import Gene, Genome, Span, Strand, genetic_code
from cristae.orfs import intron_names
from cristae.orfs.references import REFERENCES
from support.proteins import CLOSED, mutated, protein, spelled

COX1 = REFERENCES["cox1"]


def names(text, cuts, name="cox1", *, skipped=0, reverse=False):
    """Of introns after the given numbers of coding bases, in reading order."""
    cds, dna, exons = spelled(text) + "TAA", "", []
    for start, end in zip([skipped, *cuts], [*cuts, len(cds)], strict=True):
        exons.append(Span(len(dna), len(dna) + end - start))
        dna += cds[start:end] + CLOSED
    genome = Genome("g", dna)
    gene = Gene(name, Strand.FORWARD, tuple(exons), (), -skipped % 3, bool(skipped))
    if reverse:
        genome, gene = genome.reverse_complement(), gene.mirrored(genome)
    return intron_names(genome, genetic_code(4), gene)[:: gene.strand]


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
