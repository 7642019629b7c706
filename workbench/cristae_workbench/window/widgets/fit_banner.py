"""Says above the tracks, for as long as it is so, that no model suits the genome."""

from PySide6.QtCore import QEvent

from cristae.annotation.fit_words import fit_warning
from cristae.reports.wording import sentence
from cristae_workbench.state.shown import Shown
from cristae_workbench.window.theme import Theme, current_theme
from cristae_workbench.window.widgets.banner import warning_style
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained


class FitBanner(PlainLabel):
    def __init__(self, shown: Shown) -> None:
        super().__init__(bold=True, wrap=True)
        self._shown = shown
        self._theme: Theme | None = None
        explained(self, "Genes may be missing or wrong. Check the genetic code and the model")
        self.hide()
        shown.study_changed.connect(self._mirror)
        shown.annotation_changed.connect(self._mirror)

    def _mirror(self) -> None:
        study, annotation = self._shown.study, self._shown.annotation
        found = annotation.warnings if annotation else ()
        warning = fit_warning((*(study.warnings if study else ()), *found))
        self.setText(f"⚠ {sentence(warning)}" if warning else "")
        self.setVisible(bool(warning))
        self._follow_theme()

    def _follow_theme(self) -> None:
        if (theme := current_theme()) is not self._theme:
            self._theme = theme
            self.setStyleSheet(warning_style())

    def event(self, event: QEvent) -> bool:
        # A style sheet shields a widget from changes of the palette, but not from a repaint.
        if event.type() == QEvent.Type.Paint:
            self._follow_theme()
        return super().event(event)
