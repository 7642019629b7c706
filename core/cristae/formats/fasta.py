"""FASTA: genomes in and out, and the proteins and coding sequences of their genes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from cristae.errors import InputError
from cristae.formats.dna import join_bases, parse_code, soft_masked
from cristae.formats.drafts.titles import is_circular
from cristae.formats.names import (
    MOST_RECORDS,
    Identifiers,
    OnError,
    distinct_records,
    one_word,
)
from cristae.formats.proteins import proteins_of
from cristae.formats.text import located, numbered_lines, require_within
from cristae.genome import Feature, Genome, Record
from cristae.genome.remote import records_named, whole_bases

_WIDTH = 60
_KEY = r"\s*(topology|mgcode|gcode)\s*=\s*"
_MODIFIER = re.compile(rf"\[{_KEY}([^\[\]]*)\]|[;\s]{_KEY}(\w*);?", re.IGNORECASE)
# An MFannot masterfile is FASTA with comment lines, and with ! for a mark between two bases.
_MASTERFILE = re.compile(r"^;+\s*G-\S+\s+(==>|<==)", re.MULTILINE)
_ORGANISM = re.compile(r"\[\s*org(?:anism)?\s*=((?:[^\[\]]|\[[^\]]*\])*)\]", re.IGNORECASE)


class FastaEntry(NamedTuple):
    """A header's line number and what follows its >, and the numbered lines below it."""

    line: int
    title: str
    lines: list[tuple[int, str]]

    @property
    def name(self) -> str:
        return next(iter(self.title.split()), "")


def fasta_entries(
    text: str, comments: tuple[str, ...] = (";", "#"), *, first_line: int = 1, end: str = ""
) -> list[FastaEntry]:
    """In any alphabet. Lines before the first header have no title; a line `end` is passed over."""
    entries: list[FastaEntry] = []
    for number, line in numbered_lines(text, first_line):
        line = line.lstrip()
        if line.startswith(">"):
            entries.append(FastaEntry(number, line[1:].strip(), []))
        elif not line.startswith(comments) and line != end:
            if not entries:
                entries.append(FastaEntry(number, "", []))
            entries[-1].lines.append((number, line))
    return entries


def parse_header(text: str) -> tuple[str, str, dict[str, str]]:
    """A title's name and description, and the topology and codes that are taken out of it."""
    text = " ".join(text.split())
    modifiers = {
        (found[1] or found[3]).lower(): (found[2] or found[4] or "").strip().lower()
        for found in _MODIFIER.finditer(text)
    }
    name, *words = _MODIFIER.sub(" ", text).split() or [""]
    return name, " ".join(words), modifiers


def parse_fasta(
    text: str, default_name: str, *, first_line: int = 1, on_error: OnError = None
) -> list[Record]:
    """The records of FASTA text. A sequence without a name gets `default_name`."""
    require_within(text.count("\n>") + 1, MOST_RECORDS, "records")
    if _MASTERFILE.search(text):
        text = text.replace("!", "")
    numbered = ((each.line, each) for each in fasta_entries(text, first_line=first_line, end="//"))
    return distinct_records(numbered, lambda entry: _record(*entry, default_name), on_error)


def _record(line: int, title: str, lines: list[tuple[int, str]], default_name: str) -> Record:
    name, description, modifiers = parse_header(title)
    name = name or one_word(default_name)
    topology = modifiers.get("topology", "linear" if is_circular(title) is False else "circular")
    if topology not in ("circular", "linear"):
        raise InputError(f"the topology is circular or linear, not {topology!r}", line=line)
    stated = modifiers.get("mgcode", modifiers.get("gcode"))
    code = None if stated is None else parse_code(stated, line)
    with located(line=line):
        dna, circular = join_bases(name, lines), topology == "circular"
        genome = Genome(name, dna, circular, code, description, repeats=soft_masked(dna))
    organism = _ORGANISM.search(description)
    return Record(genome, organism=organism[1].strip().strip('"') if organism else "")


def format_genomes(genomes: Sequence[Genome]) -> str:
    """Sequences, with topology and code in each header."""
    entries = []
    for genome in genomes:
        code = "" if genome.code is None else f"[mgcode={genome.code}]"
        title = f"{genome.description} [topology={genome.topology}] {code}"
        entries.append(format_entry(genome.name, title, genome.sequence))
    return "".join(entries)


def format_proteins(records: Sequence[Record]) -> str:
    """Each translation under its genome's code, without the stop.

    A CDS with an exception, such as RNA editing, has the protein that its record states.
    """
    entries = []
    for identifier, title, cds, genome in _coding_sequences(records):
        if not cds.get("translation"):
            raise InputError(f"{genome.name} has no genetic code, so it cannot be translated")
        entries.append(format_entry(identifier, title, cds.get("translation")))
    return "".join(entries)


def format_cds(records: Sequence[Record]) -> str:
    """Each spliced coding sequence, with the stop codon."""
    entries, others = [], {other.name: other for each in records for other in each.others}
    others |= {each.genome.name: each.genome for each in records}
    for identifier, title, cds, genome in _coding_sequences(records):
        if (frame := cds.get("codon_start")) not in ("", "1"):
            title += f" [codon_start={frame}]"
        named = (others[name] for name in records_named(cds) if name in others)
        entries.append(
            format_entry(identifier, title, whole_bases(cds, genome, named) or cds.bases(genome))
        )
    return "".join(entries)


def _coding_sequences(records: Sequence[Record]) -> Iterator[tuple[str, str, Feature, Genome]]:
    identifiers = Identifiers(records)
    for record in records:
        genome = record.genome
        for name, cds in proteins_of(record):
            ends = ",".join(compress(("5'", "3'"), (cds.partial_start, cds.partial_stop)))
            facts = {"gene": name, "transl_table": cds.get("transl_table"), "partial": ends}
            yield identifiers.claim(genome, name), _bracketed(facts), cds, genome


def _bracketed(modifiers: Mapping[str, object]) -> str:
    return " ".join(f"[{key}={value}]" for key, value in modifiers.items() if value)


def format_entry(name: str, title: str, letters: str) -> str:
    lines = [letters[at : at + _WIDTH] for at in range(0, len(letters), _WIDTH)]
    return "\n".join([">" + " ".join([one_word(name), *title.split()]), *lines, ""])
