"""The box that says which genomes a change of the bonuses reaches."""

from PySide6.QtWidgets import QCheckBox

from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.widgets.plain_text import explained


class TuningReach(QCheckBox):
    """It is hidden while the project has one genome."""

    def __init__(self, space: Workspace) -> None:
        super().__init__()
        self._space = space
        explained(
            self,
            "A slider, a preset or a fit changes them all, as one step. Clear this to tune only "
            "the shown genome. The weights of single hints always stay with their genome",
        )
        self.hide()
        self.clicked.connect(lambda on: space.journal.choose_reach(tunes_all=on))
        for event in (
            space.journal.reach_changed,
            space.study_changed,
            space.storage.records_changed,
        ):
            event.connect(self._mirror)

    def _mirror(self) -> None:
        count = len(self._space.project.histories) if self._space.project else 0
        self.setText(f"Tune all {count:,} genomes together")
        self.setChecked(self._space.journal.tunes_all)
        self.setVisible(count > 1)
