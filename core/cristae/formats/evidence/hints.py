"""grapHMM's hint file, with extensions for strand, frame, label sets, weights and gene ends."""

import gc
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from cristae.errors import InputError
from cristae.formats.cells import plain_cells
from cristae.formats.evidence.detection import format_of
from cristae.formats.evidence.importing import HintFile, binary_format, import_evidence
from cristae.formats.evidence.report import Filters, ImportReport
from cristae.formats.evidence.words import (
    format_name,
    format_number,
    is_number,
    parse_name,
    parse_number,
    split_words,
)
from cristae.formats.fasta import parse_header
from cristae.formats.names import listing, name_matcher
from cristae.formats.reads.detection import ReadFile, ReadFormat, read_file, to_be_aligned
from cristae.formats.reads.mates import library_of
from cristae.formats.text import (
    FilePath,
    located,
    numbered_lines,
    read_text,
    require_within,
    stem_of,
)
from cristae.genome import Genome, Span, Strand
from cristae.hints import Hint, Interval, Label
from cristae.progress import Progress, silent

MOST_HINTS = 3_000_000
"""In one file: ten times those of deep RNA-seq on a chromosome."""

_LABELS = {"e": Label.EXON, "i": Label.INTRON, "x": Label.INTERGENIC}
_STRANDS = {strand.symbol: strand for strand in Strand}
_ENDS = {"left": (True, False), "right": (False, True), "both": (True, True)}
_LABEL = re.compile(r"([eix]+)(?:([-+])([012])?)?")
_INTEGER = re.compile("-?[0-9]{1,18}")
_OPTIONS = ("weight", "name", "ends")
HYPHENS = ("-", "\u2013", "\u2014", "\u2212")  # Word processors turn a lone hyphen into a dash.
_EXAMPLE = "1 protein 2 - 10 e 25 i 31"
_UNKNOWN = (
    f"this is in no format of evidence that Cristae knows; a hint is like `{_EXAMPLE}`, "
    "and other programs' tables have tabs or spaces between their columns"
)
_DEFAULT_BONUS = re.compile(r"#cristae\s+bonus\s")
_USUAL_FILTERS = Filters()


def read_hints(
    path: FilePath,
    genomes: Sequence[Genome],
    *,
    skip_others: bool = False,
    filters: Filters = _USUAL_FILTERS,
    taken: Collection[str] = (),
    rewarded: Collection[str] | None = None,
    mates: FilePath | None = None,
    model: FilePath | None = None,
    progress: Progress = silent,
) -> HintFile:
    """The hints of a hint file, or of any evidence that `detection` can tell by its content.

    Lines with a number for a bonus form a group named after the file, and so does an import,
    which avoids the names that are `taken`. Hints for a sequence that is not among `genomes` are
    an error, unless `skip_others` or an import has some for one that is; then they are reported.
    Given the `rewarded` groups, any other is an error unless the file itself has its bonus.

    Reads are aligned to each genome, and come back as `reads` too. `mates` is the file of their
    second mates, and `model` the name or file of the one that finds the conserved genes.
    """
    # A pipe can be read only once, and is taken for text.
    piped = None if Path(path).is_file() else read_text(path)
    file = reads_in(path, genomes, piped)
    if file is not None:
        # Imported late, so that reading other hints does not load numba.
        from cristae.formats.reads.importing import import_reads

        library = library_of(file, mates)
        return import_reads(
            library, genomes, taken=taken, model=model, skip_others=skip_others, progress=progress
        )
    if mates is not None:
        raise InputError("only reads in FASTQ or FASTA have a file of mates", path)
    text = "" if (binary := binary_format(path)) else plain_cells(piped or read_text(path))
    with located(path), _collector_paused():
        if kind := binary or format_of(text):
            found = import_evidence(
                path, text, kind, genomes, filters, taken=taken, skip_others=skip_others
            )
            require_within(sum(map(len, found.hints.values())), MOST_HINTS, "hints")
            return found
        return _parse_file(path, text, genomes, skip_others, rewarded)


def reads_in(path: FilePath, genomes: Sequence[Genome], text: str | None = None) -> ReadFile | None:
    """The file as reads for Cristae to align, if it is that. `text` is all that a pipe gave."""
    file = read_file(path, text.encode() if text else None)
    if file is None or (file.format is ReadFormat.FASTA and format_of(file.head)):
        return None
    return file if to_be_aligned(file, genomes) else None


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Hints hold no cycles, and searching them for some takes a quarter of a large file's time."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


