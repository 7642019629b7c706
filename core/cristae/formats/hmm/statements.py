"""The text of a model file as statements, not yet interpreted."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

from cristae.errors import InputError
from cristae.formats.evidence.match import each_line
from cristae.formats.evidence.words import is_number, split_words
from cristae.formats.text import located
from cristae.hmm.limits import MOST_STATES, MOST_TAPES, check_count
from cristae.hmm.tapes import Tape

SIGNATURE, VERSION = "cristae-hmm", 1
KEYWORDS = ("tape", "unknown", "emission", "state", "from", "box")
ROUNDING = 0.0201
"""A distribution this near to 1 was rounded by whoever typed it, and is rescaled."""
_EXACT = 1e-12
"""One this near is left as it is, so that a written model reads back the same."""


@dataclass
class Statement:
    """A line that begins with a keyword and a name, and the numbered rows that follow it."""

    keyword: str
    name: str
    words: list[str]
    line: int
    rows: list[tuple[int, list[str]]] = field(default_factory=list)

    def options(self, *allowed: str) -> dict[str, str]:
        """The statement's options by key. In `allowed`, one that takes a value ends in =."""
        found: dict[str, str] = {}
        for word in re.sub(r" ?([=,]) ?", r"\1", " ".join(self.words)).split():
            key, sign, value = word.partition("=")
            key = key.lower()
            if key + sign not in allowed or (sign and not value):
                raise InputError(f"{self.keyword} takes {' '.join(allowed)}, and not {word[:40]}")
            if key in found:
                raise InputError(f"{key} is given twice")
            found[key] = value
        return found

    def refuse_rows(self) -> None:
        for line, words in self.rows:
            raise _no_keyword(words[0], line)

    def flat_words(self) -> list[str]:
        self.refuse_rows()
        return self.words

    def probabilities(self) -> list[float]:
        numbers: list[float] = []
        for line, words in self.rows:
            with located(line=line):
                numbers += map(parse_probability, words)
        return numbers


def split_statements(text: str) -> dict[str, list[Statement]]:
    """A model file's statements by keyword, in the order of the file."""
    lines = each_line(text, lambda line, at: (at, words) if (words := split_words(line)) else None)
    _check_version(*next(lines, (1, [""])))
    statements: dict[str, list[Statement]] = defaultdict(list)
    last = None
    for line, words in lines:
        keyword = words[0].lower()
        if keyword in KEYWORDS:
            with located(line=line):
                if len(words) < 2:
                    raise InputError(f"{keyword} needs a name")
                statements[keyword].append(last := Statement(keyword, words[1], words[2:], line))
                if keyword != "from":
                    limit = MOST_TAPES if keyword == "tape" else MOST_STATES
                    check_count(len(statements[keyword]), limit, f"{keyword} lines")
        elif last and (last.keyword == "from" or _begins_row(words[0])):
            last.rows.append((line, words))
        else:
            raise _no_keyword(words[0], line)
    return statements


def _begins_row(word: str) -> bool:
    return word.endswith(":") or not word[0].isalpha() or is_number(word)


def _no_keyword(word: str, line: int) -> InputError:
    return InputError(f"a line begins with {', '.join(KEYWORDS)} or #, not {word[:40]}", line=line)


def _check_version(line: int, words: list[str]) -> None:
    if len(words) != 2 or words[0].lower() != SIGNATURE or not re.fullmatch("[0-9]{1,9}", words[1]):
        raise InputError(f"an HMM file begins with the line `{SIGNATURE} {VERSION}`", line=line)
    if int(words[1]) != VERSION:
        newer = "is from a newer release" if int(words[1]) > VERSION else "does not exist"
        raise InputError(f"format {words[1]} {newer}; this one reads format {VERSION}", line=line)


def parse_probability(word: str) -> float:
    """A decimal with a point or a comma, or a fraction such as 1/3."""
    above, slash, below = word.replace(",", ".").partition("/")
    try:
        value = float(above) / float(below) if slash else float(above)
    except (ValueError, ZeroDivisionError):
        value = math.nan
    if not 0 <= value <= 1:
        raise InputError(f"a probability is a number from 0 to 1, not {word[:40]}")
    return value


def rescaled(chances: list[float], what: str = "") -> list[float]:
    """Made to sum to 1 if they nearly do. If not, they are refused when `what` names them."""
    total = math.fsum(chances)
    if abs(total - 1) > ROUNDING and what:
        raise InputError(f"{what} must sum to 1, not {total:.6g}")
    return [each / total for each in chances] if _EXACT < abs(total - 1) <= ROUNDING else chances


def contexts_of(tape: Tape, order: int) -> Iterator[str]:
    """The context of each row of an emission table. Symbols that are words are joined by commas."""
    return map(("," if tape.separator else "").join, product(tape.symbols, repeat=order))
