"""Alphabets, and sequences as arrays of symbol numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cristae.errors import InputError, LimitError
from cristae.genome.bases import IUPAC

UNKNOWN = -1
"""The number of a symbol such as N, which every state emits with probability 1."""
MOST_SYMBOLS = 4096
"""Room for all six-letter words of DNA, and well within 16 bits."""

_STRAY = -2
_AMINO_ACIDS = frozenset("ACDEFGHIKLMNPQRSTVWY")

Track = str | Sequence[str]
Observed = str | Sequence[Track] | Mapping[str, Track] | np.ndarray
"""One tape's text; a text or a list of symbols for each tape; or the result of `encode`."""


@dataclass(frozen=True)
class Tape:
    """One of the parallel sequences that a model emits."""

    name: str
    symbols: tuple[str, ...]
    unknown: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        every = (*self.symbols, *self.unknown)
        if len(every) > MOST_SYMBOLS:
            raise LimitError(f"tape {self.name} has more than the limit of {MOST_SYMBOLS} symbols")
        if not self.symbols:
            raise InputError(f"tape {self.name} has no symbols")
        if len(set(every)) < len(every):
            twice = next(symbol for symbol in every if every.count(symbol) > 1)
            raise InputError(f"tape {self.name} has the symbol {twice} twice")
        for symbol in every:
            if symbol.split() != [symbol] or symbol.startswith(">"):
                raise InputError(f"{symbol!r} cannot be a symbol: it has a space or begins with >")

    @cached_property
    def separator(self) -> str:
        """What stands between symbols in text: a space if any is longer than one character."""
        return " " if any(len(symbol) > 1 for symbol in (*self.symbols, *self.unknown)) else ""

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Every accepted spelling. What is declared overrules what is implied."""
        declared = dict.fromkeys(self.unknown, UNKNOWN)
        declared |= {symbol: number for number, symbol in enumerate(self.symbols)}
        upper = {symbol.upper(): number for symbol, number in declared.items()}
        letters = {symbol.upper() for symbol in self.symbols}
        implied = {"?": UNKNOWN}
        if letters in (set("ACGT"), set("ACGU")):
            implied |= dict.fromkeys(IUPAC, UNKNOWN)
            implied |= dict.fromkeys("TU", upper["T" if "T" in letters else "U"])
        elif letters == _AMINO_ACIDS:
            implied |= dict.fromkeys("BJOUXZ", UNKNOWN)
        implied |= upper
        return {symbol.lower(): number for symbol, number in implied.items()} | implied | declared

    def encode(self, track: Track) -> np.ndarray:
        if isinstance(track, str):
            track = track.split() if self.separator else "".join(track.split())
        if isinstance(track, str) and track.isascii():
            table = np.array([self.numbers.get(chr(c), _STRAY) for c in range(128)], np.int16)
            codes = table[np.frombuffer(track.encode(), np.uint8)]
        else:
            codes = np.fromiter((self.numbers.get(s, _STRAY) for s in track), np.int16, len(track))
        if len(codes) and codes.min() == _STRAY:
            at = int(codes.argmin())
            raise InputError(
                f"{track[at][:20]!r} at position {at + 1} is not a symbol of tape {self.name}; "
                f"the line `unknown {self.name} SYMBOL` in the model would let it pass"
            )
        return codes

    def spell(self, codes: np.ndarray) -> str:
        return self.separator.join(np.array([*self.symbols, "?"], object)[codes])


def encode(tapes: Sequence[Tape], observed: Observed) -> np.ndarray:
    """Symbol numbers, with a row for each tape."""
    names = ", ".join(tape.name for tape in tapes)
    if isinstance(observed, np.ndarray):
        rows = _checked(tapes, np.atleast_2d(observed))
    else:
        if isinstance(observed, Mapping):
            if set(observed) != {tape.name for tape in tapes}:
                raise InputError(f"the model's tapes are {names}, not {', '.join(observed)}")
            observed = [observed[tape.name] for tape in tapes]
        tracks = [observed] if isinstance(observed, str) else observed
        if len(tracks) != len(tapes):
            raise InputError(f"one sequence is needed for each tape ({names}), not {len(tracks)}")
        rows = [tape.encode(track) for tape, track in zip(tapes, tracks, strict=True)]
    return stacked(tapes, rows)


def stacked(tapes: Sequence[Tape], rows: Sequence[np.ndarray]) -> np.ndarray:
    if len({len(row) for row in rows}) > 1:
        names = ", ".join(tape.name for tape in tapes)
        lengths = " and ".join(f"{len(row):,}" for row in rows)
        raise InputError(f"the tapes ({names}) differ in length: {lengths} symbols")
    if not len(rows[0]):
        raise InputError("the sequence is empty")
    return np.array(rows, np.int16)


def _checked(tapes: Sequence[Tape], codes: np.ndarray) -> list[np.ndarray]:
    if codes.ndim != 2 or len(codes) != len(tapes) or codes.dtype.kind not in "iu":
        raise InputError("an array of symbols holds whole numbers, with a row for each tape")
    for tape, row in zip(tapes, codes, strict=True):
        if len(row) and not UNKNOWN <= int(row.min()) <= int(row.max()) < len(tape.symbols):
            last = len(tape.symbols) - 1
            raise InputError(f"the symbols of tape {tape.name} are 0 to {last}, or -1 if unknown")
    return list(codes)
