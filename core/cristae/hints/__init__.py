"""Complex hints, their bonuses, and pins."""

from cristae.hints.bonuses import Bonuses, Scale
from cristae.hints.hint import Hint, Interval, Label
from cristae.hints.pins import Pin
from cristae.hints.respect import Labelling

__all__ = ["Bonuses", "Hint", "Interval", "Label", "Labelling", "Pin", "Scale"]
