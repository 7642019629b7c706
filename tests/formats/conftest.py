import random

import pytest

from cristae.genome import Genome


@pytest.fixture
def write(tmp_path):
    """Saves text or bytes exactly as given, and returns the path."""

    def save(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def genome():
    return Genome("chrM", "".join(random.Random(1).choices("ACGT", k=300)), code=4)


@pytest.fixture
def genbank(genome):
    """Makes the text of a record of `genome` from (key, location, qualifier...) tuples."""

    def text(*features, name="chrM", topology="circular", locus=None, dna=genome.sequence):
        lines = [
            locus
            or f"LOCUS       {name:<16}{len(dna):>12} bp    DNA     {topology:<8} PLN 01-JAN-2000",
            "DEFINITION  Fungus fictus mitochondrion,",
            "            complete genome.",
            "SOURCE      mitochondrion Fungus fictus",
            "  ORGANISM  Fungus fictus",
            "            Eukaryota; Fungi.",
            "FEATURES             Location/Qualifiers",
        ]
        for key, location, *qualifiers in features:
            lines.append(f"     {key:<16}{location}")
            lines += [" " * 21 + qualifier for qualifier in qualifiers]
        lines.append("ORIGIN")
        for at in range(0, len(dna), 60):
            blocks = [dna[k : k + 10].lower() for k in range(at, min(at + 60, len(dna)), 10)]
            lines.append(f"{at + 1:>9} {' '.join(blocks)}")
        return "\n".join([*lines, "//", ""])

    return text
