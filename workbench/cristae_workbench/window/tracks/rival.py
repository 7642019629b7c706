"""The track of the alternative that "Why this?" explains."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from cristae.genome import Gene
from cristae_workbench.state.predicting.study import Study
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.theme import Theme, faded
from cristae_workbench.window.tracks.genes import GeneTrack, Look
from cristae_workbench.window.tracks.track import MenuTarget
from cristae_workbench.window.widgets.genome_box import Axis


class RivalTrack(GeneTrack):
    def __init__(self, workspace: Workspace, axis: Axis) -> None:
        purpose = "The structure chosen under Why this? It is shaded where it differs"
        super().__init__(workspace, axis, "Alternative", purpose)
        self._watched = False
        workspace.rivals.changed.connect(self.refresh)

    def watch(self, watched: bool) -> None:
        """Every gene has alternatives, so they are drawn only while they are being read about."""
        self._watched = watched
        self.refresh()

    def is_empty(self) -> bool:
        return not (self._watched and self.workspace.selected)

    def genes(self) -> tuple[Gene, ...]:
        chosen = self.workspace.rivals.chosen
        return (chosen.gene,) if chosen and chosen.gene else ()

    def subtitle(self) -> str:
        chosen = self.workspace.rivals.chosen
        return chosen.title.lower() if chosen else ""

    def look(self, gene: Gene, theme: Theme) -> Look:
        return Look(theme.muted, gene.name)

    def draw(self, painter: QPainter, study: Study, theme: Theme) -> None:
        chosen = self.workspace.rivals.chosen
        for difference in chosen.why.differences if chosen else ():
            for left, right in self.axis.extents(difference.span):
                band = QRectF(left - 1, 0, right - left + 2, self.height())
                painter.fillRect(band, faded(theme.broken, 0.3))
        super().draw(painter, study, theme)

    def clicked(self, point: QPointF) -> None:
        """The selection stays, or the alternative would vanish under the pointer."""

    def control_clicked(self, point: QPointF) -> None:
        """Nor can it be one of several."""

    def aim(self, point: QPointF) -> MenuTarget:
        return MenuTarget.ALTERNATIVE if self.genes() else MenuTarget.NOTHING

    def double_clicked(self, point: QPointF) -> None:
        self.workspace.rivals.reveal_difference()
