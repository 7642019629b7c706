"""Writing GenBank."""

from collections.abc import Iterator, Sequence

from cristae.formats.insdc.flat_features import feature_table, sequence_lines, wrap
from cristae.formats.insdc.source import definition, sample_in
from cristae.formats.insdc.stamp import date_of, division_of
from cristae.formats.names import UNKNOWN_ORGANISM, one_word
from cristae.genome import Record

_WIDTH = 68
_INDENTS = {
    **dict.fromkeys(("ORGANISM", "AUTHORS", "CONSRTM", "TITLE", "JOURNAL", "MEDLINE", "REMARK"), 2),
    "PUBMED": 3,
}


def format_genbank(records: Sequence[Record]) -> str:
    return "".join(f"{line}\n" for record in records for line in _lines(record))


def header_fields(record: Record) -> list[tuple[str, str]]:
    """The definition and the header's fields, with those added that every record needs."""
    organism = record.organism or UNKNOWN_ORGANISM
    needed = {
        "ACCESSION": one_word(record.genome.name),
        "KEYWORDS": ".",
        "SOURCE": organism if record.genome.nuclear else f"mitochondrion {organism}",
        "ORGANISM": f"{organism}\nUnclassified.",
    }
    fields = [("DEFINITION", f"{_definition(record)}."), *record.header.fields]
    at = 1
    for keyword, text in needed.items():
        keywords = [name for name, _ in fields]
        if keyword not in keywords:
            while keywords[at : at + 1] in (["VERSION"], ["DBLINK"]) and keyword != "ACCESSION":
                at += 1
            fields.insert(at, (keyword, text))
        at = [name for name, _ in fields].index(keyword) + 1
    return fields


def _definition(record: Record) -> str:
    """That of a new record is not the title that an assembler gave its sequence."""
    title = record.genome.description
    if (
        (record.model or record.organism)
        and not record.header.fields
        and (not title or "=" in title)
    ):
        return definition(record.genome, sample_in(record), alone=not record.others)
    return title


def _lines(record: Record) -> Iterator[str]:
    genome, header = record.genome, record.header
    name = one_word(genome.name)
    # A long name pushes the other columns along, and always keeps a space before the length.
    size = str(len(genome)).rjust(27 - len(name))
    strands, dash, molecule = (header.molecule or "DNA").rpartition("-")
    yield (
        f"LOCUS       {name} {size} bp {strands + dash if strands else '':>3}{molecule:<7} "
        f"{genome.topology:<8} {division_of(record) or 'UNK'} {date_of(record)}"
    )
    for keyword, text in header_fields(record):
        label = " " * _INDENTS.get(keyword, 0) + keyword
        for given in text.split("\n"):
            # A second line of ORGANISM would be read as the lineage.
            for line in wrap(given, len(given) if label.strip() == "ORGANISM" else _WIDTH):
                yield f"{label:<11} {line}"
                label = ""
    yield "FEATURES             Location/Qualifiers"
    yield from feature_table(record)
    yield "ORIGIN"
    yield from (f"{before + 1:>9} {row}" for before, row in sequence_lines(genome.sequence))
    yield "//"
