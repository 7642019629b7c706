"""What can be said of a sample: INSDC's source qualifiers, and what the databases ask besides."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from difflib import get_close_matches
from typing import NamedTuple

from anyascii import anyascii

from cristae.errors import InputError
from cristae.formats.insdc.places import OTHER_NAMES, PLACES
from cristae.formats.names import is_legal

LONGEST_VALUE = 1000
LONGEST_ID = 25
"""Letters of a sequence's name. BankIt takes no more, and the other databases at least as many."""

_MISSING = re.compile(
    "missing(: .+)?|not (applicable|collected|provided)|restricted access", re.IGNORECASE
)
"""What INSDC takes in the place of a date or a country."""
_DATES = {
    "%Y": "%Y", "%Y-%m": "%Y-%m", "%Y-%m-%d": "%Y-%m-%d", "%b-%Y": "%b-%Y", "%d-%b-%Y": "%d-%b-%Y",
    "%Y-%m-%dT%H:%MZ": "%Y-%m-%dT%H:%MZ", "%Y-%m-%dT%H:%M:%SZ": "%Y-%m-%dT%H:%M:%SZ",
    "%Y-%m-%d-%H:%M:%S": "%Y-%m-%d", "%Y-%m-%dT%H:%M:%S": "%Y-%m-%d", "%B-%Y": "%Y-%m",
    "%m-%Y": "%Y-%m", "%d-%B-%Y": "%Y-%m-%d", "%b-%d-%Y": "%Y-%m-%d", "%B-%d-%Y": "%Y-%m-%d",
    "%d-%m-%Y": "%Y-%m-%d", "%m-%d-%Y": "%Y-%m-%d",
}  # fmt: skip
"""How a date may be typed, with a dash for any separator, and how it is then written."""
_DEGREES = r"([-+]?[0-9]{1,3}(?:[.,][0-9]{1,12})?) ?(?:deg)? ?"
_POSITION = re.compile(rf"{_DEGREES}([NS]?)[ ,;]+{_DEGREES}([EW]?)", re.IGNORECASE)
_PLACES = {name.lower(): name for name in PLACES} | OTHER_NAMES


def _date(text: str) -> str:
    if _MISSING.fullmatch(text):
        return text.lower()
    ends = text.split("/") if re.fullmatch(r"[^/]*\d{4}[^/]*/[^/]*\d{4}[^/]*", text) else [text]
    days, written = zip(*map(_one_date, ends), strict=True)
    if max(days) > date.today():
        raise InputError("is in the future")
    if days[0] > days[-1]:
        raise InputError("ends before it begins")
    return "/".join(written)


def _one_date(text: str) -> tuple[date, str]:
    readings: dict[date, str] = {}
    for typed, written in _DATES.items():
        with suppress(ValueError):
            moment = datetime.strptime(re.sub(r"[-/., ]+", "-", text.strip()), typed)
            readings.setdefault(moment.date(), moment.strftime(written))
    if len(readings) > 1:
        raise InputError(f"could be {' or '.join(readings.values())}; write the one that is meant")
    if not readings:
        raise InputError("is no date such as 2021-03-25, 2021-03, 2021 or 25-Mar-2021")
    return readings.popitem()


def _place(text: str) -> str:
    if _MISSING.fullmatch(text):
        return text.lower()
    country, _, within = (part.strip() for part in text.partition(":"))
    if known := _PLACES.get(anyascii(country).lower()):
        return f"{known}: {within}" if within else known
    words = [each.strip() for each in anyascii(country).lower().split(",")]
    close = [name for word in words for name in get_close_matches(word, _PLACES, 1, 0.8)]
    advice = f"perhaps {_PLACES[close[0]]}; " if close else ""
    raise InputError(f"begins with no country or sea of INSDC's; {advice}write as France: Paris")


def _position(text: str) -> str:
    found = _POSITION.fullmatch(anyascii(text))
    if not found or bool(found[2]) != bool(found[4]):
        raise InputError("is no position in decimal degrees, such as 48.86 N 2.35 E")
    words = []
    axes = (found[1], found[2], "NS", 90), (found[3], found[4], "EW", 180)
    for number, side, sides, most in axes:
        size = number.lstrip("+-").replace(",", ".")
        if float(size) > most:
            raise InputError(f"has {size} degrees, and there are only {most}")
        if side and number.startswith("-"):
            raise InputError(f"has both a minus and {side}; give one of them")
        words += [size, side.upper() or sides[number.startswith("-")]]
    return " ".join(words)


def _sequence_id(text: str) -> str:
    if not is_legal(text, LONGEST_ID):
        letters = "letters, digits, dots, dashes and underscores"
        raise InputError(f"is not a name of up to {LONGEST_ID} {letters}")
    return text


def _measure(unit: str, example: str) -> Callable[[str], str]:
    def written(text: str) -> str:
        found = re.fullmatch(rf"(-?[0-9]+(?:[.,][0-9]{{1,2}})?) ?{unit.strip()}?", text.lower())
        if not found:
            raise InputError(f"is no number such as {example}")
        return found[1].replace(",", ".") + unit

    return written


def _like(pattern: str, what: str, case: Callable[[str], str] = str) -> Callable[[str], str]:
    def written(text: str) -> str:
        if not re.fullmatch(pattern, case(text)):
            raise InputError(f"is not {what}")
        return case(text)

    return written


