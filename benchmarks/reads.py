"""What reads do to the genes, by cross-validation on yeasts, moulds and fungi, and how fast.

accuracy  The introns and genes that reads mend and spoil: at each bonus on folds 1 to 3, which
          chose the default, and at the default on those and on the others.
speed     Many short reads, few of them mitochondrial, against hisat2 if it is installed.
"""

import argparse
import contextlib
import io
import os
import runpy
import shutil
import subprocess
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import chain, repeat
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from read_simulation import library, whole_cell
from trials import FUNGAL_SETS, Entry, entries, fold_model, folds_parser, sound_genes

from cristae import Annotator, Gene, Genome, read_hints
from cristae.alignment.reads.hinting import READS_BONUS
from cristae.annotation.predict import predict
from cristae.evaluation import conserved_only
from cristae.genome.runs import LONGEST_SKIP
from cristae.hints import Hint

BONUSES = sorted({20, 40, 60, 150, READS_BONUS})
FITTING_FOLDS = (1, 2, 3)
COLUMNS = [f"{x}{y}" for x in ("introns", "genes") for y in ("", " wrong", " mended", " spoilt")]
COLUMNS.insert(4, "introns invented")
YEAST = "NC_001224"


class Trial(NamedTuple):
    """`untidy` reads have tails, excised introns, rRNA and nuclear copies, in stranded pairs."""

    kind: str
    depth: int = 60
    precursor: float = 0.1
    aligner: str = ""
    untidy: bool = False


TRIALS = {
    "short": Trial("short"),
    "long": Trial("long"),
    "short-10": Trial("short", depth=10),
    "long-10": Trial("long", depth=10),
    "short-half": Trial("short", precursor=0.5),
    "long-half": Trial("long", precursor=0.5),
    "short-hisat2": Trial("short", aligner="hisat2"),
    "short-minimap2": Trial("short", aligner="minimap2"),
    "long-minimap2": Trial("long", aligner="minimap2"),
    "short-10-half": Trial("short", 10, 0.5),
    "untidy": Trial("short", precursor=0.3, untidy=True),
}


def simulated(entry: Entry, trial: Trial, options: argparse.Namespace) -> str:
    if trial.untidy or not options.simulator:
        return library(entry.record, trial.kind, trial.depth, trial.precursor, untidy=trial.untidy)
    record = options.data / entry.group / f"{entry.accession}.gb"
    words = record, trial.kind, "--depth", trial.depth, "--precursor", trial.precursor
    sys.argv = [str(word) for word in (options.simulator, *words)]
    with contextlib.redirect_stdout(io.StringIO()) as text:
        runpy.run_path(str(options.simulator), run_name="__main__")
    return text.getvalue()


def aligner_command(aligner: str, genome: Genome, reads: Path) -> list[str | Path]:
    """With the options that its users are advised to give for mitochondria."""
    fasta, index, sam = (reads.with_suffix(ending) for ending in (".fa", ".index", ".sam"))
    fasta.write_text(f">{genome.name}\n{genome.sequence}\n")
    if aligner == "minimap2":
        return ["minimap2", "-t1", "-ax", "splice", "-G", "20k", "-o", sam, fasta, reads]
    subprocess.run(["hisat2-build", "-q", fasta, index], check=True, capture_output=True)
    splicing = "--pen-noncansplice", "0", "--max-intronlen", "20000"
    return ["hisat2", "-x", index, "-U", reads, *splicing, "-S", sam]


def leftmost(genome: Genome, start: int, end: int) -> tuple[int, int]:
    """An intron's place and length, slid as far left as gives the same RNA."""
    dna, size = genome.sequence, len(genome)
    while dna[(start - 1) % size] == dna[(end - 1) % size] != "N":
        start, end = start - 1, end - 1
    return start % size, end - start


