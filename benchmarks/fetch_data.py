"""Fetch from NCBI the records that scripts/make-models and the benchmarks take.

    DATA/SET/ACCESSION.gb       the genomes of benchmarks/accessions.tsv
    DATA/folds.tsv              their folds, for `cristae evaluate --folds`
    DATA/unannotated/fungi.fa   the sequences of benchmarks/unannotated.txt
    DATA/formats/NC_001224.fa   baker's yeast, for the benchmarks of speed

It asks for at most three records a second, and keeps what DATA already has, so run it again to go
on after a failure. NCBI_API_KEY is passed on, and CRISTAE_EFETCH_URL replaces NCBI's address.
The exit code is 2 if anything is missing.
"""

import argparse
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from accessions import BAKERS_YEAST, UNANNOTATED, Listed, listed

from cristae import CristaeError, read_records
from cristae.formats.insdc.ncbi import Fetched, UnavailableError, fetch_record
from cristae.formats.text import write_atomically

MOST_REFUSALS = 3
"""In a row. After so many the fault is the server's or the network's, and not one record's."""


def say(message: str) -> None:
    print(message, file=sys.stderr)


def save(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, text)


def bare_fasta(name: str, sequence: str) -> str:
    """With no code or topology, which the models and the figures were not given."""
    lines = (sequence[at : at + 60] for at in range(0, len(sequence), 60))
    return "\n".join([f">{name}", *lines, ""])


def text_for(path: Path, fetched: Fetched) -> str:
    if path.suffix == ".gb":
        return fetched.text
    return bare_fasta(path.stem, fetched.record.genome.sequence)


def download(wanted: Mapping[Path, str], fetch: Callable[[str], Fetched]) -> None:
    """Fetch the accession of each file. A record that fails does not stop the others."""
    refusals = 0
    for number, (path, accession) in enumerate(wanted.items(), 1):
        try:
            fetched = fetch(accession)
        except CristaeError as error:
            say(f"error: {error}")
            refusals = refusals + 1 if isinstance(error, UnavailableError) else 0
            if refusals == MOST_REFUSALS:
                say(f"Stopped, for NCBI did not serve {refusals} requests in a row.")
                return
        else:
            refusals = 0
            save(path, text_for(path, fetched))
            say(f"{number} of {len(wanted)}: {path}")


def report_differences(rows: Sequence[Listed], data: Path) -> None:
    for row in rows:
        if (code := read_records(row.path(data))[0].genome.code) != row.code:
            say(f"note: {row.accession} has code {code or 'none'}; the figures used {row.code}")
    if rebuilt := sum(row.rebuilt for row in rows):
        say(
            f"note: the shipped models and the figures used rebuilt annotations for {rebuilt} of "
            f"these {len(rows)} genomes. With NCBI's records, yours will differ."
        )


def fetch_data(
    data: Path, rows: Sequence[Listed], unannotated: Sequence[str], email: str | None
) -> list[str]:
    """Complete the folder. Returns the accessions that it still lacks."""
    wanted = {row.path(data): f"{row.accession}.{row.version}".rstrip(".") for row in rows}
    fungi = data / "unannotated" / "fungi.fa"
    # Each waits in a file of its own, so that fungi.fa is either whole or absent.
    parts = {fungi.with_name(".parts") / f"{name}.fa": name for name in unannotated}
    if not fungi.exists():
        wanted |= parts
    folds = (f"{row.accession}\t{row.fold}\n" for row in listed())
    save(data / "folds.tsv", "".join(["accession\tfold\n", *folds]))
    absent = {path: accession for path, accession in wanted.items() if not path.exists()}
    say(f"Fetching {len(absent)} records into {data}")
    download(absent, lambda accession: fetch_record(accession, email=email))
    if parts and all(path.exists() for path in parts):
        save(fungi, "".join(path.read_text() for path in parts))
    if (yeast := data / "yeasts" / f"{BAKERS_YEAST}.gb").exists():
        text = bare_fasta(BAKERS_YEAST, read_records(yeast)[0].genome.sequence)
        save(data / "formats" / f"{BAKERS_YEAST}.fa", text)
    report_differences([row for row in rows if row.path(data).exists()], data)
    return [accession for path, accession in wanted.items() if not path.exists()]


def main() -> None:
    rows = listed()
    sets = [*dict.fromkeys(row.group for row in rows), "unannotated"]
    parser = argparse.ArgumentParser(
        "scripts/fetch-data", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder to fill")
    parser.add_argument("--email", metavar="ADDRESS", help="NCBI asks for one; or $NCBI_EMAIL")
    parser.add_argument(
        "--sets", nargs="+", choices=sets, default=sets, metavar="SET", help=", ".join(sets)
    )
    parser.add_argument(
        "--training", action="store_true", help="only what the shipped models were trained on"
    )
    options = parser.parse_args()
    rows = [r for r in rows if r.group in options.sets and (r.training or not options.training)]
    unannotated = UNANNOTATED.read_text().split() if "unannotated" in options.sets else []
    try:
        missing = fetch_data(options.data, rows, unannotated, options.email)
    except (CristaeError, OSError) as error:
        parser.exit(2, f"error: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130, "Interrupted. Run it again to go on.\n")
    if missing:
        names = ", ".join(missing[:5]) + (" and others" if missing[5:] else "")
        parser.exit(2, f"{len(missing)} missing: {names}. Run it again to try only those.\n")


if __name__ == "__main__":
    main()
