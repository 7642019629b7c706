"""The sequences that go beside a feature table, and the table of their sources for BankIt."""

from collections.abc import Sequence

from anyascii import anyascii

from cristae.formats.cells import table_text
from cristae.formats.fasta import format_entry
from cristae.formats.insdc.sample_fields import LINKS, SOURCE_FIELDS, field_named
from cristae.formats.insdc.source import (
    MODIFIER,
    definition,
    is_complete,
    is_definition,
    sample_in,
    source_of,
)
from cristae.formats.names import UNKNOWN_ORGANISM, legal_names
from cristae.genome import Record

_MODIFIERS = {"geo_loc_name": "country", "sub_strain": "substrain", "plasmid": "plasmid-name"}
"""Where tbl2asn, and table2asn after it, have another word than INSDC."""
_TITLES = {"geo_loc_name": "geo_loc_name", "sub_species": "Sub_species", "sub_strain": "Substrain"}


def format_submission(records: Sequence[Record]) -> str:
    """The sequences, with the source and a definition in each header."""
    pairs = zip(records, legal_names(records), strict=True)
    return "".join(format_entry(name, _title(each), each.genome.sequence) for each, name in pairs)


def format_sources(records: Sequence[Record]) -> str:
    samples = list(map(sample_in, records))
    keys = [key for key in SOURCE_FIELDS if any(key in each for each in samples)]
    header = ["Sequence_ID", *(_TITLES.get(key, key.capitalize()) for key in keys)]
    pairs = zip(legal_names(records), samples, strict=True)
    return table_text([header, *([name, *(own.get(k, "") for k in keys)] for name, own in pairs)])


def _title(record: Record) -> str:
    genome, sample = record.genome, sample_in(record)
    organelle = source_of(record).get("organelle").rpartition(":")[2]
    modifiers = {
        "organism": sample.get("organism", UNKNOWN_ORGANISM),
        "location": organelle or ("" if genome.nuclear else "mitochondrion"),
        "topology": genome.topology,
        "completeness": "complete" if is_complete(genome) else "",
        "gcode" if genome.nuclear else "mgcode": str(genome.code or ""),
    }
    modifiers |= {_MODIFIERS.get(k, k): sample.get(k, "") for k in (*SOURCE_FIELDS, *LINKS)[1:]}
    for key, value in MODIFIER.findall(genome.description):
        if not field_named(key):
            modifiers.setdefault(key.lower(), value.strip('"'))
    title = " ".join(MODIFIER.sub(" ", genome.description).split())
    if not is_definition(title, record.organism):
        title = definition(genome, sample, alone=not record.others) if record.organism else ""
    said = (f"[{key}={_quoted(value)}]" for key, value in modifiers.items() if value)
    # Brackets in the title would be read as a modifier.
    return anyascii(" ".join([*said, title.replace("=", " ")]))


def _quoted(value: str) -> str:
    value = anyascii(value).replace('"', "'")
    return f'"{value}"' if any(mark in value for mark in "[]=") else value
