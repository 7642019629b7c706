"""The dialog that asks who submits."""

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from cristae.formats.insdc.submitter import TEXTS, Author, Submitter
from cristae_workbench.state.publishing.samples import Samples
from cristae_workbench.window.dialogs.forms import Form, line_edit
from cristae_workbench.window.widgets.plain_text import explained


def ask_for_authors(parent: QWidget, samples: Samples) -> None:
    now = samples.submitter
    purpose = "One on each line. The first is the contact, whose address the rest is"
    names = explained(QPlainTextEdit("\n".join(map(str, now.authors))), purpose)
    names.setPlaceholderText("Surname, Given names")
    names.setTabChangesFocus(True)
    names.setMaximumHeight(6 * names.fontMetrics().height())
    lines = {
        key: line_edit(
            getattr(now, key), "That of the paper" if key == "title" else "The first author's"
        )
        for key in TEXTS
    }

    def keep() -> None:
        authors = Author.parse_all(names.toPlainText())
        samples.name_submitter(Submitter(authors, *(line.text() for line in lines.values())))

    fields = {key.replace("_", " ").capitalize(): line for key, line in lines.items()}
    Form(
        parent,
        "Authors, remembered for the next project",
        {"Authors": names, **fields},
        "Keep",
        keep,
    )
