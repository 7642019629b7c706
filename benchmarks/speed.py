"""Time Cristae beside AUGUSTUS and exonerate on one core, and print a Markdown table.

    python benchmarks/speed.py --data DIR

Cristae is timed in this process, with kernels compiled and models loaded. The peers are timed as
whole programs. To add a row, write a function from a Bench to a Row, and list it in ROWS.
Linux only, for it sets the CPU affinity.
"""

import os
import platform
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import cycle
from pathlib import Path
from statistics import mean, median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

import peers
from accessions import BAKERS_YEAST
from trials import data_parser

from cristae import Annotator, CristaeError, Genome, read_records
from cristae.decoding import Lattice

BAKERS_CODE = 3
K_LACTIS = "NC_006077"
HUMAN, RICE = "NC_012920", "NC_011033"
ANIMAL_TIMES, PLANT_TIMES = 0.2, 5
SLIDER_SPEEDUP = 150
SHARES_OF_EXONERATE = {"proteins": Fraction(1, 3), "all": Fraction(2, 3)}
SLOWEST_HELP = 300
POSTERIOR_DECODES = 5
MOST_MEGABYTES = 700
SLOWEST_EDIT = 50
QUICK_REPEATS = 10
"""A step of milliseconds is repeated this many times as often as the others."""

_PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
"""Run as a small process in between, for a child's peak starts at its parent's."""


class Row(NamedTuple):
    """`ours` meets the target if it is at most `limit`. Both are in `unit`."""

    what: str
    ours: float
    limit: float
    basis: str
    unit: str = "ms"

    def __str__(self) -> str:
        figures = [f"{value:,.1f} {self.unit}" for value in (self.ours, self.limit)]
        met = "yes" if self.ours <= self.limit else "no"
        return f"| {' | '.join([self.what, *figures, self.basis, met])} |"


@dataclass
class Bench:
    """The input, and what several rows share."""

    data: Path
    scratch: Path
    repeats: int
    yeasts: int

    @property
    def fasta(self) -> Path:
        return self.data / "formats" / f"{BAKERS_YEAST}.fa"

    @cached_property
    def genome(self) -> Genome:
        return replace(read_records(self.fasta)[0].genome, code=BAKERS_CODE)

    @cached_property
    def lattice(self) -> Lattice:
        return Annotator().analyse(self.genome).lattice

    @cached_property
    def augustus(self) -> float:
        return self.milliseconds(peers.augustus(self.genome, self.scratch))

    def milliseconds(self, work: Callable[[], object], *, quick: bool = False) -> float:
        """The median wall time on one core, after a run that fills caches and compiles."""
        times = []
        with _one_core():
            work()
            for _ in range(self.repeats * (QUICK_REPEATS if quick else 1)):
                began = perf_counter()
                work()
                times.append(perf_counter() - began)
        return 1000 * median(times)

    def race(self, genome: Genome, proteins: dict[str, str], features: str) -> tuple[float, float]:
        """Cristae has to choose the model and the code; exonerate is told the code."""
        annotator = Annotator(features=features)
        verb = annotator.record if features == "all" else annotator.annotate
        ours = self.milliseconds(partial(verb, replace(genome, code=None)))
        return ours, self.milliseconds(peers.exonerate(genome, proteins, self.scratch))


def redecode(bench: Bench) -> Row:
    """By default AUGUSTUS also samples 100 paths, which takes most of its time."""
    viterbi = bench.milliseconds(peers.augustus(bench.genome, bench.scratch, "--sample=0"))
    lattice = bench.lattice
    moves = cycle([lattice.defaults.updated({lattice.groups[0]: bonus}) for bonus in range(-5, 30)])
    return Row(
        f"Re-decode of {BAKERS_YEAST} after a bonus change",
        bench.milliseconds(lambda: lattice.decode(next(moves)), quick=True),
        bench.augustus / SLIDER_SPEEDUP,
        f"1/{SLIDER_SPEEDUP} of AUGUSTUS's {bench.augustus:,.0f} ms "
        f"({viterbi:,.0f} ms with `--sample=0`)",
    )


def posteriors(bench: Bench) -> Row:
    lattice = bench.lattice
    decoding = lattice.decode()

    def work() -> object:
        posterior = decoding.posterior()
        return posterior.genes, posterior.hints, posterior.labels

    ours, decode = (bench.milliseconds(each, quick=True) for each in (work, lattice.decode))
    what = f"Posteriors of every base, gene, exon, intron and hint of {BAKERS_YEAST}"
    return Row(what, ours, POSTERIOR_DECODES * decode, f"{POSTERIOR_DECODES} re-decodes")


def _raced(what: str, features: str, times: tuple[float, float], given: str) -> Row:
    share, (ours, theirs) = SHARES_OF_EXONERATE[features], times
    goal = "every feature" if features == "all" else "protein genes"
    basis = f"{share} of exonerate's {theirs:,.0f} ms, with {given}"
    return Row(f"Bare sequence to {goal}, {what}", ours, share * theirs, basis)


def annotate_bakers_yeast(bench: Bench, features: str = "proteins") -> Row:
    proteins = peers.proteins_of(read_records(bench.data / "yeasts" / f"{K_LACTIS}.gb")[0])
    times = bench.race(bench.genome, proteins, features)
    return _raced(BAKERS_YEAST, features, times, f"{len(proteins)} proteins of *K. lactis*")


