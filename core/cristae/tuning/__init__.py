"""Choosing bonuses: where they change the genes, and which agree best with known genes."""

from cristae.tuning.breakpoints import Breakpoint, Envelope, envelope
from cristae.tuning.fitting import Fit, Objective, fit
from cristae.tuning.sweep import Sweep, sweep
from cristae.tuning.targets import Scope, Target

__all__ = [
    "Breakpoint",
    "Envelope",
    "Fit",
    "Objective",
    "Scope",
    "Sweep",
    "Target",
    "envelope",
    "fit",
    "sweep",
]
