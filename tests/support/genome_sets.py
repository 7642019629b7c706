"""Related genomes with one gene, built base by base, and what a predictor might say of them."""

import random
from dataclasses import replace

from cristae import Gene, Genome, Record, Span, Strand
from cristae.annotation.result import Annotation
from cristae.curation import Document
from cristae.curation.genome_set.members import Member
from cristae.genome import Confidence, Status
from cristae.genome.clade import general_clade

_RNG = random.Random(5)
_CODONS = [a + b + c for a in "CG" for b in "ACGT" for c in "ACT" if a + b + c != "CTT"]
BODY = "".join(_RNG.choices(_CODONS, k=120))
LEAD = "".join(_RNG.choices(_CODONS, k=7))
INTRON = "".join(_RNG.choices("ACGT", k=283)) + "G" + "".join(_RNG.choices(_CODONS, k=3)) + "CCG"
"""Its last four codons can be read as exon, for a G lies before them too."""
EARLY, LATE, DONOR = 203, 227, 227 + 3 + 180 + 3
ACCEPTOR = DONOR + len(INTRON)
END = ACCEPTOR + 180 + 3


class Relative:
    """Its cox3 has two starts and two acceptors. Addressed as if it were not turned or moved."""

    def __init__(self, name, *, early_start="ATG", reverse=False, origin=0, differences=3):
        rng = random.Random(name)
        codons = [BODY[at : at + 3] for at in range(0, len(BODY), 3)]
        for at in rng.sample([*range(12, 48), *range(72, 120)], differences):
            codons[at] = rng.choice(_CODONS)
        gene = ["ATG", *codons[:60], "GCT", INTRON, *codons[60:], "TAA"]
        before, after = ("".join(rng.choices("ACGT", k=200)) for _ in "ab")
        bases = before + "TAA" + early_start + LEAD + "".join(gene) + after
        self._plain, self._reverse, self._origin = Genome(name, bases, code=4), reverse, origin
        self.genome = (self._plain.reverse_complement() if reverse else self._plain).rotated(origin)

    def gene(self, start=LATE, acceptor=ACCEPTOR, chance=None):
        gene = Gene("cox3", Strand.FORWARD, (Span(start, DONOR), Span(acceptor, END)))
        gene = gene.mirrored(self._plain) if self._reverse else gene
        sure = chance and Confidence(chance, (chance, chance), (chance,))
        return replace(gene.shifted(-self._origin, self._plain), confidence=sure)

    def member(self, predicted=None, *rivals):
        return predicting(self.genome, (predicted or self.gene(chance=0.99),), rivals)

    def unsure_of_its_start(self):
        return self.member(self.gene(chance=0.7), self.gene(EARLY, chance=0.25))


def predicting(genome, genes, rivals=()):
    coding = (each for each in Record(genome, genes).features if each.codes)
    features = (each.with_gene(gene) for each, gene in zip(coding, genes, strict=True))
    record = Record(genome, None, features=tuple(map(_predicted, features)))
    annotation = Annotation(record, genes, (), (), general_clade(), rivals=rivals)
    return Member(Document(genome), annotation)


def _predicted(feature):
    return replace(feature, status=Status.PREDICTED)
