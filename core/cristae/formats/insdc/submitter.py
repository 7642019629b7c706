"""Who submits, and under which title: as references in a record, and as NCBI's template."""

import re
from dataclasses import dataclass, fields, replace
from datetime import date
from typing import NamedTuple

from anyascii import anyascii

from cristae.errors import InputError
from cristae.formats.insdc.stamp import flat_date
from cristae.genome import Header

_DIRECT = "Direct Submission"
_OF_A_REFERENCE = ("REFERENCE", "AUTHORS", "CONSRTM", "TITLE", "JOURNAL", "PUBMED", "REMARK")


class Author(NamedTuple):
    surname: str
    given: str

    @classmethod
    def parse(cls, text: str) -> "Author":
        """From "Surname, Given", or "Given Surname"."""
        surname, comma, given = " ".join(text.split()).partition(",")
        if not comma:
            given, _, surname = surname.rpartition(" ")
        if "," in given or not all(
            re.match("[A-Za-z]", anyascii(p.strip())) for p in (surname, given)
        ):
            raise InputError(f"write one author as Surname, Given names, not {text[:60]!r}")
        return cls(surname.strip(), given.strip())

    @classmethod
    def parse_all(cls, text: str) -> tuple["Author", ...]:
        """Those on its lines, or between its semicolons."""
        return tuple(cls.parse(name) for name in re.split("[;\n]", text) if name.strip())

    @property
    def initials(self) -> str:
        """As J.-P.M."""
        words = re.findall(r"(-?)([^\W\d])[^\s.-]*", self.given)
        return "".join(f"{dash}{letter.upper()}." for dash, letter in words)

    @property
    def cited(self) -> str:
        return f"{self.surname},{self.initials}"

    def __str__(self) -> str:
        return f"{self.surname}, {self.given}"


@dataclass(frozen=True)
class Submitter:
    """The first of the `authors` is the contact, whose address the rest is."""

    authors: tuple[Author, ...] = ()
    title: str = ""
    email: str = ""
    institution: str = ""
    department: str = ""
    street: str = ""
    city: str = ""
    state: str = ""
    postal_code: str = ""
    country: str = ""

    def checked(self) -> "Submitter":
        """With each text on one line. Raises InputError for one that no record can hold."""
        texts = {key: " ".join(getattr(self, key).split()) for key in TEXTS}
        if not re.fullmatch(r"(?:[^\s@]+@[^\s@.]+\.[^\s@]+)?", texts["email"]):
            raise InputError(f"{texts['email'][:60]!r} is no email address")
        for text in (*texts.values(), *map(str, self.authors)):
            if not text.isprintable():
                raise InputError(f"{text[:60]!r} has a character that no record can hold")
        return Submitter(tuple(Author.parse(str(each)) for each in self.authors), **texts)

    def in_ascii(self) -> "Submitter":
        authors = tuple(Author(*map(anyascii, each)) for each in self.authors)
        return Submitter(authors, *(anyascii(getattr(self, key)) for key in TEXTS))

    @property
    def address(self) -> str:
        region = f"{self.state} {self.postal_code}".strip()
        parts = self.department, self.institution, self.street, self.city, region, self.country
        return ", ".join(filter(None, parts))


TEXTS = tuple(each.name for each in fields(Submitter) if each.name != "authors")


def with_references(header: Header, submitter: Submitter, size: int, day: date) -> Header:
    """With the paper and the submission after the references that it has, unless it has them."""
    *others, last = (each.cited for each in submitter.authors)
    authors = f"{', '.join(others)} and {last}" if others else last
    cited = [(submitter.title, "Unpublished")] if submitter.title else []
    cited.append((_DIRECT, f"Submitted ({flat_date(day)}) {submitter.address}".strip()))
    lines = list(header.fields)
    pairs = [(key, " ".join(text.split())) for key, text in lines]
    at = max((n + 1 for n, (key, _) in enumerate(lines) if key in _OF_A_REFERENCE), default=None)
    at = sum(key != "COMMENT" for key, _ in lines) if at is None else at
    for title, journal in cited:
        if ("AUTHORS", authors) in pairs and ("TITLE", title) in pairs:
            continue
        number = 1 + sum(key == "REFERENCE" for key, _ in lines)
        place = "REFERENCE", f"{number:<2} (bases 1 to {size})"
        lines[at:at] = place, ("AUTHORS", authors), ("TITLE", title), ("JOURNAL", journal)
        at += 4
    return replace(header, fields=tuple(lines))


def format_template(submitter: Submitter) -> str:
    """The .sbt file of table2asn, which is ASN.1 text."""
    own = submitter.in_ascii()
    place = {
        "affil": own.institution, "div": own.department, "city": own.city, "sub": own.state,
        "country": own.country, "street": own.street, "email": own.email,
        "postal-code": own.postal_code,
    }  # fmt: skip
    names = [
        f"name name {_block(last=a.surname, first=a.given.split()[0], initials=a.initials)}"
        for a in own.authors
    ]
    listed = "names std {\n" + ",\n".join(f"    {{ {name} }}" for name in names) + " }"
    contact, cited = (
        f",\n    affil std {_block(**texts)}" if any(texts.values()) else ""
        for texts in (place, place | {"email": ""})
    )
    text = (
        f"Submit-block ::= {{\n  contact {{ contact {{ {names[0]}{contact} }} }},\n"
        f"  cit {{ authors {{ {listed}{cited} }} }},\n  subtype new\n}}\n"
    )
    if own.title:
        text += (
            f'Seqdesc ::= pub {{ pub {{ gen {{\n  cit "unpublished",\n  authors {{ {listed} }},\n'
            f"  title {_quoted(own.title)} }} }} }}\n"
        )
    return text


def _block(**texts: str) -> str:
    return "{ " + ", ".join(f"{key} {_quoted(text)}" for key, text in texts.items() if text) + " }"


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
