"""The form that corrects bases, and the list of those that are corrected."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from cristae.curation.edits.bases import checked_replacement
from cristae.curation.remedies import bases_text, change_of, correction_text, support_text
from cristae.errors import CristaeError, EditError
from cristae.genome import Genome, Span
from cristae.genome.correction import Correction
from cristae.genome.replacement import Replacement, bases_at
from cristae.genome.sequence import wrapped
from cristae.reports.wording import position_text, sentence, span_text
from cristae_workbench.state.editing.mending import Suspect, place_of
from cristae_workbench.state.viewport import region_span
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.forms import Form, line_edit, typed_position
from cristae_workbench.window.widgets.buttons import push_button
from cristae_workbench.window.widgets.layouts import STRETCH, hbox, vbox
from cristae_workbench.window.widgets.plain_text import NoticePages, PlainLabel, explained
from cristae_workbench.window.widgets.table import Row, Table

_FLANK = 8
"""Bases that are offered on each side of a proposal, so that the run it lies in can be read."""
_LONGEST_TYPED = 2**31 - 1
"""Qt's own limit would cut a pasted sequence short without a word."""
_COLUMNS = {
    "Where": "On the corrected sequence. Deleted bases lay between these two",
    "Was": "The forward strand's bases in the file that was opened",
    "Now": "The bases that stand there now",
    "Why": "What the reads said, if they proposed it",
}


def ask_for_bases(parent: QWidget, workspace: Workspace) -> None:
    """For the marked range, or else the clicked base, or else the middle of the view.

    Where the mark is on a base that the reads dispute, theirs is filled in.
    """
    assert workspace.document
    genome, view = workspace.document.genome, workspace.viewport
    if mismatch := workspace.mending.marked_mismatch:
        proposal = _with_flanks(change_of(mismatch, genome))
        _BaseForm(parent, workspace, *proposal, f"{support_text(mismatch)}.")
        return
    stretch, clicked = workspace.marking.stretch, workspace.selection.base
    at = int(view.start + view.width / 2) if clicked is None else clicked
    span = wrapped(stretch.span if stretch else Span(at, at + 1), genome)
    _BaseForm(parent, workspace, span, genome.fetch(span))


def ask_for_remedy(parent: QWidget, workspace: Workspace) -> None:
    """For the current suspect, with the proposed correction filled in."""
    if suspect := workspace.mending.current:
        why = f"{suspect.shift.message}. {suspect.advice}"
        _BaseForm(parent, workspace, *_with_flanks(suspect.remedy.change), why, suspect)


def _with_flanks(change: Replacement) -> tuple[Span, str]:
    """A stretch around the change, and its bases after it."""
    genome, start, end = change.genome, change.start, change.start + change.count
    # Flanks stop at the origin, for bases that are typed across it could move it.
    left, right = min(_FLANK, start), min(_FLANK, max(len(genome) - end, 0))
    bases = bases_at(genome, start - left, left) + change.bases + bases_at(genome, end, right)
    return wrapped(Span(start - left, end + right), genome), bases


