"""All that can be said of the selected feature, as a form."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QFormLayout, QSizePolicy, QWidget

from cristae.curation import Change, Document, Status, edits
from cristae.curation.coordinates import format_place
from cristae.curation.frames import Start, in_frame_starts
from cristae.genome import Feature, Gene, Strand
from cristae.genome.feature import Qualifier
from cristae.genome.marks import mark_title
from cristae.genome.translation import translate
from cristae.reports.grades import percent_text
from cristae.reports.wording import counted
from cristae_workbench.state.descriptions import intron_lines, recoding_lines
from cristae_workbench.state.editing.starts import StartChances
from cristae_workbench.state.review.entries import doubt_text
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.forms import COORDINATES, STRANDS
from cristae_workbench.window.panels.fields import Field, QualifierTable
from cristae_workbench.window.widgets.deferred import deferred_while_editing, once_on_arrival
from cristae_workbench.window.widgets.frameshift_choice import FrameshiftChoice
from cristae_workbench.window.widgets.layouts import NO_MARGINS, STRETCH, hbox, scroll_area, vbox
from cristae_workbench.window.widgets.plain_text import (
    ElidedLabel,
    NoticePages,
    PlainLabel,
    explained,
)
from cristae_workbench.window.widgets.toolbar import Chooser

_MOST_STARTS = 20
"""A long gene has hundreds. Dragging its end reaches them all."""
_WIDE = 620
"""Pixels from which the three columns stand side by side. At the window's side they are stacked."""
_IDLE = "Select a gene or another feature to edit it here."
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
        super().__init__(_IDLE, scroller)
        self._workspace, self._change = workspace, workspace.editor.change
        self._shown: object = None
        self._seen = False
        self._feature: Feature | None = None
        self._chances = StartChances(workspace, workspace.add_worker(), workspace.selection)
        self.heading = explained(ElidedLabel(muted=True), "Its kind and its length")
        self.introns = PlainLabel(muted=True, wrap=True)
        explained(self.introns, "The name and the group of each intron")
        self.name = Field("The gene's name, such as cox1", 1, self._rename)
        self.product = Field("What it codes for", 1, partial(self._say, "product"), most=3)
        self.note = Field("Free text, exported as /note", 1, partial(self._say, "note"), most=5)
        self.exons = Field(COORDINATES, 1, self._place, most=8)
        self.status = Chooser(
            "Accepted genes leave the review queue", 8, workspace.editor.set_status
        )
        self.strand = Chooser("The strand that is read", 8, self._turn)
        self.start = Chooser(
            "The start codons in frame, the likely ones first: the probability of the gene with "
            "each, and the residues that it adds",
            8,
            self._begin,
        )
        self.phase = Chooser("Where the frame begins, for a gene with no start", 8, self._reframe)
        self.open_start = explained(QCheckBox("5' open"), "Partial: it begins before this end")
        self.open_stop = explained(QCheckBox("3' open"), "Partial: it goes on after this end")
        self.pseudo = explained(QCheckBox("Pseudo"), "It does not work, and is not translated")
        self.qualifiers = QualifierTable(self._qualify)
        said: dict[str, QWidget] = {
            "Name": self.name,
            "Status": self.status,
            "Product": self.product,
            "Note": self.note,
        }
        placed: dict[str, QWidget] = {
            "Start": self.start,
            "Frame": self.phase,
            "Exons": self.exons,
            "Strand": self.strand,
        }
        self.controls, self._form = said | placed, _form_of(placed)
        self._form.addRow(hbox(self.open_start, self.open_stop, self.pseudo, STRETCH))
        # The table takes the height that the fields leave, and asks for none of its own.
        self.qualifiers.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        forms = ((vbox(form, STRETCH), 1) for form in (_form_of(said), self._form))
        self._columns = hbox(*forms, (self.qualifiers, 1), margins=NO_MARGINS, spacing=10)
        self.reason, self.suspicion = PlainLabel(wrap=True), PlainLabel(wrap=True)
        self.choice = FrameshiftChoice(workspace, wide=True)
        above = self.heading, self.reason, self.suspicion, self.choice
        vbox(*above, (self._columns, 1), self.introns, on=page, margins=(6, 2, 6, 2), spacing=3)
        scroller.setWidget(page)

        self._fields = self.name, self.exons, self.product, self.note
        for field in self._fields:
            field.left.connect(self.finished)
        for chooser in (self.status, self.strand, self.start, self.phase):
            chooser.activated.connect(self._finish_choice)
        self.open_start.clicked.connect(lambda: self._reframe(None))
        self.open_stop.clicked.connect(lambda: self._reframe(None))
        self.pseudo.clicked.connect(self._mark_pseudo)
        mirror = once_on_arrival(workspace, self._mirror)
        workspace.selection_changed.connect(mirror)
        workspace.annotation_changed.connect(mirror)
        for event in (
            workspace.selection_changed,
            workspace.annotation_changed,
            workspace.certainty.changed,
            workspace.mending.changed,
        ):
            event.connect(self._mirror_doubt)
        weigh = deferred_while_editing(workspace, self._weigh_starts)
        workspace.selection_changed.connect(weigh)
        workspace.annotation_changed.connect(weigh)
        self._chances.changed.connect(self._offer_starts)

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide, ways = self.width() >= _WIDE, QBoxLayout.Direction
        self._columns.setDirection(ways.LeftToRight if wide else ways.TopToBottom)
        super().resizeEvent(event)

    def watch(self, seen: bool) -> None:
        """The starts are weighed only while it is in sight, and not behind another tab."""
        self._seen = seen
        self._weigh_starts()

    def _weigh_starts(self) -> None:
        if self._seen:
            self._chances.catch_up()

    def commit(self) -> None:
        """Enter what is being typed, before a command moves on or saves."""
        for field in (*self._fields, self.qualifiers):
            field.commit()

    def edit(self, label: str) -> None:
        control, chosen = self.controls[label], self._workspace.selection
        if chosen.several:
            chosen.choose(chosen.subject)
        if control is self.start and self._chances.inputs():
            self._chances.now()  # The list must not change order once it is open.
        control.setFocus()
        if isinstance(control, Chooser):
            control.showPopup()
        elif control is self.name:
            self.name.selectAll()

    def _mirror(self, *, afresh: bool = False) -> None:
        document, chosen = self._workspace.document, self._workspace.selection
        subject = None if chosen.several else chosen.subject
        self.notice.setText(_several_text(len(chosen.several)) if chosen.several else _IDLE)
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
        size = counted(feature.spliced_length, "base")
        curated = chosen.feature and not feature.predicted
        introns = [*recoding_lines(feature, genome), *intron_lines(feature)]
        _tell(self.introns, " · ".join(introns))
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
        self._feature = feature
        self._offer_starts()
        self.qualifiers.present(feature.qualifiers, coding=feature.kind == "CDS")

    def _mirror_doubt(self) -> None:
        """The choice at a frameshift says more than the reason would."""
        space = self._workspace
        entry, suspect = space.entry_list.selected, space.mending.current
        if entry and not entry.differs:
            doubt = doubt_text(entry.confidence(space.certainty), entry.score(space))
        else:
            doubt = doubt_text(space.certainty.of(space.selected) if space.selected else None, None)
        self.choice.present(suspect)
        _tell(self.suspicion, f"⚠ {suspect.shift.message}." if suspect else "")
        _tell(self.reason, "" if suspect else doubt)

    def _offer_starts(self) -> None:
        document, feature = self._workspace.document, self._feature
        if not (document and feature and feature.codes and feature.runs):
            return
        likely = {each.start.position: each for each in self._chances.likely}
        near = in_frame_starts(document.genome, feature.runs[0], document.code, most=_MOST_STARTS)
        starts = [each.start for each in likely.values()]
        starts += (each for each in near if each.position not in likely)
        options: list[tuple[str, object]] = []
        for start in starts:
            chance = (
                percent_text(likely[start.position].chance) if start.position in likely else "<1%"
            )
            options.append((_start_text(start, chance if likely else ""), start.position))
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


def _form_of(controls: dict[str, QWidget]) -> QFormLayout:
    form = QFormLayout()
    form.setVerticalSpacing(4)
    for label, control in controls.items():
        form.addRow(PlainLabel(label, muted=True), control)
    return form


def _tell(label: PlainLabel, text: str) -> None:
    """A label with nothing to say takes no room."""
    label.setText(text)
    label.setVisible(bool(text))


def _start_text(start: Start, chance: str) -> str:
    change = f"({start.shift // 3:+} aa)" if start.shift else ""
    return "  ".join(filter(None, (f"{start.codon} at {start.position + 1:,}", chance, change)))


def _several_text(count: int) -> str:
    return (
        f"{count:,} features are selected. Accepting, rejecting, deleting, merging and copying "
        "are for all of them.\nSelect one to edit it here."
    )
