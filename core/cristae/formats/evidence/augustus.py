"""The hints of AUGUSTUS. Rows of one group that adjoin become one complex hint."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from cristae.errors import InputError
from cristae.formats.evidence.gff import EvidenceRow, evidence_rows
from cristae.formats.evidence.match import EXON, INTERGENIC, INTRON, EvidenceMatch, Ledger, real
from cristae.genome import Strand
from cristae.hints import Label

_NOT_EXON, _GENIC = INTRON | INTERGENIC, EXON | INTRON
_KINDS: dict[str, tuple[Label, Label | None]] = {
    **dict.fromkeys(("exonpart", "ep", "cdspart", "cp"), (EXON, None)),
    **dict.fromkeys(("exon", "cds"), (EXON, _NOT_EXON)),
    **dict.fromkeys(("intronpart", "ip"), (INTRON, None)),
    "intron": (INTRON, EXON),
    **dict.fromkeys(("irpart", "utr", "utrpart", "up"), (INTERGENIC, None)),
    **dict.fromkeys(("nonexonpart", "nep"), (_NOT_EXON, None)),
    "genicpart": (_GENIC, None),
}
"""The label of a row's bases, and of the base on each side if the row fixes its ends."""
_FRAMED = ("cds", "cdspart", "cp")
_TRANSCRIBED = ("exonpart", "ep", "exon", "intron")
_SITES = ("start", "stop", "dss", "ass")
_TRANSCRIPT_ENDS = ("tss", "tts")


def read_augustus(text: str, ledger: Ledger) -> Iterator[EvidenceMatch]:
    groups: dict[tuple[str, str, str, Strand | None], list[EvidenceRow]] = defaultdict(list)
    for row in evidence_rows(text, ledger):
        group = row.attributes.get("grp") or row.attributes.get("group")
        if row.kind in _SITES:
            yield _site(row)
        elif row.kind in _TRANSCRIPT_ENDS:
            ledger.drop("an end of a transcript, which is not predicted")
        elif row.kind not in _KINDS:
            raise InputError(f"{row.kind[:40]!r} is not a type of AUGUSTUS hint", line=row.line)
        elif group:
            groups[row.sequence, _source(row), group, row.strand].append(row)
        else:
            yield _chain([row])
    for rows in groups.values():
        chains: list[list[EvidenceRow]] = []
        by_end: dict[int, list[EvidenceRow]] = {}
        for row in sorted(rows, key=lambda row: row.start):
            chain = by_end.pop(row.start, [])
            if not chain:
                chains.append(chain)
            chain.append(row)
            by_end[row.end] = chain
        yield from map(_chain, chains)


def _source(row: EvidenceRow) -> str:
    return row.attributes.get("src") or row.attributes.get("source", "")


def _weight(row: EvidenceRow) -> float:
    try:
        return real(row.attributes.get("mult", "1"))
    except InputError as error:
        raise InputError(f"mult=: {error.cause}", line=row.line) from None


def _chain(rows: Sequence[EvidenceRow]) -> EvidenceMatch:
    first = rows[0]
    pieces = tuple(
        (r.start, r.end, _KINDS[r.kind][0], r.phase if r.strand and r.kind in _FRAMED else None)
        for r in rows
    )
    return EvidenceMatch(
        first.sequence,
        first.line,
        pieces,
        first.strand,
        source=_source(first),
        weight=min(map(_weight, rows)),
        fences=(_KINDS[first.kind][1], _KINDS[rows[-1].kind][1]),
        transcript=all(row.kind in _TRANSCRIBED for row in rows),
    )


def _site(row: EvidenceRow) -> EvidenceMatch:
    """A site that lacks a strand, or is given as a range, says only what its bases may be."""
    codon = row.kind in ("start", "stop")
    exact = row.end - row.start == (3 if codon else 1)
    vague = EXON | INTERGENIC if codon else _GENIC
    label = (EXON if codon else INTRON) if exact else vague
    phase = 0 if codon and exact and row.strand else None
    pieces = ((row.start, row.end, label, phase),)
    source, weight = _source(row), _weight(row)
    match = EvidenceMatch(row.sequence, row.line, pieces, row.strand, source=source, weight=weight)
    if not (exact and row.strand):
        return match
    left = (row.kind in ("start", "dss")) == (row.strand is Strand.FORWARD)
    if codon:
        return match._replace(ends=(left, not left))
    return match._replace(fences=(EXON, None) if left else (None, EXON))
