"""GFF3 and GTF from any program, miniprot among them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import unquote

from cristae.errors import InputError
from cristae.formats.evidence.codon_blocks import around_shifts
from cristae.formats.evidence.match import (
    EXON,
    INTERGENIC,
    INTRON,
    Basis,
    Block,
    EvidenceMatch,
    Ledger,
    Piece,
    each_line,
    real,
    spliced,
    strand_of,
)
from cristae.formats.evidence.placement import Strandwise
from cristae.formats.evidence.sifting import whole_gene
from cristae.formats.fasta import parse_fasta
from cristae.formats.gff3.implied import with_implied_cds
from cristae.formats.gff3.terms import kind_of
from cristae.formats.gff3.text import GffRow, parse_row, split_fasta
from cristae.formats.records import require_same_sequence
from cristae.formats.text import located
from cristae.genome import Feature, Genome, Part, Span, Strand
from cristae.genome.clade import general_clade
from cristae.genome.grouping import TRANSCRIBED
from cristae.genome.spellings import with_family

AUGUSTUS_PREDICTION = re.compile(r"\A(?:#.*\n){0,5}# This output was generated with AUGUSTUS")

_GENE_ROW = re.compile(r"[ \t](?:gene[ \t]+[0-9]|exon(?:[ \t]+\S+){4}[ \t]+[012][ \t])")
_PHASES = {"0": 0, "1": 1, "2": 2, ".": None}
_MATCHES = {"match", "cdna_match", "est_match", "protein_match", "expressed_sequence_match"}
_RANKED = ("cds", "match_part", "exon", *sorted(_MATCHES), "intron")
"""Of the rows of one transcript, only those of the first of these kinds are used."""
_FRAMING = {
    "gene",
    "mrna",
    "transcript",
    "region",
    "source",
    "start_codon",
    "stop_codon",
    "ncrna_gene",
}
"""Rows that add nothing to those below them, and are neither shown nor counted."""
_KINDS = {kind.lower(): kind for kind in (*TRANSCRIBED, "D_loop")}
_NAMES = ("gene", "gene_name", "name", "label", "gene_id")


class EvidenceRow(NamedTuple):
    """A row laid on its genome, 0-based. The kind and the attributes' keys are in lower case."""

    sequence: str
    source: str
    kind: str
    start: int
    end: int
    strand: Strand | None
    phase: int | None
    attributes: Mapping[str, str]
    line: int


def evidence_row(line: str, number: int, ledger: Ledger) -> EvidenceRow:
    """A line of any dialect. On a circle, an end before the start lies beyond the origin."""
    return _laid(parse_row(line, number, any_dialect=True), ledger)


def _laid(row: GffRow, ledger: Ledger) -> EvidenceRow:
    name, source, kind, first, end, strand, phase, attributes, number = row
    if end < first:
        genome = ledger.find(name)
        if genome and not genome.circular:
            raise InputError(f"the end, {end}, is before the start, {first}")
        end = max(first, end + len(genome)) if genome else first
    if phase not in _PHASES:
        raise InputError(f"a phase is 0, 1, 2 or a dot, not {phase[:40]!r}")
    start, kind, way = first - 1, kind.lower(), strand_of(strand)
    return EvidenceRow._make(
        (name, source, kind, start, end, way, _PHASES[phase], attributes, number)
    )


def evidence_rows(text: str, ledger: Ledger) -> Iterator[EvidenceRow]:
    """The rows of a file, once any sequences in it prove to be the genomes' own."""
    table, fasta = split_fasta(text)
    _require_same_sequences(fasta, ledger)
    skip = ("#", "track ", "browser ")
    if not _GENE_ROW.search(table):
        return each_line(table, lambda line, number: evidence_row(line, number, ledger), skip)
    return _with_implied(each_line(table, partial(parse_row, any_dialect=True), skip), ledger)


def _with_implied(rows: Iterable[GffRow], ledger: Ledger) -> Iterator[EvidenceRow]:
    by_sequence: defaultdict[str, list[GffRow]] = defaultdict(list)
    for row in rows:
        by_sequence[row.seqid].append(row)
    for name, own in by_sequence.items():
        genome = ledger.find(name)
        for row in with_implied_cds(own) if genome and not genome.nuclear else own:
            if parent := row.attributes.get("Parent"):
                row = row._replace(attributes={**row.attributes, "parent": parent})
            with located(line=row.line):
                yield _laid(row, ledger)


def _require_same_sequences(fasta: str, ledger: Ledger) -> None:
    """Rows for another rotation or version of a genome would all be on it, and all be wrong."""
    try:
        records = parse_fasta(fasta, "", on_error=lambda error: None)
    except InputError:
        return  # The section may have only proteins.
    for record in records:
        if genome := ledger.find(record.genome.name):
            require_same_sequence(record.genome, genome)


