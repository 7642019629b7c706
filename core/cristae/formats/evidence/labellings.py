"""What `graphmm` and `cristae hmm` write, in any of their formats, as a track of labels.

Such a track has each base's label as a number, and its `group` lists the labels' names.
"""

import json
import re
from collections.abc import Iterator
from itertools import chain, groupby
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np

from cristae.errors import InputError
from cristae.formats.evidence.match import Ledger, cells_of, each_line, whole
from cristae.formats.fasta import fasta_entries
from cristae.formats.gff3.text import split_table
from cristae.hints.expression import Track

LABELLING = (
    r"^[ \t]*[#>].*\slog_probability="
    r"|^[ \t]*\S+[ \t]+cristae\s+(\S+)(?:\s+\S+){2}(?:\s+\.){3}\s+Name=\1$"
)
"""A decoder's note on a sequence, or a GFF3 row of a sample's true labels."""
LATER_RANK = "a labelling after the best"

_GROUP = "labels/"
"""No group that is named after a file can begin so."""
_RANK = re.compile(r"\s*[#>]\s*\S+\s+rank=([0-9]+)\s")
_FIRST_ROW = re.compile(r"^[ \t]*([^#\s].*)", re.MULTILINE)


class LabelRun(NamedTuple):
    """Positions of one label, 0-based."""

    sequence: str
    line: int
    start: int
    end: int
    label: str


def labels_in(group: str) -> tuple[str, ...]:
    """The names of a track's labels, or none if it is a signal."""
    try:
        names = json.loads(group.removeprefix(_GROUP)) if group.startswith(_GROUP) else ()
        return tuple(map(str, names))
    except (ValueError, TypeError):
        return ()


def read_labellings(text: str, ledger: Ledger, title: str) -> tuple[dict[str, Track], int]:
    """The track of each genome that has one, and how many runs of a label went into them."""
    text = _best_only(text, ledger)
    first = found[1] if (found := _FIRST_ROW.search(text)) else ""
    if first.startswith(">"):
        runs = _spelled(text, ledger)
    elif first.split()[1:2] == ["cristae"]:
        runs = gff3_runs(text)
    else:
        runs = each_line(text, _bed, ("#", "track name="))
    by_genome: dict[str, list[LabelRun]] = {}
    for run in runs:
        if genome := ledger.claim(run.sequence, run.line):
            if not run.start < run.end <= len(genome):
                cause = f"{run.start + 1}..{run.end} is not within {genome.name}"
                raise InputError(f"{cause}, which has {len(genome)} bases", line=run.line)
            by_genome.setdefault(genome.name, []).append(run)
    tracks = {}
    for name, own in by_genome.items():
        numbers = {label: n for n, label in enumerate(sorted({run.label for run in own}))}
        values = np.full(len(ledger.genomes[name]), np.nan, np.float32)
        for run in own:
            values[run.start : run.end] = numbers[run.label]
        tracks[name] = Track(title, values, _GROUP + json.dumps(list(numbers)))
    return tracks, sum(map(len, by_genome.values()))


def gff3_runs(text: str) -> Iterator[LabelRun]:
    """A run for each row, whose type is its label."""
    for row in chain.from_iterable(split_table(text).rows.values()):
        yield LabelRun(row.seqid, row.line, row.first - 1, row.last, unquote(row.kind))


def _best_only(text: str, ledger: Ledger) -> str:
    """N-best's other labellings become blank lines, so that the rest keep their numbers."""
    lines, later = text.split("\n"), False
    for number, line in enumerate(lines if "rank=" in text else ()):
        if (rank := _RANK.match(line)) and (later := rank[1] != "1"):
            ledger.drop(LATER_RANK)
        if later:
            lines[number] = ""
    return "\n".join(lines)


def _bed(line: str, number: int) -> LabelRun:
    name, start, end, label, *_ = cells_of(line, 4, "BED")
    return LabelRun(name.strip(), number, whole(start), whole(end), label.strip())


def _spelled(text: str, ledger: Ledger) -> Iterator[LabelRun]:
    """Labels are words if there is a word for each base, and letters otherwise."""
    for entry in fasta_entries(text, ("#",)):
        name, number = entry.name, entry.line
        words = [word for _, line in entry.lines for word in line.split()]
        if not (genome := ledger.find(name)):
            ledger.claim(name, number)
            continue
        labels = words if len(words) == len(genome) else "".join(words)
        if len(labels) != len(genome):
            raise InputError(
                f"{genome.name} has {len(genome):,} bases, and here are {len(words):,} words "
                f"of {len(labels):,} letters for their labels",
                line=number,
            )
        start = 0
        for label, run in groupby(labels):
            end = start + sum(1 for _ in run)
            yield LabelRun(name, number, start, end, label)
            start = end
