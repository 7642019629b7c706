"""The dialog that takes a file's evidence out of the project."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QWidget

from cristae.curation.edits.evidence import evidence_names, remove_evidence
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.forms import Form
from cristae_workbench.window.widgets.plain_text import explained


def ask_what_to_remove(parent: QWidget, workspace: Workspace) -> None:
    assert workspace.latest
    purpose = "Its hints, reads and features go from every record. Undo brings them back"
    names = explained(QComboBox(), purpose)
    names.addItems(evidence_names(workspace.latest))

    def remove() -> None:
        workspace.storage.change_all(partial(remove_evidence, name=names.currentText()))

    Form(parent, "Remove loaded evidence", {"Evidence": names}, "Remove", remove)
