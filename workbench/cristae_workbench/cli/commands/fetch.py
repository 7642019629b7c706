"""`cristae fetch`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cristae.errors import InputError
from cristae.reports.wording import counted
from cristae_workbench.cli.messages import progress_line, say


def fetch(
    accessions: Annotated[
        list[str], Argument(metavar="ACCESSION...", help="Such as NC_001224 or KX657743.1.")
    ],
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="DIR|FILE",
            help="A folder for <accession>.gb, or one file, in the format of its ending. "
            "Default: print the records.",
        ),
    ] = None,
    email: Annotated[
        str | None,
        Option(metavar="ADDRESS", help="NCBI asks for one, to write to. Default: $NCBI_EMAIL."),
    ] = None,
    timeout: Annotated[
        float, Option(metavar="SECONDS", help="How long the server may stay silent.")
    ] = 30.0,
) -> None:
    """Download records from NCBI."""
    from cristae.formats.folders import make_folder
    from cristae.formats.insdc.ncbi import checked_accession, fetch_record
    from cristae.formats.text import write_atomically
    from cristae.formats.writing import ENDINGS, write
    from cristae_workbench.cli.batch.inputs import Failures

    if not 0 < timeout <= 3600:
        raise InputError("--timeout must be above 0 and at most 3600 seconds")
    ending = output.name.lower().removesuffix(".gz").partition(".")[2] if output else ""
    ending = ending.rpartition(".")[2]
    file = output if output and ending in ENDINGS and not output.is_dir() else None
    if output:
        make_folder(output.parent if file else output)
    failures = Failures()
    gathered = []
    for given in dict.fromkeys(accession.strip().upper() for accession in accessions):
        with failures.alone(), progress_line() as progress:
            accession = checked_accession(given)
            fetched = fetch_record(accession, email=email, timeout=timeout, progress=progress)
            if file:
                gathered.append(fetched)
            elif output:
                write_atomically(output / f"{accession}.gb", fetched.text)
            else:
                sys.stdout.write(fetched.text)
            genome = fetched.record.genome
            say(f"{accession}: {counted(len(genome), 'base')}; {genome.description}")
    if file and gathered:
        if ENDINGS[ending] == "gb" and file.suffix.lower() != ".gz":
            write_atomically(file, "".join(each.text for each in gathered))
        else:
            write([each.record for each in gathered], file)
    failures.exit_if_any()
