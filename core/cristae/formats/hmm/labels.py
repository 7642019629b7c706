"""Labellings as GFF3, BED and label strings, and lists of lengths."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cristae.errors import InputError
from cristae.formats.cells import safe_cell
from cristae.formats.evidence.labellings import LabelRun, gff3_runs
from cristae.formats.evidence.words import split_words
from cristae.formats.gff3.text import escape, escape_seqid
from cristae.formats.hmm.sequences import format_entry, split_entries
from cristae.formats.text import FilePath, located, numbered_lines, read_text
from cristae.hmm.flat import UNLABELLED
from cristae.hmm.labelling import HmmLabelling, label_codes, no_such_label

GFF3_HEADER = "##gff-version 3\n"

_BED_ROW = re.compile(r"^[ \t]*[^\s#]\S*[ \t]+[0-9]+[ \t]+[0-9]+(\s|$)", re.MULTILINE)
_GFF_ROW = re.compile(
    r"^[ \t]*[^\s#].*\s[0-9]+\s+[0-9]+\s+\S+\s+[-+.?]\s+[012.](\s|$)", re.MULTILINE
)
_WHOLE = re.compile("[0-9]{1,12}")
_TABLE_ROWS = 4096
"""Posteriors are turned into text this many rows at a time."""


class LabelFile(NamedTuple):
    """`skipped` has the GFF3 types that are no label of the model."""

    labellings: dict[str, HmmLabelling]
    skipped: list[str]


def read_labels(
    path: FilePath, names: tuple[str, ...], lengths: Mapping[str, int], background: str = "?"
) -> LabelFile:
    """A labelling for each of `lengths`. What the file leaves open is `background`."""
    if background not in (*names, "?"):
        raise no_such_label(background, names)
    text, skipped = read_text(path), []
    kind = np.min_scalar_type(-len(names))
    codes = {name: np.full(length, UNLABELLED, kind) for name, length in lengths.items()}
    with located(path):
        strings = re.match(r"(?:\s*+[;#].*+)*+\s*+>", text)
        if not strings and (_GFF_ROW.search(text) or text.lstrip().startswith("##gff")):
            rows = list(gff3_runs(text))
            skipped = sorted({row.label for row in rows} - set(names))
            if not (rows := [row for row in rows if row.label in names]) and skipped:
                raise no_such_label(skipped[0], names)
            _paint(rows, names, codes)
        elif not strings and _BED_ROW.search(text):
            _paint(list(_bed_rows(text)), names, codes)
        else:
            _spell(text, names, codes)
    if background != "?":
        for row in codes.values():
            row[row == UNLABELLED] = names.index(background)
    return LabelFile({name: HmmLabelling(names, row) for name, row in codes.items()}, skipped)


def _bed_rows(text: str) -> Iterator[LabelRun]:
    for number, line in numbered_lines(text):
        cells = line.split()
        if cells[0].startswith("#"):
            continue
        if len(cells) >= 4 and all(map(_WHOLE.fullmatch, cells[1:3])):
            yield LabelRun(cells[0], number, int(cells[1]), int(cells[2]), cells[3])
        elif cells[0] not in ("track", "browser"):
            raise InputError("a BED row has a sequence, a start, an end and a label", line=number)


def _positions(codes: Mapping[str, np.ndarray], name: str) -> np.ndarray:
    if name not in codes:
        listed = ", ".join(list(codes)[:10]) + (", …" if len(codes) > 10 else "")
        raise InputError(f"{name or 'a record with no name'} is not among the sequences: {listed}")
    return codes[name]


def _paint(rows: Sequence[LabelRun], names: Sequence[str], codes: Mapping[str, np.ndarray]) -> None:
    numbers = {name: number for number, name in enumerate(names)}
    for sequence, line, start, end, label in rows:
        with located(line=line):
            positions = _positions(codes, sequence)
            if label not in numbers:
                raise no_such_label(label, names)
            if not start < end <= len(positions):
                cause = f"past the end of {sequence}, at {len(positions):,}"
                raise InputError(f"the interval is {cause if start < end else 'empty'}")
            covered = positions[start:end]
            if len(others := covered[(covered != UNLABELLED) & (covered != numbers[label])]):
                raise InputError(f"this {label} overlaps an interval labelled {names[others[0]]}")
            covered[:] = numbers[label]


def _spell(text: str, names: Sequence[str], codes: Mapping[str, np.ndarray]) -> None:
    for name, line, body in split_entries(text, names):
        with located(line=line):
            positions = _positions(codes, name or (next(iter(codes)) if len(codes) == 1 else ""))
            if len(found := label_codes(names, body)) != len(positions):
                raise InputError(f"there are {len(found):,} labels for {len(positions):,} symbols")
            positions[:] = found


def read_lengths(path: FilePath) -> np.ndarray:
    """Whole numbers from 1, between spaces or on lines of their own."""
    lengths = []
    for number, line in numbered_lines(read_text(path)):
        with located(path, number):
            for word in split_words(line):
                if not _WHOLE.fullmatch(word) or not int(word):
                    raise InputError(f"a length is a whole number from 1, not {word[:40]}")
                lengths.append(int(word))
    if not lengths:
        raise InputError("the file has no lengths", path)
    return np.array(lengths)


def format_labelling(
    form: str, name: str, labelling: HmmLabelling, note: str = "", rank: int | None = None
) -> Iterator[str]:
    """Lines of gff3 without its header, of bed or of labels. `rank` tells rivals apart."""
    title = " ".join(filter(None, [name, f"rank={rank}" if rank else "", note]))
    if form == "labels":
        separator = " " if max(map(len, labelling.names)) > 1 else ""
        yield from format_entry(title, labelling.labels(), separator)
    elif form == "bed":
        yield f"# {title}\n"
        if rank:
            yield f"track name={escape_seqid(name)}.{rank}\n"
        for start, end, label in labelling.intervals():
            yield f"{name}\t{start}\t{end}\t{label}\n"
    else:
        seqid, ranked = escape_seqid(name), f";rank={rank}" if rank else ""
        if rank in (None, 1):
            yield f"##sequence-region {seqid} 1 {len(labelling)}\n"
        yield f"# {title}\n"
        for start, end, label in labelling.intervals():
            kind = escape(label)
            yield f"{seqid}\tcristae\t{kind}\t{start + 1}\t{end}\t.\t.\t.\tName={kind}{ranked}\n"


def format_posterior_table(name: str, table: np.ndarray) -> Iterator[str]:
    """A row for each position, from 1."""
    row = safe_cell(name).replace("%", "%%") + "\t%d" + "\t%.6f" * table.shape[1] + "\n"
    for start in range(0, len(table), _TABLE_ROWS):
        rows = enumerate(table[start : start + _TABLE_ROWS].tolist(), start + 1)
        yield "".join(row % (position, *values) for position, values in rows)


def format_bedgraph(name: str, chances: np.ndarray) -> Iterator[str]:
    """Probabilities as bedGraph rows, to three decimals, so that equal neighbours share a row."""
    thousandths = HmmLabelling((), np.rint(chances * 1000).astype(np.int16))
    for start, end in zip(*thousandths.runs(), strict=True):
        yield f"{name}\t{start}\t{end}\t{thousandths.codes[start] / 1000:g}\n"
