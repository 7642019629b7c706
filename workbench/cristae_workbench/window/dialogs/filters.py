"""The form that loads evidence with the filters of `cristae hints`."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QSpinBox, QWidget

from cristae.formats.evidence import Filters
from cristae_workbench.request import Request
from cristae_workbench.shaping import HintForm, Shaping
from cristae_workbench.window.dialogs.forms import Form
from cristae_workbench.window.widgets.plain_text import explained

_FORMS = {
    "Whole: each counts only if all of it holds": HintForm.COMPLEX,
    "In pieces: each exon and intron counts alone": HintForm.INTERVAL,
    "Both whole and in pieces": HintForm.COMBINED,
    "As single bases": HintForm.POINTWISE,
}
_LONGEST_STEP = 1_000_000
"""A spin box needs a bound, and no hint is this long."""


def ask_for_filters(parent: QWidget, request: Request, load: Callable[[Request], object]) -> None:
    """The form opens with the request's own filters."""
    filters, shaping = request.filters, request.shaping or Shaping()
    identity = _percent(filters.identity, "Leave out alignments with less (--identity)")
    gaps = _percent(filters.gaps, "Leave out alignments with more of their length in gaps (--gaps)")
    signals = _tick(
        "Only those that fit a splicing rule",
        "Leave out a gene or an alignment with an intron that fits none (--splice-signals)",
        filters.splice_signals,
    )
    exact = _tick(
        "Take each at its word, as one hint",
        "Otherwise its exons, junctions and ends stand or fall apart, which is safer (--exact)",
        filters.exact,
    )
    consistent = _tick(
        "Keep only the best set that agrees",
        "Of hints that contradict each other, those worth less are left out (--consistent)",
        shaping.consistent,
    )
    form = explained(QComboBox(), "How much of a hint must hold for it to count (--form)")
    form.addItems(list(_FORMS))
    step = QSpinBox(minimum=1, maximum=_LONGEST_STEP, value=shaping.step, prefix="1 base in ")
    explained(step, "Fewer bases are quicker, and share the same weight (--step)")

    def follow_form() -> None:
        step.setEnabled(_FORMS[form.currentText()] is HintForm.POINTWISE)

    form.currentIndexChanged.connect(follow_form)
    form.setCurrentIndex(list(_FORMS.values()).index(shaping.form))
    follow_form()

    def submit() -> None:
        least, most = (round(each.value() / 100, 4) for each in (identity, gaps))
        chosen = Filters(least, most, splice_signals=signals.isChecked(), exact=exact.isChecked())
        shape = Shaping(_FORMS[form.currentText()], step.value(), consistent.isChecked())
        load(replace(request, filters=chosen, shaping=shape))

    fields = {
        "Least identity": identity,
        "Most gaps": gaps,
        "Introns": signals,
        "Genes and alignments": exact,
        "Contradictions": consistent,
        "Use the hints": form,
        "Keep": step,
    }
    names = ", ".join(path.name for path in request.hint_paths)
    Form(parent, f"Load {names} with filters", fields, "Load", submit)


def _percent(share: float, purpose: str) -> QDoubleSpinBox:
    box = QDoubleSpinBox(decimals=1, maximum=100, suffix="%")
    box.setValue(100 * share)
    return explained(box, purpose)


def _tick(text: str, purpose: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return explained(box, purpose)
