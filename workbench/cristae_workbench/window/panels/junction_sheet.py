"""The drawing of a junction: the bases around both ends of an intron, with their codons."""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from cristae.genome import Genome, IntronGroup, Span
from cristae.genome.splicing import Rule, SplicePair
from cristae.reports.wording import position_text
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.window.theme import current_theme, faded, sized_font
from cristae_workbench.window.widgets.canvas import Canvas, letter_font
from cristae_workbench.window.widgets.plain_text import explained

if TYPE_CHECKING:
    from cristae.alignment.proteins.junctions import Junction

_CENTRED = Qt.AlignmentFlag.AlignCenter
_MARGIN = 6
_RULE_BASES: dict[Rule | None, tuple[tuple[int, ...], tuple[int, ...]]] = {
    IntronGroup.ONE: ((-1,), (-1,)),
    IntronGroup.TWO: ((0, 1, 2, 3, 4), (-2, -1)),
    **dict.fromkeys(SplicePair, ((0, 1), (-2, -1))),
    None: ((), ()),
}
"""The bases that a rule speaks of, counted from the donor's cut and from the acceptor's."""
_PURPOSE = (
    "Both ends of the intron, 5\u2032 to 3\u2032. Exons are upper case, under their amino acids.\n"
    "The bases of the rule are underlined. With a rival, the gene's own cut is dashed"
)


def cuts_of(junction: Junction) -> tuple[int, ...]:
    """The donor's boundary, then the acceptor's."""
    return (junction.intron.start, junction.intron.end)[:: junction.gene.strand]


def bases_around(genome: Genome, junction: Junction, end: int, flank: int) -> str:
    """At the donor (0) or the acceptor (1), 5' to 3', with all but the exon in lower case."""
    cut, gene = cuts_of(junction)[end], junction.gene
    text = genome.fetch(Span(cut - flank, cut + flank), gene.strand)
    places = range(cut - flank, cut + flank)[:: gene.strand]
    return "".join(
        base if any(exon.start <= at < exon.end for exon in gene.exons) else base.lower()
        for base, at in zip(text, places, strict=True)
    )


class JunctionSheet(Canvas):
    def __init__(self) -> None:
        super().__init__()
        self._study: Study | None = None
        self._own: Junction | None = None
        self.junction: Junction | None = None
        self._letters, self._small = letter_font(self, 1.08), sized_font(self, 0.88)
        self._advance = QFontMetricsF(self._letters).horizontalAdvance("M") + 2
        self._line = self.fontMetrics().height() + 2
        self.setMinimumSize(180, 6 * self._line + 4)
        explained(self, _PURPOSE)

    def present(self, study: Study, junction: Junction, own: Junction) -> None:
        self._study, self.junction, self._own = study, junction, own
        self.update()

    def paint(self, painter: QPainter, area: QRectF) -> None:
        if self._study and self.junction and self._own:
            gap = min((self.height() - 6 * self._line) / 3, self._line)
            for end in range(2):
                with_gaps = gap + end * (3 * self._line + gap)
                self._draw_end(painter, self._study, self.junction, end, with_gaps)
                self._draw_cuts(painter, self.junction, self._own, end, with_gaps)

    @property
    def _flank(self) -> int:
        return max(int((self.width() / 2 - _MARGIN) // self._advance), 1)

    def _box(self, offset: int, top: float, bases: int = 1) -> QRectF:
        x = self.width() / 2 + offset * self._advance
        return QRectF(x, top, bases * self._advance, self._line)

    def _draw_end(
        self, painter: QPainter, study: Study, junction: Junction, end: int, top: float
    ) -> None:
        theme, gene, flank = current_theme(), junction.gene, self._flank
        cut, row = cuts_of(junction)[end], top + 2 * self._line
        places = range(cut - flank, cut + flank)[:: gene.strand]
        painter.setFont(self._small)
        painter.setPen(theme.muted)
        name, score = (("Donor", junction.donor_score), ("Acceptor", junction.acceptor_score))[end]
        edge = position_text(places[flank - 1 + end], study.genome)
        heading = f"{name}: the exon {('ends', 'begins')[end]} at {edge}"
        painter.drawText(self._box(-flank, top, 2 * flank), heading)
        right = Qt.AlignmentFlag.AlignRight
        if flank * self._advance > 130:
            painter.drawText(self._box(-flank, top, 2 * flank), right, f"score {score:.1f}")

        painter.setFont(self._letters)
        cds, offset = gene.cds(study.genome)[gene.phase :], -flank
        for codon, run in groupby(_codon_at(junction, at) for at in places):
            size = len(list(run))
            if codon is not None:
                letter = study.code.translate(cds[3 * codon : 3 * codon + 3]) if codon >= 0 else ""
                box = self._box(offset, row, size).adjusted(0.5, 0, -0.5, 0)
                painter.fillRect(box, faded(theme.predicted, 0.28 if codon % 2 else 0.16))
                above = box.translated(0, -self._line)
                if letter == "*":
                    painter.fillRect(above.adjusted(0, 2, 0, -1), theme.broken)
                painter.setPen(theme.canvas if letter == "*" else theme.predicted)
                painter.drawText(above, _CENTRED, letter)
            offset += size
        for offset, base in enumerate(bases_around(study.genome, junction, end, flank), -flank):
            ruled, box = offset in _RULE_BASES[junction.rule][end], self._box(offset, row)
            painter.setPen(theme.text if ruled or base.isupper() else theme.muted)
            painter.drawText(box, _CENTRED, base)
            if ruled:
                painter.fillRect(box.adjusted(0.5, self._line - 1, -0.5, 2), theme.hint)

    def _draw_cuts(
        self, painter: QPainter, junction: Junction, own: Junction, end: int, top: float
    ) -> None:
        theme = current_theme()
        apart = (cuts_of(own)[end] - cuts_of(junction)[end]) * own.gene.strand
        for offset, pen in (
            (apart, QPen(theme.changed, 1.5, Qt.PenStyle.DashLine)),
            (0, QPen(theme.text, 1.5)),
        ):
            start = self._box(offset, top + self._line + 2).topLeft()
            painter.setPen(pen)
            painter.drawLine(QLineF(start, start + QPointF(0, 2 * self._line + 1)))


def _codon_at(junction: Junction, position: int) -> int | None:
    """The number of the codon that holds a base, or None outside the exons."""
    gene = junction.gene
    before = -gene.phase
    for exon in gene.exons[:: gene.strand]:
        if exon.start <= position < exon.end:
            return (before + range(exon.start, exon.end)[:: gene.strand].index(position)) // 3
        before += len(exon)
    return None
