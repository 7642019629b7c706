"""What an assembler's title says of a contig."""

import re

_STATED = re.compile(r"(?<![a-z])(?:suggest_?circular|(?:is_)?circular)[=:](\w+)", re.IGNORECASE)
_ANSWERS = dict.fromkeys(("true", "yes", "y", "1"), True) | dict.fromkeys(
    ("false", "no", "n", "0"), False
)
_CIRCLE = re.compile(r"\S*\(circular\)|(?:[pu]|h[12])tg[0-9]{6}c(?!\S)")
"""GetOrganelle's path, and hifiasm's name."""
_LINE = re.compile(
    r"(?:scaffold_[0-9]+--)?[0-9_]+[-+](?:,[0-9_]+[-+])*(?!\S)|(?:[pu]|h[12])tg[0-9]{6}l(?!\S)"
    r"|[0-9]+ length=[0-9]+ depth=[0-9.]+x"
)
"""The same, and Unicycler's title, which speaks only of circles."""
_DEPTH = re.compile(
    r"(?:_cov_|(?<![a-z])(?:depth|cov|coverage|multi)=|(?<!\S)(?:dp|ll|rd):[fi]:)"
    r"([0-9]{1,12}(?:\.[0-9]+)?)",
    re.IGNORECASE,
)


def is_circular(title: str) -> bool | None:
    """None if it does not say. Unicycler, Canu, GetOrganelle and hifiasm each have their way."""
    if (stated := _STATED.search(title)) and stated[1].lower() in _ANSWERS:
        return _ANSWERS[stated[1].lower()]
    return True if _CIRCLE.match(title) else False if _LINE.match(title) else None


def depth_in(title: str) -> float | None:
    """In the assembler's own unit, from a FASTA title or the tags of a GFA segment."""
    found = _DEPTH.search(title)
    return float(found[1]) if found else None
