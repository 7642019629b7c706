"""The databases of the INSDC. It loads nothing when imported, for `cristae --help` imports it."""

from enum import StrEnum


class Database(StrEnum):
    NCBI = "ncbi"
    ENA = "ena"
    DDBJ = "ddbj"
