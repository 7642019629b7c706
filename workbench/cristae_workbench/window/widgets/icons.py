"""The toolbar's icons: strokes on a grid of 16, in the theme's ink."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from cristae_workbench.window.theme import current_theme

ICON_SIZE = 16
_LENS = "M2 6.5a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0M10 10l4.5 4.5"
_PATHS = {
    "file.save": "M2.5 2.5h9l2 2v9h-11zM5.5 2.5v3h5v-3M4.5 13.5v-5h7v5",
    "export": "M2.5 9.5v4h11v-4M8 10V2M5 5l3-3l3 3",
    "edit.undo": "M5.5 2.5l-3 3l3 3M2.5 5.5h7a4 4 0 0 1 0 8h-3",
    "edit.redo": "M10.5 2.5l3 3l-3 3M13.5 5.5h-7a4 4 0 0 0 0 8h3",
    "view.zoom_out": f"{_LENS}M4.5 6.5h4",
    "view.zoom_in": f"{_LENS}M4.5 6.5h4M6.5 4.5v4",
    "view.whole_genome": "M1.5 3v10M14.5 3v10M4 8h8M6 5.5l-2.5 2.5l2.5 2.5M10 5.5l2.5 2.5l-2.5 2.5",
    "layout.matrix": "M2.5 2.5h11v11h-11zM2.5 6.2h11M2.5 9.8h11M6.2 2.5v11M9.8 2.5v11",
    "layout.curate": "M2.5 13.5l1-3.5l7.5-7.5l2.5 2.5l-7.5 7.5zM9.5 4l2.5 2.5",
    "layout.tune": "M2 3.5h12M2 8h12M2 12.5h12M5.5 2v3M10.5 6.5v3M7.5 11v3",
    "layout.compare": "M1.5 2.5h13M1.5 13.5h13M3.5 5v6M7 5l5.5 6M12.5 5L7 11",
    "help.commands": "M1.5 2.5h13v11h-13zM4.5 6l2.2 2l-2.2 2M8.5 10.5h3",
}
_SCALES = 1, 2, 3
"""So that it is sharp on dense screens too."""


def icon(name: str) -> QIcon:
    theme, made = current_theme(), QIcon()
    for mode, colour, opacity in (
        (QIcon.Mode.Normal, theme.text, 1.0),
        (QIcon.Mode.Disabled, theme.muted, 0.5),
    ):
        drawing = QSvgRenderer(
            f'<svg viewBox="0 0 16 16"><path d="{_PATHS[name]}" fill="none" stroke-width="1.3" '
            f'stroke="{colour.name()}" stroke-opacity="{opacity}" stroke-linecap="round" '
            'stroke-linejoin="round"/></svg>'.encode()
        )
        for scale in _SCALES:
            pixmap = QPixmap(scale * ICON_SIZE, scale * ICON_SIZE)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                drawing.render(painter)
            made.addPixmap(pixmap, mode)
    return made
