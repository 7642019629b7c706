"""PSL on a nuclear sequence, whose introns are the spliceosome's."""

import pytest

from cristae import Gene, Genome, Label, Span, Strand, read_hints
from cristae.hints import Labelling
from formats.spliced_gene import commas, table

FLANK, INTRON = "C" * 50, "GT" + "C" * 56 + "AG"
CODING = "ATG" + "CCA" * 39
both_strands = pytest.mark.parametrize("sign", "+-")


def introns_of(hints):
    return {part.span for hint in hints for part in hint.intervals if part.label is Label.INTRON}


@pytest.fixture
def protein_hints(write):
    """Of blocks (first residue, residues, first base), on a gene cut after `cut` coding bases."""

    def load(sign, cut, blocks, intron=INTRON):
        dna = f"{FLANK}{CODING[:cut]}{intron}{CODING[cut:]}TAA{FLANK}"
        size, ends = len(dna), (50, 50 + len(CODING) + len(intron))
        if sign == "-":
            dna = Genome("2R", dna).fetch(Span(0, size), Strand.REVERSE)
            ends = size - ends[1], size - ends[0]
        firsts, lengths, starts = zip(*blocks, strict=True)
        row = (sum(lengths), 0, 0, 0, 0, 0, 1, 60, f"+{sign}", "p", 40, 0, 40, "2R", size, *ends)
        text = table((*row, len(blocks), *map(commas, (lengths, firsts, starts))))
        genome = Genome("2R", dna, code=1, nuclear=True)
        # Those of single bases repeat the alignment as given, and are tested with the loosening.
        hints = [h for h in read_hints(write(text), [genome]).hints["2R"] if len(h.span) > 1]
        return [hint if sign == "+" else hint.mirrored(genome) for hint in hints]

    return load


@both_strands
@pytest.mark.parametrize(
    ("cut", "blocks"),
    [
        (60, [(0, 20, 50), (20, 20, 170)]),
        (61, [(0, 20, 50), (21, 19, 173)]),
        (62, [(0, 20, 50), (21, 19, 173)]),
        (60, [(0, 22, 50), (22, 18, 176)]),
    ],
    ids=["phase 0", "phase 1", "phase 2", "aligned into the intron"],
)
def test_a_proteins_junction_moves_to_the_splice_sites(protein_hints, sign, cut, blocks):
    hints = protein_hints(sign, cut, blocks)
    gene = Gene("p", Strand.FORWARD, (Span(50, 50 + cut), Span(110 + cut, 233)))
    labelling = Labelling(Genome("2R", "C" * 283), [gene])
    assert {labelling.first_break(hint) for hint in hints} == {None}
    assert introns_of(hints) == {Span(50 + cut, 110 + cut)}


@both_strands
@pytest.mark.parametrize(
    ("blocks", "intron"),
    [([(0, 20, 50), (20, 20, 170)], "C" * 60), ([(0, 20, 50), (25, 15, 185)], INTRON)],
    ids=["no splice sites", "room for a missed exon"],
)
def test_a_junction_that_cannot_be_placed_is_not_hinted(protein_hints, sign, blocks, intron):
    hints = protein_hints(sign, 60, blocks, intron)
    assert hints
    assert not introns_of(hints)


def test_a_transcripts_intron_does_not_slide_to_the_rule_of_group_one(write):
    dna = f"{FLANK}{'C' * 38}TAG{'GT' + 'C' * 55 + 'GAG'}{'C' * 40}{FLANK}"
    row = (81, 0, 0, 0, 0, 0, 1, 60, "+", "est", 81, 0, 81, "2R", len(dna), 50, 191)
    path = write(table((*row, 2, "41,40,", "0,41,", "50,151,")))
    introns = {
        nuclear: read_hints(path, [Genome("2R", dna, nuclear=nuclear)]).hints["2R"][0].intervals[1]
        for nuclear in (True, False)
    }
    assert (introns[True].span, introns[False].span) == (Span(91, 151), Span(89, 149))
