"""Whole libraries: their junctions, strand, differences from the genome, and hints."""

import random
from dataclasses import replace

import pytest

from cristae.alignment.reads.hinting import read_hints_of
from cristae.genome import Genome, Span, Strand
from cristae.hints import Label, Labelling
from cristae.hints.reads import Molecule, Strandedness
from support.sequencing import Locus, dna, findings, misread, tiles, turned, unstranded

PLAIN = Locus(300, 330)


def junctions(found):
    return [(each.span, each.strand) for each in found.reads.junctions]


def changes(found):
    return [(each.position, each.genome_bases, each.read_bases) for each in found.reads.mismatches]


def broken(found, *genes):
    labelling = Labelling(found.known.genome, genes)
    return [hint for hint in read_hints_of(found) if labelling.first_break(hint) is not None]


@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize("origin", [-500, 150, 298, 300, 500, 702])
@pytest.mark.parametrize("ends", ["TG", "GT"])
def test_an_intron_is_found_whatever_its_ends_and_wherever_the_origin(strand, origin, ends):
    locus = Locus(300, 330, strand=strand, origin=origin, ends=ends)
    found = locus.findings(unstranded(tiles(locus.rna)))
    assert junctions(found) == [(locus.introns[0], strand)]
    assert (changes(found), broken(found, locus.gene)) == ([], [])
    assert any(Label.INTRON in [i.label for i in h.intervals] for h in read_hints_of(found))


@pytest.mark.parametrize(("spliced", "unspliced"), [(9, 1), (5, 5), (2, 8)])
def test_the_spliced_share_is_that_of_the_molecules(spliced, unspliced):
    reads = tiles(PLAIN.rna, step=1) * spliced + tiles(PLAIN.precursor, step=1) * unspliced
    (junction,) = PLAIN.findings(unstranded(reads)).reads.junctions
    assert junction.spliced_share == pytest.approx(spliced / 10, abs=0.03)


def test_a_junction_counts_its_reads():
    reads = [PLAIN.rna[at : at + 100] for at in (330, 340, 350, 350, 370, 100, 450)]
    (junction,) = PLAIN.findings([*reads, PLAIN.precursor[350:850]]).reads.junctions
    assert (junction.reads, junction.unspliced) == (5, 1)


@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize("exons", [(3,), (6,), (9,), (15,), (8, 7)])
@pytest.mark.parametrize("long", [False, True])
def test_exons_of_a_few_bases_are_found(exons, strand, long):
    chance, locus = random.Random(5), Locus(300, *exons, 330, strand=strand)
    reads = [locus.rna] * 30 if long else tiles(locus.rna, 150)
    errors = (0.012, 0.009) if long else (0.003, 0)
    found = locus.findings(unstranded([misread(chance, read, *errors) for read in reads]))
    assert {(intron, strand) for intron in locus.introns} <= set(junctions(found))
    assert len(junctions(found)) == len(locus.introns) or exons == (3,)
    kept = set(read_hints_of(found)) - set(broken(found, locus.gene))
    hinted = {i.span for hint in kept for i in hint.intervals if i.label is Label.INTRON}
    assert hinted == set(locus.introns)


def test_rings_of_the_intron_nuclear_copies_and_chimeras_change_nothing():
    chance = random.Random(6)
    rings = tiles(PLAIN.excised[0] * 2, step=5)
    copies = tiles(misread(chance, PLAIN.precursor, 0.05), step=20)
    chimera = PLAIN.rna[150:200] + PLAIN.rna[550:600]
    found = PLAIN.findings(unstranded([*tiles(PLAIN.rna, step=1), *rings, *copies, chimera]))
    assert junctions(found) == [(PLAIN.introns[0], Strand.FORWARD)]
    assert broken(found, PLAIN.gene) == []


def test_an_adapter_that_begins_like_some_far_place_makes_no_junction():
    adapter = PLAIN.genome.sequence[1900:1914] + dna(random.Random(9), 30)
    ends = [(PLAIN.rna + adapter)[at : at + 100] for at in range(740, 775)]
    assert junctions(PLAIN.findings(tiles(PLAIN.rna) + ends)) == [
        (PLAIN.introns[0], Strand.FORWARD)
    ]


