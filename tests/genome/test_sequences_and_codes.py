import pytest
from Bio.Seq import Seq
from hypothesis import given, settings
from hypothesis import strategies as st

from cristae.errors import InputError
from cristae.genome import MITOCHONDRIAL_CODES, Genome, Span, Strand, genetic_code
from cristae.genome.bases import codon_numbers, encode
from cristae.genome.clade import general_clade

seeded = settings(derandomize=True, deadline=None)
dna = st.text("ACGTRYSWKMBDHVN", min_size=1, max_size=30)
spans = st.builds(lambda a, n: Span(a, a + n), st.integers(-70, 70), st.integers(1, 70))


@seeded
@given(dna, spans, st.booleans())
def test_fetching_wraps_on_a_circle_and_pads_a_line_with_n(text, span, circular):
    genome = Genome("m", text, circular)
    expected = "".join(
        text[at % len(text)] if circular or 0 <= at < len(text) else "N"
        for at in range(span.start, span.end)
    )
    assert genome.fetch(span) == expected
    assert genome.fetch(span, Strand.REVERSE) == Seq(expected).reverse_complement()


@seeded
@given(spans, spans)
def test_overlap_counts_the_bases_that_two_arcs_share(one, other):
    a, b = ({at % 70 for at in range(span.start, span.end)} for span in (one, other))
    assert Genome("m", "A" * 70).overlap(one, other) == len(a & b)


@pytest.mark.parametrize(
    ("start", "end", "circle", "line"),
    [(0, 4, True, True), (3, 7, True, False), (3, 8, False, False), (4, 5, False, False)],
)
def test_a_genome_holds_spans_that_begin_on_it_and_do_not_lap(start, end, circle, line):
    held = [Genome("m", "ACGT", circular).holds(Span(start, end)) for circular in (True, False)]
    assert held == [circle, line]


def test_a_genome_is_upper_case_dna_or_is_refused():
    assert Genome("m", "acguN").sequence == "ACGTN"
    with pytest.raises(InputError, match="'-' at position 3"):
        Genome("m", "AC-T")
    with pytest.raises(InputError, match="no sequence"):
        Genome("m", "")
    with pytest.raises(InputError, match="no genetic code 7"):
        Genome("m", "A", code=7)


def test_only_a_circle_rotates():
    assert Genome("m", "AACGT").rotated(2).sequence == "CGTAA"
    with pytest.raises(InputError, match="linear"):
        Genome("m", "AACGT", circular=False).rotated(2)


@pytest.mark.parametrize("number", MITOCHONDRIAL_CODES)
def test_every_codon_translates_as_in_biopython(number):
    code = genetic_code(number)
    text = "".join(a + b + c for a in "ACGTRN" for b in "ACGTY" for c in "ACGTRYN")
    # Biopython has letters for three pairs of amino acids, which are X here.
    expected = str(Seq(text).translate(number)).translate(str.maketrans("BZJ", "XXX"))
    assert code.translate(text + "AC") == expected


@seeded
@given(st.text("ACGTN", min_size=3, max_size=30), st.sampled_from(MITOCHONDRIAL_CODES))
def test_codons_as_numbers_translate_as_in_biopython(text, number):
    residues = genetic_code(number).residues[codon_numbers(encode(text))]
    codons = [text[at : at + 3] for at in range(len(text) - 2)]
    expected = ["X" if "N" in codon else str(Seq(codon).translate(number)) for codon in codons]
    assert ["ACDEFGHIKLMNPQRSTVWY*X"[residue] for residue in residues] == expected


@pytest.mark.parametrize(
    ("name", "family"),
    [
        ("CYTB", "cob"),
        ("COIII", "cox3"),
        ("MT-ND4L", "nad4L"),
        ("nad4", "nad4"),
        ("OLI1", "atp9"),
        ("VAR1", "rps3"),
        ("cox11", "cox11"),
        ("cox12", None),
        ("cox1-i2", None),
        ("ND7", "nad7"),
        ("mttB", "tatC"),
        ("orf25", None),
    ],
)
def test_a_family_is_known_by_its_synonyms(name, family):
    assert general_clade().family_of(name) == family
