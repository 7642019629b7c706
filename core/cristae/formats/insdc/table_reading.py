"""Reading NCBI's five-column feature table, which has no sequence of its own."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from cristae.errors import InputError
from cristae.formats.coding import with_named_genes
from cristae.formats.dna import parse_code
from cristae.formats.names import listing, name_matcher
from cristae.formats.text import located, numbered_lines
from cristae.genome import Feature, Genome, Qualifier, Record
from cristae.genome.grouping import grouped
from cristae.genome.suspicion import LOW_QUALITY
from cristae.genome.translation import edited_bases, translate

MINUS = "minus"
"""In the sixth column, the strand of a feature of one base."""
ALSO_TRANS_SPLICED = "trans-splicing, "
"""Before another exception, it stands for /trans_splicing."""
AT_A_SPLICE_SITE = "nonconsensus splice site"
"""The exception that lets a CDS be open at an intron's end. It says nothing of the protein."""
OF_A_GAP = ("gap_type", "within scaffold"), ("linkage_evidence", "unspecified")
"""With these, an assembly_gap says no more than a gap, which NCBI does not take in a table."""

_INTERVAL = re.compile(
    rf"([<>]?)([0-9]{{1,12}})(\^?)\s+([<>]?)([0-9]{{1,12}})(?:\s+(\S+)(\s+{MINUS})?)?"
)
_HEADER = re.compile(r">Features?\s+(\S+).*", re.IGNORECASE)
_MFANNOT_CONTIG = re.compile("C_([0-9]+)")


@dataclass
class TableFeature:
    """A feature with its intervals as INSDC's text, from 5' to 3'."""

    kind: str
    line: int
    intervals: list[str] = field(default_factory=list)
    qualifiers: list[Qualifier] = field(default_factory=list)

    def on(self, genome: Genome) -> Feature:
        intervals = self.intervals
        if any(each.startswith("complement") for each in intervals):
            # One base shows no direction, so it takes that of the others.
            intervals = [f"complement({each})" if each.isdigit() else each for each in intervals]
        location = f"join({','.join(intervals)})" if len(intervals) > 1 else intervals[0]
        kind, qualifiers = self.kind, self.qualifiers
        if kind == "assembly_gap" and tuple(qualifiers[-2:]) == OF_A_GAP:
            kind, qualifiers = "gap", qualifiers[:-2]
        with located(line=self.line):
            return Feature.parse(kind, location, genome, qualifiers)


def split_features(text: str) -> dict[str, list[TableFeature]]:
    """The entries by the names of their sequences."""
    tables: dict[str, list[TableFeature]] = {}
    entries: list[TableFeature] = []
    for number, line in numbered_lines(text):
        line = line.strip()
        found = _INTERVAL.fullmatch(line)
        if header := _HEADER.fullmatch(line):
            entries = tables.setdefault(header[1], [])
        elif found and (found[6] or entries):
            if found[6]:
                entries.append(TableFeature(found[6], number))
            place = _location(*found.groups()[:5])
            turned = found[7] and not place.startswith("complement")
            entries[-1].intervals.append(f"complement({place})" if turned else place)
        elif entries and re.match(r"[A-Za-z]\w*(\s|$)", line):
            key, *value = line.split(None, 1)
            if key == "exception" and value and value[0].startswith(ALSO_TRANS_SPLICED):
                entries[-1].qualifiers.append(("trans_splicing", None))
                value = [value[0].removeprefix(ALSO_TRANS_SPLICED)]
            if key == "exception" and value and value[0].endswith(AT_A_SPLICE_SITE):
                value = [value[0].removesuffix(AT_A_SPLICE_SITE).rstrip(", ")]
                if not value[0]:
                    continue
            if [key, *value] == ["gene", "-"]:  # It is in no gene, though one lies around it.
                continue
            qualifier = key, value[0] if value else None
            low = qualifier == ("exception", LOW_QUALITY[1])
            entries[-1].qualifiers.append(LOW_QUALITY if low else qualifier)
        elif not line.startswith("#"):
            cause = "a line of a feature table has two positions and a key, or a qualifier"
            raise InputError(f"{cause}, not {line[:40]!r}", line=number)
    return tables


def _location(opens: str, first: str, between: str, closes: str, last: str) -> str:
    if between:
        return f"{first}^{last}"
    if first == last and not (opens or closes):
        return first
    if backward := int(first) > int(last):
        opens, first, closes, last = closes, last, opens, first
    text = f"{'<' if opens else ''}{first}..{'>' if closes else ''}{last}"
    return f"complement({text})" if backward else text


def sequence_meant(name: str, names: Sequence[str]) -> str | None:
    """MFannot calls the sequences C_0, C_1 and so on, in the order of its input."""
    meant = name_matcher(names)
    if found := meant(name) or meant(name.strip("|").split("|")[-1]):
        return found
    contig = _MFANNOT_CONTIG.fullmatch(name)
    return names[int(contig[1])] if contig and int(contig[1]) < len(names) else None


def with_table(text: str, records: Sequence[Record]) -> list[Record]:
    """The records, each with the table's features for its sequence in place of its own."""
    by_name = {record.genome.name: record for record in records}
    for title, entries in split_features(text).items():
        name = sequence_meant(title, list(by_name))
        if name is None:
            cause = f"this feature table is for {title!r}, which is not among the sequences"
            raise InputError(f"{cause}: {listing(by_name)}")
        genome = by_name[name].genome
        features = tuple(entry.on(genome) for entry in entries)
        if code := next(filter(None, (each.get("transl_table") for each in features)), None):
            genome = replace(genome, code=genome.code or parse_code(code))
        record = replace(by_name[name], genome=genome, features=features)
        by_name[name] = _with_edited_proteins(with_named_genes(record))
    return list(by_name.values())


def _with_edited_proteins(record: Record) -> Record:
    """A table has no /translation, and a CDS alone does not know of its edit sites."""
    genome, features = record.genome, list(record.features)
    if not (genome.code and any(each.has("exception") for each in features)):
        return record
    for cds in grouped(features, genome, record.clade):
        if cds.codes and not cds.has("translation") and edited_bases(cds, genome):
            protein = translate(cds, genome).removesuffix("*")
            features[cds.rank] = features[cds.rank].with_qualifier("translation", protein)
    return replace(record, features=tuple(features))
