"""The spliced profile aligner, and the hints that it makes."""

from cristae.alignment.proteins.alignment import Alignment
from cristae.alignment.proteins.choice import best_fit
from cristae.alignment.proteins.families import align_families
from cristae.alignment.proteins.hinting import GROUPS, hints_from
from cristae.alignment.proteins.paths import Candidate

__all__ = ["GROUPS", "Alignment", "Candidate", "align_families", "best_fit", "hints_from"]