def _accessions(pattern: str, example: str) -> Callable[[str], str]:
    one = _like(pattern, f"an accession such as {example}", str.upper)
    return lambda text: ", ".join(map(one, re.split("[,; ]+", text)))


class SampleField(NamedTuple):
    """`written` gives a value in its standard form, or raises InputError to say what it is not."""

    meaning: str
    written: Callable[[str], str] = str


_COLLECTION = "institution:number, or institution:collection:number"
SOURCE_FIELDS = {
    "organism": SampleField("The scientific name, as in NCBI's taxonomy"),
    "strain": SampleField("The strain of a culture"),
    "isolate": SampleField("The individual that was sequenced"),
    "specimen_voucher": SampleField(f"Where the specimen is kept: {_COLLECTION}"),
    "geo_loc_name": SampleField("The country or sea, and then the place: France: Paris", _place),
    "collection_date": SampleField("As 2021-03-25, 2021-03 or 2021", _date),
    "host": SampleField("The organism that it lived in or on"),
    "lat_lon": SampleField("As 48.86 N 2.35 E", _position),
    "altitude": SampleField("Metres above the sea", _measure(" m", "320 m")),
    "isolation_source": SampleField("Where it was found, such as soil"),
    "collected_by": SampleField("Who collected it"),
    "identified_by": SampleField("Who named it"),
    "culture_collection": SampleField(_COLLECTION, _like("[^:]+:.+", f"written as {_COLLECTION}")),
    "bio_material": SampleField(f"A seed or a living stock: {_COLLECTION}"),
    "db_xref": SampleField("As taxon:4932", _like(r"[\w/.-]+:\S+", "written as database:number")),
    **{
        key: SampleField(f"INSDC's /{key}")
        for key in (
            "breed", "cell_line", "cell_type", "chromosome", "clone", "cultivar", "dev_stage",
            "ecotype", "haplogroup", "haplotype", "lab_host", "mating_type", "plasmid", "segment",
            "serotype", "serovar", "sex", "sub_species", "sub_strain", "tissue_type", "variety",
        )
    },
    "note": SampleField("Anything else"),
}  # fmt: skip
"""The qualifiers of the source feature, the usual ones first."""
LINKS = {"bioproject": "BioProject", "biosample": "BioSample", "sra": "Sequence Read Archive"}
"""Each with its name on a DBLINK line."""
ASSEMBLY_FIELDS = {
    "assembly_method": "Assembly Method",
    "coverage": "Coverage",
    "sequencing_technology": "Sequencing Technology",
}
"""Each with its name in the structured comment on an assembly."""
FIELDS = SOURCE_FIELDS | {
    "bioproject": SampleField("As PRJNA12345", _accessions("PRJ[NED][A-Z][0-9]+", "PRJNA12345")),
    "biosample": SampleField(
        "As SAMN01234567", _accessions("SAM[NED][A-Z]?[0-9]+|[SED]RS[0-9]+", "SAMN01234567")
    ),
    "sra": SampleField("The runs of its reads", _accessions("[SED]R[RXZ][0-9]+", "SRR1234567")),
    "assembly_method": SampleField("The assembler and its version, as Flye v. 2.9"),
    "coverage": SampleField("The depth of the reads, as 120x", _measure("x", "120x")),
    "sequencing_technology": SampleField("As Illumina, or Oxford Nanopore"),
    "sequence_id": SampleField(
        "The name to submit it under. Default: its own, made legal", _sequence_id
    ),
    "locus_tag_prefix": SampleField(
        "As registered with the BioProject. With it, each gene gets a locus tag",
        _like("[A-Z][A-Z0-9]{2,11}", "3 to 12 letters and digits, a letter first", str.upper),
    ),
    "completeness": SampleField(
        "Write complete for a linear genome that is whole. A circle always is",
        _like("complete|partial", "complete or partial", str.lower),
    ),
}
_OTHER_KEYS = {
    "org": "organism", "species": "organism", "scientific_name": "organism",
    "voucher": "specimen_voucher", "country": "geo_loc_name", "place": "geo_loc_name",
    "locality": "geo_loc_name", "date": "collection_date", "specific_host": "host",
    "nat_host": "host", "subspecies": "sub_species", "substrain": "sub_strain", "notes": "note",
    "tissue": "tissue_type", "study": "bioproject", "run": "sra", "assembler": "assembly_method",
    "platform": "sequencing_technology", "locus_tag": "locus_tag_prefix",
}  # fmt: skip


def squeezed(title: str) -> str:
    """A title without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", title).lower()


_BY_TITLE = {squeezed(title): key for title, key in ({k: k for k in FIELDS} | _OTHER_KEYS).items()}


def field_named(title: str) -> str | None:
    return _BY_TITLE.get(squeezed(title))


def field_like(title: str) -> str | None:
    """The field that a title may be a misspelling of."""
    close = get_close_matches(squeezed(title), _BY_TITLE, 1, 0.85)
    return _BY_TITLE[close[0]] if close else None


def checked_value(key: str, text: str) -> str:
    """In its standard form. An empty one says nothing, and is always right."""
    text = " ".join(text.split())
    try:
        if len(text) > LONGEST_VALUE:
            raise InputError(f"is longer than {LONGEST_VALUE:,} letters")
        if not text.isprintable():
            raise InputError("has a character that no record can hold")
        return text and FIELDS[key].written(text)
    except InputError as error:
        raise InputError(f"{key} {text[:60]!r} {error.cause}") from None
