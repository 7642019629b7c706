"""The time of `cristae report` on 50 and on 500 annotated fungi, beside that of annotating 50.

The 50 are evenly spaced among the moulds' records. The 500 are ten copies of each, in which one
base in a hundred of the genes' middles is changed, so that few proteins are the same. If IQ-TREE
is installed, it is then run on the supermatrices of the 50. It needs an idle machine.
"""

import argparse
import random
import shutil
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from cristae import Record, genetic_code, read_records, write

FEW, COPIES, CHANGED = 50, 10, 0.01


def mutated(record: Record, copy: int) -> Record:
    """No change makes a stop in any frame."""
    rng, bases = random.Random(f"{record.genome.name} {copy}"), list(record.genome.sequence)
    stops = genetic_code(record.genome.code or 4).stops
    for exon in (exon for gene in record.genes for exon in gene.exons):
        inner = range(exon.start + 6, min(exon.end, len(bases)) - 6)
        for at in rng.sample(inner, round(CHANGED * len(inner))):
            old, bases[at] = bases[at], rng.choice("CG")
            if any(stop in "".join(bases[at - 2 : at + 3]) for stop in stops):
                bases[at] = old
    genome = replace(record.genome, name=f"{record.genome.name}_{copy}", sequence="".join(bases))
    return replace(record, genome=genome)


def seconds(folder: Path, *arguments: object) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "cristae_workbench", *map(str, arguments)]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder as scripts/fetch-data lays it out")
    parser.add_argument("--jobs", type=int, default=1, help="processes of every run (1)")
    arguments = parser.parse_args()
    paths, jobs = sorted((arguments.data / "moulds").resolve().glob("*.gb")), arguments.jobs
    few = [paths[number * len(paths) // FEW] for number in range(FEW)]
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        records = [read_records(path)[0] for path in few]
        copies = (mutated(record, copy) for record in records for copy in range(COPIES))
        many = [write(each, folder / f"{each.genome.name}.gb")[0] for each in copies]
        for command in ("annotate", "report"):  # These compile the kernels.
            seconds(folder, command, *few[:3], "-o", "warm")
        peer = seconds(folder, "annotate", *few, "-o", "annotated", "-j", jobs)
        small = seconds(folder, "report", *few, "-o", "few", "-j", jobs)
        large = seconds(folder, "report", *many, "-o", "many", "-j", jobs)
        print("| Jobs | Annotating 50 | Report on 50 | Report on 500 |\n|--:|--:|--:|--:|")
        print(f"| {jobs} | {peer:.1f} s | {small:.1f} s, {small / peer:.2f} of that | ", end="")
        print(f"{large:.0f} s, {large / small:.1f} times that on 50 |")
        size = (folder / "many" / "index.html").stat().st_size
        print(f"\nThe page of the 500 has {size / 1e6:.0f} MB.")
        if iqtree := shutil.which("iqtree2"):
            for matrix, sets, model in (("faa", "nex", "LG"), ("fna", "fna.nex", "HKY")):
                command = [iqtree, "-s", f"supermatrix.{matrix}", "-p", f"partitions.{sets}"]
                command += ["-m", model, "-fast", "-T", "1"]
                done = subprocess.run(command, cwd=folder / "few", capture_output=True)
                print(f"IQ-TREE on supermatrix.{matrix}: exit code {done.returncode}")


if __name__ == "__main__":
    main()
