"""What to call a pin. A project stores a rejection as one."""

from collections.abc import Sequence

from cristae.curation.edits.proposals import rejected_name
from cristae.hints import Pin
from cristae.reports.wording import counted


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
