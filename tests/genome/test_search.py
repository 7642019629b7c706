import pytest
from Bio.Data.IUPACData import ambiguous_dna_values as READINGS
from Bio.Seq import Seq
from hypothesis import given
from hypothesis import strategies as st

from cristae.errors import InputError
from cristae.genome import Gene, Genome, Span, Strand, genetic_code
from cristae.genome.search import find_motif, find_peptide

CODE = genetic_code(4)


def windows(dna, circular, size):
    for start in range(len(dna) if size <= len(dna) else 0):
        text = Seq((dna + dna * circular)[start : start + size])
        if len(text) == size:
            yield start, 1, text
            yield start, -1, text.reverse_complement()


def places(hits):
    return [(hit.span.start, hit.strand) for hit in hits]


@given(
    st.text("AACGTTRN", min_size=1, max_size=30),
    st.booleans(),
    st.text("ACGTRYWN", min_size=1, max_size=4),
)
def test_a_motif_is_found_wherever_a_scan_of_every_window_finds_it(dna, circular, motif):
    palindrome = Seq(motif).reverse_complement() == motif
    expected = [
        (start, strand)
        for start, strand, text in windows(dna, circular, len(motif))
        if all(set(READINGS[a]) <= set(READINGS[b]) for a, b in zip(text, motif, strict=True))
        and not (palindrome and strand < 0)
    ]
    assert places(find_motif(Genome("g", dna, circular), motif.lower())) == sorted(expected)


@given(
    st.text("AATTCN", min_size=1, max_size=40),
    st.booleans(),
    st.text("KFSX*", min_size=1, max_size=2),
)
def test_a_peptide_is_found_wherever_a_window_translates_to_it(dna, circular, peptide):
    expected = [
        (start, strand)
        for start, strand, text in windows(dna, circular, 3 * len(peptide))
        if all(
            a == b or (b == "X" and a != "*")
            for a, b in zip(text.translate(4), peptide, strict=True)
        )
    ]
    assert places(find_peptide(Genome("g", dna, circular), CODE, peptide)) == sorted(expected)


@pytest.mark.parametrize("origin", [0, 5, 12, 20])
@pytest.mark.parametrize("reverse", [False, True])
def test_a_peptide_is_found_across_an_intron_and_only_once_within_an_exon(origin, reverse):
    whole = Genome("g", "ATGTGGC" + "C" * 10 + "ATGAATAA" + "C" * 9)
    genome = whole.rotated(origin)
    gene = Gene("g", Strand.FORWARD, (Span(0, 7), Span(17, 25))).shifted(-origin, genome)
    if reverse:
        genome, gene = genome.reverse_complement(), gene.mirrored(genome)
    (hit,) = find_peptide(genome, CODE, "WHE*", [gene])
    assert (hit.dna(genome), len(hit.spans), hit.gene) == ("TGGCATGAATAA", 2, gene)
    assert [hit.gene for hit in find_peptide(genome, CODE, "MW", [gene])] == [gene]
    assert not find_peptide(genome, CODE, "WHE")


def test_a_search_stops_at_its_limit_and_names_a_stray_letter():
    genome = Genome("g", "ACGU" * 50)
    assert len(find_motif(genome, "n", most=7)) == 7
    with pytest.raises(InputError, match="'E' is not an IUPAC base"):
        find_motif(genome, "ACE")
    with pytest.raises(InputError, match="nothing to search"):
        find_peptide(genome, CODE, " ")