class _BaseForm(Form):
    """The user edits a copy of a stretch, and sees at each key what that would do."""

    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        span: Span,
        bases: str,
        why: str = "",
        suspect: Suspect | None = None,
    ) -> None:
        assert workspace.document
        self._mending, self._suspect = workspace.mending, suspect
        self._genome = genome = workspace.document.genome
        self._first = line_edit(position_text(span.start, genome), "The leftmost base to show")
        self._last = line_edit(
            position_text(span.end - 1, genome), "The rightmost. It may lie past the origin"
        )
        self._now = _bases_edit(genome.fetch(span), "Those bases, on the forward strand")
        self._now.setReadOnly(True)
        self._new = _bases_edit(
            bases, "Change, add or remove letters. Leave none to delete them all"
        )
        self._effect = explained(PlainLabel(wrap=True), "The correction, and what it does to genes")
        self._protein = explained(
            PlainLabel(), "Around the first residue that changes, now and after"
        )
        self._protein.setFont(self._new.font())
        self._protein.setMinimumHeight(2 * self._protein.fontMetrics().lineSpacing())
        self._effect.setMinimumHeight(3 * self._effect.fontMetrics().lineSpacing())
        self._effect.setAlignment(Qt.AlignmentFlag.AlignTop)
        fields: dict[str, QWidget] = {
            "First base": self._first,
            "Last base": self._last,
            "They are": self._now,
            "They should be": self._new,
            "Result": self._effect,
            "Protein": self._protein,
        }
        if why:
            fields = {"Why": PlainLabel(why, wrap=True), **fields}
        title = f"Correct the base in {suspect.shift.name}" if suspect else "Correct bases"
        super().__init__(parent, title, fields, "Correct", self._correct)
        self.setMinimumWidth(560)
        self._first.textChanged.connect(self._show_range)
        self._last.textChanged.connect(self._show_range)
        self._new.textChanged.connect(self._show_effect)
        self._new.setFocus()
        self._show_effect()

    def _range(self) -> Span:
        return region_span(typed_position(self._first), typed_position(self._last), self._genome)

    def _change(self) -> Replacement:
        span = self._range()
        typed = checked_replacement(self._genome, span.start, len(span), self._new.text())
        # In a run of one letter, the proposal must keep the place that it was given with.
        proposed = self._suspect.remedy.change if self._suspect else typed
        return proposed if proposed in typed.equivalents() else typed

    def _show_range(self) -> None:
        if self.sender() is self._first and len(self._now.text()) <= 1:
            self._last.setText(self._first.text())
        try:
            bases = self._genome.fetch(self._range())
        except CristaeError:
            bases = ""
        self._now.setText(bases)
        self._new.setText(bases)
        self._show_effect()

    def _show_effect(self) -> None:
        self.complaint.hide()
        self._protein.clear()
        if self._now.text() and self._new.text() == self._now.text():
            self._effect.setText(
                "Change, add or remove letters above. They are the forward strand's."
            )
            return
        try:
            change = self._change()
            outcomes = self._mending.outcomes(change, self._suspect)
        except CristaeError as error:
            self._effect.setText(f"⚠ {sentence(str(error))}")
            return
        said = correction_text(change.exact)
        lines = [f"{'' if each.sound else '⚠ '}{each.summary}." for each in outcomes]
        self._effect.setText(
            "\n".join([f"{said[0].upper()}{said[1:]}.", *(lines or ["No protein changes."])])
        )
        if shown := next((each for each in outcomes if each.after), None):
            self._protein.setText(f"now   {shown.before}\nafter {shown.after}")

    def _correct(self) -> None:
        if not self._mending.correct(self._change(), self._suspect):
            raise EditError("nothing was corrected; the status bar says why")


def _bases_edit(bases: str, purpose: str) -> QLineEdit:
    edit = explained(QLineEdit(maxLength=_LONGEST_TYPED), purpose)
    edit.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    edit.setText(bases)
    return edit


class CorrectionList(QDialog):
    """It stays open beside the window, and follows the shown record."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle("Corrected bases")
        self.resize(560, 260)
        self._workspace = workspace
        self._listed: tuple[Correction, ...] = ()
        self._pages = NoticePages("No base of this record is corrected.")
        self.table = Table("Choose one to go there", _COLUMNS, numbers=(), wide=3)
        told = PlainLabel(
            "The sequence differs from the file that was opened. Exports have these corrections.",
            muted=True,
            wrap=True,
        )
        vbox((self.table, 1), told, on=self._pages.page, margins=(0, 0, 0, 0))
        self.take_back = push_button(
            "Take back", "Restore the chosen bases, as a step that can be undone", self._take_back
        )
        self.take_back.setAutoDefault(False)
        close = push_button("Close", "Close this list", self.close)
        vbox((self._pages, 1), hbox(self.take_back, STRETCH, close), on=self)
        self.table.itemSelectionChanged.connect(self._visit)
        self.table.itemClicked.connect(self._visit)
        workspace.document_changed.connect(self._fill)

    def offer(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()
        self.table.setFocus()

    def _fill(self) -> None:
        document = self._workspace.document
        if document and (document.corrections or self._listed):
            if document.corrections != self._listed:
                self.table.mirror_row(None)
            self._listed = document.corrections
            places = (place_of(each, document) for each in self._listed)
            pairs = zip(self._listed, places, strict=True)
            self.table.show_rows([_row(*pair, document.genome) for pair in pairs])
        self._pages.setCurrentIndex(bool(self._listed))
        self.take_back.setEnabled(self.table.marked_row is not None)

    def _visit(self) -> None:
        self.take_back.setEnabled(self.table.marked_row is not None)
        if (row := self.table.marked_row) is not None:
            self._workspace.mending.visit_correction(self._listed[row])

    def _take_back(self) -> None:
        if (row := self.table.marked_row) is not None:
            self._workspace.mending.take_back(self._listed[row])


def _row(correction: Correction, place: Span, genome: Genome) -> Row:
    where = span_text(place, genome) if len(place) > 1 else position_text(place.start, genome)
    was, now = (bases_text(bases) or "none" for bases in (correction.was, correction.now))
    return Row((where, was, now, correction.reason), correction.reason)
