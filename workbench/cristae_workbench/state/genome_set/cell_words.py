"""What a cell of the alignment holds, in bases and in words."""

from cristae.curation.structure import base_at
from cristae.genome import Gene, Span
from cristae.genome.runs import is_skip
from cristae.genome.splicing import fitted_rule, rule_title
from cristae.reports.sheet import AlignmentSheet, Shade, SheetLine
from cristae.reports.wording import counted, position_text, span_text
from cristae_workbench.state.genome_set.answering import Grip

_DRAGS = {
    Grip.DONOR: "Drag to move its donor",
    Grip.WHOLE: "Drag to move both its ends",
    Grip.ACCEPTOR: "Drag to move its acceptor",
}


def codons_of(sheet: AlignmentSheet, line: int, columns: slice) -> list[str]:
    """Three letters for each cell. An intron shows its first and last bases, in lower case."""
    own, texts = sheet.lines[line], []
    cells = sheet.letters[line, columns], sheet.places[line, columns], sheet.parts[columns]
    for letter, place, part in zip(*(each.tolist() for each in cells), strict=True):
        text = ""
        if place >= 0 and part < 0:
            text = own.row.bases[3 * place : 3 * place + 3]
        elif place >= 0 and part != Grip.WHOLE and own.copy and (found := _intron(own, place)):
            gene, intron = found
            bases = own.copy.genome.fetch(intron, gene.strand).lower()
            text = bases[:3] if part == Grip.DONOR else bases[-3:]
        texts.append(text or f" {chr(letter)} ")
    return texts


def cell_text(sheet: AlignmentSheet, line: int, column: int | None) -> str:
    """With no column, of the whole line."""
    own = sheet.lines[line]
    editable = bool(own.copy and own.copy.index is not None)
    if column is None:
        return _line_text(own, first=not line, editable=editable)
    if (place := int(sheet.places[line, column])) < 0:
        return ""
    if sheet.cells[line, column] == Shade.INTRON:
        lines = [_intron_text(own, place), _DRAGS[Grip(sheet.parts[column])] if editable else ""]
    else:
        other_start = editable and sheet.starts[line, column] and place != own.row.first
        share = f"{sheet.conservation[column]:.0%} of the rows have {chr(sheet.consensus[column])}"
        lines = [_letter_text(own, place), share if sheet.conservation[column] else ""]
        lines.append("Click to start the gene here" if other_start else "")
    return "\n".join(filter(None, (own.title, *lines)))


def _line_text(line: SheetLine, *, first: bool, editable: bool) -> str:
    facts = [counted(len(line.row.own), "residue" if line.row.protein else "base")]
    if not first:
        facts.append(f"{line.identity:.0%} identical to the top row")
    if line.copy:
        facts.append(line.copy.gene.status.value)
        ending = "Double-click to go there" if editable else "A loaded relative"
    else:
        ending = "No gene of the project: a loaded protein, or a consensus of the model's"
    return f"{line.title}\n{', '.join(facts)}\n{ending}"


def _letter_text(line: SheetLine, place: int) -> str:
    row, offset = line.row, place - line.row.first
    unit = "residue" if row.protein else "base"
    if offset < 0:
        where = f"{counted(-offset, unit)} before the start"
    else:
        where = f"{unit} {offset + 1:,}" if place < row.end else "after the end"
    text = f"{row.letters[place]}, {where}"
    if line.copy and row.bases and (gene := line.copy.gene.feature.shape):
        at = position_text(base_at(gene, row.width * offset + gene.phase), line.copy.genome)
        text += f": {row.bases[row.width * place :][: row.width]} at {at}"
    return text


def _intron_text(line: SheetLine, number: int) -> str:
    facts = [f"phase {line.row.introns[number] % 3}"] if line.row.protein else []
    if line.copy and (found := _intron(line, number)):
        (gene, intron), genome = found, line.copy.genome
        rule = fitted_rule(genome, intron, gene.strand)
        facts += span_text(intron, genome), counted(len(intron), "base")
        facts.append(f"fits {rule_title(rule)}" if rule else "fits no splicing rule")
    return f"Intron {number + 1}: {', '.join(facts)}"


def _intron(line: SheetLine, number: int) -> tuple[Gene, Span] | None:
    """Counted from the 5' end. None in a gene of several pieces."""
    if not (line.copy and (gene := line.copy.gene.feature.shape)):
        return None
    introns = [each for each in gene.introns if not is_skip(each)][:: gene.strand]
    return (gene, introns[number]) if number < len(introns) else None
