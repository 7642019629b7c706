"""A part of a report while it is made: its share of the page, with its files and rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from cristae.reports.drawing import Drawing
from cristae.reports.paper import page
from cristae.reports.paper.tables import Table
from cristae.reports.printing import PictureFormat, PrintSize, printed


@dataclass(frozen=True)
class FigureOptions:
    """Maps are in each sequence's own shape, unless `circular` says."""

    formats: Sequence[PictureFormat] = (PictureFormat.SVG, PictureFormat.PDF)
    size: PrintSize = field(default_factory=PrintSize)
    circular: bool | None = None


@dataclass
class ReportPart:
    """`deferred` is as for `page.picture`."""

    options: FigureOptions
    deferred: bool = False
    html: list[str] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)

    def add_figure(self, stem: str, drawing: Drawing, words: str) -> None:
        """`words` say what it shows, to those who cannot see it."""
        formats, drawing = self.options.formats, replace(drawing, title=words)
        made = printed(drawing, list({PictureFormat.SVG, *formats}), self.options.size)
        files = {f"figures/{stem}.{each}": made[each] for each in formats}
        self.files |= files
        svg, size = made[PictureFormat.SVG], (drawing.width, drawing.height)
        self.html.append(page.picture(svg, *size, words, deferred=self.deferred))
        self.html.append(page.file_links(files))
