"""The text of a GenBank flat file, split into fields and features but not yet interpreted."""

import re
from dataclasses import dataclass, field

from cristae.errors import InputError
from cristae.genome import Qualifier

LOCUS = re.compile(r"^[ \t]*LOCUS(?=\s|$)", re.MULTILINE)
HEADLESS_GENBANK = re.compile(
    r"\s*(FEATURES\s+Location|ORIGIN\s*$|(DEFINITION|ACCESSION)\s"
    r"|(source|gene|CDS|tRNA|rRNA|misc_feature)\s+(complement\(|join\(|<?[0-9]+\.\.))"
)
"""The first line of a record that Artemis, or a person, has saved without its LOCUS line."""

_FEATURE = re.compile(
    r"\s*([\w'*-]+)\s+((?:complement|join|order|one-of)\(.*|[<>(]?\d.*|[\w.]+:\d.*)"
)
_QUALIFIER = re.compile(r"/([\w'*.-]+)(?:=(.*))?")
_AFTER_FEATURES = re.compile(r"\s*(ORIGIN|BASE COUNT|CONTIG)\b")
_KEY_COLUMNS = 12
"""Keywords and feature keys begin before this column, and continued values after it."""

Field = tuple[str, list[str]]
"""A keyword or a qualifier's key, and the lines of its value."""


@dataclass
class FlatFeature:
    """One feature as written. Qualifiers keep their order, their repeats and their quotes.

    Each has its key and the lines of its value, which are none for a flag.
    """

    kind: str
    location: str
    line: int
    qualifiers: list[Field] = field(default_factory=list)
    in_quotes: bool = False

    def unquoted(self) -> list[Qualifier]:
        return [(key, _value(key, lines) if lines else None) for key, lines in self.qualifiers]

    def add_text(self, text: str) -> None:
        """To the last qualifier."""
        self.qualifiers[-1][1].append(text)
        self.in_quotes ^= text.count('"') % 2 == 1


def _value(key: str, lines: list[str]) -> str:
    text = ("" if key == "translation" else " ").join(lines)
    return text[1:].removesuffix('"').replace('""', '"') if text.startswith('"') else text


@dataclass
class FlatEntry:
    """One record: its LOCUS line's words, header fields, features and sequence lines."""

    line: int
    locus: list[str]
    fields: list[Field] = field(default_factory=list)
    features: list[FlatFeature] = field(default_factory=list)
    sequence: list[tuple[int, str]] = field(default_factory=list)
    closed: bool = False

    def get(self, keyword: str) -> list[str]:
        """The lines of the first header field with this keyword."""
        return next((lines for name, lines in self.fields if name == keyword), [])


def split_entries(text: str) -> list[FlatEntry]:
    """Every record. Text before the first and between records is passed over."""
    entries: list[FlatEntry] = []
    section = None
    if not LOCUS.search(text):
        entries.append(FlatEntry(1, []))
        section = "FEATURES" if _FEATURE.match(text.lstrip()) else "header"
    for number, written in enumerate(spaced(text, 8).split("\n"), 1):
        if not (line := written.rstrip()):
            fields = entries[-1].fields if section == "header" else []
            if fields and fields[-1][0] == "COMMENT" and len(written) >= _KEY_COLUMNS:
                fields[-1][1].append("")  # NCBI's break between paragraphs
            continue
        continued = section in ("header", "FEATURES") and _is_indented(line)
        if LOCUS.match(line) and not continued:
            entries.append(FlatEntry(number, line.split()[1:]))
            section = "header"
        elif section is None:
            continue
        elif line.strip() == "//" and not continued:
            entries[-1].closed, section = True, None
        elif section == "ORIGIN":
            entries[-1].sequence.append((number, line))
        elif not continued and (found := _AFTER_FEATURES.match(line)):
            section = found[1]
        elif section == "FEATURES":
            add_feature_line(entries[-1].features, line, number)
        elif not continued and line.lstrip().startswith("FEATURES"):
            section = "FEATURES"
        elif section == "header":
            _add_header_line(entries[-1].fields, line)
    return entries


def spaced(text: str, tab: int) -> str:
    """With plain spaces for tabs, and in lines that a web page laid out with no-break spaces."""
    if "\xa0\xa0" in text:
        text = re.sub("(?m)^.*\xa0\xa0.*$", lambda line: line[0].replace("\xa0", " "), text)
    return text.expandtabs(tab)


def _is_indented(line: str) -> bool:
    return not line[:_KEY_COLUMNS].strip()


def _add_header_line(fields: list[Field], line: str) -> None:
    keyword, *value = line.split(maxsplit=1)
    if not _is_indented(line) and keyword.isupper():
        fields.append((keyword, value))
    elif fields:
        laid_out = fields[-1][0] in ("COMMENT", "PRIMARY") and _is_indented(line)
        fields[-1][1].append(line[_KEY_COLUMNS:] if laid_out else line.strip())


def add_feature_line(features: list[FlatFeature], line: str, number: int) -> None:
    text = line.strip()
    last = features[-1] if features else None
    if not _is_indented(line) and (found := _FEATURE.fullmatch(line)):
        features.append(FlatFeature(found[1], found[2].replace(" ", ""), number))
    elif last and not last.in_quotes and (found := _QUALIFIER.fullmatch(text)):
        last.qualifiers.append((found[1], []))
        if found[2] is not None:
            last.add_text(found[2])
    elif last and last.qualifiers and (last.in_quotes or _is_indented(line)):
        last.add_text(text)
    elif last and not last.qualifiers and (last.location.endswith(",") or _is_indented(line)):
        last.location += text.replace(" ", "")
    elif line[0].isspace():
        raise InputError(f"{text[:40]!r} is neither a feature nor a qualifier", line=number)
