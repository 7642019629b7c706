"""EMBL flat files. The header is held under GenBank's keywords, so each line type maps to one."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from cristae.errors import InputError
from cristae.formats.insdc.flat_features import feature_table, sequence_lines, wrap
from cristae.formats.insdc.genbank import records_of_entries
from cristae.formats.insdc.genbank_text import Field, FlatEntry, add_feature_line, spaced
from cristae.formats.insdc.genbank_writing import header_fields
from cristae.formats.insdc.stamp import date_of, division_of
from cristae.formats.names import MOST_RECORDS, OnError, one_word
from cristae.formats.text import numbered_lines, require_within
from cristae.genome import Record

ID_LINE = re.compile(r"^[ \t]*ID\s+\S.*(;|\b(BP|AA)\.?[ \t]*$)", re.MULTILINE)
HEADLESS_EMBL = re.compile(r"\s*(FT\s+\S+\s+\S|FH\s+Key|SQ\s+Sequence|XX\s*$)")
"""The first line of a record that Artemis has saved without its ID line."""

_WIDTH = 75
_KEYWORDS = {
    "AC": "ACCESSION",
    "DE": "DEFINITION",
    "KW": "KEYWORDS",
    "OS": "ORGANISM",
    "RC": "REMARK",
    "RG": "CONSRTM",
    "RA": "AUTHORS",
    "RT": "TITLE",
    "RL": "JOURNAL",
    "CC": "COMMENT",
}
_CODES = {keyword: code for code, keyword in _KEYWORDS.items()}
_ORDER = "AC PR DT DE KW OS OC OG RN RC RP RX RG RA RT RL DR CC"
_OF_A_REFERENCE = ("AUTHORS", "CONSRTM", "TITLE", "JOURNAL", "PUBMED", "MEDLINE", "REMARK")


def parse_embl(text: str, default_name: str, *, on_error: OnError = None) -> list[Record]:
    """The records of EMBL text, each named by its ID line."""
    require_within(text.count("\nID ") + 1, MOST_RECORDS, "records")
    entries: list[FlatEntry] = []
    blocks: list[list[Field]] = []
    in_sequence = False
    if not ID_LINE.search(text):
        entries, blocks = [FlatEntry(1, [])], [[]]
    for number, line in numbered_lines(spaced(text, 5)):
        if ID_LINE.match(line):
            entries.append(_entry(line, number))
            blocks.append([])
            in_sequence = False
        elif not entries or entries[-1].closed:
            continue
        elif line.strip() == "//":
            entries[-1].closed = True
        elif in_sequence:
            entries[-1].sequence.append((number, line))
        elif line.startswith(">") and not entries[-1].locus:  # Artemis keeps a FASTA file's title.
            entries[-1].locus, in_sequence = line[1:].split()[:1], True
        elif not (found := re.fullmatch(r"\s*([A-Z]{2})(?: {1,3}(.*))?", line)):
            raise InputError(f"{line.strip()[:40]!r} has no EMBL line type", line=number)
        elif (code := found[1]) == "SQ":
            in_sequence = True
        elif code == "FT":
            if found[2]:
                add_feature_line(entries[-1].features, " " * 5 + found[2], number)
        elif blocks[-1] and blocks[-1][-1][0] == code:
            blocks[-1][-1][1].append(found[2] or "")
        else:
            blocks[-1].append((code, [found[2] or ""]))
    for entry, block in zip(entries, blocks, strict=True):
        _add_fields(entry, block)
    return records_of_entries(entries, default_name, on_error)


def _entry(line: str, number: int) -> FlatEntry:
    """With the ID line's facts as a LOCUS line has them."""
    name, *cells = (cell.strip() for cell in line.strip()[2:].split(";"))
    name = name.partition(" ")[0]
    size = re.search(r"([0-9]{1,12})\s*(BP|AA)\.?$", line, re.IGNORECASE)
    facts = " ".join(cells).split()
    topology = [word for word in facts if word.lower() in ("linear", "circular")]
    molecule = [word for word in facts if word.endswith("NA")][:1]
    entry = FlatEntry(number, [name, *(size.groups() if size else ()), *molecule, *topology])
    entry.locus += cells[-2:-1]
    if version := re.search(r";\s*SV\s+([0-9]+)\s*;", line):
        entry.fields.append(("VERSION", [f"{name}.{version[1]}"]))
    return entry


