"""Check that GenBank records lose nothing on their way through Cristae's formats.

Each file goes to GenBank, to EMBL, and through GFF3 back to GenBank. Biopython reads the original
and each result, and `gt gff3validator` judges the GFF3.
"""

import argparse
import subprocess
import sys
import tempfile
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from Bio import BiopythonWarning, SeqIO

from cristae.formats.records import read_records
from cristae.formats.writing import write


def facts(path: Path, kind: str, *, header: bool) -> list[Any]:
    """All that Biopython finds in a file. A topology that is not stated counts as circular."""
    found: list[Any] = []
    for record in SeqIO.parse(path, kind):
        notes = {"topology": "circular", **record.annotations}
        found += [record.name, str(record.seq), notes["topology"]]
        if header:
            found += [record.id, record.description, record.dbxrefs, *sorted(notes.items())]
        for feature in record.features:
            found.append((feature.type, repr(feature.location), list(feature.qualifiers.items())))
    return found


def faults(path: Path, folder: Path) -> Iterator[tuple[str, str]]:
    """Each check that a file fails, with the first difference."""
    records = read_records(path)
    write(records, folder / "direct.gb")
    write(records, folder / "direct.embl")
    write(records, folder / "direct.gff3")
    write(read_records(folder / "direct.embl"), folder / "embl.gb")
    write(back := read_records(folder / "direct.gff3"), folder / "gff3.gb")
    original = {header: facts(path, "genbank", header=header) for header in (True, False)}
    for check, name, kind, header in (
        ("GenBank", "direct.gb", "genbank", True),
        ("GFF3 and back", "gff3.gb", "genbank", True),
        ("EMBL", "direct.embl", "embl", False),
        ("EMBL and back", "embl.gb", "genbank", False),
    ):
        before, after = original[header], facts(folder / name, kind, header=header)
        if before != after:
            pairs = (pair for pair in zip(before, after, strict=False) if pair[0] != pair[1])
            old, new = next(pairs, (len(before), len(after)))
            yield check, f"{str(old)[:400]} became {str(new)[:400]}"
    if back != records:
        yield "records equal after GFF3", ""
    verdict = subprocess.run(
        ["gt", "gff3validator", folder / "direct.gff3"], capture_output=True, text=True, timeout=120
    )
    if verdict.returncode or verdict.stderr:
        yield "gt gff3validator", verdict.stderr.strip()[:400]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="a folder with .gb files under it")
    files = sorted(parser.parse_args().data.rglob("*.gb"))
    if not files:
        parser.error("there is no .gb file under --data")
    warnings.simplefilter("ignore", BiopythonWarning)
    failed: Counter[str] = Counter()
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        for path in files:
            for check, detail in faults(path, Path(folder)):
                failed[check] += 1
                print(f"{path.name}: {check}: {detail}", flush=True)
    features = sum(len(record.features) for path in files for record in read_records(path))
    print(f"{len(files)} files, {features} features, {time.perf_counter() - start:.0f} s")
    print(f"failed: {dict(failed) or 'none'}")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
