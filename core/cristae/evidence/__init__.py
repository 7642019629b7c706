"""The spliced profile aligner, and the hints that it makes."""

from cristae.evidence.alignment import Alignment
from cristae.evidence.choice import best_fit
from cristae.evidence.families import align_families
from cristae.evidence.hinting import GROUPS, hints_from
from cristae.evidence.paths import Candidate

__all__ = ["GROUPS", "Alignment", "Candidate", "align_families", "best_fit", "hints_from"]
