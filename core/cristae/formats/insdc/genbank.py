"""Reading GenBank. EMBL is read into the same entries."""

import re
from collections import Counter
from collections.abc import Sequence

from cristae.errors import InputError
from cristae.formats.coding import organism_of, require_frame, with_named_genes
from cristae.formats.dna import join_bases, parse_code, soft_masked
from cristae.formats.insdc.genbank_text import FlatEntry, split_entries
from cristae.formats.names import MOST_RECORDS, OnError, distinct_records, one_word
from cristae.formats.text import located, require_within
from cristae.genome import Feature, Genome, Header, Record

_LOCUS = re.compile(r"(.*?) ?([0-9]{1,12}) ?(bp|aa)\b(.*)", re.IGNORECASE)
_FACTS = (r"\S*NA", "(?!.NA)[A-Z]{3}", "[0-9]{2}-[A-Z]{3}-[0-9]{4}")
"""The molecule, division and date, among the words after a LOCUS line's length."""


def parse_genbank(text: str, default_name: str, *, on_error: OnError = None) -> list[Record]:
    """The records of GenBank text, each named by its LOCUS line."""
    require_within(text.count("\nLOCUS") + 1, MOST_RECORDS, "records")
    return records_of_entries(split_entries(text), default_name, on_error)


def records_of_entries(
    entries: Sequence[FlatEntry], default_name: str, on_error: OnError
) -> list[Record]:
    numbered = ((entry.line, entry) for entry in entries)
    return distinct_records(numbered, lambda entry: _record(entry, default_name), on_error)


def _record(entry: FlatEntry, default_name: str) -> Record:
    with located(line=entry.line):
        genome = _genome(entry, default_name)
    features = []
    for each in entry.features:
        with located(line=each.line):
            features.append(Feature.parse(each.kind, each.location, genome, each.unquoted()))
            require_frame(features[-1])  # Here a bad CDS can still be told by its line.
    organism = organism_of(features) or next(iter(entry.get("ORGANISM")), "")
    organism = organism if organism.strip(". ") else ""
    return with_named_genes(Record(genome, None, organism, features, _header(entry)))


def _header(entry: FlatEntry) -> Header:
    found = _LOCUS.fullmatch(" ".join(entry.locus))
    words = found[4].split() if found else []
    facts = (next((word for word in words if re.fullmatch(fact, word)), "") for fact in _FACTS)
    fields = (
        (key, "\n".join(lines).rstrip()) for key, lines in entry.fields if key != "DEFINITION"
    )
    return Header(tuple(fields), *facts)


def _genome(entry: FlatEntry, default_name: str) -> Genome:
    locus = " ".join(entry.locus)
    found = _LOCUS.fullmatch(locus)
    name, length, unit, rest = found.groups() if found else (locus.split(" ")[0], "", "", locus)
    if unit.lower() == "aa":
        raise InputError(f"{name} is a protein record, and DNA is needed")
    dna = join_bases(name, entry.sequence)
    if found and found.end(1) == found.start(2) and length.endswith(str(len(dna))):
        # A long name has run into the length, and any digits at its end have gone with it.
        name, length = name + length.removesuffix(str(len(dna))), str(len(dna))
    name = one_word(name or default_name)
    if not (dna or entry.locus):
        raise InputError("this has features but no sequence; save the whole entry, with its bases")
    if not dna:
        raise InputError(f"{name} has no sequence; from NCBI, download it as GenBank (full)")
    if length and int(length) != len(dna):
        cut = "" if entry.closed else "; the file seems cut short"
        raise InputError(f"{name} should have {length} bases but has {len(dna)}{cut}")
    codes = Counter(
        parse_code(stated, feature.line)
        for feature in entry.features
        for key, stated in feature.unquoted()
        if key == "transl_table" and stated
    )
    return Genome(
        name,
        dna,
        circular="linear" not in rest.lower().split(),
        code=codes.most_common(1)[0][0] if codes else None,
        description=" ".join(entry.get("DEFINITION")).removesuffix("."),
        repeats=soft_masked(dna),
    )
