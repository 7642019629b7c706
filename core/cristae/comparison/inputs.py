"""Reading a genome to compare, and choosing what its file leaves unsaid."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cristae.annotation.model_choice import choose
from cristae.errors import LimitError
from cristae.formats.records import read_annotated
from cristae.genome import Record
from cristae.genome.sequence import LONGEST_GENOME
from cristae.models import Model


def read_longest(path: Path) -> tuple[Record, int]:
    """A file's longest sequence with its genes, and how many others the file has."""
    records = read_annotated(path, bare_too=True)
    record = max(records, key=lambda each: len(each.genome))
    if len(record.genome) > LONGEST_GENOME:
        raise LimitError(f"a genome to compare may have up to {LONGEST_GENOME:,} bases", path)
    return record, len(records) - 1


def with_chosen_code(record: Record, models: Sequence[Model]) -> tuple[Record, Model]:
    """The record with its own code, or else the one that fits best; and the model that fits."""
    choice = choose(record.genome, models)
    genome = replace(record.genome, code=choice.code)
    return replace(record, genome=genome), choice.model
