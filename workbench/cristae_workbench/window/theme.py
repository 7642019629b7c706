"""The one palette, in light and dark. Its hues are Okabe and Ito's, made for colour blindness."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from cristae.reports.drawing import Colour, Paint

APPEARANCES = ("system", "light", "dark")


@dataclass(frozen=True)
class Theme:
    window: QColor
    canvas: QColor
    button: QColor
    rule: QColor
    text: QColor
    muted: QColor
    predicted: QColor
    reference: QColor
    hint: QColor
    changed: QColor
    broken: QColor
    curated: QColor
    rna: QColor


def _theme(colours: str) -> Theme:
    return Theme(*(QColor(f"#{colour}") for colour in colours.split()))


LIGHT = _theme(
    "f1f3f5 ffffff fafbfc d9dde2 1d232a 5f6974 0072b2 b3568a 008a65 b87a00 d55e00 2c3a4b 8f8200"
)
DARK = _theme(
    "262a30 191c20 2f343b 3d444d e6e9ed 9aa4af 56b4e9 cc79a7 2bbd96 e69f00 f07f33 dfe5ec f0e442"
)


def current_theme() -> Theme:
    dark = QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128
    return DARK if dark else LIGHT


def themed(colour: Paint) -> QColor:
    """What stands in the current theme for a colour of the library's figures."""
    if not isinstance(colour, Colour):
        return QColor(colour)
    theme = current_theme()
    return {
        Colour.PAPER: theme.canvas,
        Colour.INK: theme.text,
        Colour.RULE: theme.rule,
        Colour.BLUE: theme.predicted,
        Colour.GREEN: theme.hint,
        Colour.ORANGE: theme.changed,
        Colour.VERMILION: theme.broken,
    }[colour]


def faded(colour: QColor, opacity: float) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), round(255 * opacity))


def sized_font(widget: QWidget, factor: float, *, bold: bool = False) -> QFont:
    font = QFont(widget.font())
    font.setPointSizeF(widget.fontInfo().pointSizeF() * factor)
    font.setBold(bold)
    return font


def apply_appearance(appearance: str) -> None:
    """Colour the whole application: "light", "dark", or as the "system" is."""
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if appearance == "dark" or (appearance != "light" and system_is_dark) else LIGHT
    role = QPalette.ColorRole
    palette = QPalette(theme.button, theme.window)
    inks = (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)
    for colour, roles in (
        (theme.canvas, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (theme.window, (role.AlternateBase,)),
        (theme.text, inks),
        (theme.muted, (role.PlaceholderText,)),
        (theme.predicted, (role.Highlight, role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, colour)
    for each in (*inks, role.Highlight, role.Accent):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded(theme.muted, 0.7))
    QApplication.setPalette(palette)