def _add_fields(entry: FlatEntry, blocks: list[Field]) -> None:
    fields: list[Field] = []
    links: list[str] = []
    for code, lines in blocks:
        text = "\n".join(lines)
        if code == "AC":
            accessions = text.replace(";", " ").split()
            fields.append(("ACCESSION", [" ".join(accessions)]))
            if entry.fields and accessions:  # The ID line's version is that of the first.
                version = entry.fields.pop()[1][0].rpartition(".")[2]
                fields.append(("VERSION", [f"{accessions[0]}.{version}"]))
        elif code == "DT":
            entry.locus += re.findall("[0-9]{2}-[A-Z]{3}-[0-9]{4}", text)[-1:]
        elif code == "OS":
            fields += [("SOURCE", lines), ("ORGANISM", [" ".join(lines)])]
        elif code == "OC" and fields and fields[-1][0] == "ORGANISM":
            fields[-1][1].extend(lines)
        elif code == "RN":
            fields.append(("REFERENCE", [text.strip("[]")]))
        elif code == "RP" and (cited := [own for key, own in fields if key == "REFERENCE"]):
            ranges = "; ".join(" to ".join(r) for r in re.findall("([0-9]+)-([0-9]+)", text))
            cited[-1][0] = f"{cited[-1][0]:<2} (bases {ranges})"
        elif code == "RX":
            for source, number in re.findall(r"(\w+); *(\S+?)\.?$", text, re.MULTILINE):
                known = source in _OF_A_REFERENCE
                fields.append((source, [number]) if known else ("REMARK", [f"{source}: {number}"]))
        elif code in ("PR", "DR"):
            links += (re.sub(r"\s*[;:]\s*", ": ", line.rstrip(";."), count=1) for line in lines)
        elif code in ("RA", "RT"):
            if text := text.removesuffix(";").strip('"'):
                fields.append((_KEYWORDS[code], text.split("\n")))
        elif code in _KEYWORDS:
            fields.append((_KEYWORDS[code], lines))
    entry.fields = _in_genbank_order([*entry.fields, *fields], links)


def _in_genbank_order(fields: list[Field], links: list[str]) -> list[Field]:
    ordered: list[Field] = []
    ranks = {keyword: rank for rank, keyword in enumerate(_OF_A_REFERENCE)}
    for _, run in groupby(fields, lambda each: each[0] in ranks):
        ordered += sorted(run, key=lambda each: ranks.get(each[0], 0))
    if links:
        ordered.insert(sum(key in ("ACCESSION", "VERSION") for key, _ in fields), ("DBLINK", links))
    return ordered


def format_embl(records: Sequence[Record]) -> str:
    return "".join(f"{line.rstrip()}\n" for record in records for line in _lines(record))


def _lines(record: Record) -> Iterator[str]:
    genome, header = record.genome, record.header
    version = re.search(r"\.([0-9]+)$", header.accession)
    molecule = header.molecule.rpartition("-")[2] or "DNA"
    yield (
        f"ID   {one_word(genome.name).replace(';', '_')}; {f'SV {version[1]}' if version else ''}; "
        f"{genome.topology}; {'genomic ' if molecule in ('DNA', 'RNA') else ''}{molecule}; STD; "
        f"{division_of(record) or 'UNC'}; {len(genome)} BP."
    )
    for code, text in _header_lines(record):
        if code not in ("OC", "RC", "RP", "RX", "RG", "RA", "RT", "RL"):
            yield "XX"
        yield from coded_lines(code, text)
    yield from body_lines(record)


def body_lines(record: Record) -> Iterator[str]:
    """The features and the sequence."""
    genome = record.genome
    yield from ("XX", "FH   Key             Location/Qualifiers", "FH")
    yield from feature_table(record, "FT")
    counts = {base: genome.sequence.count(base) for base in "ACGT"}
    tally = " ".join(f"{count} {base};" for base, count in counts.items())
    yield "XX"
    yield f"SQ   Sequence {len(genome)} BP; {tally} {len(genome) - sum(counts.values())} other;"
    for before, row in sequence_lines(genome.sequence):
        yield f"     {row:<65}{min(before + 60, len(genome)):>10}"
    yield "//"


def coded_lines(code: str, text: str) -> Iterator[str]:
    return (f"{code}   {line}" for given in text.split("\n") for line in wrap(given, _WIDTH))


def _header_lines(record: Record) -> list[tuple[str, str]]:
    """Line types with their text, in EMBL's order, and each reference's lines together."""
    ranked = []
    references = 0
    for keyword, text in [*header_fields(record), ("DATE", date_of(record))]:
        references += keyword == "REFERENCE"
        for code, line in _translated(keyword, text):
            rank = _ORDER.index(code)
            section = (_ORDER.index("RN"), references) if code[0] == "R" else (rank, 0)
            ranked.append(((*section, rank), code, line))
    return [(code, line) for _, code, line in sorted(ranked, key=lambda each: each[0])]


def _translated(keyword: str, text: str) -> Iterator[tuple[str, str]]:
    if keyword == "ACCESSION":
        yield "AC", " ".join(f"{word};" for word in text.replace(";", "_").split())
    elif keyword == "ORGANISM":
        name, _, lineage = text.partition("\n")
        yield from (("OS", name), ("OC", lineage or "."))
    elif keyword == "REFERENCE":
        yield "RN", f"[{text.partition(' ')[0]}]"
        if ranges := re.findall("([0-9]+) to ([0-9]+)", text):
            yield "RP", ", ".join(map("-".join, ranges))
    elif keyword in ("PUBMED", "MEDLINE"):
        yield "RX", f"{keyword}; {text}."
    elif keyword == "DBLINK":
        if links := re.findall(r"^(.+?): *(.+)$", text.replace(",\n", ", "), re.MULTILINE):
            yield "DR", "\n".join(f"{source}; {number}." for source, number in links)
    elif keyword in ("AUTHORS", "TITLE"):
        yield _CODES[keyword], f"{text};" if keyword == "AUTHORS" else f'"{text}";'
    elif keyword == "DATE" and text:
        yield "DT", text
    elif keyword in _CODES:
        yield _CODES[keyword], text
