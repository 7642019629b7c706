"""Other programs' output as hints.

`detection` tells the format. Its reader, one module a format, yields `Match`es or a signal, and
`sifting` filters, completes and merges the matches.
"""

from cristae.formats.evidence.importing import HintFile, import_evidence, is_evidence
from cristae.formats.evidence.report import Filters, ImportReport

__all__ = ["Filters", "HintFile", "ImportReport", "import_evidence", "is_evidence"]
