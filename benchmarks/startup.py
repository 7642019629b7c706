"""The wait for `cristae annotate` as a whole process, over that for exonerate in the same run.

    python benchmarks/startup.py --data DATA

Python's own bytecode is cached, as after `pip install`. Linux only, for it sets the CPU affinity.
"""

import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import peers
from accessions import BAKERS_YEAST
from trials import data_parser

from cristae import Genome, Record, read_records
from cristae.formats.fasta import format_genomes

QUERIES = "NC_002659"
REPEATS, YEASTS = 7, 20


def seconds(work: Callable[[], object]) -> float:
    began = perf_counter()
    work()
    return perf_counter() - began


def annotate(records: list[Record], folder: Path, cache: str) -> Callable[[], str]:
    """On bare sequences, so that the model and the code are chosen."""
    file = folder / f"{len(records)}.fa"
    file.write_text(format_genomes([Genome(r.genome.name, r.genome.sequence) for r in records]))
    settings = ["env", "-u", "PYTHONDONTWRITEBYTECODE", f"NUMBA_CACHE_DIR={folder / cache}"]
    command = [*settings, sys.executable, "-m", "cristae_workbench", "annotate", file]
    return partial(peers.run, command, "\tCDS\t")


def row(what: str, ours: float, theirs: float, target: float) -> None:
    print(
        f"| {what} | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} | {target} |", flush=True
    )


def main() -> None:
    data = data_parser(__doc__).parse_args().data
    yeasts = {path.stem: read_records(path)[0] for path in sorted(data.glob("yeasts/*.gb"))}
    bakers, every = yeasts[BAKERS_YEAST], list(yeasts.values())
    print("| Whole process | Cristae | exonerate | Ratio | Target |\n|---|--:|--:|--:|--:|")
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
        peer = peers.exonerate(bakers.genome, peers.proteins_of(yeasts[QUERIES]), folder)
        (alone := annotate([bakers], folder, "warm"))()
        pairs = [(seconds(annotate([bakers], folder, f"cold{n}")), seconds(peer)) for n in range(3)]
        row("The first run, two cores", *map(median, zip(*pairs, strict=True)), 18)
        pairs = [(seconds(alone), seconds(peer)) for _ in range(REPEATS)]
        row("Later runs", *map(median, zip(*pairs, strict=True)), 1.5)

        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
        others = [each for each in every if each is not bakers]
        some = [others[rank * len(others) // YEASTS] for rank in range(YEASTS)]
        (batch := annotate([bakers, *some], folder, "warm"))()
        rivals = [
            peers.exonerate(r.genome, peers.nearest_proteins(r, every), folder, any_ends=True)
            for r in some
        ]
        pairs = [(seconds(batch) - seconds(alone), sum(map(seconds, rivals))) for _ in range(3)]
        each = (median(times) / YEASTS for times in zip(*pairs, strict=True))
        row(f"Each further yeast of {YEASTS}, one core", *each, 0.33)


if __name__ == "__main__":
    main()
