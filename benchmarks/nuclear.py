"""The fly's test loci against AUGUSTUS, both trained on the same loci; then a chromosome arm.

Each program runs as a whole process on one core, and is timed by the processor time that it uses.
Exons are scored from the GFF text, with no code of Cristae's. It needs a Unix, and the Debian
packages augustus and augustus-doc.
"""

import argparse
import os
import shutil
import subprocess
import sys
import warnings
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from Bio import BiopythonParserWarning, SeqIO

CRISTAE = [sys.executable, "-m", "cristae_workbench"]
AUGUSTUS = Path("/usr/share/augustus")
Exon = tuple[str, int, int, int]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run(command: list[str | Path], output: Path) -> Cost:
    with (
        output.open("w") as file,
        subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL) as process,
    ):
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(map(str, command))} failed")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def true_genes(loci: Path) -> set[frozenset[Exon]]:
    """With the stop codons, which the loci leave out."""
    genes = set()
    for locus in SeqIO.parse(loci, "genbank"):
        for cds in (feature for feature in locus.features if feature.type == "CDS"):
            way = cds.location.strand
            edges = sorted([int(part.start), int(part.end)] for part in cds.location.parts)
            edges[-(way > 0)][way > 0] += 3 * way
            genes.add(frozenset((locus.name, way, *each) for each in edges))
    return genes


def predicted_genes(gff3: Path) -> set[frozenset[Exon]]:
    genes = defaultdict(set)
    for row in (line.split("\t") for line in gff3.read_text().splitlines()):
        if len(row) == 9 and row[2] == "CDS":
            parent = row[8].partition("Parent=")[2].partition(";")[0]
            genes[parent].add((row[0], int(row[6] + "1"), int(row[3]) - 1, int(row[4])))
    return set(map(frozenset, genes.values()))


def shares(true: set, found: set) -> str:
    right = len(true & found)
    return f"{right / len(true):.1%} / {right / len(found):.1%}"


def train_augustus(loci: Path, folder: Path) -> None:
    os.environ["AUGUSTUS_CONFIG_PATH"] = str(
        shutil.copytree(AUGUSTUS / "config", folder / "config")
    )
    run(["perl", AUGUSTUS / "scripts" / "new_species.pl", "--species=peer"], folder / "log")
    run(["etraining", "--species=peer", "--stopCodonExcludedFromCDS=true", loci], folder / "log")


def test_loci(tutorial: Path, folder: Path, model: Path) -> None:
    loci, fasta = tutorial / "results" / "genes.gb.test", folder / "test.fa"
    fasta.write_text("".join(f">{r.name}\n{r.seq}\n" for r in SeqIO.parse(loci, "genbank")))
    true = true_genes(loci)
    peer = ["augustus", "--species=peer", "--gff3=on", "--stopCodonExcludedFromCDS=false", fasta]
    commands = {
        "Cristae": [*CRISTAE, "annotate", fasta, "--model", model],
        "AUGUSTUS": peer,
        "AUGUSTUS, no sampling": [*peer, "--sample=0"],
    }
    print("| Program | Exons | Genes | Seconds |\n|---|--:|--:|--:|")
    for name, command in commands.items():
        cost = run(command, folder / "out.gff3")
        found = predicted_genes(folder / "out.gff3")
        exons = shares(set().union(*true), set().union(*found))
        print(f"| {name} | {exons} | {shares(true, found)} | {cost.seconds:.1f} |", flush=True)


def arm(tutorial: Path, folder: Path, model: Path) -> None:
    whole = SeqIO.read(tutorial / "data" / "chr2R.fa", "fasta")
    print("\n| Bases | Genes | Seconds | Seconds a megabase | Peak MB |\n|--:|--:|--:|--:|--:|")
    for parts in (10, 3, 1):
        size = len(whole) // parts
        start = (len(whole) - size) // 2
        SeqIO.write(whole[start : start + size], folder / "arm.fa", "fasta")
        cost = run([*CRISTAE, "annotate", folder / "arm.fa", "--model", model], folder / "out.gff3")
        genes, rate = len(predicted_genes(folder / "out.gff3")), cost.seconds / size * 1e6
        print(f"| {size:,} | {genes:,} | {cost.seconds:.1f} | {rate:.2f} | {cost.megabytes:.0f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tutorial", type=Path, help="the folder `tutorial` of augustus-doc")
    parser.add_argument("--no-arm", action="store_true", help="leave out the chromosome arm")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", BiopythonParserWarning)  # The LOCUS lines are short.
    tutorial, training = arguments.tutorial, arguments.tutorial / "results" / "genes.gb.train"
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        model = folder / "fly.model"
        run([*CRISTAE, "train", training, "--kind", "nuclear", "-o", model], folder / "log")
        train_augustus(training, folder)
        # So that every kernel is compiled before anything is timed.
        run([*CRISTAE, "annotate", "--example", "--model", model], folder / "log")
        test_loci(tutorial, folder, model)
        if not arguments.no_arm:
            arm(tutorial, folder, model)


if __name__ == "__main__":
    main()
