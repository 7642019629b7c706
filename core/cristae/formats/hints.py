"""grapHMM's hint file, with extensions for strand, frame, label sets, weights and gene ends."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from cristae.errors import InputError
from cristae.formats.fasta import parse_header
from cristae.formats.names import listing, matching_name
from cristae.formats.text import FilePath, located, numbered_lines, read_text, stem_of
from cristae.formats.words import (
    format_name,
    format_number,
    is_number,
    parse_name,
    parse_number,
    split_words,
)
from cristae.genome import Genome, Span, Strand
from cristae.hints import Hint, Interval, Label

_LABELS = {"e": Label.EXON, "i": Label.INTRON, "x": Label.INTERGENIC}
_STRANDS = {strand.symbol: strand for strand in Strand}
_ENDS = {"left": (True, False), "right": (False, True), "both": (True, True)}
_LABEL = re.compile(r"([eix]+)(?:([-+])([012])?)?")
_OPTIONS = ("weight", "name", "ends")
_HYPHENS = ("-", "\u2013", "\u2014", "\u2212")  # Word processors turn a lone hyphen into a dash.
_EXAMPLE = "1 protein 2 - 10 e 25 i 31"


@dataclass(frozen=True)
class HintFile:
    """`hints` has an entry for every genome; `bonuses` only for the group of numeric lines."""

    hints: dict[str, tuple[Hint, ...]]
    bonuses: dict[str, float]


def read_hints(path: FilePath, genomes: Sequence[Genome], *, skip_others: bool = False) -> HintFile:
    """The hints of a file. Lines with a number for a bonus form a group named after the file.

    Hints for a sequence that is not among `genomes` are an error, unless `skip_others`.
    """
    by_name = {genome.name: genome for genome in genomes}
    hints: dict[str, list[Hint]] = {name: [] for name in by_name}
    bonuses = {}
    genome = genomes[0] if len(genomes) == 1 and not skip_others else None
    skipping = False
    for number, line in numbered_lines(read_text(path)):
        with located(path, number):
            if line.lstrip().startswith(">"):
                genome = _genome_named(line.lstrip()[1:].strip(), by_name, skip_others)
                skipping = genome is None
            elif not skipping and (words := split_words(line)):
                hint = _parse_hint(words, stem_of(path))
                if genome is None:
                    raise InputError(f"a >name line must come first: one of {listing(by_name)}")
                _require_inside(hint, genome)
                hints[genome.name].append(hint)
                if is_number(words[1]):
                    bonuses[hint.group] = 1.0
    return HintFile({name: tuple(found) for name, found in hints.items()}, bonuses)


def _genome_named(title: str, by_name: Mapping[str, Genome], optional: bool) -> Genome | None:
    first_word = parse_header(title).name
    name = title if title in by_name else matching_name(first_word, list(by_name))
    if name is None and optional:
        return None
    if name is None:
        raise InputError(
            f"these hints are for {first_word!r}, which is not among the sequences: "
            + listing(by_name)
        )
    return by_name[name]


def _require_inside(hint: Hint, genome: Genome) -> None:
    if not genome.holds(hint.span):
        laps = genome.circular and hint.span.start < len(genome)
        raise InputError(
            f"hint {hint.number} covers {hint.span.start + 1}..{hint.span.end}, "
            f"{'more than one turn' if laps else 'past the end'} of {genome.name}, "
            f"which has {len(genome)} bases"
        )


def _parse_hint(words: list[str], file_group: str) -> Hint:
    if len(words) < 4 or words[3] not in _HYPHENS:
        raise InputError(
            f"a hint is a number, a bonus or group, a count, a hyphen and intervals: `{_EXAMPLE}`"
        )
    number, bonus, count, _, *rest = words
    end = next((index for index, word in enumerate(rest) if "=" in word), len(rest))
    intervals = _parse_intervals(rest[:end], _integer(count, "the count of intervals"))
    options = _parse_options(rest[end:])
    if is_number(bonus):
        if "weight" in options:
            raise InputError("a hint has a numeric bonus or weight=, not both")
        group, weight = file_group, parse_number(bonus, "a bonus")
    else:
        group, weight = parse_name(bonus), parse_number(options.get("weight", "1"), "a weight")
    ends = options.get("ends")
    if ends is not None and ends.lower() not in _ENDS:
        raise InputError(f"ends= is left, right or both, not {ends!r}")
    opens, closes = _ENDS[ends.lower()] if ends else (False, False)
    name = parse_name(options.get("name", ""))
    return Hint(intervals, group, weight, opens, closes, name, _integer(number, "a hint's number"))


def _parse_intervals(words: list[str], count: int) -> tuple[Interval, ...]:
    if len(words) < 3 or len(words) % 2 == 0:
        raise InputError(
            f"each interval needs a first base and a label, and the last an end: `{_EXAMPLE}`"
        )
    if count != len(words) // 2:
        raise InputError(f"the count of intervals is {count}, but {len(words) // 2} follow")
    edges = [_integer(word, "a position") for word in words[::2]]
    if edges[0] < 1:
        raise InputError(f"positions count from 1, so {edges[0]} is before the start")
    intervals = []
    for (first, after), word in zip(pairwise(edges), words[1::2], strict=True):
        if after <= first:
            raise InputError(
                f"positions must rise, but {after} follows {first}; "
                "over the origin, add the genome's length"
            )
        intervals.append(_parse_interval(Span(first - 1, after - 1), word))
    return tuple(intervals)


def _parse_interval(span: Span, word: str) -> Interval:
    found = _LABEL.fullmatch(word.lower())
    if not found:
        raise InputError(f"{word!r} is not a label such as e, i, x, ei, i+ or e-0")
    letters, strand, phase = found.groups()
    label = Label(sum(_LABELS[letter].value for letter in set(letters)))
    if phase and Label.EXON not in label:
        raise InputError(f"{word!r} has a phase, which only an exon can have")
    return Interval(span, label, _STRANDS.get(strand), int(phase) if phase else None)


def _parse_options(words: list[str]) -> dict[str, str]:
    options = {}
    for word in words:
        key, equals, value = word.partition("=")
        if not equals or key.lower() not in _OPTIONS:
            raise InputError(f"{word!r} is none of weight=, name= and ends=")
        if key.lower() in options:
            raise InputError(f"{key}= is given twice")
        options[key.lower()] = value
    return options


def _integer(word: str, what: str) -> int:
    if not re.fullmatch("-?[0-9]{1,18}", word):
        raise InputError(f"{what} must be a whole number, not {word!r}")
    return int(word)


def format_hints(hints: Mapping[str, Sequence[Hint]]) -> str:
    """Hints by genome name. One that needs no extension is written as a plain grapHMM line."""
    lines = []
    for name, found in hints.items():
        lines += [f">{name}", *map(_format_hint, found)]
    return "\n".join(lines or ["# no hints"]) + "\n"


def _format_hint(hint: Hint) -> str:
    words = [str(hint.number), format_name(hint.group), str(len(hint.intervals)), "-"]
    for part in hint.intervals:
        letters = "".join(letter for letter, label in _LABELS.items() if label in part.label)
        strand = part.strand.symbol if part.strand else ""
        phase = "" if part.phase is None else part.phase
        words += [str(part.span.start + 1), f"{letters}{strand}{phase}"]
    words.append(str(hint.span.end + 1))
    if hint.weight != 1:
        words.append(f"weight={format_number(hint.weight)}")
    if hint.name:
        words.append(f"name={format_name(hint.name)}")
    words += [f"ends={word}" for word, ends in _ENDS.items() if ends == (hint.opens, hint.closes)]
    return " ".join(words)
