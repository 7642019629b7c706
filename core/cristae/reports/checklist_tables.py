"""The checklist and the matches of ORFs, as tables and as alignments. Positions count from 1."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from cristae.formats.cells import tab_separated
from cristae.reports.wording import counted

if TYPE_CHECKING:
    from cristae.curation.checklist.candidates import Candidate
    from cristae.curation.checklist.matches import FamilyMatch
    from cristae.curation.checklist.tally import Item
    from cristae.genome import Genome

_MATCH = "residues identity coverage strength"
CHECKLIST_COLUMNS = f"genome gene kind expected state source location remark {_MATCH}"
MATCH_COLUMNS = f"genome query location family {_MATCH}"
Cells = Sequence[object]

_NO_MATCH = ("",) * len(_MATCH.split())
_MOST_OF_A_FAMILY = 0.7


def source_text(item: Item) -> str:
    """Whether its features are annotated already, or only predicted."""
    sources = {"predicted" if each.predicted else "annotated" for each in item.features}
    return " and ".join(sorted(sources))


def tally_text(items: Sequence[Item]) -> str:
    """As "12 of 13 protein genes, 2 of 2 rRNAs, tRNAs for 20 of 20 amino acids"."""
    words = {"CDS": "{} protein genes", "rRNA": "{} rRNAs", "tRNA": "tRNAs for {} amino acids"}
    shares = []
    for kind, text in words.items():
        if own := [each for each in items if each.kind == kind and each.usual]:
            there = sum(bool(each.features) and not each.lacking for each in own)
            shares.append(text.format(f"{there} of {len(own)}"))
    if more := sum(not each.usual for each in items):
        shares.append(f"and {counted(more, 'rarer gene')}")
    return ", ".join(shares)


def advice_text(candidate: Candidate) -> str:
    """What to bear in mind before an ORF takes the family's name."""
    match = candidate.match
    if not candidate.nameable:
        return "Too weak to name a gene by, so it stays an ORF."
    if not match.names:
        return "The match is no evidence. If you name it, it is marked as doubtful."
    if match.coverage < _MOST_OF_A_FAMILY:
        return f"It has only part of {match.family}: it may be an exon or a fragment."
    return "Check its start once it is named."


def item_rows(genome: Genome, item: Item, candidates: Sequence[Candidate] | None) -> list[Cells]:
    """The gene's row, and one for each ORF that it could be. None means no search."""
    fruitless = "no free ORF resembles it" if candidates is not None and not candidates else ""
    remark = "; ".join(filter(None, (item.remark, fruitless)))
    gene = genome.name, item.name, item.kind, item.expected
    places = "; ".join(each.location(genome) for each in item.features)
    rows: list[Cells] = [(*gene, item.state, source_text(item), places, remark, *_NO_MATCH)]
    for each in candidates or ():
        place = each.cds.location(genome)
        rows.append((*gene, "candidate", "", place, "", *match_cells(each.residues, each.match)))
    return rows


def match_cells(residues: int, match: FamilyMatch) -> tuple[str, ...]:
    return str(residues), f"{match.identity:.0%}", f"{match.coverage:.0%}", str(match.strength)


def checklist_table(rows: Iterable[Cells]) -> str:
    return tab_separated(CHECKLIST_COLUMNS, rows)


def match_table(rows: Iterable[Cells]) -> str:
    return tab_separated(MATCH_COLUMNS, rows)


def alignment_text(name: str, match: FamilyMatch, width: int = 60) -> str:
    """The matched stretch in blocks, each line after the number of its first residue."""
    found, cells = match.alignment, match.cells
    margin, blocks = max(len(name), len(match.family)), []
    for start in range(cells[0], cells[-1] + 1, width) if len(cells) else ():
        part = slice(start, min(start + width, cells[-1] + 1))
        residue = found.residues[:start].max(initial=-1) + 2
        # A profile has no column for a protein's first residue.
        column = max(found.columns[:start].max(initial=-1) + 1, found.columns[cells[0]]) + 2
        blocks.append(
            f"{name:<{margin}} {residue:>5} {found.protein[part]}\n"
            f"{'':<{margin + 6}} {found.matches[part]}\n"
            f"{match.family:<{margin}} {column:>5} {found.consensus[part]}\n"
        )
    return "\n".join(blocks)