def all_of_bakers_yeast(bench: Bench) -> Row:
    return annotate_bakers_yeast(bench, "all")


def annotate_yeasts(bench: Bench, features: str = "proteins") -> Row:
    """On genomes spread evenly over the range of sizes."""
    paths = sorted((bench.data / "yeasts").glob("*.gb"))
    records = [record for path in paths for record in read_records(path)]
    if len(records) < 2:
        raise CristaeError(f"{bench.data / 'yeasts'} needs at least two GenBank records")
    records.sort(key=lambda record: len(record.genome))
    count = min(bench.yeasts, len(records))
    chosen = [records[(2 * rank + 1) * len(records) // (2 * count)] for rank in range(count)]
    times = [
        bench.race(each.genome, peers.nearest_proteins(each, records), features) for each in chosen
    ]
    ours, theirs = map(mean, zip(*times, strict=True))
    sizes = f"{len(chosen[0].genome) // 1000} to {len(chosen[-1].genome) // 1000} kb"
    given = "the nearest protein of another yeast for each gene"
    return _raced(f"mean of {count} yeasts of {sizes}", features, (ours, theirs), given)


def all_of_yeasts(bench: Bench) -> Row:
    return annotate_yeasts(bench, "all")


def _beside_a_yeast(bench: Bench, group: str, accession: str, times: float) -> Row:
    annotator = Annotator(features="all")
    genome = read_records(bench.data / group / f"{accession}.gb")[0].genome
    ours, yeast = (
        bench.milliseconds(partial(annotator.record, replace(each, code=None)))
        for each in (genome, bench.genome)
    )
    what = f"Bare sequence to every feature, {accession} of {len(genome) // 1000} kb"
    return Row(what, ours, times * yeast, f"{times} times the {yeast:,.0f} ms of {BAKERS_YEAST}")


def all_of_an_animal(bench: Bench) -> Row:
    return _beside_a_yeast(bench, "animals", HUMAN, ANIMAL_TIMES)


def all_of_a_plant(bench: Bench) -> Row:
    return _beside_a_yeast(bench, "plants", RICE, PLANT_TIMES)


def help_shows(bench: Bench) -> Row:
    command = [sys.executable, "-m", "cristae_workbench", "--help"]
    return Row(
        "`cristae --help`", bench.milliseconds(partial(peers.run, command)), SLOWEST_HELP, "fixed"
    )


def peak_memory(bench: Bench) -> Row:
    """With kernels compiled, and with settings of its own."""
    settings = ["env", "QT_QPA_PLATFORM=offscreen", f"XDG_CONFIG_HOME={bench.scratch}"]
    window = [sys.executable, "-m", "cristae_workbench", "open", str(bench.fasta)]
    screenshot = ["--screenshot", str(bench.scratch / "window.png")]
    command = [*settings, sys.executable, "-c", _PEAK_MEMORY, *window, *screenshot]
    kibibytes = median(int(peers.run(command)) for _ in range(bench.repeats))
    what = f"Peak memory of the window with {BAKERS_YEAST} open"
    return Row(what, kibibytes * 1024 / 1e6, MOST_MEGABYTES, "fixed", "MB")


def edit_shows(bench: Bench) -> Row:
    """On the record with all its features, as a curator would have it."""
    import editing  # It loads Qt, which the other rows do not need.

    record = next((bench.data / "yeasts").glob(f"{BAKERS_YEAST}*.gb"), bench.fasta)
    with _one_core():
        times = editing.milliseconds(record, bench.scratch, bench.repeats * QUICK_REPEATS)
    what = f"An edit of {BAKERS_YEAST} in the window, repaint included; the slowest kind"
    basis = "fixed; " + ", ".join(f"{kind} {each:.0f} ms" for kind, each in times.items())
    return Row(what, max(times.values()), SLOWEST_EDIT, basis)


ROWS: tuple[Callable[[Bench], Row], ...] = (
    redecode,
    posteriors,
    annotate_bakers_yeast,
    all_of_bakers_yeast,
    annotate_yeasts,
    all_of_yeasts,
    all_of_an_animal,
    all_of_a_plant,
    help_shows,
    peak_memory,
    edit_shows,
)


@contextmanager
def _one_core() -> Iterator[None]:
    """Programs started meanwhile inherit the limit."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def _processor() -> str:
    named = re.search(r"^model name\s*: (.+)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return named[1] if named else platform.machine()


def main() -> None:
    rows = {row.__name__: row for row in ROWS}
    parser = data_parser(__doc__)
    parser.add_argument("--repeats", type=int, default=5, help="runs behind each median")
    parser.add_argument("--yeasts", type=int, default=6, help="genomes behind the mean")
    parser.add_argument(
        "--rows", nargs="+", choices=rows, default=list(rows), metavar="ROW", help=", ".join(rows)
    )
    options = parser.parse_args()
    if min(options.repeats, options.yeasts) < 1:
        parser.error("--repeats and --yeasts must be 1 or more")
    try:
        peers.require_programs()
        print(f"{_processor()}; times on one core; medians of {options.repeats} or more runs.\n")
        print("| What | Cristae | Target | Basis of the target | Met |\n|---|--:|--:|---|---|")
        with TemporaryDirectory() as scratch:
            bench = Bench(options.data, Path(scratch), options.repeats, options.yeasts)
            for name in options.rows:
                print(rows[name](bench), flush=True)
    except (CristaeError, OSError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")


if __name__ == "__main__":
    main()
