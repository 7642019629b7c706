"""The public records behind the shipped models and the figures.

accessions.tsv has a row for each annotated genome:

    accession, version  The version is empty where it is not known.
    set                 The folder that it goes in.
    code                The genetic code that the models and figures took it to have.
    kind                `record`: NCBI's record was used. `rebuilt`: its submitters' published genes
                        were placed on its sequence, with no ORFs and seldom RNAs. NCBI's record of
                        a rebuilt genome differs from that, and so will models and figures.
    fold                1 to 6. Each genus but Candida stays in one fold.
    training            `yes` if the shipped models were trained on it.

unannotated.txt lists the fungi of which only the sequence is used, for self-training.
"""

import csv
from pathlib import Path
from typing import NamedTuple

TABLE = Path(__file__).with_name("accessions.tsv")
UNANNOTATED = Path(__file__).with_name("unannotated.txt")
BAKERS_YEAST = "NC_001224"


class Listed(NamedTuple):
    """A row of the table. `group` is its set."""

    accession: str
    version: str
    group: str
    code: int
    rebuilt: bool
    fold: int
    training: bool

    def path(self, data: Path) -> Path:
        return data / self.group / f"{self.accession}.gb"


def listed() -> list[Listed]:
    with TABLE.open() as file:
        return [
            Listed(
                row["accession"],
                row["version"],
                row["set"],
                int(row["code"]),
                row["kind"] == "rebuilt",
                int(row["fold"]),
                row["training"] == "yes",
            )
            for row in csv.DictReader(file, delimiter="\t")
        ]
