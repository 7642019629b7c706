"""Made-up nuclear loci: biased codons, GT-AG introns with a pyrimidine tail, AT-rich flanks."""

import random
from functools import cache
from itertools import product

from cristae.genome import Gene, Genome, Record, Span, Strand
from cristae.training.nuclear import train_nuclear_model

_CODONS = [c for c in map("".join, product("ACGT", repeat=3)) if c not in ("TAA", "TAG", "TGA")]
_USAGE = [(6 if c[2] in "CG" else 1) * (2 if c[0] in "GA" else 1) for c in _CODONS]


def noncoding(rng, length):
    return "".join(rng.choices("ACGT", (3, 2, 2, 3), k=length))


def intron(rng):
    length = rng.randint(30, 50) if rng.random() < 0.8 else rng.randint(100, 500)
    donor = "GCAAGT" if rng.random() < 0.05 else rng.choice(["GTAAGT", "GTGAGT", "GTAAGC"])
    tail = "".join(rng.choices("TCA", (6, 3, 1), k=12))
    return f"{donor}{noncoding(rng, length)}CTAAT{noncoding(rng, 6)}{tail}CAG"


def chromosome(seed, genes=1, name="locus"):
    """A record with this many genes, on either strand."""
    rng, dna, found = random.Random(seed), "", []
    for number in range(genes):
        cds = "ATG" + "".join(rng.choices(_CODONS, _USAGE, k=rng.randint(120, 300))) + "TAA"
        cuts = [0, *sorted(rng.sample(range(40, len(cds) - 40, 61), rng.randint(0, 3))), len(cds)]
        own, exons = noncoding(rng, rng.randint(300, 700)) + "CAAA", []
        for start, end in zip(cuts, cuts[1:], strict=False):  # noqa: RUF007
            exons.append(Span(len(own), len(own) + end - start))
            own += cds[start:end] + (intron(rng) if end < len(cds) else noncoding(rng, 300))
        piece = Genome(name, own, circular=False)
        gene = Gene(f"gene{number}", Strand.FORWARD, tuple(exons))
        if rng.random() < 0.5:
            piece, gene = piece.reverse_complement(), gene.mirrored(piece)
        found.append(gene.shifted(len(dna), piece))
        dna += piece.sequence
    return Record(Genome(name, dna, circular=False), tuple(found))


@cache
def small_model():
    """Trained on the seeds below 40."""
    return train_nuclear_model([chromosome(seed, name=f"l{seed}") for seed in range(40)], "small")
