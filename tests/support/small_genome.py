"""The example genome with three tRNAs after it, for tests that need every kind of prediction."""

from cristae_workbench.request import EXAMPLE
from support.rnas import spacer, trna

ANTICODONS = "TTT", "GAA", "GTC"


def with_trnas(folder):
    dna = "".join(EXAMPLE.read_text().splitlines()[1:])
    dna += "".join(spacer(n) + trna(each) for n, each in enumerate(ANTICODONS))
    (path := folder / "genome.fa").write_text(f">genome\n{dna}{spacer(3)}\n")
    return path
