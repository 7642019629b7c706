"""FASTA: genomes in and out, and the proteins and coding sequences of their genes."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cristae.errors import InputError
from cristae.formats.dna import join_bases, parse_code
from cristae.formats.names import gene_ids, require_distinct
from cristae.formats.text import located, numbered_lines
from cristae.genome import Gene, Genome, Record, genetic_code

_WIDTH = 60
_KEY = r"\s*(topology|mgcode|gcode)\s*=\s*"
_MODIFIER = re.compile(rf"\[{_KEY}([^\]]*)\]|[;\s]{_KEY}(\w*);?", re.IGNORECASE)
# An MFannot masterfile is FASTA with comment lines, and with ! for a mark between two bases.
_MASTERFILE = re.compile(r"^;\s+G-\S+ (==>|<==) ", re.MULTILINE)
_ORGANISM = re.compile(r"\[\s*organism\s*=((?:[^\[\]]|\[[^\]]*\])*)\]", re.IGNORECASE)


class Header(NamedTuple):
    """`modifiers` holds the topology and codes, which are taken out of the description."""

    name: str
    description: str
    modifiers: dict[str, str]


def parse_header(text: str) -> Header:
    """What follows the > of a header line."""
    modifiers = {
        (found[1] or found[3]).lower(): (found[2] or found[4] or "").strip().lower()
        for found in _MODIFIER.finditer(text)
    }
    name, *words = _MODIFIER.sub(" ", text).split() or [""]
    return Header(name, " ".join(words), modifiers)


def parse_fasta(text: str, default_name: str, *, first_line: int = 1) -> list[Record]:
    """The records of FASTA text. A sequence without a name gets `default_name`."""
    if _MASTERFILE.search(text):
        text = text.replace("!", "")
    entries: list[tuple[int, str, list[tuple[int, str]]]] = []
    for number, line in numbered_lines(text, first_line):
        line = line.lstrip()
        if line.startswith(">"):
            entries.append((number, line[1:], []))
        elif not line.startswith((";", "#")) and line != "//":
            if not entries:
                entries.append((number, "", []))
            entries[-1][2].append((number, line))
    records = [_record(*entry, default_name) for entry in entries]
    require_distinct((r.genome.name, entry[0]) for r, entry in zip(records, entries, strict=True))
    return records


def _record(line: int, title: str, lines: list[tuple[int, str]], default_name: str) -> Record:
    name, description, modifiers = parse_header(title)
    name = name or _one_word(default_name)
    topology = modifiers.get("topology", "circular")
    if topology not in ("circular", "linear"):
        raise InputError(f"the topology is circular or linear, not {topology!r}", line=line)
    stated = modifiers.get("mgcode", modifiers.get("gcode"))
    code = None if stated is None else parse_code(stated, line)
    with located(line=line):
        genome = Genome(name, join_bases(name, lines), topology == "circular", code, description)
    organism = _ORGANISM.search(description)
    return Record(genome, organism=organism[1].strip() if organism else "")


def format_genomes(genomes: Sequence[Genome]) -> str:
    """Sequences, with topology and code in each header."""
    entries = []
    for genome in genomes:
        code = "" if genome.code is None else f"[mgcode={genome.code}]"
        title = f"{genome.description} [topology={genome.topology}] {code}"
        entries.append(_entry(_one_word(genome.name), title, genome.sequence))
    return "".join(entries)


def format_proteins(records: Sequence[Record]) -> str:
    """Each gene's translation under its genome's code, without the stop."""
    entries = []
    for identifier, gene, genome in _genes(records):
        if genome.code is None:
            raise InputError(f"{genome.name} has no genetic code, so it cannot be translated")
        protein = gene.protein(genome, genetic_code(genome.code))
        entries.append(_entry(identifier, _title(gene, genome), protein))
    return "".join(entries)


def format_cds(records: Sequence[Record]) -> str:
    """Each gene's spliced coding sequence, with the stop codon."""
    entries = []
    for identifier, gene, genome in _genes(records):
        frame = f" [codon_start={gene.phase + 1}]" if gene.phase else ""
        entries.append(_entry(identifier, _title(gene, genome) + frame, gene.cds(genome)))
    return "".join(entries)


def _genes(records: Sequence[Record]) -> Iterator[tuple[str, Gene, Genome]]:
    for record, identifiers in zip(records, gene_ids(records), strict=True):
        for identifier, gene in zip(identifiers, record.genes, strict=True):
            yield identifier, gene, record.genome


def _title(gene: Gene, genome: Genome) -> str:
    ends = ",".join(["5'"] * gene.partial_start + ["3'"] * gene.partial_stop)
    modifiers = {"gene": gene.name, "transl_table": genome.code, "partial": ends}
    return " ".join(f"[{key}={value}]" for key, value in modifiers.items() if value)


def _one_word(name: str) -> str:
    return "_".join(name.split())


def _entry(name: str, title: str, letters: str) -> str:
    lines = [letters[at : at + _WIDTH] for at in range(0, len(letters), _WIDTH)]
    return "\n".join([">" + " ".join([name, *title.split()]), *lines, ""])
