"""Which tracks the curator wants to see, in what order and how tall."""

from collections.abc import Sequence

from cristae_workbench.state.events import Event

MOST_STRETCH = 240
"""Pixels. A track that stays in sight could otherwise push the window off a small screen."""


class TrackOrder:
    """Tracks go by their keys. What is said of one is kept while it is not there."""

    def __init__(self) -> None:
        self.order: list[str] = []
        self.shown: dict[str, bool] = {}
        self.stretches: dict[str, int] = {}
        """Pixels added to a track's own height, which follows what it shows."""
        self.changed: Event[[]] = Event()

    def sorted(self, usual: Sequence[str]) -> list[str]:
        """A track that was never placed follows the one that it usually follows."""
        placed = [key for key in self.order if key in usual]
        for number, key in enumerate(usual):
            if key not in placed:
                placed.insert(placed.index(usual[number - 1]) + 1 if number else 0, key)
        return placed

    def move(self, key: str, before: str | None, present: Sequence[str]) -> None:
        """With no track to go `before`, it goes last."""
        if key != before:
            order = [each for each in present if each != key]
            order.insert(order.index(before) if before else len(order), key)
            self.order = order
            self.changed.emit()

    def show(self, key: str, shown: bool) -> None:
        self.shown[key] = shown
        self.changed.emit()

    def stretch(self, key: str, pixels: int) -> None:
        self.stretches[key] = min(pixels, MOST_STRETCH)
        self.changed.emit()

    def reset(self) -> None:
        self.restore({"order": [], "shown": {}, "stretches": {}})

    def stored(self) -> dict[str, object]:
        return {"order": self.order, "shown": self.shown, "stretches": self.stretches}

    def restore(self, stored: dict) -> None:
        self.order, self.shown = list(stored["order"]), dict(stored["shown"])
        self.stretches = dict(stored["stretches"])
        self.changed.emit()


def is_stored_order(stored: object) -> bool:
    """Whether `TrackOrder.restore` can take it."""
    match stored:
        case {"order": list(order), "shown": dict(shown), "stretches": dict(stretches)}:
            return (
                all(isinstance(key, str) for key in order)
                and all(isinstance(each, bool) for each in shown.values())
                and all(isinstance(n, int) and n <= MOST_STRETCH for n in stretches.values())
            )
    return False
