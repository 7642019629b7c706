"""Times the loading of many distinct hints, each with two exons and an intron."""

import argparse
import random
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, process_time

from cristae.formats.evidence.hints import read_hints
from cristae.genome import Genome

_EXON, _INTRON = 60, 300
_SPAN = 2 * _EXON + _INTRON


def _own(at: int) -> str:
    return f"{at} rna 3 - {at} e {at + _EXON} i {at + _EXON + _INTRON} e {at + _SPAN}"


def _bed(at: int) -> str:
    return f"chrM {at} {at + _SPAN} r 0 + 0 0 0 2 {_EXON},{_EXON} 0,{_EXON + _INTRON}"


def _augustus(at: int) -> str:
    return f"chrM b2h intron {at} {at + _INTRON} 0 + . mult=2;src=E"


def _psl(at: int) -> str:
    query, blocks = f"r {2 * _EXON} 0 {2 * _EXON}", f"{_EXON},{_EXON}, 0,{_EXON},"
    target = f"chrM 0 {at} {at + _SPAN} 2 {blocks} {at},{at + _EXON + _INTRON},"
    return f"{2 * _EXON} 0 0 0 0 0 1 {_INTRON} + {query} {target}"


_LINES: dict[str, Callable[[int], str]] = {
    "grapHMM": _own,
    "BED12": _bed,
    "AUGUSTUS": _augustus,
    "PSL": _psl,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hints", type=int, default=100_000, help="how many to load")
    parser.add_argument("--repeats", type=int, default=3, help="runs behind each median")
    options = parser.parse_args()
    genome = Genome("chrM", "".join(random.Random(1).choices("ACGT", k=options.hints + 2 * _SPAN)))
    print("format\thints\tseconds\tCPU seconds")
    with TemporaryDirectory() as folder:
        path = Path(folder, "evidence.txt")
        for name, line in _LINES.items():
            path.write_text("\n".join(map(line, range(1, options.hints + 1))).replace(" ", "\t"))
            times = []
            for _ in range(options.repeats):
                wall, cpu = perf_counter(), process_time()
                count = len(read_hints(path, [genome]).hints["chrM"])
                times.append((perf_counter() - wall, process_time() - cpu))
            wall, cpu = map(median, zip(*times, strict=True))
            print(f"{name}\t{count}\t{wall:.1f}\t{cpu:.1f}", flush=True)


if __name__ == "__main__":
    main()
