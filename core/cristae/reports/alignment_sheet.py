"""Lays a gene and its relatives out as a sheet."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cristae.alignment.multiple import GAP
from cristae.curation.genome_set.families import Aligned, Copy, Homologues
from cristae.curation.genome_set.lineages import protein_lineages, rrna_lineages, trna_lineages
from cristae.curation.genome_set.members import GeneKind, Member
from cristae.curation.genome_set.review import SetReview
from cristae.curation.genome_set.rows import SequenceRow
from cristae.curation.genome_set.titles import titles_of
from cristae.formats.trained.shipped import shipped_rna_library
from cristae.models import Model
from cristae.reports.sheet import INTRON_PARTS, AlignmentSheet, Shade, SheetLine
from cristae.reports.wording import position_text

MOST_LINEAGES = 5
_NEAR_THE_START = 30
"""Residues into a gene beyond which only ATG is offered as its start."""
_CONSERVED = 0.6
"""The share of the rows that must have a letter for it to be shaded."""


def sheet_for(review: SetReview, family: Homologues, row: int, model: Model) -> AlignmentSheet:
    """A member's gene with its versions in the other genomes, and the proteins that were loaded.

    With none of those, it has the nearest lineages that the model knows.
    """
    copy = family.copies[row]
    assert copy.index is not None
    member = review.members[copy.index]
    counts = Counter(each.genome.name for each in family.copies)
    titles = _titles(review, family, counts)
    others = _loaded_proteins(member, family)
    if not others and len(counts) == 1:
        others = _lineages(member, copy, model)
    aligned = Aligned([*family.aligned.rows, *others.values()]) if others else family.aligned
    return sheet_of(aligned, [*titles, *others], family.copies, row)


def _titles(review: SetReview, family: Homologues, counts: Counter[str]) -> list[str]:
    """A genome's several copies are told apart by their places."""
    documents = [each.document for each in (*review.members, *review.relatives)]
    names = dict(zip((each.genome.name for each in documents), titles_of(documents), strict=True))
    titles = []
    for copy in family.copies:
        name, place = copy.genome.name, position_text(copy.gene.feature.span.start, copy.genome)
        titles.append(f"{names[name]}, at {place}" if counts[name] > 1 else names[name])
    return titles


def _loaded_proteins(member: Member, family: Homologues) -> dict[str, SequenceRow]:
    if family.kind is not GeneKind.PROTEIN:
        return {}
    document, known = member.document, {each.row.own[1:] for each in family.copies}
    own = {n: p for n, p in document.proteins if member.clade.family_of(n) == family.name}
    accepted = (p for name, p in document.accepted if name == family.name and p[1:] not in known)
    own |= {f"accepted elsewhere, {number}": each for number, each in enumerate(accepted, 1)}
    return {name: SequenceRow.of_protein(protein) for name, protein in own.items()}


def _lineages(member: Member, copy: Copy, model: Model) -> dict[str, SequenceRow]:
    name, kind = copy.gene.name, copy.gene.kind
    rows = protein_lineages(model, name) if kind is GeneKind.PROTEIN else []
    if kind is GeneKind.RRNA:
        rows = rrna_lineages(shipped_rna_library(), member.clade, name)
    elif kind is GeneKind.TRNA:
        rows = trna_lineages(shipped_rna_library(), member.clade, copy.row.own)
    alike = Aligned([copy.row, *rows]).identities(0)[1:]
    nearest = np.argsort(-alike, kind="stable")[:MOST_LINEAGES]
    return {f"model's lineage {number}": rows[at] for number, at in enumerate(nearest, 1)}


def sheet_of(
    aligned: Aligned, titles: Sequence[str], copies: Sequence[Copy], first: int
) -> AlignmentSheet:
    """With the row `first` on top, and then the most alike. Only the first rows have `copies`."""
    identities = aligned.identities(first)
    order = sorted(range(len(titles)), key=lambda at: (at != first, -identities[at]))
    rows = [aligned.rows[at] for at in order]
    places, inside, letters = (
        each[order] for each in (aligned.places, aligned.inside, aligned.letters)
    )
    consensus, conservation = _commonest(letters, inside)

    cells = np.where(places == GAP, Shade.BLANK, Shade.FLANK).astype(np.uint8)
    begun, unended = inside.cumsum(axis=1) > 0, inside[:, ::-1].cumsum(axis=1)[:, ::-1] > 0
    cells[begun & unended] = Shade.GAP
    cells[inside] = Shade.PLAIN
    cells[inside & (letters == consensus) & (conservation >= _CONSERVED)] = Shade.CONSERVED
    cells[inside & (letters == ord("*"))] = Shade.STOP
    letters = np.where(cells == Shade.BLANK, ord(" "), letters).astype(np.uint8)
    starts = np.zeros(places.shape, bool)
    for line, (at, row) in enumerate(zip(order, rows, strict=True)):
        starts[line, aligned.columns[at][_likely_starts(row)]] = True
        if row.protein and row.own and (row.first in row.starts or not row.bases):
            column = aligned.start_columns[at]
            cells[line, column], letters[line, column] = Shade.START, ord("M")

    introns = [
        (line, number, aligned.column(at, before // row.width), before % row.width)
        for line, (at, row) in enumerate(zip(order, rows, strict=True))
        for number, before in enumerate(row.introns)
    ]
    sites = sorted({(min(column, places.shape[1]), phase) for _, _, column, phase in introns})
    gaps = np.repeat([column for column, _ in sites], INTRON_PARTS).astype(int)

    def widened(table: np.ndarray, filling: int | list[int]) -> np.ndarray:
        return np.insert(table, gaps, filling, axis=-1)

    parts = widened(np.full(places.shape[1], GAP), list(range(INTRON_PARTS)) * len(sites))
    firsts = dict(zip(sites, np.flatnonzero(parts == 0).tolist(), strict=True))
    last = places.shape[1]
    letters, cells, places = widened(letters, ord(" ")), widened(cells, 0), widened(places, GAP)
    for line, number, column, phase in introns:
        at = firsts[min(column, last), phase]
        own = line, slice(at, at + INTRON_PARTS)
        letters[own] = list(f"[{phase if rows[line].protein else 'i'}]".encode())
        cells[own], places[own] = Shade.INTRON, number
    lines = tuple(
        SheetLine(
            titles[at],
            aligned.rows[at],
            float(identities[at]),
            copies[at] if at < len(copies) else None,
        )
        for at in order
    )
    profile = widened(consensus, ord(" ")), widened(conservation, 0)
    return AlignmentSheet(lines, letters, cells, places, parts, widened(starts, False), *profile)


def _likely_starts(row: SequenceRow) -> list[int]:
    """Some codes have eight start codons, which would mark a tenth of a gene."""
    last = row.first + _NEAR_THE_START
    return [at for at in row.starts if at <= last or row.bases.startswith("ATG", 3 * at)]


def _commonest(letters: np.ndarray, inside: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A lone row conserves nothing."""
    width = letters.shape[1]
    known = inside & (letters != ord("X"))
    counts = np.bincount((np.arange(width) * 128 + letters)[known], minlength=128 * width)
    counts = counts.reshape(width, 128)
    most = counts.max(axis=1)
    consensus = np.where(most > 0, counts.argmax(axis=1), ord(" ")).astype(np.uint8)
    return consensus, most / len(letters) if len(letters) > 1 else np.zeros(width)
