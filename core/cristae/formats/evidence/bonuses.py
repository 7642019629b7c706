"""grapHMM's bonus file: a group's name and its bonus on each line.

What that format cannot say goes in comments that begin `#cristae`, so other readers pass over it.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from cristae.errors import InputError
from cristae.formats.evidence.words import (
    format_name,
    format_number,
    parse_name,
    parse_number,
    split_words,
)
from cristae.formats.names import require_distinct
from cristae.formats.text import FilePath, located, numbered_lines, read_text
from cristae.hints import Bonuses, Hint, Scale

_MARK = re.compile(r"\s*#cristae\s")
_PLACE = re.compile(r"(-?[0-9]{1,18}) ([0-9]{1,12})-([0-9]{1,12})")


class HintKey(NamedTuple):
    """The bases keep a weight from passing to another hint that gets the same number."""

    group: str
    number: int
    first: int
    last: int

    @classmethod
    def of(cls, hint: Hint) -> "HintKey":
        return cls(hint.group, hint.number, hint.span.start + 1, hint.span.end)


@dataclass(frozen=True)
class Preset:
    """Bonuses as a file has them, apart from any genome's hints."""

    groups: Mapping[str, float] = field(default_factory=dict)
    scale: Scale = Scale.NONE
    off: frozenset[str] = frozenset()
    weights: Mapping[HintKey, float] = field(default_factory=dict)

    @classmethod
    def of(cls, bonuses: Bonuses) -> "Preset":
        weights = {HintKey.of(hint): weight for hint, weight in bonuses.weights.items()}
        return cls(bonuses.groups, bonuses.scale, bonuses.off, weights)

    def over(self, defaults: Bonuses, hints: Sequence[Hint]) -> Bonuses:
        """Groups that the preset leaves out keep their defaults."""
        keyed = ((hint, HintKey.of(hint)) for hint in (hints if self.weights else ()))
        weights = {hint: self.weights[key] for hint, key in keyed if key in self.weights}
        return replace(
            defaults.updated(self.groups), scale=self.scale, off=self.off, weights=weights
        )

    def unmatched(self, hints: Sequence[Hint]) -> list[str]:
        """A warning for each weight that is for none of these hints."""
        known = set(map(HintKey.of, hints if self.weights else ()))
        return [
            f"there is no hint {key.number} of {key.group!r} at {key.first}-{key.last}, "
            "so its weight in the bonus file is not used"
            for key in self.weights
            if key not in known
        ]


def read_bonuses(path: FilePath) -> dict[str, float]:
    """The groups' bonuses alone."""
    return dict(read_preset(path).groups)


def read_preset(path: FilePath) -> Preset:
    settings, bonuses, names = _Settings(), {}, []
    for number, line in numbered_lines(read_text(path)):
        with located(path, number):
            if marked := _MARK.match(line):
                settings.add(split_words(line[marked.end() :]))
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
    return Preset(bonuses, settings.scale, frozenset(settings.off), settings.weights)


@dataclass
class _Settings:
    scale: Scale = Scale.NONE
    off: set[str] = field(default_factory=set)
    weights: dict[HintKey, float] = field(default_factory=dict)

    def add(self, words: list[str]) -> None:
        match words:
            case ["scale", name] if name in [scale.value for scale in Scale]:
                self.scale = Scale(name)
            case ["off", group]:
                self.off.add(parse_name(group))
            case ["weight", group, number, bases, value] if found := _PLACE.fullmatch(
                f"{number} {bases}"
            ):
                key = HintKey(parse_name(group), *map(int, found.groups()))
                self.weights[key] = parse_number(value, f"the weight of hint {number}")
            case _:
                raise InputError(
                    "after #cristae comes `scale none|sqrt|int`, `off GROUP` or "
                    "`weight GROUP NUMBER FIRST-LAST VALUE`"
                )


def format_bonuses(groups: Mapping[str, float]) -> str:
    lines = (f"{format_name(name)} {format_number(bonus)}\n" for name, bonus in groups.items())
    return "".join(lines) or "# no groups\n"


def format_preset(preset: Preset) -> str:
    settings = [] if preset.scale is Scale.NONE else [f"scale {preset.scale.value}"]
    settings += [f"off {format_name(group)}" for group in sorted(preset.off)]
    settings += [
        f"weight {format_name(key.group)} {key.number} {key.first}-{key.last} {format_number(new)}"
        for key, new in preset.weights.items()
    ]
    return format_bonuses(preset.groups) + "".join(f"#cristae {line}\n" for line in settings)
