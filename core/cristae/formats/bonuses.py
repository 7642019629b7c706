"""grapHMM's bonus file: a group's name and its bonus on each line."""

from collections.abc import Mapping

from cristae.errors import InputError
from cristae.formats.names import require_distinct
from cristae.formats.text import FilePath, located, numbered_lines, read_text
from cristae.formats.words import format_name, format_number, parse_name, parse_number, split_words


def read_bonuses(path: FilePath) -> dict[str, float]:
    bonuses, names = {}, []
    for number, line in numbered_lines(read_text(path)):
        with located(path, number):
            words = split_words(line)
            if not words:
                continue
            name = parse_name(words[0])
            if len(words) == 1:
                raise InputError(f"the group {name!r} has no bonus; a line is `name value`")
            if len(words) > 2:
                raise InputError("a line is `name value`; put a name with spaces in double quotes")
            bonuses[name] = parse_number(words[1], f"the bonus of {name!r}")
            names.append((name, number))
    with located(path):
        require_distinct(names)
    return bonuses


def format_bonuses(groups: Mapping[str, float]) -> str:
    lines = (f"{format_name(name)} {format_number(bonus)}\n" for name, bonus in groups.items())
    return "".join(lines) or "# no groups\n"
