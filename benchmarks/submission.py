"""What NCBI's validator says of `cristae submit`, from the bare sequence of each genome.

It needs tbl2asn, which is run apart from Cristae. Proteins are compared as Biopython reads them,
between NCBI's record and Cristae's preview.
"""

import argparse
import re
import subprocess
import sys
import warnings
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from Bio import SeqIO

SETS = ("yeasts", "moulds", "fungi", "animals", "protists", "plants", "unannotated")
TEMPLATE = Path(__file__).parents[1] / "tests" / "real" / "submitter.sbt"


def genomes(folder: Path) -> dict[str, str]:
    """The bases of each, by name."""
    found = {path.stem: SeqIO.read(path, "gb") for path in sorted(folder.glob("*.gb"))}
    for path in sorted(folder.glob("*.fa")):
        found |= SeqIO.to_dict(SeqIO.parse(path, "fasta"))
    return {name: str(record.seq) for name, record in found.items()}


def submitted(records: dict[str, str], folder: Path, jobs: int) -> Path:
    """A file for each genome, as assemblers give them."""
    for name, bases in records.items():
        (folder / f"{name}.fa").write_text(f">{name}\n{bases}\n")
    rows = "".join(f"{name},Aus bus\n" for name in records)
    (folder / "samples.csv").write_text(f"sequence,organism\n{rows}")
    command = [sys.executable, "-m", "cristae_workbench", "submit", "--samples", "samples.csv"]
    command += ["-o", "out", "--no-validate", "-j", str(jobs), *(f"{name}.fa" for name in records)]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    command = ["tbl2asn", "-t", str(TEMPLATE), "-i", "submission.fsa", "-a", "s", "-V", "vb"]
    subprocess.run(command, cwd=folder / "out", check=True, capture_output=True)
    return folder / "out"


def proteins(path: Path) -> Counter[str]:
    features = (each for record in SeqIO.parse(path, "gb") for each in record.features)
    return Counter(each.qualifiers.get("translation", [""])[0] for each in features)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder as scripts/fetch-data lays it out")
    parser.add_argument("--sets", default=",".join(SETS), help="with commas between (all)")
    parser.add_argument("--jobs", type=int, default=2, help="processes (2)")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")  # Biopython has much to say of real records.
    print("| Set | Genomes | Errors | Most warnings in one | Proteins that differ | Warnings |")
    print("|---|--:|--:|--:|--:|---|")
    for name in arguments.sets.split(","):
        records = genomes(arguments.data / name)
        if not records:
            print(f"{name}: no genomes in {arguments.data / name}", file=sys.stderr)
            continue
        with TemporaryDirectory() as scratch:
            out = submitted(records, Path(scratch), arguments.jobs)
            report = (out / "submission.val").read_text()
            lost = proteins(out / "preview.gb") - proteins(out / "submission.gbf")
        errors = re.findall("^(?:ERROR|REJECT|FATAL).*", report, re.MULTILINE)
        said = re.findall(r"^WARNING: valid \[\w+\.(\w+)\].*?(?:lcl\|([\w.-]+)|$)", report, re.M)
        others = Counter(genome for code, genome in said if code != "ShortExon")
        codes = ", ".join(f"{n} {code}" for code, n in Counter(c for c, _ in said).most_common())
        cells = name, len(records), len(errors), max(others.values(), default=0), lost.total()
        print(f"| {' | '.join(map(str, cells))} | {codes} |", flush=True)
        for line in errors:
            print(line, file=sys.stderr)


if __name__ == "__main__":
    main()
