"""Other programs' output as hints.

`detection` tells the format. Its reader, one module a format, yields matches or a signal, and
`sifting` filters, completes and merges the matches.
"""

from cristae.formats.evidence.importing import is_evidence
from cristae.formats.evidence.report import Filters, ImportReport

__all__ = ["Filters", "ImportReport", "is_evidence"]
