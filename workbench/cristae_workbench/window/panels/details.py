"""All that can be said of the selected feature, as a form."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from cristae.curation import Change, Document, Status, edits
from cristae.curation.coordinates import format_place
from cristae.curation.frames import in_frame_starts
from cristae.genome import Feature, Gene, Strand
from cristae.genome.feature import Qualifier
from cristae.genome.marks import mark_title
from cristae.genome.translation import translate
from cristae.reports.wording import counted
from cristae_workbench.state.descriptions import intron_lines, reason_text, recoding_lines
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.forms import COORDINATES, STRANDS
from cristae_workbench.window.panels.fields import Field, QualifierTable
from cristae_workbench.window.widgets.frameshift_choice import FrameshiftChoice
from cristae_workbench.window.widgets.layouts import hbox, scroll_area
from cristae_workbench.window.widgets.plain_text import (
    ElidedLabel,
    NoticePages,
    PlainLabel,
    explained,
)
from cristae_workbench.window.widgets.toolbar import Chooser

_MOST_STARTS = 20
"""A long gene has hundreds. Dragging its end reaches them all."""
_STATUSES = [
    (status.value.capitalize(), status) for status in Status if status is not Status.PREDICTED
]
_PHASES = [(f"First codon at base {phase + 1}", phase) for phase in range(3)]


class DetailsPanel(NoticePages):
    """A gene that is not curated shows as it would be. `controls` has each by its label."""

    finished = Signal()
    """An entry is done, and the keyboard can go back to the tracks."""

    def __init__(self, workspace: Workspace) -> None:
        scroller, page = scroll_area(), QWidget()
        super().__init__("Select a gene or another feature to edit it here.", scroller)
        self._workspace, self._change = workspace, workspace.editor.change
        self._shown: object = None
        self.heading = explained(ElidedLabel(muted=True), "Its kind and its length")
        self.introns = PlainLabel(muted=True, wrap=True)
        explained(self.introns, "The name and the group of each intron")
        self.name = Field("The gene's name, such as cox1", 1, self._rename)
        self.product = Field("What it codes for", 1, partial(self._say, "product"), most=3)
        self.note = Field("Free text, exported as /note", 2, partial(self._say, "note"), most=5)
        self.exons = Field(COORDINATES, 1, self._place, most=8)
        self.status = Chooser(
            "Accepted genes leave the review queue", 8, workspace.editor.set_status
        )
        self.strand = Chooser("The strand that is read", 8, self._turn)
        self.start = Chooser(
            "The start codons in frame, and the residues that each adds", 8, self._begin
        )
        self.phase = Chooser("Where the frame begins, for a gene with no start", 8, self._reframe)
        self.open_start = explained(QCheckBox("5' open"), "Partial: it begins before this end")
        self.open_stop = explained(QCheckBox("3' open"), "Partial: it goes on after this end")
        self.pseudo = explained(QCheckBox("Pseudo"), "It does not work, and is not translated")
        self.qualifiers = QualifierTable(self._qualify)
        self.controls: dict[str, QWidget] = {
            "Name": self.name,
            "Status": self.status,
            "Exons": self.exons,
            "Strand": self.strand,
            "Start": self.start,
            "Frame": self.phase,
            "Product": self.product,
            "Note": self.note,
        }
        self._form = QFormLayout(page)
        self._form.setContentsMargins(2, 2, 4, 2)
        self._form.setVerticalSpacing(4)
        self._form.addRow(self.heading)
        self.choice = FrameshiftChoice(workspace)
        self._form.addRow(self.choice)
        self.reason = PlainLabel(wrap=True)
        self._form.addRow(self.reason)
        for label, control in self.controls.items():
            self._form.addRow(PlainLabel(label, muted=True), control)
        self._form.addRow(hbox(self.open_start, self.open_stop, self.pseudo))
        self._form.addRow(self.introns)
        self._form.addRow(self.qualifiers)
        scroller.setWidget(page)

        self._fields = self.name, self.exons, self.product, self.note
        for field in self._fields:
            field.left.connect(self.finished)
        for chooser in (self.status, self.strand, self.start, self.phase):
            chooser.activated.connect(self._finish_choice)
        self.open_start.clicked.connect(lambda: self._reframe(None))
        self.open_stop.clicked.connect(lambda: self._reframe(None))
        self.pseudo.clicked.connect(self._mark_pseudo)
        workspace.selection_changed.connect(self._mirror)
        workspace.annotation_changed.connect(self._mirror)
        for event in (
            workspace.selection_changed,
            workspace.certainty.changed,
            workspace.mending.changed,
        ):
            event.connect(self._mirror_doubt)

    def commit(self) -> None:
        """Enter what is being typed, before a command moves on or saves."""
        for field in (*self._fields, self.qualifiers):
            field.commit()

    def edit(self, label: str) -> None:
        control = self.controls[label]
        control.setFocus()
        if isinstance(control, Chooser):
            control.showPopup()
        elif control is self.name:
            self.name.selectAll()

    def _mirror(self, *, afresh: bool = False) -> None:
        document, chosen = self._workspace.document, self._workspace.selection
        subject = chosen.feature or chosen.gene
        self.setCurrentIndex(bool(document and subject))
        if not (document and subject):
            return
        said = self._workspace.description_of(subject) if isinstance(subject, Gene) else None
        if self._shown == (subject, said, document.genome) and not afresh:
            return
        self._shown = subject, said, document.genome
        if isinstance(subject, Gene):
            bare, described = replace(document, features=()), self._workspace.annotations.described
            feature = edits.promote(bare, subject, described).document.features[0]
        else:
            feature = subject
        genome, placed = document.genome, bool(feature.runs)
        size = counted(sum(len(part.span) for part in feature.parts), "base")
        curated = chosen.feature and not feature.predicted
        introns = [*recoding_lines(feature, genome), *intron_lines(feature)]
        self.introns.setText("\n".join(introns))
        self._form.setRowVisible(self.introns, bool(introns))
        self.heading.setText(
            f"{mark_title(feature) or feature.kind}, {size}{'' if curated else ', not yet curated'}"
        )
        self.name.present(feature.name)
        self.product.present(feature.get("product"))
        self.note.present(feature.get("note"))
        self.exons.present(format_place(genome, feature))
        self.exons.setReadOnly(not (placed or (feature.codes and document.contigs)))
        self.status.offer(_STATUSES, feature.status if curated else Status.UNREVIEWED)
        self.strand.offer(list(STRANDS.items()), feature.strand)
        self.phase.offer(_PHASES, feature.phase)
        self.open_start.setChecked(feature.partial_start)
        self.open_stop.setChecked(feature.partial_stop)
        self.pseudo.setChecked(feature.pseudo)
        self.strand.setEnabled(feature.shape is not None)
        for control in (self.open_start, self.open_stop):
            control.setEnabled(placed)
        self._form.setRowVisible(self.start, feature.codes and placed)
        self._form.setRowVisible(self.phase, feature.codes and placed and feature.partial_start)
        self._offer_starts(document, feature)
        self.qualifiers.present(feature.qualifiers, coding=feature.kind == "CDS")

    def _mirror_doubt(self) -> None:
        """The choice at a frameshift says more than the reason would."""
        space = self._workspace
        sure = space.certainty.of(space.selected) if space.selected else None
        if (entry := space.entry_list.selected) and entry.pieced and not entry.differs:
            sure = entry.pieced.confidence
        self.choice.present(suspect := space.mending.current)
        self.reason.setText(reason_text(sure.reason) if sure and not suspect else "")
        self._form.setRowVisible(self.reason, bool(self.reason.text()))

    def _offer_starts(self, document: Document, feature: Feature) -> None:
        if not (feature.codes and feature.runs):
            return
        starts = in_frame_starts(document.genome, feature.runs[0], document.code, most=_MOST_STARTS)
        options: list[tuple[str, object]] = []
        for start in starts:
            change = f"  ({start.shift // 3:+} aa)" if start.shift else ""
            options.append((f"{start.codon} at {start.position + 1:,}{change}", start.position))
        own = next((start.position for start in starts if not start.shift), None)
        first = feature.bases(document.genome)[:3]
        idle = f"{first}, in a broken frame" if first in document.code.starts else "No start codon"
        if first not in document.code.starts and translate(feature, document.genome)[:1] == "M":
            idle = f"{first}, read as a start"
        self.start.offer([(idle, None), *options] if own is None else options, own)

    def _finish_choice(self) -> None:
        """A choice that was refused must not stay on show."""
        self._mirror(afresh=True)
        self.finished.emit()

    def _rename(self, name: str) -> bool:
        return self._change(partial(edits.rename, name=name))

    def _place(self, text: str) -> bool:
        return self._change(partial(edits.set_coordinates, text=text))

    def _say(self, key: str, text: str) -> bool:
        """The field has the first such qualifier. Any others stay."""

        def edit(document: Document, id: int) -> Change:
            old = [value for name, value in document.find(id).qualifiers if name == key]
            values = [text, *old[1:]] if text.strip() else old[1:]
            return edits.set_qualifier(document, id, key, values)

        return self._change(edit)

    def _qualify(self, qualifiers: list[Qualifier]) -> bool:
        return self._change(partial(edits.set_qualifiers, qualifiers=qualifiers))

    def _turn(self, strand: Strand) -> None:
        self._change(partial(edits.set_coordinates, text=self.exons.toPlainText(), strand=strand))

    def _begin(self, position: int | None) -> None:
        if position is not None:
            self._change(partial(edits.choose_start, position=position))

    def _reframe(self, phase: int | None) -> None:
        start, stop = self.open_start.isChecked(), self.open_stop.isChecked()
        self._change(partial(edits.set_partial, start=start, stop=stop, phase=phase))
        self._mirror(afresh=True)

    def _mark_pseudo(self, pseudo: bool) -> None:
        self._change(partial(edits.set_pseudo, pseudo=pseudo))
        self._mirror(afresh=True)