def parts(genome: Genome, genes: Sequence[Gene]) -> dict[str, set[tuple]]:
    found: dict[str, set[tuple]] = {"introns": set(), "genes": set()}
    for gene in genes:
        introns = [(gene.name, gene.strand, leftmost(genome, i.start, i.end)) for i in gene.introns]
        found["introns"].update(each for each in introns if each[2][1] > LONGEST_SKIP)
        found["genes"].add((gene.name, genome.wrap(gene.span.start), len(gene.span), *introns))
    return found


def judged_genes(entry: Entry) -> list[Gene]:
    """Those of the families whose every copy is sound."""
    sound = sound_genes(entry.record)
    whole = conserved_only(entry.record.genome, entry.record.genes, ())[0]
    unsound = Counter(gene.name for gene in whole) - Counter(gene.name for gene in sound)
    return [gene for gene in sound if gene.name not in unsound]


def tally(
    genome: Genome, truth: Sequence[Gene], before: Sequence[Gene], after: Sequence[Gene]
) -> tuple[Counter, list[str]]:
    """A missed intron and a false one are both wrong. A new false one is invented."""

    def compared(genes: Sequence[Gene]) -> list[Gene]:
        return [
            g
            for g in genes
            if any(g.name == t.name and genome.overlap(g.span, t.span) for t in truth)
        ]

    want, old, new = (parts(genome, compared(genes)) for genes in (truth, before, after))
    counts, misses = Counter[str](), []
    for level, right in want.items():
        was, now = (
            right ^ each[level] if level == "introns" else right - each[level]
            for each in (old, new)
        )
        counts.update({level: len(right), f"{level} wrong": len(was)})
        counts.update(
            {f"{level} mended": len(was - now), f"{level} spoilt": len((now - was) & right)}
        )
        counts[f"{level} invented"] = len(now - was - right)
        for each in sorted(now if level == "introns" else now - was):
            state = "still" if each in was else "newly"
            misses.append(f"{state} {'missed' if each in right else 'false'} {level} {each[:3]}")
    return counts, misses


def hints_from(
    entry: Entry, trial: Trial, reads: str, model: Path, scratch: Path
) -> Sequence[Hint]:
    if not reads:  # A record with no whole gene.
        return ()
    (path := scratch / "reads.fq").write_text(reads)
    if trial.aligner:
        subprocess.run(
            aligner_command(trial.aligner, entry.bare, path), check=True, capture_output=True
        )
        path = path.with_suffix(".sam")
    return read_hints(path, [entry.bare], model=model).hints[entry.bare.name]


def tested_on(entry: Entry, options: argparse.Namespace) -> list[tuple[tuple[str, str], Counter]]:
    """What one genome adds to each row of each table."""
    model, fitting = options.models / f"fold-{entry.fold}.model", entry.fold in FITTING_FOLDS
    annotator = Annotator(fold_model(options.data, entry.fold, options.models))
    plain, truth = annotator.analyse(entry.bare), judged_genes(entry)
    before, made, rows = predict(plain, plain.lattice.defaults).genes, dict[Trial, str](), []
    for name in options.trials:
        unaligned = TRIALS[name]._replace(aligner="")
        reads = made[unaligned] = made.get(unaligned) or simulated(entry, unaligned, options)
        with TemporaryDirectory() as scratch:
            hints = hints_from(entry, TRIALS[name], reads, model, Path(scratch))
        analysis = annotator.analyse(entry.bare, hints=hints, earlier=plain)
        for bonus in BONUSES if fitting else [READS_BONUS]:
            after = predict(analysis, analysis.lattice.defaults.updated({"reads": bonus})).genes
            counts, misses = tally(entry.bare, truth, before, after)
            if fitting:
                rows.append((("Bonus, on folds 1 to 3", f"{bonus:g}"), counts))
            if bonus == READS_BONUS:
                rows.append(
                    ((f"Reads, on folds {'1 to 3' if fitting else '4 to 6'}", name), counts)
                )
                for miss in misses if options.misses else ():
                    print(entry.accession, entry.fold, name, miss, file=sys.stderr, flush=True)
    return rows


