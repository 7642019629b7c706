"""Values along a genome: wiggle, bedGraph, depth tables and tiling probes."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cristae.errors import InputError
from cristae.formats.evidence.match import Ledger, cells_of, each_line, real, whole
from cristae.hints.expression import ExpressionSignal

PROBE_LENGTH = 25
"""Affymetrix's, for a table that gives only positions."""
LARGEST_VALUE = 1e12
"""Far above any depth. In running sums, a larger one would swamp the values after it."""

_SKIPPED = ("#", "track", "browser")
_PROBE_COLUMNS = {
    "sequence": "chr|chrom|chromosome|seq_?id|seqname|contig|sequence",
    "start": "start|position|pos",
    "end": "end|stop",
    "intensity": "intensity|signal",
}
_MISSING = ("", "na", "nan", "null")


class Measurement(NamedTuple):
    sequence: str
    line: int | None
    start: int
    end: int
    value: float


def read_wiggle(text: str, ledger: Ledger) -> Iterator[Measurement]:
    name, fixed, position, step, span = "", False, 0, 1, 1

    def stretch(line: str, number: int) -> Measurement | None:
        nonlocal name, fixed, position, step, span
        cells = line.split()
        if cells[0] in ("fixedStep", "variableStep"):
            stated = dict(re.findall(r"(\w+)=(\S+)", line))
            name, fixed = stated.get("chrom", ""), cells[0] == "fixedStep"
            if not name or (fixed and "start" not in stated):
                raise InputError(f"{cells[0]} needs chrom={' and start=' if fixed else ''}")
            position, step, span = (whole(stated.get(k, "1"), 1) for k in ("start", "step", "span"))
            return None
        if len(cells) == 4:
            return _bedgraph(line, number)
        if not name or len(cells) != (1 if fixed else 2):
            raise InputError("a value follows fixedStep, and a position and value variableStep")
        start = (position if fixed else whole(cells[0], 1)) - 1
        position += step
        return Measurement(name, number, start, start + span, real(cells[-1]))

    return each_line(text, stretch, _SKIPPED)


def read_bedgraph(text: str, ledger: Ledger) -> Iterator[Measurement]:
    return each_line(text, _bedgraph, _SKIPPED)


def _bedgraph(line: str, number: int) -> Measurement:
    name, start, end, value, *_ = cells_of(line, 4, "bedGraph")
    return Measurement(name.strip(), number, whole(start), whole(end), real(value))


def read_depth(text: str, ledger: Ledger) -> Iterator[Measurement]:
    """Depths as `samtools depth` writes them: a sequence, a position and each file's count."""

    def stretch(line: str, number: int) -> Measurement:
        name, position, *counts = cells_of(line, 3, "a table of depths")
        end = whole(position, 1)
        return Measurement(name.strip(), number, end - 1, end, sum(map(real, counts)))

    return each_line(text, stretch)


def probe_columns(header: str) -> dict[str, int] | None:
    """Where a header line has each column, or None if it is not that of a table of probes."""
    titles = _probe_cells(header.lstrip("# ").lower(), header)
    columns = {}
    for key, names in _PROBE_COLUMNS.items():
        # In order of preference, for `sequence` may also be the probe's own bases.
        found = [i for n in names.split("|") for i, t in enumerate(titles) if re.fullmatch(n, t)]
        if found:
            columns[key] = found[0]
    return columns if {"sequence", "start", "intensity"} <= set(columns) else None


def _probe_cells(line: str, header: str) -> list[str]:
    separator = next((each for each in "\t;," if each in header), None)
    return [cell.strip('" ') for cell in line.split(separator)]


def read_probes(text: str, ledger: Ledger) -> Iterator[Measurement]:
    header = ""
    columns: dict[str, int] = {}

    def stretch(line: str, number: int) -> Measurement | None:
        nonlocal header, columns
        if not columns:
            header, columns = line, probe_columns(line) or {}
            return None
        cells = _probe_cells(line, header)
        if line.startswith("#") or not any(cells):
            return None
        cells += [""] * (max(columns.values()) + 1 - len(cells))
        name, first, value = (cells[columns[key]] for key in ("sequence", "start", "intensity"))
        start = whole(first, 1) - 1
        if value.lower() in _MISSING:
            ledger.drop("a probe with no intensity")
            return None
        end = whole(cells[columns["end"]]) if "end" in columns else start + PROBE_LENGTH
        return Measurement(name, number, start, end, real(value))

    return each_line(text, stretch, ())


def gather(
    stretches: Iterable[Measurement], ledger: Ledger, *, probes: bool
) -> tuple[dict[str, ExpressionSignal], int]:
    """The signal of each genome that has any, and how many stretches went into them.

    Probes that overlap are averaged. Coverage adds up, as of two strands, whatever its sign.
    """
    found: dict[str, list[Measurement]] = {}
    for each in stretches:
        if (genome := ledger.claim(each.sequence, each.line)) is None:
            continue
        if each.end <= each.start:
            raise InputError(f"the end, {each.end}, is not after the start", line=each.line)
        if abs(each.value) > LARGEST_VALUE:
            raise InputError(f"a value must lie within ±{LARGEST_VALUE:g}", line=each.line)
        # A last bin or probe may reach over the end, but not begin there.
        if each.start >= len(genome) or each.end > each.start + len(genome):
            cause = f"{each.start + 1}..{each.end} is past the end of {genome.name}"
            raise InputError(f"{cause}, which has {len(genome)} bases", line=each.line)
        found.setdefault(genome.name, []).append(each)
    signals = {}
    for name, own in found.items():
        genome = ledger.genomes[name]
        size = len(genome)
        _, _, starts, ends, values = zip(*own, strict=True)
        sums = []
        for weights in (np.array(values) if probes else np.abs(values), None):
            up, down = (np.bincount(at, weights, 2 * size + 1) for at in (starts, ends))
            first, second = np.cumsum(up - down)[:-1].reshape(2, size)
            sums.append(first + second if probes and genome.circular else first)
        total, count = sums
        level = total / np.maximum(count, 1) if probes else total
        level[count == 0] = np.nan if probes else 0
        signals[name] = ExpressionSignal(level.astype(np.float32), probes)
    return signals, sum(map(len, found.values()))