def test_reads_speak_against_an_intron_that_none_is_spliced_at():
    first, second = PLAIN.gene.exons
    exons = Span(first.start, first.start + 90), Span(first.start + 180, first.end), second
    found = PLAIN.findings(unstranded(tiles(PLAIN.rna)))
    assert broken(found, replace(PLAIN.gene, exons=exons, groups=()))


@pytest.mark.parametrize("strand", Strand)
@pytest.mark.parametrize(
    ("first", "kind"), [(str, Strandedness.SENSE), (turned, Strandedness.ANTISENSE)]
)
def test_a_stranded_library_is_told_by_the_first_mates(strand, first, kind):
    locus = Locus(300, 330, strand=strand)
    reads = list(map(first, tiles(locus.rna)))
    mates = [False] * len(reads) + [True] * len(reads)
    assert locus.findings(reads + list(map(turned, reads)), second=mates).reads.strandedness is kind
    assert locus.findings(unstranded(reads)).reads.strandedness is Strandedness.UNSTRANDED


def test_a_stranded_library_gives_the_strand_of_an_unknown_genes_intron():
    other = Locus(300, 330, seed=1, strand=Strand.REVERSE, ends="GT")
    genome = Genome("chrM", PLAIN.genome.sequence + other.genome.sequence)
    found = findings(genome, list(map(turned, tiles(PLAIN.rna) + tiles(other.rna))), [PLAIN.gene])
    assert junctions(found)[1] == (other.introns[0].shifted(len(PLAIN.genome)), Strand.REVERSE)


@pytest.mark.parametrize("long", [False, True])
@pytest.mark.parametrize(("own", "theirs"), [("AAAAA", "AAAAAA"), ("AAAAAA", "AAAAA"), ("C", "A")])
@pytest.mark.parametrize("before", [1000, 1])
def test_dna_reads_show_an_error_of_the_assembly_at_its_leftmost_place(own, theirs, long, before):
    chance = random.Random(7)
    left, right = dna(chance, before - 1) + "G", "G" + dna(chance, 2000 - before)
    true = (left + theirs + right) * 2
    length, step, errors = (1000, 25, (0.012, 0.009)) if long else (150, 4, (0.003, 0))
    reads = tiles(true[: len(true) // 2 + length], length, step)
    reads = unstranded([misread(chance, read, *errors) for read in reads])
    found = findings(Genome("chrM", left + own + right), reads)
    expected = (own, theirs) if own == "C" else (own[5:], theirs[5:])
    assert changes(found) == [(before, *expected)]
    assert found.reads.mismatches[0].share > (0.5 if long else 0.9)
    assert (found.reads.molecule, read_hints_of(found)) == (Molecule.DNA, ())


@pytest.mark.parametrize("at", [200, 395, 400])
def test_a_partly_edited_base_is_listed_also_beside_an_intron(at):
    at = PLAIN.rna.rindex("C", 0, at + 1)
    edited = f"{PLAIN.rna[:at]}T{PLAIN.rna[at + 1 :]}"
    found = PLAIN.findings(unstranded(tiles(edited, step=1) + tiles(PLAIN.rna, step=1)))
    place = at + 400 + (len(PLAIN.introns[0]) if at >= 400 else 0)
    assert changes(found) == [(place, "C", "T")]
    assert found.reads.mismatches[0].share == pytest.approx(0.5, abs=0.1)
    assert "edited" in found.reads.mismatches[0].likely_cause(found.reads.molecule)
    assert junctions(found) == [(PLAIN.introns[0], Strand.FORWARD)]


def test_reads_of_a_relative_are_told_from_noisy_reads_of_the_genome():
    chance = random.Random(8)
    assert PLAIN.findings(tiles(misread(chance, PLAIN.rna, 0.04))).foreign
    assert not PLAIN.findings([misread(chance, read, 0.04) for read in tiles(PLAIN.rna)]).foreign
