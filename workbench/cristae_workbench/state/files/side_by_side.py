"""Several annotations of one genome, which open as that genome with a track for each."""

import re
from dataclasses import replace
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.evidence import is_evidence
from cristae.formats.notices import listening
from cristae.formats.pairing import files_beside
from cristae.formats.records import lacks_sequence, read_annotated
from cristae.genome import Record
from cristae.genome.grouping import TRANSCRIBED
from cristae_workbench.request import Request

MOST_FILES = 12
"""More are a set of genomes, and are not read twice to find out."""
_LARGEST = 2**23
"""Bytes of a file: more than the record of a plant's mitochondrion has."""


def side_by_side(request: Request) -> Request | None:
    """With one file for the genome, and each annotation as evidence. None if they are not that.

    Isolates may have one sequence, so the records' names must be alike too.
    """
    paths = list(dict.fromkeys(request.paths))
    if not 1 < len(paths) <= MOST_FILES or request.example:
        return None
    try:
        if not all(path.is_file() and path.stat().st_size <= _LARGEST for path in paths):
            return None
        with listening(lambda _: None):  # They are read again.
            loose = [path for path in paths if is_evidence(path) or lacks_sequence(path)]
            carriers = [path for path in paths if path not in loose]
            # Each may have a FASTA file beside it, and so be a genome of its own.
            paired = [path for path in loose if not (carriers or is_evidence(path))]
            read = _of_one_sequence(carriers or [path for path in paired if files_beside(path)])
    except InputError:
        return None  # Opening them tells what is wrong.
    if not read:
        return None
    annotated = [path for path in paths if path in loose or _has_genes(read[path])]
    names = [record.genome.name for path, record in read.items() if path in annotated]
    if not (annotated[1:] or loose) or not all(_are_alike(names[0], each) for each in names):
        return None
    genome = min(read, key=lambda path: path in annotated)
    return replace(request, paths=(genome,), hint_paths=(*annotated, *request.hint_paths))


def _of_one_sequence(paths: list[Path]) -> dict[Path, Record]:
    """Each file's only record. Empty unless all have the same bases."""
    found: dict[Path, Record] = {}
    for path in paths:
        first, *others = read_annotated(path, bare_too=True)
        if others or first.genome.sequence != next(iter(found.values()), first).genome.sequence:
            return {}
        found[path] = first
    return found


def _has_genes(record: Record) -> bool:
    return any(each.kind in TRANSCRIBED for each in record.features)


def _are_alike(one: str, other: str) -> bool:
    """Annotators add to a name, as MitoFinder does with _mtDNA_contig and MitoHiFi _rotated."""
    shorter, longer = sorted((one, other), key=len)
    return bool(re.fullmatch(rf"{re.escape(shorter)}(\.[0-9]+|[._][A-Za-z]{{2}}.*)?", longer))
