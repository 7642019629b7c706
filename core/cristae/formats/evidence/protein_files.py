"""The user's own proteins, from FASTA or from a relative's annotated record."""

import re
from collections.abc import Iterable, Iterator

from cristae.errors import InputError
from cristae.formats.fasta import fasta_entries
from cristae.formats.proteins import proteins_of
from cristae.formats.records import read_annotated
from cristae.formats.text import FilePath, located, read_text, stem_of
from cristae.genome import Record
from cristae.genome.clade import clade_for, general_clade

_STATED_GENE = re.compile(r"\[gene=([^\[\]]+)\]|\bGN=(\S+)")
_LAYOUT = re.compile(r"[\s0-9.\u200b-]+")
_STRAY = re.compile("[^A-Za-z]")
_LETTERS_ONLY = re.compile(r"[A-Za-z0-9*\s]+")
_ANNOTATION = re.compile(r"^\s*(LOCUS|ID)\s|^##gff", re.MULTILINE)
_ONLY_BASES = re.compile("[ACGTUN]+")
_UNNAMED = re.compile("hypothetical|unnamed|unknown|^orf$", re.IGNORECASE)


def read_proteins(path: FilePath) -> dict[str, str]:
    """Proteins by name; a conserved one has its family's. Of one name, the first is kept."""
    text = read_text(path)
    fasta = text.lstrip().startswith((">", ";")) or _LETTERS_ONLY.fullmatch(text)
    with located(path):
        if fasta and not _ANNOTATION.match(text):
            return _by_name(_of_fasta(text, stem_of(path)))
        records = read_annotated(path)
        if proteins := _by_name(each for record in records for each in _of_record(record)):
            return proteins
        raise InputError("this record has no CDS with a translation or a genetic code")


def _by_name(proteins: Iterable[tuple[str, str]]) -> dict[str, str]:
    kept: dict[str, str] = {}
    for name, protein in proteins:
        kept.setdefault(name, protein)
    return kept


def _of_fasta(text: str, default_name: str) -> Iterator[tuple[str, str]]:
    if not (entries := fasta_entries(text)):
        raise InputError("the file has only comments")
    for number, title, lines in entries:
        name = _name(title or default_name)
        protein = "".join(_LAYOUT.sub("", line) for _, line in lines).rstrip("*")
        if stray := _STRAY.search(protein):
            cause = f"{name} has {stray[0]!r} at position {stray.end()}, which is no amino acid"
            raise InputError(cause, line=number)
        if not protein:
            raise InputError(f"{name} has no sequence", line=number)
        if _ONLY_BASES.fullmatch(protein.upper()):
            raise InputError(f"{name} looks like DNA, and proteins are needed", line=number)
        yield name, protein.upper()


def _name(title: str) -> str:
    """The stated gene, else a family that the first word or the description names, else that."""
    clade = general_clade()
    if stated := _STATED_GENE.search(title):
        name = (stated[1] or stated[2]).strip()
        return clade.family_of(name) or name
    first, *rest = title.split()
    description = re.split(r" ?[\[(]| OS=", " ".join(rest))[0]
    return clade.family_of(first) or clade.family_of_product(description) or first


def _of_record(record: Record) -> Iterator[tuple[str, str]]:
    """Without the ORFs of introns, whose hints would pull the host's gene apart."""
    genome, clade = record.genome, clade_for(record.header.taxonomy, record.genome.code)
    introns = [intron for gene in record.genes if gene.name in clade for intron in gene.introns]
    for name, cds in proteins_of(record):
        protein = cds.get("translation").upper().rstrip("*")
        spans = [part.span for part in cds.local_parts]
        nested = any(genome.overlap(span, intron) for span in spans for intron in introns)
        if protein and (clade.family_of(name) or not nested):
            # Many share a product such as "hypothetical protein", which is no name.
            unnamed = " " in name or _UNNAMED.search(name)
            yield f"orf{len(protein)}" if unnamed else name, protein
