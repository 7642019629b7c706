"""Writing the feature table that GenBank and EMBL share."""

import re
from collections.abc import Iterator

from cristae.formats.insdc.source import source_of
from cristae.genome import Feature, Record

_INDENT = 21
_WIDTH = 58
_LONGEST_KEY = 15
_BARE = (
    "anticodon", "citation", "codon_start", "compare", "direction", "estimated_length", "mod_base",
    "number", "rpt_type", "rpt_unit_range", "tag_peptide", "transl_except", "transl_table",
)  # fmt: skip
"""The qualifiers that INSDC writes without quotes."""
_CONTROL = re.compile(r"[\x00-\x1f\x7f\x85\u2028\u2029]")
# A reader puts one space back at a break, and some take a quote at a line's end for the last.
_BREAK = re.compile(r'(?<=[^\s"]) (?=[^\s/])')


def one_line(text: str) -> str:
    return _CONTROL.sub(" ", text)


def plain_key(key: str) -> str:
    """A feature's or qualifier's key, in the letters that a flat file allows."""
    return re.sub(r"[^\w'*-]", "_", key) or "_"


def wrap(text: str, width: int) -> list[str]:
    """Lines that give the text when joined by spaces. A long word makes a long line."""
    return _filled(_BREAK.split(one_line(text)), " ", width)


def feature_table(record: Record, margin: str = "") -> Iterator[str]:
    """The lines of all features, with a source feature if the record has none."""
    features = record.features
    if not any(feature.kind == "source" for feature in features):
        features = (source_of(record), *features)
    for feature in features:
        kind = plain_key(feature.kind)
        if len(kind) > _LONGEST_KEY:
            note = ("note", feature.kind)
            feature = Feature("", feature.parts, (*feature.qualifiers, note), feature.joined)
            kind = "misc_feature"
        lines = _filled(re.split("(?<=,)", feature.location(record.genome)), "", _WIDTH)
        for key, value in feature.qualifiers:
            lines += _qualifier(plain_key(key), value)
        yield f"{margin:<5}{kind}".ljust(_INDENT) + lines[0]
        yield from (margin.ljust(_INDENT) + line for line in lines[1:])


def sequence_lines(dna: str) -> Iterator[tuple[int, str]]:
    """The bases in rows of six blocks of ten, each row with the count of bases before it."""
    dna = dna.lower()
    for at in range(0, len(dna), 60):
        yield at, " ".join(dna[k : k + 10] for k in range(at, min(at + 60, len(dna)), 10))


def _qualifier(key: str, value: str | None) -> list[str]:
    if value is None:
        return [f"/{key}"]
    if key not in _BARE or not re.fullmatch(r'[^\s"]([^"]*[^\s"])?', value):
        value = '"' + value.replace('"', '""') + '"'
    text = f"/{key}={value}"
    if key == "translation" and re.fullmatch(r'"[A-Za-z*]*"', value):
        return [text[at : at + _WIDTH] for at in range(0, len(text), _WIDTH)]
    return wrap(text, _WIDTH)


def _filled(words: list[str], gap: str, width: int) -> list[str]:
    lines = words[:1]
    for word in words[1:]:
        if len(lines[-1]) + len(gap) + len(word) <= width:
            lines[-1] += gap + word
        else:
            lines.append(word)
    return lines