def _parse_file(
    path: FilePath,
    text: str,
    genomes: Sequence[Genome],
    lenient: bool,
    rewarded: Collection[str] | None,
) -> HintFile:
    require_within(_count_hints(text), MOST_HINTS, "hints")
    by_name = {genome.name: genome for genome in genomes}
    meant = name_matcher(by_name)
    hints: dict[str, list[Hint]] = {name: [] for name in by_name}
    bonuses, stem = {}, stem_of(path)
    genome = genomes[0] if len(genomes) == 1 and not lenient else None
    others: Counter[str] = Counter()
    first_lines: dict[str, int] = {}
    title = number = None
    try:
        for number, line in numbered_lines(text):
            line = line.lstrip()
            if line.startswith(">"):
                title = line[1:].strip()
                genome = _genome_named(title, by_name, meant, lenient)
            elif line.startswith("#") and (marked := _DEFAULT_BONUS.match(line)):
                words = split_words(line[marked.end() :])
                if len(words) != 2:
                    raise InputError("`#cristae bonus` is followed by a group and its bonus")
                bonuses[parse_name(words[0])] = parse_number(words[1], "a bonus")
            elif words := split_words(line):
                if genome is None and title is not None:
                    others[title] += 1
                    continue
                if not first_lines and not set(words) & set(HYPHENS):
                    raise InputError(_UNKNOWN)
                hint = _parse_hint(words, stem)
                if genome is None:
                    raise InputError(f"a >name line must come first: one of {listing(by_name)}")
                _require_inside(hint, genome)
                hints[genome.name].append(hint)
                first_lines.setdefault(hint.group, number)
                if is_number(words[1]):
                    bonuses.setdefault(hint.group, 1.0)
    except InputError as error:
        raise InputError(error.cause, line=number) from None
    for group, first in first_lines.items():
        if rewarded is not None and group not in rewarded and group not in bonuses:
            cause = f"the group {group!r} has no bonus; give it one in a bonus file"
            raise InputError(cause, line=first)
    kept, dropped = sum(map(len, hints.values())), {"for another sequence": others.total()}
    report = ImportReport(Path(path), "hint file", kept, kept, (), dropped, tuple(others))
    found = {name: tuple(own) for name, own in hints.items()}
    return HintFile(found, bonuses, report if others else None)


def _count_hints(text: str) -> int:
    """Without parsing them, so that too many are refused at once."""
    return text.rstrip().count("\n") + 1 - sum(map(("\n" + text).count, ("\n#", "\n>", "\n\n")))


def _genome_named(
    title: str, by_name: Mapping[str, Genome], meant: Callable[[str], str | None], optional: bool
) -> Genome | None:
    first_word, _, _ = parse_header(title)
    name = title if title in by_name else meant(first_word)
    if name is None and not optional:
        raise InputError(
            f"these hints are for {first_word!r}, which is not among the sequences: "
            + listing(by_name)
        )
    return None if name is None else by_name[name]


def _require_inside(hint: Hint, genome: Genome) -> None:
    if not genome.holds(hint.span):
        laps = genome.circular and hint.span.start < len(genome)
        raise InputError(
            f"hint {hint.number} covers {hint.span.start + 1}..{hint.span.end}, "
            f"{'more than one turn' if laps else 'past the end'} of {genome.name}, "
            f"which has {len(genome)} bases"
        )


def _parse_hint(words: list[str], file_group: str) -> Hint:
    if len(words) < 4 or words[3] not in HYPHENS:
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
        intervals.append(Interval(Span(first - 1, after - 1), *parse_label(word)))
    return tuple(intervals)


@lru_cache(maxsize=256)
def parse_label(word: str) -> tuple[Label, Strand | None, int | None]:
    found = _LABEL.fullmatch(word.lower())
    if not found:
        raise InputError(f"{word!r} is not a label such as e, i, x, ei, i+ or e-0")
    letters, strand, phase = found.groups()
    label = Label(sum(_LABELS[letter].value for letter in set(letters)))
    if phase and Label.EXON not in label:
        raise InputError(f"{word!r} has a phase, which only an exon can have")
    return label, _STRANDS.get(strand), int(phase) if phase else None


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
    if not _INTEGER.fullmatch(word):
        raise InputError(f"{what} must be a whole number, not {word!r}")
    return int(word)


def format_hints(
    hints: Mapping[str, Sequence[Hint]],
    bonuses: Mapping[str, float] | None = None,
    *,
    numeric: Collection[str] = (),
) -> str:
    """Hints by genome name. One that needs no extension is written as a plain grapHMM line.

    `bonuses` become the groups' defaults, in comments that other readers pass over. Hints of
    the `numeric` groups have their weight for a bonus, in place of the group's name.
    """
    lines = [
        f"#cristae bonus {format_name(group)} {format_number(bonus)}"
        for group, bonus in (bonuses or {}).items()
    ]
    for name, found in hints.items():
        lines += [f">{name}", *(_format_hint(hint, hint.group in numeric) for hint in found)]
    return "\n".join(lines or ["# no hints"]) + "\n"


def _format_hint(hint: Hint, numeric: bool) -> str:
    bonus = format_number(hint.weight) if numeric else format_name(hint.group)
    words = [str(hint.number), bonus, str(len(hint.intervals)), "-"]
    for part in hint.intervals:
        letters = "".join(letter for letter, label in _LABELS.items() if label in part.label)
        strand = part.strand.symbol if part.strand else ""
        phase = "" if part.phase is None else part.phase
        words += [str(part.span.start + 1), f"{letters}{strand}{phase}"]
    words.append(str(hint.span.end + 1))
    if hint.weight != 1 and not numeric:
        words.append(f"weight={format_number(hint.weight)}")
    if hint.name:
        words.append(f"name={format_name(hint.name)}")
    words += [f"ends={word}" for word, ends in _ENDS.items() if ends == (hint.opens, hint.closes)]
    return " ".join(words)
