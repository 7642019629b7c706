"""What reads do to the genes, by cross-validation on yeasts, moulds and fungi, and how fast.

accuracy  The introns and genes that reads mend and spoil, at the default bonus.
fit       The same at several bonuses.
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
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from read_simulation import library, whole_cell
from trials import FUNGAL_SETS, Entry, entries, fold_model, folds_parser, sound_genes

from cristae import Annotator, Gene, Genome, read_hints
from cristae.alignment.reads.hinting import READS_BONUS
from cristae.annotation.predict import predict
from cristae.errors import InputError
from cristae.evaluation import conserved_only

BONUSES = (10, 20, 40, 60, 80, 120, 200)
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
    "short-10-half": Trial("short", 10, 0.5),
    "hisat2": Trial("short", aligner="hisat2"),
    "minimap2": Trial("long", aligner="minimap2"),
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
        found["introns"].update(introns)
        found["genes"].add((gene.name, genome.wrap(gene.span.start), len(gene.span), *introns))
    return found


def tally(entry: Entry, before: Sequence[Gene], after: Sequence[Gene]) -> tuple[Counter, list[str]]:
    """A missed intron and a false one are both wrong. A new false one counts as spoilt."""
    genome, truth = entry.record.genome, sound_genes(entry.record)
    copies = Counter(g.name for g in conserved_only(genome, entry.record.genes, ())[0])
    judged = {name for name, count in Counter(g.name for g in truth).items() if count == copies[name]}
    truth = [gene for gene in truth if gene.name in judged]

    def compared(genes: Sequence[Gene]) -> list[Gene]:
        return [g for g in genes if any(g.name == t.name and genome.overlap(g.span, t.span) for t in truth)]

    want, old, new = (parts(genome, compared(genes)) for genes in (truth, before, after))
    counts, misses = Counter[str](), []
    for level, right in want.items():
        was, now = (right ^ each[level] if level == "introns" else right - each[level] for each in (old, new))
        counts.update({level: len(right), f"{level} wrong": len(was)})
        counts.update({f"{level} mended": len(was - now), f"{level} spoilt": len(now - was)})
        for each in sorted(now if level == "introns" else now - was):
            state = "still" if each in was else "spoilt:"
            misses.append(f"{state} {'missed' if each in right else 'false'} {level} {each[:3]}")
    return counts, misses


def measure(options: argparse.Namespace, bonuses: Sequence[float], scratch: Path) -> None:
    totals = {(name, bonus): Counter[str]() for name in options.trials for bonus in bonuses}
    tested = [e for e in entries(options.data, *FUNGAL_SETS, every=True) if e.fold in options.folds]
    tested = [e for e in tested if not options.only or e.accession in options.only]
    models = options.models or scratch
    for entry in tested[:: options.step]:
        annotator = Annotator(fold_model(options.data, entry.fold, models))
        plain = annotator.analyse(entry.bare)
        before = predict(plain, plain.lattice.defaults).genes
        for name in options.trials:
            trial, path, hints = TRIALS[name], scratch / "reads.fq", ()
            path.write_text(simulated(entry, trial, options))
            if trial.aligner:
                command = aligner_command(trial.aligner, entry.bare, path)
                subprocess.run(command, check=True, capture_output=True)
                path = path.with_suffix(".sam")
            with contextlib.suppress(InputError):  # A record with no whole gene has no reads.
                file = read_hints(path, [entry.bare], model=models / f"fold-{entry.fold}.model")
                hints = file.hints[entry.bare.name]
            analysis = annotator.analyse(entry.bare, hints=hints, earlier=plain)
            for bonus in bonuses:
                after = predict(analysis, analysis.lattice.defaults.updated({"reads": bonus})).genes
                counts, misses = tally(entry, before, after)
                totals[name, bonus] += counts
                for miss in misses if options.misses and bonus == READS_BONUS else ():
                    print(entry.accession, entry.fold, name, miss, file=sys.stderr, flush=True)
    columns = [f"{x}{y}" for x in ("introns", "genes") for y in ("", " wrong", " mended", " spoilt")]
    print(f"{len(tested[:: options.step])} genomes\n\n| reads | bonus | {' | '.join(columns)} |")
    print("|---" + "|--:" * (len(columns) + 1) + "|")
    for (name, bonus), counts in totals.items():
        print(f"| {name} | {bonus:g} | {' | '.join(f'{counts[each]:,}' for each in columns)} |")


def timed(title: str, command: Sequence[str | Path]) -> None:
    """Processor time, with that of the program's own children, and the largest memory of any."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{title} failed")
    print(f"| {title} | {usage.ru_utime + usage.ru_stime:.1f} | {usage.ru_maxrss / 1024:.0f} |", flush=True)


def speed(options: argparse.Namespace, scratch: Path) -> None:
    (entry,) = (each for each in entries(options.data, "yeasts") if each.accession == YEAST)
    reads, few, fasta = scratch / "cell.fq", scratch / "few.fq", scratch / "genome.fa"
    fasta.write_text(f">{YEAST}\n{entry.bare.sequence}\n")
    for path, count in ((few, 1000), (reads, options.reads)):
        with path.open("wb") as file:
            file.writelines(whole_cell(entry.record, count, options.share))
    cristae = [sys.executable, "-m", "cristae_workbench"]
    subprocess.run([*cristae, "annotate", fasta, "--hints", few], check=True, capture_output=True)
    print(f"{options.reads:,} reads\n\n| Program | Seconds | MB |\n|---|--:|--:|")
    timed("cristae annotate", [*cristae, "annotate", fasta, "--hints", reads])
    if shutil.which("hisat2"):
        command = aligner_command("hisat2", entry.bare, reads)
        timed("hisat2 --no-unal", [*command, "--no-unal"])
    if shutil.which("gzip"):
        subprocess.run(["gzip", "-1", reads], check=True)
        timed("cristae annotate, gzipped", [*cristae, "annotate", fasta, "--hints", f"{reads}.gz"])


def main() -> None:
    parser = folds_parser(__doc__)
    parser.add_argument("what", choices=("accuracy", "fit", "speed"))
    parser.add_argument("--trials", nargs="+", choices=TRIALS, default=list(TRIALS), help="(all)")
    parser.add_argument("--models", type=Path, metavar="DIR", help="keeps the folds' models")
    parser.add_argument("--only", nargs="+", metavar="ACCESSION", help="test only these")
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
        if options.what == "speed":
            speed(options, Path(scratch))
        else:
            measure(options, BONUSES if options.what == "fit" else [READS_BONUS], Path(scratch))


if __name__ == "__main__":
    main()
