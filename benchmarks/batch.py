"""Time and memory of `cristae annotate` on a batch, with one job and with several.

Memory is the peak of the largest process. The last run has half as many records, each of them
also in the first, so that growth with the count shows. It needs a Unix and an idle machine.
"""

import argparse
import filecmp
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from cristae import Genome, read_records
from cristae.formats.fasta import format_genomes


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    finished: int
    output: Path


def measure(genomes: list[Genome], jobs: int, features: str, folder: Path) -> Measured:
    folder.mkdir()
    (folder / "batch.fa").write_text(format_genomes(genomes))
    command = [sys.executable, "-m", "cristae_workbench", "annotate", "batch.fa", "-o", "out"]
    command += ["--jobs", str(jobs), "--features", features, "--summary", "summary.tsv"]
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        usage = os.wait4(process.pid, 0)[2]
    seconds = time.perf_counter() - start
    rows = [line.split("\t") for line in (folder / "summary.tsv").read_text().splitlines()]
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    finished = sum(row[rows[0].index("status")] == "done" for row in rows)
    return Measured(seconds, peak, finished, folder / "out" / "batch.gff3")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genomes", type=Path, help="a FASTA file of many genomes")
    parser.add_argument("--first", type=int, help="use only this many records")
    parser.add_argument("--jobs", type=int, default=2, help="processes of the run with several (2)")
    parser.add_argument("--features", default="all", help="as for `cristae annotate`")
    arguments = parser.parse_args()
    genomes = [record.genome for record in read_records(arguments.genomes)][: arguments.first]
    # The longest sets the peak, so the smaller batch keeps it.
    half = sorted(genomes, key=len, reverse=True)[::2]
    runs = [(genomes, 1), (genomes, arguments.jobs), (half, 1)]
    with TemporaryDirectory() as scratch:
        measure(half[-1:], 1, arguments.features, Path(scratch) / "warm")  # Compiles the kernels.
        print("| Records | Jobs | Finished | Seconds | Peak MB |\n|--:|--:|--:|--:|--:|")
        results = []
        for number, (some, jobs) in enumerate(runs):
            result = measure(some, jobs, arguments.features, Path(scratch) / str(number))
            results.append(result)
            cells = len(some), jobs, result.finished, round(result.seconds), round(result.megabytes)
            print(f"| {' | '.join(map(str, cells))} |", flush=True)
        one, several, _ = results
        same = filecmp.cmp(one.output, several.output, shallow=False)
    verdict = "agree" if same else "DIFFER"
    print(f"\nSpeed-up {one.seconds / several.seconds:.2f}; the outputs {verdict}")


if __name__ == "__main__":
    main()