def read_gff(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    """A match for each transcript or alignment."""
    owners: dict[tuple[str, str], EvidenceRow] = {}
    families: dict[tuple[str, str], list[EvidenceRow]] = defaultdict(list)
    others: dict[tuple[str, str], list[EvidenceRow]] = defaultdict(list)
    echoing = AUGUSTUS_PREDICTION.search(text)
    for row in evidence_rows(text, ledger):
        if echoing and row.source != "AUGUSTUS":
            ledger.drop("a hint that AUGUSTUS repeats in its prediction")
            continue
        kind, get = row.kind, row.attributes.get
        own = get("id") or get("transcript_id") or f"line {row.line}"
        if kind in _RANKED:
            parents = own if kind in _MATCHES else get("parent") or get("transcript_id") or own
            for parent in parents.split(","):
                families[row.sequence, parent].append(row)
        elif kind not in _FRAMING:
            others[row.sequence, own].append(row)
        if kind not in _RANKED or kind in _MATCHES:
            owners.setdefault((row.sequence, own), row)
    for key, rows in others.items():
        exons = [row for row in families.get(key, ()) if row.kind == "exon"]
        blocks = _unwrapped([(row.start, row.end) for row in exons or rows], ledger.find(key[0]))
        owner = owners.get((key[0], rows[0].attributes.get("parent", "")), rows[0])
        ledger.show(key[0], _feature(rows[0], blocks, {**owner.attributes, **rows[0].attributes}))
    for key, family in families.items():
        owner = owners.get(key, family[0])
        if gene := owners.get((key[0], owner.attributes.get("parent", ""))):
            names = {name: text for name, text in gene.attributes.items() if name == "gene"}
            owner = owner._replace(attributes={**names, **owner.attributes})
        kind = min({row.kind for row in family}, key=_RANKED.index)
        rows = [row for row in family if row.kind == kind]
        if owner.kind.endswith("rna") and owner.kind != "mrna":
            continue  # It was counted with its own row.
        if len({row.strand for row in rows}) > 1:
            ledger.drop("lies on both strands")
        elif kind == "intron":
            for row in rows:
                pieces = ((row.start, row.end, INTRON, None),)
                yield EvidenceMatch(
                    key[0], row.line, pieces, row.strand, source=row.source, fences=(EXON, EXON)
                )
        else:
            match = _transcript(rows, owner, ledger.find(key[0]))
            if kind == "cds" and not match.aligned:
                blocks = [piece[:2] for piece in match.pieces if piece[2] is EXON]
                facts = {**rows[0].attributes, **owner.attributes}
                ledger.show(key[0], _feature(rows[0], blocks, facts), hinted=True)
            yield match


def _feature(row: EvidenceRow, blocks: Sequence[Block], facts: Mapping[str, str]) -> Feature:
    """As much as a track shows: the kind, the place and the names."""
    strand = row.strand or Strand.FORWARD
    parts = tuple(Part(Span(*block), strand) for block in sorted(blocks)[::strand])
    name = next(filter(None, map(facts.get, _NAMES)), "")
    said = {"gene": name, "product": facts.get("product"), "note": facts.get("note")}
    qualifiers = tuple((key, unquote(text)) for key, text in said.items() if text)
    feature = Feature(kind_of(_KINDS.get(row.kind, row.kind)), parts, qualifiers)
    return with_family(feature, general_clade())


def _transcript(
    rows: Sequence[EvidenceRow], owner: EvidenceRow, genome: Genome | None
) -> EvidenceMatch:
    first, facts = rows[0], {**rows[0].attributes, **owner.attributes}
    coding, pieces = first.kind == "cds", _pieces(rows, genome)
    if coding and genome and first.strand and facts.get("frameshift", "0") != "0":
        exons = [(row.start, row.end, EXON, row.phase) for row in rows]
        pieces = around_shifts(Strandwise(genome, first.strand), exons)
    if first.kind == "exon":
        # A transcript's outer exons hold its untranslated ends, which are intergenic to the model.
        pieces = tuple(
            (*piece[:2], EXON | INTERGENIC, None) if piece in (pieces[0], pieces[-1]) else piece
            for piece in pieces
        )
    target = facts.get("target", "").split()
    names = (*target[:1], *map(facts.get, _NAMES))
    try:
        identity = real(facts.get("identity", "1").rstrip("%"))
    except InputError as error:
        raise InputError(f"the identity: {error.cause}", line=owner.line) from None
    aligned = bool(target) or first.source == "miniprot"  # Its GTF names no target.
    protein = "protein_match" in (first.kind, owner.kind) or (coding and aligned)
    return EvidenceMatch(
        first.sequence,
        first.line,
        pieces,
        first.strand,
        name=next(filter(None, names), "").partition(".")[0],
        source=first.source,
        identity=identity / 100 if identity > 1 else identity,
        from_start=coding and target[1:2] in ([], ["1"]),
        aligned=aligned,
        transcript=not (coding or protein),
        basis=Basis.PROTEIN if protein else Basis.GENE if coding else None,
    )


def _pieces(rows: Sequence[EvidenceRow], genome: Genome | None) -> tuple[Piece, ...]:
    """Where the rows may or may not meet over the origin, the codons at their ends tell."""
    strand, coding = rows[0].strand, rows[0].kind == "cds"

    def of(blocks: list[Block]) -> tuple[Piece, ...]:
        leading = rows[blocks.index(sorted(blocks)[:: strand or 1][0])]
        pieces = spliced(blocks, strand, leading.phase if coding else None)
        if coding and leading.phase and genome and not genome.nuclear:
            # Some programs write the frame on the genome there.
            unshifted = spliced(blocks, strand, 0)
            return unshifted if whole_gene(unshifted, strand, genome) == unshifted else pieces
        return pieces

    written = [(row.start, row.end) for row in rows]
    pieces = of(unwrapped := _unwrapped(written, genome))
    if genome and coding and unwrapped != written and not whole_gene(pieces, strand, genome):
        return of(written) if whole_gene(of(written), strand, genome) else pieces
    return pieces


def _unwrapped(blocks: list[Block], genome: Genome | None) -> list[Block]:
    """Blocks that leave over half a circle between them meet over the origin instead."""
    if genome is None or not genome.circular or len(blocks) < 2:
        return blocks
    size, ordered = len(genome), sorted(blocks)
    gap, after = max((b[0] - a[1], b[0]) for a, b in pairwise(ordered))
    touching = ordered[0][0] == 0 and ordered[-1][1] == size
    if (gap <= size / 2 and not touching) or ordered[-1][1] > size:
        return blocks
    return [(a + size, b + size) if a < after else (a, b) for a, b in blocks]
