"""Made-up genomes, and reads of them whose every base has a known source."""

import random
from itertools import accumulate, pairwise

import numpy as np

from cristae.alignment.reads.batch import Batch
from cristae.alignment.reads.library import sum_up
from cristae.alignment.reads.pileup import Pileup
from cristae.alignment.reads.sieve import Sieve
from cristae.genome import Gene, Genome, Span, Strand

_CODONS = [a + b + c for a in "ACG" for b in "ACGT" for c in "ACGT"]
_TURN = str.maketrans("ACGT", "TGCA")


def turned(bases):
    return bases.translate(_TURN)[::-1]


def dna(chance, count):
    return "".join(chance.choices("ACGT", k=count))


class Locus:
    """A circle with one gene, whose introns are of group I and cannot slide.

    `rna` and `precursor` have 100 more bases at each end. `origin` counts from the gene's 5' end.
    """

    def __init__(self, *exons, seed=0, strand=Strand.FORWARD, origin=-500, ends=("T", "G")):
        chance = random.Random(seed)
        coding = "".join(chance.choices(_CODONS, k=sum(exons)))
        cuts = list(accumulate(exons, initial=0))
        pieces = [coding[a:b] for a, b in pairwise(cuts)]
        pieces = [f"C{each[1:-1]}{ends[0]}" for each in pieces]
        introns = [f"A{dna(chance, 398 + 7 * n)}{ends[1]}" for n in range(len(exons) - 1)]
        parts = [part for pair in zip(pieces, [*introns, ""], strict=True) for part in pair][:-1]
        rest, body = dna(chance, 1500), "".join(parts)
        self.rna = rest[-100:] + "".join(pieces) + rest[:100]
        self.precursor = rest[-100:] + body + rest[:100]
        self.excised = introns
        circle = (body + rest)[origin:] + (body + rest)[:origin]
        size, edges = len(circle), [at - origin for at in accumulate(map(len, parts), initial=0)]
        if strand is Strand.REVERSE:
            circle, edges = turned(circle), [size - at for at in reversed(edges)]
        edges = [at - edges[0] // size * size for at in edges]
        self.genome = Genome("chrM", circle, code=4)
        self.gene = Gene("cox1", strand, tuple(map(Span, edges[::2], edges[1::2])))
        self.introns = sorted(
            span.shifted(-(span.start // size) * size) for span in self.gene.introns
        )

    def findings(self, reads, **options):
        return findings(self.genome, reads, [self.gene], **options)


def tiles(rna, length=100, step=2):
    return [rna[at : at + length] for at in range(0, len(rna) - length + 1, step)]


def unstranded(reads):
    return [turned(read) if n % 2 else read for n, read in enumerate(reads)]


def misread(chance, read, wrong, shifted=0.0):
    def base_as_read(base):
        if (draw := chance.random()) < wrong:
            return chance.choice("ACGT".replace(base, ""))
        return chance.choice(["", base + dna(chance, 1)]) if draw < wrong + 2 * shifted else base

    return "".join(map(base_as_read, read))


def batch_of(reads, second=False, names=None):
    bases = np.array(["ACGTN".index(base) for base in "".join(reads)], np.uint8)
    edges = np.array(list(accumulate(map(len, reads), initial=0)))
    names = np.arange(len(reads)) * 1_000_003 if names is None else np.array(names)
    return Batch(bases, edges, np.broadcast_to(second, len(reads)).copy(), names)


def findings(genome, reads, genes=(), second=False):
    pileup, batch = Pileup(genome), batch_of(reads, second)
    pileup.add(batch, Sieve([genome]).passing(batch))
    return sum_up(pileup, genes, "reads", len(reads))


def fastq(reads, name="r{}"):
    return "".join(f"@{name.format(n)}\n{x}\n+\n{'F' * len(x)}\n" for n, x in enumerate(reads))
