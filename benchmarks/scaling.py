"""What ten times the sequence, or ten times the hints, costs: python benchmarks/scaling.py DATA

Each case runs in a process of its own. Time is the processor's, and memory is the rise of the
process's peak over that after the bundled example. Unix only.
"""

import argparse
import random
import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from accessions import BAKERS_YEAST

from cristae import Annotator, Genome, Hint, Interval, Label, Span, read_records
from cristae_workbench.request import EXAMPLE

SIZE, HINTS, TIMES = 100_000, 1000, 10
Input = tuple[Genome, list[Hint]]


def joined_yeasts(data: Path, times: int) -> Input:
    """Different genomes end to end, so that the longer has ten times the genes too."""
    paths = sorted((data / "yeasts").glob("*.gb"))
    dna = "".join(read_records(path)[0].genome.sequence for path in paths)
    return Genome("joined", dna[: SIZE * times], circular=False), []


def hinted(
    pattern: Callable[[random.Random, int], list[Interval]], data: Path, times: int
) -> Input:
    genome, rng = read_records(data / "formats" / f"{BAKERS_YEAST}.fa")[0].genome, random.Random(1)
    room = len(genome) - 2000
    return genome, [Hint(tuple(pattern(rng, room)), "made") for _ in range(HINTS * times)]


def interval(rng: random.Random, room: int) -> list[Interval]:
    start = rng.randrange(room)
    return [Interval(Span(start, start + rng.randint(50, 300)), rng.choice(list(Label)))]


def read(junctions: int, rng: random.Random, room: int) -> list[Interval]:
    """Over one of so many made-up introns, with ends of its own."""
    intron = random.Random(rng.randrange(junctions))
    donor = intron.randrange(100, room)
    acceptor = donor + intron.randint(100, 1500)
    return [
        Interval(Span(donor - rng.randint(20, 80), donor), Label.EXON),
        Interval(Span(donor, acceptor), Label.INTRON),
        Interval(Span(acceptor, acceptor + rng.randint(20, 80)), Label.EXON),
    ]


CASES = {
    f"{SIZE:,} bases of yeasts, end to end": joined_yeasts,
    f"{HINTS:,} intervals of any label": partial(hinted, interval),
    f"{HINTS:,} reads over 200 introns": partial(hinted, partial(read, 200)),
    f"{HINTS:,} reads, each over an intron of its own": partial(hinted, partial(read, 2**60)),
}


def cost(case: str, data: Path, times: int) -> tuple[float, float]:
    """Seconds and megabytes from the bare sequence to every feature with its confidence."""
    annotator, (genome, hints) = Annotator(features="all"), CASES[case](data, times)
    annotator.record(read_records(EXAMPLE)[0].genome)
    peak, began = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
    annotator.record(genome, hints=hints)
    rise = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - peak
    return time.process_time() - began, rise / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="a folder that scripts/fetch-data has filled")
    data = parser.parse_args().data
    print("| Input | Once | Ten times | Time | Memory |\n|---|--:|--:|--:|--:|")
    for case in CASES:
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
            small, large = pool.map(partial(cost, case, data), (1, TIMES))
        costs = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in (small, large)]
        ratios = [f"{b / max(a, 1e-3):.1f}" for a, b in zip(small, large, strict=True)]
        print("|", " | ".join([case, *costs, *ratios]), "|", flush=True)


if __name__ == "__main__":
    main()