def accuracy(options: argparse.Namespace, scratch: Path) -> None:
    tested = [e for e in entries(options.data, *FUNGAL_SETS, every=True) if e.fold in options.folds]
    tested = [e for e in tested if not options.only or e.accession in options.only][:: options.step]
    options.models, totals = options.models or scratch, defaultdict[tuple, Counter[str]](Counter)
    for fold in {each.fold for each in tested}:
        fold_model(options.data, fold, options.models)
    with ProcessPoolExecutor(options.jobs) as pool:
        for row, counts in chain.from_iterable(pool.map(tested_on, tested, repeat(options))):
            totals[row] += counts
    print(f"{len(tested)} genomes")
    for title in sorted({title for (title, _), counts in totals.items() if counts}):
        print(f"\n| {title} | {' | '.join(COLUMNS)} |\n|---{'|--:' * len(COLUMNS)}|")
        for (table, row), counts in totals.items():
            if table == title:
                print(f"| {row} | {' | '.join(f'{counts[each]:,}' for each in COLUMNS)} |")


def timed(title: str, command: Sequence[str | Path]) -> None:
    """Processor time, with that of the program's own children, and the largest memory of any."""
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{title} failed")
    wall, used = time.perf_counter() - began, usage.ru_utime + usage.ru_stime
    print(f"| {title} | {wall:.1f} | {used:.1f} | {usage.ru_maxrss / 1024:.0f} |", flush=True)


def speed(options: argparse.Namespace, scratch: Path) -> None:
    (entry,) = (each for each in entries(options.data, "yeasts") if each.accession == YEAST)
    reads, few, fasta = scratch / "cell.fq", scratch / "few.fq", scratch / "genome.fa"
    fasta.write_text(f">{YEAST}\n{entry.bare.sequence}\n")
    for path, count in ((few, 1000), (reads, options.reads)):
        with path.open("wb") as file:
            file.writelines(whole_cell(entry.record, count, options.share))
    cristae = [sys.executable, "-m", "cristae_workbench"]
    subprocess.run([*cristae, "annotate", fasta, "--hints", few], check=True, capture_output=True)
    print(f"{options.reads:,} reads\n")
    print("| Program | Seconds | Of the processor | MB |\n|---|--:|--:|--:|")
    timed("cristae annotate", [*cristae, "annotate", fasta, "--hints", reads])
    if shutil.which("hisat2"):
        command = aligner_command("hisat2", entry.bare, reads)
        timed("hisat2 --no-unal", [*command, "--no-unal"])
    if shutil.which("gzip"):
        subprocess.run(["gzip", "-1", reads], check=True)
        timed("cristae annotate, gzipped", [*cristae, "annotate", fasta, "--hints", f"{reads}.gz"])


def main() -> None:
    parser = folds_parser(__doc__)
    parser.add_argument("what", choices=("accuracy", "speed"))
    parser.add_argument("--trials", nargs="+", choices=TRIALS, default=list(TRIALS), help="(all)")
    parser.add_argument("--models", type=Path, metavar="DIR", help="keeps the folds' models")
    parser.add_argument("--only", nargs="+", metavar="ACCESSION", help="test only these")
    parser.add_argument("--jobs", type=int, default=2, help="processes (2)")
    parser.add_argument("--step", type=int, default=1, help="test every Nth genome")
    parser.add_argument("--misses", action="store_true", help="list what is wrong with the reads")
    parser.add_argument("--reads", type=int, default=10_000_000, help="for speed (10 million)")
    parser.add_argument("--share", type=float, default=0.02, help="of them, mitochondrial (0.02)")
    parser.add_argument(
        "--simulator",
        type=Path,
        metavar="SCRIPT",
        help="a Python script to make the tidy reads, in place of read_simulation.py. It is given "
        "a GenBank file, short or long, --depth N and --precursor SHARE, and prints FASTQ",
    )
    options = parser.parse_args()
    if options.simulator:
        sys.path.append(str(options.simulator.parent))
    with TemporaryDirectory() as scratch:
        (speed if options.what == "speed" else accuracy)(options, Path(scratch))


if __name__ == "__main__":
    main()
