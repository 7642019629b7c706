"""What to call a pin. A project stores a rejection as one."""

from collections.abc import Sequence

from cristae.hints import Label, Pin
from cristae.reports.wording import counted

NO_GENE = "no gene at "
_ANY_LABEL = Label.EXON | Label.INTRON | Label.INTERGENIC
"""The pin that rejects an RNA or an ORF leaves the genes free."""


def rejected_name(pin: Pin) -> str:
    """The gene, RNA or ORF that it rejects, if it does."""
    labels = [each.label for each in pin.pattern.intervals] if pin.required else []
    if labels == [Label.INTERGENIC] and pin.title.startswith(NO_GENE):
        return pin.title.removeprefix(NO_GENE).partition(", ")[0]
    return pin.title.removeprefix("no ") if labels == [_ANY_LABEL] else ""


def pin_text(pin: Pin) -> str:
    if name := rejected_name(pin):
        return f"Rejected: {name}"
    return f"{'Pinned' if pin.required else 'Forbidden'}: {pin.title}"


def unpinning_text(pins: Sequence[Pin]) -> str:
    """What removing them does, for a button and for Undo."""
    names = list(map(rejected_name, pins))
    if all(names):
        return f"Bring back {names[0] if len(names) == 1 else counted(len(names), 'prediction')}"
    if len(pins) > 1:
        return f"Remove {len(pins)} pins"
    return f"{'Unpin' if pins[0].required else 'Allow'} {pins[0].title}"
