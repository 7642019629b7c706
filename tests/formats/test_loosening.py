"""What imported alignments and genes claim, judged against a gene that was put together by hand."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest

from cristae import Gene, Genome, Label, Span, Strand, read_hints
from cristae.errors import InputError
from cristae.hints import Labelling
from formats.spliced_gene import table

EXONS = (200, 501), (901, 1140), (1540, 1900)
SIZE = 2200


def _dna():
    """The introns fit group I where they are and, as no other G is near their ends, only there."""
    rng = random.Random(1)
    codons = [a + b + c for a in "CG" for b in "ACT" for c in "ACT"]
    coding = list("ATAGCAGCAATG" + "".join(rng.choices(codons, k=295)) + "TAA")
    coding[291:312], coding[531:552] = "CCACTACCATCCACACTACCA", "CCACTACCTCCACACCTACCA"
    intron, cds = "AAC" * 133 + "G", "".join(coding)
    return "C" * 200 + intron.join((cds[:301], cds[301:540], cds[540:])) + "C" * 300


class Locus:
    """Takes positions as on the forward strand, and gives hints back as if they were on it."""

    def __init__(self, sign, write, dna=None):
        self.sign, self._write = sign, write
        self.forward = Genome("chrM", dna or _dna(), code=4)
        self.genome = self.forward if sign == "+" else self.forward.reverse_complement()

    def at(self, start, end):
        size = len(self.genome)
        return (start, end) if self.sign == "+" else (size - end, size - start)

    def load(self, text):
        hints = read_hints(self._write(text), [self.genome]).hints["chrM"]
        return [hint if self.sign == "+" else hint.mirrored(self.genome) for hint in hints]

    def gff(self, exons, facts, source="x", phases=None, name="a"):
        rows, done = [], 0
        for index, (start, end) in enumerate(exons):
            left, right = self.at(start, end)
            phase = phases[index] if phases else -done % 3
            own = f"Parent={name};{facts}"
            rows.append(("chrM", source, "CDS", left + 1, right, ".", self.sign, phase, own))
            done += end - start
        return table(*rows)

    def protein(self, exons, name="cox1", **options):
        return self.gff(exons, f"Target={name} 1 299", "miniprot", **options)

    def paf(self, start, end, cigar, name="cox1"):
        place = self.sign, "chrM", len(self.genome), *self.at(start, end)
        return table((name, 299, 0, 299, *place, 800, 897, 0, "AS:i:9", "np:i:9", f"cg:Z:{cigar}"))

    def vulgar(self, start, end, steps):
        first, last = self.at(start, end)[:: 1 if self.sign == "+" else -1]
        return f"vulgar: cox1 0 299 . chrM {first} {last} {self.sign} 900 {steps}\n"

    def broken(self, hints, exons=EXONS):
        gene = Gene("cox1", Strand.FORWARD, tuple(Span(*exon) for exon in exons))
        labelling = Labelling(self.forward, [gene])
        return [hint for hint in hints if labelling.first_break(hint) is not None]


@pytest.fixture(params="+-")
def locus(request, write):
    return Locus(request.param, write)


def moved(by):
    return (200, 501 + by), (901 + by, 1140), EXONS[2]


def introns(hints):
    parts = (part for hint in hints for part in hint.intervals)
    return {(part.span.start, part.span.end) for part in parts if part.label is Label.INTRON}


def worth(hints):
    return sum(hint.weight for hint in hints)


TRUE_INTRONS = {(left[1], right[0]) for left, right in pairwise(EXONS)}


@pytest.mark.parametrize("by", range(-12, 13))
def test_an_aligners_wrong_junction_is_put_right_or_left_unsaid(by, locus):
    hints = locus.load(locus.protein(moved(by)))
    assert not locus.broken(hints)
    assert (1140, 1540) in introns(hints)
    assert abs(by) > 1 or introns(hints) == TRUE_INTRONS


def test_a_nuclear_alignment_with_a_wrong_junction_still_speaks_for_its_other_bases(locus):
    locus.genome = replace(locus.genome, code=1, nuclear=True)
    hints = locus.load(locus.protein(moved(60)))
    spots = [hint for hint in hints if len(hint.span) == 1]
    wrong = [hint for hint in spots if hint.span.start in (*range(501, 561), *range(901, 961))]
    assert locus.broken(spots) == wrong != []
    assert worth(spots) == pytest.approx(0.02 * (EXONS[2][1] - EXONS[0][0]), rel=0.01)


@pytest.mark.parametrize("by", [-9, -4, 5, 7])
def test_a_genes_wrong_junction_costs_little_of_its_worth_and_pulls_little(by, locus):
    right, wrong = (locus.load(locus.gff(exons, "gene=cox1")) for exons in (EXONS, moved(by)))
    assert not locus.broken(right)
    lost = worth(locus.broken(wrong))
    assert worth(wrong) - lost > 0.7 * worth(right)
    assert 0 < lost < 0.05 * worth(right)


def test_a_protein_says_nothing_of_the_start(locus):
    hints = locus.load(locus.protein(EXONS))
    assert not locus.broken(hints, ((209, 501), *EXONS[1:]))
    assert [hint.span.end for hint in hints if hint.closes] == [1900]


def test_a_genes_start_counts_for_little_if_an_atg_follows(locus):
    early, late = (((start, 501), *EXONS[1:]) for start in (200, 209))
    pulls = [
        worth(locus.broken(locus.load(locus.gff(given, "gene=cox1")), other))
        for given, other in ((early, late), (late, early))
    ]
    assert 0 < 3 * pulls[0] < pulls[1]


def test_an_unknown_protein_may_be_an_introns_orf(locus):
    unknown, known = (locus.load(locus.protein([(540, 870)], name)) for name in ("P1", "cob"))
    assert not locus.broken(unknown)
    assert locus.broken(known) == known != []
    assert locus.broken(unknown, [(1540, 1900)]) == unknown != []


def test_ten_relatives_count_as_one(locus):
    ten = "".join(locus.protein(EXONS).replace("=a;", f"=a{n};") for n in range(10))
    assert locus.load(ten) == locus.load(locus.protein(EXONS))


def test_a_short_outer_exon_of_an_alignment_is_not_believed(locus):
    hints = locus.load(locus.protein(((20, 50), (230, 501), *EXONS[1:])))
    assert not locus.broken(hints)
    assert introns(hints) == TRUE_INTRONS


def test_paf_vulgar_and_gff_of_one_alignment_give_the_same_hints(locus):
    steps = "M 100 300 S 0 1 5 0 2 I 0 396 3 0 2 S 1 2 M 79 237 5 0 2 I 0 396 3 0 2 M 119 357"
    expected = locus.load(locus.protein((*EXONS[:2], (1540, 1897))))
    assert locus.load(locus.vulgar(200, 1897, steps)) == expected
    assert locus.load(locus.paf(200, 1897, "100M403U79M400N50M2I2D67M")) == expected


def test_miniprots_gtf_is_an_alignment_and_no_gene(locus):
    rows = locus.gff(EXONS, "", "miniprot").replace("Parent=a;", 'transcript_id "MPT1";')
    assert not any(hint.opens for hint in locus.load(rows))


@pytest.mark.parametrize("cigar", ["100M", "", "100Q"])
def test_a_paf_whose_cigar_does_not_fit_is_refused(cigar, locus):
    with pytest.raises(InputError, match=r"line 2: .*(operations end|CIGAR)"):
        locus.load(locus.paf(200, 500, "100M") + locus.paf(200, 800, cigar))


@pytest.mark.parametrize("sign", "+-")
@pytest.mark.parametrize("form", ["vulgar", "paf", "gff"])
def test_both_sides_of_a_frameshift_keep_their_frames(form, sign, write):
    codons = "CTAACTAAC" * 40  # It has stops in both other frames.
    locus = Locus(sign, write, f"{'C' * 100}{codons}C{codons}{'C' * 100}")
    hints = locus.load(
        {
            "vulgar": locus.vulgar(100, 821, "M 120 360 F 0 1 M 120 360"),
            "paf": locus.paf(100, 821, "120M1F120M"),
            "gff": locus.gff([(100, 821)], "Frameshift=1;Target=cox1 1 240", "miniprot"),
        }[form]
    )
    parts = [part for hint in hints for part in hint.intervals]
    sides = [(p.span.end <= 460, p.span.start >= 461, (p.span.start + p.phase) % 3) for p in parts]
    assert set(sides) == {(False, True, 461 % 3), (True, False, 100 % 3)}


def test_blast_hits_that_follow_each_other_give_their_introns(locus):
    hits = (1, 102, 200, 506), (102, 180, 903, 1140), (181, 299, 1540, 1897)
    rows = []
    for first, last, start, end in hits:
        left, right = locus.at(start, end)
        ends = (left + 1, right)[:: 1 if locus.sign == "+" else -1]
        rows.append(("cox1", "chrM", 90, last - first + 1, 0, 0, first, last, *ends, "1e-20", 99))
    hints = locus.load(table(*rows))
    assert not locus.broken(hints)
    assert introns(hints) == TRUE_INTRONS


@pytest.mark.parametrize("origin", [205, 501, 700, 1899])
def test_the_origin_may_fall_anywhere_in_a_gene(origin, write):
    plain = Locus("+", write)
    turned = Locus("+", write, _dna()[origin:] + _dna()[:origin])
    exons = [(start - origin + SIZE, end - origin + SIZE) for start, end in EXONS]
    expected = plain.load(plain.gff(EXONS, "gene=cox1"))
    found = turned.load(turned.gff(exons, "gene=cox1"))
    assert [hint.shifted(origin, plain.genome) for hint in found] == expected
