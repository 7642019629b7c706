"""The small dialogs that ask for a few words: a new feature, an origin, an accession."""

import re
from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from cristae.curation import edits
from cristae.curation.coordinates import format_coordinates
from cristae.errors import CristaeError, InputError
from cristae.genome import Gene, Strand
from cristae.genome.search import Stretch
from cristae.reports.wording import position_text, sentence, span_text
from cristae_workbench.state.viewport import region_span
from cristae_workbench.state.workspace import Workspace
from cristae_workbench.window.dialogs.messages import cancel_box
from cristae_workbench.window.widgets.plain_text import PlainLabel, explained

STRANDS = {"Forward (+)": Strand.FORWARD, "Reverse (-)": Strand.REVERSE}
COORDINATES = (
    "Each exon's first and last base, from left to right on either strand: 101..250, 1301..1420. "
    "< and > mark open ends, and 85700..120 crosses the origin"
)
_KINDS = ("CDS", "tRNA", "rRNA", "ncRNA", "intron", "repeat_region", "rep_origin", "misc_feature")


class Form(QDialog):
    """It stays open, and says why, if `submit` raises a CristaeError."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        fields: Mapping[str, QWidget],
        verb: str,
        submit: Callable[[], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(420)
        self.fields, self._submit = fields, submit
        self.complaint = PlainLabel(wrap=True)
        self.complaint.hide()
        buttons = cancel_box(self, "Change nothing")
        explained(buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole), title)
        buttons.accepted.connect(self._try)
        form = QFormLayout(self)
        for name, field in fields.items():
            form.addRow(name, field)
        form.addRow(self.complaint)
        form.addRow(buttons)
        self.open()

    def _try(self) -> None:
        try:
            self._submit()
        except CristaeError as error:
            self.complaint.setText(f"⚠ {sentence(str(error))}")
            self.complaint.show()
        else:
            self.accept()


def line_edit(text: str, purpose: str) -> QLineEdit:
    line = explained(QLineEdit(text), purpose)
    line.selectAll()
    return line


def typed_position(line: QLineEdit) -> int:
    if not re.fullmatch(r"[0-9]{1,12}", digits := re.sub(r"[\s,]", "", line.text())):
        raise InputError(f"{line.text()!r} is not a position")
    return int(digits)


def _choice(options: list[str], purpose: str) -> QComboBox:
    box = explained(QComboBox(), purpose)
    box.addItems(options)
    return box


def ask_for_feature(parent: QWidget, workspace: Workspace) -> None:
    """The marked bases are the suggestion."""
    assert workspace.study
    kind = _choice(list(_KINDS), "Choose one, or type any other INSDC feature key")
    kind.setEditable(True)
    name = line_edit("", "Such as cox1 or trnK. It may stay empty")
    strand, place = _choice(list(STRANDS), "The strand that is read"), line_edit("", COORDINATES)
    place.setPlaceholderText("101..250, 1301..1420")
    if stretch := workspace.marking.stretch:
        marked = Gene("", stretch.strand, (stretch.span,))
        place.setText(format_coordinates(workspace.study.genome, marked))
        strand.setCurrentIndex(stretch.strand is Strand.REVERSE)

    def create() -> None:
        way = STRANDS[strand.currentText()]
        workspace.editor.create(kind.currentText().strip(), name.text().strip(), way, place.text())

    fields = {"Kind": kind, "Name": name, "Strand": strand, "Exons": place}
    Form(parent, "Create a feature", fields, "Create", create)


def ask_for_range(parent: QWidget, workspace: Workspace) -> None:
    assert workspace.study
    genome, stretch = workspace.study.genome, workspace.marking.stretch
    span = stretch.span if stretch else workspace.viewport.span
    first = line_edit(position_text(span.start, genome), "The leftmost base, on either strand")
    last = line_edit(
        position_text(span.end - 1, genome), "The rightmost. It may lie past the origin"
    )
    strand = _choice(list(STRANDS), "The strand that is read")
    strand.setCurrentIndex(bool(stretch and stretch.strand is Strand.REVERSE))

    def mark() -> None:
        bases = region_span(typed_position(first), typed_position(last), genome)
        workspace.marking.mark(Stretch((bases,), STRANDS[strand.currentText()]), reveal=True)

    fields = {"First base": first, "Last base": last, "Strand": strand}
    Form(parent, "Mark a range", fields, "Mark", mark)


def ask_for_partner(parent: QWidget, workspace: Workspace) -> None:
    """With several features selected, there is nothing to ask."""
    if workspace.selection.several:
        workspace.editor.merge_selection()
        return
    study, shape, others = workspace.study, workspace.selection.shape, workspace.editor.partners()
    if not (study and shape and others):
        workspace.refused.emit("nothing of the same kind is on this strand")
        return
    titles = [f"{each.name}, {span_text(each.span, study.genome)}" for each in others]
    other = _choice(titles, "Features of the same kind and strand, the nearest first")

    def merge() -> None:
        workspace.editor.merge(others[other.currentIndex()])

    Form(parent, f"Merge {shape.name}", {"With": other}, "Merge", merge)


def ask_for_origin(parent: QWidget, workspace: Workspace) -> None:
    assert workspace.study
    genome, stretch = workspace.study.genome, workspace.marking.stretch
    span = stretch.span if stretch else workspace.selection.span
    purpose = "The base that becomes number 1. Features, hints and pins follow"
    base = line_edit(position_text(span.start if span else 0, genome), purpose)

    def move() -> None:
        origin = region_span(typed_position(base), typed_position(base), genome).start
        workspace.perform(partial(edits.move_origin, origin=origin))

    Form(parent, "Move the origin", {"New first base": base}, "Move", move)


def ask_for_organism(parent: QWidget, workspace: Workspace) -> None:
    assert workspace.latest
    name = line_edit(workspace.latest.organism, "The scientific name, which a submission needs")
    name.setPlaceholderText("Genus species")

    def rename() -> None:
        assert workspace.latest
        change = edits.set_organism(workspace.latest, name.text())
        workspace.perform(lambda _: change, placed=False)

    Form(parent, "Name the organism", {"Organism": name}, "Set", rename)


def ask_for_accession(parent: QWidget, workspace: Workspace) -> None:
    accession = line_edit("", "Of a nucleotide record, with or without its version")
    accession.setPlaceholderText("NC_001224")
    email = line_edit("", "NCBI asks for an address to write to. It is sent there, and not kept")
    email.setPlaceholderText("optional")

    def fetch() -> None:
        from cristae.formats.insdc.ncbi import checked_accession

        workspace.storage.fetch(checked_accession(accession.text()), email.text().strip() or None)

    Form(parent, "Open from NCBI", {"Accession": accession, "Your email": email}, "Open", fetch)


def ask_for_first_gene(parent: QWidget, workspace: Workspace) -> None:
    name = line_edit("", "Such as cox1, rnl or trnF. A genome without it begins with its usual one")
    name.setPlaceholderText("The usual one of each clade")

    def mend() -> None:
        workspace.circles.mend(name.text().strip(), everywhere=True)

    Form(parent, "Mend all circles", {"First gene": name}, "Mend", mend)


def ask_for_contigs(parent: QWidget, open_named: Callable[[list[str]], object]) -> None:
    names = line_edit("", "Their names, with spaces or commas between them, or `all`")

    def choose() -> None:
        if not (chosen := names.text().replace(",", " ").split()):
            raise InputError("name a contig")
        open_named(chosen)

    Form(parent, "Open other contigs", {"Contigs": names}, "Open", choose)
