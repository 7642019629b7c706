"""The words of a line in a hint or bonus file: names, numbers and comments."""

import json
import re

from cristae.errors import InputError
from cristae.hints.bonuses import LARGEST_BONUS

_WORD = re.compile(r'#.*|(?:"(?:[^"\\]|\\.)*"|[^\s"#])+|"')
_NUMBER = re.compile(
    r"[-+\u2212]?(([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[-+]?[0-9]+)?|nan|inf|infinity)", re.IGNORECASE
)


def split_words(line: str) -> list[str]:
    """The words before any #. Quoted text stays in one word, with its quotes."""
    if '"' not in line:
        return line.partition("#")[0].split()
    words = [word for word in _WORD.findall(line) if not word.startswith("#")]
    if '"' in words:
        raise InputError("a quotation mark is not closed")
    return words


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None


def parse_number(word: str, what: str) -> float:
    """A bonus or a weight, with a decimal point or comma."""
    if is_number(word):
        value = float(word.replace(",", ".").replace("\u2212", "-"))
        if abs(value) <= LARGEST_BONUS:
            return value
    raise InputError(f"{what} must be a number within ±{LARGEST_BONUS:g}, not {word}")


def format_number(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")


def parse_name(word: str) -> str:
    if not word.startswith('"'):
        return word
    try:
        return str(json.loads(word, strict=False))
    except ValueError:
        raise InputError(f"{word} is not a name in quotes; write \\\\ for a backslash") from None


def format_name(name: str) -> str:
    """Quoted if it could pass for a number, a comment or several words."""
    if re.fullmatch(r'[^\s"#]+', name) and name.isprintable() and not is_number(name):
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable())
