"""Reads of a record's transcripts, as FASTQ, for reads.py. It shares no code with the aligner."""

from collections.abc import Iterator

import numpy as np

from cristae import Genome, Record
from cristae.evaluation import conserved_only
from cristae.genome import Span, Strand
from cristae.genome.bases import reverse_complement

UNTRANSLATED, SHORT, FRAGMENT = 120, 150, 280
ERRORS = {"short": (0.003, 0.0), "long": (0.012, 0.009)}
"""For each base: that it is wrong; that it is lost, and that another is gained."""
NUCLEAR_COPY = 0.05
"""The share of a nuclear copy's bases that differ."""

_ACGT = np.frombuffer(b"ACGT", np.uint8)


def _forms(genome: Genome, exons: list[Span], strand: Strand, flank: int) -> tuple[str, str]:
    """A transcript, spliced and unspliced."""
    whole = genome.fetch(Span(exons[0].start - flank, exons[-1].end + flank))
    spliced = whole[:flank] + "".join(map(genome.fetch, exons)) + whole[len(whole) - flank :]
    turn = str if strand is Strand.FORWARD else reverse_complement
    return turn(spliced), turn(whole)


def _molecules(
    record: Record, precursor: float, untidy: bool, random: np.random.Generator
) -> Iterator[tuple[str, float]]:
    """Each with its depth, as a multiple of the median gene's."""
    genome = record.genome
    for gene in conserved_only(genome, record.genes, ())[0]:
        level = random.lognormal(0, 0.5)
        spliced, whole = _forms(genome, list(gene.exons), gene.strand, UNTRANSLATED)
        yield spliced + "A" * 60 * untidy, level * (1 - precursor)
        yield whole, level * precursor
        if untidy:
            for intron in gene.introns:  # Twice over, as a ring is read.
                yield genome.fetch(intron, gene.strand) * 2, level * random.lognormal(-1, 1)
            yield _misread(whole, NUCLEAR_COPY, 0.002, random), 0.05
    for feature in record.features if untidy else ():
        if feature.kind == "rRNA":
            parts = feature.parts
            rna = "".join(genome.fetch(part.span, part.strand) for part in parts)
            yield rna, 3.0


def _misread(rna: str, wrong: float, shifted: float, random: np.random.Generator) -> str:
    bases, draws = np.frombuffer(rna.encode(), np.uint8), random.random(len(rna))
    draws[bases == ord("\n")] = 0.5  # That between two reads stays.
    copies = 1 + (draws > 1 - shifted) - ((wrong <= draws) & (draws < wrong + shifted))
    bases, at = bases.copy(), np.flatnonzero(draws < wrong)
    bases[at] = _ACGT[(np.searchsorted(_ACGT, bases[at]) + random.integers(1, 4, len(at))) % 4]
    read = np.repeat(bases, copies)
    gained = np.cumsum(copies)[copies == 2] - 1
    read[gained] = random.choice(_ACGT, len(gained))
    return read.tobytes().decode()


def _fragments(
    rna: str, kind: str, depth: float, paired: bool, random: np.random.Generator
) -> list[str]:
    if kind == "long":
        cuts = random.integers(len(rna) - UNTRANSLATED, size=random.poisson(depth))
        return [rna[cut if random.random() < 0.5 else 0 :] for cut in cuts]
    size = min(FRAGMENT if paired else SHORT, len(rna))
    count = random.poisson(depth * len(rna) / (SHORT * (1 + paired)))
    return [rna[at : at + size] for at in random.integers(len(rna) - size + 1, size=count)]


def library(record: Record, kind: str, depth: float, precursor: float, *, untidy: bool) -> str:
    """Untidy reads are interleaved pairs, of which the first is antisense."""
    random, reads = np.random.default_rng(0), []
    for rna, level in _molecules(record, precursor, untidy, random):
        for piece in _fragments(rna, kind, depth * level, untidy, random):
            both = reverse_complement(piece), piece
            reads += [each[:SHORT] for each in both] if untidy else [both[random.integers(2)]]
    reads, mates = _misread("\n".join(reads), *ERRORS[kind], random).split(), 1 + untidy
    lines = [f"@r{n // mates}\n{read}\n+\n{'F' * len(read)}\n" for n, read in enumerate(reads)]
    entries = ["".join(lines[at : at + mates]) for at in range(0, len(lines), mates)]
    return "".join(entries[place] for place in random.permutation(len(entries)))


def whole_cell(record: Record, count: int, share: float) -> Iterator[bytes]:
    """Short reads, of which `share` are the record's. The rest are of 12 Mb of random DNA that is
    as AT-rich as a yeast's nucleus."""
    random = np.random.default_rng(0)
    own = library(record, "short", 200, 0.1, untidy=False).split("\n")[1::4]
    pool = np.array([list(read.encode()) for read in own if len(read) == SHORT], np.uint8)
    nucleus = random.choice(_ACGT, 12_000_000, p=(0.31, 0.19, 0.19, 0.31))
    windows = np.lib.stride_tricks.sliding_window_view(nucleus, SHORT)
    for first in range(0, count, 100_000):
        size = min(100_000, count - first)
        reads, mine = windows[random.integers(len(windows), size=size)], random.random(size) < share
        reads[mine] = pool[random.integers(len(pool), size=mine.sum())]
        rows = enumerate(map(bytes, reads), first)
        yield b"".join(b"@run.%d\n%s\n+\n%s\n" % (n, read, b"F" * SHORT) for n, read in rows)
