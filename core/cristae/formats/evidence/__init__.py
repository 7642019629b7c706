"""Other programs' output as hints.

`detection` tells the format. Its reader, one module a format, yields matches or a signal, and
`sifting` filters, completes and merges the matches.
"""

from cristae.formats.evidence.report import Filters, ImportReport
from cristae.formats.text import FilePath

__all__ = ["Filters", "ImportReport", "is_evidence"]


def is_evidence(path: FilePath) -> bool:
    """Whether a file is another program's evidence, and not also an annotation to open."""
    from cristae.formats.evidence.importing import is_evidence  # It loads every reader.

    return is_evidence(path)
