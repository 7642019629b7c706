"""Sequences for a user's HMM: FASTA over any alphabet, with a file for each tape."""

import re
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from cristae.errors import InputError
from cristae.formats.fasta import fasta_entries
from cristae.formats.names import one_word
from cristae.formats.records import read_records
from cristae.formats.text import FilePath, located, read_text, stem_of
from cristae.hmm.tapes import Tape, stacked

_LETTERS_PER_LINE, _WORDS_PER_LINE = 60, 12
_DIGITS = str.maketrans("", "", "0123456789")


def split_entries(text: str, symbols: Collection[str]) -> Iterator[tuple[str, int, str]]:
    """Each record's name, which may be empty, its line and its text.

    A line that begins with ; or # is a comment, unless a symbol begins so too.
    """
    comments = tuple({";", "#"} - {symbol[0] for symbol in symbols})
    if not (entries := fasta_entries(text, comments)):
        raise InputError("the file has no sequence")
    names = set()
    for entry in entries:
        if (name := entry.name) in names:
            cause = f"the name {name} is repeated" if name else "a second record has no name"
            raise InputError(cause, line=entry.line)
        names.add(name)
    return ((e.name, e.line, " ".join(line for _, line in e.lines)) for e in entries)


def read_tapes(tapes: Sequence[Tape], paths: Sequence[FilePath]) -> dict[str, np.ndarray]:
    """Symbol numbers by name. The files go to the tapes in turn, and their records pair by name."""
    if not paths or len(paths) % len(tapes):
        names = ", ".join(tape.name for tape in tapes)
        raise InputError(f"one sequence file is needed for each tape ({names}), not {len(paths)}")
    sequences: dict[str, np.ndarray] = {}
    for at in range(0, len(paths), len(tapes)):
        files = paths[at : at + len(tapes)]
        tracks = list(map(_read_tape, tapes, files))
        for path, track in zip(files, tracks, strict=True):
            if "" in track and len(track) == len(tracks[0]) == 1:
                name = next(iter(tracks[0]))
                track[name] = track.pop("")
            if odd := track.keys() ^ tracks[0].keys():
                cause = f"sequence {min(odd) or 'with no name'} is in only one of this file and"
                raise InputError(f"{cause} {files[0]}", path)
        for key in tracks[0]:
            name = key or one_word(stem_of(files[0]))
            if name in sequences:
                raise InputError(f"the name {name} is repeated", files[0])
            try:
                rows = [track[key] for track in tracks]
                sequences[name] = stacked(tapes, rows)
            except InputError as error:
                raise InputError(f"sequence {name}: {error.cause}", files[-1]) from None
    return sequences


def _read_tape(tape: Tape, path: FilePath) -> dict[str, np.ndarray]:
    text, tracks = read_text(path), {}
    numbered = not tape.separator and not any(map(str.isdigit, tape.numbers))
    with located(path):
        if re.match(r"\s*LOCUS\s+\S+.*\d+ bp", text):
            return {r.genome.name: tape.encode(r.genome.sequence) for r in read_records(path)}
        for name, line, body in split_entries(text, tape.numbers):
            with located(line=line):
                tracks[name] = tape.encode(body.translate(_DIGITS) if numbered else body)
                if not len(tracks[name]):
                    raise InputError(f"the record {name} has no sequence")
    return tracks


def format_entry(title: str, symbols: Sequence[str], separator: str) -> Iterator[str]:
    """One record in lines. A text stands for its letters."""
    width = _WORDS_PER_LINE if separator else _LETTERS_PER_LINE
    yield f">{title}\n"
    for at in range(0, len(symbols), width):
        yield separator.join(symbols[at : at + width]) + "\n"
